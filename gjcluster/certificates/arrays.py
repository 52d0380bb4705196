"""Writing a certificate for arrays. Its checker works out the fronts, so it lists only weights."""

import base64
from dataclasses import replace
from fractions import Fraction

from gjcluster.arithmetic.precision import Base
from gjcluster.arrays.bounds import ByCylinder, ByQuotient, ByStrip, ByTile, End, Witness
from gjcluster.arrays.machine import Machine
from gjcluster.arrays.search import Ends
from gjcluster.arrays.terms import Plane
from gjcluster.arrays.weights import StripVector
from gjcluster.automata.table import DEAD
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.certificates.checker.reading import ARRAY_FORMAT
from gjcluster.certificates.enclosures import log_base_field
from gjcluster.certificates.statements import Fields, names_beside_terms, recorded_terms
from gjcluster.certificates.verifying import measured_effort
from gjcluster.certificates.writing import Written, json_text, most_effort, notice_of

_LOG_PLACES = 50


def _statement(plane: Plane) -> Fields:
    families = plane.across.families | plane.down.families
    names = names_beside_terms(replace(plane.across, families=families))

    def named(coded: str) -> list[str]:
        return [names[ord(code)] for code in sorted(coded)]

    return {
        "alphabet": names,
        "across": recorded_terms(plane.across, names),
        "down": recorded_terms(plane.down, names),
        "rectangles": [[list(map(named, row)) for row in r] for r in sorted(plane.rectangles)],
        "boxes": [[*map(str, box), named(plane.alphabet.ones)] for box in sorted(plane.boxes)],
    }


def _spaced(values: Array | list[int]) -> str:
    return " ".join("-" if value == DEAD else str(value) for value in np.ravel(values).tolist())


def _weights(weights: Array) -> list[str]:
    single = weights.astype("<f4")
    stored = single if (single == weights).all() else weights.astype("<f8")
    return [f"float{8 * stored.itemsize}", base64.b64encode(stored.tobytes()).decode()]


def _rate(rate: Fraction) -> list[str]:
    return [str(rate.numerator), str(rate.denominator)]


def _vector(vector: StripVector) -> Fields:
    width, weights, rate = vector
    return {"width": str(width), "rate": _rate(rate), "weights": _weights(weights)}


def _evidence(witness: Witness) -> tuple[str, Fields]:
    match witness:
        case ByStrip(vector):
            return "strip", {"vector": _vector(vector)}
        case ByCylinder(vector):
            return "cylinder", {"vector": _vector(vector)}
        case ByQuotient(wide, narrow):
            return "quotient", {"wide": _vector(wide), "narrow": _vector(narrow)}
        case ByTile(front, rows):
            return "tile", {"front": _spaced(front), "rows": list(map(_spaced, rows))}
    return "markov", {
        "order": str(witness.order),
        "rate": _rate(witness.rate),
        "windows": _weights(witness.windows),
        "positions": _weights(witness.positions),
    }


def _end(end: End, machines: list[Machine]) -> Fields:
    (method, evidence), (down, symbols, across, _) = _evidence(end.witness), machines[end.is_turned]
    tables = {"down": _spaced(down), "symbols": _spaced(symbols), "across": _spaced(across)}
    return {"method": method, "turned": end.is_turned, "machine": tables} | evidence


def write_array_certificate(
    plane: Plane, machines: list[Machine], ends: Ends, base: Base, claim: tuple[str, str], job: Job
) -> Written:
    """The check's cost shows only as it goes, so the whole check is run to find its effort."""
    witness = {
        "log_base": log_base_field(base, _LOG_PLACES),
        "lower": ends.lower and _end(ends.lower, machines),
        "upper": _end(ends.upper, machines),
    }
    head: Fields = {"format": ARRAY_FORMAT, "version": 1}
    body = _statement(plane) | {"base": str(base), "lower": claim[0], "upper": claim[1]}
    body["witness"] = witness
    draft = json_text(head | body).encode() + b" " * 30  # room for the effort
    most = most_effort(job)
    if (effort := measured_effort(draft, most, job)) is None:
        raise LimitError(
            f"no certificate can be made: its check would take more than {most:,} s or too much "
            "memory",
            ways=("ask for fewer digits", "ask for the capacity alone"),
        )
    return Written(json_text(head | {"effort": str(effort)} | body), notice_of(effort))
