"""Tables in Python."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gjcluster.alphabets.alphabet import Alphabet, AlphabetLike, to_alphabet, word_text
from gjcluster.alphabets.letter_costs import CostsLike
from gjcluster.api.arrays import ArrayConstraint, TermsLike, typed_terms
from gjcluster.api.constraints import Constraint
from gjcluster.api.core import combined_terms
from gjcluster.api.count_options import Bound, LetterBounds
from gjcluster.arithmetic.decimals import to_fraction
from gjcluster.arithmetic.precision import to_base, to_digits
from gjcluster.base.advice import Option
from gjcluster.base.arguments import as_rational, checked_flag, checked_integer, plain
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job, Limits, to_limits
from gjcluster.tables.axes import Axis, alphabet_axis, number_in, share_axis
from gjcluster.tables.certificates import make_folder, save_certificate
from gjcluster.tables.columns import (
    DECIMAL_COLUMNS,
    INTEGER_COLUMNS,
    Cells,
    is_parameter,
    parse_columns,
    record_columns,
)
from gjcluster.tables.directions import directed
from gjcluster.tables.grid import Grid, Line, make_grid
from gjcluster.tables.parameters import Parameters
from gjcluster.tables.running import Runner
from gjcluster.tables.settings import Settings, at_share, check_request, default_columns
from gjcluster.tables.wording import InPythonTable
from gjcluster.terms.given import Terms, split_terms

# Some letters with the first share, the last and the step, or with a list of shares.
LetterRange = (
    tuple[Iterable[Hashable], Bound, Bound, Bound] | tuple[Iterable[Hashable], Sequence[Bound]]
)

_SHOWN_TERMS = 20  # of a `Constraint`, which may have a million


def _parameter(text: str, floats: bool) -> object:
    number = number_in(text)
    if not isinstance(number, Fraction):
        return text if number is None else number
    if number.denominator == 1 and not text.endswith("%"):
        return int(number)
    return float(number) if floats else number


def _value(column: str, text: str | None, floats: bool) -> object:
    name = column.partition(":")[0]
    if text is not None and is_parameter(column):
        return _parameter(text, floats)
    if text is None or name not in DECIMAL_COLUMNS + INTEGER_COLUMNS:
        return text
    if floats:  # pandas takes a larger integer for an object, which it does not plot
        return int(text) if name in INTEGER_COLUMNS and float(text) < 2**63 else float(text)
    # pandas would turn a column of integers with a blank in it into floats, and so round counts.
    return Decimal(text) if name in DECIMAL_COLUMNS or name == "count" else int(text)


def _line(given: object, place: str, both_strands: bool) -> Line:
    if isinstance(given, ArrayConstraint):
        both, across, down, alphabet = typed_terms(given)
        return Line((*both, *directed(across, down, alphabet)), place, given)
    if not isinstance(given, Constraint):
        return Line(tuple(split_terms([given])[0].split()), place)
    if both_strands:
        raise InputError(
            (Option("both_strands"), " does not change a Constraint"), "give it where that is made"
        )
    if combined := combined_terms(given):
        return Line((combined,), place, given)
    terms = given.terms
    shown = [*map(word_text, terms[:_SHOWN_TERMS]), *["..."] * (len(terms) > _SHOWN_TERMS)]
    return Line(tuple(shown), place, given)


def _lines(constraints: object, both_strands: bool) -> list[Line]:
    if isinstance(constraints, str):
        return [Line(tuple(constraints.split()))]
    is_several = isinstance(constraints, Iterable) and not isinstance(constraints, Constraint)
    several: Any = constraints if is_several else [constraints]
    lines = [_line(each, f"line {n}: ", both_strands) for n, each in enumerate(several, 1)]
    if not lines:
        raise InputError(f"a table needs at least one constraint, not {quoted(constraints)}")
    return lines


def _as_arrays(
    lines: list[Line], across: TermsLike | None, down: TermsLike | None, alphabet: Alphabet | None
) -> list[Line]:
    rows, columns = (split_terms(() if terms is None else terms) for terms in (across, down))
    common = directed(rows, columns, alphabet)
    for line in lines:
        if isinstance(line.given, Constraint):
            raise InputError(
                f"{line.place}a Constraint is on words, and this is a table of arrays",
                "give its terms, or an ArrayConstraint",
            )
        if line.given is not None and common:
            raise InputError(
                (Option("across"), " and ", Option("down"), " do not change an ArrayConstraint"),
                "give them where that is made",
            )
    return [line._replace(terms=(*line.terms, *common), is_array=True) for line in lines]


def _as_list(values: Iterable[object]) -> str:
    return f"[{','.join(map(str, values))}]"


def _alphabets(q: object, alphabet: object) -> Axis | None:
    if q is None:
        return None
    if alphabet is not None:
        raise InputError(("give ", Option("q"), " or ", Option("alphabet"), ", not both"))
    if isinstance(q, range) and q.step > 0 and q:
        return alphabet_axis(f"{q[0]}..{q[-1]}..{q.step}")
    return alphabet_axis(
        _as_list(q) if isinstance(q, Iterable) and not isinstance(q, str) else str(q)
    )


def _shares(letters: Any) -> Axis | None:
    """None unless there is a row for each share. Several groups of letters are no range."""
    if not isinstance(letters, tuple | list) or all(isinstance(x, tuple | list) for x in letters):
        return None
    if len(letters) == 4:
        return share_axis(str(letters[0]), "..".join(map(str, letters[1:])))
    if len(letters) == 2 and isinstance(letters[1], Iterable) and not isinstance(letters[1], str):
        return share_axis(str(letters[0]), _as_list(letters[1]))
    return None


def _seconds(timeout: object) -> Any:
    is_exact = isinstance(timeout, Decimal) or as_rational(timeout) is not None
    return float(to_fraction(timeout, "the timeout")) if is_exact else plain(timeout)


def _records(
    grid: Grid, settings: Settings, runner: Runner, folder: PathLike | None, floats: bool, job: Job
) -> Iterator[dict[str, Any]]:
    parameters, points = Parameters(grid, settings.columns), grid.points()
    names, due = record_columns(parameters.columns), 0
    early: dict[int, Cells] = {}
    with closing(runner.run(enumerate(grid.points()), settings)) as running:
        for row, outcome in job.track(running, "rows", grid.size):
            save_certificate(folder, row, outcome)
            early[row] = outcome.worded(InPythonTable())
            while due in early:
                cells, due = early.pop(due) | parameters.cells(next(points)), due + 1
                yield {name: _value(name, cells.get(name), floats) for name in names}


def table(
    constraints: str | Constraint | ArrayConstraint | Iterable[str | Constraint | ArrayConstraint],
    *,
    array: bool = False,
    across: TermsLike | None = None,
    down: TermsLike | None = None,
    columns: str | Iterable[str] | None = None,
    digits: int | None = None,
    base: int | str | None = None,
    alphabet: AlphabetLike | None = None,
    q: int | str | Iterable[int] | None = None,
    both_strands: bool = False,
    costs: CostsLike | None = None,
    letters: LetterBounds | LetterRange | None = None,
    floats: bool = False,
    jobs: int = 1,
    executor: Executor | None = None,
    timeout: float | None = None,
    certificates: PathLike | None = None,
    certificate_version: int | None = None,
    limits: Limits | None = None,
    progress: bool = False,
) -> Iterator[dict[str, Any]]:
    """Yield a dict for each row, in order. A blank cell is None, and a failure fills ``error``.

    `constraints` is one line of terms, or several, with ranges as in ``"rll:0..2,3..7"``. A
    `Constraint` may stand for a line. ``q=range(2, 7)`` gives a row for each size of alphabet, and
    ``letters=("GC", "10%", "90%", "5%")`` one for each share from 10% to 90%. With `floats`, the
    numbers are floats and ints, which pandas plots, and no longer exact.

    With `array`, each line is a constraint on arrays, to which `across` and `down` add terms along
    the rows or the columns only. Where all lines are `ArrayConstraint`s, `array` is implied.
    """
    job = Job(to_limits(limits), checked_flag(progress, "progress"))
    both_strands, floats = (
        checked_flag(both_strands, "both_strands"),
        checked_flag(floats, "floats"),
    )
    common, shares = Terms(alphabet=to_alphabet(alphabet)), _shares(letters)
    lines = _lines(constraints, both_strands)
    are_arrays = [isinstance(line.given, ArrayConstraint) for line in lines]
    if is_array := checked_flag(array, "array") or all(are_arrays):
        lines = _as_arrays(lines, across, down, common.alphabet)
    elif any(are_arrays) or across is not None or down is not None:
        what = "an ArrayConstraint" if any(are_arrays) else "a term across or down"
        raise InputError(f"{what} needs a table of arrays", ("give ", Option("array", True)))
    grid = make_grid(lines, common.alphabet, job, _alphabets(q, alphabet), shares)
    runner = Runner(checked_integer(jobs, "jobs", 1), executor, _seconds(timeout))
    bounds: Any = at_share(letters[0], shares.values[0]) if letters and shares else letters
    settings = Settings(
        common,
        both_strands,
        parse_columns(default_columns(bounds, is_array) if columns is None else columns, is_array),
        base if base is None or isinstance(base, str) else to_base(base, 2),
        to_digits(digits),
        job.limits,
        bool(certificates),
        costs,
        certificate_version,
        bounds,
        is_array=is_array,
    )
    check_request(grid, settings)
    if certificates:
        make_folder(certificates)
    return _records(grid, settings, runner, certificates, floats, job)
