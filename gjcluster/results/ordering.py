"""The four inequalities, for a number that has one way to make any comparison."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any


class Ordered(ABC):
    @abstractmethod
    def _compared(self, holds: Callable[[Any, Any], bool], other: object) -> bool:
        """Whether the comparison `holds` between this number and `other`."""

    def __lt__(self, other: object) -> bool:
        return self._compared(operator.lt, other)

    def __le__(self, other: object) -> bool:
        return self._compared(operator.le, other)

    def __gt__(self, other: object) -> bool:
        return self._compared(operator.gt, other)

    def __ge__(self, other: object) -> bool:
        return self._compared(operator.ge, other)
