"""Non-overlapping codes, and the earlier bound for lpa."""

import random
from fractions import Fraction

import mpmath
import pytest

import gjcluster as gj
from tests.reference import all_words, assert_encloses, published, reduced, slow_counts, taylor


def is_non_overlapping(code):
    starts = {word[:k] for word in code for k in range(1, len(word))}
    ends = {word[k:] for word in code for k in range(1, len(word))}
    return not starts & ends and reduced(code) == set(code)


def test_verdicts_against_the_definition():
    rng, kinds = random.Random(0), set()
    for _ in range(600):
        code = ["".join(rng.choices("012", k=rng.randint(1, 5))) for _ in range(rng.randint(1, 3))]
        verdict = gj.check_non_overlapping(code, alphabet=3)
        assert bool(verdict) == is_non_overlapping(code) and verdict.size == len(set(code))
        kinds.add(verdict.conflict and verdict.conflict.kind)
        if verdict:
            function = verdict.generating_function
            assert taylor(function.numerator, function.denominator, 9) == slow_counts(
                "012", code, 9
            )
            assert verdict.radius == gj.Constraint(code, 3).capacity().root
            assert (verdict.bound is None) == (min(map(len, code)) == 1)
            continue
        kind, first, second, shared = verdict.conflict
        assert first in code and second in code and 0 < len(shared) < len(first)
        if kind == "overlap":
            assert first.endswith(shared) and second.startswith(shared) and shared != second
        else:
            assert second in first
    assert kinds == {None, "overlap", "containment"}


def test_one_letter_words_escape_the_bound(cli):
    result = cli("nonoverlap check 0 1 --format json")
    assert result.status == 0 and result.json["non_overlapping"] and result.json["bound"] is None
    with pytest.raises(gj.InputError):
        gj.non_overlapping_bound(2, 1)


def test_the_bound(cli):
    report = cli("nonoverlap bound -q 2 -n 4 --format json").json
    assert report == {"bound": "27/16", "floor": "1", "known_attained": False}
    assert gj.non_overlapping_bound(6, 3).known_attained
    assert gj.non_overlapping_bound(5, 7).bound == Fraction(6, 7) ** 6 * 5**7 / 7


def test_an_overlap_is_the_answer_no(cli):
    result = cli("nonoverlap check 001 011")
    assert result.status == 1 and "01 ends 001 and starts 011" in result.out


@pytest.mark.parametrize(("q", "n"), [(2, 2), (2, 9), (3, 2), (3, 6), (4, 5), (6, 3)])
def test_the_construction_is_the_best_of_its_family(q, n):
    alphabet = "012345"[:q]

    def family(split, k):
        shapes = {w: "".join("IJ"[a >= alphabet[split]] for a in w) for w in all_words(alphabet, n)}
        return [
            w
            for w, s in shapes.items()
            if s.startswith("I" * k + "J") and s[-1] == "J" and "I" * k not in s[k:]
        ]

    code = gj.construct_non_overlapping(q, n)
    assert code.size == max(len(family(split, k)) for split in range(1, q) for k in range(1, n))
    assert list(code.words()) == family(len(code.first), code.k)
    assert is_non_overlapping(code.words())


def test_the_construction_against_published_sizes(cli):
    assert len(cli("nonoverlap construct -q 2 -n 9 --format json").json["words"]) == 13
    for q, n in [(6, 3), (4, 4), (4, 2), (10, 5), (36, 12)]:
        assert gj.construct_non_overlapping(q, n).size == gj.non_overlapping_bound(q, n).bound
    for case in published("non-overlapping-maxima"):
        for n, size in enumerate(case["sizes"], case["first_n"]):
            assert 0 < gj.construct_non_overlapping(case["q"], n).size <= size


def test_a_large_code_is_counted_and_checked():
    words = gj.construct_non_overlapping("dna", 11).words()
    assert len(words) > 10**5 and gj.check_non_overlapping(words)
    with pytest.raises(gj.LimitError, match="words"):
        gj.construct_non_overlapping(4, 200).words()


@pytest.mark.parametrize(
    ("q", "l", "p", "base"),
    [(2, 6, 3, 2), (4, 9, 2, 2), (3, 2, 9, 3), (3, 5, 2, 10), (2, 900, 2, 2)],
)
def test_the_earlier_bound_for_lpa(q, l, p, base):
    with mpmath.workdps(60):
        bound = 1 - (q - 1) ** 2 / mpmath.log(q) / (2 * mpmath.mpf(q) ** (l - p + 3))
        assert_encloses(
            gj.lpa_bound(l, p, q=q, digits=30, base=base), bound * mpmath.log(q, base), 30
        )
