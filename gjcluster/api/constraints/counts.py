"""How many words a constraint has."""

from typing import Unpack

from gjcluster.answers import counting
from gjcluster.answers.brackets import bits_bracket
from gjcluster.answers.short_windows import Mismatch, first_mismatch
from gjcluster.api.core import ConstraintCore
from gjcluster.api.count_options import CountOptions, to_selection
from gjcluster.base.arguments import checked_integer
from gjcluster.base.errors import warn
from gjcluster.results.bracket import Bracket


class CountQuestions(ConstraintCore):
    __slots__ = ()

    def counts(
        self, stop: int, start: int = 0, *, progress: bool = False, **options: Unpack[CountOptions]
    ) -> list[int]:
        """[N(start), ..., N(stop - 1)], with the options of `count`."""
        lengths = range(checked_integer(start, "start", 0), checked_integer(stop, "stop", 0))
        selection = to_selection(options, self._forbidden.alphabet)
        if (first := lengths.start) > (last := lengths.stop):
            warn(f"counts takes stop first, so this is empty; write counts({first}, start={last})")
        with self._running("counting", progress) as job:
            return counting.counts(self._work, self._forbidden, lengths, selection, job)

    def count(self, n: int, *, progress: bool = False, **options: Unpack[CountOptions]) -> int:
        """N(n), reduced modulo ``mod`` if that is given. One of these counts other words:

        ``occurrences=k``: all words with exactly k occurrences of the listed words. With
        ``{"00": 3, "01": (1, None)}``, a number or a range for each; the others stay forbidden.
        ``letters=("GC", 4, 6)``: the free words with 4 to 6 of those letters in all. The bounds
        may be percentages, such as "40%". A list gives several groups, and goes with `occurrences`.
        ``containing=True``: the words that are not free.
        ``cyclic=True``: the words whose endless repetition is free.
        ``necklaces=True``: the rotation classes of those.
        With either, ``primitive=True`` keeps only the words that repeat no shorter word.

        With ``prefix=``, ``suffix=`` or ``matching=``, only words count that begin so, end so, or
        match a pattern (or each of a list) as a whole.
        """
        n = checked_integer(n, "n", 0)
        return self.counts(n + 1, start=n, progress=progress, **options)[0]

    def bits(
        self, n: int, *, progress: bool = False, **options: Unpack[CountOptions]
    ) -> int | None:
        """floor(log2 N(n)): the whole bits that n letters can carry. None if N(n) is 0.

        It takes the options of `count`, and is proved, mostly without the exact count.
        """
        n, selection = checked_integer(n, "n", 0), to_selection(options, self._forbidden.alphabet)
        with self._running("counting", progress) as job:
            return counting.bits(self._work, self._forbidden, n, selection, job)

    def bits_bracket(
        self, n: int, *, progress: bool = False, **options: Unpack[CountOptions]
    ) -> Bracket:
        """Proved bounds on `bits`, also where the automaton is out of reach."""
        n, selection = checked_integer(n, "n", 0), to_selection(options, self._forbidden.alphabet)
        with self._running("bracketing", progress) as job:
            return Bracket(*bits_bracket(self._work, self._forbidden, n, selection, job))


def length_below_window(constraint: CountQuestions, lengths: list[int]) -> Mismatch | None:
    return first_mismatch(constraint._work, lengths, constraint._job())
