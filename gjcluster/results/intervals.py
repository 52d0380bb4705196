"""Proved intervals, and the capacity."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import mpmath
from flint import arb
from gmpy2 import mpq, mpz

from gjcluster.arithmetic.decimals import fixed_text
from gjcluster.arithmetic.precision import Base
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds, Ratio, bits_for
from gjcluster.base.arguments import plain
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.pickling import Data, Storable
from gjcluster.planning.workspace import Answer

End = Fraction | float  # a `gmpy2.mpq`, or an infinity
MpmathNumber = Any

_SHOWN = 40  # characters of a number in a repr


def _exact_value(number: MpmathNumber) -> mpq:
    mantissa, exponent = number.man_exp
    top = abs(mantissa) if number >= 0 else -abs(mantissa)
    return mpq(top << max(exponent, 0), mpz(1) << max(-exponent, 0))


def _exact(end: Ratio) -> End:
    return mpq(*end) if end.bottom else math.copysign(math.inf, end.top)


def _abridged(text: str, dots: str) -> str:
    return text if len(text) <= _SHOWN else f"{text[: _SHOWN // 2]}{dots}{text[-6:]}"


@dataclass(frozen=True, eq=False, repr=False)
class Interval(Storable):
    """A real number with ``lower <= number <= upper`` and ``upper - lower <= 10**-digits``."""

    _bounds: Bounds
    digits: int

    def _to_data(self) -> Data:
        ends = [(int(end.top), int(end.bottom)) for end in self._bounds]
        return super()._to_data() | {"_bounds": ends}

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        ends = (Ratio(mpz(top), mpz(bottom)) for top, bottom in data["_bounds"])
        return super()._from_data(data | {"_bounds": Bounds(*ends)})

    @cached_property
    def lower(self) -> End:
        """A `gmpy2.mpq`, or an infinite float."""
        return _exact(self._bounds.low)

    @cached_property
    def upper(self) -> End:
        """A `gmpy2.mpq`, or an infinite float."""
        return _exact(self._bounds.high)

    @property
    def is_exact(self) -> bool:
        """Whether the interval is a single point."""
        return self._bounds.is_point

    @property
    def _is_finite(self) -> bool:
        return bool(self._bounds.low.bottom)

    def decimals(self) -> tuple[str, str]:
        """The two ends as decimal strings, rounded outward and still within ``10**-digits``."""
        return self._decimals

    @cached_property
    def _decimals(self) -> tuple[str, str]:
        return self._bounds.decimals(self.digits + 1)

    def rounded(self) -> str:
        """The number, correctly rounded to `digits` places. An exact tie goes to even."""
        if not self._is_finite:
            return str(self.lower)
        low, high = self._bounds  # they share their denominator
        units, rest = divmod((low.top + high.top) * mpz(10) ** self.digits, 2 * low.bottom)
        rounds_up = rest > low.bottom or (rest == low.bottom and units % 2)
        return fixed_text(units + 1 if rounds_up else units, self.digits)

    def _binary(self) -> tuple[int, int, int]:
        """The ends, rounded outward to multiples of 2^exponent."""
        bits = bits_for(self.digits) + 64
        scale = mpz(1) << bits
        return self._bounds.low.floor(scale), self._bounds.high.ceiling(scale), -bits

    def to_mpf(self) -> MpmathNumber:
        """The midpoint as an mpmath number with all its digits, whatever ``mp.dps`` is."""
        if not self._is_finite:
            return mpmath.mpf(self.lower)
        low, high, exponent = self._binary()
        return mpmath.ldexp(low + high, exponent - 1)  # which is exact

    def to_mpi(self) -> MpmathNumber:
        """An enclosing `mpmath.iv` interval."""
        if not self._is_finite:
            return mpmath.iv.mpf(self.lower)
        low, high, exponent = self._binary()
        return mpmath.iv.mpf([mpmath.ldexp(low, exponent), mpmath.ldexp(high, exponent)])

    def to_arb(self) -> arb:
        """An enclosing python-flint ball."""
        if not self._is_finite:
            return arb(float(self.lower))
        low, high, exponent = self._binary()
        return arb((int(low + high), exponent - 1), (int(high - low), exponent - 1))

    def _mpmath_(self, precision: int, rounding: str) -> MpmathNumber:
        return self.to_mpf()

    def __float__(self) -> float:
        if not self._is_finite:
            return float(self.lower)
        low, high = self._bounds
        return int(low.top + high.top) / int(2 * low.bottom)

    def __contains__(self, given: object) -> bool:
        """Compare exactly with a rational, a float, an mpmath number or a decimal string."""
        number = plain(given)
        try:
            if isinstance(number, str):
                number = Fraction(number) if "/" in number else Decimal(number)
            if isinstance(number, Decimal):
                number = Fraction(number) if number.is_finite() else float(number)
            elif isinstance(number, mpmath.mpf):
                number = _exact_value(number) if mpmath.isfinite(number) else float(number)
            return bool(self.lower <= number <= self.upper)
        except (ArithmeticError, TypeError, ValueError):
            raise InputError(f"{quoted(number)} is not a real number") from None

    def _value(self) -> tuple[object, ...]:
        return self.lower, self.upper

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Interval) and self._value() == other._value()

    def __hash__(self) -> int:
        return hash(self._value())

    def __str__(self) -> str:
        return "[{}, {}]".format(*self.decimals())

    def _ends(self, dots: str) -> str:
        return ", ".join(_abridged(end, dots) for end in self.decimals())

    def __repr__(self) -> str:
        return f"Interval([{self._ends('...')}])"

    def _latex(self) -> str:
        return r"\left[{}\right]".format(self._ends(r"\ldots ").replace("inf", r"\infty"))

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"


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


def to_capacity(answer: Answer, question: Question) -> Capacity:
    (capacity, growth, root), method, longest_word = answer
    digits = question.digits
    growth_rate, smallest_root = Interval(growth, digits), Interval(root, digits)
    return Capacity(
        capacity, digits, question.base, growth_rate, smallest_root, longest_word, method
    )
