"""Certificates, tables and files."""

import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from itertools import cycle
from pathlib import Path

import gjcluster as gj
from gjcluster.cli.main import main
from gjcluster.families.sites import enzyme_sites
from scripts.benchmarks.capacities import measured
from scripts.benchmarks.measuring import (
    best_time,
    best_times_in_turn,
    compared,
    header,
    in_new_process,
    row,
    seconds_text,
)


def certificates():
    """the time to make and to check a certificate"""
    header("Case", "Make", "Check", "Size")
    slowest = 0
    for terms, places in [("pa:6", 1000), ("lb:12,1", 1000), ("pa:6", 100_000)]:
        make, text = best_time(lambda t=terms, p=places: gj.parse(t).certificate(digits=p))
        check, _ = best_time(partial(gj.verify, text), patience=15)
        row(
            f"{places:,} digits of {terms}",
            seconds_text(make),
            seconds_text(check),
            f"{len(text) / 1000:,.0f} kB",
        )
        slowest = max(slowest, check)
    return [("each is checked within 10 s", slowest < 10), *by_terms()]


def by_terms():
    """Version 2, each check in a new process and within the default effort."""
    print()
    header("Case", "Make", "Check", "Stated effort", "Size", "Peak memory")
    targets, times, sizes = [], [], []
    design = "GAATTC run:3 gc:10,4,6"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "c.json")
        for terms, version in [("lb:20,2", 2), ("gc:18,7,11 run:3", 2), (design, 1), (design, 2)]:
            make, _ = in_new_process(
                f"gj.parse('{terms}').certificate('{path}', version={version})"
            )
            check, megabytes = in_new_process(f"gj.verify('{path}')")
            times.append(check)
            sizes.append(path.stat().st_size / 1000)
            effort = json.loads(path.read_text()).get("effort", "")
            name = f"{terms}, version {version}"
            row(
                name,
                seconds_text(make),
                seconds_text(check),
                effort,
                f"{sizes[-1]:,.0f} kB",
                f"{megabytes:,.0f} MB",
            )
            targets.append((f"{name} is checked under 2 GB", megabytes < 2000))
    ratio = times[-2] / times[-1]
    return [
        *targets[:2],
        (f"version 2 of {design} is under 200 kB", sizes[-1] < 200),
        (f"and checks 10x as fast as version 1 ({ratio:.0f}x)", ratio >= 10),
    ]


def bare_loop():
    for d in range(20):
        for k in range(20, 70):
            gj.rll(d, k).capacity().rounded()


def table_commands(folder, *grids, jobs=1):
    """Run a command for each grid, all at once. Each process is held to one core."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    processes = []
    for number, grid in enumerate(grids):
        options = ["--output", Path(folder, f"{number}.csv"), "--jobs", str(jobs)]
        command = [sys.executable, "-m", "gjcluster", "table", *grid.split(), *options]
        processes.append(subprocess.Popen(command, env=environment))
    assert [process.wait() for process in processes] == [0] * len(grids)


def tables():
    """two processes beside one, and a table beside a bare loop"""
    with tempfile.TemporaryDirectory() as folder:
        output, grid = str(Path(folder, "table.csv")), "gc:20,8,12 run:3..10"
        header("Case", "Peer", "gjcluster table", "Ratio")
        one, two, halves = best_times_in_turn(
            partial(table_commands, folder, grid),
            partial(table_commands, folder, grid, jobs=2),
            partial(table_commands, folder, "gc:20,8,12 run:3..9..2", "gc:20,8,12 run:4..10..2"),
        )
        speedup = compared(f"{grid}, --jobs 2 beside --jobs 1", one, two)
        # Cores that are shared with other work gain less than 2x, whatever the program does.
        control = compared(
            "what the cores give: two separate commands with half the rows each", one, halves
        )
        tabulate = partial(main, ["table", "rll:0..19,20..69", "--output", output])
        bare, table = best_times_in_turn(bare_loop, tabulate)
        compared("rll:0..19,20..69 (1,000 rows), beside a loop", bare, table)
        print()
        header("Job", "Time", "Peak memory")
        for size in (2_000, 20_000):
            arguments = ["table", f"lb:2,1..{size}", "--output", output]
            measured(f"{size:,} small rows", f"main({arguments})")
    return [
        (
            f"--jobs 2 gains 0.9 of what two commands gain ({speedup / control:.2f})",
            speedup >= 0.9 * control,
        ),
        (f"the table costs at most 1.3x the loop ({table / bare:.2f}x)", table <= 1.3 * bare),
    ]


def on_new_cluster(*options):
    """The seconds for 1,000 small rows, on workers that have loaded nothing yet."""
    import distributed

    anywhere = "127.0.0.1:0"
    with (
        tempfile.TemporaryDirectory() as folder,
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=anywhere,
            worker_dashboard_address=anywhere,
        ) as local,
    ):
        command = ["table", "rll:0..19,20..69", "--output", str(Path(folder, "table.csv"))]
        command += ["--scheduler", local.scheduler_address, *options]
        seconds, status = best_time(partial(main, command), runs=1)
    assert status == 0
    return seconds


def cluster():
    """a table on two Dask workers, with a time limit beside none"""
    rounds = [(on_new_cluster(), on_new_cluster("--timeout", "60")) for _ in range(3)]
    plain, timed = map(min, zip(*rounds, strict=True))
    header("Case", "No limit", "--timeout 60", "Ratio")
    compared("rll:0..19,20..69 (1,000 rows)", plain, timed)
    return [(f"--timeout costs at most 1.5x ({timed / plain:.2f}x)", timed <= 1.5 * plain)]


def reading():
    """a REBASE file of 5,000 entries, with the sites of Biopython's enzymes in turn"""
    sites = cycle(",".join(sites) for sites in enzyme_sites().values())
    entries = (f"<1>Abc{n}I\n<2>\n<3>{next(sites)}\n<4>\n<5>\n<6>\n<7>\n<8>\n" for n in range(5000))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "withrefm")
        path.write_text("\n".join(entries))
        seconds, _ = best_time(lambda: gj.read(path))
    header("Job", "Time")
    row("5,000 entries in the withrefm format", seconds_text(seconds))
    return [("it is read within a second", seconds <= 1)]
