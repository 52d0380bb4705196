"""The command table."""

import logging
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath
from typing import TYPE_CHECKING

from gjcluster.arithmetic.precision import to_base
from gjcluster.base.errors import InputError, import_extra, quoted
from gjcluster.base.limits import Job
from gjcluster.cli.array_inputs import add_directions
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, protect_inputs, read_files, report_files
from gjcluster.cli.options import (
    add_certificate_version,
    add_costs,
    add_precision,
    costs_of,
    digits_of,
    job_of,
    letter_bounds,
    whole_number,
)
from gjcluster.cli.report import complain
from gjcluster.tables.axes import Axis, alphabet_axis, is_ranged, share_axis
from gjcluster.tables.columns import ARRAY_COLUMN_NAMES, COLUMN_NAMES, ColumnsLike, parse_columns
from gjcluster.tables.directions import directed
from gjcluster.tables.formats import SUFFIXES
from gjcluster.tables.grid import Grid, Line, make_grid, read_spec
from gjcluster.tables.plot import Plot, default_title
from gjcluster.tables.settings import Settings, at_share, check_request, default_columns
from gjcluster.tables.views import make_view
from gjcluster.terms.given import Terms

if TYPE_CHECKING:
    from gjcluster.api.count_options import LetterBounds

_CONNECT_SECONDS = 10
_PER_INCH = {"": 1, "in": 1, "cm": 2.54, "mm": 25.4}


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser, ranges=True)
    add_precision(parser)
    add_costs(parser)
    add = parser.add_argument
    add("--spec", metavar="FILE", help="one constraint a line, with # comments")
    add("--columns", metavar="C,...", help=f"of {COLUMN_NAMES}; N may be a range")
    add(
        "--letters",
        metavar="L:A..B",
        help="letters-capacity, count:N and bits:N are of words with A to B of L; with a step, as "
        "in GC:10%%..90%%..5%%, a row for each share",
    )
    add(
        "--array",
        action="store_true",
        help=f"two dimensions, with the terms of 'array' and the columns {ARRAY_COLUMN_NAMES}",
    )
    add_directions(parser)
    add("--pivot", action="store_true", help="lay two ranges out as rows and columns")
    add("--output", metavar="FILE", help="write here; the name's ending sets the format")
    add("--resume", action="store_true", help="compute only the rows that --output lacks")
    add("--jobs", type=int, default=1, metavar="N", help="processes to use")
    add("--scheduler", metavar="ADDRESS", help="run the rows on this Dask scheduler")
    add("--timeout", type=float, metavar="SECONDS", help="fail a row that takes longer")
    add("--certificates", metavar="DIR", help="write a certificate for each row")
    add_certificate_version(parser)
    add("--plot", metavar="FILE", help="draw the numeric columns, as PNG, SVG or PDF")
    add("--plot-title", metavar="TEXT", help="default: the terms")
    add("--plot-size", metavar="WxH", help="in inches, or like 12x8cm")
    add("--x-axis", metavar="NAME", help="the parameter along the plot's x axis; default: the last")


@contextmanager
def _cluster(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    distributed = import_extra("distributed", "cluster", "--scheduler")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {quoted(address)} ({quoted(str(error), 80)}); "
            "start one with 'dask scheduler'"
        ) from None
    logging.disable()  # Dask logs tracebacks for what we say in one line
    try:
        with client:
            if not client.nthreads():
                complain("the scheduler has no workers yet; waiting for one")
            yield client.get_executor(pure=False)
    finally:
        logging.disable(logging.NOTSET)


def _form(options: Namespace) -> str:
    suffix = PurePath(options.output or "").suffix.lower()
    if not options.format and suffix and suffix not in SUFFIXES:
        raise InputError(f"no format is known by the ending {quoted(suffix)}; give --format")
    return str(options.format or SUFFIXES.get(suffix, "text"))


def _inches(text: str) -> tuple[float, float]:
    side = r"([0-9]{1,4}(?:\.[0-9]{1,9})?)"
    if not (match := re.fullmatch(f"{side}x{side}(|in|cm|mm)", text)):
        raise InputError(f"write --plot-size like 6x4 in inches, or 12x8cm, not {quoted(text)}")
    return float(match[1]) / _PER_INCH[match[3]], float(match[2]) / _PER_INCH[match[3]]


def _plot(options: Namespace, grid: Grid, columns: ColumnsLike) -> Plot | None:
    if not options.plot:
        for name in ("x_axis", "plot_title", "plot_size"):
            if getattr(options, name) is not None:
                raise InputError(f"--{name.replace('_', '-')} goes with --plot")
        return None
    title = default_title(grid.lines[0].terms) if options.plot_title is None else options.plot_title
    size = None if options.plot_size is None else _inches(options.plot_size)
    return Plot(options.plot, make_view(grid, columns), options.x_axis, title, size)


