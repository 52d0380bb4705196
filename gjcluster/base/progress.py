"""Bars on standard error that stay alive while their caller is busy."""

import math
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from tqdm import tqdm

Item = TypeVar("Item")

_MOST_PRICED = 10**6
_QUIET_SECONDS, _BEAT_SECONDS = 1.0, 0.5


@contextmanager
def live_bar(label: str, total: float | None = None, layout: str | None = None) -> Iterator[Any]:
    """A tqdm bar that a thread redraws. A step that is over within a second shows nothing."""
    bar = tqdm(
        desc=label,
        total=total,
        bar_format=layout,
        delay=_QUIET_SECONDS,
        leave=False,
        miniters=0,
        smoothing=0,  # the mean pace since the start gives the steadiest estimate
    )
    is_over = threading.Event()

    def beat() -> None:
        while not is_over.wait(_BEAT_SECONDS):
            bar.update(0)

    heart = threading.Thread(target=beat, daemon=True)
    heart.start()
    try:
        yield bar
    finally:
        is_over.set()
        heart.join()
        bar.close()


def tracked(
    items: Iterable[Item], label: str, total: int | None, cost: Callable[[int], float] | None
) -> Iterator[Item]:
    """With `cost`, the bar shows the share of the work and not of the steps."""
    if cost is None or total is None or total > _MOST_PRICED:
        bar_context, cost = live_bar(label, total), lambda step: 1
    else:
        layout = "{l_bar}{bar}| [{elapsed}<{remaining}]"
        bar_context = live_bar(label, sum(map(cost, range(total))), layout)
    with bar_context as bar:
        for step, item in enumerate(items):
            yield item
            bar.n = min(bar.n + cost(step), bar.total or math.inf)  # the bar's own thread draws it
