"""Checking a certificate for arrays, and the sentence that says what was proved."""

from __future__ import annotations

from decimal import Decimal

from .array_claims import ArrayClaim, Rectangle
from .array_proof import prove_array
from .array_reading import read_array
from .budget import Budget
from .reading import Json
from .sentence import SHOWN_ITEMS, listed


def rectangle_text(rectangle: Rectangle, letters: list[str], is_plain: bool) -> object:
    """As in 1./.[01], where the letters leave no doubt of it, and otherwise as lists."""

    def names(cell: frozenset[int]) -> list[str]:
        return [letters[letter] for letter in sorted(cell)]

    def sign(cell: frozenset[int]) -> str:
        text = "".join(names(cell))
        return text if len(cell) == 1 else "." if len(cell) == len(letters) else f"[{text}]"

    if is_plain:
        return "/".join("".join(map(sign, row)) for row in rectangle)
    return [list(map(names, row)) for row in rectangle]


def array_sentence(claim: ArrayClaim, is_abridged: bool) -> str:
    letters, most = claim.letters, SHOWN_ITEMS if is_abridged else None
    is_text, conditions = all(len(name) == 1 for name in letters), []
    for lines, given in ("rows", claim.across), ("columns", claim.down):
        terms = [term if is_text or ":" in term else list(term) for term in given]
        conditions += [f" whose {lines} obey {listed(terms, 'term', most)}"] if terms else []
    if claim.rectangles:
        is_plain = is_text and not any(name in "./[]" for name in letters)
        shapes = [rectangle_text(rectangle, letters, is_plain) for rectangle in claim.rectangles]
        conditions.append(f" that avoid {listed(shapes, 'rectangle', most)}")
    for box in claim.boxes:
        counted = listed([letters[letter] for letter in sorted(box.counted)], "letter", most)
        size = f"{box.height}x{box.width}"
        conditions.append(f" in which every {size} box has {box.least} to {box.most} of {counted}")
    base = "e" if claim.base is None else f"{Decimal(claim.base):f}"
    lower, upper = (f"{end:f}" if end.is_finite() else "-inf" for end in (claim.lower, claim.upper))
    return (
        f"Proved: over {listed(letters, 'letter', most and 64)}, the arrays"
        f"{' and'.join(conditions)} have a capacity per cell to base {base} in [{lower}, {upper}]."
    )


def check_array(found: dict[str, Json], budget: Budget, is_abridged: bool) -> str:
    claim, witness = read_array(found, budget)
    prove_array(claim, witness, budget)
    return array_sentence(claim, is_abridged)
