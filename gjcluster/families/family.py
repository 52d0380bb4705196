"""What a family declares, and how its parameters are read."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.arithmetic.decimals import to_fraction
from gjcluster.arithmetic.names import NAME
from gjcluster.base.advice import Ask
from gjcluster.base.arguments import Amount, as_integer, as_percentage, integer_in, plain
from gjcluster.base.errors import InputError, quoted
from gjcluster.rules.rule import Rule

Value = Any  # of a parameter: what its reader returns

_MOST_DIGITS = 18
_INFINITIES = ("inf", "+inf", "oo", "Infinity")  # as each library prints its own
_NO_SYMBOLS = ("inf", "infinity", "infty", "oo", "nan", "none")  # these were meant as values


class UndefinedFamily(InputError):
    """The parameters are well formed, but the family has no member there."""


def read_integer(given: object, label: str) -> int:
    try:
        number = integer_in(given) if isinstance(given, str) else as_integer(given)
    except InputError:  # too large, and a parameter has a limit of its own
        number = None
    if number is None or abs(number) >= 10**_MOST_DIGITS:
        hint = ("ranges belong to ", Ask("table")) if ".." in quoted(given) else ""
        raise InputError(
            f"{label} must be an integer of at most {_MOST_DIGITS} digits, not {quoted(given)}",
            hint,
        )
    return number


def read_integer_or_inf(given: object, label: str) -> int | float:
    value = plain(given)
    names = ("inf",) if isinstance(value, str) else _INFINITIES
    if value is None or (as_integer(value) is None and str(value) in names):
        return math.inf
    return read_integer(value, label)


def read_fraction(given: object, label: str) -> Fraction:
    return to_fraction(given, label)


def read_amount(given: object, label: str) -> Amount:
    return as_percentage(given) or read_integer(given, f"{label}, unless it is like 40%,")


def read_text(given: object, label: str) -> str:
    if not isinstance(given, str) or not given:
        raise InputError(f"{label} must be text that is not empty, not {quoted(given)}")
    return str(given)


class Parameter(NamedTuple):
    name: str
    least: int | None = 0
    read: Callable[[object, str], Value] = read_integer
    is_optional: bool = False

    @property
    def is_text(self) -> bool:
        """Text is named by a word in capitals, as in any usage line."""
        return len(self.name) > 1 and self.name.isupper()

    def is_symbol(self, given: object) -> bool:
        """Whether a name stands where a number should."""
        if self.is_text or not isinstance(given, str):
            return False
        return bool(NAME.fullmatch(given)) and given.lower() not in _NO_SYMBOLS


def rising_to(most: int, least: int = 1) -> list[int]:
    """Values for a ladder: each of the first few, then ever sparser ones, and `most` last."""
    values, value = [], least
    while value < most:
        values.append(value)
        value += 1 + value // 12
    return [*values, most] if least <= most else []


def term_text(name: str, values: Iterable[Value]) -> str:
    return f"{name}:{','.join(map(str, values))}"


@dataclass(frozen=True)
class FamilyRule(Rule):
    """A family is a subclass, with a field for each of its parameters."""

    name: ClassVar[str]
    parameters: ClassVar[tuple[Parameter, ...]]
    summary: ClassVar[str]  # its line in the help
    needs_two_letters: ClassVar[bool] = False
    needs_nucleotides: ClassVar[bool] = False
    needs_zero: ClassVar[bool] = False  # whether it matters which letter plays 0
    has_formula: ClassVar[bool] = False  # whether `answers/formula.py` takes symbols in it

    alphabet: Alphabet

    @classmethod
    def usage(cls) -> str:
        return f"{cls.name}:{','.join(parameter.name for parameter in cls.parameters)}"

    @classmethod
    def split(cls, text: str) -> list[str]:
        """The parameters in the text after the colon."""
        return text.split(",", len(cls.parameters) - 1 if cls.parameters[-1].is_text else -1)

    @staticmethod
    def normalised(*values: Value) -> tuple[Value, ...]:
        """The one spelling of parameters that can be written in several ways."""
        return values

    @staticmethod
    def letters_used(*values: Value) -> str:
        """The letters in the parameters, from which the alphabet can be inferred."""
        return ""

    @staticmethod
    def needs_order(alphabet: Alphabet) -> bool:
        """Whether the letters take values from their places in this alphabet."""
        return False

    @staticmethod
    def doubt(*values: Value) -> str | None:
        """Why these parameters, though valid, are probably not what was meant."""
        return None

    @staticmethod
    def unmet_condition(*values: Value) -> str | None:
        """What the parameters fail to satisfy, beyond each being at least its least."""
        return None

    def __str__(self) -> str:
        values = (getattr(self, field.name) for field in fields(self)[1 : len(self.parameters) + 1])
        return term_text(self.name, [value for value in values if value is not None])

    def as_recorded(self) -> list[str]:
        """The terms that a certificate has for this one."""
        return [str(self)]

    def on_other_strand(self) -> str | None:
        """The term for the reverse complements of the forbidden words, unless it is this one."""
        return None

    @property
    def letters(self) -> int:
        return len(self.alphabet)
