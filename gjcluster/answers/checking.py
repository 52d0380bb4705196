"""Where given sequences are not free."""

from collections.abc import Iterator

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.limits import Job
from gjcluster.planning.workspace import Workspace
from gjcluster.sequences.files import to_pieces
from gjcluster.sequences.scanning import Checker, Fault, check_pieces


def faults(
    sequences: object, work: Workspace, alphabet: Alphabet, job: Job
) -> Iterator[tuple[str, Fault | None]]:
    """Each sequence's name, and its first fault."""
    alphabet.require_characters()
    checker = Checker(work.rules, work.tests(job), alphabet)
    yield from check_pieces(to_pieces(sequences, alphabet), checker)
