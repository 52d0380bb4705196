"""The command capacity."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from os.path import realpath
from typing import TypedDict

import gjcluster as gj
from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.arithmetic.precision import Base, to_base
from gjcluster.base.limits import Job
from gjcluster.cli.brackets import add_bracket
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of, protect_inputs
from gjcluster.cli.options import (
    EXPORT_FORMATS,
    add_certificate_version,
    add_costs,
    add_precision,
    costs_of,
    digits_of,
    letter_bounds,
)
from gjcluster.cli.report import (
    Report,
    interval_fields,
    interval_text,
)
from gjcluster.cli.wording import OnCommandLine


class Precision(TypedDict):
    digits: int
    base: Base
    costs: dict[str, int] | None
    progress: bool


Shares = tuple[str, int | str, int | str]


def precision_of(options: Namespace, constraint: gj.Constraint, job: Job) -> Precision:
    """Check the digits and the base before any long work."""
    digits = digits_of(options)
    job.require_digits(digits)
    base = to_base(options.base, len(constraint.alphabet))
    return Precision(digits=digits, base=base, costs=costs_of(options), progress=job.progress)


def _add_possible_shares(report: Report, constraint: gj.Constraint, letters: str) -> None:
    if (ends := constraint.possible_shares(letters)) is None:
        report.add(possible_shares=None)
    else:
        least, most = map(str, ends)
        text = f"at least {least} and at most {most} of a long word is {letters}"
        report.add("Shares", text, possible_shares={"least": least, "most": most})


def add_capacity(
    report: Report, constraint: gj.Constraint, precision: Precision, letters: Shares | None = None
) -> str:
    """Return the method that ran."""
    capacity, costs = constraint.capacity(**precision, letters=letters), precision["costs"]
    per_cost = ", per unit of cost" if costs else ""
    text = interval_text(capacity)
    if capacity.longest_word is not None:
        text += f": the language is finite, and its longest word has length {capacity.longest_word}"
    elif capacity.upper < 0:
        text += ": no long word has that share"
    else:
        text += f"  (base {capacity.base}{per_cost})"
    fields = interval_fields(capacity) | {"capacity": capacity.rounded()}
    report.add("Capacity", text, base=str(capacity.base), **fields)
    if Alphabet(constraint.alphabet).nucleotides:
        other = constraint.capacity(
            precision["digits"], base=4 if capacity.base == 2 else 2, costs=costs, letters=letters
        )
        bits = capacity if capacity.base == 2 else other
        unit = (
            "bits per nucleotide" if other is bits and not costs else f"base {other.base}{per_cost}"
        )
        report.add(
            "", f"{interval_text(other)}  ({unit})", bits_per_nucleotide=interval_fields(bits)
        )
    growth, root = capacity.growth_rate, capacity.root
    report.add("Growth rate", interval_text(growth), growth_rate=interval_fields(growth))
    if letters is None:
        report.add("Root of S", interval_text(root), root=interval_fields(root))
    else:
        _add_possible_shares(report, constraint, letters[0])
    report.add(longest_word=capacity.longest_word)
    return capacity.method


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add_precision(parser)
    add_costs(parser)
    parser.add_argument(
        "--letters",
        action="append",
        metavar="L:P",
        help="of the words with that share of the letters L, as in GC:40%%..60%% or 1:1/5",
    )
    parser.add_argument("--certificate", metavar="FILE", help="also write a proof to FILE")
    add_certificate_version(parser)
    parser.add_argument("--coq", metavar="FILE.v", help="also write a theorem that Coq checks")
    parser.add_argument(
        "--bracket",
        action="store_true",
        help="past the limits, bound it by a stricter and a looser constraint",
    )


def _print_bracket(
    report: Report, options: Namespace, constraint: gj.Constraint, precision: Precision
) -> None:
    for name in ("certificate", "coq", "costs"):
        if getattr(options, name) is not None:
            raise gj.InputError(f"--bracket does not go with --{name}; give it the stricter terms")
    base, progress = precision["base"], precision["progress"]
    bracket = constraint.capacity_bracket(precision["digits"], base=base, progress=progress)
    report.add(base=str(base))
    add_bracket(report, "Capacity", options, constraint, bracket, f"base {base}")
    report.print()


def _exact(
    options: Namespace, constraint: gj.Constraint, precision: Precision
) -> gj.ExactCapacity | None:
    if options.format not in EXPORT_FORMATS:
        return None
    if options.bracket:
        raise gj.InputError(
            f"--format {options.format} is for the exact value; leave --bracket out"
        )
    base, costs, progress = precision["base"], precision["costs"], precision["progress"]
    return constraint.exact_capacity(base=base, costs=costs, progress=progress)


def _write_coq(options: Namespace, constraint: gj.Constraint, precision: Precision) -> None:
    if options.coq is None:
        return
    if options.costs is not None:
        raise gj.InputError("a proof for Coq does not cover costs; ask for --certificate FILE")
    if options.certificate and realpath(options.certificate) == realpath(options.coq):
        raise gj.InputError("--coq and --certificate name one file; choose another")
    digits, base, progress = precision["digits"], precision["base"], precision["progress"]
    constraint.coq_proof(options.coq, digits=digits, base=base, progress=progress)


def _certify(options: Namespace, constraint: gj.Constraint, precision: Precision) -> str:
    """Write the certificate if one was asked for, and return the command that checks it."""
    from gjcluster.api.constraints.capacities import save_certificate  # loads numerical libraries

    path, version = options.certificate, options.certificate_version
    if path is None:
        if version is not None:
            raise gj.InputError("--certificate-version needs --certificate FILE")
        return ""
    notice = save_certificate(constraint, path, version=version, **precision).notice
    return OnCommandLine().spell(notice.check(path))


def _letters_of(options: Namespace) -> Shares | None:
    if options.letters is None:
        return None
    if len(options.letters) > 1:
        raise gj.InputError("a capacity takes --letters once, for one group of letters")
    for name in ("certificate", "coq", "bracket"):
        if getattr(options, name):
            raise gj.InputError(f"--{name} does not cover the capacity under --letters")
    if options.format in EXPORT_FORMATS:
        raise gj.InputError(
            f"--format {options.format} is for an exact value, and --letters has none"
        )
    return letter_bounds(options.letters[0])


def _run(options: Namespace) -> None:
    letters = _letters_of(options)
    protect_inputs(options, "certificate")
    protect_inputs(options, "coq")
    constraint, job = constraint_of(options)
    report, precision = Report(options, constraint), precision_of(options, constraint, job)
    exact = _exact(options, constraint, precision)
    if options.bracket:
        _print_bracket(report, options, constraint, precision)
        return
    _write_coq(options, constraint, precision)
    check = _certify(options, constraint, precision)
    if exact is not None:
        print(exact.export(options.format))
        return
    constraint.capacity(**precision, letters=letters)
    with job.waiting("writing the digits"):
        method = add_capacity(report, constraint, precision, letters)
    report.add("Method", method, method=method)
    if options.certificate is not None:
        report.add("Certificate", options.certificate)
        report.add("Check with", check, verify_command=check)
    if options.coq is not None:
        report.add("Coq proof", options.coq)
    report.print()


COMMAND = Command(
    "capacity",
    "the capacity as a proved interval, or exactly for an algebra system",
    (
        "rll:2,7 --digits 50",
        "gc:10,4,6 run:3 --base 2",
        "run:3 --alphabet dna --letters GC:40%",
        "rll:1,3 --format pari",
        "tt ts st ss --alphabet dqts --costs d=2,q=4,t=3,s=6 --base 2",
        "lb:100,10 --bracket --limit work=1e9",
        "pa:6 --digits 1000 --certificate pa6.json",
        "rll:2,7 --digits 30 --coq rll.v",
    ),
    _add_options,
    _run,
    formats=EXPORT_FORMATS,
)
