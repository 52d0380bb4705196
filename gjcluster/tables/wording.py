"""Advice in a table, where other questions are columns."""

from dataclasses import dataclass

from gjcluster.base.advice import Ask, HigherLimits, Option, Reference, Topic, Wording
from gjcluster.base.python_wording import InPython, limits_call

_COLUMNS: dict[Topic, str] = {"capacity_bracket": "bracket", "bits_bracket": "bits-bracket:N"}
_WITHOUT_COLUMN = ("generating_function",)
_NOT_IN_TABLES = ("method", "mod")


@dataclass(frozen=True)
class InARow:
    """The options stay those of the interface in which the table was asked for."""

    around: Wording

    def spell(self, reference: Reference) -> str:
        if isinstance(reference, Ask) and reference.topic in _COLUMNS:
            return f"the column {_COLUMNS[reference.topic]}"
        return self.around.spell(reference)

    def offers(self, reference: Reference) -> bool:
        if isinstance(reference, Ask):
            return reference.topic not in _WITHOUT_COLUMN
        return self.around.offers(reference)


class InPythonTable(InPython):
    """The arguments of `gjcluster.table`."""

    def spell(self, reference: Reference) -> str:
        match reference:
            case HigherLimits():
                return f"limits={limits_call(reference)}"
            case Option("version", value):
                return super().spell(Option("certificate_version", value))
        return super().spell(reference)

    def offers(self, reference: Reference) -> bool:
        is_lacking = isinstance(reference, Option) and reference.name in _NOT_IN_TABLES
        return not is_lacking and super().offers(reference)
