"""Deterministic automata as NumPy tables. Knows nothing of alphabets or families."""
