"""The form in which every reader hands on its sequences."""

from typing import NamedTuple


class Piece(NamedTuple):
    """A part of a sequence. The pieces of one sequence follow each other."""

    number: int
    name: str
    text: str


class CircularPiece(Piece):
    """A part of a sequence that its file marks as a circle."""

    __slots__ = ()
