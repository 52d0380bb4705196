"""Families whose words are fixed by a short seed.

Their automata are tries. Each letter is computed from the seed as the trie grows, so no word is
stored.
"""

from abc import abstractmethod

from gjcluster.automata.table import require_states
from gjcluster.automata.trie import Spelling, build_trie, write_out
from gjcluster.lazy import Table
from gjcluster.limits import Job
from gjcluster.words.families.family import FamilyRule
from gjcluster.words.rules import Listing, ListSize


class SeededFamily(FamilyRule):
    @abstractmethod
    def size(self) -> ListSize: ...

    @abstractmethod
    def spelling(self) -> Spelling: ...

    def listing(self, job: Job) -> Listing:
        return Listing(self.size(), lambda: write_out(self.spelling()))

    def automata(self, job: Job) -> list[Table]:
        # The words share at most about their first half.
        require_states(self.size().letters // 2, self.letters, job)
        return [build_trie(self.spelling(), self.letters, job).avoiding()]
