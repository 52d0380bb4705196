"""What can still be done for a code whose automaton is out of reach."""

from collections.abc import Iterator
from contextlib import suppress

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base import estimates
from gjcluster.base.advice import Phrase
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.codes import spelling
from gjcluster.codes.book import Shape
from gjcluster.codes.coder import Coder
from gjcluster.codes.flanks import flanked
from gjcluster.planning import stand_ins
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.rule import Rule
from gjcluster.sequences.scanning import free_rows

_STATES_OF_A_STAND_IN = 20_000  # so that its code is made in a moment
_FEWEST_TRIES = 100_000  # before the share that survives is judged


def stricter_advice(work: Workspace, alphabet: Alphabet, shape: Shape, job: Job) -> Phrase:
    """Terms that fit. They are only ever named: data must decode under other limits too."""
    small, offers = job.capped("states", _STATES_OF_A_STAND_IN), []
    division = stand_ins.divide(work.rules, work.letters, small)
    for stricter, terms in stand_ins.stricter(division, alphabet, small):
        with suppress(LimitError):
            if terms and (bits := Coder(stricter, alphabet, shape, job).book.bits):
                offers.append((bits, terms))
    if not offers:
        return ""
    bits, terms = max(offers)
    replaced = " and ".join(map(str, division.oversize))
    gain = f" in place of {replaced}, for {bits:,} bits a word"
    return "give the stricter ", alphabet.with_terms(terms), gain


def easy_division(work: Workspace, job: Job) -> stand_ins.Division:
    """The rules that fit easily, and the others."""
    return stand_ins.divide(work.rules, work.letters, job.capped("states", _STATES_OF_A_STAND_IN))


def survivors(
    batches: Iterator[Array], coder: Coder, rules: list[Rule], wanted: int, job: Job
) -> Iterator[Array]:
    """The middles that obey `rules` too. Rejection keeps a uniform draw uniform."""
    shape = coder.shape
    tests = [
        (rule.test(job), shape._replace(flanks=(before, after)))
        for rule, before, after in flanked(rules, shape.flanks, job)
    ]
    tried = kept = 0
    for middles in batches:
        passes = np.ones(len(middles), bool)
        for test, seen in tests:
            passes[passes] = free_rows([test], spelling.with_flanks(middles[passes], seen))
        tried, kept = tried + len(middles), kept + int(np.count_nonzero(passes))
        yield middles[passes]
        if tried >= _FEWEST_TRIES // (1 + coder.shape.length // 1000):
            tries = wanted * tried // kept if kept else 10**30
            what = (
                f"{kept:,} of {tried:,} looser words were free, so the sample needs {{}} operations"
            )
            job.require(
                "work",
                estimates.rejection_work(tries, coder.shape.length),
                what,
                "loosen the terms",
            )
