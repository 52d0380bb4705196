"""Families that bound a running sum.

No substring sums to more than B, up or down, just when the running sum stays within a band of
width B. So the state is how far the sum is above its lowest point, and below its highest.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.table import DEAD, free_automaton, reachable, require_states, spread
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


def _moved(state: tuple[int, int], change: int, width: int) -> tuple[int, int] | None:
    above, below = max(state[0] + change, 0), max(state[1] - change, 0)
    return (above, below) if above <= width and below <= width else None


@dataclass(frozen=True)
class Charge(FamilyRule):
    name = "charge"
    parameters = (Parameter("B"),)
    summary = "each substring sums to -B..B; letters count -1,1 or -1,0,1 etc.; in DNA, GC - AT"

    width: int

    @staticmethod
    def needs_order(alphabet: Alphabet) -> bool:
        return len(alphabet) > 2 and not alphabet.nucleotides

    @cached_property
    def values(self) -> list[int]:
        """Whole numbers, evenly spaced around 0 and as small as can be."""
        if bases := self.alphabet.nucleotides:
            return [2 * mark - 1 for mark in self.alphabet.marks(bases["S"])]
        doubled = range(1 - self.letters, self.letters, 2)
        return [value // 2 for value in doubled] if self.letters % 2 else list(doubled)

    @property
    def shortest_break(self) -> int:
        return self.width // max(*self.values, 1) + 1

    def stricter(self) -> list[Iterable[str]]:
        return [(f"charge:{width}" for width in rising_to(min(self.width - 1, _WIDEST_STAND_IN)))]

    def automata(self, job: Job) -> list[Table]:
        """A letter of value v is v steps up, and one of value -v is the mirror image of that."""
        if self.letters == 1:
            return [free_automaton(1)]
        require_states((self.width + 1) * (self.width + 2) // 2, self.letters, job)
        up, mirrored = (np.append(to, DEAD).astype(np.int32) for to in _band(self.width, job))
        steps = [np.arange(len(up) - 1, dtype=np.int32)]
        for _ in range(max(self.values)):
            steps.append(up[steps[-1]])
        columns = [steps[v] if v >= 0 else mirrored[steps[-v][mirrored[:-1]]] for v in self.values]
        return [np.column_stack(columns)]

    def test(self, job: Job) -> StepTest:
        values, width = self.values, self.width
        return StepTest((0, 0), lambda state, letter: _moved(state, values[letter], width))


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
            return _moved(state if letter == zero else state[::-1], 1, self.width)

        return StepTest((0, 0), step)
