"""SymEngine's expressions as text, laid out as T/S is: one fraction, in rising powers of x."""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

import symengine

from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.exports import loadable, spellings
from gjcluster.arithmetic.names import checked_name, in_tex
from gjcluster.arithmetic.parsing import Expression
from gjcluster.base.errors import InputError, quoted

_X, _ONE = symengine.Symbol("x"), symengine.Integer(1)

Power = tuple[Expression, Expression]  # a base and its exponent


class _Term(NamedTuple):
    is_negative: bool
    text: str  # without its sign


def _factors(term: Expression) -> tuple[Expression, list[Power]]:
    """A product's rational coefficient, and the rest of it."""
    number, powers = _ONE, []
    for factor in term.args if term.is_Mul else [term]:
        if factor.is_Rational:
            number *= factor
        else:
            powers.append(tuple(factor.args) if factor.is_Pow else (factor, _ONE))
    return number, powers


def _size(exponent: Expression) -> tuple[Fraction | int, str, Fraction | int]:
    """Orders exponents as for large symbols: 2 < d + 1 < k < k + 1 < d + k."""
    if exponent.is_Integer:  # nearly all are, and fractions are slow to sort
        return 0, "", int(exponent)
    slope, names, constant = Fraction(0), [], Fraction(0)
    for term in exponent.args if exponent.is_Add else [exponent]:
        number, powers = _factors(term)
        value = Fraction(*map(int, number.get_num_den()))
        if powers:
            slope += value
            names.append(f"{powers} {value}")
        else:
            constant += value
    return slope, " ".join(sorted(names)), constant


def _falling(term: Expression) -> tuple[object, ...]:
    """Orders the terms of a coefficient: a^2, a b, b^2, a, 1."""
    sizes = sorted((str(base), _size(exponent)) for base, exponent in _factors(term)[1])
    by_name = [(name, -size[0], size[1], -size[2]) for name, size in sizes]
    return -sum(size[0] for _, size in sizes), -sum(size[2] for _, size in sizes), by_name


def _joined(terms: list[_Term]) -> str:
    text = " ".join(f"{'-' if is_negative else '+'} {body}" for is_negative, body in terms)
    return text[2:] if text[0] == "+" else "-" + text[2:]


def _negated(total: Expression) -> Expression:
    return symengine.Add(*(-term for term in total.args))


def _starts_negative(base: Expression) -> bool:
    return bool(base.is_Add and any(term.is_Rational and term < 0 for term in base.args))


