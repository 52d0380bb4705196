"""What `check` says of a sequence."""

from dataclasses import dataclass, replace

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
    content: tuple[int, int, int, int] | None = None
    """For a bound on letters: how many there are, out of how many, the least and the most."""
    places: tuple["Verdict", ...] = ()
    """If all places were asked for: a verdict for each, of which this is the first."""

    def __bool__(self) -> bool:
        return self.position is None

    def __str__(self) -> str:
        if self.position is None:
            return "free"
        if self.foreign is not None:
            return f"letter {self.position} is {quoted(self.foreign)}, which is not in the alphabet"
        if self.content is not None:
            found, whole, least, most = self.content
            allowed = f"{least} to {most} are allowed" if least <= most else "no number is in range"
            return f"not free: {self.term} are {found} of {whole}, and {allowed}"
        return f"not free: letter {self.position} breaks {self.term}"


def _at(name: str, fault: Fault) -> Verdict:
    foreign = None if fault.term else fault.letter
    return Verdict(name, fault.position, fault.term, foreign, fault.content)


def to_verdict(name: str, faults: list[Fault], all_places: bool) -> Verdict:
    if not faults:
        return Verdict(name)
    if not all_places:
        return _at(name, faults[0])
    places = tuple(_at(name, fault) for fault in faults)
    return replace(places[0], places=places)
