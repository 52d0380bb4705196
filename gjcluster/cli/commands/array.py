"""The command array."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from gjcluster.arithmetic.decimals import integer_texts
from gjcluster.arithmetic.precision import to_base
from gjcluster.base.arguments import parse_range, range_size
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.cli.array_inputs import add_array_terms, array_of
from gjcluster.cli.command import Command, CommandGroup
from gjcluster.cli.options import EXPORT_FORMATS, add_precision, digits_of, whole_number
from gjcluster.cli.report import Report
from gjcluster.cli.wording import OnCommandLine


def _count_options(parser: ArgumentParser) -> None:
    add_array_terms(parser)
    add = parser.add_argument
    add(
        "--size",
        required=True,
        metavar="RxC",
        help="rows and columns, each perhaps a range; one number or range for squares; or a list",
    )
    add("--mod", metavar="M", help="reduce the counts modulo M; one side may then be huge")


def _sizes(text: str, job: Job) -> list[tuple[range, range]]:
    sizes: list[tuple[range, range]] = []
    for part in text.lower().replace("\u00d7", "x").split(","):
        if part.count("x") > 1 or not all(part.split("x")):
            raise InputError(f"write --size like 8x9, 1..10x4 or 2..6, not {quoted(text)}")
        sides = list(map(parse_range, part.split("x")))
        rows, columns = sides[0], sides[-1]
        job.require("rows", len(sizes) + range_size(rows), "{} counts were asked for")
        sizes += (
            [(rows, columns)] if "x" in part else [(range(n, n + 1), range(n, n + 1)) for n in rows]
        )
    return sizes


def _count(options: Namespace) -> None:
    array, job = array_of(options)
    mod = None if options.mod is None else whole_number(options.mod, "--mod")
    sizes = _sizes(options.size, job)
    # The last is mostly the largest, and a refusal should come first.
    parts = [array.counts(*size, mod=mod, progress=job.progress) for size in reversed(sizes)]
    found = {f"{r}x{c}": count for part in reversed(parts) for (r, c), count in part.items()}
    counts, report = (
        dict(zip(found, integer_texts(list(found.values())), strict=True)),
        Report(options, array),
    )
    report.add(counts=counts)
    for size, text in counts.items():
        report.add(size, text)
    report.print()


def _gf_options(parser: ArgumentParser) -> None:
    add_array_terms(parser)
    parser.add_argument("--width", type=int, required=True, metavar="W", help="the columns")


def _gf(options: Namespace) -> None:
    array, job = array_of(options)
    function = array.generating_function(options.width, progress=job.progress)
    if options.format in EXPORT_FORMATS:
        print(function.export(options.format))
        return
    report = Report(options, array)
    report.add_function(function)
    report.print()


def _capacity_options(parser: ArgumentParser) -> None:
    add_array_terms(parser)
    add_precision(parser)
    parser.add_argument("--certificate", metavar="FILE", help="also write a proof to FILE")


def _capacity(options: Namespace) -> None:
    from gjcluster.api.arrays import save_array_certificate  # loads numerical libraries

    array, job = array_of(options)
    base, digits = to_base(options.base, len(array.alphabet)), digits_of(options)
    path = options.certificate
    saved = (
        None if path is None else save_array_certificate(array, path, digits, base, job.progress)
    )
    bracket = array.capacity_bracket(digits, base=base, progress=job.progress)
    report, (lower, upper) = Report(options, array), bracket.decimals()
    report.add("Capacity", f"in {bracket}  (base {base})", base=str(base), lower=lower, upper=upper)
    report.add("Lower end", bracket.lower_proof, lower_proof=bracket.lower_proof)
    report.add("Upper end", bracket.upper_proof, upper_proof=bracket.upper_proof)
    if saved:
        written, claim = saved
        check = OnCommandLine().spell(written.notice.check(path))
        report.add("Certificate", path, certified={"lower": claim[0], "upper": claim[1]})
        if claim != (lower, upper):
            report.add("It claims", "[{}, {}]".format(*claim))
        report.add("Check with", check, verify_command=check)
    report.print()


COMMAND = CommandGroup(
    "array",
    "counts, T/S and capacity bounds in two dimensions",
    (
        Command(
            "count",
            "exact counts of free arrays",
            ("11 --size 1..8", "--across 000 --down 11 --size 1..5x4", "box:2,2,1,3 --size 6x6"),
            _count_options,
            _count,
        ),
        Command(
            "gf",
            "T/S of a strip, in which x counts the rows",
            ("11 1./.1 --width 4",),
            _gf_options,
            _gf,
            formats=EXPORT_FORMATS,
        ),
        Command(
            "capacity",
            "a proved lower and upper bound, for each cell",
            ("11 --digits 6 --certificate squares.json", "run:1 -q 3 --base 2 --limit work=1e9"),
            _capacity_options,
            _capacity,
        ),
    ),
)
