"""How large a job may be, and whether it shows its progress."""

import math
import sys
from collections.abc import Callable, Iterable, Sized
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, fields, replace
from typing import TypeVar

from gjcluster.base.advice import Phrase
from gjcluster.base.arguments import checked_integer
from gjcluster.base.errors import InputError, LimitError, quoted
from gjcluster.base.higher_limits import MOST_STATES, higher_limit
from gjcluster.base.pickling import Storable

Item = TypeVar("Item")

# Counts of words and states stop here, so that an absurd parameter costs nothing to count.
ASTRONOMICAL: int = 10**300


@dataclass(frozen=True, kw_only=True)
class Limits(Storable):
    """The sizes past which a job is refused with a `LimitError`."""

    words: int = 2_000_000
    """Forbidden words in a list."""
    letters: int = 50_000_000
    """Letters in all the words of a list."""
    word_length: int = 100_000
    """Letters in one forbidden word."""
    states: int = 20_000_000
    """States of an automaton, or vertices of a de Bruijn graph."""
    degree: int = 30_000
    """The bound on the degree of S that is known before solving."""
    equations: int = 150
    """Merged cluster equations for Bareiss elimination."""
    vertices: int = 600
    """Vertices of the de Bruijn graph for ``method="spectral"``, or for a zeta function."""
    digits: int = 10_000_000
    """Decimal places of an interval."""
    length: int = 100_000_000
    """The word length n of an exact count."""
    work: int = 100_000_000_000
    """Estimated machine-word operations of one count or symbolic solution."""
    rows: int = 1_000_000
    """Rows of a table, lengths in a range of counts, or places listed in one sequence."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = checked_integer(getattr(self, field.name), f"the limit {field.name}", 1)
            object.__setattr__(self, field.name, value)  # NumPy's integers would overflow

    def __or__(self, other: "Limits") -> "Limits":
        """Keep each limit that either side has set, and the larger where both have."""
        chosen = {}
        for field in fields(self):
            values = {getattr(self, field.name), getattr(other, field.name)} - {field.default}
            if values:
                chosen[field.name] = max(values)
        return Limits(**chosen)


def to_limits(limits: object) -> Limits:
    if limits is not None and not isinstance(limits, Limits):
        raise InputError(
            f"limits must be like gjcluster.Limits(states=10**8), not {quoted(limits)}"
        )
    return limits or Limits()


@dataclass(frozen=True)
class Job:
    """What every algorithm is told about its caller's wishes."""

    limits: Limits = Limits()
    progress: bool = False

    def require(
        self,
        limit: str,
        estimate: float,
        what: str,
        instead: Phrase = "",
        *,
        at_most: float | None = None,
        memory: int = 0,
    ) -> None:
        """Refuse unless `estimate` is within `limit`. The last ``{}`` in `what` is the estimate.

        Where that is only how far a job has got, `at_most` bounds how far it can get. `memory` is
        the bytes that it needs, where the limit does not tell.
        """
        allowed = getattr(self.limits, limit)
        if estimate > allowed or (estimate > MOST_STATES and limit == "states"):
            before, _, after = what.rpartition("{}")  # an earlier one is part of a file's name
            problem = f"{before}{roughly(estimate)}{after}"
            problem += f", past the limit on {limit} of {roughly(allowed)}"
            needed = estimate if at_most is None else at_most
            raise LimitError(
                problem, limit, estimate, (instead, self.way_up(limit, needed, memory)), needed
            )

    def way_up(self, limit: str, needed: float, memory: int = 0) -> Phrase:
        """The advice to raise a limit, if this machine could afford it."""
        values = ((field, getattr(self.limits, field.name)) for field in fields(Limits))
        changed = {field.name: value for field, value in values if value != field.default}
        return higher_limit(limit, needed, memory, self.limits.work, changed)

    def capped(self, limit: str, most: int) -> "Job":
        """The same job, with one limit no higher than `most`."""
        lowered = {limit: min(most, getattr(self.limits, limit))}
        return replace(self, limits=replace(self.limits, **lowered))

    def require_digits(self, digits: int) -> None:
        self.require("digits", digits, "{} digits were asked for", "ask for fewer")

    def track(
        self,
        items: Iterable[Item],
        label: str,
        total: int | None = None,
        cost: Callable[[int], float] | None = None,
    ) -> Iterable[Item]:
        """Yield `items`, with a bar on standard error if the loop lasts and one was asked for.

        Where the steps are unequal, `cost` gives the relative time of each from its number.
        """
        if not self.progress:
            return items
        from gjcluster.base.progress import tracked

        return tracked(items, label, len(items) if isinstance(items, Sized) else total, cost)

    def show(self, text: str) -> None:
        """Write to standard output, in the place of a bar that may be on the same screen."""
        if self.progress and sys.stdout.isatty():
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        print(text, end="", flush=True)

    def waiting(self, label: str, seconds: int = 0) -> AbstractContextManager[object]:
        """The same for a step with no loop. `seconds` is its estimate, if there is one."""
        if not self.progress:
            return nullcontext()
        from gjcluster.base.progress import live_bar

        estimate = f" of about {seconds} s" if seconds > 1 else ""
        return live_bar(label, layout="{desc}: {elapsed_s:.0f} s" + estimate)


def roughly(size: float) -> str:
    """Write a size for a message."""
    if size >= ASTRONOMICAL:
        return "over 1e300"
    return f"{int(size):,}" if size < 10**12 else f"{float(size):.1e}".replace("e+", "e")


def capped_power(base: int, exponent: int) -> int:
    """Return min(base**exponent, ASTRONOMICAL) without computing a huge power."""
    if base > 1 and exponent > 300 / math.log10(base):
        return ASTRONOMICAL
    return int(base**exponent)
