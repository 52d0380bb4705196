"""A place for a result that is worth keeping."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Result = TypeVar("Result")


class Kept(Generic[Result]):
    """Holds the latest result. Nobody can ask whether it is there, so it can only save time."""

    def __init__(self) -> None:
        self._latest: tuple[Hashable, Result] | None = None

    def get(self, compute: Callable[[], Result], question: Hashable = None) -> Result:
        """Return what `compute` returns, which must depend on `question` alone."""
        latest = self._latest
        if latest is None or latest[0] != question:
            self._latest = latest = question, compute()
        return latest[1]

    def offer(self, result: Result) -> None:
        """Keep a result that came about on the way to another."""
        self.get(lambda: result)
