"""What a family declares, and how its parameters are read."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple

from gjcluster.arguments import as_integer, plain
from gjcluster.arithmetic.decimals import to_fraction
from gjcluster.errors import InputError, quoted
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.rules import Rule

Value = Any  # of a parameter: what its reader returns

_MOST_DIGITS = 18


class UndefinedFamily(InputError):
    """The parameters are well formed, but the family has no member there."""


def read_integer(given: object, label: str) -> int:
    if isinstance(given, str) and re.fullmatch(rf"-?[0-9]{{1,{_MOST_DIGITS}}}", given):
        return int(given)
    number = as_integer(given)
    if number is None or abs(number) >= 10**_MOST_DIGITS:
        hint = "; ranges belong to the table command" if ".." in quoted(given) else ""
        raise InputError(
            f"{label} must be an integer of at most {_MOST_DIGITS} digits, not "
            f"{quoted(given)}{hint}"
        )
    return number


def read_integer_or_inf(given: object, label: str) -> int | float:
    value = plain(given)
    if value is None or (isinstance(value, str | float) and value in ("inf", math.inf)):
        return math.inf
    return read_integer(value, label)


def read_fraction(given: object, label: str) -> Fraction:
    return to_fraction(given, label)


class Parameter(NamedTuple):
    name: str
    least: int | None = 0
    read: Callable[[object, str], Value] = read_integer


@dataclass(frozen=True)
class FamilyRule(Rule):
    """A family is a subclass, with a field for each of its parameters."""

    name: ClassVar[str]
    parameters: ClassVar[tuple[Parameter, ...]]
    summary: ClassVar[str]  # its line in --help
    needs_two_letters: ClassVar[bool] = False
    needs_nucleotides: ClassVar[bool] = False

    alphabet: Alphabet

    @classmethod
    def usage(cls) -> str:
        return f"{cls.name}:{','.join(parameter.name for parameter in cls.parameters)}"

    @staticmethod
    def unmet_condition(*values: Value) -> str | None:
        """What the parameters fail to satisfy, beyond each being at least its least."""
        return None

    @property
    def letters(self) -> int:
        return len(self.alphabet)
