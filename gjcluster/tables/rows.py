"""The computation of one row. It depends on its arguments alone.

This file loads the numerical libraries, so the others import it only where a row is computed. A
process that just hands out rows then leaves the cores to its workers from the start.
"""

from gjcluster.alphabets.alphabet import word_text
from gjcluster.api.arrays import ArrayConstraint, certify_array, from_typed
from gjcluster.api.constraints import Constraint, from_terms
from gjcluster.api.constraints.capacities import certify
from gjcluster.api.lpa_bound import lpa_bound
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.notation import polynomial_text
from gjcluster.arithmetic.precision import to_base
from gjcluster.base.advice import Message
from gjcluster.base.caching import Kept
from gjcluster.base.errors import GJClusterError, InputError, quoted
from gjcluster.families import parse_family
from gjcluster.tables.columns import (
    AT_A_SHARE,
    PARAMETERS,
    POLYNOMIAL_COLUMNS,
    Cells,
    record_columns,
)
from gjcluster.tables.grid import Point
from gjcluster.tables.outcome import Outcome, failure
from gjcluster.tables.settings import Settings, array_terms_at, terms_at


def _fill(cells: Cells, column: str, constraint: Constraint, settings: Settings) -> None:
    """Compute a column's cell, and the others that come with it."""
    name, _, length = column.partition(":")
    digits, base = settings.digits, settings.base
    if name == "count":
        cells[column] = integer_text(constraint.count(int(length), letters=settings.letters))
    elif name == "bits":
        bits = constraint.bits(int(length), letters=settings.letters)
        cells[column] = "" if bits is None else str(bits)
    elif name in ("bits-lower", "bits-upper"):
        bracket = constraint.bits_bracket(int(length), letters=settings.letters)
        for side, end in (("lower", bracket.lower), ("upper", bracket.upper)):
            cells[f"bits-{side}:{length}"] = str(end) if isinstance(end, int) else ""
    elif name in AT_A_SHARE:
        capacity = constraint.capacity(digits, base=base, letters=settings.letters)
        cells["letters-lower"], cells["letters-upper"] = capacity.decimals()
        cells["letters-capacity"] = capacity.rounded()
    elif name.startswith("bracket"):
        if settings.costs:
            raise InputError("a bracket cannot be made with costs")
        ends = constraint.capacity_bracket(digits, base=base).decimals()
        cells["bracket-lower"], cells["bracket-upper"] = ends
    elif name == "words":
        cells[name] = str(len(constraint.words))
    elif name in ("degree", *POLYNOMIAL_COLUMNS):
        function = constraint.generating_function()
        polynomial = function.numerator if name == "numerator" else function.denominator
        cells[name] = str(len(polynomial) - 1) if name == "degree" else polynomial_text(polynomial)
        cells["method"] = function.method
    elif name == "lpa-bound":
        q = len(constraint.alphabet)
        families = [
            parse_family(t) for t in constraint.terms if isinstance(t, str) and t.startswith("lpa:")
        ]
        bounds = [
            lpa_bound(*f.parameters, q=q, digits=digits, base=base) for f in families if q > 1
        ]
        cells[name] = min(bounds, key=lambda bound: bound.lower).rounded() if bounds else ""
    else:
        capacity = constraint.capacity(digits, base=base, costs=settings.costs)
        cells["lower"], cells["upper"] = capacity.decimals()
        cells["capacity"] = capacity.rounded()
        if "growth" in settings.columns:
            cells["growth"] = capacity.growth_rate.rounded()
        cells.setdefault("method", capacity.method)


def _fill_for_array(cells: Cells, column: str, array: ArrayConstraint, settings: Settings) -> None:
    name, _, size = column.partition(":")
    if name == "count":
        rows, columns = map(int, size.split("x"))
        cells[column] = integer_text(array.count(rows, columns))
    else:
        bracket = array.capacity_bracket(settings.digits, base=settings.base)
        cells["lower"], cells["upper"] = bracket.decimals()
        cells["lower-proof"], cells["upper-proof"] = bracket.lower_proof, bracket.upper_proof


def _array_at(point: Point, settings: Settings) -> ArrayConstraint | None:
    if not isinstance(given := point.given, ArrayConstraint):
        typed = array_terms_at(point, settings)
        return from_typed(typed, settings.limits) if typed else None
    if (alphabet := settings.common.alphabet) and set(alphabet.letters) != set(given.alphabet):
        raise InputError(
            f"the ArrayConstraint is over {quoted(given.alphabet)}, not {quoted(alphabet.letters)}"
        )
    limits = given.limits | settings.limits
    return given if limits == given.limits else given.with_limits(limits)


def _constraint_at(point: Point, settings: Settings, latest: Kept[Constraint]) -> Constraint | None:
    if isinstance(given := point.given, Constraint):
        if settings.common.alphabet is not None:
            given &= from_terms(settings.common, settings.limits)
        limits = given.limits | settings.limits
        return given if limits == given.limits else given.with_limits(limits)
    if (terms := terms_at(point, settings)) is None:
        return None
    return latest.get(lambda: from_terms(terms, settings.limits), (terms, settings.limits))


def compute_row(point: Point, settings: Settings, latest: Kept[Constraint]) -> Outcome:
    """A column that fails leaves its reason in `error`, and the other columns go on.

    `latest` holds the constraint of the row before, which the next share can use again.
    """
    settings = settings.at(point)
    try:
        constraint = (
            _array_at(point, settings)
            if settings.is_array
            else _constraint_at(point, settings, latest)
        )
    except GJClusterError as error:
        return failure(point, error.message.at(point.place))
    cells, problems = {"constraint": point.text}, list[Message]()
    certificate = notice = None
    if constraint is None:
        return Outcome(cells)
    cells["alphabet"] = word_text(constraint.alphabet)
    cells["base"] = str(to_base(settings.base, len(constraint.alphabet)))
    # `method` names what the other columns needed, so it comes last.
    columns = sorted(settings.columns, key=lambda column: column == "method")
    for task in ["certificate", *columns] if settings.certificates else columns:
        try:
            if task in cells or task == PARAMETERS:
                continue
            if isinstance(constraint, ArrayConstraint) and task == "certificate":
                certificate, notice = certify_array(constraint, settings.digits, settings.base)
            elif isinstance(constraint, ArrayConstraint):
                _fill_for_array(cells, task, constraint, settings)
            elif task == "certificate":
                certificate, notice = certify(
                    constraint,
                    settings.digits,
                    settings.base,
                    settings.costs,
                    settings.certificate_version,
                )
            else:
                _fill(cells, task, constraint, settings)
        except GJClusterError as error:
            problems.append(error.message)
        except MemoryError:
            problems.append(Message("out of memory"))
    kept = record_columns(settings.columns)
    filled = {name: cells[name] for name in kept if cells.get(name)}
    return Outcome(filled, problems[0].at(point.place) if problems else None, certificate, notice)
