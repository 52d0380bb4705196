"""The constraint. Each file beside this one adds the methods for one kind of question."""

from collections.abc import Hashable, Iterable, Sequence

from gjcluster.alphabets.alphabet import AlphabetLike, to_alphabet, to_words
from gjcluster.api.constraints.algebra import AlgebraQuestions
from gjcluster.api.constraints.capacities import CapacityQuestions
from gjcluster.api.constraints.chance import ChanceQuestions
from gjcluster.api.constraints.counts import CountQuestions
from gjcluster.api.constraints.words import WordQuestions
from gjcluster.base.arguments import checked_flag
from gjcluster.base.limits import Limits, to_limits
from gjcluster.terms.given import Terms, WordGroup


class Constraint(
    CountQuestions, CapacityQuestions, AlgebraQuestions, ChanceQuestions, WordQuestions
):
    """The words over an alphabet that contain no forbidden word.

    Nothing is listed or solved until it is asked for, and no answer depends on what was asked
    before. Methods that may take long show a bar on standard error if given ``progress=True``.

    >>> Constraint(["11"]).counts(6)
    [1, 2, 3, 5, 8, 13]
    """

    __slots__ = ()

    def __init__(
        self,
        words: Iterable[Sequence[Hashable]] = (),
        alphabet: AlphabetLike | None = None,
        *,
        both_strands: bool = False,
        limits: Limits | None = None,
    ) -> None:
        group = WordGroup(to_words(words), both_strands=checked_flag(both_strands, "both_strands"))
        self._initialise(Terms((group,), (), to_alphabet(alphabet)), to_limits(limits))

    def __and__(self, other: "Constraint") -> "Constraint":
        """Both constraints at once. One with no alphabet of its own takes the other's."""
        if not isinstance(other, Constraint):
            return NotImplemented
        return from_terms(self._terms & other._terms, self._limits | other._limits)

    def __or__(self, other: "Constraint") -> "Constraint":
        """The words that are free under either. The alphabets are joined as by ``&``."""
        if not isinstance(other, Constraint):
            return NotImplemented
        return from_terms(self._terms | other._terms, self._limits | other._limits)

    def extendable(self) -> "Constraint":
        """Just the words that lie inside a free sequence that is endless both ways."""
        return from_terms(self._terms.extendable(), self._limits)

    def with_limits(self, limits: Limits) -> "Constraint":
        """The same constraint under other limits."""
        return from_terms(self._terms, to_limits(limits))


def from_terms(terms: Terms, limits: Limits, both_strands: bool = False) -> Constraint:
    if checked_flag(both_strands, "both_strands"):
        terms = terms.on_both_strands()
    return Constraint.__new__(Constraint)._initialise(terms, limits)
