"""From a list of words to T/S."""

import time
from functools import partial

import gmpy2
from automata.fa.dfa import DFA
from flint import fmpz_mod_poly_ctx

import gjcluster as gj
from scripts.benchmarks.measuring import (
    best_time,
    compared,
    header,
    in_gp,
    listed,
    random_words,
    ratio_targets,
    row,
    seconds_text,
)


def solve(words, alphabet, method):
    return gj.Constraint(words, alphabet).generating_function(method)


def bareiss():
    """method="bareiss" from the words, beside one matdet of the unmerged matrix in PARI/GP"""
    cases = [
        listed("pa:10", "01"),
        listed("pa:11", "01"),
        listed("pa:12", "01"),
        listed("pa:6", "ACGT"),
    ]
    cases += [random_words("01", size, 12) for size in (30, 50, 70)]
    cases += [random_words("ACGT", size, 8) for size in (30, 50, 70)]
    header("Case", "PARI/GP", "gjcluster", "Ratio")
    ratios = []
    for name, alphabet, words in cases:
        ours, function = best_time(partial(solve, words, alphabet, "bareiss"), runs=20)
        system = gj.Constraint(words, alphabet).cluster_system()
        rows = (",".join(map(str, entries)) for entries in system.to_symengine().tolist())
        setup = f"B = [{';'.join(rows).replace('**', '^')}]; T = Polrev({list(function.numerator)})"
        peer, divides = in_gp(setup, "D = matdet(B)", "D % T == 0")
        assert divides == "1"
        ratios.append(
            compared(f"{name} ({len(words)} words)" if "over" in name else name, peer, ours)
        )
    return ratio_targets(ratios, 25, 100)


def crossover():
    """where method="auto" should change from Bareiss to the modular method"""
    header("Case", "Bareiss", "Modular")
    for size in (20, 30, 40, 50, 60, 80):
        for name, alphabet, words in (random_words("01", size, 12), random_words("ACGT", size, 8)):
            jobs = (partial(solve, words, alphabet, method) for method in ("bareiss", "modular"))
            row(name, *(seconds_text(best_time(job)[0]) for job in jobs))


def peer_script(words, alphabet, bits):
    """The peer is told how large a prime it needs, so that one is enough."""
    start = time.perf_counter()
    automaton = DFA.from_substrings(set(alphabet), set(words), contains=False).minify()
    counts = [automaton.count_words_of_length(n) for n in range(2 * len(automaton.states))]
    prime = int(gmpy2.next_prime(1 << bits))
    residues = map(int, fmpz_mod_poly_ctx(prime).minpoly(counts).coeffs()[::-1])
    denominator = [c - prime if 2 * c > prime else c for c in residues]
    seconds = time.perf_counter() - start
    setup = f"default(realprecision, 1010); S = Polrev({denominator})"
    timed = f"c = -log(polrootsreal(S, [0, 1])[1]) / log({len(alphabet)})"
    more, digits = in_gp(setup, timed, "round(c * 10^1000)")
    return seconds + more, digits


def word_lists():
    """T/S and 1,000 digits, beside automata-lib, FLINT's minpoly and PARI's polrootsreal"""
    cases = [listed(terms, "01") for terms in ("lb:10,1", "lb:12,1", "pa:14", "pa:16")]
    cases += [random_words("ACGT", size, 8) for size in (100, 300)]
    cases += [listed(terms, "ACGT") for terms in ("gc:6,2,4 run:3", "gc:8,3,5 run:3")]
    header("Case", "Peer", "gjcluster", "Ratio")
    ratios = []
    for name, alphabet, words in cases:

        def job(words=words, alphabet=alphabet):
            constraint = gj.Constraint(words, alphabet)
            return constraint.generating_function(), constraint.capacity(1000).rounded()

        ours, (function, capacity) = best_time(job)
        bits = max(map(abs, function.denominator)).bit_length() + 8
        peer, digits = peer_script(words, alphabet, max(bits, 30))
        assert capacity == f"0.{digits}"
        ratios.append(
            compared(f"{name} ({len(words):,} words)" if "over" in name else name, peer, ours)
        )
    return ratio_targets(ratios, 5, 30)
