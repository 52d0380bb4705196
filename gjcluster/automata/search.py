"""Automata whose states are Python objects, found one at a time."""

import math
from collections.abc import Callable, Hashable
from typing import TypeVar

from gjcluster.automata.table import DEAD, TOO_MANY_STATES
from gjcluster.base.lazy_imports import Table, np
from gjcluster.base.limits import Job

State = TypeVar("State", bound=Hashable)


def search(
    start: State,
    step: Callable[[State, int], State | None],
    letters: int,
    weigh: Callable[[State], int],
    job: Job,
) -> tuple[Table, list[State]]:
    """Return the automaton and its states, numbered by the first word that reaches each.

    `weigh` says how many times a state counts toward the limit.
    """
    states, numbers, targets, size = [start], {start: 0}, [], 0
    for state in job.track(iter(states), "building the automaton"):
        size += weigh(state)
        job.require(
            "states",
            size,
            "the automaton counts as {} states or more",
            TOO_MANY_STATES,
            at_most=math.inf,
        )
        for letter in range(letters):
            target = step(state, letter)
            if target is not None and target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            targets.append(DEAD if target is None else numbers[target])
    return np.array(targets, np.int32).reshape(-1, letters), states
