"""Answers that take several planned steps. Each is one function, and gives plain data."""
