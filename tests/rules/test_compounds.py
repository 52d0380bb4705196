"""Unions, and the extendable words."""

import itertools
import pickle
import random
from functools import cache
from pathlib import Path

import pytest

import gjcluster as gj
from gjcluster.arithmetic.series import coefficients
from tests.families.definitions import KINDS, free_words, random_constraint, random_member


def assert_language(constraint, levels):
    sizes, n = list(map(len, levels)), len(levels) - 1
    assert constraint.counts(n + 1) == sizes
    assert coefficients(constraint.generating_function()._quotient, 0, n + 1, None) == sizes
    assert list(constraint.code(n)) == levels[n]
    short = map("".join, itertools.product(constraint.alphabet, repeat=3))
    assert n < 3 or [word for word in short if word in constraint] == levels[3]
    assert pickle.loads(pickle.dumps(constraint)) == constraint


@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
def test_random_unions(seed):
    (first, obeys), rng = random_constraint(seed), random.Random(-seed)
    names = [name for name, letters in KINDS if letters == first.alphabet]
    (second, obeys_too), (third, also) = (
        random_member(rng, first.alphabet, rng.choice(names)) for _ in range(2)
    )
    union = first | second
    assert_language(union, free_words(first.alphabet, lambda w: obeys(w) or obeys_too(w), 300))
    assert union == second | first and hash(union) == hash(second | first)
    assert union.capacity().upper == max(first.capacity().upper, second.capacity().upper)
    levels = free_words(first.alphabet, lambda w: (obeys(w) or obeys_too(w)) and also(w), 300)
    assert (union & third).counts(len(levels)) == list(map(len, levels))


def extendable_words(words, alphabet, length):
    """With no forbidden word of more than m + 1 letters, only the m at each end matter."""
    memory = max(map(len, words)) - 1

    def is_free(text):
        return not any(word in text for word in words)

    @cache
    def goes_on(end, steps, is_left):
        longer = (a + end if is_left else end + a for a in alphabet)
        ends = (text[:memory] if is_left else text[1:] for text in longer if is_free(text))
        return not steps or any(goes_on(each, steps - 1, is_left) for each in ends)

    steps = len(alphabet) ** memory
    whole = [
        text
        for text in map("".join, itertools.product(alphabet, repeat=length))
        if is_free(text)
        and goes_on(text[:memory], steps, True)
        and goes_on(text[length - memory :], steps, False)
    ]
    return [[""], *(sorted({text[:n] for text in whole}) for n in range(1, length + 1))]


@pytest.mark.parametrize("seed", range(80))
def test_random_extendable_words(seed):
    rng = random.Random(seed)
    alphabet, longest = rng.choice([("01", 5), ("abc", 3)])
    words = [
        "".join(rng.choices(alphabet, k=rng.randint(2, longest))) for _ in range(rng.randint(2, 7))
    ]
    constraint = gj.Constraint(words, alphabet)
    assert_language(constraint.extendable(), extendable_words(words, alphabet, longest + 2))
    assert constraint.extendable().capacity() == constraint.capacity()
    assert constraint.extendable().extendable() == constraint.extendable()


@pytest.mark.parametrize(
    "terms", ["window:5,2,3 0101", "window:6,3,3 run:2", "lb:6,1 100", "lb:4,0"]
)
def test_extendable_words_beside_a_window(terms):
    constraint = gj.parse(terms)
    assert_language(constraint.extendable(), extendable_words(constraint.words, "01", 9))


def test_words_with_no_past():
    constraint = gj.parse("re:.b ca da", alphabet="abcd")
    expected = [
        word for word in map("".join, itertools.product("acd", repeat=4)) if word in constraint
    ]
    assert list(constraint.extendable().code(4)) == expected
    even = gj.parse("re:10(00)*1")
    assert even.extendable().counts(12) == even.counts(12)


def test_published_counts(cli):
    report = cli("count window:6,0,3 --extendable -n 0..6 --format json").json
    assert list(report["counts"].values()) == ["1", "2", "4", "8", "15", "26", "42"]  # OEIS A133551
    assert gj.parse("window:8,2,8").extendable().count(7) == 127  # OEIS A335247


@pytest.mark.parametrize(
    ("options", "has_note"),
    [
        ("window:6,0,3 -n 1..6", True),
        ("window:6,0,3 -n 3", False),
        ("window:6,0,3 -n 6..9", False),
        ("window:6,0,3 -n 5 --extendable", False),
        ("window:6,0,3 -n 5 --cyclic", False),
        ("window:6,0,3 10 -n 2", True),
        ("window:6,0,3 111 11011 1101 1011 -n 5", False),
        ("lb:40,2 -n 30", True),
        ("lb:40,2 -n 10", False),
    ],
)
def test_a_note_says_where_a_window_is_too_long_to_matter(cli, options, has_note):
    result = cli(f"count {options}")
    assert result.status == 0 and ("--extendable" in result.err) == has_note


def test_they_work_with_the_other_questions(tmp_path):
    union = gj.parse("11") | gj.parse("00")
    assert union.count(6, cyclic=True) == 2 * 18 - 2  # Lucas's L(6)
    assert union.capacity(letters=("1", "4/5")) == gj.parse("11").capacity(letters=("1", "1/5"))
    assert union.code(40).decode(union.code(40).encode(b"data")) == b"data"
    assert [bool(verdict) for verdict in union.check(["0010", "0011"])] == [True, False]
    assert repr(union) == "<Constraint [union(['00'], ['11'])] over '01'>"
    extendable = gj.parse("window:4,0,1").extendable()
    assert extendable.words == ("11", "101", "1001")
    for constraint in (union, extendable, gj.parse("0 11").extendable()):
        lower, upper = constraint.capacity().decimals()
        sentence = gj.verify(constraint.certificate())
        assert "label a path" in sentence and lower in sentence and upper in sentence
    with pytest.raises(gj.InputError, match="a union"):
        union.coq_proof()
    wide = gj.parse("lb:100,10", limits=gj.Limits(work=10**9))
    assert wide.extendable().capacity_bracket().lower == wide.capacity_bracket().lower


def test_alphabets_are_joined_as_by_and():
    assert (gj.parse("run:1") | gj.parse("GC")).alphabet == "ACGT"
    with pytest.raises(gj.InputError, match="alphabets"):
        gj.parse("a", alphabet="ab") | gj.parse("a", alphabet="abc")
    with pytest.raises(TypeError):
        gj.parse("11") | "00"


def test_both_strands_come_before_the_extending(cli):
    report = cli("count AA AC AG AT --both-strands --extendable -n 1 --format json").json
    assert report["counts"] == {"1": "2"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("count block:3,1,2 -n 3", "no start"),
        ("count re:^1 -n 3", "no start"),
        ("gf run:k", "symbols"),
    ],
)
def test_refusals(cli, line, cause):
    result = cli(f"{line} --extendable")
    assert result.status == 2 and cause in result.err


def test_in_a_table(cli):
    line = "table window:6,0,2..3 --columns count:5 --output t.csv"
    assert cli(f"{line} --extendable").status == 0
    assert [row.split(",")[-4] for row in Path("t.csv").read_text().split()[1:]] == ["16", "26"]
    assert "(extendable)" in cli(f"{line} --resume").err
    constraints = [gj.parse("11") | gj.parse("00"), gj.parse("window:6,0,3").extendable()]
    rows = list(gj.table(constraints, columns="count:5"))
    assert [row["count:5"] for row in rows] == [2 * 13 - 2, 26]
    assert rows[0]["constraint"] == "[union(['00'], ['11'])]"
