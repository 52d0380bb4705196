"""An automaton as it is drawn with Graphviz.

Labels are letters. An arrow from nowhere marks a start, and a double circle a final state.
"""

import html
import re

from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.base.limits import Job
from gjcluster.reading.graphs.diagram import Arrow, Diagram, empty_move, require_letter, states_of
from gjcluster.reading.graphs.dot_syntax import Attributes, Drawing, Link

_NO_SHAPES = ("point", "none", "plain", "plaintext")


def _label(link: Link) -> str:
    text = link.attributes.get("label") or link.attributes.get("xlabel", "")
    text = html.unescape(re.sub(r"\\([nlr\\])", lambda m: "\\" if m[1] == "\\" else " ", text))
    return text.strip() or text


def _letters(label: str, place: str) -> str:
    """Parallel edges may share an arrow, as in "a, b"."""
    is_list = re.fullmatch(r"\S(?:\s*,\s*\S)+", label)
    letters = "".join(label.split())[::2] if is_list else label
    if empty := re.search("[εϵ]|^eps(?:ilon)?$", letters):
        raise empty_move(empty[0], place)
    return letters if is_list else require_letter(label, place)


def _is_invisible(attributes: Attributes) -> bool:
    return "invis" in attributes.get("style", "")


def _is_nowhere(node: str, attributes: Attributes) -> bool:
    return (
        attributes.get("shape") in _NO_SHAPES
        or _is_invisible(attributes)
        or not attributes.get("label", node).strip()
        or bool(re.match(r"(?i)_*(?:start|init)", node))
    )


def _is_final(attributes: Attributes) -> bool:
    return attributes.get("shape", "").startswith("double") or attributes.get("peripheries") == "2"


def _arrows(name: str, link: Link, is_directed: bool) -> list[Arrow]:
    direction = link.attributes.get("dir", "forward" if is_directed else "both")
    forward, back = (link.source, link.target), (link.target, link.source)
    plain = [forward] if is_directed else [forward, back]
    ways = {"forward": [forward], "back": [back], "both": [forward, back]}.get(direction, plain)
    letters = _letters(_label(link), f"{name}, line {link.line}")
    return [Arrow(*ends, letter, link.line) for ends in ways for letter in letters]


def read_dot(name: str, text: str, job: Job) -> Diagram:
    drawing = Drawing(name, text, job)
    links = [link for link in drawing.links if not _is_invisible(link.attributes)]
    labelled = filter(_label, links)
    arrows = [arrow for link in labelled for arrow in _arrows(name, link, drawing.is_directed)]
    states, starts = states_of(arrows), []
    for link in links:
        if _label(link):
            continue
        if link.source in states or not _is_nowhere(link.source, drawing.nodes[link.source]):
            raise InputError(
                f"{name}, line {link.line}: the edge {quoted(link.source)} -> "
                f"{quoted(link.target)} has no label",
                'give it its letter, as in [label="0"]',
                "draw the arrow to a start from a node with [shape=point]",
            )
        starts.append(link.target)
    finals = [node for node, attributes in drawing.nodes.items() if _is_final(attributes)]
    if finals and not starts:
        warn(
            f"{name} has final states but no start, so paths begin at any state; draw an arrow "
            "to the start from a node with [shape=point]"
        )
    return Diagram(arrows, starts, finals)
