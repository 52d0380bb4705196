"""Every kind of term, alone and joined with another, in every kind of question."""

import math
import pickle
import random
from fractions import Fraction

import pytest
import symengine

import gjcluster as gj
from tests.families.definitions import KINDS, free_words, random_constraint, reverse_complement
from tests.reference import all_words, published, taylor

every_kind = pytest.mark.parametrize("seed", range(3 * len(KINDS)))


@every_kind
def test_counts_and_functions(seed):
    constraint, obeys = random_constraint(seed)
    alphabet = constraint.alphabet
    levels = free_words(alphabet, obeys)
    stop, counts = len(levels), list(map(len, levels))
    assert constraint.counts(stop) == counts
    assert constraint.counts(stop, mod=7) == [count % 7 for count in counts]
    assert constraint.count(4, containing=True) == len(alphabet) ** 4 - counts[4]
    assert constraint.counts(stop, letters=(alphabet[0], "25%", "60%")) == [
        sum(n / 4 <= word.count(alphabet[0]) <= Fraction(3 * n, 5) for word in level)
        for n, level in enumerate(levels)
    ]
    function = constraint.generating_function()
    assert taylor(function.numerator, function.denominator, stop) == counts
    assert function == constraint.generating_function("modular")
    growth = function.growth_rate(12)
    assert constraint.capacity().growth_rate == growth
    degree = 7 if "power" in repr(constraint) else 1  # which also bounds a repetition's length
    bounded = constraint.with_limits(gj.Limits(degree=degree)).capacity().growth_rate
    assert bounded.lower <= growth.lower <= growth.upper <= bounded.upper
    assert pickle.loads(pickle.dumps(constraint)) == constraint


@every_kind
def test_given_words(seed):
    (constraint, obeys), rng = random_constraint(seed), random.Random(seed)
    word = ""
    for _ in range(40):  # a walk that stays on the edge of the language
        longer = [word + letter for letter in constraint.alphabet]
        assert [each in constraint for each in longer] == list(map(obeys, longer))
        word = rng.choice(list(filter(obeys, longer)) or [""])[-14:]


@every_kind
def test_the_reduced_set_is_right_or_said_to_be_infinite(seed):
    constraint, obeys = random_constraint(seed)
    levels = free_words(constraint.alphabet, obeys)
    longer = (
        word + letter for level in levels[:-1] for word in level for letter in constraint.alphabet
    )
    minimal = [word for word in longer if not obeys(word) and obeys(word[1:])]
    try:
        words = constraint.words
    except gj.InputError as error:
        assert "infinite" in str(error)
        with pytest.raises(gj.InputError, match="infinite"):
            constraint.cluster_system()
        return
    assert [word for word in words if len(word) < len(levels)] == minimal
    assert gj.Constraint(words, constraint.alphabet).automaton() == constraint.automaton()


@every_kind
def test_cyclic_words(seed):
    constraint, obeys = random_constraint(seed)
    try:
        counts = constraint.counts(5, cyclic=True)
    except gj.InputError as error:
        assert any(name in str(error) for name in ("^", "block", "graph with a start"))
        return
    alphabet = constraint.alphabet
    assert counts == [sum(obeys(w * 14) for w in all_words(alphabet, n)) for n in range(5)]


@every_kind
def test_weights_and_probabilities(seed):
    constraint, obeys = random_constraint(seed)
    alphabet, words = constraint.alphabet, free_words(constraint.alphabet, obeys, 300)[4]
    total = math.comb(len(alphabet) + 1, 2)
    chances = {letter: Fraction(rank, total) for rank, letter in enumerate(alphabet, 1)}
    expected = sum(math.prod(map(chances.get, word)) for word in words)
    assert str(constraint.avoidance_probability(4, chances)) == str(expected)
    if constraint.automaton().state_count <= 20:
        x, a = symengine.symbols("x a")
        function = constraint.weighted_generating_function({alphabet[0]: a}).subs({a: 3})
        found = symengine.series(function, x, 0, 5).coeff(x, 4)
        assert found == sum(3 ** word.count(alphabet[0]) for word in words)


@pytest.mark.parametrize("case", published("regular"), ids=lambda case: case["terms"])
def test_reference_values(case):
    constraint = gj.parse(case["terms"], alphabet=case["alphabet"])
    assert constraint.capacity(9, base=2).rounded() == case["bits"]
    assert {n: str(constraint.count(int(n))) for n in case["counts"]} == case["counts"]


@pytest.mark.parametrize(
    "term",
    ["re:GA(T|CC)*[AG]", "re:A[^C]{1,2}N?G", "near:GAY,1", "window:3,0,1,AC", "rll:1,3", "rll:0,2",
     "charge:2", "hairpin:1,1,2", "pa:3", "sum:3,1,6", "sum:2,2,9", "sum:2,2,4", "sum:2,7,8"],
)  # fmt: skip
def test_both_strands(term):
    one, both = (gj.parse(term, alphabet="dna", both_strands=flag) for flag in (False, True))
    expected = sum(w in one and reverse_complement(w) in one for w in all_words("ACGT", 5))
    assert both.count(5) == expected == pickle.loads(pickle.dumps(both)).count(5)


def test_both_strands_of_blocks_and_only_of_the_terms_that_asked():
    assert gj.parse("block:2,0,1,A", both_strands=True).count(4) == 14**2
    assert (gj.regex("AAC", both_strands=True) & gj.regex("GGA")).words == ("AAC", "GGA", "GTT")


