"""Checking one file."""

from __future__ import annotations

from .budget import Budget
from .claims import Claim, Series, Vector
from .proof import prove
from .reading import read


def check(data: bytes, budget: Budget) -> tuple[Claim, Series | Vector]:
    """Return what is proved, or raise `Rejected` or `TooLarge`."""
    budget.announce("reading", 0)
    claim, witness = read(data, budget)
    budget.announce("automaton", 0)
    prove(claim, witness, budget)
    return claim, witness
