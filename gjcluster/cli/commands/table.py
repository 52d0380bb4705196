"""The command table."""

import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath

from gjcluster.arithmetic.precision import to_base
from gjcluster.base.errors import InputError, import_extra, quoted
from gjcluster.base.limits import Job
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
)
from gjcluster.cli.report import complain
from gjcluster.tables.columns import parse_columns
from gjcluster.tables.formats import SUFFIXES
from gjcluster.tables.grid import Grid, Line, make_grid, read_spec
from gjcluster.tables.plot import Plot
from gjcluster.tables.settings import Settings, check_request
from gjcluster.terms.given import Terms

_CONNECT_SECONDS = 10


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add_precision(parser)
    add_costs(parser)
    add = parser.add_argument
    add("--spec", metavar="FILE", help="one constraint a line, with # comments")
    add(
        "--columns",
        metavar="C,...",
        help="of capacity, lower, upper, growth, count:N, bits:N, words, degree, numerator, "
        "denominator, method, lpa-bound, bracket, alphabet, base",
    )
    add("--letters", metavar="L:A..B", help="count:N and bits:N are of words with A to B of L")
    add("--pivot", action="store_true", help="lay two ranges out as rows and columns")
    add("--output", metavar="FILE", help="write here; the name's ending sets the format")
    add("--resume", action="store_true", help="compute only the rows that --output lacks")
    add("--jobs", type=int, default=1, metavar="N", help="processes to use")
    add("--scheduler", metavar="ADDRESS", help="run the rows on this Dask scheduler")
    add("--timeout", type=float, metavar="SECONDS", help="fail a row that takes longer")
    add("--certificates", metavar="DIR", help="write a certificate for each row")
    add_certificate_version(parser)
    add("--plot", metavar="FILE", help="draw the numeric columns, as PNG, SVG or PDF")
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


def _plot(options: Namespace) -> Plot | None:
    if options.plot:
        return Plot(options.plot, parse_columns(options.columns or "capacity"), options.x_axis)
    if options.x_axis:
        raise InputError("--x-axis goes with --plot")
    return None


def _grid(options: Namespace, common: Terms, job: Job) -> Grid:
    if options.spec is not None:
        Line(tuple(options.terms)).axes()  # a bad range here is refused, not failed in each row
        lines = read_spec(options.spec, options.terms, common.alphabet, job)
    elif options.terms or options.file or common.graphs or (options.costs and common.alphabet):
        lines = [Line(tuple(options.terms))]
    else:
        raise InputError("no constraint: give terms such as rll:0..2,7, or --spec FILE")
    return make_grid(lines, common.alphabet, job)


def _run(options: Namespace) -> int:
    # Only this command needs them, and every command loads this file.
    from gjcluster.tables.output import Destination, check_destination, write_table
    from gjcluster.tables.running import Runner

    job = job_of(options)
    protect_inputs(options, "output", options.spec)
    protect_inputs(options, "plot", options.spec)
    files, common = read_files(options, job)
    grid = _grid(options, common, job)
    columns = parse_columns(options.columns or ("capacity" if options.pivot else None))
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
        None if options.letters is None else letter_bounds(options.letters),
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
        options.pivot,
        options.resume,
        options.certificates,
        _plot(options),
    )
    check_destination(destination, grid, settings)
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
        "--spec constraints.txt --jobs 2 --output table.csv --resume",
    ),
    _add_options,
    _run,
    formats=("csv", "jsonl", "markdown", "latex"),
)
