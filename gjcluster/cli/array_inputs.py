"""The constraint on arrays that a command line describes."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import gjcluster as gj
from gjcluster.base.errors import InputError
from gjcluster.base.limits import Job
from gjcluster.cli.inputs import terms_help
from gjcluster.cli.options import add_alphabet, alphabet_of, job_of

_SHAPES = """In an array those hold along rows and columns, and there are also:
  1./.1             a forbidden rectangle, with / between its rows; . is any letter
  box:h,w,lo,hi     every rectangle of h rows and w columns has lo to hi ones"""


def add_directions(parser: ArgumentParser) -> None:
    for flag, lines in ("--across", "rows"), ("--down", "columns"):
        parser.add_argument(
            flag, action="extend", nargs="+", default=[], metavar="TERM", help=f"along {lines} only"
        )


def add_array_terms(parser: ArgumentParser) -> None:
    parser.epilog = f"{terms_help(['block'])}\n{_SHAPES}\n\n{parser.epilog}"
    parser.add_argument("terms", nargs="*", metavar="TERM", help="a word, family, rectangle or box")
    add_directions(parser)
    add_alphabet(parser)


def array_of(options: Namespace) -> tuple[gj.ArrayConstraint, Job]:
    job, alphabet = job_of(options), alphabet_of(options)
    if not (options.terms or options.across or options.down or alphabet):
        raise InputError(
            "no constraint: give terms such as 11 or 1./.1; to forbid nothing, give just -q N"
        )
    array = gj.ArrayConstraint(
        options.terms,
        across=" ".join(options.across),
        down=" ".join(options.down),
        alphabet=list(alphabet.letters) if alphabet else None,
        limits=job.limits,
    )
    return array, job
