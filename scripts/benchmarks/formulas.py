"""Formulas for every k."""

import gjcluster as gj
from scripts.benchmarks.measuring import best_time, header, random_words, row, seconds_text


def formulas():
    """one T/S for all values of the parameters, beside fixed words"""
    header("Term", "Beside", "Time")
    targets = []
    for size in (20, 100):
        name, _, words = random_words("ACGT", size, 6)
        for term, options in [
            ("run:k", {}),
            ("run:k", {"alphabet_size": "q"}),
            ("run:k", {"both_strands": True}),
            ("rll:d,k", {}),
        ]:
            terms = [term, *words]
            seconds, _ = best_time(
                lambda terms=terms, options=options: gj.formula(terms, **options)
            )
            case = ", ".join([term, *options])
            row(case, name, seconds_text(seconds))
            if size == 20:
                targets.append((f"under 10 s for {case} beside {name}", seconds < 10))
    return targets
