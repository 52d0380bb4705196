"""What a graph file says, in any format, and the graph that this comes to."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gjcluster.base.advice import Message, Option
from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.rules.graphs import GivenGraph, to_graph


class Arrow(NamedTuple):
    source: str
    target: str
    letter: str
    line: int


@dataclass(frozen=True)
class Diagram:
    arrows: list[Arrow]
    starts: list[str] = field(default_factory=list)  # none stands for every state
    finals: list[str] = field(default_factory=list)  # and so it does here


def states_of(arrows: Iterable[Arrow]) -> set[str]:
    return {state for arrow in arrows for state in (arrow.source, arrow.target)}


def require_letter(label: str, place: str, *ways: str) -> str:
    if len(label) != 1:
        problem = f"{place}: {quoted(label)} is not one letter"
        raise InputError(problem, "give each letter an edge", *ways)
    return label


def empty_move(label: str, place: str) -> InputError:
    return InputError(
        f"{place}: {quoted(label)} is an empty move, but every edge needs a letter",
        "remove such moves first, as fstrmepsilon does",
    )


def _reached(first: Iterable[str], steps: Iterable[tuple[str, str]]) -> set[str]:
    following = defaultdict(list)
    for source, target in steps:
        following[source].append(target)
    reached = set(first)
    waiting = list(reached)
    while waiting:
        new = set(following[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return reached


def _some(states: Iterable[str]) -> str:
    names = sorted(set(states))
    return ", ".join(map(quoted, names[:3])) + (", ..." if len(names) > 3 else "")


def _toward_finals(name: str, diagram: Diagram) -> Diagram:
    """Keep the paths that can go on to a final state, as those into a trap cannot.

    Every prefix of a free word is free. So these paths spell just the accepted words if all their
    states are final, and otherwise the prefixes of those.
    """
    arrows = diagram.arrows
    live = _reached(diagram.finals, ((arrow.target, arrow.source) for arrow in arrows))
    kept = [arrow for arrow in arrows if arrow.target in live]
    used = _reached(diagram.starts or live, ((arrow.source, arrow.target) for arrow in kept))
    if not any(arrow.source in used for arrow in kept):
        raise InputError(f"{name}: no path leads to the final states ({_some(diagram.finals)})")
    if others := (used & live) - set(diagram.finals):
        problem = (
            f"{name}: the final states ({_some(diagram.finals)}) leave out {_some(others)}, but "
            "a path may end anywhere, so the prefixes of accepted words are counted too"
        )
        whole = "count whole words with ", Option("matching")
        warn(Message(problem, ("make those states final if that is meant", whole)))
    if not diagram.starts:
        return Diagram(kept)
    starts = sorted(states_of(kept).intersection(diagram.starts))
    # A letter that leads only into a trap stays in the alphabet, on a loop that no path reaches.
    letters, apart = {arrow.letter for arrow in kept}, "\0"
    lost = [a._replace(source=apart, target=apart) for a in arrows if a.letter not in letters]
    return Diagram(kept + lost, starts)


def _as_utf8(match: re.Match[str]) -> str:
    """An accented letter, in a file that one stray byte has made Windows-1252."""
    return match[0].encode("cp1252").decode()


def _spelling(state: str) -> str:
    """What is left of a name when a spreadsheet or a typist has changed it."""
    text = unicodedata.normalize("NFKD", re.sub("Ã[\xa0-\xbf]", _as_utf8, state)).casefold()
    text = re.sub(r"""</?\w+>|\x1b\[[\d;]*m|[\s"`*_]|\.0*$|^'|^0+(?=\d)""", "", text)
    return text.encode("ascii", "ignore").decode() or text


def _doubt_twins(name: str, arrows: list[Arrow]) -> None:
    """Two spellings of one state leave one of them with no way in, or no way out."""
    passed = {arrow.source for arrow in arrows} & {arrow.target for arrow in arrows}
    first: dict[str, str] = {}
    for arrow in arrows:
        for state in (arrow.source, arrow.target):
            twin = first.setdefault(_spelling(state), state)
            if twin != state and not {twin, state} <= passed:
                warn(
                    f"{name}, line {arrow.line}: {quoted(state)} and {quoted(twin)} were read as "
                    "two states; spell them alike if they are one"
                )
                return


def _doubt_wide_letters(name: str, arrows: list[Arrow]) -> None:
    for arrow in arrows:
        if unicodedata.east_asian_width(arrow.letter) == "F":
            usual = unicodedata.normalize("NFKC", arrow.letter)
            warn(
                f"{name}, line {arrow.line}: the wide {quoted(arrow.letter)} is another letter "
                f"than {quoted(usual)}; retype it if that is meant"
            )
            return


def graph_of(name: str, diagram: Diagram) -> GivenGraph:
    if not diagram.arrows:
        raise InputError(f"{name}: the graph has no edges")
    states = states_of(diagram.arrows)
    for kind, named in (("start", diagram.starts), ("final state", diagram.finals)):
        for state in named:
            if state not in states:
                raise InputError(f"{name}: the {kind} {quoted(state)} is no state of the graph")
    _doubt_twins(name, diagram.arrows)
    _doubt_wide_letters(name, diagram.arrows)
    if diagram.finals:
        diagram = _toward_finals(name, diagram)
    graph = to_graph([arrow[:3] for arrow in diagram.arrows], diagram.starts or None)
    lines = tuple(arrow.line for arrow in diagram.arrows)
    return replace(graph, source=f"{name}, line", lines=lines)
