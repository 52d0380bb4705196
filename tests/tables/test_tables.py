"""Rows, columns and formats."""

import csv
import io
import json
import shutil
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from decimal import Decimal
from multiprocessing import get_context
from pathlib import Path

import pandas
import pytest

import gjcluster as gj
from gjcluster.tables import executors, workers


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_last_parameter_varies_fastest_and_undefined_points_are_blank(cli):
    result = cli("table rll:1..3..2,2..3 power:7..8+,1 --digits 4 --format csv")
    rows = records(result.out)
    expected = [f"rll:{d},{k} power:{b}+,1" for d in (1, 3) for k in (2, 3) for b in (7, 8)]
    assert [row["constraint"] for row in rows] == expected and result.status == 0
    assert [row["capacity"] for row in rows[::2]] == ["0.4057", "0.5515", "", "0.0000"]
    assert not any(row["error"] for row in rows)


def test_every_column():
    columns = "capacity,growth,count:9,bits:9,words,degree,T,S,method,lpa-bound"
    assert list(gj.table("lpa:6,3", columns=columns, digits=5)) == [
        {
            "constraint": "lpa:6,3",
            "capacity": Decimal("0.94678"),
            "lower": Decimal("0.946775"),
            "upper": Decimal("0.946780"),
            "growth": Decimal("1.92756"),
            "count:9": 432,
            "bits:9": 8,
            "words": 4,
            "degree": 4,
            "numerator": "1 + x + x^2 + x^3 + x^4 + 2x^5",
            "denominator": "1 - x - x^2 - x^3 - x^4",
            "method": "bareiss",
            "lpa-bound": Decimal("0.98873"),
            "alphabet": "01",
            "base": "2",
            "error": None,
        }
    ]


def test_an_exact_tie_does_not_loop():
    assert next(gj.table("rll:0,inf", base=256, digits=2))["capacity"] == Decimal("0.12")


def test_pandas_takes_the_rows_without_rounding_a_count():
    frame = pandas.DataFrame(gj.table("rll:0..1,0..1", columns=["capacity", "count:85"]))
    assert frame.shape == (4, 8) and frame["count:85"][1] == 679891637638612258  # Fibonacci 87
    assert frame["capacity"].astype(float)[1] == 0.694241913631


def test_failed_rows_carry_their_reason(cli):
    Path("s.txt").write_bytes(
        '# mine\r\n"rll:1,3",,\r\n\r\nrll:3,1\r\nnope:1 # typo\r\n'
        "pa:9..3\r\npa:400\r\nrun:1..2\r\n".encode("utf-16")
    )
    result = cli("table --spec s.txt --format csv")
    errors = [row["error"] for row in records(result.out)]
    assert result.status == 1 and "4 of 7 rows failed" in result.err
    assert [error[:7] for error in errors] == [
        "",
        "line 4:",
        "line 5:",
        "line 6:",
        "line 7:",
        "",
        "",
    ]


def test_one_column_past_a_limit_leaves_the_others():
    [row] = gj.table("gc:12,5,7", columns="words,count:11")
    assert row["count:11"] == 4**11 and row["words"] is None and "Limits(words=" in row["error"]


def test_files_and_terms_join_every_row(cli):
    Path("w.txt").write_text("GGTCTC\n")
    Path("s.txt").write_text("run:8..9\n")
    result = cli("table --spec s.txt --file w.txt --both-strands --columns count:8 --format jsonl")
    assert [json.loads(line)["count:8"] for line in result.out.splitlines()] == ["65440"] * 2
    assert "read 1 word" in result.err


@pytest.mark.parametrize(
    "line",
    ["", "nope:1..3", "rll:3,1", "rll:5..1,7", "rll:1,2..4..0", "11 --columns rate", "11 --resume",
     "run:1..3 --pivot", "11 --jobs 0", "11 --timeout 0", "11 --output t.xls", "11 --plot p.png",
     "run:1..3 --plot p.gif", "11 --output no/t.csv", "11 --spec missing", "11 --base 1"],
)  # fmt: skip
def test_a_bad_request_is_refused_before_any_row(cli, tmp_path, line):
    assert cli(f"table {line}")[:2] == (2, "") and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("t.txt", "constraint  "),
        ("t.csv", "constraint,capacity,lower,upper,"),
        ("t.jsonl", '{"constraint": "11"'),
        ("t.json", '[\n{"constraint"'),
        ("t.md", "| constraint |"),
        ("t.tex", "% alphabet 01, base 2\n\\begin"),
    ],
)
def test_the_name_of_the_output_sets_the_format(cli, name, start):
    assert cli(f"table 11 --output {name}") == (0, "", "")
    assert Path(name).read_text().startswith(start)


