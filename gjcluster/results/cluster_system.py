"""The paper's linear system, to look at and to take into a computer algebra system."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from types import MappingProxyType
from typing import Self

import symengine

from gjcluster.alphabets.alphabet import Alphabet, Word, word_text
from gjcluster.arithmetic.notation import polynomial_text
from gjcluster.arithmetic.symbols import Native, load_sympy, to_symbol
from gjcluster.base.advice import Ask
from gjcluster.base.limits import Job, Limits
from gjcluster.base.pickling import Data, Storable
from gjcluster.clusters.equations import (
    Equations,
    Expression,
    coefficients_of,
    counting_equations,
    entries,
    entry_count,
    least_entry_count,
    require_room,
)

_TYPESET = 8  # the most equations that Jupyter is shown


@dataclass(frozen=True, repr=False)
class ClusterSystem(Storable):
    """B g = right_side, with an unknown g[v] for each word v. Then T/S = 1 / (1 - qx - sum g)."""

    words: tuple[Word, ...]
    alphabet: Word
    _coded: Sequence[str] = field(compare=False)
    _limits: Limits = field(compare=False)

    def _to_data(self) -> Data:
        return {"words": self.words, "alphabet": self.alphabet, "limits": self._limits}

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        words, alphabet = data["words"], Alphabet(data["alphabet"])
        return cls(words, alphabet.letters, list(map(alphabet.encode, words)), data["limits"])

    @cached_property
    def _equations(self) -> Equations:
        require_room(self._coded, Job(self._limits))
        return counting_equations(self._coded, len(self.alphabet))

    @cached_property
    def _entries(self) -> dict[tuple[int, int], Expression]:
        self._require_entries(least_entry_count(self._coded), "at least")
        self._require_entries(entry_count(self._equations))
        return dict(entries(self._equations))

    def _require_entries(self, size: int, bound: str = "up to") -> None:
        what = f"written out, the matrix has {bound} {{}} entries"
        Job(self._limits).require(
            "words", size, what, (Ask("generating_function"), " solves it without that")
        )

    @property
    def matrix(self) -> Mapping[tuple[int, int], Expression]:
        """The non-zero entries of B, as SymEngine polynomials keyed by (row, column)."""
        return MappingProxyType(self._entries)

    @property
    def right_side(self) -> tuple[Expression, ...]:
        return tuple(self._equations.right_side)

    def __len__(self) -> int:
        return len(self.words)

    def to_symengine(self, symbol: object = "x") -> Native:
        """B as a `symengine.Matrix` in `symbol`, a name or the caller's own symbol."""
        size = len(self)
        self._require_entries(size * size)
        x = to_symbol(symengine, symbol)
        renamed = cache(lambda entry: entry.subs(symengine.Symbol("x"), x))
        cells = [0] * (size * size)
        for (row, column), entry in self.matrix.items():
            cells[row * size + column] = renamed(entry)
        return symengine.Matrix(size, size, cells)

    def to_sympy(self, symbol: object = "x") -> Native:
        """B as a `sympy.SparseMatrix` in `symbol`, a name or the caller's own symbol."""
        sympy = load_sympy()
        x = to_symbol(sympy, symbol)
        renamed = cache(lambda entry: sympy.sympify(entry).subs(sympy.Symbol("x"), x))
        cells = {place: renamed(entry) for place, entry in self.matrix.items()}
        return sympy.SparseMatrix(len(self), len(self), cells)

    def _symengine_(self) -> Native:
        return self.to_symengine()

    def _sympy_(self) -> Native:
        return self.to_sympy()

    def _lines(self, notation: str, names: list[str]) -> list[tuple[str, str]]:
        written = cache(lambda entry: polynomial_text(coefficients_of(entry), notation))
        terms = defaultdict(list)
        for (row, column), entry in self.matrix.items():
            factor = f"({written(entry)}) " if entry.is_Add else f"{written(entry)} "
            terms[row].append(names[column] if entry == 1 else factor + names[column])
        return [(" + ".join(terms[row]), written(side)) for row, side in enumerate(self.right_side)]

    def __str__(self) -> str:
        names = [f"g[{word_text(word)}]" for word in self.words]
        return "\n".join(f"{left} = {right}" for left, right in self._lines("text", names))

    def __repr__(self) -> str:
        return f"ClusterSystem({len(self)} equations)"

    def _repr_latex_(self) -> str:
        if not 0 < len(self) <= _TYPESET:
            return rf"$B g = r \quad ({len(self)} \text{{ equations}})$"
        texts = [word_text(word) for word in self.words]
        names = [
            rf"g_{{\mathtt{{{text}}}}}" if text.isalnum() and len(text) < 20 else f"g_{{{index}}}"
            for index, text in enumerate(texts)
        ]
        rows = r" \\ ".join(f"{left} &= {right}" for left, right in self._lines("latex", names))
        return rf"$\begin{{aligned}} {rows} \end{{aligned}}$"
