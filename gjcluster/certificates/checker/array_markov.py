"""A Markov test vector bounds the growth rate.

Let k be its order. A *window* is the states of k + 1 columns side by side, and has a weight p. What
lies *behind* a cell is the last k new states and the row's state, and the next k old states lie
*ahead* of it. The two make a *position*, which has a weight psi. For a position, and an old window
that begins with its states ahead, let

    R = (sum over the letters of p(new window) psi(next position)) / (p(old window) psi(position)).

The growth rate lies between the least and the greatest R. The manual has the proof.
"""

from __future__ import annotations

from .array_budget import holding, pay_for_entries, pay_for_moves, pay_for_ratios
from .array_claims import CellMachine, MarkovVector
from .array_strips import Strip, check_ratios, check_signs, whole_weights
from .budget import Budget

Link = tuple[int, ...]  # from, to, and then its labels


def endless(links: list[Link], budget: Budget) -> list[Link]:
    """Those that lie on a path with no end either way."""
    while True:
        pay_for_entries(budget, 5 + 3 * len(links))
        sources, targets = {link[0] for link in links}, {link[1] for link in links}
        if sources == targets:
            return links
        links = [link for link in links if link[0] in targets and link[1] in sources]


def live_windows(machine: CellMachine, order: int, budget: Budget) -> list[Link]:
    """All that occur far from a free array's border, in order: each as its first k states, its last
    k states, its first state and its last state."""
    size, strip = len(machine.down), Strip(machine, order + 1, False, budget)
    fronts, span = [strip.fronts[place] for place in strip.lasting()], size**order
    pay_for_moves(budget, len(fronts), strip.bits)
    return endless([(f // size, f % span, f // span, f % size) for f in fronts], budget)


def live_moves(machine: CellMachine, windows: list[Link], budget: Budget) -> list[Link]:
    """Likewise the letters: from behind to behind, with the old state and the new window."""
    rows, moves = len(machine.across), list[Link]()
    ending: dict[int | None, list[tuple[int, int, int]]] = {}
    for number, (head, tail, _, last) in enumerate(windows):
        ending.setdefault(last, []).append((head * rows, tail * rows, number))
    bits = max(window[0] for window in windows).bit_length() if windows else 0
    for old in {window[2] for window in windows}:
        for new, symbol in zip(machine.down[old], machine.symbols[old]):
            pay_for_moves(budget, 1 + rows * len(ending.get(new, [])), bits)
            moves += [
                (head + state, tail + after, old, number)
                for head, tail, number in ending.get(new, [])
                for state, row in enumerate(machine.across)
                if (after := row[symbol]) is not None
            ]
    return endless(moves, budget)


def sources_in_order(links: list[Link]) -> dict[int, int]:
    return {code: place for place, code in enumerate(sorted({link[0] for link in links}))}


def check_markov(
    machine: CellMachine, vector: MarkovVector, is_upper: bool, budget: Budget
) -> None:
    """Every R is at most the rate; or at every positive position, it is at least the rate."""
    with holding(budget):
        windows = live_windows(machine, vector.order, budget)
        moves = live_moves(machine, windows, budget)
        aheads, behinds = sources_in_order(windows), sources_in_order(moves)
        p = whole_weights(vector.windows, len(windows), budget)
        flat = whole_weights(vector.positions, len(behinds) * len(aheads), budget)
        psi = [flat[at * len(aheads) : (at + 1) * len(aheads)] for at in range(len(behinds))]
        check_signs(p, True)
        check_signs(flat, is_upper)
        if not is_upper:  # a row must be able to start, whatever lies ahead
            check_signs([int(any(column)) for column in zip(*psi)], True)

        top, bottom = vector.rate.as_integer_ratio()
        largest = max(flat, default=0), max(top, bottom) * max(p, default=0)
        letters: dict[tuple[int, int], list[tuple[int, list[int]]]] = {}
        for source, target, old, new in moves:
            term = bottom * p[new], psi[behinds[target]]
            letters.setdefault((behinds[source], old), []).append(term)
        blocks: dict[int, list[tuple[int, int, int]]] = {}  # the windows by their first state
        for (head, tail, old, _), weight in zip(windows, p):
            blocks.setdefault(old, []).append((aheads[head], aheads[tail], top * weight))
        products = len(behinds) * len(windows) + sum(len(blocks[move[2]]) for move in moves)
        pay_for_ratios(budget, products, len(behinds) * len(blocks) + len(moves), *largest)

        for old, block in blocks.items():
            tails = [tail for _, tail, _ in block]
            for behind, here in enumerate(psi):
                sums = [0] * len(block)
                for weight, there in letters.get((behind, old), []):
                    sums = [total + weight * there[tail] for total, tail in zip(sums, tails)]
                check_ratios(sums, [weight * here[head] for head, _, weight in block], is_upper)
