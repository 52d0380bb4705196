"""The Aho-Corasick automaton of a set of words, built one depth at a time.

Words are coded as strings in which chr(i) stands for the i-th letter.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from gjcluster.automata.table import TOO_MANY_STATES, restrict
from gjcluster.base.estimates import state_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job

# Up to these sizes, comparing all pairs of words is quicker than starting NumPy's loops.
_FEW_WORDS, _FEW_LETTERS = 40, 10_000


class Spelling(NamedTuple):
    """Non-empty words that need not be stored: `letters(words, i)` gives their i-th letters."""

    lengths: Array
    letters: Callable[[Array, int], Array]


class Trie(NamedTuple):
    """A state for each prefix; a text leads to its longest suffix that is one."""

    table: Table
    hits: Array  # for each state, how many of the words end there
    spoiled: Array  # for each state, whether a word ends before its last letter
    ends: Array  # for each word, its state
    overlaps: Array  # for each word, the length of its longest proper suffix that starts a word

    def avoiding(self) -> Table:
        """The automaton of the texts that contain none of the words."""
        return restrict(self.table, np.flatnonzero(~self.spoiled & (self.hits == 0)))

    def is_minimal(self) -> Array:
        """For each word, whether no other word lies inside it."""
        minimal: Array = ~self.spoiled[self.ends] & (self.hits[self.ends] == 1)
        return minimal


def spell(words: Sequence[str]) -> Spelling:
    text = "".join(words)
    if text.isascii():
        flat: Array = np.frombuffer(text.encode(), np.uint8)
    else:
        flat = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    starts = np.cumsum(lengths) - lengths
    return Spelling(lengths, lambda chosen, place: flat[starts[chosen] + place])


def write_out(spelling: Spelling) -> list[str]:
    """List the words of a spelling."""
    starts = np.cumsum(spelling.lengths) - spelling.lengths
    flat = np.empty(spelling.lengths.sum(), "<u4")
    active = np.arange(len(starts))
    for place in range(spelling.lengths.max(initial=0)):
        active = active[spelling.lengths[active] > place]
        flat[starts[active] + place] = spelling.letters(active, place)
    text = flat.tobytes().decode("utf-32-le", "surrogatepass")
    return [
        text[a : a + n] for a, n in zip(starts.tolist(), spelling.lengths.tolist(), strict=True)
    ]


def require_word_length(length: int, job: Job, place: str = "") -> None:
    what = place + "a forbidden word has {} letters"
    job.require("word_length", length, what, "give motifs and not whole sequences")


def build_trie(spelling: Spelling, letters: int, job: Job) -> Trie:
    """Take time in proportion to the words' total length."""
    lengths = spelling.lengths
    require_word_length(int(lengths.max(initial=0)), job)
    cost = state_weight(letters)
    most_states = (int(lengths.sum()) + 1) * cost
    room = min(int(lengths.sum()), job.limits.states // cost) + 1
    table = np.zeros((room, letters), np.int32)  # pages are committed only as they are used
    hits, spoiled = np.zeros(room, np.int32), np.zeros(room, bool)
    ends, borders = np.zeros((2, len(lengths)), np.int64)
    active = np.arange(len(lengths))
    nodes = np.zeros(len(lengths), np.int64)  # counted from the first state of the depth
    ending_depths = set(np.unique(lengths).tolist())
    first, last, depth_starts = 0, 1, []
    for depth in job.track(range(lengths.max(initial=0)), "indexing the words"):
        # These rows start as copies of their fallbacks' rows, which is where a child falls back.
        edges = table[first:last].reshape(-1)
        wanted = nodes * letters + spelling.letters(active, depth)
        used = np.zeros(len(edges), bool)
        used[wanted] = True
        children = np.flatnonzero(used)
        stop = last + len(children)
        job.require(
            "states",
            stop * cost,
            "the words need at least {} states",
            TOO_MANY_STATES,
            at_most=most_states,
        )
        fallbacks = edges[children]
        edges[children] = np.arange(last, stop)
        nodes = edges[wanted].astype(np.int64) - last
        table[last:stop] = table[fallbacks]
        hits[last:stop] = hits[fallbacks]
        parents = first + children // letters
        spoiled[last:stop] = spoiled[parents] | (hits[parents] > 0)
        if depth + 1 in ending_depths:
            done = lengths[active] == depth + 1
            ends[active[done]] = last + nodes[done]
            borders[active[done]] = fallbacks[nodes[done]]
            hits[last + nodes[done]] += 1  # once for a word, however often it is listed
            active, nodes = active[~done], nodes[~done]
        first, last = last, stop
        depth_starts.append(first)
    overlaps = np.searchsorted(depth_starts, borders, side="right")
    return Trie(table[:last], hits[:last], spoiled[:last], ends, overlaps)


def in_order(words: set[str]) -> list[str]:
    """Sort by length, then alphabetically."""
    return sorted(sorted(words), key=len)


def reduce_words(words: set[str], letters: int, job: Job) -> list[str]:
    """Drop each word that contains another, and sort the rest."""
    listed = list(words)
    if len(listed) <= _FEW_WORDS and sum(map(len, listed)) <= _FEW_LETTERS:
        words = {word for word in listed if sum(other in word for other in listed) == 1}
    elif len(set(map(len, listed))) > 1:
        minimal = build_trie(spell(listed), letters, job).is_minimal()
        words = {word for word, keep in zip(listed, minimal.tolist(), strict=True) if keep}
    return in_order(words)
