"""Alphabets, forbidden words, DNA motifs and families: what a constraint says."""
