"""Checks a gjcluster capacity certificate, with the standard library of Python 3.9 or later.

A word is free if it obeys every term of the certificate. Let N(n) count the free words of length
n. An accepted certificate proves that the capacity, lim log N(n) / n to `base`, lies between
`lower` and `upper`. With costs, N(n) counts the free words that cost at most n. A finite
language has the capacity -inf, also with costs.

`prove` lists the steps, which are the functions named check_*. A `Budget` only ever refuses, and is
no part of the proof.

Certificates for two-dimensional arrays have a part of their own, which no claim on words uses.
"""
