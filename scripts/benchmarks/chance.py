"""Random texts, joint counts and symbolic weights."""

import gjcluster as gj
from scripts.benchmarks.capacities import measured
from scripts.benchmarks.measuring import (
    best_times_in_turn,
    compared,
    header,
    in_new_process,
    random_words,
    row,
    seconds_text,
)


def chance():
    """the chance of no occurrence beside the count of the same length, and jobs with no peer"""
    header("Case", "count", "probability", "Ratio")
    targets = []
    for name, words, alphabet, n in [
        ("20 heads", ["H" * 20], "HT", 10**6),
        ("GAATTC", ["GAATTC"], "dna", 48_502),
    ]:
        times = best_times_in_turn(
            lambda words=words, alphabet=alphabet, n=n: gj.Constraint(words, alphabet).count(n),
            lambda words=words, alphabet=alphabet, n=n: gj.Constraint(
                words, alphabet
            ).avoidance_probability(n),
        )
        targets.append(
            (f"at most 5x a count for {name}", compared(f"{name}, n = {n:,}", *times) >= 0.2)
        )
    print()
    header("Job", "Time", "Peak memory")
    site = "gj.Constraint(['GAATTC']).occurrence_probability"
    seconds, megabytes = in_new_process(f"{site}(10_000, (3, None))")
    row("At least 3 GAATTC in 10,000 nucleotides", seconds_text(seconds), f"{megabytes:,.0f} MB")
    targets.append(("at least 3 GAATTC in 10,000 nucleotides in under 2 s", seconds < 2))
    dna = f"gj.Constraint({random_words('ACGT', 200, 8)[2]})"
    measured("Moments of 200 DNA 8-mers, as formulas", f"{dna}.occurrence_moments('n')")
    measured("Which of them comes first", f"{dna}.first_occurrence()")
    anagrams = "gj.max_run(3, alphabet='dna').count(200, letters=[(a, 50, 50) for a in 'ACGT'])"
    measured("N(200) of run:3 with 50 of each nucleotide", anagrams)
    ternary = f"gj.Constraint({random_words('abc', 40, 5)[2]}, 'abc').weighted_generating_function"
    measured("40 ternary 5-mers, a symbol for each letter", f"{ternary}(dict(zip('abc', 'abc')))")
    measured("The same with a marker", f"{ternary}(dict(zip('abc', 'abc')), marker='t')")
    return targets
