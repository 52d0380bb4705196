"""DNA designs: wide windows and long counts."""

import numpy as np

import gjcluster as gj
from gjcluster.automata.table import advance
from gjcluster.base.limits import Job
from scripts.benchmarks.measuring import (
    best_time,
    best_times_in_turn,
    compared,
    header,
    in_new_process,
    row,
    seconds_text,
)

# Six enzyme sites and four made-up primers, to be avoided on both strands.
DESIGN = (
    "GAATTC GGATCC AAGCTT GGTCTC CGTCTC GCGGCCGC ACGTCAGTGCATCGATGCTA TGCAGTCAGCTAGCATCGAC "
    "CATGCTGACGTAGTCGATCA GTCGATACGCTGACTAGCAT run:3"
)


def brackets():
    """proved brackets in bits, each in a new process"""
    header("Case", "Bracket", "Width", "Time", "Peak memory")
    cases = [
        ("gc:50,20,30 run:3", 0.025),
        ("gc:50,15,35 run:3", 0.002),
        ("gc:30,12,18 run:3", 0.035),
        ("lb:100,10", 0.02),
        (f"{DESIGN} gc:50,20,30", 0.05),
    ]
    targets = []
    for terms, goal in cases:
        constraint = f"gj.parse('{terms}', both_strands={terms.startswith(DESIGN)})"
        code = f"result = {constraint}.capacity_bracket(base=2).decimals()"
        seconds, megabytes, (lower, upper) = in_new_process(code, with_result=True)
        name, width = terms.replace(DESIGN, "the design with"), float(upper) - float(lower)
        row(
            name,
            f"[{lower}, {upper}]",
            f"{width:.4f}",
            seconds_text(seconds),
            f"{megabytes:,.0f} MB",
        )
        met = width <= goal and seconds < 60 and megabytes < 4000
        targets.append((f"{name}: a width of {goal} within a minute and 4 GB", met))
    return targets


def design():
    return gj.parse(f"{DESIGN} gc:20,8,12", both_strands=True)


def python_integers(length):
    table = design()._work.lumped(Job())
    vector = np.append(np.ones(len(table), np.int64), 0)
    for done in range(length):
        vector = advance(table, vector.astype(object) if done == 30 else vector)
    return vector[0]


def counts():
    """the design with gc:20,8,12, from its terms"""
    header("Case", "Peer", "gjcluster", "Ratio")
    ours, count = best_time(lambda: design().count(150))
    peer, expected = best_time(lambda: python_integers(150))
    assert count == expected
    speedup = compared("N(150), beside the same walk in Python integers", peer, ours)
    capacity, _ = best_time(lambda: design().capacity())
    ours, bits = best_time(lambda: design().bits(150))
    assert bits == count.bit_length() - 1
    ratio = compared("bits(150), beside its own capacity", capacity, ours)
    return [
        ("N(150) is 6x as fast", speedup >= 6),
        ("bits take at most twice the capacity", ratio >= 0.5),
    ]


def ends():
    """N(150) of gc:16,6,10 run:3 with ends, or of the extendable words, beside the plain count"""
    header("Case", "Plain", "Time", "Ratio")
    terms, targets = "gc:16,6,10 run:3", []
    cases = {
        "a prefix": lambda: gj.parse(terms).count(150, prefix="ACGT"),
        "a suffix": lambda: gj.parse(terms).count(150, suffix="TTGC"),
        "both": lambda: gj.parse(terms).count(150, prefix="ACGT", suffix="TTGC"),
        "extendable": lambda: gj.parse(terms).extendable().count(150),
    }
    plain, *times = best_times_in_turn(lambda: gj.parse(terms).count(150), *cases.values())
    for name, seconds in zip(cases, times, strict=True):
        targets.append((f"at most 2x for {name}", compared(name, plain, seconds) >= 0.5))
    return targets
