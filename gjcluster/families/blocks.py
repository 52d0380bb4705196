"""The family that bounds how many letters of some kind stand in each aligned block."""

from collections.abc import Iterable

from gjcluster.automata.table import DEAD, require_states, spread
from gjcluster.base.lazy_imports import Table, np
from gjcluster.base.limits import Job
from gjcluster.families.windows import Counting, Window
from gjcluster.rules.direct_tests import WindowTest


class Blocks(Counting):
    name = "block"
    summary = "the same in the complete blocks 1..l, l+1..2l, ... only"
    needs_zero = True

    @property
    def depends_on_place(self) -> bool:
        return True

    @property
    def shortest_break(self) -> int:
        return self.length

    def stricter(self) -> Iterable[Iterable[str]]:
        return Window(self.alphabet, self.length, self.least, self.most, self.counted).stricter()

    def automata(self, job: Job) -> list[Table]:
        """A state is a place in the block and the weight so far; all that are too high are one."""
        length, least, most, counted = self.quota
        require_states(length * min(length + 1, most + 2) // 2, 2, job)
        sizes = np.minimum(np.arange(length), most + 1) + 1
        firsts = np.cumsum(sizes) - sizes
        places = np.repeat(np.arange(length), sizes)
        weights = np.minimum((np.arange(len(places)) - firsts[places])[:, None] + [0, 1], most + 1)
        table = (firsts + sizes)[places, None] + weights
        last = weights[firsts[-1] :]
        table[firsts[-1] :] = np.where((least <= last) & (last <= most), 0, DEAD)
        return [spread(table.astype(np.int32), self.alphabet.marks(counted), job)]

    def test(self, job: Job) -> WindowTest:
        return self.quota.test(self.alphabet, stride=self.length)
