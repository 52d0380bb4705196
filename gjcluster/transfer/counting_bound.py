"""A lower bound on the growth of an automaton's words that also avoid rare forbidden words.

Let v > 0 satisfy Av >= a v on a strong component, and let R be its greatest entry over its least.
Weigh each good word that stays in the component by v at its end, and let C_n be their total at
length n. Suppose that C grew by a factor x at each step so far. A word that goes bad at step n + 1
ends in one of at most c ways after a good word k letters shorter, so

    C_(n+1) >= a C_n - R (sum of c C_(n+1-k)) >= (a - R (sum of c x^(1-k))) C_n.

If that factor is at least x, then C grows by x for ever. Without the automaton, this is the
counting argument of Golod and Shafarevich.
"""

import math
from collections.abc import Mapping
from fractions import Fraction

_PLACES = 2**40
_LONGEST = 3000  # a longer ending counts as this long, which only weakens the bound


def growth_despite(rate: Fraction, spread: Fraction, endings: Mapping[int, int]) -> Fraction | None:
    """Return such an x >= 1, given a, R and the c for each k."""
    capped = [(min(length, _LONGEST), count) for length, count in endings.items() if count]
    guess = float(rate)
    for _ in range(200):
        if guess < 1:
            return None
        logs = (math.log(count) + (1 - length) * math.log(guess) for length, count in capped)
        guess = float(rate) - float(spread) * sum(math.exp(min(log, 9)) for log in logs)
    x = Fraction(math.floor(guess * _PLACES) - 2**10, _PLACES)
    loss = spread * sum(
        Fraction(math.ceil(count * x ** (1 - length) * 2**200), 2**200) for length, count in capped
    )
    return x if 1 <= x <= rate - loss else None
