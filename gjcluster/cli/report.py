"""A command's result, gathered once and printed as labelled lines or as JSON."""

from __future__ import annotations

import json
import sys
import textwrap
from argparse import Namespace
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice

import gjcluster as gj
from gjcluster.arithmetic.decimals import integer_texts
from gjcluster.arithmetic.notation import polynomial_text
from gjcluster.base.errors import Advising

_WIDTH = 100


def complain(problem: object) -> None:
    print("gjcluster:", " ".join(str(problem).splitlines()), file=sys.stderr)


def text_of(error: Advising, options: Namespace) -> str:
    return error.message.text(options.wording)


def status_of(error: BaseException) -> int:
    if isinstance(error, gj.CertificateError | gj.DecodeError):
        return 1
    return 3 if isinstance(error, gj.LimitError | MemoryError) else 2


class Report:
    def __init__(
        self, options: Namespace, constraint: gj.Constraint | gj.ArrayConstraint | None = None
    ) -> None:
        self.is_json = options.format == "json"
        self._lines: list[tuple[str, str]] = []
        self._fields: dict[str, object] = {}
        if constraint is not None:
            alphabet = constraint.alphabet
            self.add("Alphabet", f"{alphabet} (q = {len(alphabet)})", alphabet=alphabet)

    def add(self, label: str = "", text: str = "", /, **fields: object) -> None:
        """Add a line for the text form, if `text` is given, and fields for the JSON form."""
        if text:
            self._lines.append((label, text))
        self._fields |= fields

    def add_function(self, function: gj.GeneratingFunction, brief: bool = False) -> None:
        if self.is_json:
            top, bottom = integer_texts(function.numerator), integer_texts(function.denominator)
            self.add(numerator=top, denominator=bottom)
            return
        for label, polynomial in (("T(x)", function.numerator), ("S(x)", function.denominator)):
            write = partial(polynomial_text, polynomial)
            whole = f"degree {len(polynomial) - 1:,}; gf prints it"
            self.add(label, abridged(write, whole) if brief else write())

    def print_with_list(
        self, name: str, items: Iterable[object], after: Callable[[], dict[str, object]] = dict
    ) -> None:
        """JSON with one list that is written as it comes, and then perhaps more fields."""
        remaining = iter(items)
        first = list(islice(remaining, 1))  # so that a refusal leaves no JSON begun
        print(json.dumps(self._fields | {name: first})[:-2], end="")
        for item in remaining:
            print(",", json.dumps(item), end="")
        print(
            "]" + "".join(f", {json.dumps(k)}: {json.dumps(v)}" for k, v in after().items()) + "}"
        )

    def print(self, wrap: bool = False) -> None:
        if self.is_json:
            print(json.dumps(self._fields))
            return
        indent = max(len(label) for label, _ in self._lines) + 2
        for label, text in self._lines:
            lines = text.split("\n")
            if wrap:
                lines = [
                    part
                    for line in lines
                    for part in textwrap.wrap(
                        line, _WIDTH - indent, break_long_words=False, break_on_hyphens=False
                    )
                ]
            print(label.ljust(indent) + ("\n" + " " * indent).join(lines))


def abridged(write: Callable[..., str], otherwise: str) -> str:
    """Write a sum on about two lines, leaving out as few of its middle terms as that takes."""
    texts = (write(most=most) for most in (30, 20, 12, 6))
    return next((text for text in texts if len(text) <= 160), otherwise)


def interval_fields(interval: gj.Interval) -> dict[str, str]:
    lower, upper = interval.decimals()
    return {"lower": lower, "upper": upper}


def interval_text(interval: gj.Interval) -> str:
    """The rounded value, then the proved interval: below it, if one line would be too long."""
    lower, upper = interval.decimals()
    if lower == upper:
        return lower if "inf" in lower else f"{lower} exactly"
    if interval.digits <= 20:
        return f"{interval.rounded()}  in [{lower}, {upper}]"
    return f"{interval.rounded()}\nin [{lower},\n    {upper}]"
