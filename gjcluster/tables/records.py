"""Tables in Python."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from decimal import Decimal
from typing import Any

from gjcluster.alphabets.alphabet import AlphabetLike, to_alphabet
from gjcluster.alphabets.letter_costs import CostsLike
from gjcluster.api.count_options import LetterBounds
from gjcluster.arithmetic.decimals import to_fraction
from gjcluster.arithmetic.precision import to_base, to_digits
from gjcluster.base.arguments import as_rational, checked_flag, checked_integer, plain
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job, Limits, to_limits
from gjcluster.tables.certificates import make_folder, save_certificate
from gjcluster.tables.columns import (
    DECIMAL_COLUMNS,
    INTEGER_COLUMNS,
    Cells,
    parse_columns,
    record_columns,
)
from gjcluster.tables.grid import Grid, Line, make_grid
from gjcluster.tables.running import Runner
from gjcluster.tables.settings import Settings, check_request
from gjcluster.tables.wording import InPythonTable
from gjcluster.terms.given import Terms, split_terms


def _value(column: str, text: str | None) -> Decimal | int | str | None:
    name = column.partition(":")[0]
    if text is None or name not in DECIMAL_COLUMNS + INTEGER_COLUMNS:
        return text
    # pandas would turn a column of integers with a blank in it into floats, and so round counts.
    return Decimal(text) if name in DECIMAL_COLUMNS or name == "count" else int(text)


def _seconds(timeout: object) -> Any:
    is_exact = isinstance(timeout, Decimal) or as_rational(timeout) is not None
    return float(to_fraction(timeout, "the timeout")) if is_exact else plain(timeout)


def _records(
    grid: Grid, settings: Settings, runner: Runner, folder: PathLike | None, job: Job
) -> Iterator[dict[str, Any]]:
    names, due = record_columns(settings.columns), 0
    early: dict[int, Cells] = {}
    with closing(runner.run(enumerate(grid.points()), settings)) as running:
        for row, outcome in job.track(running, "rows", grid.size):
            save_certificate(folder, row, outcome)
            early[row] = outcome.worded(InPythonTable())
            while due in early:
                cells, due = early.pop(due), due + 1
                yield {name: _value(name, cells.get(name)) for name in names}


def table(
    constraints: str | Iterable[str],
    *,
    columns: str | Iterable[str] | None = None,
    digits: int | None = None,
    base: int | str | None = None,
    alphabet: AlphabetLike | None = None,
    both_strands: bool = False,
    costs: CostsLike | None = None,
    letters: LetterBounds | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    timeout: float | None = None,
    certificates: PathLike | None = None,
    certificate_version: int | None = None,
    limits: Limits | None = None,
    progress: bool = False,
) -> Iterator[dict[str, Any]]:
    """Yield a dict for each row, in order. A blank cell is None, and a failure fills ``error``.

    `constraints` is one line of terms, or several, with ranges as in ``"rll:0..2,3..7"``.
    """
    job = Job(to_limits(limits), checked_flag(progress, "progress"))
    if isinstance(constraints, str):
        lines = [Line(tuple(constraints.split()))]
    else:
        texts = enumerate(split_terms(constraints), 1)
        lines = [Line(tuple(text.split()), f"line {number}: ") for number, text in texts]
    if not lines:
        raise InputError(f"a table needs at least one constraint, not {quoted(constraints)}")
    common = Terms(alphabet=to_alphabet(alphabet))
    grid, runner = (
        make_grid(lines, common.alphabet, job),
        Runner(checked_integer(jobs, "jobs", 1), executor, _seconds(timeout)),
    )
    settings = Settings(
        common,
        checked_flag(both_strands, "both_strands"),
        parse_columns(columns),
        base if base is None or isinstance(base, str) else to_base(base, 2),
        to_digits(digits),
        job.limits,
        bool(certificates),
        costs,
        certificate_version,
        letters,
    )
    check_request(grid, settings)
    if certificates:
        make_folder(certificates)
    return _records(grid, settings, runner, certificates, job)
