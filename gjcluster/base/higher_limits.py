"""What a refusal offers: only a higher limit that this machine could afford."""

import math
import os
from contextlib import suppress
from decimal import ROUND_CEILING, Context, Decimal
from pathlib import Path

from gjcluster.base import estimates
from gjcluster.base.advice import HigherLimits, Phrase

_LONGEST_WAIT = 6 * 3600 * 10**9  # in units of work
_USUAL_MEMORY = 8 * 10**9  # where the system does not tell
MOST_STATES = 2**31 - 2  # tables hold 32-bit integers
# A term's states are multiplied by the other terms', so its own number would be refused again.
_HEADROOM = {"states": 4}


def machine_memory() -> int:
    """The least of the physical memory, and of what the process and its container are allowed."""
    sizes = []
    with suppress(AttributeError, ValueError, OSError):
        sizes.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(ImportError):
        import resource

        sizes.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    with suppress(OSError, ValueError):
        sizes.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min((size for size in sizes if size > 0), default=_USUAL_MEMORY)


def _rounded_up(value: float) -> int:
    return int(Context(prec=2, rounding=ROUND_CEILING).plus(Decimal(math.ceil(value))))


def _time_text(work: float) -> str:
    seconds = math.ceil(work / 10**9)
    return f"{seconds} s" if seconds < 100 else f"{math.ceil(seconds / 60)} min"


def higher_limit(
    limit: str, needed: float, memory: float, work_limit: int, changed: dict[str, int]
) -> Phrase:
    """The way out that lifts a limit to `needed`, with its price; empty if that is too high.

    `memory` adds to the estimate, and `changed` has the limits that are not the defaults.
    """
    usual_memory, work = estimates.resources(limit, needed)
    memory += usual_memory
    if (
        memory > machine_memory()
        or work > _LONGEST_WAIT
        or (limit == "states" and needed > MOST_STATES)
    ):
        return ""
    headroom = _HEADROOM.get(limit, 1)
    raised = {limit: _rounded_up(headroom * needed)}
    if limit != "work" and headroom * work > work_limit:
        raised["work"] = _rounded_up(headroom * work)
    kept = tuple((name, value) for name, value in changed.items() if name not in raised)
    price = f" (about {math.ceil(memory / 10**8 + 1) / 10:g} GB and {_time_text(work)})"
    return "give ", HigherLimits(tuple(raised.items()), kept), price
