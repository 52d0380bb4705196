"""Counts of the words that have given ends, or match patterns as a whole."""

import itertools
import pickle
import random
import re

import pytest
import sympy

import gjcluster as gj
from gjcluster.arithmetic.series import coefficients
from tests.families.definitions import KINDS, free_words, random_constraint, random_pattern


def random_wishes(rng, alphabet):
    options = {}
    for name in rng.sample(["prefix", "suffix", "matching"], rng.randint(1, 3)):
        if name == "matching":
            patterns = (random_pattern(rng, alphabet) for _ in range(rng.choice([1, 1, 2])))
            options[name] = [
                rng.choice(["{}", "({})*", ".*{}", "^{}.*$"]).format(p) for p in patterns
            ]
        else:
            options[name] = "".join(rng.choices(alphabet, k=rng.randint(1, 3)))

    def is_wanted(word):
        has_ends = word.startswith(options.get("prefix", "")) and word.endswith(
            options.get("suffix", "")
        )
        return has_ends and all(re.fullmatch(each, word) for each in options.get("matching", []))

    return options, is_wanted


@pytest.mark.parametrize("seed", range(3 * len(KINDS)))
def test_random_wishes_beside_each_kind_of_count(seed):
    (constraint, obeys), rng = random_constraint(seed), random.Random(seed)
    alphabet = constraint.alphabet
    options, is_wanted = random_wishes(rng, alphabet)
    levels = [list(filter(is_wanted, level)) for level in free_words(alphabet, obeys, 500)[:10]]
    sizes, n = list(map(len, levels)), len(levels) - 1
    assert constraint.counts(n + 1, **options) == sizes
    function = constraint.generating_function(**options)
    assert coefficients(function._quotient, 0, n + 1, None) == sizes
    assert (
        constraint.count(60, mod=101, **options) == coefficients(function._quotient, 60, 61, 101)[0]
    )
    assert constraint.bits(n, **options) == (sizes[n].bit_length() - 1 if sizes[n] else None)

    few = [word for word in levels[n] if 1 <= word.count(alphabet[0]) <= 3]
    for letters in [(alphabet[0], 1, 3), [(alphabet[0], 1, 3), (alphabet[1], 0, n)]]:
        assert constraint.count(n, letters=letters, **options) == len(few)
        assert constraint.bits(n, letters=letters, **options) == (
            len(few).bit_length() - 1 if few else None
        )

    spoiled = (w for w in map("".join, itertools.product(alphabet, repeat=4)) if not obeys(w))
    assert constraint.count(4, containing=True, **options) == sum(map(is_wanted, spoiled))

    if len(options.get("prefix", "") + options.get("suffix", "")) <= n:
        code = pickle.loads(pickle.dumps(constraint.code(n, **options)))
        assert list(code) == levels[n]
        assert [w for w in free_words(alphabet, obeys, 500)[n][:60] if w in code] == [
            w for w in free_words(alphabet, obeys, 500)[n][:60] if is_wanted(w)
        ]
        assert not levels[n] or set(code.sample(5, seed=seed)) <= set(levels[n])


@pytest.mark.parametrize("seed", range(12))
def test_occurrences(seed):
    options, is_wanted = random_wishes(random.Random(seed), "01")
    words = list(filter(is_wanted, map("".join, itertools.product("01", repeat=9))))
    twice = [word for word in words if len(re.findall("(?=010)", word)) == 2]
    assert gj.Constraint(["010"]).count(9, occurrences=2, **options) == len(twice)
    beside = gj.Constraint(["010", "111"]).count(9, occurrences={"010": 2}, **options)
    assert beside == sum("111" not in word for word in twice)


def test_project_euler_114(cli):
    report = cli("count --matching '(1{3,})?(0+1{3,})*0*' -n 7,50 --format json").json
    assert report["counts"] == {"7": "17", "50": "16475640049"}


def test_a_huge_length(cli):
    """The words 1 0 w 0 1 with w free of 11 are counted by Fibonacci's numbers."""
    n, modulus = 10**18, 1009  # whose Pisano period is 126
    report = cli(f"count 11 --prefix 1 --suffix 1 -n {n} --mod {modulus} --format json").json
    assert report["counts"] == {str(n): str(sympy.fibonacci((n - 2) % 126) % modulus)}


def test_a_large_automaton_by_every_route():
    constraint, options = gj.parse("lb:13,1"), {"prefix": "1", "suffix": "0110"}
    function = constraint.generating_function(**options)
    assert coefficients(function._quotient, 40, 41, None) == [constraint.code(40, **options).size]
    wide = gj.parse("gc:16,6,10 run:3")
    size = wide.code(30, prefix="AC", suffix="GGT").size
    assert wide.count(30, prefix="AC", suffix="GGT") == size
    assert wide.bits(30, prefix="AC", suffix="GGT") == size.bit_length() - 1


def test_no_word_at_all(cli):
    function = gj.Constraint(["11"]).generating_function(prefix="11")
    assert function.to_sympy() == 0 and function.export("pari") == "0"
    assert function.closed_form().to_sympy(sympy.Symbol("n")) == 0
    assert cli("gf 11 --suffix 11 --format json").json["numerator"] == []


def test_the_letters_of_a_pattern_settle_the_alphabet(cli):
    assert cli("list --matching 'GA[CT]+' -n 3").out.split() == ["GAC", "GAT"]
    assert cli("count run:1 --prefix AC -n 3 --format json").json["counts"] == {"3": "3"}
    assert cli("list --matching 'a*b?$' --alphabet ab -n 2").out.split() == ["aa", "ab"]


def test_data_in_words_that_match():
    code = gj.Constraint([], "01").code(60, matching="(00|11|010)*1")
    words = code.encode(b"some data")
    assert all(re.fullmatch("(00|11|010)*1", word) for word in words)
    assert code.decode(words) == b"some data"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("count 11 -n 4 --cyclic --prefix 0", "no ends"),
        ("count 11 -n 4 --prefix 2", "'2'"),
        ("count -n 4 --matching '0$1'", "can only end"),
        ("count -n 4 --matching '(0'", "never closed"),
        ("count lb:100,10 -n 400 --prefix 0 --bits --bracket", "no other kind"),
        ("gf 11 --prefix 0 --method bareiss", "--method"),
        ("gf 11 --suffix 0 --weights 0=a", "--suffix"),
        ("gf run:k --matching 0*", "--matching"),
        ("encode 11 -n 9 --matching 0.* --stream", "stream"),
    ],
)
def test_refusals(cli, line, cause):
    result = cli(line)
    assert result.status == 2 and cause in result.err
