"""Finding the words in reads, which may be reversed, damaged, or have more letters around them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes.book import Shape
from gjcluster.codes.spelling import numbers_of

_ANCHOR_BITS = 24  # of the fixed letters next to the middle, which are enough to find it by


class Text(NamedTuple):
    """Reads side by side. A foreign letter has the number q."""

    letters: Array
    bounds: Array  # read i goes from bounds[i] to bounds[i + 1]
    reads: Array  # their numbers in the whole input

    def other_strand(self, alphabet: Alphabet) -> "Text":
        partners = np.array([*alphabet.complements, len(alphabet)], self.letters.dtype)
        bounds = len(self.letters) - self.bounds[::-1]
        return Text(partners.take(self.letters[::-1]), bounds, self.reads[::-1])


def to_text(reads: Sequence[object], first: int, alphabet: Alphabet) -> Text:
    if set(map(type, reads)) == {str} and isinstance(alphabet.letters, str):
        texts: Sequence[str] = reads  # type: ignore[assignment]
        letters, lengths = alphabet.numbers_in("".join(texts)), list(map(len, texts))
    else:
        rows = [numbers_of(read, alphabet) for read in reads]
        flat = [number for row in rows for number in row]
        letters, lengths = np.array(flat, np.min_scalar_type(len(alphabet))), list(map(len, rows))
    return Text(letters, np.cumsum([0, *lengths]), np.arange(first, first + len(reads)))


def _occurrences(letters: Array, word: str) -> Array:
    room = max(len(letters) - len(word) + 1, 0)
    is_start = np.ones(room, bool)
    for offset, letter in enumerate(word[:3]):  # while they are many, a mask is quicker than a list
        is_start &= letters[offset : offset + room] == ord(letter)
    starts = np.flatnonzero(is_start)
    for offset, letter in enumerate(word[3:], 3):
        starts = starts[letters[starts + offset] == ord(letter)]
    return starts


def _anchored(text: Text, shape: Shape, letters: int) -> tuple[Array, Array]:
    """Where a middle lies beside its fixed letters: on both sides, or failing that on one."""
    size = math.ceil(_ANCHOR_BITS / math.log2(max(letters, 2)))
    before, after = shape.front[-size:], shape.back[:size]
    found = []
    for anchor, to_middle in (before, len(before)), (after, -shape.middle):
        if anchor:
            at = _occurrences(text.letters, anchor)
            starts, owners = at + to_middle, np.searchsorted(text.bounds, at, "right") - 1
            last = np.maximum(at + len(anchor), starts + shape.middle)
            found.append(
                starts[(starts >= text.bounds[owners]) & (last <= text.bounds[owners + 1])]
            )
    starts, sides = np.unique(np.concatenate(found), return_counts=True)
    owners = np.searchsorted(text.bounds, starts, "right") - 1
    is_best = (sides == 2) | ~np.isin(owners, owners[sides == 2])
    return starts[is_best], owners[is_best]


def _places(text: Text, shape: Shape, letters: int) -> tuple[Array, Array]:
    """Where a middle may begin, and in which read."""
    bare = np.flatnonzero(np.diff(text.bounds) == shape.length)
    if not shape.front and not shape.back:
        return text.bounds[bare], bare
    starts, owners = _anchored(text, shape, letters)
    if any(shape.flanks):  # they may have been trimmed off
        bare = np.setdiff1d(bare, owners)
        return np.append(starts, text.bounds[bare] + len(shape.prefix)), np.append(owners, bare)
    return starts, owners


def middles(text: Text, shape: Shape, letters: int, most: int) -> Iterator[tuple[Array, Array]]:
    """Rows of letters, up to `most` at a time, and the read of each."""
    starts, owners = _places(text, shape, letters)
    for at in range(0, len(starts), most):
        windows = np.lib.stride_tricks.sliding_window_view(text.letters, shape.middle)
        rows, reads = windows[starts[at : at + most]], text.reads[owners[at : at + most]]
        if rows.max(initial=0) >= letters:
            is_plain = rows.max(axis=1) < letters
            rows, reads = rows[is_plain], reads[is_plain]
        if len(rows):
            yield rows, reads
