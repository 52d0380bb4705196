"""A command's result, gathered once and printed as labelled lines or as JSON."""

import json
import textwrap
from argparse import Namespace
from typing import Any

from gjcluster.api.constraint import Constraint
from gjcluster.api.generating_function import GeneratingFunction
from gjcluster.api.intervals import Interval
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.notation import polynomial_text

_WIDTH = 100


class Report:
    def __init__(self, options: Namespace, constraint: Constraint | None = None) -> None:
        self.is_json = options.format == "json"
        self._lines: list[tuple[str, str]] = []
        self._fields: dict[str, Any] = {}
        if constraint is not None:
            alphabet = constraint.alphabet
            self.add("Alphabet", f"{alphabet} (q = {len(alphabet)})", alphabet=alphabet)

    def add(self, label: str = "", text: str = "", /, **fields: Any) -> None:
        """Add a line for the text form, if `text` is given, and fields for the JSON form."""
        if text:
            self._lines.append((label, text))
        self._fields |= fields

    def add_function(self, function: GeneratingFunction, most: int | None = None) -> None:
        if self.is_json:
            self.add(**function_fields(function))
            return
        self.add("T(x)", polynomial_text(function.numerator, most=most))
        self.add("S(x)", polynomial_text(function.denominator, most=most))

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


def integer_texts(values: Any) -> list[str]:
    return list(map(integer_text, values))


def function_fields(function: GeneratingFunction) -> dict[str, Any]:
    return {
        "numerator": integer_texts(function.numerator),
        "denominator": integer_texts(function.denominator),
    }


def interval_fields(interval: Interval) -> dict[str, str]:
    lower, upper = interval.decimals()
    return {"lower": lower, "upper": upper}


def interval_text(interval: Interval) -> str:
    """The rounded value, then the proved interval: below it, if one line would be too long."""
    lower, upper = interval.decimals()
    if lower == upper:
        return lower if "inf" in lower else f"{lower} exactly"
    if interval.digits <= 20:
        return f"{interval.rounded()}  in [{lower}, {upper}]"
    return f"{interval.rounded()}\nin [{lower},\n    {upper}]"
