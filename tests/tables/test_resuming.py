"""Whatever stops a table, no finished row is lost."""

import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import distributed
import psutil
import pytest

from gjcluster.tables import rows, running
from tests.reference import ROOT

GRID = "table lb:10..12..2,1 run:4..23 --columns capacity,degree"


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def start(line):
    return subprocess.Popen(
        [sys.executable, "-m", "gjcluster", *line.split()],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_for_rows(path, count):
    wait_for(lambda: Path(path).exists() and Path(path).read_text().count("\n") > count)


@pytest.fixture
def computed(monkeypatch):
    """The rows that this process computes."""
    terms, compute = [], rows.compute_row
    monkeypatch.setattr(rows, "compute_row", lambda p, *s: terms.append(p.terms) or compute(p, *s))
    return terms


@pytest.mark.parametrize(
    ("how", "jobs", "name"),
    [(signal.SIGINT, 1, "t.tex"), (signal.SIGINT, 2, "t.csv"), (signal.SIGKILL, 2, "t.jsonl")],
)
def test_resuming_after_a_signal(cli, computed, how, jobs, name):
    with start(f"{GRID} --output {name} --jobs {jobs}") as process:
        wait_for_rows(f"{name}.journal", 5)
        workers = psutil.Process(process.pid).children()
        process.send_signal(how)
        assert "Traceback" not in process.stderr.read()  # this ends when all workers have gone
    assert process.returncode in (130, -9) and len(workers) == (jobs > 1) * jobs
    finished = Path(f"{name}.journal").read_text().count("\n") - 1
    assert cli(f"{GRID} --output {name} --resume").status == 0
    assert 0 < len(computed) == 40 - finished
    cli(f"{GRID} --output whole-{name}")
    assert Path(name).read_bytes() == Path(f"whole-{name}").read_bytes()


def test_resuming_after_torn_lines(cli, computed):
    line, table, journal = (
        "table run:1..5 --output t.csv --resume",
        Path("t.csv"),
        Path("t.csv.journal"),
    )
    cli(line)
    whole = table.read_bytes()
    for path in (table, journal):
        path.write_bytes(path.read_bytes()[:-20])
    assert cli(line).status == cli(line).status == 0
    assert table.read_bytes() == whole and computed[5:] == [("run:5",)]


@pytest.mark.parametrize("keep_journal", [True, False])
@pytest.mark.parametrize(
    "other",
    [
        "run:1..5 --digits 5",
        "run:2..6",
        "run:1..4",
        "run:1..5 --base e",
        "run:1..5 -q 3",
        "run:1..5 --format markdown",
    ],
)
def test_other_settings_are_refused_and_the_file_is_kept(cli, other, keep_journal):
    cli("table run:1..5 --output t.csv")
    if not keep_journal:
        Path("t.csv.journal").unlink()
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = cli(f"table {other} --output t.csv --resume")
    assert result.status == 2 and "other settings" in result.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_file_without_its_journal_is_completed(cli):
    whole = cli("table run:1..5 --format csv").out
    Path("t.csv").write_text(whole[:150])
    assert cli("table run:1..5 --output t.csv --resume").status == 0
    assert Path("t.csv").read_text() == whole


def test_failed_rows_and_lost_certificates_are_tried_again(cli, computed):
    line = "table pa:4..6 --output t.csv --certificates proofs --certificate-version 1 --resume"
    assert cli(f"{line} --limit words=4").status == 1
    assert cli(line).status == 0
    Path("proofs/0001-pa-4.json").unlink()
    assert cli(line).status == 0
    assert computed[3:] == [("pa:5",), ("pa:6",), ("pa:4",)]


def test_a_stored_journal_of_version_1_still_resumes(cli, computed):
    shutil.copy(ROOT / "tests" / "stored" / "1.0" / "v1.csv.journal", "t.csv.journal")
    assert cli("table rll:1..2,1..3 --output t.csv --resume").status == 0
    assert len(computed) == 2
    assert Path("t.csv").read_text() == cli("table rll:1..2,1..3 --format csv").out


@pytest.mark.parametrize(
    ("narrow", "wide", "added"),
    [
        ("rll:1..2,1..3", "rll:0..2,1..4", 6),
        ("rll:1..2,3..4 --pivot", "rll:1..2,[inf,4,3] --pivot", 2),
        ("run:2 --columns capacity", "run:1..3 --columns parameters,capacity", 2),
        ("run:2..3 -q 3", "run:2..3 -q 2..4", 4),
        ("run:2..3 -q 3..4 --columns count:1..4", "run:2..3 -q 2..4 --columns count:1..4", 2),
        ("11 --letters 1:20%", "11 --letters 1:10%..30%..10%", 2),
        ("11 --letters 1:10%..30%..10%", "11 --letters 1:10%..40%..5%", 4),
    ],
)
def test_a_widened_grid_keeps_its_rows(cli, computed, narrow, wide, added):
    whole = cli(f"table {wide} --format csv").out
    cli(f"table {narrow} --output t.csv")
    computed.clear()
    for _ in range(2):
        assert cli(f"table {wide} --output t.csv --resume").status == 0
        assert len(computed) == added and Path("t.csv").read_text() == whole
    assert cli(f"table {narrow} --output t.csv --resume").status == 2


def test_shares_of_other_letters_are_other_rows(cli):
    cli("table 11 --letters 1:10%..30%..10% --output t.csv")
    assert cli("table 11 --letters 0:10%..40%..10% --output t.csv --resume").status == 2


def test_a_stored_journal_can_be_widened(cli, computed):
    shutil.copy(ROOT / "tests" / "stored" / "1.0" / "table.csv.journal", "t.csv.journal")
    assert cli("table rll:0..2,2..5 --digits 8 --output t.csv --resume").status == 0
    assert computed == [("rll:0,2",), ("rll:1,2",), ("rll:2,2",)]
    assert Path("t.csv").read_text() == cli("table rll:0..2,2..5 --digits 8 --format csv").out


def test_certificates_move_with_their_rows(cli, computed):
    def contents(folder):
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}

    for sizes in ("4..5", "3..5", "2..6"):  # the files of these rows differ only in their numbers
        assert cli(f"table run:2 -q {sizes} --output t.csv --certificates a --resume").status == 0
    assert len(computed) == 5
    cli("table run:2 -q 2..6 --certificates b")
    assert contents("a") == contents("b")


