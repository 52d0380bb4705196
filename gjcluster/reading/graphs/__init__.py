"""Graphs and adjacency matrices in files. `files.py` chooses the reader of a graph."""
