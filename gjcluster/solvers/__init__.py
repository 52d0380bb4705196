"""The algorithms that turn forbidden words into T/S, counts and growth rates."""