def test_a_spec_can_be_corrected_and_may_repeat_a_line(cli, computed):
    for spec, status in [("11\nrum:2\n11\n", 1), ("00\n11\nrun:2\n11\n11\n", 0)]:
        Path("s.txt").write_text(spec)
        assert cli("table --spec s.txt --output t.csv --resume").status == status
    assert computed[3:] == [("00",), ("run:2",)]
    assert Path("t.csv").read_text() == cli("table --spec s.txt --format csv").out


@pytest.mark.parametrize("column", ["bracket", "bits-bracket:40"])
@pytest.mark.parametrize("records_limits", [True, False])
def test_brackets_of_other_limits_are_computed_again(cli, computed, column, records_limits):
    line, journal = f"table lb:10..12..2,1 --columns {column}", Path("t.csv.journal")
    whole = cli(f"{line} --format csv").out
    assert cli(f"{line} --output t.csv --limit states=50 --limit words=50").status == 0
    assert Path("t.csv").read_text() != whole
    if not records_limits:  # as in earlier releases
        journal.write_text(re.sub(r', "settings": {"limits": "\w+"}', "", journal.read_text()))
    for limit in ("", "--limit rows=99"):
        assert cli(f"{line} --output t.csv --resume {limit}").status == 0
        assert Path("t.csv").read_text() == whole and len(computed) == 6


def test_a_dead_worker_costs_one_row(cli):
    Path("s.txt").write_text("pa:6\nlb:16,1\npa:5\n")
    with start("table --spec s.txt --columns degree --timeout 500 --output t.csv") as process:
        wait_for_rows("t.csv", 1)
        time.sleep(0.5)
        psutil.Process(process.pid).children()[0].kill()
        assert "1 of 3 rows failed" in process.stderr.read()
    rows = Path("t.csv").read_text().splitlines()
    assert process.returncode == 1 and ["died" in row for row in rows] == [
        False,
        False,
        True,
        False,
    ]


@pytest.fixture
def dask(cli):
    """Starts a scheduler and workers on loopback, and returns them with a client."""

    def launch(*arguments):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, "--scheduler-file", "s.json", *local]
        process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        stack.callback(process.kill)
        return process

    def cluster(size):
        scheduler = launch("scheduler", "--port", "0")
        workers = [launch("worker", "--no-nanny", "--nthreads", "1") for _ in range(size)]
        client = stack.enter_context(distributed.Client(scheduler_file="s.json", timeout=60))
        client.wait_for_workers(size, timeout=60)
        return scheduler, workers, client

    with ExitStack() as stack:
        yield cluster


