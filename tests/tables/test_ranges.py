"""Columns for analysis, and ranges over alphabets, shares and lengths."""

import csv
import io
import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pandas
import pytest

import gjcluster as gj
from gjcluster.tables import rows
from tests.reference import all_words, slow_counts


def records(cli, line):
    return list(csv.DictReader(io.StringIO(cli(f"table {line} --format csv").out)))


def entropy(p):
    return -sum(x * math.log2(x) for x in (p, 1 - p) if x)


def without_11(p):
    """Its pn ones go into (1 - p)n gaps."""
    return (1 - p) * entropy(p / (1 - p)) if p <= 0.5 else -math.inf


def test_a_column_for_each_range_also_in_blank_rows(cli):
    found = records(cli, "rll:1..2,[1,inf] run:7..7 -q 2..2 --columns parameters,capacity")
    assert list(found[0])[:6] == ["constraint", "d", "rll.k", "run.k", "q", "capacity"]
    assert [(row["d"], row["rll.k"], bool(row["capacity"])) for row in found] == [
        ("1", "1", True), ("1", "inf", True), ("2", "1", False), ("2", "inf", True),
    ]  # fmt: skip


def test_parameters_of_several_lines_and_of_one_family_twice():
    found = gj.table(["rll:1..2,7", "11 rll:3,9", "pa:4"], columns="parameters")
    assert [row["d"] for row in found] == [1, 2, 3, None]
    [row] = gj.table("run:2..2 run:3..3 gc:10,[30%],6", columns="parameters")
    assert (row["run.k"], row["run.k.2"], row["lo"]) == (2, 3, Fraction(3, 10))


def test_a_parameter_stays_text(cli):
    Path("s.txt").write_text("run:[1,=A1,\\x]\n")
    assert records(cli, "--spec s.txt --columns parameters")[1]["k"] == "'=A1"
    assert "\\x" not in cli("table --spec s.txt --columns parameters --format latex").out


def test_ranges_of_alphabets_and_lengths(cli):
    found = records(cli, "00 010 -q 2..4 --columns parameters,count:3..9..3,bits:[2,7]")
    assert [row["q"] for row in found] == ["2", "3", "4"]
    for row in found:
        counts = slow_counts("0123"[: int(row["q"])], ["00", "010"], 10)
        assert [int(row[f"count:{n}"]) for n in (3, 6, 9)] == counts[3::3]
        assert int(row["bits:7"]) == counts[7].bit_length() - 1
    for q in (range(2, 5), [2, 3, 4], "2..4"):
        assert [row["count:9"] for row in gj.table("00 010", q=q, columns="count:9")] == [
            int(row["count:9"]) for row in found
        ]


def test_a_word_outside_the_smallest_alphabet_fails_only_there(cli):
    Path("w.txt").write_text("22\n")
    result = cli("table --file w.txt -q 2..3 --columns count:2")
    assert result.status == 1 and "1 of 2 rows failed" in result.err and "q = 2" in result.err


@pytest.mark.parametrize(
    "shares",
    ["0%..75%..12.5%", "0..75..12.5%", "0..0.75..0.125", "0..3/4..1/8", "[0..5/8..1/8,75%]"],
)
def test_a_row_for_each_share(cli, shares):
    found = records(cli, f"11 --letters 1:{shares} --columns letters-capacity,count:8")
    assert len({row["share"] for row in found}) == 7
    free = [word for word in all_words("01", 8) if "11" not in word]
    for ones, row in enumerate(found):
        assert float(row["letters-capacity"]) == pytest.approx(without_11(ones / 8), abs=1e-12)
        assert Decimal(row["letters-lower"]) <= Decimal(row["letters-upper"])
        assert int(row["count:8"]) == sum(word.count("1") == ones for word in free)


def test_a_range_without_a_step_is_one_row_and_leaves_the_capacity_alone(cli):
    [row] = records(cli, "11 --letters 1:10%..20% --columns capacity,letters-capacity")
    assert (row["capacity"], row["letters-capacity"]) == ("0.694241913631", "0.649022499567")


def test_the_shares_of_one_constraint_use_it_again(monkeypatch):
    made, make = [], rows.from_terms
    monkeypatch.setattr(rows, "from_terms", lambda *given: made.append(given) or make(*given))
    found = list(gj.table("run:2..3", letters=("1", "40%", "60%", "5%")))
    assert (len(found), len(made)) == (10, 2)
    assert found == list(gj.table("run:2..3", letters=("1", "40%", "60%", "5%"), jobs=2))


def test_percentages_in_a_term(cli):
    found = records(cli, "gc:8,25%..50%..12.5%,[50%] --columns parameters,count:8")
    assert [row["lo"] for row in found] == ["25%", "37.5%", "50%"]
    expected = [2**8 * sum(math.comb(8, k) for k in range(least, 5)) for least in (2, 3, 4)]
    assert [int(row["count:8"]) for row in found] == expected


