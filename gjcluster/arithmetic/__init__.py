"""Integers, polynomials, power series, roots and logarithms. Knows nothing of words."""
