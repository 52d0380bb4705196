"""Forbidden words out of files, as people and their programs save them."""
