"""What varies in a table: a parameter of a term, the alphabet's size, a share or a length."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from gjcluster.alphabets.alphabet import to_alphabet
from gjcluster.base.arguments import as_share, parse_range, range_size
from gjcluster.base.errors import InputError, quoted

NUMBER = re.compile(r"-?inf|-?[0-9.][0-9./]*[+%]?")

_LONGEST_LIST = 10**6
_MOST_ALPHABETS = 1000


class Axis(NamedTuple):
    name: str
    values: Sequence[int | str]
    sign: str = ""  # a + or % after each of them
    family: str = ""  # if this is a parameter of a term; the next two then say which
    term: int = 0
    parameter: int = 0
    letters: str = ""  # if this is their share

    @property
    def full_name(self) -> str:
        return f"{self.family}:{self.name}" if self.family else self.name

    @property
    def size(self) -> int:
        return range_size(self.values) if isinstance(self.values, range) else len(self.values)

    def texts(self) -> Iterator[str]:
        """The values as they stand in a term."""
        return (f"{value}{self.sign}" for value in self.values)


def number_in(text: str) -> Fraction | float | None:
    """The number that a value stands for: 40% is 2/5. None for other text, such as 2+."""
    if text == "inf":
        return math.inf
    if len(text) < 200 and NUMBER.fullmatch(text):
        with suppress(ValueError, ZeroDivisionError):
            return Fraction(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    return None


def _require_short(size: int, text: str) -> None:
    if size > _LONGEST_LIST:
        raise InputError(f"a list may have {_LONGEST_LIST:,} values; narrow {quoted(text)}")


def _share_text(share: Fraction, typed: str) -> str:
    """A share in the notation of its range."""
    if "/" in typed:
        return str(share)
    number = share * 100 if "%" in typed else share
    return f"{Decimal(number.numerator) / number.denominator:f}" + "%" * ("%" in typed)


def _shares(text: str) -> tuple[str, ...]:
    """Read 10%..50%..2.5%, 0..1..0.1 or 1/8..1/2..1/8. One % serves the whole range."""
    parts = text.split("..")
    if "%" in text:
        parts = [part.removesuffix("%") + "%" for part in [*parts, "1"][: max(3, len(parts))]]
    read = (number_in(part) if len(part) < 20 else None for part in parts)
    numbers = [number for number in read if isinstance(number, Fraction) and number >= 0]
    if not len(numbers) == len(parts) == 3 or numbers[0] > numbers[1] or not numbers[2]:
        raise InputError(
            f"{quoted(text)} is not a range of shares; write it like 10%..50%..5%, rising"
        )
    first, last, step = numbers
    size = (last - first) // step + 1
    _require_short(size, text)
    return tuple(_share_text(first + number * step, text) for number in range(size))


def _range(text: str, of_shares: bool) -> tuple[Sequence[int | str], str]:
    if of_shares or ("%" in text and "." in text.replace("..", "")):
        return _shares(text), ""
    sign = "+" * text.endswith("+") + "%" * ("%" in text)
    return parse_range(text.removesuffix("+").replace("%", "")), sign


def is_ranged(text: str) -> bool:
    return ".." in text or bool(re.fullmatch(r"\[[^][]*\]", text))


def read_axis(name: str, text: str, of_shares: bool = False) -> Axis:
    """Read a range such as 2..8..2, or a list such as [6..15,inf]."""
    if not (text.startswith("[") and text.endswith("]")):
        return Axis(name, *_range(text, of_shares))
    values: list[str] = []
    for item in map(str.strip, text[1:-1].split(",")):
        if not item:
            raise InputError(
                f"the list {quoted(text)} has an empty place; write it like [2..5,inf]"
            )
        part = Axis(name, *_range(item, of_shares)) if ".." in item else Axis(name, [item])
        _require_short(len(values) + part.size, text)
        values += part.texts()
    return Axis(name, tuple(values))


def whole_axis(name: str, text: str, least: int, most_values: int) -> Axis:
    """The same, where each value must be an integer."""
    axis = read_axis(name, text)
    if axis.size > most_values:
        raise InputError(f"{name} may have {most_values:,} values; narrow {quoted(text)}")
    values = [int(value) if re.fullmatch("[0-9]{1,18}", value) else -1 for value in axis.texts()]
    if min(values) < least:
        raise InputError(f"{name} takes whole numbers of at least {least}, not {quoted(text)}")
    return Axis(name, tuple(dict.fromkeys(values)))


def alphabet_axis(text: str) -> Axis:
    axis = whole_axis("q", text, 1, _MOST_ALPHABETS)
    to_alphabet(max(map(int, axis.values)))  # refuses too many letters
    return axis


def share_bound(text: str) -> str:
    """A value of a range of shares as `letters` takes it, where 0 and 1 would count letters."""
    return f"{text}/1" if text in ("0", "1") else text


def share_axis(letters: str, text: str) -> Axis:
    axis = read_axis("share", text, of_shares=True)
    for value in axis.texts():
        if (read := as_share(share_bound(value))) is None or read.share > 1:
            raise InputError(
                f"a range of shares lies from 0% to 100%, like 10%..50%..5%; {quoted(text)} has "
                f"{quoted(value)}"
            )
    return axis._replace(letters=letters)
