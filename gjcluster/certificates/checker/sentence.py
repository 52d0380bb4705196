"""The sentence that says what was proved."""

from __future__ import annotations

import json
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from .claims import Claim, Graph, Series, Vector
from .logarithms import rounding

SHOWN_ITEMS, SHOWN_PLACES = 12, 60


def listed(items: Sequence[object], noun: str, most: int | None) -> str:
    """JSON has one reading, and holds nothing that could steer a terminal."""
    size = f"the {len(items)} {noun}" if len(items) == 1 else f"the {len(items)} {noun}s"
    if most is None or len(items) <= most:
        return f"{size} {json.dumps(items)}"
    return f"{size} (of which the first {most} are {json.dumps(items[:most])})"


def graph_text(graph: Graph, letters: list[str], most: int | None) -> str:
    edges = [(source, target, letters[letter]) for source, target, letter in graph.edges]
    start = "any state" if graph.starts is None else f"one of the states {graph.starts}"
    return f"label a path from {start} along {listed(edges, 'edge', most)}"


def interval_text(claim: Claim, places: int | None) -> str:
    ends = [claim.lower, claim.upper]
    if not claim.upper.is_finite():
        return "[-inf, -inf]"
    longest = max(len(f"{end:f}".partition(".")[2]) for end in ends)
    if places is None or longest <= places:
        return f"[{claim.lower:f}, {claim.upper:f}]"
    with rounding(places + 10, ROUND_FLOOR):
        unit = Decimal(10) ** -places
        lower, upper = ends[0].quantize(unit, ROUND_FLOOR), ends[1].quantize(unit, ROUND_CEILING)
    return f"[{lower:f}, {upper:f}] (rounded outward from the {longest} places that were proved)"


def sentence(claim: Claim, witness: Series | Vector, is_abridged: bool) -> str:
    letters, most = claim.letters, SHOWN_ITEMS if is_abridged else None
    is_text = all(len(name) == 1 for name in letters)
    conditions = [graph_text(graph, letters, most) for graph in claim.graphs]
    if claim.terms is not None and (claim.terms or not conditions):
        terms = [t if is_text or ":" in t else list(t) for t in claim.terms]
        conditions.insert(0, f"obey {listed(terms, 'term', most)}")
    subject = " and ".join(conditions)
    if claim.forbidden is not None:
        names = [[letters[letter] for letter in word] for word in claim.forbidden]
        words = listed(list(map("".join, names)) if is_text else names, "forbidden word", most)
        subject = f"{subject} are those that avoid {words}. They" if subject else f"avoid {words}"
    unit = series = ""
    if claim.costs:
        costs = [([letters[i] for i in key], cost) for key, cost in claim.costs.items()]
        unit = f" per unit of cost, with {listed(costs, 'cost', most)} and 1 elsewhere,"
    elif isinstance(witness, Series):
        degrees = f"degrees {len(witness.top) - 1} and {len(witness.bottom) - 1}"
        series = f"the generating function T/S of the certificate ({degrees}), and "
    base = "e" if claim.base is None else f"{Decimal(claim.base):f}"
    return (
        f"Proved: over {listed(letters, 'letter', most and 64)}, the words that {subject} have "
        f"{series}a capacity to base {base}{unit} in "
        f"{interval_text(claim, SHOWN_PLACES if is_abridged else None)}."
    )
