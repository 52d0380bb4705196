"""A short word needs no large automaton."""

import random
import re
from contextlib import suppress
from math import comb

import pytest

import gjcluster as gj
from gjcluster.planning import planner
from tests.families.definitions import KINDS, free_words, random_constraint, random_regex, windows
from tests.reference import all_words, is_free

GAPPED = "GA" + "N" * 30 + "TC"
every_kind = pytest.mark.parametrize("seed", range(2 * len(KINDS)))


@pytest.fixture
def enumerating(monkeypatch):
    monkeypatch.setattr(planner, "enumeration_pays", lambda *_, **__: True)


def assert_short_words_are_right(constraint, obeys):
    first = constraint.alphabet[0]
    for n, level in enumerate(free_words(constraint.alphabet, obeys, most=300)):
        assert constraint.count(n) == len(level)
        assert constraint.bits(n) == (len(level).bit_length() - 1 if level else None)
        assert constraint.count(n, letters=(first, 1, 2)) == sum(
            1 <= word.count(first) <= 2 for word in level
        )
        assert list(constraint.code(n)) == level


@every_kind
def test_each_length_loses_only_what_cannot_occur(seed):
    assert_short_words_are_right(*random_constraint(seed))


@every_kind
def test_enumerated_words(seed, enumerating):
    assert_short_words_are_right(*random_constraint(seed))


@pytest.mark.parametrize("seed", range(60))
def test_a_pattern_is_cut_to_each_length(seed):
    term, obeys = random_regex(random.Random(seed), "01")
    constraint = gj.parse([term], alphabet="01")
    for n in range(8):
        assert constraint.count(n) == sum(map(obeys, all_words("01", n)))


@every_kind
def test_enumerated_cyclic_words(seed, enumerating):
    constraint, _ = random_constraint(seed)
    stop = {2: 7, 3: 5, 4: 4}[len(constraint.alphabet)]
    try:
        counts = constraint.counts(stop, cyclic=True)
    except gj.InputError as error:
        assert "no start" in str(error)
        return
    levels = (all_words(constraint.alphabet, n) for n in range(stop))
    assert counts == [sum(word * 24 in constraint for word in level) for level in levels]


@pytest.mark.parametrize(
    "term",
    [
        "lb:40,2",
        "pa:80",
        "lpa:90,40",
        "run:1e7",
        "charge:1e6",
        "nrzi:1e6",
        "block:1e6,1,2",
        "rll:0,1e9",
        "re:1.{40}1",
        f"near:{'01' * 30},9",
    ],
)
def test_a_long_term_forbids_nothing(term):
    constraint = gj.parse(term)
    assert constraint.count(10) == constraint.code(10).size == 1024
    assert constraint.bits(10) == 10
    assert constraint.count(10, letters=("1", 3, 3)) == comb(10, 3)
    assert constraint.count(10, occurrences=0) == 1024
    assert constraint.count(10, occurrences=1, letters=("1", 0, 5)) == 0
    assert constraint.avoidance_probability(10) == 1


@pytest.mark.parametrize(
    ("wide", "narrow", "n"),
    [
        (f"{GAPPED} GANTC run:3", "GANTC run:3", 30),
        ("hairpin:3,3,60", "hairpin:3,3,3", 9),
        ("power:3,1e9", "power:3,6", 20),
        ("re:1(.{40}1|11)", "111", 41),
    ],
)
def test_the_short_part_of_a_term_stays(wide, narrow, n):
    code, expected = gj.parse(wide).code(n), gj.parse(narrow).code(n)
    assert gj.parse(wide).count(n) == code.size == expected.size
    assert code.unrank(code.size // 3) == expected.unrank(code.size // 3)


def test_a_window_goes_round_a_shorter_cyclic_word():
    free = [
        word
        for word in all_words("01", 12)
        if all(8 <= part.count("1") <= 12 for part in windows(word * 3, 20))
    ]
    constraint = gj.parse("lb:20,2")
    assert constraint.count(12, cyclic=True) == len(free) < constraint.count(12)
    least_rotations = {min(windows(word * 2, 12)) for word in free}
    assert constraint.count(12, necklaces=True) == len(least_rotations)


def test_a_gapped_site_goes_round_a_shorter_cyclic_word():
    words = all_words("ACGT", 5)
    expected = sum(not re.search("GA.{30}TC", word * 9) for word in words)
    assert gj.parse(GAPPED).count(5, cyclic=True) == expected < len(words)


def test_few_words_are_enumerated_beside_a_window_that_fits_in_them():
    def obeys(word):
        is_balanced = all(18 <= part.count("1") <= 22 for part in windows(word, 40))
        return is_balanced and is_free(word, ["000", "11", "00100"])

    words = [""]
    for _ in range(42):
        words = [word + a for word in words for a in "01" if obeys(word + a)]
    code = gj.parse("lb:40,2 000 11 00100").code(42)
    assert list(code) == words
    assert code.constraint.count(42) == len(words)


def test_a_stream_keeps_the_terms_that_span_its_words():
    words = gj.parse("run:5").code(4, stream=True).encode(bytes(range(200)))
    assert is_free("".join(words), ["0" * 6, "1" * 6])


def test_a_refusal_is_that_of_the_automaton():
    with pytest.raises(gj.LimitError, match="the automaton needs"):
        gj.parse("lb:40,2").count(45)


@pytest.mark.parametrize(
    ("terms", "n", "released"),
    [
        ("pa:60 pa:4", 12, ["001000111000", "001110111010", "100010001011"]),
        ("hairpin:2,3,60", 12, ["AAGTCGTAGCCA", "ACACGCCTTTCC", "CTCTTCATTCGC"]),
        ("power:3,40", 14, ["11011001101100", "00101001010011", "10110010010110"]),
        ("re:1(.{40}1|11)", 14, ["01001000010001", "01101001101000", "00110010100010"]),
        ("rll:2,70", 20, ["10000000100001000001", "01000100000001000010", "00001001001000000100"]),
    ],
)
def test_a_seed_gives_the_words_that_release_1_1_gave(terms, n, released):
    code = gj.parse(terms, limits=gj.Limits(states=300_000)).code(n)
    with suppress(gj.LimitError):
        code.unrank(0)  # a code that is now within reach must not change the draws
    assert code.sample(3, seed=1) == released


def test_words_too_rare_to_be_drawn_and_tested_are_drawn_exactly():
    code = gj.parse("re:1.{0,200}1|0{300}1.{40}1", limits=gj.Limits(states=1000)).code(60)
    words = code.sample(50, seed=1)
    assert {word.count("1") for word in words} <= {0, 1} and len(set(words)) > 20
