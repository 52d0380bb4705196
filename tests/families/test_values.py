"""Letters with values: sum, and charge over any alphabet."""

import math
import random

import pytest

import gjcluster as gj
from tests.families.definitions import free_words, windows, within_band
from tests.reference import all_words


def test_published_values(cli):
    """Project Euler 164, and the ternary charge constraints."""
    report = cli("count sum:3,0,9 're:^0' -q 10 -n 20 --format json").json
    assert report["counts"] == {"20": "378158756814587"}
    capacities = [gj.charge(width, alphabet=3).capacity(4).rounded() for width in (1, 5)]
    assert capacities == ["0.6309", "0.9378"]


@pytest.mark.parametrize("seed", range(120))
def test_any_sum_has_the_right_words_automaton_and_test(seed):
    rng = random.Random(seed)
    alphabet = rng.choice(["a", "10", "abc", "3210", "abcde"])
    length = rng.randint(1, 7 - len(alphabet))
    least, most = sorted(rng.choices(range(length * (len(alphabet) - 1) + 3), k=2))
    constraint = gj.window_sum(length, least, most, alphabet=alphabet)

    def obeys(word):
        return all(least <= sum(map(alphabet.index, w)) <= most for w in windows(word, length))

    bad = [word for word in all_words(alphabet, length) if not obeys(word)]
    assert list(constraint.words) == bad
    assert constraint.automaton() == gj.Constraint(bad, alphabet).automaton()
    for word in ("".join(rng.choices(alphabet, k=rng.randint(0, length + 2))) for _ in range(30)):
        assert (word in constraint) == obeys(word)
    assert gj.verify(constraint.certificate(digits=3, base=2, version=2))
    if bad:  # the list's size is told exactly, before it is made
        assert len(constraint.with_limits(gj.Limits(words=len(bad))).words) == len(bad)
    if len(bad) > 1:
        with pytest.raises(gj.LimitError):
            _ = constraint.with_limits(gj.Limits(words=len(bad) - 1)).words


@pytest.mark.parametrize(
    "values", [[0], [-1, 0, 1], [-3, -1, 1, 3], [-2, -1, 0, 1, 2], [-5, -3, -1, 1, 3, 5]], ids=str
)
@pytest.mark.parametrize("width", [0, 1, 2, 5, 6])
def test_charge_over_any_alphabet(values, width):
    constraint = gj.charge(width, alphabet=len(values))
    levels = free_words(
        constraint.alphabet, lambda word: within_band([values[int(a)] for a in word], width), 1000
    )
    assert constraint.counts(len(levels)) == list(map(len, levels))
    assert [constraint.count(n) for n in range(4)] == list(map(len, levels[:4]))
    assert [word for word in all_words(constraint.alphabet, 3) if word in constraint] == levels[3]
    assert gj.verify(constraint.certificate(digits=3, base=2, version=2))


@pytest.mark.parametrize("seed", range(20))
def test_a_forced_bracket_holds_the_exact_value(seed):
    rng = random.Random(seed)
    alphabet, length = rng.choice([("01", 11), ("abc", 7), ("abcd", 6), ("dna", 6), ("abcde", 5)])
    ceiling = length * (len(gj.Constraint([], alphabet).alphabet) - 1)
    least, most = rng.randint(1, ceiling // 2), rng.randint(ceiling // 2, ceiling - 1)
    constraint = gj.window_sum(length, least, most, alphabet=alphabet)
    small = constraint.with_limits(gj.Limits(states=60))
    exact, bracket = constraint.capacity(6), small.capacity_bracket(6)
    assert bracket.lower <= exact.upper and exact.lower <= bracket.upper
    for n in (length - 1, 20):
        bits, bounds = constraint.bits(n), small.bits_bracket(n)
        assert bounds.lower <= (-math.inf if bits is None else bits) <= bounds.upper
    rule = constraint._work.rules[0]
    for term in (term for ladder in rule.stricter() for term in ladder):
        stricter = gj.parse(term, alphabet=alphabet)
        assert (stricter & constraint).automaton() == stricter.automaton()


def test_long_windows():
    assert gj.window_sum(40, 0, 2).automaton() == gj.window(40, 0, 2).automaton()
    assert gj.window_sum(10**9, 5, 10**9, alphabet=10).count(50) == 10**50
    with pytest.raises(gj.LimitError, match="states"):
        gj.window_sum(100, 400, 500, alphabet=10).capacity()


def test_values_are_not_reordered_in_silence():
    for first, second in [
        (gj.Constraint(["11"], "01"), gj.window_sum(3, 0, 1, alphabet="10")),
        (gj.Constraint(["aa"], "abc"), gj.charge(2, alphabet="bac")),
    ]:
        with pytest.raises(gj.InputError, match="one order"):
            first & second


def test_ranges_in_tables():
    rows = gj.table(["sum:2..3,0,[1,2]"], alphabet=3)
    assert [(row["constraint"], row["error"]) for row in rows] == [
        (f"sum:{length},0,{most}", None) for length in (2, 3) for most in (1, 2)
    ]
