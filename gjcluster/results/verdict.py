"""What `check` says of a sequence."""

from dataclasses import dataclass

from gjcluster.base.errors import quoted
from gjcluster.base.pickling import Storable
from gjcluster.sequences.scanning import Fault


@dataclass(frozen=True)
class Verdict(Storable):
    """It is true when the sequence is free."""

    name: str
    position: int | None = None
    """The first letter at which it is not free, counted from 1."""
    term: str | None = None
    """The term that breaks there."""
    foreign: str | None = None
    """Instead of a term: the letter there, which is not in the alphabet."""

    def __bool__(self) -> bool:
        return self.position is None

    def __str__(self) -> str:
        if self.position is None:
            return "free"
        if self.foreign is not None:
            return f"letter {self.position} is {quoted(self.foreign)}, which is not in the alphabet"
        return f"not free: letter {self.position} breaks {self.term}"


def to_verdict(name: str, fault: Fault | None) -> Verdict:
    if fault is None:
        return Verdict(name)
    return Verdict(name, fault.position, fault.term, None if fault.term else fault.letter)
