"""Coq's check of our proofs."""

import tempfile
import time
from pathlib import Path

import gjcluster as gj
from scripts.benchmarks.measuring import header, in_new_process, random_words, row, seconds_text


def run_coq(path):
    """Return its seconds and peak megabytes.

    Linux starts a child's peak at its parent's, so the parent must be a new, small process.
    """
    code = (
        "import resource, subprocess\n"
        f"subprocess.run(['coqc', {path.name!r}], cwd={str(path.parent)!r}, check=True)\n"
        "result = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000"
    )
    seconds, _, megabytes = in_new_process(code, with_result=True)
    return seconds, megabytes


def coq():
    """the whole of coqc on the one file"""
    header("Case", "Write", "coqc", "Beside 11", "Peak memory", "Size")
    name, _, words = random_words("ACGT", 1000, 8)
    targets, times = [], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.v")
        for case, terms, digits, most in [
            ("11", "11", 12, 15),
            ("1,000 digits of rll:2,7", "rll:2,7", 1000, 30),
            (name, words, 12, 30),
            ("gc:16,6,10 run:3", "gc:16,6,10 run:3", 12, 120),
        ]:
            start = time.perf_counter()
            size = len(gj.parse(terms).coq_proof(path, digits=digits))
            written = seconds_text(time.perf_counter() - start)
            seconds, megabytes = run_coq(path)
            times.append(seconds)
            ratio, memory = f"{seconds / times[0]:.1f}x", f"{megabytes:,.0f} MB"
            row(case, written, seconds_text(seconds), ratio, memory, f"{size / 1000:,.0f} kB")
            targets.append((f"{case} under {most} s and 4 GB", seconds < most and megabytes < 4000))
    return targets
