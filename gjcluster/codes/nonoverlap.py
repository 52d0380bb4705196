"""Variable-length non-overlapping codes, on coded words."""

from itertools import product

import numpy as np

from gjcluster.arithmetic.series import coefficients
from gjcluster.automata.trie import build_trie, in_order, spell
from gjcluster.base.limits import Job
from gjcluster.clusters import bareiss
from gjcluster.clusters.equations import X, assemble


def find_conflict(code: set[str], letters: int, job: Job) -> tuple[str, str, str, str] | None:
    """Return (kind, first word, second word, what they share), in time linear in the code."""
    words = in_order(code)
    trie = build_trie(spell(words), letters, job)
    for index in np.flatnonzero(~trie.is_minimal())[:1]:
        inner = next(word for word in words if word in words[index])
        return "containment", words[index], inner, inner
    for index in np.flatnonzero(trie.overlaps)[:1]:
        shared = words[index][-trie.overlaps[index] :]
        return "overlap", words[index], next(w for w in words if w.startswith(shared)), shared
    return None


def _classical_size(letters: int, split: int, k: int, n: int) -> int:
    """The cluster method counts the middle: I^k is one word, whose letters weigh |I| each."""
    ends = letters - split
    if n - k == 1:
        return int(split**k * ends)
    equations = assemble(["\0" * k], lambda _, size: -((split * X) ** (k - size)), 1 - letters * X)
    [middles] = coefficients(bareiss.solve(equations, Job()), n - k - 2, n - k - 1)
    return int(split**k * ends**2 * middles)


def best_classical(letters: int, n: int, job: Job) -> tuple[int, int, int]:
    """Return the greatest size, with the least |I| and then the least k that give it."""
    best = (0, 0, 0)
    for split in job.track(range(1, letters), "trying splits"):
        for k in range(1, n):
            if split**k * (letters - split) * letters ** (n - k - 1) <= best[0]:
                break  # even with nothing forbidden in the rest, and it only falls with k
            size = _classical_size(letters, split, k, n)
            if size > best[0]:
                best = (size, split, k)
    return best


def classical_words(letters: int, split: int, k: int, n: int) -> list[str]:
    first, second = (list(map(chr, part)) for part in (range(split), range(split, letters)))
    # A tail is a letter of J, then blocks: fewer than k letters of I, and one of J.
    tails = [[], second]
    for length in range(2, n - k + 1):
        tails.append(
            [
                tail + "".join(block)
                for run in range(min(k, length - 1))
                for block in product(*[first] * run, second)
                for tail in tails[length - 1 - run]
            ]
        )
    return sorted("".join(head) + tail for head in product(first, repeat=k) for tail in tails[-1])
