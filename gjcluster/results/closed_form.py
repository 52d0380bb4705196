"""N(n) in terms of the roots of S: exactly, and to first order."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import starmap
from typing import NamedTuple

from gjcluster.answers import root_sums
from gjcluster.answers.leading_term import Leading
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.notation import polynomial_text
from gjcluster.arithmetic.polynomials import Polynomial
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.arithmetic.symbols import Native, load_sympy, to_symbol
from gjcluster.base.arguments import checked_integer
from gjcluster.base.pickling import Recipe, Storable, recipe
from gjcluster.results.intervals import Interval


class RootSum(NamedTuple):
    """The sum, over the roots y of `polynomial`, of (weights[0](y) + weights[1](y) n + ...) y^n.

    Each polynomial in y is a tuple of coefficients from y^0 up.
    """

    polynomial: Polynomial
    weights: tuple[tuple[Fraction, ...], ...]

    def __reduce_ex__(self, protocol: object) -> Recipe:
        return recipe(self, self._asdict())


def _in_y(polynomial: Polynomial | list[int], notation: str, most: int | None) -> str:
    return polynomial_text(polynomial, notation, variable="y", descending=True, most=most)


def _summand(part: RootSum, notation: str, most: int | None) -> str:
    pieces = []
    for power, weight in enumerate(part.weights):
        if not weight:
            continue
        scale = math.lcm(*(c.denominator for c in weight))
        text = _in_y([int(c * scale) for c in weight], notation, most)
        if " " in text or text.startswith("-"):
            text = f"({text})"
        if scale > 1:
            text = f"({text}/{integer_text(scale)})"
        factor = polynomial_text([0] * power + [1], notation, variable="n")
        pieces.append(f"{text} {factor}" if power else text)
    return pieces[0] if len(pieces) == 1 else f"({' + '.join(pieces)})"


@dataclass(frozen=True, repr=False)
class ClosedForm(Storable):
    """N(n) is the total of `sums` for every n >= `holds_from`."""

    sums: tuple[RootSum, ...]
    holds_from: int

    def at(self, n: int) -> Fraction:
        """The formula's exact value."""
        return root_sums.value_at(self.sums, checked_integer(n, "n", 0))

    def to_sympy(self, n: object = "n") -> Native:
        """The formula as SymPy `RootSum` objects, at a symbol or its name.

        An integer gives `at`.
        """
        return root_sums.to_sympy(self.sums, to_symbol(load_sympy(), n))

    def _lines(self, most: int | None) -> list[str]:
        return [
            f"sum of {_summand(part, 'text', most)} y^n over "
            f"{_in_y(part.polynomial, 'text', most)} = 0"
            for part in self.sums
        ] or ["0"]

    def __str__(self) -> str:
        return "N(n) = " + "\n     + ".join(self._lines(None)) + f"\nfor n >= {self.holds_from}"

    def __repr__(self) -> str:
        text = " + ".join(self._lines(6))
        return (
            f"ClosedForm({text if len(text) < 150 else text[:150] + '...'}, n >= {self.holds_from})"
        )

    def _repr_latex_(self) -> str:
        parts = []
        for part in self.sums:
            summand = _summand(part, "latex", 6)
            summand = summand if len(summand) < 200 else r"(\cdots)"
            parts.append(rf"\sum_{{{_in_y(part.polynomial, 'latex', 6)} = 0}} {summand} \, y^n")
        return rf"$\displaystyle N(n) = {' + '.join(parts) or 0} \quad (n \ge {self.holds_from})$"


@dataclass(frozen=True, repr=False)
class LeadingTerm(Storable):
    """N(n) / (constants[n % period] n^power growth_rate^n) tends to 1."""

    constants: tuple[Interval, ...]
    power: int
    growth_rate: Interval

    @property
    def period(self) -> int:
        return len(self.constants)

    def _formula(self, growth: str, notation: str) -> str:
        polynomial = polynomial_text([0] * self.power + [1], notation, variable="n")
        constant = "C" if self.period == 1 else f"C(n mod {self.period})"
        return f"{constant} {polynomial + ' ' if self.power else ''}{growth}^n"

    def __str__(self) -> str:
        names = ["C"] if self.period == 1 else [f"C({r})" for r in range(self.period)]
        lines = [f"{name} in {value}" for name, value in zip(names, self.constants, strict=True)]
        formula = self._formula("y", "text")
        return "\n".join([f"N(n) ~ {formula}", f"y in {self.growth_rate}", *lines])

    def __repr__(self) -> str:
        growth = float(self.growth_rate)
        return f"LeadingTerm(growth_rate={growth:.6g}, power={self.power}, period={self.period})"

    def _repr_latex_(self) -> str:
        formula = self._formula(r"\lambda", "latex").replace("mod", r"\bmod")
        shown = [constant._latex() for constant in self.constants[:4]]
        constants = ", ".join([*shown, r"\ldots"] if self.period > 4 else shown)
        growth = self.growth_rate._latex()
        return rf"$N(n) \sim {formula}, \quad \lambda \in {growth}, \quad C \in {constants}$"


def to_leading_term(
    leading: Leading | None, digits: int, again: Callable[[int], LeadingTerm]
) -> LeadingTerm | None:
    """`again` computes it to any other number of digits."""
    if leading is None:
        return None

    def constant(residue: int, bounds: Bounds) -> Interval:
        return Interval(bounds, digits, _narrower=lambda more: again(more).constants[residue])

    growth = Interval(leading.growth, digits, _narrower=lambda more: again(more).growth_rate)
    return LeadingTerm(
        tuple(starmap(constant, enumerate(leading.constants))), leading.power, growth
    )
