"""Alphabets, terms and families."""

import math
import pickle
import random
from fractions import Fraction

import pytest

import gjcluster as gj
from tests.reference import all_words, reduced, slow_counts, taylor


def has_period(word, period):
    return word[period:] == word[: max(len(word) - period, 0)]


def reverse_complement(word):
    return word[::-1].translate(str.maketrans("ACGT", "TGCA"))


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
def test_a_family_lists_its_words_and_its_automaton_forbids_them(term, alphabet, words):
    assert set(gj.parse(term, alphabet=alphabet).words) == reduced(words)
    # One more word breaks the symmetry, so that an automaton with its letters swapped would show.
    for extra in ([], [alphabet[0] + alphabet[-1] * 2]):
        constraint = gj.parse([term, *extra], alphabet=alphabet)
        function = constraint.generating_function("modular")
        counts = taylor(function.numerator, function.denominator, 13)
        assert counts == slow_counts(alphabet, words + extra, 13)


def test_power_generates_only_minimal_repetitions():
    squares = gj.power_free(2, 23, alphabet=3)
    assert squares._solver.list_size(squares._job())[0] == len(squares.words) == 2337
    assert squares.capacity(base=2).growth_rate.rounded() == "1.302010635620"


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
    with pytest.raises(gj.InputError, match="--alphabet"):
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


def test_binary_families_on_other_letters():
    assert gj.rll(1, 2, alphabet="+-").words == ("--", "+++")
    assert set(gj.rll(1, 2, alphabet="10").words) == {"11", "000"}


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
        lambda: gj.Constraint([], "a-z"),
        lambda: gj.Constraint([], "binary"),
        lambda: gj.Constraint([], ""),
        lambda: gj.Constraint([], 37),
        lambda: gj.Constraint(["11"], both_strands=True),
        lambda: gj.Constraint(["11"], limits=5),
        lambda: gj.rll(3, 1),
        lambda: gj.rll(1, 3, alphabet="+-") & gj.rll(1, 3, alphabet="-+"),
        lambda: gj.rll(1.5, 3),
        lambda: gj.rll(1, 3, alphabet=3),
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
    pieces += ["rcpa:", "inf", "ACGT", "9" * 5000, "1e999", "1/0", "5'-"]
    accepted = 0
    for _ in range(4000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 5)))
        try:
            limits = gj.Limits(states=2000, words=500, degree=200)
            constraint = gj.parse(text, alphabet=rng.choice([None, "dna", 3]), limits=limits)
            assert constraint.count(0) == 1
            accepted += 1
        except gj.GJClusterError:
            pass
    assert accepted > 100
