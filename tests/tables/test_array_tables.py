"""Tables of constraints on arrays."""

import csv
import io
import json
import math
from decimal import Decimal
from itertools import product
from pathlib import Path

import pytest

import gjcluster as gj
from gjcluster.tables import rows

QUICK = "--digits 2 --limit work=1e8"
HARD_SQUARES = math.log2(1.5030480824753323)  # OEIS A085850
THREE_COLOURS = 1.5 * math.log2(4 / 3)  # Lieb, Residual entropy of square ice (1967)


def records(cli, line):
    result = cli(f"table --array {line} --format csv")
    return list(csv.DictReader(io.StringIO(result.out)))


def slow_count(height, width, across=(), down=(), box=None, letters="01"):
    total = 0
    for lines in product(map("".join, product(letters, repeat=width)), repeat=height):
        columns = list(map("".join, zip(*lines, strict=True)))
        found = [word in line for word in across for line in lines]
        found += [word in column for word in down for column in columns]
        if box:
            h, w, least, most = box
            for top, left in product(range(height - h + 1), range(width - w + 1)):
                ones = sum(line[left : left + w].count("1") for line in lines[top : top + h])
                found.append(not least <= ones <= most)
        total += not any(found)
    return total


def runs(k, letters="01"):
    return [letter * (k + 1) for letter in letters]


@pytest.fixture
def computed(monkeypatch):
    texts, compute = [], rows.compute_row
    monkeypatch.setattr(rows, "compute_row", lambda p, *s: texts.append(p.text) or compute(p, *s))
    return texts


def test_the_default_columns_hold_the_known_capacities(cli):
    [row] = records(cli, f"11 {QUICK}")
    assert list(row) == ["constraint", "lower", "upper", "alphabet", "base", "error"]
    assert 0.58 < float(row["lower"]) <= HARD_SQUARES <= float(row["upper"]) < 0.6
    two, three = records(cli, f"run:1 -q 2..3 --base 2 {QUICK}")
    assert float(two["lower"]) == 0 <= float(two["upper"]) < 0.01
    assert 0.5 < float(three["lower"]) <= THREE_COLOURS <= float(three["upper"]) < 0.7


def test_a_row_says_what_the_command_array_says(cli):
    [row] = records(cli, f"1./.1 --across 11 --columns bracket,proofs {QUICK}")
    alone = cli(f"array capacity 1./.1 --across 11 {QUICK} --format json").json
    for name in ("lower", "upper", "lower-proof", "upper-proof"):
        assert row[name] == alone[name.replace("-", "_")]


def test_ranges_across_down_and_in_the_alphabet(cli):
    found = records(
        cli, "--across run:1..2 --down 'RUN([1,3])' -q 2..3 --columns parameters,count:2x3"
    )
    assert list(found[0])[:5] == ["constraint", "across.run.k", "down.run.k", "q", "count:2x3"]
    for row, (a, d, q) in zip(found, product((1, 2), (1, 3), (2, 3)), strict=True):
        letters = "012"[:q]
        count = slow_count(2, 3, runs(a, letters), runs(d, letters), letters=letters)
        expected = [f"across:run:{a} down:run:{d}", a, d, q, count]
        assert list(row.values())[:5] == list(map(str, expected))


def test_ranges_in_a_box_are_blank_where_it_is_not_defined(cli):
    found = records(cli, "box:1..2,2,1,[0,1,3] --columns parameters,count:3x4")
    for row, (h, most) in zip(found, product((1, 2), (0, 1, 3)), strict=True):
        count = str(slow_count(3, 4, box=(h, 2, 1, most))) if 1 <= most <= 2 * h else ""
        assert (row["h"], row["hi"], row["count:3x4"], row["error"]) == (
            str(h),
            str(most),
            count,
            "",
        )


