"""Odds, waits and moments, against published values and sums over all short texts."""

import math
import pickle
import random
from fractions import Fraction
from itertools import pairwise

import pytest
import symengine
import sympy

import gjcluster as gj
from gjcluster.base.limits import Job
from gjcluster.clusters import weighted
from tests.reference import all_words, is_free, random_dna, random_set, taylor

SKEWED = {"a": "1/2", "b": "1/3", "c": "1/6"}
RESTLESS = {"0:0": "1/4", "0:1": "3/4", "1:0": "3/4", "1:1": "1/4"}


def coin(*words):
    return gj.Constraint(words, "HT")


@pytest.mark.parametrize(
    ("constraint", "source", "mean", "variance"),
    [
        (coin("HH"), {}, "6", "22"),  # math.stackexchange 2761519
        (coin("HTH"), {}, "10", "58"),
        # The formulas in Sage's moments_waiting_time.
        (gj.max_run(2, alphabet="abc"), {"probabilities": SKEWED}, "3913/395", "9157404/156025"),
        (gj.Constraint(["001"]), {"transitions": RESTLESS}, "11", "610/9"),
        (gj.Constraint(["001"]), {"transitions": {("0", "1"): 0.75, (1, 0): 0.75}}, "11", "610/9"),
    ],
)
def test_published_waits(constraint, source, mean, variance):
    assert str(constraint.expected_wait(**source)) == mean
    assert str(constraint.wait_variance(**source)) == variance


def test_penneys_game_and_gardners_paradox(cli):
    assert str(coin("HTT", "TTT").first_occurrence()) == "{'HTT': 7/8, 'TTT': 1/8}"
    report = cli("probability THTH HTHH --alphabet HT --format json").json
    assert report["first"] == {"THTH": "9/14", "HTHH": "5/14"}
    odds = gj.max_run(2, alphabet="abc").first_occurrence(SKEWED)
    assert list(map(str, odds.values())) == ["559/790", "301/1185", "91/2370"]


def test_the_published_formulas_for_three_heads(cli):
    """math.stackexchange 3887680."""
    n, moments = symengine.Symbol("n"), coin("HHH").occurrence_moments("n")
    assert moments == (symengine.expand((n - 2) / 8), symengine.expand((15 * n - 40) / 64))
    assert pickle.loads(pickle.dumps(moments)).holds_from == moments.holds_from == 4
    report = cli("probability HHH --alphabet HT -n 10 --format json").json
    assert report["occurrences"] == {"mean": "1", "variance": "55/32"}


def random_source(seed, alphabet):
    """The options, and the chance of a text. Some letters have no chance at all."""
    rng = random.Random(seed)

    def row():
        shares = [rng.randint(0 if seed % 3 == 0 else 1, 3) for _ in alphabet]
        shares[rng.randrange(len(shares))] += 1
        return {
            letter: Fraction(share, sum(shares))
            for letter, share in zip(alphabet, shares, strict=True)
        }

    first = row()
    after = {letter: row() if seed % 4 < 2 else first for letter in alphabet}
    pairs = {(a, b): after[a][b] for a in alphabet for b in alphabet}
    options = {"probabilities": first, "transitions": pairs if seed % 4 < 2 else None}
    return options, lambda text: math.prod(
        [first[a] for a in text[:1]] + [pairs[p] for p in pairwise(text)]
    )


def exact(value):
    return Fraction(str(value))


@pytest.mark.parametrize("seed", range(60))
def test_against_sums_over_all_short_texts(seed):
    alphabet, words = random_set(seed)
    constraint, (source, chance) = gj.Constraint(words, alphabet), random_source(seed, alphabet)
    for n in (0, 1, 3, {2: 8, 3: 5, 4: 4}[len(alphabet)]):
        texts = {text: chance(text) for text in all_words(alphabet, n)}
        assert exact(constraint.avoidance_probability(n, **source)) == sum(
            p for text, p in texts.items() if is_free(text, words)
        )
        hits = {t: sum(t.startswith(w, i) for w in set(words) for i in range(n)) for t in texts}
        mean = sum(p * hits[text] for text, p in texts.items())
        variance = sum(p * (hits[text] - mean) ** 2 for text, p in texts.items())
        assert list(map(exact, constraint.occurrence_moments(n, **source))) == [mean, variance]


