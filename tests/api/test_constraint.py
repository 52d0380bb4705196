"""Alphabets, terms and families."""

import math
import pickle
import random
from fractions import Fraction

import pytest

import gjcluster as gj
from tests.reference import slow_counts


def test_functions_and_terms_agree():
    joined = gj.rll(1, 3) & gj.locally_balanced(6, 1) & gj.palindrome_avoiding(6)
    assert joined == gj.parse("pa:6 rll:1,3 lb:6,1")
    assert joined.words == ("11", "0000", "000100", "001000", "010010")
    assert gj.rll(2, math.inf) == gj.parse("rll:2,inf")
    assert gj.locally_balanced(5, 0.5) == gj.parse("lb:5,1/2")
    assert gj.power_free(Fraction(7, 3), 4) == gj.parse("power:7/3,4") != gj.power_free("7/3+", 4)
    assert gj.power_free(7 / 3, 3) == gj.parse("power:7/3,3")
    assert gj.reverse_complement_palindrome_avoiding(4) == gj.parse("rcpa:4")


@pytest.mark.parametrize(
    ("terms", "alphabet"),
    [("000", "01"), ("run:3", "01"), ("AA run:3", "ACGT"), ("run:2 gc:4,1,3", "ACGT"),
     ("GANTC", "ACGT"), ("CC^WGG", "ACGT")],
)  # fmt: skip
def test_the_alphabet_is_inferred(terms, alphabet):
    assert gj.parse(terms).alphabet == alphabet


@pytest.mark.parametrize("terms", ["012", "abc", "acgt", "HTH", "ABBA", "ACGU", "11 AA"])
def test_an_unclear_alphabet_is_asked_for(terms):
    with pytest.raises(gj.InputError, match=r"give alphabet="):
        gj.parse(terms)


def test_the_word_that_does_not_fit_is_named():
    for terms, culprit in [("G^ANTC GAXTC", "GAXTC"), ("11 012", "012"), ("AT ABBA", "ABBA")]:
        with pytest.raises(gj.InputError, match=f"^'{culprit}'"):
            gj.parse(terms)


def test_joining_adopts_the_alphabet_that_was_given():
    assert (gj.max_run(1) & gj.gc_window(2, 0, 2)).count(3) == 4 * 3 * 3
    assert (gj.Constraint(["00"]) & gj.max_run(5, alphabet=3)).count(2) == 8
    assert (gj.Constraint(["ab"], "ab") & gj.Constraint(["bb"], "ba")).words == ("ab", "bb")
    with pytest.raises(gj.InputError, match="alphabets"):
        gj.max_run(1, alphabet=3) & gj.max_run(1, alphabet=4)


def test_words_of_any_symbols():
    constraint = gj.Constraint([(1, -1, 1), [-1, -1]], alphabet=(1, -1))
    assert constraint.words == ((-1, -1), (1, -1, 1))
    assert constraint.counts(8) == slow_counts("+-", ["+-+", "--"], 8)
    assert gj.Constraint([(1, 1)]).count(5) == gj.Constraint([(1, 1)], 2).count(5) == 13


def test_a_constraint_is_an_immutable_value():
    constraint = gj.parse("rll:1,3 010")
    constraint.capacity()
    with pytest.raises(AttributeError):
        constraint.words = ()
    copy = pickle.loads(pickle.dumps(constraint))
    assert copy == constraint and hash(copy) == hash(constraint)
    assert repr(constraint) == "<Constraint ['rll:1,3', '010'] over '01'>"


def test_a_huge_family_costs_nothing_until_it_is_listed():
    huge = gj.locally_balanced(10**15, 3) & gj.palindrome_avoiding(400)
    with pytest.raises(gj.LimitError, match="over 1e300"):
        _ = huge.words


@pytest.mark.parametrize(
    "call",
    [
        lambda: gj.Constraint("0110"),
        lambda: gj.Constraint([""]),
        lambda: gj.Constraint([""], "dna"),
        lambda: gj.Constraint([11]),
        lambda: gj.Constraint([[[1]]]),
        lambda: gj.Constraint(["12"], "01"),
        lambda: gj.Constraint([], "001"),
        lambda: gj.Constraint([], "0,1"),
        lambda: gj.Constraint([], "z-a"),
        lambda: gj.Constraint([], "binary"),
        lambda: gj.Constraint([], ""),
        lambda: gj.Constraint([], 37),
        lambda: gj.Constraint(["11"], both_strands=True),
        lambda: gj.Constraint(["11"], limits=5),
        lambda: gj.rll(3, 1),
        lambda: gj.rll(1, 3, alphabet="+-") & gj.rll(1, 3, alphabet="-+"),
        lambda: gj.rll(1.5, 3),
        lambda: gj.locally_balanced(4, 1, alphabet=3),
        lambda: gj.gc_window(10, 40, 60),
        lambda: gj.gc_window(4, 1, 3, alphabet=4),
        lambda: gj.power_free(1, 3),
        lambda: gj.locally_balanced(4, -1),
        lambda: gj.locally_balanced(4, float("nan")),
        lambda: gj.parse(None),
        lambda: gj.max_run(2).count(-1),
        lambda: gj.max_run(2).count(3, mod=0),
        lambda: gj.max_run(2).count(3, cylic=True),
        lambda: gj.max_run(2).generating_function("guess"),
        lambda: gj.Limits(states=0),
    ],
)
def test_bad_arguments_are_named(call):
    with pytest.raises(gj.InputError):
        call()


@pytest.mark.filterwarnings("ignore:rcpa")
def test_any_text_parses_or_is_refused():
    rng = random.Random(1)
    pieces = [
        *"0123,:./+- ^()eN\0\u0663\ud800",
        "rll:",
        "lb:",
        "pa:",
        "lpa:",
        "run:",
        "gc:",
        "power:",
    ]
    pieces += ["re:", "window:", "block:", "charge:", "nrzi:", "near:", "hairpin:", "%", "4,1,3"]
    pieces += ["rcpa:", "inf", "ACGT", "9" * 5000, "1e999", "1/0", "5'-"]
    accepted = 0
    for _ in range(6000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 5)))
        try:
            limits = gj.Limits(states=2000, words=500, degree=200)
            constraint = gj.parse(text, alphabet=rng.choice([None, "dna", 3]), limits=limits)
            assert constraint.count(0) == 1
            accepted += 1
        except gj.GJClusterError:
            pass
    assert accepted > 100
