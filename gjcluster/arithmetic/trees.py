"""Expressions as plain data, which outlasts any release of SymEngine."""

import operator
from typing import Any

import symengine

from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.parsing import Expression

Tree = Any  # a symbol's name, an integer, or a tuple of a sign and its operands

_OPERATIONS = {
    "+": symengine.Add,
    "*": symengine.Mul,
    "^": symengine.Pow,
    "/": operator.truediv,
}


def to_tree(expression: Expression) -> Tree:
    if expression.is_Symbol:
        return str(expression.name)
    if expression.is_Integer:
        return int(expression)
    if expression.is_Rational:
        return ("/", *map(int, expression.get_num_den()))
    sign = "+" if expression.is_Add else "*" if expression.is_Mul else "^"
    return (sign, *map(to_tree, expression.args))


def from_tree(tree: Tree) -> Expression:
    if isinstance(tree, tuple):
        return _OPERATIONS[tree[0]](*map(from_tree, tree[1:]))
    if isinstance(tree, str):
        return symengine.Symbol(tree)
    return symengine.sympify(integer_text(tree))  # `Integer` refuses very many digits
