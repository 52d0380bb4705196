"""The strips of one machine, by how much room they take."""

from gjcluster.arrays.machine import Machine
from gjcluster.arrays.strips import Strip, fits_a_machine_word
from gjcluster.base.errors import LimitError
from gjcluster.base.limits import Job

_WIDEST, _KEPT = 32, 4


class Widths:
    def __init__(self, machine: Machine, job: Job) -> None:
        self.machine, self._job = machine, job
        self._sizes, self._latest = [1], dict[int, Strip]()

    def strip(self, width: int) -> Strip:
        strip = self._latest.pop(width, None) or Strip(self.machine, width, self._job)
        self._latest = dict([*self._latest.items(), (width, strip)][-_KEPT:])
        return strip

    def widest(self, size: int, step: int = 1) -> int:
        """The greatest multiple of `step` whose strip has about so many edges or fewer, or 0."""
        sizes = self._sizes
        while len(sizes) <= _WIDEST and fits_a_machine_word(self.machine, len(sizes)):
            ahead = step - (len(sizes) - 1) % step
            growth = (sizes[-1] / sizes[-3]) ** 0.5 if len(sizes) > 3 else 1
            if sizes[-1] * growth**ahead > size:
                break
            try:
                capped = self._job.capped("states", 4 * size + 1000)
                self._latest = {len(sizes): Strip(self.machine, len(sizes), capped)}
            except LimitError:
                break
            sizes.append(max(self._latest[len(sizes)].size, sizes[-1]))
        return max(width for width in range(0, len(sizes), step) if sizes[width] <= 1.2 * size)
