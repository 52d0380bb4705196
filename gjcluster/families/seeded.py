"""Families whose words are fixed by a short seed.

Their automata are tries. Each letter is computed from the seed as the trie grows, so no word is
stored.
"""

from abc import abstractmethod

from gjcluster.automata.table import require_states
from gjcluster.automata.trie import Spelling, build_trie, require_word_length, write_out
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.families.family import FamilyRule
from gjcluster.rules.rule import Listing, ListSize


class SeededFamily(FamilyRule):
    @abstractmethod
    def size(self) -> ListSize: ...

    @abstractmethod
    def spelling(self) -> Spelling: ...

    def listing(self, job: Job) -> Listing:
        def words() -> list[str]:
            spelling = self.spelling()
            require_word_length(int(spelling.lengths.max(initial=0)), job)
            return write_out(spelling)

        return Listing(self.size(), words)

    def automata(self, job: Job) -> list[Table]:
        # The words share at most about their first half.
        require_states(self.size().letters // 2, self.letters, job)
        return [build_trie(self.spelling(), self.letters, job).avoiding()]
