"""Weights and probabilities as callers give them, checked and turned into SymEngine's."""

from collections.abc import Mapping, Sequence
from typing import Any

import symengine

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.alphabets.letter_costs import letters_of_key, pairs_of_key
from gjcluster.arithmetic.decimals import to_fraction
from gjcluster.arithmetic.parsing import parse_polynomial
from gjcluster.arithmetic.symbols import Native, load_sympy
from gjcluster.base.errors import InputError, quoted
from gjcluster.chance.sources import Source
from gjcluster.clusters.equations import Expression, X

Weights = Mapping[Any, object]  # from letters, from text that names several, or from pairs


def _is_polynomial(expression: Expression) -> bool:
    if expression.is_Pow:
        base, exponent = expression.args
        return bool(exponent.is_Integer and exponent >= 0 and _is_polynomial(base))
    if expression.is_Add or expression.is_Mul:
        return all(map(_is_polynomial, expression.args))
    return bool(expression.is_Symbol or expression.is_Rational)


def _check_probabilities(values: Sequence[Expression], name: str) -> None:
    """Symbols may stand for anything, but the numbers among them must leave them room."""
    expanded = list(map(symengine.expand, values))
    numbers, total = [v for v in expanded if v.is_Number], symengine.expand(symengine.Add(*values))
    known = symengine.Add(*numbers)
    if any(number < 0 for number in numbers) or known > 1 or (total.is_Number and total != 1):
        raise InputError(
            f"{name} must not be negative and must add up to 1; these add up to {total}"
        )


class Values:
    """Reads the values of one call, and gives results back in the caller's own symbols."""

    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        self._own: dict[str, Native] = {}  # SymPy's symbols, of which SymEngine keeps only the name

    def _by_name(self, value: Native) -> Native:
        sympy = load_sympy()
        for symbol in value.free_symbols:
            if self._own.setdefault(symbol.name, symbol) != symbol:
                raise InputError(f"two different symbols are called {symbol.name}; rename one")
        return value.xreplace({symbol: sympy.Symbol(symbol.name) for symbol in value.free_symbols})

    def expression(self, value: object, name: str) -> Expression:
        if isinstance(value, str):
            expression = parse_polynomial(value, name)
        elif hasattr(value, "free_symbols"):
            expression = symengine.sympify(
                self._by_name(value) if hasattr(value, "assumptions0") else value
            )
        else:
            number = to_fraction(value, f"{name}, if not a symbol,")
            expression = symengine.Rational(number.numerator, number.denominator)
        if not _is_polynomial(expression):
            raise InputError(
                f"{name} must be a symbol, a fraction or a polynomial in symbols, not "
                f"{quoted(expression)}"
            )
        if X in expression.free_symbols:
            raise InputError(f"{name} cannot use x, which marks the length; choose another symbol")
        return expression

    def result(self, expression: Expression) -> Native:
        """SymEngine's, unless a symbol has assumptions, which only SymPy can hold."""
        if not self._own:
            return expression
        sympy = load_sympy()
        own = {sympy.Symbol(name): symbol for name, symbol in self._own.items()}
        if all(plain == symbol for plain, symbol in own.items()):
            return expression
        return sympy.sympify(expression).xreplace(own)

    def of_letters(self, given: object, default: int | None) -> list[Expression]:
        if not isinstance(given, Mapping):
            raise InputError(
                f"weights map letters to values, as in {{'H': 'p'}}, not {quoted(given)}"
            )
        alphabet, weights = self.alphabet, dict[str, Expression]()
        for letter, value in given.items():
            for code in letters_of_key(letter, alphabet):
                if code in weights:
                    raise InputError(f"the letter {quoted(alphabet.decode(code))} has two weights")
                weights[code] = self.expression(value, f"the weight of {quoted(letter)}")
        missing = [letter for letter, code in alphabet.codes.items() if code not in weights]
        if missing and default is None:
            raise InputError(f"the letter {quoted(missing[0])} has no probability; give each one")
        return [
            weights.get(code, symengine.Integer(default or 0)) for code in alphabet.codes.values()
        ]

    def _transitions(self, given: object) -> list[list[Expression]]:
        """The one pair that a row leaves out gets the rest.

        Where it leaves out more, they get 0.
        """
        if not isinstance(given, Mapping):
            raise InputError(f"transitions are like {{('0', '1'): '3/4'}}, not {quoted(given)}")
        letters = self.alphabet.letters
        rows: list[dict[int, Expression]] = [{} for _ in letters]
        for key, value in given.items():
            if (pairs := pairs_of_key(key, self.alphabet)) is None:
                raise InputError(f"a transition is a pair such as 0:1, not {quoted(key)}")
            for first, second in pairs:
                if second in rows[first]:
                    raise InputError(f"the transition {quoted(key)} is given twice")
                rows[first][second] = self.expression(value, f"the transition {quoted(key)}")
        matrix = []
        for letter, row in zip(letters, rows, strict=True):
            rest = (
                1 - symengine.Add(*row.values())
                if len(row) == len(letters) - 1
                else symengine.Integer(0)
            )
            matrix.append([row.get(second, rest) for second in range(len(letters))])
            _check_probabilities(matrix[-1], f"the transitions from {quoted(letter)}")
        return matrix

    def source(self, probabilities: object, transitions: object) -> Source:
        letters = len(self.alphabet)
        if probabilities is None:
            first = [symengine.Rational(1, letters)] * letters
        else:
            first = self.of_letters(probabilities, None)
            _check_probabilities(first, "probabilities")
        return Source(first, None if transitions is None else self._transitions(transitions))
