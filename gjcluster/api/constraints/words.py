"""Given words, and codes made of the free ones."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Self

from gjcluster.alphabets.alphabet import to_word
from gjcluster.answers.checking import CheckOptions, all_faults
from gjcluster.api.code import Code, to_shape
from gjcluster.api.core import ConstraintCore
from gjcluster.api.count_options import LetterBounds, Patterns, letter_groups
from gjcluster.base.arguments import checked_flag
from gjcluster.base.files import PathLike
from gjcluster.results.verdict import Verdict, to_verdict
from gjcluster.rules.direct_tests import is_free
from gjcluster.sequences.files import Piece


class WordQuestions(ConstraintCore):
    __slots__ = ()

    def __contains__(self, word: Sequence[Hashable]) -> bool:
        """Whether a word is free. This needs no automaton, so it works for any constraint."""
        coded = self._forbidden.alphabet.encode_sequence(to_word(word))
        return all(is_free(test, coded) for test in self._work.tests(self._job()))

    def check(
        self,
        sequences: PathLike | Iterable[str | Piece],
        *,
        letters: LetterBounds | Sequence[LetterBounds] | None = None,
        cyclic: bool = False,
        skip_foreign: bool = False,
        all_places: bool = False,
        sequence_column: str | int | None = None,
    ) -> Iterator[Verdict]:
        """A verdict on each string, or on each sequence of a file.

        `letters` bounds the content of a whole sequence, and `cyclic` makes each a circle, as in
        `count`. With `skip_foreign`, the check goes on after a foreign letter, which nothing
        forbidden spans. `all_places` fills each verdict's `places`. In a table, `sequence_column`
        is the header of the sequences, or their column's number from 1.
        """
        alphabet = self._forbidden.alphabet
        options = CheckOptions(
            letter_groups(letters, alphabet),
            checked_flag(cyclic, "cyclic"),
            checked_flag(skip_foreign, "skip_foreign"),
            checked_flag(all_places, "all_places"),
            sequence_column,
        )
        found = all_faults(sequences, options, self._work, alphabet, self._job())
        return (to_verdict(name, faults, options.all_places) for name, faults in found)

    def code(
        self,
        n: int,
        *,
        letters: LetterBounds | None = None,
        prefix: Sequence[Hashable] | None = None,
        suffix: Sequence[Hashable] | None = None,
        matching: Patterns | None = None,
        flanks: tuple[Sequence[Hashable], Sequence[Hashable]] | None = None,
        stream: bool = False,
        progress: bool = False,
    ) -> Code[Self]:
        """The free words of length n, to rank, draw and carry data in.

        `letters` and `matching` are as in `count`. The `prefix` and the `suffix` are part of each
        word. With `stream`, encoded words are also free when they are joined in order.
        `flanks` are written around each word. What lies wholly inside one is not forbidden.
        """
        shape = to_shape(
            self._forbidden.alphabet, n, letters, prefix, suffix, stream, matching, flanks
        )
        return Code(self, shape, checked_flag(progress, "progress"))