def test_a_dask_cluster_that_loses_a_worker(cli, dask):
    _, workers, client = dask(2)
    with start(f"{GRID} --output t.csv --scheduler {client.scheduler.address}") as process:
        wait_for_rows("t.csv.journal", 4)
        workers[0].kill()
        assert Path("t.csv.journal").read_text().count("\n") < 41
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 0 and len(client.nthreads()) == 1
    assert Path("t.csv").read_text() == cli(f"{GRID} --format csv").out


def test_a_dask_cluster_that_loses_its_scheduler(cli, dask):
    scheduler, _, client = dask(1)
    address = client.scheduler.address
    client.close()
    with start(f"{GRID} --output t.csv --scheduler {address}") as process:
        wait_for_rows("t.csv.journal", 4)
        scheduler.kill()
        try:
            message = process.communicate(timeout=90)[1]
        finally:
            process.kill()
    assert process.returncode == 2 and "scheduler was lost" in message
    assert "Traceback" not in message
    assert cli(f"{GRID} --output t.csv --resume").status == 0
    assert Path("t.csv").read_text() == cli(f"{GRID} --format csv").out


def test_a_worker_with_another_release_is_refused(cli, dask, monkeypatch):
    _, _, client = dask(1)
    client.run(exec, "import gjcluster; gjcluster.__version__ = '0.9'")
    command = f"table run:1..3 --scheduler {client.scheduler.address}"
    assert "a worker has gjcluster 0.9" in cli(command).err
    monkeypatch.setattr(running, "require_release", lambda executor: None)  # as if it joined later
    result = cli(command)
    assert result.status == 2 and "a worker has gjcluster 0.9" in result.err


def test_the_cluster_of_the_manual_listens_only_on_loopback(cli):
    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    lines = re.findall("^(dask .*) &$", (ROOT / "docs" / "tables.md").read_text(), re.M)
    assert len(lines) == 2
    assert all("--host 127.0.0.1" in s and "--dashboard-address 127.0.0.1:" in s for s in lines)
    with ExitStack() as stack:
        processes = []
        for line in lines:
            line = line.replace("8786", str(port)).replace("8787", "0")
            command = [sys.executable, "-m", *line.split()]
            processes.append(stack.enter_context(psutil.Popen(command, stderr=subprocess.DEVNULL)))
            stack.callback(processes[-1].terminate)
        with distributed.Client(f"tcp://127.0.0.1:{port}", timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        timed = cli(f"table run:1..9 --timeout 60 --scheduler tcp://127.0.0.1:{port}")
        processes += processes[1].children(recursive=True)
        sockets = [each for process in processes for each in process.net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
    assert timed == cli("table run:1..9")


def test_a_second_run_on_one_output_is_refused(cli):
    with start(f"{GRID} --output t.csv") as process:
        wait_for_rows("t.csv.journal", 1)
        process.send_signal(signal.SIGSTOP)
        journal = Path("t.csv.journal").read_bytes()
        second = cli("table run:1..3 --output ./t.csv")
        process.kill()
    assert second.status == 2 and "another run" in second.err
    assert Path("t.csv.journal").read_bytes() == journal
    assert cli(f"{GRID} --output t.csv --resume").status == 0


def test_handing_out_rows_loads_no_numerical_library():
    line = "-X importtime -m gjcluster table gc:6,2,4 run:2..3 --jobs 2"
    run = subprocess.run([sys.executable, *line.split()], capture_output=True, text=True)
    assert run.returncode == 0 and "gjcluster.tables.workers" in run.stderr
    assert not re.search("numpy|scipy|flint|symengine|mpmath", run.stderr)


def test_output_at_start_up_does_not_reach_the_rows(cli, monkeypatch, tmp_path):
    noise = "import os; print('hello', end=''); os.write(1, b'\\x80 raw\\n')"
    Path("sitecustomize.py").write_text(noise)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert cli("table run:1..3 --jobs 2") == cli("table run:1..3")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
@pytest.mark.parametrize("line", ["table run:1..3", "capacity 11 --certificate /dev/full"])
def test_a_full_disk_is_named(line):
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "gjcluster", *line.split()]
        run = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 2 and "No space left" in run.stderr
    assert "path" not in run.stderr and "temporary" not in run.stderr
