"""Lists in a grid, and tables and plots that are fit to print."""

import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from gjcluster.tables.latex_text import latex_text


def test_the_classical_table_has_its_last_column(cli):
    rows = cli("table 'rll:1..2,[7..8, inf]' --pivot --digits 4 --format csv").out.splitlines()
    # The last column is log2 of the largest root of y^(d+1) = y^d + 1.
    assert rows[1:] == ["1,0.6793,0.6853,0.6942", "2,0.5174,0.5293,0.5515"]


def test_lists_beside_text_and_in_other_spellings(cli):
    out = cli("table near:0110,[0,1] 'RLL([0,1], 7)' --columns count:4 --format csv").out
    assert out.count("near:0110,") == 4 and "near:0110,1 rll:1,7" in out
    assert "empty place" in cli("table run:[1,,2]").err


def test_two_terms_are_one_row_and_the_command_says_so(cli):
    result = cli("table rll:1,3 rll:2,7 --format jsonl")
    assert result.json["constraint"] == "rll:1,3 rll:2,7" and "--spec" in result.err
    assert not cli("table rll:1,3 pa:6").err


def test_latex_headers_are_mathematics(cli):
    assert r"$\ell \backslash \delta$ &" in cli("table lb:4..6..2,1..2 --pivot --format latex").out
    out = cli("table rll:1..2,[7,inf] --pivot --format latex").out
    assert r"$\infty$ \\" in out
    assert r"$\lfloor \log_2 N(9) \rfloor$" in cli("table 11 --columns bits:9 --format latex").out


@pytest.mark.parametrize(("option", "curves"), [("", "$\\ell$"), ("--x-axis l", "$p$")])
def test_a_plot_has_every_numeric_column(cli, option, curves):
    columns = "capacity,lpa-bound,count:2000,method"
    assert cli(f"table lpa:6..8,2..3 --columns {columns} --plot p.svg {option}").status == 0
    picture = Path("p.svg").read_text()
    assert "LPA bound" in picture and "N(2000)" in picture
    assert curves in picture[picture.rindex('id="legend_') :]


def test_an_unknown_x_axis(cli):
    assert "1 (lpa:l) or 2 (lpa:p)" in cli("table lpa:6..8,2..3 --plot p.svg --x-axis k").err


def test_the_ends_of_the_interval_are_drawn_if_asked_for(cli):
    cli("table run:1..3 --plot plain.svg")
    cli("table run:1..3 --plot ends.svg --columns capacity,lower,upper")
    assert "upper end" in Path("ends.svg").read_text()
    assert "upper end" not in Path("plain.svg").read_text()


def test_costs_change_the_unit(cli):
    assert "per unit of cost" in cli("table run:1..3 --costs 1=2 --plot p.svg").out
    assert "capacity (bits per unit of cost)" in Path("p.svg").read_text()


def test_a_pdf_has_no_type_3_font(cli):
    cli("table run:1..3 --plot p.pdf")
    assert b"/FontFile2" in Path("p.pdf").read_bytes()
    assert b"/Type3" not in Path("p.pdf").read_bytes()


def test_a_pivot_keeps_the_signs_of_its_ranges(cli):
    line = "table gc:10,30%..40%..10,[60%,70%] --pivot --digits 2 --format"
    rows = [row.split(",") for row in cli(f"{line} csv").out.splitlines()]
    assert rows[0][1:] == ["60%", "70%"] and [row[0] for row in rows[1:]] == ["30%", "40%"]
    latex = cli(f"{line} latex").out
    assert r"$60\%$" in latex and r"30\% &" in latex
    assert "\n2+," in cli("table power:2..3+,1..2 --pivot --format csv").out


def test_a_pivot_tells_equal_names_apart(cli):
    assert "run:k down and rll:k across" in cli("table run:2..3 rll:0,1..2 --pivot").out


@pytest.mark.parametrize(("size", "pixels"), [("5x3", (1000, 600)), ("12.7x10.16cm", (1000, 800))])
def test_the_size_of_a_plot(cli, size, pixels):
    assert cli(f"table run:1..3 --plot p.png --plot-size {size}").status == 0
    assert struct.unpack(">II", Path("p.png").read_bytes()[16:24]) == pixels


def test_the_title_of_a_plot_stays_text(cli):
    assert cli(r"table run:1..3 --plot p.svg --plot-title 'From $\nope to $5'").status == 0
    picture = Path("p.svg").read_text()
    assert r"From $\nope to $5" in picture and "run:1..3" not in picture


def test_letters_in_latex():
    assert latex_text("λΩéßЖ") == r"$\lambda$$\Omega$\'{e}{\ss}\texttt{[U+0416]}"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_any_letter_compiles(cli):
    table = cli(
        "table λλ run:2..3 --alphabet λπéЖ --columns parameters,alphabet --format latex"
    ).out
    codes = [*range(0xA1, 0x530), *range(0x1E00, 0x2700), 0x4E2D, 0x1F600]
    body = table + "\n\n".join(latex_text(chr(code)) for code in codes)
    Path("t.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}",
        encoding="ascii",
    )
    command = ["pdflatex", "-halt-on-error", "t.tex"]
    assert subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL).returncode == 0
    assert b"Missing character" not in Path("t.log").read_bytes()


@pytest.mark.parametrize("line", ["table λλ --format csv", "list λλ -n 2", "count λé -n 2"])
def test_redirected_output_is_utf_8_under_any_code_page(line):
    command = [sys.executable, "-m", "gjcluster", *line.split(), "--alphabet", "λπ"]
    run = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert "λπ" in (run.stdout + run.stderr).decode()
