"""Real numbers in and out of computer algebra systems, with no digit that is not proved."""
