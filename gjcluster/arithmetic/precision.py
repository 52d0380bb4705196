"""The digits and the base that a caller asks for."""

from decimal import Decimal

from gjcluster.arithmetic.decimals import integer_text, to_fraction
from gjcluster.base.arguments import as_integer, as_rational, checked_integer, plain
from gjcluster.base.errors import InputError, quoted

Base = int | str  # an integer of at least 2, or "e"

DEFAULT_DIGITS = 12
_MOST_BASE_DIGITS = 1000


def _digits_for(epsilon: object) -> int:
    """Return the least d >= 0 with 10^-d <= epsilon."""
    problem = InputError(f"epsilon must be a positive number such as 1e-9, not {quoted(epsilon)}")
    if as_rational(epsilon) is not None or "/" in str(epsilon):
        value = to_fraction(epsilon, "epsilon")
        if value <= 0:
            raise problem
        reciprocal = -(-value.denominator // value.numerator)
        return 0 if reciprocal == 1 else len(integer_text(reciprocal - 1))
    try:
        # Decimal keeps the exponent apart, so 1e-99999999999 is read without being expanded.
        number = Decimal(str(epsilon))
    except ArithmeticError:
        raise problem from None
    if not number.is_finite() or number <= 0:
        raise problem
    return max(0, -number.adjusted())


def to_digits(digits: object, epsilon: object = None) -> int:
    """The decimal places that meet `digits` or `epsilon`."""
    if epsilon is None:
        return DEFAULT_DIGITS if digits is None else checked_integer(digits, "digits", 0)
    if digits is not None:
        raise InputError("give digits or epsilon, not both")
    return _digits_for(plain(epsilon))


def to_base(base: object, letters: int) -> Base:
    """The base of the logarithm. One letter gives 0 or -inf in any base, so 2 serves for it."""
    name = base if isinstance(base, str) else ""
    if base is None or name == "q":
        return max(letters, 2)
    if name == "e" or (
        hasattr(base, "free_symbols") and str(base) == "E" and not base.free_symbols
    ):
        return "e"
    is_number = name.isascii() and name.isdigit() and len(name) <= _MOST_BASE_DIGITS
    number = int(name) if is_number else as_integer(base)
    if number is None or not 2 <= number < 10**_MOST_BASE_DIGITS:
        raise InputError(
            f"the base must be q, e or an integer from 2 to 1e1000, not {quoted(base)}"
        )
    return number
