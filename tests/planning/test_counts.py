"""Counts, plain and otherwise, against brute force."""

import random

import gmpy2
import pytest

import gjcluster as gj
from gjcluster.automata.components import strong_components
from gjcluster.base.limits import Job
from gjcluster.transfer.walks import count_closed_walks
from tests.reference import all_words, is_free, published, random_set, slow_counts


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("limits", [gj.Limits(), gj.Limits(degree=1)], ids=["series", "walks"])
def test_terms_ranges_and_residues(seed, limits):
    alphabet, words = random_set(seed)
    constraint, expected = (
        gj.Constraint(words, alphabet, limits=limits),
        slow_counts(alphabet, words, 90),
    )
    rng = random.Random(seed)
    start, modulus = rng.randrange(80), rng.choice([1, 2, 1000, 10**30])
    assert constraint.counts(90) == expected
    assert [constraint.count(n) for n in (0, 1, 2, start)] == [*expected[:3], expected[start]]
    assert constraint.counts(start + 7, start=start) == expected[start : start + 7]
    assert constraint.counts(90, start=start, mod=modulus) == [
        n % modulus for n in expected[start:]
    ]
    assert constraint.count(start, mod=modulus) == expected[start] % modulus
    assert constraint.counts(0) == []


def test_far_terms_of_the_fibonacci_numbers():
    constraint, n = gj.Constraint(["11"]), 10**18
    assert constraint.count(10**6) == gmpy2.fib(10**6 + 2)
    expected = [gmpy2.lucasu_mod(1, -1, n + i + 2, 10**9) for i in range(3)]
    assert constraint.counts(n + 3, start=n, mod=10**9) == expected
    assert constraint.count(n, mod=10**9) == expected[0]


def test_a_count_of_a_window_too_large_to_list():
    """The reference remembers only what the window and the runs need."""
    ends = {("", "", 0): 1}
    for _ in range(40):
        longer = {}
        for (window, last, run), ways in ends.items():
            for letter in "ACGT":
                bits, length = window + "01"[letter in "GC"], run + 1 if letter == last else 1
                if length <= 3 and (len(bits) < 12 or 5 <= bits.count("1") <= 7):
                    key = bits[-11:], letter, length
                    longer[key] = longer.get(key, 0) + ways
        ends = longer
    assert gj.parse("gc:12,5,7 run:3").count(40) == sum(ends.values())


def occurrences(text, words):
    return sum(text.startswith(word, i) for word in set(words) for i in range(len(text)))


@pytest.mark.parametrize("seed", range(60))
def test_variations(seed):
    alphabet, words = random_set(seed)
    constraint, stop = gj.Constraint(words, alphabet), {2: 9, 3: 6, 4: 5}[len(alphabet)]
    texts = [all_words(alphabet, n) for n in range(stop)]

    def counted(keep):
        return [sum(map(keep, group)) for group in texts]

    def is_cyclic(text):
        return is_free(text * 8, words)

    for k in (0, 1, 3, 100):
        expected = counted(lambda text, k=k: occurrences(text, words) == k)
        assert constraint.counts(stop, occurrences=k) == expected
    assert constraint.counts(stop, letters=("1", 2, 3)) == counted(
        lambda text: is_free(text, words) and 2 <= text.count("1") <= 3
    )
    assert constraint.counts(stop, containing=True) == counted(lambda t: not is_free(t, words))
    assert constraint.counts(stop, cyclic=True) == counted(is_cyclic)
    assert constraint.counts(stop, necklaces=True) == counted(
        lambda t: is_cyclic(t) and all(t <= t[i:] + t[:i] for i in range(len(t)))
    )
    if len(table := strong_components(constraint._work.automaton(Job())).table):
        assert count_closed_walks(table, stop, Job())[1:] == counted(is_cyclic)[1:]


@pytest.mark.parametrize("terms", ["rll:2,inf", "rll:1,3", "lb:6,1", "run:2 pa:5", "lb:10,1"])
def test_cyclic_words_of_families(terms):
    constraint = gj.parse(terms)
    words = constraint.words
    expected = [sum(is_free(w * 11, words) for w in all_words("01", n)) for n in range(11)]
    assert constraint.counts(11, cyclic=True) == expected


@pytest.mark.parametrize("case", published("variations"), ids=lambda case: case["source"])
def test_published_variations(case):
    constraint = gj.Constraint(case.get("words") or case["forbidden"], case["alphabet"])
    if case["kind"] == "occurrences":
        for n, row in enumerate(case["rows"]):
            assert [constraint.count(n, occurrences=k) for k in range(len(row) + 1)] == [*row, 0]
    else:
        start, stop = case["offset"], case["offset"] + len(case["counts"])
        assert constraint.counts(stop, start=start, **{case["kind"]: True}) == case["counts"]


def test_published_count_by_gc_content():
    """The test motifs of github.com/HFLoechel/ConstrainedKaos."""
    constraint = gj.parse("TGC GTC GTA TGA CAG ACG ACT CAT run:2")
    assert constraint.count(10, letters=("GC", 4, 6)) == 98_324
    assert constraint.count(10, letters=("s", 4, 6), mod=1000) == 324


def test_variations_at_lengths_in_the_hundreds():
    assert gj.Constraint([]).count(300, letters=("1", 150, 150)) == gmpy2.comb(300, 150)
    assert gj.Constraint(["01"]).count(300, occurrences=70) == gmpy2.comb(301, 141)
    assert gj.Constraint(["11"]).count(3000, cyclic=True) == gmpy2.lucas(3000)
    assert gj.Constraint(["11"]).count(307, necklaces=True) == (gmpy2.lucas(307) + 306) // 307
    far = gj.Constraint(["11"]).count(10**18, cyclic=True, mod=97)
    assert far == gmpy2.lucasv_mod(1, -1, 10**18, 97)


def test_an_unsupported_combination_is_refused_by_name():
    with pytest.raises(gj.InputError, match=r"occurrences= and cyclic="):
        gj.max_run(2).count(5, occurrences=0, cyclic=True)