def test_ranges_of_sizes_and_their_pivots(cli):
    [row] = records(cli, "11 --columns 'count:2..3,count:[1,4]x2,count:4'")
    assert list(row.items())[1:6] == [
        (f"count:{r}x{c}", str(slow_count(r, c, ["11"], ["11"])))
        for r, c in [(2, 2), (3, 3), (1, 2), (4, 2), (4, 4)]
    ]
    found = records(cli, "--across 000 --down 11 --columns count:1..2x2..4 --pivot")
    assert [list(row.values()) for row in found] == [
        [str(r), *(str(slow_count(r, c, ["000"], ["11"])) for c in (2, 3, 4))] for r in (1, 2)
    ]
    assert list(found[0]) == ["R \\ C", "2", "3", "4"]
    assert "$N(2, 3)$" in cli("table --array 11 --columns count:2x3 --format latex").out


def test_a_pivot_shows_the_lower_end_by_default(cli):
    line = f"--across run:1..2 -q 2..3 --base 2 {QUICK}"
    pivot = [cell for row in records(cli, f"{line} --pivot") for cell in list(row.values())[1:]]
    assert pivot == [row["lower"] for row in records(cli, line)]
    rates = [1, 2, (1 + 5**0.5) / 2, 1 + 3**0.5]  # the rows are independent
    assert list(map(float, pivot)) == pytest.approx(list(map(math.log2, rates)), abs=0.01)


@pytest.mark.parametrize(
    ("line", "labels"),
    [
        (f"box:1,2,0,0..2 {QUICK}", ["bits per cell", "lower end", "upper end", "in box("]),
        ("--down run:1..2 --columns count:2..4", ["side $n$", "N(n, n)", "in down:run("]),
        ("11 --columns count:1..3x1..2 --x-axis R", ["rows $R$", "columns $C$"]),
    ],
)
def test_plots(cli, line, labels):
    assert cli(f"table --array {line} --plot p.svg").status == 0
    assert all(label in Path("p.svg").read_text() for label in labels)


def test_a_spec_with_directions_and_a_bad_line_on_two_cores(cli):
    Path("s.txt").write_text("across:000 down:11  # a comment\n1/11\n1./1. across:run:1..2\n")
    line = "--spec s.txt --down 000 --columns count:3x4"
    found = records(cli, line)
    assert [row["count:3x4"] for row in found[:2]] == [
        str(slow_count(3, 4, ["000"], ["11", "000"])),
        "",
    ]
    assert found[1]["error"].startswith("line 2: the rows of the rectangle")
    assert found[3]["constraint"] == "1./1. across:run:2 down:000"
    assert records(cli, f"{line} --jobs 2") == found


def test_a_limit_or_a_timeout_fails_only_its_cell_or_row(cli):
    [row] = records(cli, "11 --columns count:60,count:2")
    assert (row["count:60x60"], row["count:2x2"]) == ("", "7")
    assert "limit" in row["error"]
    slow, blank = records(cli, "rll:2,[inf,1] --timeout 0.5")
    assert (bool(slow["error"]), slow["lower"], blank["error"]) == (True, "", "")


def test_resuming_keeps_bounds_only_under_the_same_limits(cli, computed):
    line = "table --array 11 --across run:2..{} --digits 2 --limit work={} --output t.csv --resume"
    assert cli(line.format(2, "1e7")).status == cli(line.format(3, "1e7")).status == 0
    assert computed == ["11 across:run:2", "11 across:run:3"]
    assert cli(line.format(3, "2e7")).status == 0
    assert computed[2:] == computed[:2]
    assert "(digits)" in cli(line.format(3, "2e7").replace("digits 2", "digits 3")).err
    assert "rows that this table lacks" in cli(line.format(3, "2e7").replace("across", "down")).err


def test_resuming_keeps_counts_under_other_limits(cli, computed):
    line = "table --array 11 --columns count:3 --output t.csv --resume"
    assert cli(line).status == cli(f"{line} --limit work=1e8").status == 0
    assert computed == ["11"]


