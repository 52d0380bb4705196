"""The options that several commands share: each is declared, and then read."""

import dataclasses
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from gjcluster.alphabets.alphabet import Alphabet, to_alphabet
from gjcluster.arithmetic.notation import NOTATIONS
from gjcluster.arithmetic.precision import to_digits
from gjcluster.base.arguments import as_share, integer_in, parse_range
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job, Limits

EXPORT_FORMATS = tuple(name for name in NOTATIONS if name != "text")


def add_limits(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--limit",
        action="append",
        default=[],
        metavar="NAME=N",
        help="change a limit, as a refusal suggests; repeatable",
    )


def job_of(options: Namespace) -> Job:
    names = [field.name for field in dataclasses.fields(Limits)]
    changes = {}
    for setting in options.limit:
        name, _, value = setting.partition("=")
        is_decimal = re.fullmatch(r"[0-9]{1,18}((\.[0-9]{1,9})?e[0-9]{1,2})?", value)
        number = int(Decimal(value)) if is_decimal else integer_in(value)
        if name not in names or number is None or number >= 10**120:
            raise InputError(
                f"write a limit like states=1e8, not {quoted(setting)}; the names are "
                f"{', '.join(names)}"
            )
        changes[name] = number
    return Job(Limits(**changes), progress=sys.stderr.isatty())


def add_alphabet(parser: ArgumentParser, required: bool = False, ranges: bool = False) -> None:
    group = parser.add_mutually_exclusive_group(required=required)
    group.add_argument(
        "--alphabet",
        metavar="A",
        help="the letters, ranges such as A-Z, or dna, rna or amino-acids",
    )
    summary = "the first N letters of 0-9a-z" + ", or a range such as 2..6" * ranges
    group.add_argument("-q", type=str if ranges else int, metavar="N", help=summary)


def alphabet_of(options: Namespace) -> Alphabet | None:
    return to_alphabet(options.alphabet if options.q is None else options.q)


@contextmanager
def _as_argument() -> Iterator[None]:
    """Of any other kind of error, argparse would drop the text."""
    try:
        yield
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def _base(text: str) -> str:
    with _as_argument():
        return text if text.isdecimal() or (number := integer_in(text)) is None else str(number)


def add_precision(parser: ArgumentParser, base: bool = True) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument("--digits", type=int, metavar="D", help="decimal places; default: 12")
    group.add_argument("--epsilon", metavar="E", help="the greatest width of an interval")
    if base:
        parser.add_argument(
            "--base", type=_base, metavar="B", help="2, e or any integer above 1; default: q"
        )


def digits_of(options: Namespace) -> int:
    return to_digits(options.digits, options.epsilon)


def add_method(parser: ArgumentParser) -> None:
    methods = ("auto", "bareiss", "modular", "spectral")
    parser.add_argument("--method", choices=methods, default="auto", help="how to find T/S")


def assignments(text: str | None, option: str) -> dict[str, str] | None:
    """Read a=1,b=t."""
    if text is None:
        return None
    pairs = [item.strip().rpartition("=") for item in text.split(",")]
    found = {key: value for key, _, value in pairs}
    if "" in found or len(found) < len(pairs):
        raise InputError(f"write {option} like 0=a,1=1/2, naming each once, not {quoted(text)}")
    return found


def letter_bounds(text: str) -> tuple[str, int | str, int | str]:
    """Read GC:4..6, 1:3, GC:40%..60% or 1:1/5. In 40..60%, the sign serves both ends."""
    letters, _, bounds = text.rpartition(":")
    least, _, most = bounds.partition("..")
    most = most or least
    if letters and most.endswith("%"):
        return letters, least.removesuffix("%") + "%", most
    if letters and ".." not in most and any(map(as_share, (least, most))) and "%" not in least:
        first, last = (f"{end}/1" if end in ("0", "1") else end for end in (least, most))
        return letters, first, last
    if not letters or "%" in bounds or (totals := parse_range(bounds)).step != 1:
        raise InputError(f"write --letters like GC:4..6, GC:40%..60% or 1:1/5, not {quoted(text)}")
    return letters, totals[0], totals[-1]


def add_costs(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--costs",
        metavar="L=C,...",
        help="per unit of cost: d=2 is the cost of d, and A:C=3 that of C after A; default: 1 each",
    )


def costs_of(options: Namespace) -> dict[str, int] | None:
    costs = assignments(options.costs, "--costs")
    if costs is None:
        return None
    numbers = {}
    for name, cost in costs.items():
        number = integer_in(cost)
        if number is None or not 0 <= number < 10**18:
            raise InputError(
                f"the cost of {quoted(name)} must be a positive integer, not {quoted(cost)}"
            )
        numbers[name] = number
    return numbers


def add_certificate_version(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--certificate-version",
        type=int,
        choices=(1, 2),
        help="1 lists the words, and 2 states the terms; default: 1 where it can serve, else 2",
    )


def to_integer(text: str) -> int:
    """Like `int`, but it also reads 1e6 and 10^9+7."""
    number = integer_in(text)
    return int(text) if number is None else number


def integer_argument(text: str) -> int:
    with _as_argument():
        return to_integer(text)


def whole_number(text: str, option: str) -> int:
    try:
        return to_integer(text)
    except InputError as error:
        raise error.at(f"{option}: ") from None
    except ValueError:
        raise InputError(f"{option} takes whole numbers, not {quoted(text)}") from None
