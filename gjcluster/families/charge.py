"""Families that bound a running sum.

No substring sums to more than B, up or down, just when the running sum stays within a band of
width B. So the state is how far the sum is above its lowest point, and below its highest.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from gjcluster.automata.table import DEAD, reachable, require_states, spread
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.families.family import FamilyRule, Parameter, rising_to
from gjcluster.rules.direct_tests import StepTest

_WIDEST_STAND_IN = 64  # a wider band mixes too slowly


def _band(width: int, job: Job) -> tuple[Array, Array]:
    """For each state, the one after a step up, and its mirror image.

    With s = above + below, a state's number is s (s + 1) / 2 + above.
    """
    require_states((width + 1) * (width + 2) // 2, 2, job)
    spans, above = np.tril_indices(width + 1)
    states = np.arange(len(spans))
    widened = np.where(spans == width, DEAD, states + spans + 2)
    return np.where(above < spans, states + 1, widened), states + spans - 2 * above


def _step_up(above: int, below: int, width: int) -> tuple[int, int] | None:
    return (above + 1, max(below - 1, 0)) if above < width else None


@dataclass(frozen=True)
class Charge(FamilyRule):
    name = "charge"
    parameters = (Parameter("B"),)
    summary = "in no substring does one letter lead by more than B; over DNA, GC against AT"

    width: int

    def __post_init__(self) -> None:
        if self.letters != 2 and not self.alphabet.nucleotides:
            raise InputError(
                f"charge:{self.width} needs two letters, DNA or RNA, but the alphabet is "
                f"{quoted(self.alphabet.letters)}"
            )

    @property
    def shortest_break(self) -> int:
        return self.width + 1

    def stricter(self) -> list[Iterable[str]]:
        return [(f"charge:{width}" for width in rising_to(min(self.width - 1, _WIDEST_STAND_IN)))]

    def _rises(self) -> list[int]:
        return self.alphabet.marks(self.alphabet.nucleotides.get("S", self.alphabet.ones))

    def automata(self, job: Job) -> list[Table]:
        up, mirrored = _band(self.width, job)
        down = np.append(mirrored, DEAD)[up[mirrored]]
        return [spread(np.column_stack([down, up]).astype(np.int32), self._rises(), job)]

    def test(self, job: Job) -> StepTest:
        rises = self._rises()

        def step(state: tuple[int, int], letter: int) -> tuple[int, int] | None:
            above, below = state
            if rises[letter]:
                return _step_up(above, below, self.width)
            mirrored = _step_up(below, above, self.width)
            return mirrored and mirrored[::-1]

        return StepTest((0, 0), step)


@dataclass(frozen=True)
class WaveformCharge(FamilyRule):
    """Up is whichever way the waveform points now, so a flip mirrors the state."""

    name = "nrzi"
    parameters = (Parameter("B"),)
    summary = "the same for the waveform that a 1 flips and a 0 keeps"
    needs_two_letters = needs_zero = True

    width: int

    @property
    def shortest_break(self) -> int:
        return self.width + 1

    def stricter(self) -> list[Iterable[str]]:
        return [(f"nrzi:{width}" for width in rising_to(min(self.width - 1, _WIDEST_STAND_IN)))]

    def automata(self, job: Job) -> list[Table]:
        up, mirrored = _band(self.width, job)
        table = np.column_stack([up, up[mirrored]]).astype(np.int32)
        return [reachable(spread(table, self.alphabet.marks(self.alphabet.ones), job))]

    def test(self, job: Job) -> StepTest:
        zero = ord(self.alphabet.zero)

        def step(state: tuple[int, int], letter: int) -> tuple[int, int] | None:
            above, below = state if letter == zero else state[::-1]
            return _step_up(above, below, self.width)

        return StepTest((0, 0), step)
