"""Batch tables: grids of constraints, their rows, who computes them, and how they are written."""
