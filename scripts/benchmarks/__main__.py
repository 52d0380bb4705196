"""Time gjcluster beside its peers. The exit status is 1 if a target is missed."""

import argparse
import os
import platform
import shutil
import sys

from scripts.benchmarks import (
    arrays,
    capacities,
    chance,
    codes,
    designs,
    formulas,
    functions,
    patterns,
    products,
    proofs,
)

SECTIONS = {
    "bareiss": functions.bareiss,
    "crossover": functions.crossover,
    "word-lists": functions.word_lists,
    "digits": capacities.digits,
    "exact": capacities.exact,
    "bounds": capacities.bounds,
    "shares": capacities.shares,
    "patterns": patterns.patterns,
    "largest": capacities.largest,
    "brackets": designs.brackets,
    "counts": designs.counts,
    "ends": designs.ends,
    "growth": capacities.growth,
    "certificates": products.certificates,
    "coq": proofs.coq,
    "codes": codes.codes,
    "reads": codes.reads,
    "checking": codes.checking,
    "chance": chance.chance,
    "formulas": formulas.formulas,
    "arrays": arrays.arrays,
    "reading": products.reading,
    "tables": products.tables,
    "cluster": products.cluster,
}


def main():
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"default: all of {', '.join(SECTIONS)}")
    chosen = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(chosen) - SECTIONS.keys():
        parser.error(f"no section is called {min(unknown)}")
    if {"bareiss", "word-lists", "digits"} & set(chosen) and not shutil.which("gp"):
        parser.error("PARI/GP is one of the peers; install it (Debian: apt-get install pari-gp)")
    if "coq" in chosen and not shutil.which("coqc"):
        parser.error("install Coq (Debian: apt-get install coq libcoq-bignums)")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    missed = []
    for name in chosen:
        print(f"\n## {name}: {SECTIONS[name].__doc__}\n", flush=True)
        for target, met in SECTIONS[name]() or []:
            print(f"{'met' if met else 'MISSED'}: {target}", flush=True)
            missed += [target] * (not met)
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
