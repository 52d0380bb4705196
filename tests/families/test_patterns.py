"""Regular expressions, against Python's own."""

import random
import re

import pytest

import gjcluster as gj
from tests.families.definitions import free_words, random_regex
from tests.reference import all_words


@pytest.mark.parametrize("seed", range(150))
def test_random_patterns(seed):
    alphabet = ["01", "abc"][seed % 2]
    term, obeys = random_regex(random.Random(seed), alphabet)
    levels = free_words(alphabet, obeys, 1500)
    assert gj.parse(term, alphabet=alphabet).counts(len(levels)) == list(map(len, levels))


@pytest.mark.parametrize(
    ("pattern", "alphabet"),
    [(r"\+\+|-\*", "+-*"), ("[]a]]", "a]b"), ("[a-c][^b-]", "abcd-"), ("a{,2}b}", "ab}"),
     (r"[\^.]\.", "^.a"), ("^a|^bb|cc", "abc"), ("a,b", "ab,"), ("(a|)(b|c)a", "abc")],
)  # fmt: skip
def test_signs_mean_what_they_do_in_python(pattern, alphabet):
    expected = sum(not re.search(pattern, word) for word in all_words(alphabet, 4))
    assert gj.regex(pattern, alphabet=list(alphabet)).count(4) == expected


def test_occurrences_of_a_finite_pattern_count_each_matching_substring():
    matches = ["11", "101", "111"]
    assert gj.regex("1.?1").count(7, occurrences=3) == sum(
        sum(word.startswith(m, at) for m in matches for at in range(7)) == 3
        for word in all_words("01", 7)
    )


def test_wide_patterns_and_variable_gaps_stay_small():
    assert gj.regex("0{300}").generating_function("modular").denominator == (1, *[-1] * 300)
    assert gj.regex("A.{0,200}T").automaton().state_count == 202
    assert "0" + "1" * 61 not in gj.regex("0.{60}1")


@pytest.mark.parametrize(
    ("pattern", "place", "cause"),
    [("01$", 3, "$"), (r"(0)\1", 4, "back-reference"), ("0(?P=a)", 2, "back-reference"),
     ("0(?=1)", 2, "look-around"), ("(?<!1)0", 1, "look-around"), ("0*", 1, "empty word"),
     ("1|0?", 3, "empty word"), ("1|", 3, "empty word"), ("0(1", 2, "never closed"),
     ("01)", 3, "closes nothing"), ("0[1", 2, "never closed"), ("*0", 1, "nothing to repeat"),
     ("10**", 4, "repetition of a repetition"), ("0{3,2}", 2, "rise"), ("0{a}", 2, "count"),
     ("0^1", 2, "^"), ("0\\", 2, "nothing follows"), (r"\d", 1, "not offered"),
     ("(?i)0", 1, "flags"), ("012", 3, "'2' is not a letter"), ("[1-0]", 2, "rise")],
)  # fmt: skip
def test_a_fault_is_named_with_its_place(pattern, place, cause):
    with pytest.raises(gj.InputError, match=f"at place {place} .*{re.escape(cause)}"):
        gj.regex(pattern, alphabet="01")


@pytest.mark.parametrize(
    "pattern",
    ["0.{60}1", "0.{900}1", "((0{999}){999}){999}", "(" * 10_000 + "0" + ")" * 10_000,
     "0(0|1){40}1"],
    ids=lambda pattern: pattern[:20],
)  # fmt: skip
def test_explosive_patterns_are_refused(pattern):
    with pytest.raises(gj.LimitError):
        gj.regex(pattern).with_limits(gj.Limits(states=10**6)).capacity()


def test_repeating_nothing_costs_nothing():
    assert gj.regex("1((){999999999}){999999999}(0{0}){99999999999}1").words == ("11",)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_any_text_is_a_pattern_or_is_refused():
    rng, accepted = random.Random(0), 0
    for _ in range(3000):
        pattern = "".join(rng.choices([*"0011.[]^()|*+?\\{},2$-", "{2}"], k=rng.randint(1, 7)))
        try:
            count = gj.regex(pattern, alphabet="01").count(5)
        except gj.GJClusterError:
            continue
        accepted += 1
        assert count == sum(not re.search(pattern, word) for word in all_words("01", 5))
    assert accepted > 100