def test_pivot(cli):
    assert cli("table rll:1..3,2..3 --pivot --digits 4 --format csv").out.splitlines() == [
        "d \\ k,2,3", "1,0.4057,0.5515", "2,0.0000,0.2878", "3,,0.0000",
    ]  # fmt: skip


AWKWARD = "+-=@|*_&%$#{}~^\\<>[]`'\"!"


def awkward_table(cli, form):
    Path("s.txt").write_text("".join(f"{letter}{letter}+ run:2\n" for letter in AWKWARD) + "??\n")
    quoted = AWKWARD.replace("\\", "\\\\").replace('"', '\\"')
    return cli(f'table --spec s.txt --alphabet "{quoted}" --columns capacity,S --format {form}').out


def test_text_is_never_a_formula(cli):
    rows = records(awkward_table(cli, "csv"))
    assert len(rows) == len(AWKWARD) + 1 and rows[0]["constraint"] == "'+++ run:2"
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())


def test_text_is_never_markdown(cli):
    lines = awkward_table(cli, "markdown").splitlines()[2:-2]
    bare = [line.replace("\\\\", "").replace("\\|", "") for line in lines]
    assert {line.count("|") for line in bare} == {5} and lines[5].startswith("| \\*\\*+ run:2")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles(cli):
    body = awkward_table(cli, "latex") + cli("table rll:0..2,0..2 pa:2 --pivot --format latex").out
    Path("t.tex").write_text(
        f"\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{body}\\end{{document}}"
    )
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "t.tex"], capture_output=True, stdin=subprocess.DEVNULL
    )
    assert run.returncode == 0


def test_text_is_never_latex(cli):
    text = awkward_table(cli, "latex")
    assert (
        "\\&\\&+ run:2" in text
        and "\\textbackslash{}\\textbackslash{}+" in text
        and "\n{[}{[}+" in text
    )


def test_any_executor_gives_the_same_rows():
    expected = list(gj.table("lb:6..10,1..2"))
    assert list(gj.table("lb:6..10,1..2", jobs=2)) == expected
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, get_context("spawn"))):
        with executor:
            assert list(gj.table("lb:6..10,1..2", executor=executor)) == expected
    assert all("worker failed" in row["error"] for row in gj.table("run:1..2", executor=executor))


@pytest.mark.parametrize("executor", [None, ThreadPoolExecutor(2)])
def test_a_slow_row_times_out_and_the_others_go_on(executor):
    rows = list(gj.table(["lb:16,1", "pa:6"], columns="degree", timeout=1.5, executor=executor))
    assert "timed out" in rows[0]["error"] and rows[1]["degree"] == 8


def test_timed_rows_on_an_executor_share_a_process_that_then_ends(monkeypatch):
    started, start, spares = [], subprocess.Popen, workers.Spares(1)
    monkeypatch.setattr(executors, "_spares", lambda process: spares)
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )
    with ThreadPoolExecutor(1) as executor:
        rows = list(gj.table("run:1..6", timeout=60, executor=executor))
    assert rows == list(gj.table("run:1..6")) and len(started) == 1
    deadline = time.monotonic() + 60
    while started[0].returncode is None:
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_certificate_for_each_row(cli):
    rows = records(cli("table rll:1..2,1..2 --certificates proofs --format csv").out)
    paths = sorted(Path("proofs").iterdir())
    assert [path.name for path in paths] == [
        "0001-rll-1-1.json",
        "0002-rll-1-2.json",
        "0004-rll-2-2.json",
    ]
    result = cli("verify " + " ".join(map(str, paths)))
    assert result.status == 0 and f"[{rows[1]['lower']}, {rows[1]['upper']}]" in result.out


def test_plots(cli, monkeypatch):
    for name, start in [("p.png", b"\x89PNG"), ("p.pdf", b"%PDF"), ("p.svg", b"<?xml")]:
        assert cli(f"table rll:0..2,1..5 --plot {name}").status == 0
        assert Path(name).read_bytes().startswith(start)
    for label in ("capacity (bits per symbol)", "$k$ in rll($d, k$)", "$d$ in rll($d, k$)"):
        assert label in Path("p.svg").read_text()
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert "gjcluster[plot]" in cli("table run:1..3 --plot p.png").err
