"""Clocks, cases and printing for all sections."""

import json
import random
import statistics
import subprocess
import sys
import time

import gjcluster as gj

_CHILD = """
import json, sys, time
import gjcluster as gj, scipy.sparse.csgraph
from gjcluster.cli.main import main
gj.rll, gj.verify
result, start = None, time.perf_counter()
exec(sys.argv[1])
seconds = time.perf_counter() - start
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(json.dumps([seconds, int(peak.split()[1]) / 1000, result]))
"""


def best_time(job, runs=5, patience=3.0):
    """Return the least time of some runs, and the result. Slow jobs are run fewer times."""
    times = []
    while len(times) < runs and sum(times) < patience:
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def best_times_in_turn(*jobs):
    """For close ratios: taking turns spreads a change in the machine's load over all jobs."""
    rounds = [[best_time(job, runs=1)[0] for job in jobs] for _ in range(5)]
    return [min(times) for times in zip(*rounds, strict=True)]


def in_new_process(code, with_result=False):
    """Return the seconds, without imports, and the peak megabytes of a statement (Linux)."""
    run = subprocess.run([sys.executable, "-c", _CHILD, code], stdout=subprocess.PIPE, check=True)
    return json.loads(run.stdout.splitlines()[-1])[: 3 if with_result else 2]


def in_gp(setup, timed, result):
    """Return PARI/GP's own time for `timed`, repeated if it is short, and the text of `result`."""
    script = (
        f"{setup};\nstart = getwalltime(); runs = 0;\n"
        f"until(getwalltime() - start > 300, {timed}; runs++);\n"
        f"print((getwalltime() - start) / runs / 1000.); print({result})\n"
    )
    command = ["gp", "-q", "-f", "-s", "2G", "-D", "nbthreads=1"]
    run = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    seconds, answer = run.stdout.splitlines()
    return float(seconds.replace(" ", "")), answer


def random_words(alphabet, size, length):
    rng, words = random.Random(f"{alphabet} {size} {length}"), set()
    while len(words) < size:
        words.add("".join(rng.choices(alphabet, k=length)))
    return (
        f"{size:,} random {'DNA' if len(alphabet) == 4 else 'binary'} {length}-mers",
        alphabet,
        sorted(words),
    )


def listed(terms, alphabet):
    return f"{terms} over {alphabet}", alphabet, list(gj.parse(terms, alphabet=alphabet).words)


def seconds_text(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    row(*cells)
    row(*["---"] * len(cells))


def compared(name, peer, ours):
    row(
        name,
        seconds_text(peer),
        seconds_text(ours),
        f"{peer / ours:,.{1 if peer > 3 * ours else 2}f}x",
    )
    return peer / ours


def ratio_targets(ratios, each, mean):
    least, middle = min(ratios), statistics.geometric_mean(ratios)
    return [
        (f"{each}x on each case (least: {least:.1f}x)", least >= each),
        (f"{mean}x in the geometric mean ({middle:.0f}x)", middle >= mean),
    ]
