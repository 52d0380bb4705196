"""The bounds that some terms put on the runs of each letter, where a bound may be a symbol."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gjcluster.base.errors import InputError

Bound = int | str  # a number, or the name of a symbol


class RunLimit(NamedTuple):
    """One term. It is defined where least <= most."""

    letters: Sequence[int]
    least: Bound  # zeros between two other letters; 0 unless `letters` is just the zero
    most: Bound | None  # of any of `letters` in a row

    def at(self, symbol: str, value: int) -> "RunLimit":
        return self._replace(
            least=value if self.least == symbol else self.least,
            most=value if self.most == symbol else self.most,
        )


class Needs(dict[str, int]):
    """The least value of each symbol for which a derivation is valid."""

    def add(self, bound: Bound | None, least: int) -> None:
        if isinstance(bound, str):
            self[bound] = max(self.get(bound, 0), least)


class RunBounds(NamedTuple):
    """The terms together. `gap` is at most one more than the longest run of zeros."""

    longest: list[Bound | None]  # for each letter
    gap: Bound


def _split(bounds: Iterable[Bound | None]) -> tuple[list[int], str | None]:
    distinct = set(bounds)
    symbols = sorted(bound for bound in distinct if isinstance(bound, str))
    if len(symbols) > 1:
        raise InputError(
            f"{symbols[0]} and {symbols[1]} bound the same runs, so the formula depends on which "
            f"is less; use one symbol for both, or a number for one"
        )
    return [bound for bound in distinct if isinstance(bound, int)], next(iter(symbols), None)


def _longest(limits: Iterable[RunLimit], needs: Needs) -> Bound | None:
    numbers, symbol = _split(limit.most for limit in limits)
    needs.add(symbol, min(numbers, default=0))
    return min(numbers) if numbers else symbol


def _gap(limits: Sequence[RunLimit], longest: Bound | None, needs: Needs) -> Bound:
    numbers, symbol = _split(limit.least for limit in limits)
    number = max(numbers, default=0)
    if symbol is None:
        needs.add(longest, number - 1)
        return min(number, longest + 1) if isinstance(longest, int) else number
    needs.add(symbol, number)
    is_ordered = any((limit.least, limit.most) == (symbol, longest) for limit in limits)
    if longest not in (None, symbol) and not is_ordered:
        raise InputError(
            f"the formula depends on whether {symbol} is above {longest}, which another term "
            f"allows; write rll:{symbol},{longest}, which is defined only where it is not"
        )
    return symbol


def joint_bounds(limits: Sequence[RunLimit], letters: int, zero: int, needs: Needs) -> RunBounds:
    longest = [
        _longest((limit for limit in limits if letter in limit.letters), needs)
        for letter in range(letters)
    ]
    return RunBounds(longest, _gap(limits, longest[zero], needs))