@pytest.mark.parametrize("name", ["array", "extendable"])
def test_a_journal_is_not_resumed_as_another_kind_of_table(cli, name):
    line = f"table 11 --columns lower,upper {QUICK} --output t.csv"
    for first, second in (f"--{name}", ""), ("", f"--{name}"):
        assert cli(f"{line} {first}").status == 0
        assert f"other settings ({name})" in cli(f"{line} {second} --resume").err
    assert name not in json.loads(Path("t.csv.journal").read_text().split("\n")[0])["settings"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--array 11 --columns capacity", "arrays have only bounds"),
        ("--array 11 --columns bits:5", "is for words"),
        ("--array 11 --columns method", "proofs"),
        ("--array 11 --columns other", "unknown column"),
        ("--array 11 --columns count:2x3x4", "like count:8x9"),
        ("--array 11 --columns count:-1", "whole number"),
        ("--array 11 --columns count:1..99x1..99", "1,000 sizes"),
        ("--array 11 --file absent.txt", "--file does not go with arrays"),
        ("--array 11 --graph absent.txt", "--graph does not go with arrays"),
        ("--array AC --both-strands", "no second strand"),
        ("--array 11 --extendable", "--extendable does not go"),
        ("--array 11 --costs 1=2", "--costs does not go"),
        ("--array 11 --letters 1:10%..30%..10%", "--letters does not go"),
        ("--array 11 --certificate-version 2", "--certificate-version does not go"),
        ("--array 1/11 run:1..3", "must have one length"),
        ("--array box:1..2,2", "four whole numbers"),
        ("--array --across block:2..3,0,1,1", "depends on the place"),
        ("--array across: 11", "needs a term"),
        ("--array", "no constraint"),
        ("11 --across 000", "go with --array"),
        ("11 --columns proofs", "--array"),
        ("11 --columns count:8x9", "--array"),
        ("box:2,2,0,1..3", "--array"),
    ],
)
def test_refusals_come_before_the_first_row(cli, computed, line, cause):
    result = cli(f"table {line}")
    assert (result.status, result.out, computed) == (2, "", [])
    assert cause in result.err


def test_each_row_gets_a_certificate_of_its_bounds(cli):
    found = records(cli, f"rll:1..2,inf {QUICK} --certificates proofs --jobs 2")
    for row, path in zip(found, sorted(Path("proofs").iterdir()), strict=True):
        verdict = cli(f"verify {path}")
        assert verdict.status == 0
        assert row["lower"] in verdict.out and row["upper"] in verdict.out


def test_in_python():
    found = gj.table("11", array=True, across="run:1..2", columns="parameters,count:2x3")
    assert [(row["k"], row["count:2x3"]) for row in found] == [
        (k, slow_count(2, 3, ["11", *runs(k)], ["11"])) for k in (1, 2)
    ]
    [row] = gj.table(gj.ArrayConstraint("11", limits=gj.Limits(work=10**8)), digits=2)
    assert row["lower"] <= Decimal(HARD_SQUARES) <= row["upper"]


def test_objects_stand_beside_lines_and_keep_their_alphabets():
    array = gj.ArrayConstraint(down="aa", alphabet="abc")
    found = gj.table([array, "across:11"], array=True, columns="count:3x2", jobs=2)
    assert [(row["constraint"], row["count:3x2"]) for row in found] == [
        ("down:aa", slow_count(3, 2, down=["aa"], letters="abc")),
        ("across:11", 27),
    ]
    [row] = gj.table(array, alphabet="01", columns="count:2")
    assert "is over 'abc'" in row["error"]


@pytest.mark.parametrize(
    ("lines", "options", "cause"),
    [
        ([gj.ArrayConstraint("11"), "11"], {}, "array=True"),
        ("11", {"down": "000"}, "array=True"),
        (gj.Constraint(["11"]), {"array": True}, "a Constraint is on words"),
        (gj.ArrayConstraint("11"), {"down": "000"}, "do not change an ArrayConstraint"),
        ("11", {"array": True, "costs": {"1": 2}}, "costs= does not go"),
    ],
)
def test_refusals_in_python(lines, options, cause):
    with pytest.raises(gj.InputError, match=cause):
        gj.table(lines, **options)
