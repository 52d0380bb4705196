"""Families that forbid a word followed by its mirror image."""

from dataclasses import dataclass

from gjcluster.automata.trie import Spelling
from gjcluster.lazy import Array, np
from gjcluster.limits import Job, capped_power
from gjcluster.words.families.family import Parameter
from gjcluster.words.families.seeded import SeededFamily
from gjcluster.words.rules import ListSize
from gjcluster.words.scanning import WindowTest, earlier


def _ends_mirrored(letters: Array, places: Array, mirror: Array, length: int, pairs: int) -> Array:
    """For each place, whether the outermost pairs of the last `length` letters are mirrored."""
    found: Array = places >= length - 1
    images = mirror[letters]
    for depth in range(pairs):
        if not found.any():
            break
        found &= earlier(images, depth) == earlier(letters, length - 1 - depth)
    return found


@dataclass(frozen=True)
class Palindromes(SeededFamily):
    name = "pa"
    parameters = (Parameter("l", 1),)
    summary = "no palindrome of length l"

    length: int

    def _mirror(self) -> Array:
        """The letter that each letter faces."""
        return np.arange(self.letters)

    @property
    def _half(self) -> int:
        return (self.length + 1) // 2

    def size(self) -> ListSize:
        can_have_centre = self.length % 2 == 0 or self._mirror()[0] == 0
        count = capped_power(self.letters, self._half) if can_have_centre else 0
        return ListSize(count, count * self.length)

    def spelling(self) -> Spelling:
        q, half, mirror = self.letters, self._half, self._mirror()

        def letter(seeds: Array, place: int) -> Array:
            digit: Array = seeds // q ** (half - 1 - min(place, self.length - 1 - place)) % q
            return digit if place < half else mirror[digit]

        return Spelling(np.full(self.size().words, self.length), letter)

    def test(self, job: Job) -> WindowTest:
        def breaks(letters: Array, places: Array) -> Array:
            return _ends_mirrored(letters, places, self._mirror(), self.length, self._half)

        return WindowTest(self.length, breaks)


@dataclass(frozen=True)
class ReverseComplementPalindromes(Palindromes):
    name = "rcpa"
    summary = "no l nucleotides equal to their reverse complement"
    needs_nucleotides = True

    def _mirror(self) -> Array:
        return np.array(self.alphabet.complements)