def test_a_finite_set_takes_the_papers_route_however_it_is_typed():
    golden = gj.from_graph([("a", "a", "0"), ("a", "b", "1"), ("b", "a", "0")])
    for constraint, words in [
        (gj.regex("1.1"), ("101", "111")),
        (gj.regex("11+"), ("11",)),
        (golden, ("11",)),
        (gj.charge(1), ("00", "11")),
        (gj.regex("1.{0,25}1"), gj.rll(26, "inf").words),
        (gj.parse("000 re:10(00)*1"), ("000", "101")),
    ]:
        assert constraint.words == words == constraint.cluster_system().words
        assert constraint.generating_function().method == "bareiss"


def test_an_anchor_does_not_bound_the_growth_by_the_first_count():
    constraint = gj.regex("^[1-7]|11", alphabet=8)  # N(1) = 1, and the growth rate is above 7
    assert constraint.generating_function().minimal_polynomial() == (-7, -7, 1)
    term = constraint.leading_term(20)
    assert (
        abs(float(term.constants[0]) * float(term.growth_rate) ** 40 / constraint.count(40) - 1)
        < 1e-9
    )


def test_long_blocks_have_a_capacity_by_the_bounds():
    capacity = gj.block(400, 190, 210).with_limits(gj.Limits(degree=1)).capacity(20)
    ways = sum(math.comb(400, weight) for weight in range(190, 211))
    assert capacity.growth_rate.lower**400 <= ways <= capacity.growth_rate.upper**400


def test_percentages_round_inward():
    assert gj.parse("gc:50,35%,65%") == gj.parse("gc:50,18,32") == gj.gc_window(50, "35%", 32)
    assert gj.parse("block:8,12.5%,100%") == gj.block(8, 1, 8)
    with pytest.raises(gj.InputError, match="lo <= hi"):
        gj.parse("window:5,50%,50%")


@pytest.mark.parametrize(
    ("terms", "alphabet"),
    [("re:1.1", "01"), ("re:A.{3}T", "ACGT"), ("re:GAN[CT]", "ACGT"), ("window:4,1,3,GC", "ACGT"),
     ("near:GAATTC,1", "ACGT"), ("charge:3", "01"), ("enzyme:EcoRI", "ACGT"), ("re:...", "01")],
)  # fmt: skip
def test_the_alphabet_is_inferred(terms, alphabet):
    assert gj.parse(terms).alphabet == alphabet


def test_enzymes_by_name():
    assert gj.enzyme("BsaI").words == ("GAGACC", "GGTCTC")
    assert gj.enzyme("ecori") == gj.parse("enzyme:EcoRI")
    assert gj.enzyme("HinfI", alphabet="rna").words == ("GAAUC", "GACUC", "GAGUC", "GAUUC")
    with pytest.raises(gj.InputError, match=r"the nearest are.* EcoRI"):
        gj.enzyme("EcoR1")


def test_a_later_familys_name_can_still_begin_a_word():
    assert gj.parse("re:e", alphabet="er:").words == ("re:e",)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (
            "count charge:2 -n 4 --occurrences 1",
            "occurrences needs a finite list of words, and charge:2",
        ),
        ("gf 're:10*1' --marker t", "marker needs a finite list of words, and re:10*1"),
        ("count 're:^11' -n 4 --cyclic", "no meaning for re:^11"),
        ("count block:4,1,3 -n 4 --necklaces", "no meaning for block:4,1,3"),
        ("equations 're:10(00)*1'", "infinite"),
        ("spectral charge:2", "infinite"),
        ("capacity 're:^GA' --both-strands", "^"),
        ("capacity nrzi:2 -q 3", "two letters"),
        ("capacity sum:3,5,4", "lo <= hi"),
        ("capacity sum:3,1,4 --alphabet ATGC --both-strands", "add up to 3"),
        ("capacity 're:ab*'", "--alphabet"),
        ("capacity window:4,1,2,X -q 2", "'X'"),
        ("capacity '10(00)*1'", "'re:10(00)*1'"),
        ("capacity '10(00)*1' -q 2", "'re:10(00)*1'"),
        ("capacity '0?0?0'", "'re:0.0.0'"),
        ("capacity 'GA[AT]C' --alphabet dna", "'re:GA[AT]C'"),
    ],
)
def test_refusals_name_their_cause(cli, line, cause):
    result = cli(line)
    assert (result.status, result.err.count("\n")) == (2, 1) and cause in result.err


def test_solve_shows_the_rest_of_an_infinite_set(cli):
    assert "infinite" in cli("solve charge:2").out
    report = cli("solve charge:2 --format json").json
    assert (report["words"], report["lower"], report["counts"]["7"]) == (None, "0.5", "30")


def test_a_term_that_forbids_nothing_says_so(cli):
    for line in ("count rcpa:7 -n 7", "table rcpa:7"):
        result = cli(line)
        assert result.status == 0 and result.err.startswith("warning: rcpa:7 forbids nothing")
    with pytest.warns(gj.GJClusterWarning, match="forbids nothing") as caught:
        gj.reverse_complement_palindrome_avoiding(7)
    assert caught[0].filename == __file__


def test_ranges_in_tables():
    rows = gj.table(["charge:2..3 re:1..1", "near:0110,0..1", "window:10,20..30..10%,90%,1"])
    assert [(row["constraint"], row["error"]) for row in rows] == [
        (text, None)
        for text in ["charge:2 re:1..1", "charge:3 re:1..1", "near:0110,0", "near:0110,1",
                     "window:10,20%,90%,1", "window:10,30%,90%,1"]
    ]  # fmt: skip
