"""Each family against its definition."""

import math
import random
from fractions import Fraction

import pytest

import gjcluster as gj
from tests.families.definitions import has_period, reverse_complement
from tests.reference import all_words, is_free, reduced, slow_counts, taylor


def powers(alphabet, exponent, strict, longest):
    for period in range(1, longest + 1):
        length = math.floor(exponent * period) + 1 if strict else math.ceil(exponent * period)
        yield from ((root * length)[:length] for root in all_words(alphabet, period))


def definitions():
    """Each family, with its words straight from its definition."""
    for d, k in [(0, 0), (0, 2), (1, 3), (2, 2), (2, 7), (0, "inf"), (3, "inf")]:
        zeros = [] if k == "inf" else ["0" * (k + 1)]
        yield f"rll:{d},{k}", "01", [f"1{'0' * t}1" for t in range(d)] + zeros
    for l in range(1, 9):
        for delta in ("0", "0.5", "1", "3/2", "3", "5"):
            words = all_words("01", l)
            far = [w for w in words if abs(w.count("1") - Fraction(l, 2)) > Fraction(delta)]
            yield f"lb:{l},{delta}", "01", far
    for alphabet in ("a", "01", "abc"):
        for l in range(1, 6):
            words = all_words(alphabet, l)
            yield f"pa:{l}", alphabet, [w for w in words if w == w[::-1]]
            yield f"run:{l - 1}", alphabet, [letter * l for letter in alphabet]
            for p in (1, 2, 3, 5, 7):
                periodic = [w for w in words if any(has_period(w, i) for i in range(1, p))]
                yield f"lpa:{l},{p}", alphabet, periodic
        for beta, m in [("2", 3), ("2+", 3), ("7/3+", 3), ("3/2", 4), ("1+", 2), ("3", 2)]:
            found = powers(alphabet, Fraction(beta.rstrip("+")), beta.endswith("+"), m)
            yield f"power:{beta},{m}", alphabet, list(found)
    for alphabet in ("ACGT", "TGAC"):
        for l, lo, hi in [(1, 1, 1), (3, 0, 1), (4, 2, 2), (5, 2, 3), (4, 0, 4), (5, 1, 4)]:
            words = all_words(alphabet, l)
            bad = [w for w in words if not lo <= w.count("G") + w.count("C") <= hi]
            yield f"gc:{l},{lo},{hi}", alphabet, bad
        for l in (2, 3, 4):
            words = all_words(alphabet, l)
            yield f"rcpa:{l}", alphabet, [w for w in words if w == reverse_complement(w)]


@pytest.mark.parametrize(
    ("term", "alphabet", "words"), list(definitions()), ids=lambda v: str(v)[:14]
)
@pytest.mark.filterwarnings("ignore:rcpa")
def test_a_family_lists_its_words_and_its_automaton_forbids_them(term, alphabet, words):
    assert set(gj.parse(term, alphabet=alphabet).words) == reduced(words)
    # One more word breaks the symmetry, so that an automaton with its letters swapped would show.
    for extra in ([], [alphabet[0] + alphabet[-1] * 2]):
        constraint = gj.parse([term, *extra], alphabet=alphabet)
        function = constraint.generating_function("modular")
        counts = taylor(function.numerator, function.denominator, 13)
        assert counts == slow_counts(alphabet, words + extra, 13)


@pytest.mark.parametrize(
    ("term", "alphabet", "words"), list(definitions()), ids=lambda v: str(v)[:14]
)
@pytest.mark.filterwarnings("ignore:rcpa")
def test_a_family_tests_a_given_word(term, alphabet, words):
    constraint, rng = gj.parse(term, alphabet=alphabet), random.Random(term)
    for length in range(14):
        for _ in range(4):
            text = "".join(rng.choices(alphabet, [rng.random() for _ in alphabet], k=length))
            assert (text in constraint) == is_free(text, words)


def test_power_generates_only_minimal_repetitions():
    squares = gj.power_free(2, 23, alphabet=3)
    assert squares._work.list_size(squares._job())[0] == len(squares.words) == 2337
    assert squares.capacity(base=2).growth_rate.rounded() == "1.302010635620"


def test_binary_families_on_other_letters():
    assert gj.rll(1, 2, alphabet="+-").words == ("--", "+++")
    assert set(gj.rll(1, 2, alphabet="10").words) == {"11", "000"}
