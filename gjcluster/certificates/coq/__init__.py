"""Proofs for Coq.

`definitions/` has what a referee reads, and `library/` the lemmas and the checker. Their files do
not compile alone: `writing.py` joins those that a constraint needs.
"""
