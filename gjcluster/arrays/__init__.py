"""Two dimensions. An array is free if nothing forbidden lies wholly inside it.

`terms.py` reads the terms, and `machine.py` makes of them a machine that reads one cell at a time.
`strips.py` unrolls that for one width, which gives counts and T/S. `bounds.py` has the proofs of a
capacity's ends that come from strips, `markov.py` the others, and `search.py` chooses among them.
"""
