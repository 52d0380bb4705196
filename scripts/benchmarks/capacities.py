"""Many digits, and large automata."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import eigs

import gjcluster as gj
from scripts.benchmarks.measuring import (
    best_time,
    best_times_in_turn,
    compared,
    header,
    in_gp,
    in_new_process,
    random_words,
    row,
    seconds_text,
)


def digits():
    """from the terms to a proved interval, beside PARI's polrootsreal and log given S"""
    header("Case", "PARI/GP", "gjcluster", "Ratio")
    targets = []
    for terms, places, goal in [("lb:10,1", 10**5, 3), ("pa:6", 10**6, 1)]:
        # A new process has no ln 2 in MPFR's cache, as GP has none in its own.
        ours, _ = in_new_process(f"gj.parse('{terms}').capacity({places})")
        constraint = gj.parse(terms)
        denominator = list(constraint.generating_function().denominator)
        setup = f"default(realprecision, {places + 10}); S = Polrev({denominator})"
        timed = "c = -log(polrootsreal(S, [0, 1])[1]) / log(2)"
        peer, text = in_gp(setup, timed, f"round(c * 10^{places})")
        assert constraint.capacity(places).rounded() == f"0.{text}"
        ratio = compared(f"{places:,} digits of {terms}", peer, ours)
        targets.append((f"{goal}x on {terms}", ratio >= goal))
    return targets


def arpack_radius(length, delta):
    words = np.arange(1 << length)
    words = words[abs(np.bitwise_count(words) - length / 2) <= delta]
    index = np.full(1 << length, -1)
    index[words] = np.arange(len(words))
    targets = index[(words[:, None] << 1 | [0, 1]) & (1 << length) - 1]
    sources, letters = np.nonzero(targets >= 0)
    matrix = csr_array((np.ones(len(sources)), (sources, targets[sources, letters])))
    return eigs(matrix, k=1, tol=1e-12, return_eigenvectors=False)[0].real


def bounds():
    """12 proved digits, beside SciPy's eigs on the de Bruijn graph, building included"""
    header("Case", "SciPy", "gjcluster", "Ratio")
    ours, capacity = best_time(lambda: gj.locally_balanced(20, 2).capacity())
    peer, radius = best_time(partial(arpack_radius, 20, 2))
    assert (
        capacity.rounded() == "0.924503288820" and abs(radius - float(capacity.growth_rate)) < 1e-10
    )
    targets = [("15x on lb:20,2", compared("lb:20,2", peer, ours) >= 15)]
    seconds, megabytes = in_new_process("gj.locally_balanced(20, 2).capacity(1000)")
    ratio = compared(f"1,000 digits of it, in {megabytes:,.0f} MB", peer, seconds)
    return [*targets, ("1,000 digits sooner, and under 500 MB", ratio > 1 and megabytes < 500)]


def measured(name, code):
    seconds, megabytes = in_new_process(code)
    row(name, seconds_text(seconds), f"{megabytes:,.0f} MB")
    return megabytes


def largest():
    """the largest cases, with no peer, each in a new process"""
    header("Job", "Time", "Peak memory")
    code = "assert len(gj.parse('lb:16,1').generating_function().denominator) == 9725"
    targets = [("T/S of lb:16,1 under 2 GB", measured("T/S of lb:16,1", code) < 2000)]
    cases = [("lb:24,2", "0.921453399600", 450), ("gc:20,8,12 run:3", "1.914549884957", 4000)]
    for terms, value, most in cases:
        code = f"assert gj.parse('{terms}').capacity(base=2).rounded() == '{value}'"
        targets.append(
            (f"{terms} under {most:,} MB", measured(f"12 digits of {terms}", code) < most)
        )
    megabytes = measured("1,000 digits of lb:22,2", "gj.parse('lb:22,2').capacity(1000)")
    targets.append(("1,000 digits of lb:22,2 under 2 GB", megabytes < 2000))
    for places in (1000, 10_000):
        measured(f"{places:,} digits of lb:16,2", f"gj.parse('lb:16,2').capacity({places})")
    for terms in ("charge:1000", "block:1000,400,600"):
        measured(f"12 digits of {terms}", f"gj.parse('{terms}').capacity()")
    measured("the source of charge:300", "gj.parse('charge:300').maxentropic_source()")
    measured("N(150) of gc:16,7,9 run:3", "gj.parse('gc:16,7,9 run:3').count(150)")
    return targets


def growth():
    """time and memory at about ten times the size, each in a new process"""
    header("Job", "Time", "Peak memory")
    for terms in ("lb:10,1", "lb:14,1"):
        degree = len(gj.parse(terms).generating_function().denominator) - 1
        measured(
            f"T/S of {terms} (degree {degree:,})", f"gj.parse('{terms}').generating_function()"
        )
    for terms in ("lb:18,2", "lb:22,2"):
        measured(f"12 digits of {terms}", f"gj.parse('{terms}').capacity()")
    for power in (4, 5):
        measured(f"10^{power} digits of pa:6", f"gj.parse('pa:6').capacity(10**{power})")
    for power in (6, 7):
        measured(f"N(10^{power}) of pa:6", f"gj.parse('pa:6').count(10**{power})")
    with tempfile.TemporaryDirectory() as folder:
        for power in (5, 6):
            words = [
                w for n in range(14, 24) for w in random_words("ACGT", 10 ** (power - 1), n)[2]
            ]
            path = Path(folder, "words.txt")
            path.write_text("\n".join(words))
            measured(
                f"Read and reduce 10^{power} DNA words of 14 to 23 letters",
                f"gj.read({str(path)!r}).words",
            )


def exact():
    """1,000 digits of the exact capacity in SymPy, beside the interval; both from the terms"""
    import sympy

    header("Case", "capacity(1000)", "sympy.N", "Ratio")
    targets = []
    for terms in ("lb:10,1", "lb:12,1"):
        times = best_times_in_turn(
            lambda terms=terms: gj.parse(terms).capacity(1000),
            lambda terms=terms: (
                sympy.core.cache.clear_cache(),
                sympy.N(gj.parse(terms).exact_capacity().to_sympy(), 1000),
            ),
        )
        targets.append((f"at most 5x for {terms}", compared(terms, *times) >= 0.2))
    return targets


def shares():
    """12 digits at a share of GC, beside the plain capacity; both from the terms"""
    header("Case", "Plain", "At 45%", "Ratio")
    terms = "gc:12,4,8 run:3"
    times = best_times_in_turn(
        lambda: gj.parse(terms).capacity(), lambda: gj.parse(terms).capacity(letters=("GC", "45%"))
    )
    ratio = compared(terms, *times)

    def curve():
        constraint = gj.parse("run:3 GAATTC GGATCC AAGCTT")
        return [constraint.capacity(letters=("GC", f"{share}%")) for share in range(1, 100, 2)]

    seconds, _ = best_time(curve)
    row("50 shares of run:3 with three sites", "", seconds_text(seconds), "")
    return [("at most 100x the plain capacity", ratio >= 0.01), ("the curve in 5 s", seconds < 5)]