def test_brackets_of_bits(cli):
    bits = slow_counts("01", gj.parse("lb:10,1").words, 41)[40].bit_length() - 1
    [exact] = gj.table("lb:10,1", columns="bits-bracket:40")
    [wide] = gj.table("lb:10,1", columns="bits-bracket:40", limits=gj.Limits(states=50, words=50))
    assert exact["bits-lower:40"] == exact["bits-upper:40"] == bits
    assert wide["bits-lower:40"] <= bits <= wide["bits-upper:40"] != wide["bits-lower:40"]
    assert "the column bits-bracket:N" in cli("table lb:200,3 --columns bits:300").err


def test_pivots_over_the_new_ranges(cli):
    def pivot(line):
        return cli(f"table {line} --pivot --digits 3 --format csv").out.splitlines()

    assert pivot("run:1 -q 2..3 --columns parameters,count:1..3") == [
        "q \\ n,1,2,3", "2,2,2,2", "3,3,6,12",
    ]  # fmt: skip
    assert pivot("rll:1..2,inf --letters 1:[25%,50%]") == [
        "d \\ share,25%,50%", f"1,{without_11(0.25):.3f},0.000", "2,0.500,-inf",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("line", "labels"),
    [
        ("run:2..3 --alphabet dna --letters GC:0%..100%..25%", ["share of GC (%)", "$k$ in run"]),
        ("run:2 -q 2..4", ["alphabet size $q$", "base-q digits"]),
        ("run:2..3 --columns bits-bracket:5..9,count:5..9", ["length $n$", "bits-upper:n", "N(n)"]),
    ],
)
def test_plots_over_the_new_ranges(cli, line, labels):
    assert cli(f"table {line} --plot p.svg").status == 0
    assert all(label in Path("p.svg").read_text() for label in labels)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--columns letters-capacity", "needs the share"),
        ("--columns letters-capacity --letters 1:0..1", "whole numbers count letters"),
        ("--letters 1:40% --costs 1=2", "does not go with --costs"),
        ("--letters 1:10%..50%..10% --columns capacity", "bounds the columns"),
        ("--letters 1:50%..150%..50%", "from 0% to 100%"),
        ("--letters 1:50%..10%..5%", "rising"),
        ("--letters 1:0%..9%..0%", "not a range of shares"),
        ("--letters 1:0..1..0.000000001", "narrow"),
        ("--letters X:0%..9%..1%", "not a letter"),
        ("-q 0..3", "at least 1"),
        ("-q 2..99", "at most 36"),
        ("-q 2..1e30", "narrow"),
        ("--columns count:1..1e9", "narrow"),
        ("--columns count:[1,inf]", "whole numbers"),
        ("--columns bits-bracket", "unknown column"),
        ("--columns count:1..3,bits:2..4 --plot p.png", "one range of lengths"),
        ("--plot-title T", "goes with --plot"),
        ("-q 2..3 --plot p.png --plot-size big", "like 6x4"),
        ("-q 2..3 --plot p.png --plot-size 800x600", "inches"),
    ],
)
def test_a_bad_request_is_refused_before_any_row(cli, line, cause):
    result = cli(f"table 11 {line}")
    assert result[:2] == (2, "") and cause in result.err


@pytest.mark.parametrize("jobs", [1, 2])
def test_constraints_as_rows(jobs):
    sites = gj.parse("GGTCTC", both_strands=True)
    tuples = gj.Constraint([("up", "up")], alphabet=["up", "down"])
    small = gj.parse("pa:6", limits=gj.Limits(words=2))
    found = list(gj.table([sites, "11", tuples, small], columns="count:6,words", jobs=jobs))
    assert [row["count:6"] for row in found] == [4**6 - 2, 21, 21, 2**6 - 2**3]
    assert found[0]["constraint"] == "GAGACC GGTCTC" and "limit on words" in found[3]["error"]


def test_constraints_beside_other_options():
    found = gj.table(gj.parse("run:1"), q=[3, 4], columns="count:3")
    assert [row["count:3"] for row in found] == [12, 36]
    with pytest.raises(gj.InputError, match="both_strands"):
        gj.table([gj.parse("GGTCTC")], both_strands=True)
    with pytest.raises(gj.InputError, match="not both"):
        gj.table("11", q=[2, 3], alphabet="01")


def test_pandas_plots_floats_as_they_are():
    columns, letters = "parameters,letters-capacity,count:100", ("1", ["10%", "30%", "60%"])
    frame = pandas.DataFrame(
        gj.table("rll:1..2,[1,inf]", columns=columns, letters=letters, floats=True)
    )
    numeric = {"d", "k", "share", "letters-capacity", "letters-lower", "letters-upper", "count:100"}
    assert {line.get_label() for line in frame.plot().lines} == numeric
    assert frame["share"][4] == 0.3 and frame["count:100"][4] == float(math.comb(71, 30))
    [row] = gj.table("11", columns="count:5,count:5000", floats=True)
    assert repr(row["count:5"]) == "13" and row["count:5000"] == math.inf
