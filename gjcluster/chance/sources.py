"""Where the random letters come from."""

import math
from itertools import pairwise
from typing import NamedTuple

from gjcluster.clusters.equations import Expression


class Source(NamedTuple):
    """Independent letters, or a Markov chain."""

    first: list[Expression]  # the probabilities of the first letter, and of all if independent
    transitions: list[list[Expression]] | None  # of each letter after each

    def after(self, letter: int) -> list[Expression]:
        return self.first if self.transitions is None else self.transitions[letter]

    def values(self) -> list[Expression]:
        return [*self.first, *(value for row in self.transitions or [] for value in row)]

    def steps(self, word: str) -> list[Expression]:
        """The probability of each letter of a word but the first, given the one before."""
        return [self.after(ord(a))[ord(b)] for a, b in pairwise(word)]

    def scale(self) -> int | None:
        """The least common denominator, or None if there are symbols."""
        if not all(value.is_Rational for value in self.values()):
            return None
        return math.lcm(*(int(value.get_num_den()[1]) for value in self.values()))
