"""Polynomials such as 1 - p or (1 - p)^2/3, read from text that is never run as code."""

import re
from math import comb
from typing import Any, NoReturn

import symengine

from gjcluster.arithmetic.decimals import to_fraction
from gjcluster.arithmetic.names import NAME
from gjcluster.base.errors import InputError, quoted

Expression = Any  # of SymEngine, which ships no types

_TOKEN = re.compile(rf"{NAME.pattern}|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\*\*|\S", re.ASCII)
_MOST_CHARACTERS, _DEEPEST, _HIGHEST_DEGREE, _MOST_TERMS = 1000, 20, 100, 10_000


def _starts_factor(token: str) -> bool:
    return token == "(" or bool(NAME.match(token))


class _Reader:
    """Each method returns a polynomial, and a bound on its degree in symbols and numbers alike."""

    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        self.tokens = _TOKEN.findall(text[: _MOST_CHARACTERS + 1])[::-1]

    def fail(self, problem: str) -> NoReturn:
        raise InputError(
            f"{self.name} must be a number, a name, or a polynomial such as 1-p, but "
            f"{quoted(self.text)} {problem}"
        )

    def take(self, *signs: str) -> str | None:
        return str(self.tokens.pop()) if self.tokens and self.tokens[-1] in signs else None

    def total(self, depth: int) -> tuple[Expression, int]:
        value, degree, sign = symengine.Integer(0), 0, self.take("+", "-") or "+"
        while True:
            term, its_degree = self.product(depth)
            value, degree = value + term if sign == "+" else value - term, max(degree, its_degree)
            if (following := self.take("+", "-")) is None:
                return value, degree
            sign = following

    def product(self, depth: int) -> tuple[Expression, int]:
        value, degree = self.power(depth)
        while self.tokens:
            sign = self.take("*", "/")
            if sign is None and not (value.is_Number and _starts_factor(self.tokens[-1])):
                break  # and otherwise it is a product such as 2p
            factor, more = self.power(depth)
            if sign == "/" and (not factor.is_Number or factor == 0):
                self.fail(f"divides by {factor}")
            value, degree = value / factor if sign == "/" else value * factor, degree + more
        return value, degree

    def power(self, depth: int) -> tuple[Expression, int]:
        value, degree = self.item(depth)
        if self.take("^", "**"):
            exponent = self.tokens.pop() if self.tokens else ""
            if not re.fullmatch("[0-9]+", exponent) or degree * int(exponent) > _HIGHEST_DEGREE:
                self.fail(f"needs whole exponents, and a degree of at most {_HIGHEST_DEGREE}")
            return value ** int(exponent), degree * int(exponent)
        return value, degree

    def item(self, depth: int) -> tuple[Expression, int]:
        token = self.tokens.pop() if self.tokens else ""
        if token == "(" and depth < _DEEPEST:
            inner = self.total(depth + 1)
            return inner if self.take(")") else self.fail("lacks a )")
        if NAME.match(token):
            return symengine.Symbol(token), 1
        if not re.match(r"\.?[0-9]", token):
            self.fail(f"has {quoted(token)} where a value should be" if token else "ends too soon")
        number = to_fraction(token, self.name)
        return symengine.Rational(number.numerator, number.denominator), 1


def parse_polynomial(text: str, name: str) -> Expression:
    reader = _Reader(text, name)
    if len(text) > _MOST_CHARACTERS:
        reader.fail("is too long")
    value, degree = reader.total(0)
    if reader.tokens:
        reader.fail(f"has {quoted(reader.tokens[-1])} where it should end")
    if comb(degree + len(value.free_symbols), degree) > _MOST_TERMS and "(" in text:
        reader.fail("may have too many terms")
    return value
