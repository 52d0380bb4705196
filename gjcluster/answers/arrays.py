"""The questions on arrays."""

import math

from gmpy2 import mpq

from gjcluster.answers.brackets import Bracketed
from gjcluster.arithmetic.logarithms import logarithm
from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.arithmetic.ranges import Range
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.arrays import counts, search
from gjcluster.arrays.bounds import ByCylinder, ByQuotient, ByStrip, ByTile, End
from gjcluster.arrays.machine import Machine, to_machine
from gjcluster.arrays.strips import Strip
from gjcluster.arrays.terms import Plane
from gjcluster.automata.table import DEAD
from gjcluster.base.caching import Kept
from gjcluster.base.errors import InputError, counted
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import Job
from gjcluster.certificates.arrays import write_array_certificate
from gjcluster.certificates.statements import letter_names
from gjcluster.certificates.writing import Written
from gjcluster.planning.bracket_ends import Value
from gjcluster.planning.capacity import capacity
from gjcluster.planning.derived import AutomatonWorkspace
from gjcluster.rules.graphs import Edge, GivenGraph

_MOST_PLACES = 15  # that weights in doubles can give


class ArrayWork:
    """What is computed from one plane. Every job that it is given must have the same limits."""

    def __init__(self, plane: Plane) -> None:
        self.plane, self._machines, self._ends = plane, Kept[list[Machine]](), Kept[search.Ends]()

    def machines(self, job: Job) -> list[Machine]:
        """As given, and then turned, unless that is the same."""
        planes = dict.fromkeys([self.plane, self.plane.turned()])
        return self._machines.get(lambda: [to_machine(plane, job) for plane in planes])

    def ends(self, question: Question, job: Job) -> search.Ends:
        unit = math.log2(math.e if isinstance(question.base, str) else question.base)
        goal = unit * 10.0 ** -min(question.digits, _MOST_PLACES) / 2
        return self._ends.get(lambda: search.best_ends(self.machines(job), goal, job), goal)


def array_counts(
    work: ArrayWork, heights: range, widths: range, modulus: int | None, job: Job
) -> dict[tuple[int, int], int]:
    """For each size. One strip serves all the heights of a width, or turned all the widths."""
    machines = work.machines(job)
    ways = [(machines[0], heights, widths), (machines[-1], widths, heights)]
    states = [counts.foretold_states(m, across[-1], down[-1], job) for m, down, across in ways]
    is_turned = states[1] < states[0]
    machine, down, across = ways[is_turned]
    counts.require_room(min(states), across[-1], job)
    found = {}
    for width in reversed(across):  # so that a refusal comes first
        for height, count in zip(
            down, counts.counts(machine, down, width, modulus, job), strict=True
        ):
            found[(width, height) if is_turned else (height, width)] = count
    return dict(sorted(found.items()))


def _strip(work: ArrayWork, width: int, job: Job) -> Strip:
    machine = work.machines(job)[0]
    counts.require_room(counts.foretold_states(machine, width, job.limits.states, job), width, job)
    return Strip(machine, width, job)


def strip_series(work: ArrayWork, width: int, job: Job) -> Quotient:
    return counts.series(_strip(work, width, job), job)


def strip_graph(work: ArrayWork, width: int, job: Job) -> tuple[GivenGraph, list[object]]:
    """The graph of a strip, and its letters, which are the free rows."""
    table, rows = _strip(work, width, job).by_rows(job)
    if not len(rows):
        raise InputError(f"no row of {counted(width, 'cell')} is free, so the strip has no letters")
    job.require("words", int((table != DEAD).sum()), "the strip's graph has {} edges")
    letters: list[object] = [
        work.plane.alphabet.decode("".join(map(chr, row))) for row in rows.tolist()
    ]
    sources, labels = np.nonzero(table != DEAD)
    triples = zip(sources.tolist(), table[sources, labels].tolist(), labels.tolist(), strict=True)
    return GivenGraph(tuple(Edge(a, b, letters[row]) for a, b, row in triples), (0,)), letters


def _proof(end: End | None) -> str:
    if end is None:
        return "no free array of every size was found"
    turned = ", turned" * end.is_turned
    match end.witness:
        case ByStrip(vector):
            empty = ", which has no endless array" * (not vector.rate)
            return f"the strip of width {vector.width}{turned}{empty}"
        case ByCylinder(vector):
            return f"the cylinder of width {vector.width}{turned} (Calkin and Wilf)"
        case ByQuotient(wide, narrow):
            return f"the strips of widths {wide.width} and {narrow.width}{turned} (Engel)"
        case ByTile(front, rows):
            sides = len(rows), len(front)
            return "a periodic array, with a tile of {}x{}".format(*sides[:: -1 if turned else 1])
    size = counted(end.witness.positions.size, "position")
    return f"a Markov test vector of order {end.witness.order} on {size}{turned}"


def _value(end: End | None, is_upper: bool, question: Question, places: int) -> Value:
    """Where arrays of every size exist the capacity is at least 0, and otherwise it is -inf."""
    if end is None or not end.rate:
        return -math.inf
    if end.rate <= 1:
        return mpq(0)
    exact = Range.of(logarithm(Bounds.point(end.rate), question.base, 80))[is_upper]
    assert not isinstance(exact, float)
    units = exact * 10**places / end.power
    return mpq(math.ceil(units) if is_upper else math.floor(units), 10**places)


def proved_bracket(ends: search.Ends, question: Question) -> Bracketed:
    """Rounded outward, to three places more than the ends agree in."""
    agreed = -math.log10(min(max(ends.width, 10.0**-_MOST_PLACES), 1e-3))
    places = min(math.ceil(agreed) + 3, max(question.digits + 2, 6), _MOST_PLACES)
    upper = _value(ends.upper, True, question, places)
    lower = _value(ends.lower, False, question, places)
    proof = _proof(ends.lower if upper > -math.inf else ends.upper)
    return Bracketed(lower, upper, proof, _proof(ends.upper), digits=places)


def array_bracket(work: ArrayWork, question: Question, job: Job) -> Bracketed:
    job.require_digits(question.digits)
    for machine, lines in zip(work.machines(job), ("columns", "rows"), strict=False):
        if search.has_independent_columns(machine):
            bounds = capacity(AutomatonWorkspace(machine.down), question, job).rates.capacity
            proof = f"the {lines} are independent, so it is the capacity of one"
            return Bracketed(*Range.of(bounds), proof, proof, digits=question.digits + 1)
    return proved_bracket(work.ends(question, job), question)


def array_certificate(
    work: ArrayWork, question: Question, job: Job
) -> tuple[Written, tuple[str, str]]:
    """The certificate, and the two ends that it claims."""
    letter_names(work.plane.across)
    job.require_digits(question.digits)
    machines, ends = work.machines(job), work.ends(question, job)
    bracket = proved_bracket(ends, question)
    claim = Range(bracket.lower, bracket.upper).bounds().decimals(bracket.digits)
    return write_array_certificate(work.plane, machines, ends, question.base, claim, job), claim
