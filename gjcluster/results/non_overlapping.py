"""What is found about non-overlapping codes."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Word
from gjcluster.answers.non_overlapping import classical_code
from gjcluster.base.limits import Job, Limits
from gjcluster.base.pickling import Recipe, Storable, recipe
from gjcluster.results.generating_function import GeneratingFunction
from gjcluster.results.intervals import Interval


class Conflict(NamedTuple):
    """An "overlap": `shared` ends `first` and starts `second`. A "containment": `second` is
    inside `first`, and `shared` is all of it."""

    kind: str
    first: Word
    second: Word
    shared: Word

    def __reduce_ex__(self, protocol: object) -> Recipe:
        return recipe(self, self._asdict())


@dataclass(frozen=True)
class CodeBound(Storable):
    """No such code whose words have 2 to n letters has more than `bound` words."""

    q: int
    n: int
    bound: Fraction
    """((n-1)/n)^(n-1) q^n / n, as a `gmpy2.mpq`."""

    @property
    def floor(self) -> int:
        return int(self.bound.numerator // self.bound.denominator)

    @property
    def known_attained(self) -> bool:
        """Whether n divides q; Blackburn showed that some code then meets the bound."""
        return self.q % self.n == 0


@dataclass(frozen=True)
class CodeCheck(Storable):
    """The verdict on a code. It is true when the code is non-overlapping."""

    size: int
    conflict: Conflict | None
    generating_function: GeneratingFunction | None = None
    """Of the words that contain no codeword: 1 / (1 - qx + sum |C_i| x^i)."""
    radius: Interval | None = None
    bound: CodeBound | None = None
    """None if the theorem does not apply, because a word or the alphabet has just one letter."""

    @property
    def non_overlapping(self) -> bool:
        return self.conflict is None

    def __bool__(self) -> bool:
        return self.non_overlapping


@dataclass(frozen=True)
class ClassicalCode(Storable):
    """k letters of `first`, then a string that begins and ends in `second` and has no k letters
    of `first` in a row; n letters in all."""

    n: int
    k: int
    first: Word
    second: Word
    size: int = field(repr=False)
    _limits: Limits = field(compare=False, repr=False)

    def words(self) -> tuple[Word, ...]:
        return classical_code(self.first, self.second, self.k, self.n, self.size, Job(self._limits))
