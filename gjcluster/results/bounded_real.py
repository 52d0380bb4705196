"""What an interval and a bracket share: each is one real number, of which a range is known."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, overload

import mpmath
import numpy as np
import symengine
from flint import arb
from gmpy2 import mpz

from gjcluster.arithmetic import rounding
from gjcluster.arithmetic.ranges import End, Range, to_end
from gjcluster.arithmetic.ratios import Bounds, Ratio, bits_for
from gjcluster.arithmetic.symbols import Native, load_sympy, to_symbol
from gjcluster.base.advice import Option, Phrase
from gjcluster.base.arguments import as_integer
from gjcluster.base.errors import InputError, counted, quoted
from gjcluster.base.limits import Job
from gjcluster.base.pickling import Storable
from gjcluster.cas import reals
from gjcluster.results.ordering import Ordered

MpmathNumber = Any

_MOST_NARROWINGS = 6  # a number that may be 0 has no leading bits, however narrow it gets
_SHOWN = 40  # characters of a number in a repr
_LONG_DOUBLE_BITS = np.finfo(np.longdouble).nmant + 1


def _abridged(text: str, dots: str) -> str:
    return text if len(text) <= _SHOWN else f"{text[: _SHOWN // 2]}{dots}{text[-6:]}"


class BoundedReal(Storable, Ordered):
    """Every conversion, rounding and comparison is proved, or else is an error."""

    _ways: ClassVar[tuple[Phrase, ...]] = (("compute it again with more ", Option("digits")),)

    if TYPE_CHECKING:  # each subclass has these, as fields or as properties

        @property
        def digits(self) -> int: ...
        @property
        def _bounds(self) -> Bounds: ...
        def decimals(self) -> tuple[str, str]: ...

    @cached_property
    def _range(self) -> Range:
        return Range.of(self._bounds)

    @property
    def _is_finite(self) -> bool:
        return all(end.bottom for end in self._bounds)

    def _narrowed(self, digits: int) -> "BoundedReal | None":
        """The same number to more digits, if they can be computed."""
        return None

    @property
    def _inner_range(self) -> Range:
        """A range that rounds as the number does."""
        return self._range

    def _range_at(self, bits: int) -> Range:
        return self._range

    def _unsettled(self, what: str) -> InputError:
        return InputError(f"the interval [{self._ends('...')}] does not settle {what}", *self._ways)

    @property
    def is_exact(self) -> bool:
        """Whether the interval is a single point."""
        return self._bounds.is_point

    def fractions(self) -> tuple[End, End]:
        """The two ends as `fractions.Fraction`, which every library reads exactly, or infinite."""
        lower, upper = (
            end if isinstance(end, float) else Fraction(int(end.numerator), int(end.denominator))
            for end in self._range
        )
        return lower, upper

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> Decimal: ...
    def __round__(self, places: int | None = None) -> int | Decimal:
        wanted = to_places(places)
        if (value := rounding.shared_rounding(self._inner_range, wanted)) is None:
            raise self._unsettled(counted(wanted, "place"))
        return int(value) if places is None else value

    def __format__(self, specification: str) -> str:
        if not rounding.asks_for_digits(specification):
            return format(str(self), specification)
        to_places(rounding.places_asked(specification))
        if (text := rounding.shared_format(self._inner_range, specification)) is None:
            raise self._unsettled(f"the format {quoted(specification)}")
        return text

    def __contains__(self, number: object) -> bool:
        """Whether a real number of any library, or a decimal string, lies between the ends."""
        (lower, upper), (low, high) = self._range, reals.beside(number, self._range)
        if (lower <= low and high <= upper) or high < lower or upper < low:
            return bool(lower <= low <= upper)
        raise InputError(f"{quoted(number)} is not known closely enough to tell if it is inside")

    def _compared(self, holds: Callable[[End, End], bool], other: object) -> bool:
        if not reals.is_number(other):
            return NotImplemented  # type: ignore[no-any-return]
        mine, theirs = self._range, reals.beside(other, self._range)
        verdicts = {bool(holds(mine.low, theirs.high)), bool(holds(mine.high, theirs.low))}
        if len(verdicts) > 1:
            raise self._unsettled(f"the comparison with {quoted(other, 80)}")
        return verdicts.pop()

    def _binary(self) -> tuple[int, int, int]:
        """The ends, rounded outward to multiples of 2^exponent."""
        bits = bits_for(max(self.digits, 0)) + 64
        scale, (low, high) = mpz(1) << bits, self._bounds
        return low.floor(scale), high.ceiling(scale), -bits

    def __float__(self) -> float:
        low, high = self._bounds
        if not (low.bottom and high.bottom):
            return float(sum(end for end in self._range if isinstance(end, float)))
        if low.bottom == high.bottom:  # which spares a long gcd
            return int(low.top + high.top) / int(2 * low.bottom)
        return float(sum(self.fractions()) / 2)

    def to_mpf(self) -> MpmathNumber:
        """The midpoint as an mpmath number with all its digits, whatever ``mp.dps`` is."""
        if not self._is_finite:
            return mpmath.mpf(float(self))
        low, high, exponent = self._binary()
        return mpmath.ldexp(low + high, exponent - 1)  # which is exact

    def to_mpi(self) -> MpmathNumber:
        """An enclosing `mpmath.iv` interval."""
        bits = bits_for(max(self.digits, 0)) + 64
        ends = (
            mpmath.ldexp(rounded(end, mpz(1) << bits), -bits) if end.bottom else to_end(end)
            for end, rounded in zip(self._bounds, (Ratio.floor, Ratio.ceiling), strict=True)
        )
        return mpmath.iv.mpf(list(ends))

    def to_arb(self) -> arb:
        """An enclosing python-flint ball."""
        if not self._is_finite:
            return arb(float(self)) if self.is_exact else arb(0, math.inf)
        low, high, exponent = self._binary()
        return arb((int(low + high), exponent - 1), (int(high - low), exponent - 1))

    def _has_bits(self, bits: int) -> bool:
        low, high = values = self._range
        return values.is_point or (
            values.is_finite and (high - low) * mpz(2) ** bits <= max(low, -high)
        )

    def _with_bits(self, bits: int) -> "BoundedReal":
        """The same number with so many proved leading bits, for a library that asks for them."""
        number: BoundedReal | None = self
        digits = max(self.digits, 0)
        for _ in range(_MOST_NARROWINGS):
            if number is None or number._has_bits(bits):
                break
            digits = max(bits * 302 // 1000 + 4, 2 * digits if number is not self else digits + 1)
            number = self._narrowed(digits)
        if number is None or not number._has_bits(bits):
            raise self._unsettled(f"the {bits * 302 // 1000} digits that this precision needs")
        return number

    def _mpmath_(self, precision: int, rounding: str) -> MpmathNumber:
        number = self._with_bits(precision)
        if number.is_exact and number._is_finite:
            return mpmath.fdiv(*map(int, number._bounds.low), prec=precision, rounding=rounding)
        return number.to_mpf()

    @property
    def _mpi_(self) -> object:
        return self.to_mpi()._mpi_

    def __array__(self, dtype: Any = None, copy: object = None) -> Any:
        return to_array(self, dtype)

    @cached_property
    def _in_sympy(self) -> Native:
        load_sympy()
        from gjcluster.cas.sympy_objects import enclosed

        return enclosed(self, self._range)

    def to_sympy(self) -> Native:
        """A SymPy number that evaluates only to proved digits. A point is a `Rational`."""
        return self._in_sympy

    def to_symengine(self) -> Native:
        """The same in SymEngine."""
        if self.is_exact:
            return to_symbol(symengine, self._range.low)
        return symengine.sympify(self._in_sympy)

    def _sympy_(self) -> Native:
        return self.to_sympy()

    def _symengine_(self) -> Native:
        return self.to_symengine()

    def __str__(self) -> str:
        return "[{}, {}]".format(*self.decimals())

    def _ends(self, dots: str) -> str:
        return ", ".join(_abridged(end, dots) for end in self.decimals())

    def _latex(self, printer: object = None) -> str:
        return r"\left[{}\right]".format(self._ends(r"\ldots ").replace("inf", r"\infty"))

    def _pretty(self, printer: Any) -> Native:
        return printer.emptyPrinter(self)

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"


def to_places(places: object) -> int:
    wanted = 0 if places is None else as_integer(places)
    if wanted is None:
        raise InputError(f"the places must be an integer, not {quoted(places)}")
    Job().require_digits(abs(wanted))
    return wanted


def to_array(number: Any, dtype: Any) -> Any:
    """NumPy would fill a long double from `float`, and show its last digits as ours."""
    if dtype is not None and np.dtype(dtype).type in (np.longdouble, np.clongdouble):
        value = number._mpmath_(_LONG_DOUBLE_BITS + 1, "n")
        return np.array(np.longdouble(mpmath.nstr(value, _LONG_DOUBLE_BITS // 2)), dtype)
    cell = np.empty((), object)
    cell[()] = number
    return cell if dtype is None else cell.astype(dtype)
