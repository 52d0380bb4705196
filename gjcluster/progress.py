"""Bars on standard error that stay alive while their caller is busy."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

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
