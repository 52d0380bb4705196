"""N(n) in terms of the roots of S: exactly, and to first order."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from gjcluster.api.intervals import Interval
from gjcluster.api.symbols import Native, load_sympy, to_symbol
from gjcluster.arguments import checked_integer
from gjcluster.arithmetic.asymptotics import constant_bounds, leading_constants, multiplicity_of
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.notation import polynomial_text
from gjcluster.arithmetic.polynomials import Polynomial, power_sums
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.roots import growth_ceiling
from gjcluster.automata.components import periods
from gjcluster.limits import Job
from gjcluster.planning import functions
from gjcluster.planning.capacity import capacity
from gjcluster.planning.counts import series_counts
from gjcluster.planning.planner import exact_method
from gjcluster.planning.workspace import Workspace
from gjcluster.storing import Recipe, Storable, recipe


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
        """The formula's exact value. The sum of y^n over the roots follows their own recurrence."""
        n, total = checked_integer(n, "n", 0), Fraction(0)
        for polynomial, weights in self.sums:
            degree, series = len(polynomial) - 1, power_sums(polynomial[::-1])
            ceiling = growth_ceiling(series.denominator)
            sums = series_counts(series, range(n, n + degree), ceiling, None, Job())
            if n == 0:
                sums[0] = degree
            for power, weight in enumerate(weights):
                total += n**power * sum(c * s for c, s in zip(weight, sums, strict=False))
        return total

    def to_sympy(self, n: object = "n") -> Native:
        """The formula as SymPy `RootSum` objects, at a symbol or its name.

        An integer gives `at`.
        """
        sympy = load_sympy()
        length = to_symbol(sympy, n)
        if length.is_Integer and length >= 0:
            return sympy.Rational(*self.at(int(length)).as_integer_ratio())
        y, total = sympy.Dummy("y"), sympy.Integer(0)
        for polynomial, weights in self.sums:
            modulus = sympy.Poly(polynomial[::-1], y)
            factors = (sympy.Poly(list(weight[::-1]), y).as_expr() for weight in weights)
            summand = (
                sum(factor * length**power for power, factor in enumerate(factors)) * y**length
            )
            total += sympy.RootSum(modulus, sympy.Lambda(y, summand))
        return total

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


def leading_term(work: Workspace, digits: int, job: Job) -> LeadingTerm | None:
    quotient = functions.requested_quotient(work, exact_method(work, job), job)
    growth = capacity(work, Question(work.letters, "e", digits), job).rates.growth
    if len(quotient.denominator) == 1:
        return None
    root, components = functions.root(work, job), work.components(job)
    # By Perron-Frobenius, the dominant roots come from components, turned by their periods.
    # A bare cycle grows at the rate 1, so it counts only when nothing grows faster.
    branching = (components.degree_ranges()[1] > 1).tolist()
    candidates = zip(periods(components), branching, strict=True)
    period = math.lcm(*(period for period, branches in candidates if branches or root.integer == 1))
    size = period * len(quotient.denominator)
    job.require("degree", size, "splitting N(n) into residue classes needs degree {}")
    multiplicity = multiplicity_of(root, quotient.denominator)
    constants = leading_constants(quotient, root, multiplicity, period)
    return LeadingTerm(
        tuple(Interval(constant_bounds(c, root, digits, job), digits) for c in constants),
        multiplicity - 1,
        Interval(growth, digits),
    )
