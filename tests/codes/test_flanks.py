"""Fixed ends, inside which nothing is forbidden."""

import itertools
import pickle
import random
import re

import pytest

import gjcluster as gj
from tests.families.definitions import random_member


def fits(tests, left, word, right):
    """No shortest piece that breaks a term takes in a letter of the word."""
    text, stop = left + word + right, len(left) + len(word)
    pieces = [text[a:b] for a in range(stop) for b in range(max(a, len(left)) + 1, len(text) + 1)]
    return not any(not ok(p) and ok(p[1:]) and ok(p[:-1]) for ok in tests for p in pieces)


@pytest.mark.parametrize("seed", range(90))
def test_random_flanks(seed):
    rng = random.Random(seed)
    alphabet, n, more = [("01", 6, ["lb", "charge"]), ("ACGT", 3, ["gc", "hairpin", "motif"])][
        seed % 2
    ]
    names = rng.choices(["word", "word", "run", "window", "rll", "pa", "near", "power", *more], k=2)
    (first, obeys), (second, too) = (random_member(rng, alphabet, name) for name in names)
    left, right = ("".join(rng.choices(alphabet, k=rng.randint(0, 8))) for _ in range(2))
    words = [
        w
        for w in map("".join, itertools.product(alphabet, repeat=n))
        if fits((obeys, too), left, w, right)
    ]
    code = pickle.loads(pickle.dumps((first & second).code(n, flanks=(left, right))))
    assert code.size == len(words) and code.length == n
    if words:
        assert list(code) == [left + word + right for word in words]
        assert code.rank(left + words[-1] + right) == len(words) - 1
        few = (first & second).code(n, flanks=(left, right), letters=(alphabet[0], 1, 2))
        assert few.size == sum(1 <= word.count(alphabet[0]) <= 2 for word in words)


def test_a_listed_word_counts_even_if_it_holds_another():
    code = gj.Constraint(["AA", "AAC"], "dna").code(1, flanks=("AA", ""))
    assert list(code) == ["AAG", "AAT"]


@pytest.mark.parametrize("window", [10, 60])
def test_the_usual_design(window):
    """The primers are forbidden inside, and one is outside the window. 60 is past the limits."""
    left, right = "GGGGCCGCGCGGCCATCAGT", "ACTGATTGCAGGTCAACTGA"
    least, most = window * 3 // 10, window * 7 // 10
    constraint = gj.parse(f"run:3 gc:{window},{least},{most} {left} {right}", both_strands=True)
    for word in constraint.code(80, flanks=(left, right)).sample(20, seed=1):
        assert re.fullmatch(f"{left}.{{80}}{right}", word) and word[20:100] in constraint
        starts = range(max(21 - window, 0), min(100, 121 - window))
        assert all(
            least <= len(re.findall("[GC]", word[at : at + window])) <= most for at in starts
        )


@pytest.mark.parametrize(
    ("options", "causes"),
    [
        ("run:3 gc:10,4,6 --flanks ACGTGCGCGCGCG,AC", ["gc:10,4,6", "left flank"]),
        ("run:3 gc:10,4,6 --flanks AC,ATATATATA", ["gc:10,4,6", "right flank"]),
        ("010 011 --flanks 01,", ["'010' or '011'", "left flank"]),
        ("run:1 --flanks 0,0", ["run:1", "both flanks"]),
        ("run:2 001 --flanks 00,", ["run:2 and '001'", "left flank"]),
        ("block:4,1,3 --flanks 0,0", ["block:4,1,3"]),
        ("11 --flanks 010", ["one comma"]),
        ("11 --flanks 2,", ["'2'"]),
    ],
)
@pytest.mark.parametrize("command", ["list", "sample"])
def test_where_no_word_fits_the_term_and_the_end_are_named(cli, command, options, causes):
    result = cli(f"{command} {options} -n 20")
    assert result.status == 2 and all(cause in result.err for cause in causes), result.err
