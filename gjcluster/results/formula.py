"""T/S with symbols for the parameters of its terms."""

from dataclasses import dataclass
from typing import Self

import symengine

from gjcluster.arithmetic.expressions import expression_text
from gjcluster.arithmetic.names import in_tex
from gjcluster.arithmetic.notation import checked_notation
from gjcluster.arithmetic.symbols import Native, load_sympy, to_symbol
from gjcluster.arithmetic.trees import from_tree, to_tree
from gjcluster.base.errors import InputError
from gjcluster.base.pickling import Data, Storable
from gjcluster.clusters.equations import X

_SHOWN, _TYPESET = 8, 16  # terms of a sum


@dataclass(frozen=True, repr=False)
class Formula(Storable):
    """One expression that is T/S for all values of its symbols from `holds_from` on."""

    expression: Native
    """Of SymEngine, in x and the symbols."""
    _least: tuple[tuple[str, int], ...]

    @property
    def holds_from(self) -> dict[str, int]:
        """For each parameter, and for the alphabet's size, the value from which it is proved.

        The terms must also be defined, so in ``rll:d,k`` it is for d <= k.
        """
        return dict(self._least)

    def _to_data(self) -> Data:
        return {"expression": to_tree(self.expression), "holds_from": self.holds_from}

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        return cls(from_tree(data["expression"]), tuple(data["holds_from"].items()))

    def _variable(self, variable: Native) -> Native:
        taken = set(map(str, self.expression.free_symbols - {X})) | self.holds_from.keys()
        if variable.is_Symbol and variable.name in taken:
            raise InputError(f"{variable} is a symbol of this formula; choose another for x")
        return variable

    def to_symengine(self, symbol: object = "x") -> Native:
        """As a SymEngine expression, with `symbol`, a name or the caller's own symbol, for x."""
        return self.expression.subs({X: self._variable(to_symbol(symengine, symbol))})

    def to_sympy(self, symbol: object = "x") -> Native:
        """The same for SymPy. The other symbols have no assumptions."""
        sympy = load_sympy()
        variable = self._variable(to_symbol(sympy, symbol))
        return sympy.sympify(self.expression).xreplace({sympy.Symbol("x"): variable})

    def _symengine_(self) -> Native:
        return self.expression

    def _sympy_(self) -> Native:
        return self.to_sympy()

    def export(self, notation: str) -> str:
        """As text for latex, sympy, maple, mathematica, pari or maxima."""
        return expression_text(self.expression, checked_notation(notation))

    def __str__(self) -> str:
        return self.export("text")

    def __repr__(self) -> str:
        bounds = ", ".join(f"{name} >= {least}" for name, least in self._least)
        text = expression_text(self.expression, "text", _SHOWN)
        return f"Formula({text} for {bounds})" if bounds else f"Formula({text})"

    def _latex(self, printer: object) -> str:
        """For `sympy.latex`."""
        return self.export("latex")

    def _repr_latex_(self) -> str:
        bounds = r",\ ".join(rf"{in_tex(name)} \ge {least}" for name, least in self._least)
        text = expression_text(self.expression, "latex", _TYPESET)
        return rf"$\displaystyle {text}" + (rf" \quad ({bounds})$" if bounds else "$")