@pytest.mark.parametrize("seed", range(60))
def test_the_wait_and_the_odds_against_following_the_text(seed):
    alphabet, words = random_set(seed)
    constraint, (source, _) = gj.Constraint(words, alphabet), random_source(seed, alphabet)
    first, pairs, reduced = source["probabilities"], source["transitions"], constraint.words
    ends, odds, moments = {"": 1.0}, dict.fromkeys(reduced, 0.0), [0.0, 0.0]
    for n in range(1, 400):
        longer = {}
        for end, p in ends.items():
            for letter in alphabet:
                q = p * float(pairs[end[-1], letter] if end and pairs else first[letter])
                if hit := next((w for w in reduced if (end + letter).endswith(w)), None):
                    odds[hit] += q
                    moments = [moments[0] + n * q, moments[1] + n * n * q]
                else:
                    key = (end + letter)[-{2: 5, 3: 3, 4: 2}[len(alphabet)] :]
                    longer[key] = longer.get(key, 0) + q
        ends = longer
    left, found = sum(ends.values()), constraint.first_occurrence(**source)
    endless = exact(constraint.endless_probability(**source))
    assert sum(map(exact, found.values())) == 1 - endless
    assert all(
        -1e-9 <= exact(found[w]) - Fraction(odds[w]) <= left - endless + 1e-9 for w in reduced
    )
    wait, variance = constraint.expected_wait(**source), constraint.wait_variance(**source)
    if endless:
        assert wait == variance == symengine.oo
    elif left < 1e-13:
        assert [float(wait), float(variance + wait**2)] == pytest.approx(moments)


@pytest.mark.parametrize("seed", range(24))
def test_formulas_hold_from_where_they_say(seed):
    alphabet, words = random_set(seed)
    constraint, (source, _) = gj.Constraint(words[:4], alphabet), random_source(seed, alphabet)
    n = sympy.Symbol("n", integer=True)
    moments = constraint.occurrence_moments(n, **source)
    for length in (moments.holds_from, moments.holds_from + 3):
        for formula, value in zip(
            moments, constraint.occurrence_moments(length, **source), strict=True
        ):
            assert float(sympy.re(formula.subs(n, length).evalf(30))) == pytest.approx(
                float(value), abs=1e-12
            )


def test_symbols_everywhere():
    p, q, n = symengine.symbols("p q n")
    point = {p: symengine.Rational(1, 3), q: symengine.Rational(1, 5), n: 9}
    symbolic = {"probabilities": {"H": "p", "T": "1-p"}, "transitions": {"H:T": q, "T:H": "p^2"}}
    numeric = {"probabilities": {"H": "1/3", "T": "2/3"}, "transitions": {"H:T": 0.2, "T:H": "1/9"}}
    constraint = coin("HHT", "THT", "TT")
    for keys in (["probabilities"], ["probabilities", "transitions"]):
        first, second = ({key: source[key] for key in keys} for source in (symbolic, numeric))

        def answers(length, source):
            yield from (constraint.expected_wait(**source), constraint.wait_variance(**source))
            yield constraint.avoidance_probability(9, **source)
            yield from constraint.first_occurrence(**source).values()
            yield from constraint.occurrence_moments(length, **source)
            yield from constraint.occurrence_moments(2, **source)

        assert [each.subs(point) for each in answers(n, first)] == list(answers(9, second))


def test_infinite_sets_and_long_lists_with_a_markov_source():
    for constraint in (gj.charge(2), gj.parse("lb:8,1")):
        source, chance = random_source(1, "01")
        expected = sum(chance(text) for text in constraint.code(10))
        assert exact(constraint.avoidance_probability(10, **source)) == expected


