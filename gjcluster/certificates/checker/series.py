"""T/S is the generating function of the walks."""

from __future__ import annotations

from .budget import Budget
from .claims import Polynomial, require


def check_series(
    graph: list[list[int]], top: Polynomial, bottom: Polynomial, budget: Budget
) -> None:
    """W_k = A W_(k-1) + S_k 1 has the coefficient of x^k in S(x) sum N(n) x^n at state 0.

    Past both degrees W_k = A^j W. By Cayley-Hamilton, as many zeros in a row as there are
    states are followed only by zeros.
    """
    known, vector = max(len(top), len(bottom)), [0] * len(graph)
    for k in range(known + len(graph)):
        if k >= known and not any(vector):
            return
        term, look_up = bottom[k] if k < len(bottom) else 0, vector.__getitem__
        budget.pay_for_series_step(vector, term, is_extra=k >= known)
        vector = [sum(map(look_up, row), term) for row in graph]
        fits = vector[0] == (top[k] if k < len(top) else 0)
        require(fits, "series", f"T/S gives the wrong number of words of length {k}")
