"""The named families of terms. Each is one class, and is listed in `FAMILIES`."""

from dataclasses import dataclass

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.alphabets.hints import pattern_hint
from gjcluster.base.advice import Ask
from gjcluster.base.arguments import as_percentage
from gjcluster.base.errors import InputError, quoted
from gjcluster.families.blocks import Blocks
from gjcluster.families.charge import Charge, WaveformCharge
from gjcluster.families.family import FamilyRule, Parameter, UndefinedFamily, Value, term_text
from gjcluster.families.palindromes import Hairpins, Palindromes, ReverseComplementPalindromes
from gjcluster.families.patterns import Regex
from gjcluster.families.repetitions import Exponent, Periodic, Powers
from gjcluster.families.runs import MaxRun, RunLengthLimited
from gjcluster.families.sites import Enzyme, Near
from gjcluster.families.sums import WindowSum
from gjcluster.families.windows import GCWindow, LocallyBalanced, Window

__all__ = [
    "FAMILIES",
    "Exponent",
    "Family",
    "make_family",
    "parse_family",
    "require_parameter_count",
]

_IN_ORDER_OF_HELP: tuple[type[FamilyRule], ...] = (
    RunLengthLimited,
    LocallyBalanced,
    Palindromes,
    Periodic,
    MaxRun,
    GCWindow,
    ReverseComplementPalindromes,
    Powers,
    Regex,
    Window,
    Blocks,
    WindowSum,
    Charge,
    WaveformCharge,
    Near,
    Hairpins,
    Enzyme,
)
FAMILIES = {family.name: family for family in _IN_ORDER_OF_HELP}


@dataclass(frozen=True)
class Family:
    """One member of a family, before the alphabet is known."""

    name: str
    parameters: tuple[Value, ...]
    both_strands: bool = False

    def __str__(self) -> str:
        return term_text(self.name, self.parameters)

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
    for parameter, value in zip(kind.parameters, values, strict=False):
        if parameter.least is not None and value < parameter.least:
            return f"{parameter.name} >= {parameter.least}"
    return kind.unmet_condition(*values)


def require_parameter_count(kind: type[FamilyRule], count: int) -> None:
    needed = sum(not parameter.is_optional for parameter in kind.parameters)
    if not needed <= count <= len(kind.parameters):
        raise InputError(f"wrong number of parameters for {kind.name}: write {kind.usage()}")


def _read(kind: type[FamilyRule], parameter: Parameter, given: object) -> Value:
    try:
        return parameter.read(given, f"{parameter.name} in {kind.usage()}")
    except InputError as error:
        name = getattr(given, "name", given)  # of a symbol of SymPy or SymEngine
        if kind.has_formula and parameter.is_symbol(name):
            raise error.offering((f"for a formula in {name}, use ", Ask("formula"))) from None
        raise


def make_family(name: str, *given: object) -> Family:
    """Check a family's parameters, given as numbers or as text."""
    kind = FAMILIES[name]
    require_parameter_count(kind, len(given))
    read = (_read(kind, *pair) for pair in zip(kind.parameters, given, strict=False))
    values = kind.normalised(*read)
    family = Family(name, values)
    if condition := _unmet_condition(kind, values):
        is_rounded = any(map(as_percentage, given))
        shown = f"{term_text(name, given)} rounds to {family}, which" if is_rounded else family
        raise UndefinedFamily(f"{shown} is not defined: {kind.usage()} needs {condition}")
    return family


def parse_family(term: str) -> Family:
    name, _, parameters = term.partition(":")
    if name in FAMILIES:
        return make_family(name, *FAMILIES[name].split(parameters))
    known = "  ".join(kind.usage() for kind in FAMILIES.values())
    hint = pattern_hint(term) if "(?" in term else f"the families are  {known}"
    raise InputError(f"unknown family {quoted(name)}; {hint}")