def test_two_hundred_words():
    constraint = gj.Constraint(random_dna(200, 8))
    assert constraint.occurrence_moments(10**9).mean == symengine.Rational(200 * (10**9 - 7), 4**8)
    assert sum(constraint.first_occurrence().values()) == 1


def test_a_wait_that_may_never_end(cli):
    report = cli("probability 01 --transitions 0:0=1/2,1:1=1")
    assert "oo" in report.out and "with probability 1/2" in report.out
    assert "left out" in cli("probability charge:2").out


def test_long_texts(cli):
    """Twenty heads come in a million tosses with a published chance of about 37.9%."""
    line = cli(f"probability {'H' * 20} --alphabet HT -n 1000000").out
    assert "about 0.620746038611" in line and len(line) < 600
    with pytest.raises(gj.LimitError):
        coin("HH").avoidance_probability(10**6, {"H": "p", "T": "1-p"})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1-p", "1 - p"),
        ("2p^2/3", "2*p**2/3"),
        (" -(1 - p)**2 + .5 ", "1/2 - (1 - p)**2"),
        ("1e-2*p", "p/100"),
    ],
)
def test_polynomials_are_read(text, value):
    found = gj.Constraint(["0"]).weighted_generating_function({"1": text})
    assert symengine.expand(1 - 1 / found) == symengine.expand(symengine.sympify(f"x*({value})"))


@pytest.mark.parametrize(
    "options",
    ["--weights H=p,T=2", "--weights H=p,T=-1", "--weights H=2-p,T=p",
     "--weights H=1/p,T=q",
     "--weights 'H=exit(),T=q'", "--weights H=p^999,T=q", "--weights 'H=(p,T=q'",
     "--weights H=p.q,T=q", "--transitions H:T=2,T:H=1",
     "--transitions H:T=1/2", "--transitions H=1", "--transitions H:T=1/2,H:H=1/3,T:H=1"],
)  # fmt: skip
def test_what_is_no_probability_is_refused(cli, options):
    assert cli(f"probability HH --alphabet HT {options}").status == 2


def test_an_alphabet_cannot_be_smaller_than_its_words(cli):
    assert [cli(f"gf 01 --symbolic-size {size}").status for size in ("1", "5/2", "2")] == [2, 2, 0]


def test_a_callers_own_symbols_come_back():
    p = sympy.Symbol("p", positive=True)
    assert coin("HH").expected_wait({"H": p, "T": 1 - p}).subs(p, 1) == 2
    assert p in sympy.sympify(coin("HH").weighted_generating_function(marker=p)).free_symbols
    with pytest.raises(gj.InputError, match="two different symbols"):
        coin("HH").expected_wait({"H": p, "T": sympy.Symbol("p")})


def test_tails_are_read_as_dna_with_a_warning(cli):
    result = cli("probability TTT")
    assert "84" in result.out and result.err.startswith("warning:") and result.err.count("\n") == 1
    assert cli("probability TTT --alphabet dna").err == cli("probability TAT").err == ""


@pytest.mark.parametrize("seed", range(20))
def test_a_closed_form_has_an_exact_value(seed):
    constraint = gj.Constraint(*random_set(seed)[::-1])
    form = constraint.generating_function().closed_form()
    for n in (form.holds_from, form.holds_from + 300):
        assert form.to_sympy(n).doit() == form.at(n) == constraint.count(n)


@pytest.mark.parametrize("marker", [0, "t"])
@pytest.mark.parametrize("weights", [["a", "b", "c"], ["p/2", "1-p", 3]])
def test_interpolation_agrees_with_the_cluster_equations(marker, weights):
    words = random.Random(3).sample(all_words("012", 3), 14)
    found = gj.Constraint(words, 3).weighted_generating_function(
        dict(zip("012", weights, strict=True)), marker=marker or None
    )
    values, coded = (
        list(map(symengine.sympify, weights)),
        [w.translate({48: 0, 49: 1, 50: 2}) for w in words],
    )
    markers = [symengine.sympify(marker)] * len(words)
    assert found == weighted.solve(coded, values, markers, sum(values), Job()).expression(Job())


