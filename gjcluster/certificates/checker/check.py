"""Checking one file."""

from __future__ import annotations

from .array_check import check_array
from .budget import Budget
from .proof import prove
from .reading import ARRAY_FORMAT, read, read_json
from .sentence import sentence


def check(data: bytes, budget: Budget, is_abridged: bool = True) -> str:
    """Return the sentence that is proved, or raise `Rejected` or `TooLarge`."""
    budget.announce("reading", 0)
    found = read_json(data, budget)
    if found["format"] == ARRAY_FORMAT:
        return check_array(found, budget, is_abridged)
    claim, witness = read(found, budget)
    del found  # the text of a long list is not held during the proof
    budget.announce("automaton", 0)
    prove(claim, witness, budget)
    return sentence(claim, witness, is_abridged)
