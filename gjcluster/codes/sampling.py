"""Ranks that are exactly uniform, and that depend on the seed alone."""

from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes.message import Keystream


def draws_for(seed: int) -> Keystream:
    return Keystream(b"gjcluster sample " + seed.to_bytes(seed.bit_length() // 8 + 1, signed=True))


def draw_ranks(draws: Keystream, size: int, tries: int) -> Array:
    """Draw as many bits as `size` has, and keep what is below it: at least half, on average."""
    width = (size.bit_length() - 1) // 8 + 1
    rows = np.frombuffer(draws.take(tries * width), np.uint8).reshape(tries, width).copy()
    rows[:, 0] &= (2 << (size.bit_length() - 1) % 8) - 1
    # Strings of bytes compare as big-endian numbers of one length do.
    below: Array = rows[rows.view(f"S{width}")[:, 0] < np.array(size.to_bytes(width), f"S{width}")]
    return below
