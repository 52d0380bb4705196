"""Recompute the applications section of Shen, Shangguan, Lin and Ge (arXiv 2407.16449).

The values below are the ones printed there. Polynomials run from x^0 up; the paper's T and S
for the set D are both negated, so that S(0) = 1.
"""

import sys
from fractions import Fraction

import gjcluster as gj

EXAMPLES = {
    "pa:6": {
        "words": "111111 000000 100001 010010 001100 110011 101101 011110",
        "T": (1, 1, 2, 3, 6, 10, 10, 14, 14, 16, 12, 8, 6),
        "S": (1, -1, 0, -1, 0, -2, -2, 0, -2),
        "right side": {16: [9], 14: [7, 8], 12: [10], 10: [5, 6], 8: [11], 6: [4, 12], 3: [3],
                       2: [2], 1: [0, 1]},
        "capacity": "0.7906315",
        "counts": [294, 508, 878, 1518, 2626, 4544, 7862, 13600],
    },
    "lpa:6,3": {
        "words": "111111 000000 101010 010101",
        "T": (1, 1, 1, 1, 1, 2),
        "S": (1, -1, -1, -1, -1),
        "right side": {2: [5], 1: [0, 1, 2, 3, 4]},
        "capacity": "0.9467772",
        "counts": [432, 832, 1604, 3092, 5960, 11488, 22144, 42684],
    },
    "rll:1,3 lb:6,1 pa:6": {
        "words": "11 0000 010010 001000 000100",
        "T": (1, 2, 2, 3, 4, 5, 4, 1, 1, 2, 1, -1, -2, -1),
        "S": (1, 0, -1, 0, 0, 0, -1),
        "right side": {5: [5], 4: [4, 6], 3: [3], 2: [1, 2, 9], 1: [0, 7, 8, 10], -1: [11, 13],
                       -2: [12]},
        "capacity": "0.2757315",
        "counts": [20, 24, 29, 34, 41, 50, 61, 74],
    },
}  # fmt: skip

# (l, p): the capacity, and the earlier bound.
COMPARISON = {
    (6, 3): ("0.94678", "0.98873"),
    (6, 4): ("0.84397", "0.97746"),
    (7, 2): ("0.98811", "0.99718"),
    (7, 3): ("0.97523", "0.99436"),
    (7, 4): ("0.93217", "0.98873"),
}


def comparisons():
    """Yield (what, the paper's value, ours, whether they agree)."""
    for terms, paper in EXAMPLES.items():
        constraint = gj.parse(terms)
        function = constraint.generating_function()
        counts = constraint.counts(40)
        # The recurrence's left side, evaluated on our counts with the paper's coefficients.
        left = [
            sum(a * counts[n - i] for i, a in enumerate(paper["S"][: n + 1])) for n in range(40)
        ]
        printed = sorted((n, value) for value, ns in paper["right side"].items() for n in ns)
        for what, theirs, ours in [
            ("forbidden set", sorted(paper["words"].split()), sorted(constraint.words)),
            ("T", paper["T"], function.numerator),
            ("S", paper["S"], function.denominator),
            ("recurrence", dict(printed), {n: value for n, value in enumerate(left) if value}),
            ("N(9..16)", paper["counts"], counts[9:17]),
        ]:
            yield f"{terms}: {what}", theirs, ours, theirs == ours
        capacity, value = constraint.capacity(), Fraction(paper["capacity"])
        close = max(capacity.upper - value, value - capacity.lower) <= Fraction(1, 10**6)
        yield f"{terms}: capacity, to within 1e-6", paper["capacity"], capacity, close
    for (l, p), theirs in COMPARISON.items():
        capacity, bound = gj.least_period_avoiding(l, p).capacity(5), gj.lpa_bound(l, p, digits=5)
        ours = capacity.rounded(), bound.rounded()
        yield f"lpa:{l},{p}: capacity and earlier bound", theirs, ours, theirs == ours


def main():
    results = list(comparisons())
    for what, theirs, ours, agree in results:
        print(f"{'ok' if agree else 'DIFFERENT'}  {what}\n    paper  {theirs}\n    ours   {ours}")
    different = sum(not agree for *_, agree in results)
    print(f"{len(results) - different} agree, {different} differ")
    return int(different > 0)


if __name__ == "__main__":
    sys.exit(main())
