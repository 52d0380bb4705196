"""The named families: their parameters, where they are defined, and what they forbid."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from gjcluster.arithmetic.decimals import fraction_text, to_fraction
from gjcluster.errors import InputError, quoted
from gjcluster.limits import Job
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.repetitions import palindrome_rule, periodic_rule, power_rule
from gjcluster.words.rules import Rule, gap_rule, run_rule, window_rule

PARAMETERS = {
    "rll": ("d", "k"),
    "lb": ("l", "delta"),
    "pa": ("l",),
    "lpa": ("l", "p"),
    "run": ("k",),
    "gc": ("l", "lo", "hi"),
    "rcpa": ("l",),
    "power": ("beta", "m"),
}
BINARY_FAMILIES = ("rll", "lb")
DNA_FAMILIES = ("gc", "rcpa")

_POSITIVE = ("l", "p", "m")
_MOST_DIGITS = 18


class UndefinedFamily(InputError):
    """The parameters are well formed, but the family has no member there."""


class Exponent(NamedTuple):
    value: Fraction
    strict: bool

    def __str__(self) -> str:
        return fraction_text(self.value) + "+" * self.strict


@dataclass(frozen=True)
class Family:
    name: str
    parameters: tuple[Any, ...]

    def __str__(self) -> str:
        return f"{self.name}:{','.join(map(str, self.parameters))}"


def usage(name: str) -> str:
    return f"{name}:{','.join(PARAMETERS[name])}"


def _parameter(name: str, parameter: str, value: Any) -> Any:
    label = f"{parameter} in {usage(name)}"
    if parameter == "beta":
        strict = isinstance(value, str) and value.endswith("+")
        return Exponent(to_fraction(value[:-1] if strict else value, label), strict)
    if parameter == "delta":
        return to_fraction(value, label)
    if (name, parameter) == ("rll", "k") and value in ("inf", math.inf, None):
        return math.inf
    if isinstance(value, str) and re.fullmatch(rf"-?[0-9]{{1,{_MOST_DIGITS}}}", value):
        return int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__") or abs(value) >= 10**_MOST_DIGITS:
        hint = "; ranges belong to the table command" if ".." in quoted(value) else ""
        raise InputError(
            f"{label} must be an integer of at most {_MOST_DIGITS} digits, not "
            f"{quoted(value)}{hint}"
        )
    return int(value)


def _unmet_condition(name: str, values: dict[str, Any]) -> str | None:
    for parameter, value in values.items():
        least = int(parameter in _POSITIVE)
        if parameter == "beta":
            if value < Exponent(Fraction(1), True):
                return "beta > 1, or 1+"
        elif value < least:
            return f"{parameter} >= {least}"
    if name == "rll" and values["d"] > values["k"]:
        return "d <= k"
    if name == "gc" and not values["lo"] <= values["hi"] <= values["l"]:
        return "lo <= hi <= l (counts of letters, not percentages)"
    return None


def make_family(name: str, *given: Any) -> Family:
    """Check a family's parameters, given as numbers or as text."""
    if name not in PARAMETERS:
        known = "  ".join(map(usage, PARAMETERS))
        raise InputError(f"unknown family {quoted(name)}; the families are  {known}")
    names = PARAMETERS[name]
    if len(given) != len(names):
        raise InputError(f"wrong number of parameters for {name}: write {usage(name)}")
    values = {key: _parameter(name, key, value) for key, value in zip(names, given, strict=True)}
    family = Family(name, tuple(values.values()))
    if condition := _unmet_condition(name, values):
        raise UndefinedFamily(f"{family} is not defined: {usage(name)} needs {condition}")
    return family


def check_alphabet(family: Family, alphabet: Alphabet) -> None:
    if family.name in BINARY_FAMILIES and len(alphabet) != 2:
        needed = "two letters"
    elif family.name in DNA_FAMILIES and not alphabet.nucleotides:
        needed = "the alphabet dna or rna"
    else:
        return
    raise InputError(f"{family} needs {needed}, but the alphabet is {quoted(alphabet.letters)}")


def family_rule(family: Family, alphabet: Alphabet, job: Job) -> Rule:
    letters, bases = len(alphabet), alphabet.nucleotides
    # Of two letters the first plays 0, unless they are 1 and 0 themselves.
    zero, one = "\1\0" if alphabet.letters in ("10", (1, 0)) else "\0\1"
    match family.name, family.parameters:
        case "rll", (least, most):
            return gap_rule(least, None if most == math.inf else most, zero, one)
        case "lb", (length, delta):
            least = math.ceil(Fraction(length, 2) - delta)
            return window_rule(length, least, length - least, zero, one)
        case "gc", (length, least, most):
            return window_rule(length, least, most, bases["W"], bases["S"])
        case "run", (longest,):
            return run_rule(longest, letters)
        case "pa", (length,):
            return palindrome_rule(length, list(range(letters)))
        case "rcpa", (length,):
            pairs = sorted((bases[a], bases[b]) for a, b in zip("ACGT", "TGCA", strict=True))
            return palindrome_rule(length, [ord(partner) for _, partner in pairs])
        case "lpa", (length, below):
            return periodic_rule(length, below, letters)
    exponent, longest = family.parameters
    return power_rule(exponent.value, exponent.strict, longest, letters, job)
