"""From rows of letters' numbers to words, and back."""

from collections.abc import Sequence

from gjcluster.alphabets.alphabet import Alphabet, Word, to_word
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes.book import Shape


def _numbers(coded: str) -> list[int]:
    return list(map(ord, coded))


def with_flanks(middles: Array, shape: Shape, spare: int = 0) -> Array:
    """The whole words, with so many spare columns after them."""
    start, rows = len(shape.front), np.empty((len(middles), shape.written + spare), middles.dtype)
    rows[:, :start] = _numbers(shape.front)
    rows[:, start : start + shape.middle] = middles
    rows[:, start + shape.middle : shape.written] = _numbers(shape.back)
    return rows


def to_words(middles: Array, shape: Shape, alphabet: Alphabet) -> list[Word]:
    letters = alphabet.letters
    if isinstance(letters, str) and letters.isascii() and "\n" not in letters:
        lines = with_flanks(middles, shape, spare=1)
        lines[:, -1] = len(letters)
        text = lines.tobytes().translate(f"{letters}\n".encode().ljust(256)).decode()
        return list(text.split("\n")[:-1])
    return [alphabet.decode("".join(map(chr, row))) for row in with_flanks(middles, shape).tolist()]


def numbers_of(word: object, alphabet: Alphabet) -> list[int]:
    """An empty list for what is no word over the alphabet."""
    try:
        return _numbers(alphabet.encode_sequence(to_word(word)))
    except InputError:
        return []


def to_middles(words: Sequence[object], shape: Shape, alphabet: Alphabet) -> tuple[Array, Array]:
    """Rows of letters, and for each word whether it has the right length, letters and flanks."""
    q = len(alphabet)
    if set(map(type, words)) == {str} and isinstance(alphabet.letters, str):
        texts: Sequence[str] = words  # type: ignore[assignment]
        fits = np.fromiter(map(len, texts), np.int64, len(texts)) == shape.written
        if not fits.all():
            texts = [text[: shape.written].ljust(shape.written) for text in texts]
        rows = alphabet.numbers_in("".join(texts)).reshape(len(texts), shape.written)
    else:
        numbers = [numbers_of(word, alphabet) for word in words]
        fits = np.array([len(row) == shape.written for row in numbers], bool)
        filled = [row if len(row) == shape.written else [0] * shape.written for row in numbers]
        rows = np.array(filled, np.min_scalar_type(q)).reshape(len(words), shape.written)
    if rows.max(initial=0) >= q:
        fits &= rows.max(axis=1) < q
        rows = np.minimum(rows, q - 1)
    start, stop = len(shape.front), shape.written - len(shape.back)
    if shape.front or shape.back:
        flanks = np.hstack([rows[:, :start], rows[:, stop:]])
        fits &= (flanks == _numbers(shape.front + shape.back)).all(axis=1)
    return rows[:, start:stop], fits
