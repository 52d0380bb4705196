"""The witness that is a vector on the minimal automaton."""

import math

from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds, bits_for
from gjcluster.automata.components import Components, component_levels, strong_components
from gjcluster.automata.merging import merge, minimise
from gjcluster.automata.table import DEAD
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.certificates.enclosures import enclosure_fields
from gjcluster.certificates.statements import Fields
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer import perron

MOST_DIGITS = 3000  # the checker reads entries of up to 4,000
_SPARE_BITS = (8, 20, 56)


def _spaced(values: Array) -> str:
    return " ".join(map(str, values.tolist()))


def whole_vector(
    components: Components, enclosure: perron.Enclosure, states: int, bits: int
) -> Array:
    """Whole numbers with no more digits than they need. Where the degrees settle it, ones do."""
    values = np.ones(states, object)
    for index, vector in enclosure.vectors.items():
        whole = perron.as_integers(vector)
        excess = max(0, whole.min().bit_length() - bits)
        start, stop = components.starts[index : index + 2]
        values[components.states[start:stop]] = whole >> excess
    return values


def vector_witness(
    work: Workspace, capacity: Bounds, question: Question, budget: float, job: Job
) -> Fields | None:
    """None if the graph mixes too slowly, or the capacity is too near an end of its interval."""
    table = minimise(work.automaton(job), job)
    lumped = merge(table, None, job)
    components, levels = strong_components(lumped.table), component_levels(lumped.table)
    fields: Fields = {
        "automaton": _spaced(table.ravel()).replace(str(DEAD), "-"),
        "levels": _spaced(levels[lumped.classes]),
    }
    if not len(components.table):
        return {"witness": fields}
    enclosure = None
    for spare in _SPARE_BITS:
        bits = bits_for(question.digits) + spare
        enclosure = perron.radius_bounds(components, bits, enclosure, budget, job)
        if enclosure is None:
            return None
        values = whole_vector(
            components, enclosure, len(lumped.table), bits + 8 + work.letters.bit_length()
        )
        growth, leading = perron.exact_bounds(components, values[components.states], bits + 16)
        growth = growth.within(Bounds.between(0, int(components.degree_ranges()[1].max())))
        places = question.digits + math.ceil(spare / 3) + 8
        if (ends := enclosure_fields(growth, capacity, question.base, places)) is not None:
            level = levels[components.states[components.starts[leading]]]
            fields |= {"vector": _spaced(values[lumped.classes]), "leading": integer_text(level)}
            return {"witness": fields | ends}
    return None
