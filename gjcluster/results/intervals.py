"""Proved intervals, their arithmetic, and the capacity."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Self

from gmpy2 import mpz

from gjcluster.arithmetic import ranges, rounding
from gjcluster.arithmetic.decimals import fixed_text
from gjcluster.arithmetic.precision import Base
from gjcluster.arithmetic.ranges import End, Range, to_end
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds, Ratio, bits_for, decimal_grid
from gjcluster.base.arguments import as_integer, as_rational, plain
from gjcluster.base.caching import Kept
from gjcluster.base.errors import InputError, LimitError
from gjcluster.base.pickling import Data
from gjcluster.cas import reals
from gjcluster.planning.workspace import Answer
from gjcluster.results.bounded_real import BoundedReal

Operation = Callable[..., Range]

_SPARE_DIGITS = 4


class Operand(BoundedReal):
    """Arithmetic gives an `Interval` that encloses the result."""

    def _combined(self, operation: Operation, other: object, is_first: bool = True) -> "Interval":
        if not _is_operand(other):  # a symbol, an array or a float of a library that will take us
            return NotImplemented  # type: ignore[no-any-return]
        return _result(operation, *((self, other) if is_first else (other, self)))

    def __add__(self, other: object) -> "Interval":
        return self._combined(ranges.total, other)

    def __radd__(self, other: object) -> "Interval":
        return self._combined(ranges.total, other, is_first=False)

    def __sub__(self, other: object) -> "Interval":
        return self._combined(ranges.difference, other)

    def __rsub__(self, other: object) -> "Interval":
        return self._combined(ranges.difference, other, is_first=False)

    def __mul__(self, other: object) -> "Interval":
        return self._combined(ranges.times, other)

    def __rmul__(self, other: object) -> "Interval":
        return self._combined(ranges.times, other, is_first=False)

    def __truediv__(self, other: object) -> "Interval":
        return self._combined(ranges.quotient, other)

    def __rtruediv__(self, other: object) -> "Interval":
        return self._combined(ranges.quotient, other, is_first=False)

    def __pow__(self, exponent: int) -> "Interval":
        if (whole := as_integer(exponent)) is None:
            return NotImplemented
        return _result(lambda values: ranges.power(values, whole), self)

    def __neg__(self) -> "Interval":
        return _result(ranges.negated, self)

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> "Interval":
        return _result(ranges.magnitude, self)


@dataclass(frozen=True, eq=False, repr=False)
class Interval(Operand):
    """A real number with ``lower <= number <= upper`` and ``upper - lower <= 10**-digits``."""

    _bounds: Bounds
    digits: int
    # Computes the number again to more digits. It is not stored.
    _narrower: Callable[[int], "Interval"] | None = field(default=None, kw_only=True)

    def _to_data(self) -> Data:
        data = super()._to_data()
        del data["_narrower"]
        return data | {"_bounds": [(int(end.top), int(end.bottom)) for end in self._bounds]}

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        ends = (Ratio(mpz(top), mpz(bottom)) for top, bottom in data["_bounds"])
        return super()._from_data(data | {"_bounds": Bounds(*ends)})

    @cached_property
    def lower(self) -> End:
        """A `gmpy2.mpq`, or an infinite float."""
        return to_end(self._bounds.low)

    @cached_property
    def upper(self) -> End:
        """A `gmpy2.mpq`, or an infinite float."""
        return to_end(self._bounds.high)

    @cached_property
    def _kept_narrower(self) -> Kept["Interval"]:
        return Kept()

    def _narrowed(self, digits: int) -> "Interval | None":
        if (narrower := self._narrower) is None:
            return None
        try:
            return self._kept_narrower.get(lambda: narrower(digits), digits)
        except LimitError as error:  # SymPy passes over a ValueError when it only wants an order
            raise InputError(error.message.problem, *error.message.ways) from None

    @property
    def _is_cell(self) -> bool:
        """Whether an end is a tie in rounding to `digits`, which the number is strictly inside of.

        The results of arithmetic, whose ends may be reached, have no tie in them.
        """
        low, high = self._bounds
        on_grid = self.digits >= 0 and low.bottom == high.bottom == decimal_grid(self.digits)
        return on_grid and low != high and bool(low.top % 2 or high.top % 2)

    @property
    def _inner_range(self) -> Range:
        if not self._is_cell:
            return self._range
        margin = (self.upper - self.lower) / 1000
        return Range(self.lower + margin, self.upper - margin)

    def decimals(self) -> tuple[str, str]:
        """The two ends as decimal strings, rounded outward and still within ``10**-digits``."""
        return self._decimals

    @cached_property
    def _decimals(self) -> tuple[str, str]:
        return self._bounds.decimals(max(self.digits + 1, 0))

    def rounded(self) -> str:
        """The number, correctly rounded to `digits` places. An exact tie goes to even."""
        if not self._is_finite and self.is_exact:
            return str(self.lower)
        if not self._is_cell:
            return f"{round(self, self.digits):f}"
        low, high = self._bounds  # the midpoint is no tie, and this spares a long gcd
        return fixed_text((low.top + high.top + 2) // 4, self.digits)

    def _value(self) -> tuple[object, ...]:
        return self.lower, self.upper

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Interval) and self._value() == other._value()

    def __hash__(self) -> int:
        return hash(self._value())

    def __repr__(self) -> str:
        return f"Interval([{self._ends('...')}])"


def _is_operand(value: object) -> bool:
    plain_types = BoundedReal | float | Decimal
    is_ours = hasattr(value, "_range_at") and not hasattr(value, "free_symbols")
    return is_ours or isinstance(plain(value), plain_types) or as_rational(value) is not None


def _range_of(operand: object, digits: int | None) -> Range:
    """`digits` asks for a narrower range than is known. A float may mean what it prints as."""
    if isinstance(operand, BoundedReal):
        return ((digits and operand._narrowed(digits)) or operand)._range
    readings = [operand, repr(plain(operand))] if isinstance(plain(operand), float) else [operand]
    found = [reals.to_real(reading)(bits_for(digits or 0)) for reading in readings]
    return Range(min(each.low for each in found), max(each.high for each in found))


def _result(operation: Operation, *operands: object, more: int | None = None) -> Interval:
    known = max(each.digits for each in operands if isinstance(each, BoundedReal))
    ends = (
        _range_of(each, more if isinstance(each, BoundedReal) else (more or known) + 20)
        for each in operands
    )
    values = rounding.shortened(operation(*ends))
    is_wide = values.is_finite and not values.is_point
    digits = rounding.settled_places(values) if is_wide else known * values.is_point

    def narrower(wanted: int) -> Interval:
        return _result(operation, *operands, more=wanted + max(known - digits, 0) + _SPARE_DIGITS)

    return Interval(values.bounds(), digits, _narrower=narrower)


@dataclass(frozen=True, eq=False, repr=False)
class Capacity(Interval):
    """The limit of log N(n) / n. For a finite language both ends are -inf."""

    base: Base
    growth_rate: Interval
    """The limit of N(n)^(1/n); 0 for a finite language."""
    root: Interval
    """The smallest positive root of S, which is 1 / `growth_rate`; inf for a finite language."""
    longest_word: int | None
    """The length of the longest word of a finite language, else None."""
    method: str
    """How T/S was found, or ``"bounds"`` if it was not needed."""

    def _value(self) -> tuple[object, ...]:
        return self.lower, self.upper, self.base

    def __repr__(self) -> str:
        return f"Capacity([{self._ends('...')}], base={self.base!r})"

    def _repr_latex_(self) -> str:
        return rf"$\operatorname{{Cap}}_{{{self.base}}} \in {self._latex()}$"


def to_capacity(answer: Answer, question: Question, again: Callable[[int], Capacity]) -> Capacity:
    """`again` computes it to any other number of digits."""
    (capacity, growth, root), method, longest_word = answer
    digits = question.digits
    return Capacity(
        capacity,
        digits,
        question.base,
        Interval(growth, digits, _narrower=lambda more: again(more).growth_rate),
        Interval(root, digits, _narrower=lambda more: again(more).root),
        longest_word,
        method,
        _narrower=again,
    )
