"""A bracket holds the exact value, and its stand-ins are really stricter and looser."""

import math
import random
from fractions import Fraction
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest

import gjcluster as gj
from gjcluster.base.limits import Job
from gjcluster.transfer.blocks import BlockLanguage, Window, block_sizes
from tests.families.definitions import KINDS, free_words, random_term, windows
from tests.reference import all_words

BESIDE = {
    "01": ["", "run:3", "rll:1,inf", "0110", "charge:7", "block:3,1,3", "re:^(..)*11", "re:10*11"],
    "ACGT": ["", "run:3", "GAATTC run:2", "block:4,1,3,GC", "re:^A", "charge:6"],
}


def random_case(seed):
    rng, alphabet = random.Random(seed), ["01", "ACGT"][seed % 2]
    length = rng.randint(9, 13)
    least, most = rng.randint(0, length // 2), rng.randint(length // 2, length - 1)
    oversize = [f"window:{length},{least},{most},{'1' if alphabet == '01' else 'GC'}"] * 4
    if alphabet == "01":
        oversize += [
            "lb:12,2 lb:9,2",
            "pa:14",
            "re:11.{7,9}01",
            "near:01101000110101,2",
            "lpa:16,8",
        ]
        oversize += ["charge:25", "block:40,15,25"]
    else:
        oversize += [
            "window:9,1,5,A",
            "hairpin:3,1,2",
            "re:GAT.{3,6}ATC",
            "near:GATTACAGT,2",
            "rcpa:8",
        ]
    terms = f"{rng.choice(oversize)} {rng.choice(BESIDE[alphabet])}"
    return gj.parse(terms, alphabet=alphabet), gj.Limits(states=rng.choice([30, 100, 200]))


@pytest.mark.parametrize("seed", range(70))
def test_a_forced_bracket_holds_the_exact_value(seed):
    constraint, limits = random_case(seed)
    exact, bracket = constraint.capacity(9), constraint.with_limits(limits).capacity_bracket(9)
    assert bracket.lower <= exact.upper and exact.lower <= bracket.upper <= 1
    for n in (7, 31):
        bits, bounds = constraint.bits(n), constraint.with_limits(limits).bits_bracket(n)
        assert bounds.lower <= (-math.inf if bits is None else bits) <= bounds.upper
    if bracket.stricter_terms:
        stricter = gj.parse(bracket.stricter_terms, alphabet=constraint.alphabet)
        assert (stricter & constraint).automaton() == stricter.automaton()
        assert stricter.capacity().upper >= bracket.stricter_lower


def surely(word, window, sizes):
    """Whether each window surely keeps the bounds, and whether none surely breaks them."""
    length, least, most = window
    keeps = may_keep = least <= word[:length].count("1") <= most
    start = length
    for size in sizes * len(word):
        oldest = word[start - length : start - length + size].count("1")
        for read in range(1, min(size, len(word) - start) + 1):
            known = word[start - length + size : start + read].count("1")
            low, high = known + max(oldest - read, 0), known + min(oldest, size - read)
            keeps &= least <= low and high <= most
            may_keep &= least <= high and low <= most
        start += size
    return keeps, may_keep


@pytest.mark.parametrize("seed", range(20))
def test_the_block_languages_against_brute_force(seed):
    rng = random.Random(seed)
    length = rng.randint(3, 7)
    window = Window(length, rng.randint(0, length // 2), rng.randint(length // 2 + 1, length))
    blocks, n = rng.randint(1, 3), rng.randint(length, 11)
    no_three_ones = np.array([[0, 1], [0, 2], [0, -1]], np.int32)
    words = [word for word in all_words("01", n) if "111" not in word]
    verdicts = [surely(word, window, block_sizes(length, blocks)) for word in words]
    for word, (keeps, may_keep) in zip(words, verdicts, strict=True):
        weights = [part.count("1") for part in windows(word, length)]
        assert keeps <= (window.least <= min(weights) and max(weights) <= window.most) <= may_keep
    for is_stricter, count in zip(
        (True, False), map(sum, zip(*verdicts, strict=True)), strict=True
    ):
        language = BlockLanguage(window, blocks, no_three_ones, np.array([0, 1]), is_stricter)
        found = language.magnitude(n, Job())
        assert (found.value * 2**found.exponent if found else 0) == pytest.approx(count)


@pytest.mark.parametrize(("name", "alphabet"), [kind for kind in KINDS if kind[0] != "graph"])
def test_ladders_and_endings_against_brute_force(name, alphabet):
    for seed in range(3):
        term, obeys = random_term(random.Random(seed), alphabet, name)
        [rule] = gj.parse([term], alphabet=alphabet)._work.rules
        *_, shorter, longest = free_words(alphabet, obeys, 1500)
        n = 5 if alphabet == "ACGT" else 6
        words = all_words(alphabet, n)
        for ladder in rule.stricter():
            for stand_in in (gj.parse([text], alphabet=alphabet) for text in ladder):
                assert stand_in.count(n) == sum(w in stand_in for w in filter(obeys, words))
        for text in list(rule.looser())[:3]:
            stand_in = gj.parse([text], alphabet=alphabet)
            assert all(word in stand_in for word in words[::7] if obeys(word))
        if longest and (endings := rule.endings()) is not None:
            counts = gj.parse([term], alphabet=alphabet).counts(len(longest[0]) + 1)
            spoiled = sum(c * counts[-1 - k] for k, c in endings.items() if k < len(counts))
            assert len(shorter) * len(alphabet) - len(longest) <= spoiled


def test_within_reach_it_is_the_ordinary_interval(cli):
    bracket, capacity = gj.parse("lb:8,1").capacity_bracket(), gj.parse("lb:8,1").capacity()
    assert (bracket.lower, bracket.upper, bracket.oversize) == (capacity.lower, capacity.upper, ())
    assert bracket.decimals() == capacity.decimals()
    assert cli("count 11 -n 10 --bits --bracket --format json").json["lower"] == 7
    assert gj.parse("0 1").capacity_bracket().decimals() == ("-inf", "-inf")


def test_a_wide_window_names_its_proofs_and_its_stricter_terms(cli):
    line = "gc:50,20,30 run:3 --base 2 --limit work=9e9"
    report = cli(f"capacity {line} --bracket --format json").json
    assert 1.94 < float(report["lower"]) < 1.9699 < float(report["upper"]) < 1.9824
    assert report["oversize"] == ["gc:50,20,30"] and "blocks" in report["upper_proof"]
    assert report["stricter_terms"] == ["charge:11", "run:3"]
    assert (
        f"{report['lower']},{report['upper']}"
        in cli(f"table {line} --columns bracket --format csv").out
    )


@pytest.mark.parametrize("terms", ["gc:50,20,30 run:3", "window:50,20,30,GC", "lb:100,10"])
def test_the_stricter_terms_can_be_pasted(cli, terms):
    alphabet, *_, stricter = cli(f"capacity {terms} --bracket --limit work=1e8").out.splitlines()
    pasted = stricter.removeprefix("Stricter terms").partition("(at least")[0]
    assert cli(f"capacity {pasted}").out.splitlines()[0].split() == alphabet.split()


def pasted_line(cli, line):
    out = cli(f"{line} --bracket --limit states=2000").out
    return out.splitlines()[-1].removeprefix("Stricter terms").strip().partition("  (at least")


MANY_WORDS = ["".join(word) + "GAC" for word in product("ACG", "ACT")]


@pytest.mark.parametrize(
    "terms",
    [
        "lb:30,3 --graph binary.txt",
        "window:30,8,22 -q 3",
        "window:30,8,22 -q 3 --graph binary.txt",
        "window:30,8,22 --matrix steps.txt",
        "lb:30,3 --alphabet=-+ +-+-",
        "gc:30,12,18 --graph dna.txt --both-strands",
        "gc:30,12,18 TTAT --file 'my words.csv' --column site",
        "gc:30,12,18 TTAT --file 'my words.csv' --column site --both-strands",
        "gc:30,12,18 " + " ".join(MANY_WORDS),
    ],
)
def test_pasted_terms_keep_the_graphs_the_alphabet_and_the_words(cli, terms):
    Path("binary.txt").write_text("a a 0\na b 1\nb a 0\nb c 1\nc a 0\n")
    Path("steps.txt").write_text("1 1 0\n1 0 1\n1 0 1\n")
    Path("dna.txt").write_text("a a B\na b A\nb a B\n")
    Path("my words.csv").write_text("site,other\n" + "".join(f"{w},CC\n" for w in MANY_WORDS))
    pasted, _, value = pasted_line(cli, f"capacity {terms}")
    words = cli(f"sample {pasted} -n 60 --count 200 --seed 1").out
    Path("words.txt").write_text(words)
    assert len(words.split()) == 200 and cli(f"check {terms} --sequences words.txt").status == 0
    capacity = float(cli(f"capacity {pasted} --format json").json["lower"])
    assert capacity == pytest.approx(float(value.strip(" )")), abs=2e-6)


def test_pasted_words_may_begin_with_a_hyphen(cli):
    Path("words.txt").write_text("-+-+\n")
    pasted, *_ = pasted_line(cli, "capacity lb:30,3 --alphabet=-+ --file words.txt")
    assert (
        "-+-+" in pasted and cli(f"count -n 4 --format json {pasted}").json["counts"]["4"] == "15"
    )


@pytest.mark.parametrize("terms", ["lb:51,0", "lb:51,1/4 run:3", "lb:51,0 lb:40,3"])
def test_a_window_that_no_letters_obey_leaves_no_words(cli, terms):
    report = cli(f"count {terms} -n 100 --bits --bracket --format json").json
    assert (report["lower"], report["upper"]) == (None, None)
    assert gj.parse(terms).capacity_bracket().decimals() == ("-inf", "-inf")
    assert gj.parse("lb:51,0").bits_bracket(50).lower == 50


@pytest.mark.parametrize("work", [3 * 10**5, 3 * 10**6])
def test_more_digits_never_widen_a_bracket(work):
    limited = gj.parse("lb:12,2").with_limits(gj.Limits(work=work, degree=20))
    with pytest.raises(gj.LimitError):
        limited.capacity(1000)
    brackets = [limited.capacity_bracket(digits) for digits in (0, 2, 5, 6, 7, 12, 30, 100, 1000)]
    exact = gj.parse("lb:12,2").capacity(1001)
    for wide, narrow in pairwise([*brackets, exact]):
        assert wide.lower <= narrow.lower and narrow.upper <= wide.upper


def test_shorter_periods_bound_long_ones():
    limits = gj.Limits(states=2000, words=2000)
    bracket = gj.parse("power:2,100", alphabet=3, limits=limits).capacity_bracket()
    # Ternary square-free words grow by 1.3017... a letter, and are free here.
    assert math.log(1.3017, 3) < bracket.upper < math.log(1.32, 3)
    exact = gj.parse("power:2,7", alphabet=5).capacity()
    bracket = gj.parse("power:2,7", alphabet=5, limits=limits).capacity_bracket()
    assert bracket.oversize and 0.75 < bracket.lower < exact.lower < bracket.upper < 0.83


@pytest.mark.parametrize(("terms", "limit"), [("run:10000000", ""), ("rll:1,1000000000", "11")])
def test_shorter_runs_bound_long_ones(terms, limit):
    bracket, capacity = gj.parse(terms).capacity_bracket(), gj.parse(limit).capacity()
    assert capacity.lower - Fraction(2, 10**6) < bracket.lower <= capacity.lower
    assert bracket.upper < capacity.upper + Fraction(2, 10**6) and bracket.stricter_terms


def test_rare_words_cost_next_to_nothing():
    bracket = gj.parse("hairpin:8,3,10 run:3").capacity_bracket(base=2)
    assert 0 < bracket.upper - bracket.lower < Fraction(1, 1000)
    assert bracket.oversize == ("hairpin:8,3,10",)


def test_a_window_of_any_length():
    bracket = gj.locally_balanced(10**9, 10).capacity_bracket()
    assert 0.98 < bracket.lower < bracket.upper == 1


@pytest.mark.parametrize(
    "line", ["capacity lb:70,3", "gf pa:400", "capacity 11 --digits 99999999999"]
)
def test_no_limit_is_offered_that_this_machine_could_not_afford(cli, line):
    assert "--limit" not in cli(line).err


def test_solve_says_what_it_left_out(cli):
    assert "Left out" in cli("solve lb:18,2").out
    report = cli("solve lb:10,1 --limit degree=9 --format json").json
    assert report["numerator"] is None and report["counts"]["10"] == "672" and report["lower"]
