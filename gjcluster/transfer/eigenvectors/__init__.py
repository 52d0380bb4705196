"""Finding a strong component's Perron vector. Nothing here is proved: `perron.py` does that.

`finding.py` gets it in doubles, by `iteration.py` or else by `newton.py`. `lifting.py` adds digits.
Those two solve linear equations with `chains.py`.
"""