def _alphabets(text: str | None) -> tuple[int | None, Axis | None]:
    """The size of the alphabet in which files are read, and the range if -q has one."""
    if text is None or not is_ranged(text):
        return None if text is None else whole_number(text, "-q"), None
    axis = alphabet_axis(text)
    return max(map(int, axis.values)), axis


def _letters(text: str | None) -> "tuple[LetterBounds | None, Axis | None]":
    """The bounds of the first row, and the range if --letters has a step or a list."""
    if text is None:
        return None, None
    letters, _, bounds = text.rpartition(":")
    if letters and (bounds.count("..") > 1 or bounds.startswith("[")):
        if re.fullmatch(r"[0-9]+\.\.[0-9]+\.\.1", bounds):  # a step of one letter is no step
            return letter_bounds(text), None
        axis = share_axis(letters, bounds)
        return at_share(letters, axis.values[0]), axis
    return letter_bounds(text), None


def _check_dimensions(options: Namespace) -> None:
    for name in ("file", "graph", "matrix") if options.array else ():
        if getattr(options, name):
            raise InputError(
                f"--{name} does not go with arrays, which take only terms; type them, or put them "
                "in a --spec file"
            )
    if not options.array and (options.across or options.down):
        raise InputError("--across and --down go with --array")


def _lines(options: Namespace, common: Terms, job: Job) -> list[Line]:
    terms = (*options.terms, *directed(options.across, options.down, common.alphabet))
    line = Line(terms, is_array=options.array)
    if options.spec is not None:
        line.axes()  # a bad range here is refused, not failed in each row
        return read_spec(options.spec, line, common.alphabet, job)
    needs_no_terms = common.alphabet and (options.costs or options.letters or options.array)
    if terms or options.file or common.graphs or needs_no_terms:
        return [line]
    raise InputError("no constraint: give terms such as rll:0..2,7, or --spec FILE")


def _run(options: Namespace) -> int:
    # Only this command needs them, and every command loads this file.
    from gjcluster.tables.output import Destination, check_destination, write_table
    from gjcluster.tables.running import Runner

    job = job_of(options)
    _check_dimensions(options)
    protect_inputs(options, "output", options.spec)
    protect_inputs(options, "plot", options.spec)
    options.q, alphabets = _alphabets(options.q)
    letters, shares = _letters(options.letters)
    files, common = read_files(options, job)
    grid = make_grid(_lines(options, common, job), common.alphabet, job, alphabets, shares)
    defaults = default_columns(letters, options.array)
    # In a pivot or a plot. The ends for arrays may lie far apart, so a plot has both.
    drawn = options.columns or (defaults if options.array and not options.pivot else defaults[:1])
    columns = parse_columns(drawn if options.pivot else options.columns or defaults, options.array)
    base = None if options.base in (None, "q") else to_base(options.base, 2)
    digits = digits_of(options)
    settings = Settings(
        common,
        options.both_strands,
        columns,
        base,
        digits,
        job.limits,
        bool(options.certificates),
        costs_of(options),
        options.certificate_version,
        letters,
        options.extendable,
        options.array,
    )
    if (alphabet := check_request(grid, settings)) is not None:
        report_files(files, alphabet, job)
    elif options.spec is None:
        complain("the family is defined at no point of these ranges, so every row is blank")
    runner = Runner(options.jobs, None, options.timeout)
    if options.scheduler is not None and options.jobs > 1:
        raise InputError("give --jobs or --scheduler, not both")
    destination = Destination(
        options.wording,
        _form(options),
        options.output,
        make_view(grid, drawn) if options.pivot else None,
        options.resume,
        options.certificates,
        _plot(options, grid, drawn),
    )
    check_destination(destination)
    with _cluster(options.scheduler) as executor:
        failed, reason = write_table(
            grid, settings, replace(runner, executor=executor), destination, job
        )
    if failed:
        complain(f"{failed:,} of {grid.size:,} rows failed; the first is {reason}")
    return 1 if failed else 0


COMMAND = Command(
    "table",
    "one row for each constraint of a grid or a file",
    (
        "lpa:6..7,2..4 --columns capacity,lpa-bound --format latex",
        "'rll:0..5,[6..15,inf]' --pivot --digits 4",
        "gc:10,4,6 run:1..6 --base 2 --columns capacity,bits:150 --plot rates.png",
        "run:3 --alphabet dna --base 2 --letters GC:0%..100%..5% --plot gc.png",
        "run:1..3 -q 2..4 --columns parameters,capacity,count:10..12",
        "--array box:2,2,0,1..3 --columns lower,upper,count:8x9 --digits 2",
        "--spec constraints.txt --jobs 2 --output table.csv --resume",
    ),
    _add_options,
    _run,
    formats=("csv", "jsonl", "markdown", "latex"),
)
