"""What people type, and cures that work."""

import random
import re

import pytest

import gjcluster as gj


@pytest.mark.parametrize("seed", range(20))
def test_every_spelling_gives_the_same_terms(seed):
    rng = random.Random(seed)
    families = rng.sample([("rll", 2, 7), ("lb", 6, 1), ("pa", 6), ("run", 3), ("lpa", 6, 3)], 2)
    typed, plain = [rng.choice([",", ", ", " "]).join(["11", "000"])], ["11", "000"]
    for name, *values in families:
        inside = rng.choice([",", ", "]).join(map(str, values))
        typed.append(rng.choice([name, name.upper()]) + rng.choice([f"({inside})", f":{inside}"]))
        plain.append(f"{name}:{','.join(map(str, values))}")
    for given in (typed, " ".join(typed), [" ".join(typed)]):
        assert gj.parse(given) == gj.parse(plain)


def test_a_sign_that_is_a_letter_keeps_its_meaning():
    assert gj.parse(["1,0"], alphabet="01,").words == ("1,0",)
    assert gj.parse(["a b"], alphabet="ab ").words == ("a b",)
    assert gj.parse("run(n)", alphabet="run()").words == ("run(n)",)
    assert gj.parse("GC(1/5)").words == ("GC",)
    assert gj.parse(["GACGC (5/10)"]).words == ("GACGC",)


@pytest.mark.parametrize(
    ("command", "counts"),
    [
        ("gaattc --both-strands -n 6", {"6": "4095"}),
        ("CAT --alphabet A-Z -n 3", {"3": "17575"}),
        ("13 --alphabet 0-9 -n 2", {"2": "99"}),
        ("11 -n 1e1,20,2..3", {"10": "144", "20": "17711", "2": "3", "3": "5"}),
        ("-q 2 -n 10^12 --mod 10^9+7", {str(10**12): str(pow(2, 10**12, 10**9 + 7))}),
        ("run:1e1 -q 2^1 -n 10 --limit states=10^6", {"10": "1024"}),
    ],
)
def test_alphabets_and_numbers(cli, command, counts):
    assert cli(f"count {command} --format json").json["counts"] == counts


@pytest.mark.parametrize("number", ["1,000", "1.5e0", "1e", "10^"])
def test_bad_numbers(cli, number):
    result = cli(f"count 11 -n {number}")
    assert not result.out and re.search("write (1000|9,)", result.err)


@pytest.mark.parametrize("given", ["HELLO", "HTH", "gaattc", "GAAUUC", "012", "CAT -q 26", "aB3"])
def test_each_suggested_alphabet_works(cli, given):
    cures = re.findall(r"--alphabet [\w-]+|-q \d+", cli(f"count {given} -n 3").err)
    assert cures
    for cure in cures:
        assert "n = 3" in cli(f"count {given.split()[0]} {cure} -n 3").out


@pytest.mark.parametrize("options", ["", "--alphabet dna", "--both-strands"])
def test_an_enzyme_as_a_term(cli, options):
    message = cli(f"count EcoRI {options} -n 3").err
    assert "enzyme:EcoRI" in message and "EIRco" not in message


@pytest.mark.parametrize(
    ("terms", "advice"),
    [
        ("rll 2,7", "write rll:d,k"),
        ("GDGCH^C", "--alphabet dna"),
        ("gc:5,45%,55%", "gc:5,45%,55% rounds to gc:5,3,2"),
        ("gc:10,0.4,0.6", "40%"),
    ],
)
def test_a_slip_gets_the_advice_that_fits(cli, terms, advice):
    assert advice in cli(f"capacity {terms}").err


def test_a_family_among_plain_words():
    with pytest.raises(gj.InputError, match=r"gj\.parse"):
        gj.Constraint(["rll:1,3"])


def test_a_word_for_an_alphabet_is_doubted():
    with pytest.warns(gj.GJClusterWarning, match="7 letters.*amino-acids"):
        assert gj.Constraint([], "protein").count(1) == 7
