"""Families that forbid a word followed by its mirror image."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from gjcluster.automata.trie import Spelling
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import ASTRONOMICAL, Job, capped_power
from gjcluster.families.family import Parameter, Value
from gjcluster.families.seeded import SeededFamily
from gjcluster.rules.direct_tests import WindowTest, earlier
from gjcluster.rules.rule import ListSize, Rule


def _ends_mirrored(letters: Array, images: Array, places: Array, length: int, pairs: int) -> Array:
    """For each place, whether the outermost pairs of the last `length` letters are mirrored."""
    found: Array = places >= length - 1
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

    @property
    def shortest_break(self) -> int:
        return self.length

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

    def stricter(self) -> list[Iterable[str]]:
        """The middle of a palindrome is one."""
        return [(f"{self.name}:{n}" for n in range(2 - self.length % 2, self.length, 2))]

    def endings(self) -> dict[int, int]:
        return {max(self.length // 2, 1): self.letters if self.length == 1 else 1}

    def test(self, job: Job) -> WindowTest:
        def breaks(letters: Array, places: Array) -> Array:
            return _ends_mirrored(letters, self._mirror()[letters], places, self.length, self._half)

        return WindowTest(self.length, breaks)


@dataclass(frozen=True)
class ReverseComplementPalindromes(Palindromes):
    name = "rcpa"
    summary = "no l nucleotides equal to their reverse complement"
    needs_nucleotides = True

    @staticmethod
    def doubt(*values: Value) -> str | None:
        [length] = values
        if length % 2 == 0:
            return None
        return (
            f"rcpa:{length} forbids nothing, as its middle letter would have to be its own "
            f"complement; give an even length, or hairpin:{max(length // 2, 1)},1,1"
        )

    def _mirror(self) -> Array:
        return np.array(self.alphabet.complements)


@dataclass(frozen=True)
class Hairpins(SeededFamily):
    name = "hairpin"
    parameters = (Parameter("s", 1), Parameter("lo"), Parameter("hi"))
    summary = "no s nucleotides, a loop of lo to hi, and the reverse complement of the s"
    needs_nucleotides = True

    stem: int
    shortest_loop: int
    longest_loop: int

    @staticmethod
    def unmet_condition(*values: Value) -> str | None:
        return None if values[1] <= values[2] else "lo <= hi"

    def within(self, length: int) -> Rule | None:
        longest = min(self.longest_loop, length - 2 * self.stem)
        return replace(self, longest_loop=longest) if longest >= self.shortest_loop else None

    def _seed_lengths(self) -> range:
        """A seed is the stem and the loop."""
        return range(self.stem + self.shortest_loop, self.stem + self.longest_loop + 1)

    def size(self) -> ListSize:
        lengths = self._seed_lengths()
        if capped_power(4, lengths[-1]) == ASTRONOMICAL:
            return ListSize(ASTRONOMICAL, ASTRONOMICAL)
        return ListSize(sum(4**n for n in lengths), sum(4**n * (n + self.stem) for n in lengths))

    def spelling(self) -> Spelling:
        lengths, mirror = np.array(self._seed_lengths()), np.array(self.alphabet.complements)
        seed_lengths = np.repeat(lengths, 4**lengths)
        seeds = np.concatenate([np.arange(4**length) for length in lengths])

        def letter(words: Array, place: int) -> Array:
            in_seed = place < seed_lengths[words]
            facing = seed_lengths[words] + self.stem - 1 - place
            digits = seeds[words] >> 2 * np.where(in_seed, place, facing) & 3
            spelled: Array = np.where(in_seed, digits, mirror[digits])
            return spelled

        return Spelling(seed_lengths + self.stem, letter)

    def stricter(self) -> list[Iterable[str]]:
        loops = f"{self.shortest_loop},{self.longest_loop}"
        return [(f"hairpin:{stem},{loops}" for stem in range(1, self.stem))]

    def looser(self) -> Iterable[str]:
        loops = range(self.shortest_loop, self.longest_loop)
        return (f"hairpin:{self.stem},{self.shortest_loop},{loop}" for loop in loops)

    def endings(self) -> dict[int, int]:
        """For each loop, what comes before settles the second half of the stem."""
        return {self.stem: self.longest_loop - self.shortest_loop + 1}

    def test(self, job: Job) -> WindowTest:
        mirror = np.array(self.alphabet.complements, np.uint8)

        def breaks(letters: Array, places: Array) -> Array:
            found, longest_word = np.zeros(len(letters), bool), int(places.max(initial=-1)) + 1
            images = mirror[letters]
            for seed_length in self._seed_lengths():
                if (length := seed_length + self.stem) > longest_word:
                    break
                found |= _ends_mirrored(letters, images, places, length, self.stem)
            return found

        return WindowTest(2 * self.stem + self.longest_loop, breaks)
