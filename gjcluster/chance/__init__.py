"""Patterns in random text: which comes first, and how often they occur."""
