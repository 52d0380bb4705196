"""Other things to count: by occurrences and by letters."""

from functools import partial
from itertools import islice

import numpy as np

from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.trie import build_trie, spell
from gjcluster.base.arguments import Amount, rounded_inward
from gjcluster.base.limits import Job
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer.walks import count_by_score


def with_occurrences(work: Workspace, lengths: range, occurrences: int, job: Job) -> list[int]:
    """Words with exactly that many occurrences, of the words before reduction."""
    trie = build_trie(
        spell(list(work.listed_words("counting occurrences", job))), work.letters, job
    )
    scores = trie.hits[trie.table]
    counts = count_by_score(
        Acceptor(trie.table), scores, lengths.stop, lambda _: (occurrences, occurrences), job
    )
    return list(islice(counts, lengths.start, None))


def with_letters(
    work: Workspace, lengths: range, chosen: str, least: Amount, most: Amount, job: Job
) -> list[int]:
    """Free words in which the chosen letters number `least` to `most`."""
    scores = np.array([int(chr(letter) in chosen) for letter in range(work.letters)])
    counts = count_by_score(
        work.acceptor(job), scores, lengths.stop, partial(rounded_inward, least, most), job
    )
    return list(islice(counts, lengths.start, None))
