"""The immutable objects that questions return."""
