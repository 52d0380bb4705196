"""The named families of terms. Each is one class, and is listed in `FAMILIES`."""

from dataclasses import dataclass

from gjcluster.errors import InputError, quoted
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.families.family import FamilyRule, UndefinedFamily, Value
from gjcluster.words.families.palindromes import Palindromes, ReverseComplementPalindromes
from gjcluster.words.families.repetitions import Exponent, Periodic, Powers
from gjcluster.words.families.runs import MaxRun, RunLengthLimited
from gjcluster.words.families.windows import GCWindow, LocallyBalanced

__all__ = ["FAMILIES", "Exponent", "Family", "make_family"]

_IN_ORDER_OF_HELP: tuple[type[FamilyRule], ...] = (
    RunLengthLimited,
    LocallyBalanced,
    Palindromes,
    Periodic,
    MaxRun,
    GCWindow,
    ReverseComplementPalindromes,
    Powers,
)
FAMILIES = {family.name: family for family in _IN_ORDER_OF_HELP}


@dataclass(frozen=True)
class Family:
    """One member of a family, before the alphabet is known."""

    name: str
    parameters: tuple[Value, ...]

    def __str__(self) -> str:
        return f"{self.name}:{','.join(map(str, self.parameters))}"

    @property
    def kind(self) -> type[FamilyRule]:
        return FAMILIES[self.name]

    def over(self, alphabet: Alphabet) -> FamilyRule:
        if self.kind.needs_two_letters and len(alphabet) != 2:
            needed = "two letters"
        elif self.kind.needs_nucleotides and not alphabet.nucleotides:
            needed = "the alphabet dna or rna"
        else:
            return self.kind(alphabet, *self.parameters)
        raise InputError(f"{self} needs {needed}, but the alphabet is {quoted(alphabet.letters)}")


def _unmet_condition(kind: type[FamilyRule], values: tuple[Value, ...]) -> str | None:
    for parameter, value in zip(kind.parameters, values, strict=True):
        if parameter.least is not None and value < parameter.least:
            return f"{parameter.name} >= {parameter.least}"
    return kind.unmet_condition(*values)


def make_family(name: str, *given: object) -> Family:
    """Check a family's parameters, given as numbers or as text."""
    if name not in FAMILIES:
        known = "  ".join(kind.usage() for kind in FAMILIES.values())
        raise InputError(f"unknown family {quoted(name)}; the families are  {known}")
    kind = FAMILIES[name]
    if len(given) != len(kind.parameters):
        raise InputError(f"wrong number of parameters for {name}: write {kind.usage()}")
    values = tuple(
        parameter.read(value, f"{parameter.name} in {kind.usage()}")
        for parameter, value in zip(kind.parameters, given, strict=True)
    )
    family = Family(name, values)
    if condition := _unmet_condition(kind, values):
        raise UndefinedFamily(f"{family} is not defined: {kind.usage()} needs {condition}")
    return family
