"""Terms that have a symbol for a parameter, such as rll:2,k."""

from collections.abc import Iterable
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.errors import InputError, quoted
from gjcluster.families import FAMILIES, require_parameter_count
from gjcluster.families.family import Value, term_text
from gjcluster.terms.given import is_family, split_terms
from gjcluster.terms.spellings import in_plain_spelling


class SymbolicTerm(NamedTuple):
    name: str
    parameters: tuple[Value, ...]  # where a str is the name of a symbol

    def __str__(self) -> str:
        return term_text(self.name, self.parameters)


def _symbolic(term: str) -> SymbolicTerm | None:
    name, _, text = term.partition(":")
    if (kind := FAMILIES.get(name)) is None:
        return None
    given = list(zip(kind.parameters, kind.split(text), strict=False))
    if not any(parameter.is_symbol(value) for parameter, value in given):
        return None
    if not kind.has_formula:
        known = " and ".join(other.usage() for other in FAMILIES.values() if other.has_formula)
        raise InputError(
            f"no formula is known for {quoted(term)}; give it numbers, since only {known} take "
            f"symbols"
        )
    require_parameter_count(kind, len(kind.split(text)))
    values: list[Value] = []
    for parameter, value in given:
        if value == "x":
            raise InputError(f"{term} cannot use x, which marks the length; choose another symbol")
        if parameter.is_symbol(value):
            values.append(value)
            continue
        values.append(parameter.read(value, f"{parameter.name} in {kind.usage()}"))
        if values[-1] < parameter.least:
            needed = f"{parameter.name} >= {parameter.least}"
            raise InputError(f"{term} is not defined: {kind.usage()} needs {needed}")
    return SymbolicTerm(name, tuple(values))


def split_symbolic(
    text: str | Iterable[str], alphabet: Alphabet | None
) -> tuple[list[str], list[SymbolicTerm]]:
    """The terms without symbols, still as text, and those with them."""
    plain, symbolic = [], []
    for term in in_plain_spelling(split_terms(text), alphabet):
        if is_family(term, alphabet) and (found := _symbolic(term)):
            symbolic.append(found)
        else:
            plain.append(term)
    return plain, list(dict.fromkeys(symbolic))
