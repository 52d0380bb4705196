"""Codes: sets of words that are made to carry data."""
