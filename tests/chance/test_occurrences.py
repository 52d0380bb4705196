"""The chance of k occurrences, against sums over all short texts and the binomial law."""

import math
import random
from fractions import Fraction

import pytest
import symengine

import gjcluster as gj
from gjcluster.base import estimates
from tests.chance.test_random_text import random_source
from tests.reference import all_words


@pytest.fixture(params=["walking", "halving"])
def either_method(request, monkeypatch):
    other = {"walking": "interpolation_work", "halving": "chance_walk_work"}[request.param]
    monkeypatch.setattr(estimates, other, lambda *sizes: 10**30)


def occurrences(text, words):
    return sum(text.startswith(word, at) for word in words for at in range(len(text)))


@pytest.mark.parametrize("seed", range(40))
def test_random_words_and_sources(seed, either_method):
    rng, alphabet = random.Random(seed), ["01", "abc"][seed // 2 % 2]
    words = {"".join(rng.choices(alphabet, k=rng.randint(1, 4))) for _ in range(rng.randint(0, 3))}
    options, chance = random_source(seed, alphabet)
    constraint, n = gj.Constraint(words, alphabet), rng.randint(0, 6)
    texts = [(occurrences(text, words), chance(text)) for text in all_words(alphabet, n)]
    for k in [0, 1, 3, 40, (0, None), (2, None), (1, 3), (0, 2), (2, 10**30)]:
        least, most = (k, k) if isinstance(k, int) else k
        expected = sum(
            p for found, p in texts if least <= found and (most is None or found <= most)
        )
        assert str(constraint.occurrence_probability(n, k, **options)) == str(expected)


def test_one_letter_has_the_binomial_law(either_method):
    found = gj.Constraint(["H"], "HT").occurrence_probability(300, 100, {"H": "1/3", "T": "2/3"})
    assert str(found) == str(Fraction(math.comb(300, 100) * 2**200, 3**300))


def test_a_site_in_ten_thousand_nucleotides(cli):
    """GAATTC cannot overlap itself, so j chosen occurrences stand in C(n - 5j, j) ways."""
    n = 10_000
    ways = sum(
        (-1) ** (j - 3) * math.comb(j - 1, 2) * math.comb(n - 5 * j, j) * 4 ** (n - 6 * j)
        for j in range(3, n // 6 + 1)
    )
    found = gj.Constraint(["GAATTC"]).occurrence_probability(n, (3, None))
    assert Fraction(*map(int, found.get_num_den())) == Fraction(ways, 4**n)
    report = cli(f"probability GAATTC -n {n} --occurrences 3.. --format json").json
    assert report["probability"] == str(found)


@pytest.mark.parametrize("k", [0, 2, (1, 2), (2, None)])
def test_symbols(k):
    heads, third = gj.Constraint(["HH", "HTH"], "HT"), symengine.Rational(1, 3)
    for options in (
        lambda p: {"probabilities": {"H": p, "T": 1 - p}},
        lambda p: {"transitions": {"H:T": p, "T:H": "1/4"}},
    ):
        formula = heads.occurrence_probability(7, k, **options(symengine.Symbol("p")))
        assert formula.subs({"p": third}) == heads.occurrence_probability(7, k, **options(third))


@pytest.mark.parametrize(
    ("given", "chance"), [("1", "1/4"), ("1..", "3/8"), ("..1", "7/8"), ("1..2", "3/8")]
)
def test_the_command(cli, given, chance):
    report = cli(f"probability 11 -n 3 --occurrences {given} --format json").json
    assert report["probability"] == chance


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("11 --occurrences 2", 2, "give -n"),
        ("11 -n 5 --occurrences 3..1", 2, "occurrences"),
        ("11 -n 5 --occurrences ..", 2, "whole numbers"),
        ("charge:2 -n 5 --occurrences 1", 2, "finite list"),
        ("11 -n 1000000000000 --occurrences 2", 3, "lower n"),
        ("11 -n 1000000 --occurrences 250000", 3, "lower n"),
        ("11 -n 100000 --occurrences 2 --weights 0=p,1=1-p", 3, "lower n"),
    ],
)
def test_refusals_name_their_cause(cli, line, status, cause):
    result = cli(f"probability {line}")
    assert result.status == status and cause in result.err