def no_long_run(n, longest, first, repeats):
    """The chance of n bits with no longer run, by following the last bit and its run."""
    ends = {(bit, 1): first[bit] for bit in (0, 1)}
    for _ in range(n - 1):
        longer = {(0, 1): 0, (1, 1): 0}
        for (bit, run), chance in ends.items():
            longer[1 - bit, 1] += chance * (1 - repeats[bit])
            if run < longest:
                longer[bit, run + 1] = chance * repeats[bit]
        ends = longer
    return sum(ends.values())


@pytest.mark.parametrize("longest", [15, 17, 40])
@pytest.mark.parametrize("zero", ["1/3", "p"])
def test_long_runs_against_following_the_text(longest, zero):
    runs, n, third = gj.max_run(longest, alphabet="01"), 2 * longest + 5, Fraction(1, 3)
    point, first = {"p": symengine.Rational(1, 3)}, {"0": zero, "1": f"1-{zero}"}
    for transitions, repeats in [
        (None, (third, 1 - third)),
        ({"0:1": zero, "1:0": "1/5"}, (1 - third, Fraction(4, 5))),
    ]:
        found = runs.avoidance_probability(n, probabilities=first, transitions=transitions)
        assert exact(found.subs(point)) == no_long_run(n, longest, (third, 1 - third), repeats)


@pytest.mark.parametrize(("heads", "tails"), [(20, 3), (40, 25)])
def test_a_race_of_two_long_runs(heads, tails):
    """Feller, An Introduction to Probability Theory, volume 1, chapters VIII and XIII."""
    race, p, q = coin("H" * heads, "T" * tails), Fraction(1, 3), Fraction(2, 3)
    a, b = p ** (heads - 1), q ** (tails - 1)
    wait = 1 / (q * p**heads / (1 - p**heads) + p * q**tails / (1 - q**tails))
    source, point = {"H": "p", "T": "1-p"}, {"p": symengine.Rational(1, 3)}
    assert exact(race.expected_wait(source).subs(point)) == wait
    odds = race.first_occurrence(source)["H" * heads]
    assert exact(odds.subs(point)) == a * (1 - q**tails) / (a + b - a * b)


def test_marking_a_long_run():
    """A text of 21 letters has 20 heads in a row twice if it is all heads, and once in two ways."""
    found = coin("H" * 20).weighted_generating_function({"H": "a", "T": "b"}, marker="t")
    top, bottom = found.subs({"a": 2, "b": 3, "t": 7}).as_numer_denom()
    top, bottom = (sympy.Poly(part, sympy.Symbol("x")).all_coeffs()[::-1] for part in (top, bottom))
    scaled = ([Fraction(int(c), int(bottom[0])) for c in part] for part in (top, bottom))
    assert taylor(*scaled, 22)[21] == 5**21 + (7**2 - 1) * 2**21 + (7 - 1) * 2 * 2**20 * 3


def test_the_mean_number_of_long_runs_of_a_markov_source():
    """Heads and tails repeat with chances 1 - p and 1 - q, and the first letter is a fair toss."""
    p, q, n, k = Fraction(1, 3), Fraction(1, 5), 40, 26
    moments = coin("H" * k, "T" * k).occurrence_moments("n", transitions={"H:T": "p", "T:H": "q"})
    heads, mean = Fraction(1, 2), 0
    for _ in range(n - k + 1):
        mean += heads * (1 - p) ** (k - 1) + (1 - heads) * (1 - q) ** (k - 1)
        heads = heads * (1 - p) + (1 - heads) * q
    point = {"p": symengine.Rational(1, 3), "q": symengine.Rational(1, 5), "n": n}
    assert exact(moments.mean.subs(point)) == mean