class _Writer(NamedTuple):
    notation: str
    most: int | None  # terms of a sum

    @property
    def is_tex(self) -> bool:
        return self.notation == "latex"

    def number(self, value: Expression) -> str:
        top, bottom = (integer_text(abs(int(part))) for part in value.get_num_den())
        if bottom == "1":
            return top
        return rf"\frac{{{top}}}{{{bottom}}}" if self.is_tex else f"{top}/{bottom}"

    def operand(self, value: Expression) -> str:
        if value.is_Symbol:
            return in_tex(value.name) if self.is_tex else str(value.name)
        is_plain = value.is_Integer and not value.is_negative
        return integer_text(int(value)) if is_plain else f"({self.whole(value)})"

    def power(self, base: Expression, exponent: Expression) -> str:
        if exponent == 1:
            return self.operand(base)
        if self.is_tex:
            return f"{self.operand(base)}^{{{self.whole(exponent)}}}"
        sign = "**" if self.notation == "sympy" else "^"
        return f"{self.operand(base)}{sign}{self.operand(exponent)}"

    def product(self, number: Expression, powers: list[Power]) -> _Term:
        """Numbers come first, then symbols, sums from the shortest, and x."""
        ordered = sorted(
            powers,
            key=lambda p: (p[0] == _X, not p[0].is_Rational, len(p[0].args), str(p[0])),
        )
        parts = [self.power(*power) for power in ordered]
        if abs(number) != 1 or not parts:
            parts.insert(0, self.number(number))
        if self.is_tex:  # 3 2^k would read as 32^k
            parts[1:] = (rf"\cdot {part}" if part[0].isdecimal() else part for part in parts[1:])
        return _Term(bool(number < 0), (" " if self.is_tex else "*").join(parts))

    def coefficient(self, terms: list[Expression]) -> list[_Term]:
        """A sum without powers of x, as q - 1 or 1 - p."""
        written = [self.term(term) for term in sorted(terms, key=_falling)]
        if written[0].is_negative and not written[-1].is_negative:
            written.reverse()
        return written

    def multiple(self, terms: list[Expression], exponent: Expression) -> list[_Term]:
        """The sum of `terms`, times a power of x."""
        if exponent == 0:
            return self.coefficient(terms)
        if len(terms) == 1:
            return [self.term(terms[0] * _X**exponent)]
        inner = self.coefficient(terms)
        if is_negative := all(term.is_negative for term in inner):
            inner = [term._replace(is_negative=False) for term in inner]
        times = " " if self.is_tex else "*"
        return [_Term(is_negative, f"({self.shortened(inner)}){times}{self.power(_X, exponent)}")]

    def shortened(self, terms: list[_Term]) -> str:
        if self.most is not None and len(terms) > self.most:
            terms[self.most - 3 : -2] = [_Term(False, r"\cdots" if self.is_tex else "...")]
        return _joined(terms)

    def total(self, value: Expression) -> str:
        by_exponent = defaultdict(list)
        for term in value.args:
            number, powers = _factors(term)
            exponent = symengine.Add(*(e for base, e in powers if base == _X))
            rest = symengine.Mul(number, *(base**e for base, e in powers if base != _X))
            by_exponent[exponent].append(rest)
        rising = sorted(by_exponent, key=_size)
        return self.shortened([term for e in rising for term in self.multiple(by_exponent[e], e)])

    def side(self, number: Expression, powers: list[Power]) -> tuple[str, bool]:
        """One side of a fraction, and whether it is a single factor with no sign."""
        if abs(number) == 1 and len(powers) == 1 and powers[0][0].is_Add and powers[0][1] == 1:
            return self.total(powers[0][0] if number == 1 else _negated(powers[0][0])), False
        is_single = number > 0 and len(powers) + (number != 1) <= 1
        return _joined([self.product(number, powers)]), bool(is_single)

    def fraction(self, number: Expression, above: list[Power], below: list[Power]) -> str:
        for place, (base, exponent) in enumerate(below):
            if exponent.is_Integer and _starts_negative(base):
                below[place], number = (_negated(base), exponent), number * (-1) ** exponent
        sides = list(map(self.side, number.get_num_den(), (above, below)))
        if self.is_tex:
            return rf"\frac{{{sides[0][0]}}}{{{sides[1][0]}}}"
        return "/".join(text if is_single else f"({text})" for text, is_single in sides)

    def term(self, value: Expression) -> _Term:
        number, powers = _factors(value)
        below = [(base, -e) for base, e in powers if e.is_Rational and e < 0]
        if not below:
            return self.product(number, powers)
        above = [(base, e) for base, e in powers if not (e.is_Rational and e < 0)]
        return _Term(False, self.fraction(number, above, below))

    def whole(self, value: Expression) -> str:
        return self.total(value) if value.is_Add else _joined([self.term(value)])


def _exponent_names(expression: Expression) -> set[str]:
    """Also refuse what is not made of sums, products and powers."""
    if expression.is_Symbol or expression.is_Rational:
        return set()
    if not (expression.is_Add or expression.is_Mul or expression.is_Pow):
        raise InputError(
            "an expression to export is made of symbols and fractions by sums, products and "
            f"powers, but this one has {quoted(expression)}"
        )
    names = set().union(*map(_exponent_names, expression.args))
    return names | set(map(str, expression.args[1].free_symbols)) if expression.is_Pow else names


def expression_text(expression: Expression, notation: str, most: int | None = None) -> str:
    """Text that the system loads. Past `most` terms, the middle of a sum gives way to dots."""
    exponents = _exponent_names(expression)
    names = [checked_name(symbol.name) for symbol in expression.free_symbols]
    spellings(names, notation)  # refuses two that would look alike
    return loadable(_Writer(notation, most).whole(expression), notation, names, exponents)
