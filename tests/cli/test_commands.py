"""Reports, refusals, signals and terminals."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time

import gmpy2
import pytest

import gjcluster as gj
from gjcluster.base.limits import Job

COMMAND = [sys.executable, "-m", "gjcluster"]


def test_solve_is_one_screen(cli):
    for terms in ("rll:1,3 lb:6,1 pa:6", "lb:10,1", "gc:12,5,7 run:3", "00 11 010", "-q 2"):
        lines = cli(f"solve {terms}").out.splitlines()
        assert 8 < len(lines) <= 24 and max(map(len, lines)) <= 100


def test_json_fields(cli):
    assert cli("gf 11 --format json").json == {
        "alphabet": "01",
        "numerator": ["1", "1"],
        "denominator": ["1", "-1", "-1"],
        "method": "bareiss",
    }
    assert cli("count pa:6 -n 9..11 --format json").json["counts"] == {
        "9": "294",
        "10": "508",
        "11": "878",
    }
    assert cli("count 11 -n 2..6..2 --format json").json["counts"] == {
        "2": "3",
        "4": "8",
        "6": "21",
    }
    report = cli("capacity 11 --epsilon 1e-3 --base e --format json").json
    assert (report["base"], report["lower"], report["upper"]) == ("e", "0.4810", "0.4815")
    assert cli("capacity 00 11 010 --format json").json["longest_word"] == 3
    assert cli("solve pa:6 --format json").json["recurrence_from"] == 13
    assert cli("equations 11 --format json").json["matrix"] == [[0, 0, "1 + x"]]


def test_a_far_count_is_printed_in_full(cli):
    assert cli("count 11 -n 1000000").out.split()[-1] == str(gmpy2.fib(10**6 + 2))
    expected = gmpy2.lucasu_mod(1, -1, 10**18 + 2, 1000)
    assert cli(f"count 11 -n {10**18} --mod 1000").out.split()[-1] == str(expected)


def test_terms_stand_anywhere_and_may_begin_with_a_dash(cli):
    expected = cli("count 00 101 -n 9").out.split()[-1]
    for line in ("00 -n 9 101", "++ --alphabet +- -+- -n 9", "-n 9 --alphabet -+ -- -- +-+"):
        assert cli(f"count {line}").out.split()[-1] == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("solve", "no constraint"),
        ("solve 012 -q 2", "'2' in '012'"),
        ("solve abc", "--alphabet"),
        ("solve ''", "empty word"),
        ("solve rl:1,3", "unknown family 'rl'"),
        ("solve rll:1", "rll:d,k"),
        ("solve rll:3,1", "d <= k"),
        ("solve pa:x", "l in pa:l"),
        ("solve pa:3..5", "table"),
        ("solve 11 --digts 5", "--digts"),
        ("solve 11 --alphabet 01 -q 2", "not allowed"),
        ("solve --file missing.txt", "missing.txt"),
        ("solve --file .", "directory"),
        ("solve 11 --column 1", "--file"),
        ("solve 11 --limit size=3", "states"),
        ("solve ++ --alphabet +- --", "-- may be a word"),
        ("capacity 11 --epsilon 0", "positive"),
        ("capacity 11 --epsilon -1", "positive"),
        ("capacity 11 --base 1", "base"),
        ("capacity 11 --certificate no/c.json", "folder does not exist"),
        ("count 11", "-n"),
        ("count 11 -n 5..3", "range"),
        ("count 11 -n 3 --mod x", "--mod"),
        ("count 11 -n 3 --mod 2 --mod 3", "twice"),
        ("count 11 -n 3 --letters 2:1", "'2'"),
        ("count 11 -n 3 --cyclic --containing", "--containing and --cyclic"),
        ("gf 11 --marker t --method modular", "--method modular"),
        ("gf 11 --weights 0=I --format maple", "another symbol"),
        ("gf 11 --weights 0", "--weights"),
        ("verify", "--script"),
        ("verify missing.json", "missing.json"),
        ("nonoverlap bound -q 2 -n 3 extra", "extra"),
    ],
)
def test_bad_input_gets_one_line(cli, line, cause):
    result = cli(line)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1) and cause in result.err


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        ("gf lb:200,3", "states"),
        ("gf pa:400", "states"),
        ("gf lb:24,2", "degree"),
        ("gf lb:18,2", "degree"),
        ("gf lb:12,1 --method bareiss", "equations"),
        ("gf rll:1,1000000000", "word_length"),
        ("capacity lb:200,3", "states"),
        ("capacity power:2,1000 -q 9", "words"),
        ("capacity power:1000000000,2", "letters"),
        (f"capacity A{'N' * 80}T", "states"),
        ("capacity 11 --digits 99999999999", "digits"),
        ("capacity 11 --epsilon 1e-99999999999", "digits"),
        ("capacity lb:18,2 --digits 1000000", "work"),
        ("capacity gc:20,8,12 --certificate c.json --certificate-version 1", "words"),
        ("capacity pa:6 --limit digits=5", "digits"),
        ("equations pa:400", "words"),
        ("equations lb:16,1", "words"),
        ("count 11 -n 1000000000000", "length"),
        ("count 11 -n 0..999999", "work"),
        ("count 11 -n 0..99999999999999999999999 --mod 7", "rows"),
        ("count 11 -n 1000000 --letters 1:400000", "work"),
        ("nonoverlap bound -q 2 -n 10000000000", "digits"),
        ("table rll:0..9999,0..9999", "rows"),
    ],
)
def test_past_a_limit_the_refusal_names_it(cli, line, limit):
    result = cli(line)
    assert (result.status, result.out, result.err.count("\n")) == (3, "", 1)
    assert f"past the limit on {limit} of" in result.err


def test_a_limit_can_be_raised(cli):
    assert cli("count 11 -n 0..9 --limit rows=9").status == 3
    assert cli("count 11 -n 0..9 --limit rows=1e1").status == 0
    joined = gj.max_run(2).with_limits(gj.Limits(digits=5)) & gj.rll(0, 1)
    with pytest.raises(gj.LimitError):
        joined.capacity()


@pytest.mark.parametrize("command", [[], ["table"]])
def test_help_loads_no_numerical_library(command):
    line = [sys.executable, "-X", "importtime", *COMMAND[1:], *command, "--help"]
    run = subprocess.run(line, capture_output=True, text=True)
    assert "examples:" in run.stdout and "gjcluster.cli.parser" in run.stderr
    assert not re.search("numpy|scipy|gmpy2|flint|symengine|mpmath|tqdm", run.stderr)


@pytest.mark.parametrize(
    "command",
    ["solve", "equations", "gf", "count", "capacity", "algebra", "probability", "spectral",
     "automaton", "source", "list", "sample", "encode", "decode", "check",
     "nonoverlap check", "nonoverlap bound", "nonoverlap construct", "table"],
)  # fmt: skip
def test_the_examples_in_help_run(cli, capsys, tmp_path, command):
    (tmp_path / "constraints.txt").write_text("pa:6\n")
    (tmp_path / "photo.jpg").write_text("a photo")
    cli("encode run:3 --alphabet dna -n 150 --input photo.jpg --output strands.fasta")
    with pytest.raises(SystemExit):
        cli(f"{command} --help")
    examples = re.findall(r"^  gjcluster (.*)", capsys.readouterr().out, re.MULTILINE)
    assert examples and [cli(example).status for example in examples] == [0] * len(examples)


def test_a_closed_pipe_is_quiet():
    line = f"{shlex.join(COMMAND)} count 11 -n 0..5000 | head -1"
    run = subprocess.run(line, shell=True, capture_output=True, text=True)
    assert (run.stdout.split()[0], run.stderr) == ("Alphabet", "")


def test_a_terminal_shows_progress_and_ctrl_c_stops_cleanly():
    termios = pytest.importorskip("termios")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with subprocess.Popen(
        [*COMMAND, "gf", "lb:16,1"],
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"finding T/S: " not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert process.returncode == 130 and b"Traceback" not in shown


def test_a_step_without_a_loop_shows_that_it_is_alive(capsys):
    with Job(progress=True).waiting("thinking", 9):
        while " s of about 9 s" not in capsys.readouterr().err:
            time.sleep(0.1)


def test_long_work_is_silent_in_a_pipe_and_in_python(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "tqdm", None)
    assert cli("gf lb:10,1").err == ""
    assert gj.parse("lb:10,1").capacity().rounded().startswith("0.81")


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("capacity --file mine.svg --certificate ./mine.svg", "11\n"),
        ("capacity --graph mine.svg --certificate mine.svg", "a a 0\na a 1\n"),
        ("table run:2..3 --file mine.svg --plot mine.svg", "11\n"),
        ("table --spec mine.svg --output mine.svg", "run:2\n"),
        ("encode run:3 -n 50 --input mine.svg --output mine.svg", "data"),
    ],
)
def test_no_result_is_written_over_an_input(cli, tmp_path, line, text):
    (tmp_path / "mine.svg").write_text(text)
    result = cli(line)
    assert result.status == 2 and "would overwrite the input" in result.err
    assert (tmp_path / "mine.svg").read_text() == text


def test_each_help_is_short_and_shows_only_what_applies(cli, capsys):
    def help_of(command):
        with pytest.raises(SystemExit):
            cli(f"{command} --help")
        return capsys.readouterr().out

    assert len(help_of("").splitlines()) <= 30
    assert all(text in help_of("capacity") for text in ("charge:B", "block:", "--graph"))
    assert "charge:B" not in help_of("equations") and "block:" not in help_of("array count")
    assert "--graph" not in help_of("nonoverlap check") and "rll:" not in help_of("verify")
