"""Order sheets and annotated records."""

import csv
import random
from pathlib import Path

import openpyxl
import pytest

import gjcluster as gj
from gjcluster.sequences.files import read_sequences, whole_sequences

GENBANK = """\
A banner, as in a release.

LOCUS       line_1   14 bp    DNA     linear   SYN 01-JAN-2020
DEFINITION  Free of GAATTC, unless it is circular.
FEATURES             Location/Qualifiers
     source          1..14
ORIGIN
        1 ttcacgtacg tgaa
//
LOCUS       ring_1   14 bp    DNA     circular SYN 01-JAN-2020
ORIGIN      
        1 ttcacgtacg
       11 tgaa
//
"""  # noqa: W291
EMBL = """\
ID   X1; SV 1; circular; DNA; STD; SYN; 14 BP.
XX
SQ   Sequence 14 BP; 4 A; 3 C; 3 G; 4 T; 0 other;
     ttcacgtacg tgaa        14
//
"""


def save(path, *sheets):
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(sheets[0])
        return path
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_record_that_is_marked_circular_is_a_circle(cli):
    Path("a").write_text(GENBANK)
    Path("b").write_text(EMBL)
    assert cli("check GAATTC --sequences a").out.splitlines()[:2] == [
        "line_1: free",
        "ring_1: not free: letter 3 breaks GAATTC",
    ]
    assert "0 free of 2" in cli("check GAATTC --sequences a --cyclic").out
    assert "X1: not free: letter 3" in cli("check GAATTC --sequences b").out
    result = cli("check GAATTC re:^AA --sequences a")
    assert result.status == 0 and "checked as a line" in result.err


ALPHABETS = ["ACGT", "01", "abcdefghijklmnopqrstuvwxyz", "+-", "#>@", "a,\"';|", "/5Phos"]


@pytest.mark.parametrize("letters", ALPHABETS)
@pytest.mark.parametrize("name", ["order.csv", "order.xlsx"])
def test_an_order_sheet_over_any_alphabet(tmp_path, name, letters):
    rng = random.Random(1)
    words = ["".join(rng.choices(letters, k=12)) for _ in range(250)]
    rows = [[f"strand_{number}", word] for number, word in enumerate(words)]
    pieces = read_sequences(save(tmp_path / name, [["Name", "Sequence"], *rows]), set(letters))
    assert [[piece.name, piece.text] for piece in pieces] == rows


@pytest.mark.parametrize("letters", ALPHABETS)
@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.fastq", "a.gb", "a.xz"])
def test_plain_lines_under_any_name(tmp_path, name, letters):
    rng = random.Random(1)
    words = ["".join(rng.choices(letters, k=8)) for _ in range(20)]
    words[0] = "sequence" if "q" in letters else words[0]
    (tmp_path / name).write_text("\n".join(words) + "\n")
    assert list(whole_sequences(read_sequences(tmp_path / name, set(letters)))) == words


@pytest.mark.parametrize("name", ["order.csv", "order.xlsx"])
def test_choosing_the_column(tmp_path, name):
    rows = [
        ["Pool name", "Oligo name", "Top", "Bottom"],
        ["p", "x", "ACGTAC", "GAATTC"],
        ["p", "y"],
    ]
    path, constraint = save(tmp_path / name, rows, [["Sent on Monday"]]), gj.parse("GAATTC")
    with pytest.raises(gj.InputError, match="sequence_column=NAME"):
        list(constraint.check(path))
    for column, position in [("top", None), (4, 6)]:
        with pytest.warns(gj.GJClusterWarning, match="3: passed over 1 row with no sequence"):
            [verdict] = constraint.check(path, sequence_column=column)
        assert (verdict.name, verdict.position) == ("x", position)


def test_workbooks_that_cannot_be_trusted(tmp_path):
    path, sheet = tmp_path / "a.xlsx", [["Name", "Sequence"], ["x", "0101"]]
    with pytest.raises(gj.InputError, match="all hold sequences"):
        list(gj.parse("11").check(save(path, sheet, sheet)))
    with pytest.raises(gj.InputError, match="row 3: '101' is stored as a number"):
        list(gj.parse("11").check(save(path, [*sheet, ["y", 101]])))


def test_a_row_of_any_length(tmp_path):
    path = save(tmp_path / "a.csv", [["id", "seq"], ["x", "ACGT" * 100_000 + "GAATTC"]])
    assert [verdict.position for verdict in gj.parse("GAATTC").check(path)] == [400_006]
