"""Where given sequences are not free."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.advice import Message, Option
from gjcluster.base.arguments import rounded_inward
from gjcluster.base.errors import warn
from gjcluster.base.limits import Job
from gjcluster.planning.joint import LetterGroup
from gjcluster.planning.workspace import Workspace
from gjcluster.sequences.circles import Circles
from gjcluster.sequences.content import Tallies
from gjcluster.sequences.files import to_pieces
from gjcluster.sequences.scanning import Checker, Fault, check_pieces


class CheckOptions(NamedTuple):
    letters: Sequence[LetterGroup] = ()
    cyclic: bool = False
    skip_foreign: bool = False
    all_places: bool = False
    column: str | int | None = None


def _content_faults(
    counts: list[int], groups: Iterable[LetterGroup], alphabet: Alphabet
) -> Iterator[Fault]:
    """The content is known only at the last letter. Foreign letters are no part of a share."""
    length = sum(counts)
    known = length - counts[-1]
    for letters, *bounds in groups:
        least, most = rounded_inward(bounds[0], bounds[1], known)
        found = sum(counts[ord(code)] for code in letters)
        if not least <= found <= most:
            yield Fault(
                length, f"letters {alphabet.text(letters)}", "", (found, known, least, most)
            )


def _on_circle(found: list[Fault], length: int) -> list[Fault]:
    """Each place once, though it was passed on several laps."""
    wrapped = (fault._replace(position=(fault.position - 1) % length + 1) for fault in found)
    return list(dict.fromkeys(wrapped))


def _doubt_skipping(checker: Checker) -> None:
    """With the wrong alphabet, or with spaces between the letters, anything would be free."""
    if 2 * checker.skipped > checker.seen:
        way = "give the right ", Option("alphabet"), " if these are no gaps"
        warn(Message("most of the letters were skipped as foreign", (way,)))
    elif checker.skipped_space:
        warn("spaces were skipped as foreign, so nothing was found across them; remove them")


def all_faults(
    sequences: object, options: CheckOptions, work: Workspace, alphabet: Alphabet, job: Job
) -> Iterator[tuple[str, list[Fault]]]:
    """Each sequence's name and its faults, in the order of reading, with those of content last."""
    alphabet.require_characters()
    checker = Checker(
        work.rules, work.tests(job), alphabet, options.skip_foreign, options.all_places
    )
    tallies, circles = Tallies(alphabet), Circles(checker, options.cyclic, job)
    pieces = to_pieces(sequences, alphabet, options.column, job)
    pieces = tallies.counting(pieces) if options.letters else pieces
    for (number, name, _), found in check_pieces(circles.unrolled(pieces), checker, job):
        if (length := circles.lengths.pop(number, 0)) and found:
            found = _on_circle(found, length)
        if options.letters:
            counts = tallies.counts.pop(number)
            if options.skip_foreign or not counts[-1]:
                found = [*found, *_content_faults(counts, options.letters, alphabet)]
        yield name, found if options.all_places else found[:1]
    _doubt_skipping(checker)


def faults(
    sequences: object, work: Workspace, alphabet: Alphabet, job: Job
) -> Iterator[tuple[str, Fault | None]]:
    """Each sequence's name, and its first fault."""
    for name, found in all_faults(sequences, CheckOptions(), work, alphabet, job):
        yield name, next(iter(found), None)
