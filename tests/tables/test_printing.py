"""Lists in a grid, and tables and plots that are fit to print."""

from pathlib import Path

import pytest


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


@pytest.mark.parametrize(("option", "curves"), [("", "$\\ell$"), ("--x-axis l", "$p$")])
def test_a_plot_has_every_numeric_column(cli, option, curves):
    columns = "capacity,lpa-bound,count:2000,method"
    assert cli(f"table lpa:6..8,2..3 --columns {columns} --plot p.svg {option}").status == 0
    picture = Path("p.svg").read_text()
    assert "LPA bound" in picture and "N(2000)" in picture
    assert curves in picture[picture.rindex('id="legend_') :]


def test_an_unknown_x_axis(cli):
    assert "1 (lpa:l) or 2 (lpa:p)" in cli("table lpa:6..8,2..3 --plot p.svg --x-axis k").err
