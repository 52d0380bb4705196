"""The least share of marked letters on any cycle, exactly, and the cycles that have it."""

from fractions import Fraction
from itertools import count
from typing import NamedTuple

from gjcluster.automata.table import DEAD, adjacency
from gjcluster.base.estimates import relaxing_work
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job

_NEVER = 1 << 62


class Extreme(NamedTuple):
    share: Fraction
    table: Table  # just the edges that such cycles may use; each of its cycles has that share


def _least_among(table: Table, marks: Array, chosen: Array) -> Fraction | None:
    """Of the cycles that the chosen letters make, one letter or none at each state."""
    from scipy.sparse.csgraph import connected_components

    states = np.arange(len(table))
    targets = np.where(chosen == DEAD, DEAD, table[states, chosen])
    labels = connected_components(adjacency(targets[:, None], np.float64), connection="strong")[1]
    on_cycle = (targets != DEAD) & (labels[targets] == labels)
    if not on_cycle.any():
        return None
    lengths = np.bincount(labels[on_cycle])
    marked = np.bincount(labels[on_cycle], marks[chosen[on_cycle]])
    best = np.where(lengths > 0, marked / np.maximum(lengths, 1), 2).argmin()
    return Fraction(int(marked[best]), int(lengths[best]))


def least_share(table: Table, marks: Array, job: Job) -> Extreme:
    """The table must have a cycle.

    Let a letter cost its mark less the share of the best cycle so far, and find each state's
    cheapest walk (Bellman and Ford). The best first letters form a cycle only if that is a better
    one. Once the prices stay, they show that no cycle has a negative cost.
    """
    share, spent = Fraction(1), 0
    while True:
        costs = marks.astype(np.int64) * share.denominator - share.numerator
        prices, chosen = (
            np.append(np.zeros(len(table), np.int64), _NEVER),
            np.full(len(table), DEAD),
        )
        for rounds in job.track(count(1), "finding the possible shares"):
            spent += relaxing_work(table.size)
            job.require("work", spent, "the possible shares take {} operations or more")
            offers = prices[table] + costs
            cheaper = np.flatnonzero(np.minimum.reduce(list(offers.T)) < prices[:-1])
            if not len(cheaper):
                return Extreme(share, np.where(offers == prices[:-1, None], table, DEAD))
            chosen[cheaper] = offers[cheaper].argmin(axis=1)
            prices[cheaper] = offers[cheaper, chosen[cheaper]]
            if (
                rounds.bit_count() == 1
                and (better := _least_among(table, marks, chosen)) is not None
            ):
                share = better
                break
