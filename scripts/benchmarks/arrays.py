"""Two dimensions."""

import json
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

import gjcluster as gj
from scripts.benchmarks.measuring import (
    best_time,
    compared,
    header,
    in_new_process,
    row,
    seconds_text,
)

_CASES = Path(__file__).parents[2] / "tests" / "data" / "arrays.json"


def hard_squares_by_dictionary(side):
    """Cell by cell. A state has a bit for the last cell of each column."""
    counts = {0: 1}
    for _ in range(side):
        for column in range(side):
            bit, after = 1 << column, defaultdict(int)
            for state, ways in counts.items():
                after[state & ~bit] += ways
                if not state & (bit | bit >> 1):
                    after[state | bit] += ways
            counts = after
    return sum(counts.values())


def _refused():
    try:
        gj.ArrayConstraint("11").count(60, 60)
    except gj.LimitError:
        return True
    return False


def arrays():
    """a count beside a dictionary of states; brackets in bits, each in a new process"""
    header("Case", "Dictionary", "gjcluster", "Ratio")
    peer, expected = best_time(lambda: hard_squares_by_dictionary(20))
    ours, count = best_time(lambda: gj.ArrayConstraint("11").count(20, 20))
    assert count == expected
    targets = [("10x for 11 at 20x20", compared("11 at 20x20", peer, ours) >= 10)]
    seconds, is_refused = best_time(_refused)
    targets.append(
        (f"60x60 is refused in seconds ({seconds_text(seconds)})", is_refused and seconds < 5)
    )
    print()
    header("Constraint", "Bracket", "Width", "Time", "Peak memory")
    for case in json.loads(_CASES.read_text())["capacities"]:
        options = {name: case.get(name) for name in ("across", "alphabet")}
        array = f"gj.ArrayConstraint({case['terms']!r}, **{options})"
        code = f"result = {array}.capacity_bracket(base=2).decimals()"
        seconds, megabytes, (lower, upper) = in_new_process(code, with_result=True)
        width = Fraction(upper) - Fraction(lower)
        row(
            case["name"],
            f"[{lower}, {upper}]",
            f"{float(width):.1e}",
            seconds_text(seconds),
            f"{megabytes:,.0f} MB",
        )
        is_met = width <= Fraction(case["width"]) and seconds < 120 and megabytes < 4000
        targets.append((f"{case['width']} for {case['name']}, in 2 min and 4 GB", is_met))
    return targets
