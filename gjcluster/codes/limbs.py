"""Many long integers at once: an array with a column for each, and a row for each limb.

Row j weighs 2^(48 j). A limb may be negative or a little too large, so that carries can wait.
"""

from gjcluster.base.lazy_imports import Array, np

LIMB_BITS, _LIMB_BYTES = 48, 6
_MASK = (1 << LIMB_BITS) - 1


def carry_once(limbs: Array) -> None:
    """Bring all limbs but the last to about 48 bits."""
    carries = limbs[:-1] >> LIMB_BITS
    limbs[:-1] &= _MASK
    limbs[1:] += carries


def carry_through(limbs: Array) -> None:
    """Bring all limbs but the last into 0 .. 2^48 - 1."""
    for place in range(len(limbs) - 1):
        limbs[place + 1] += limbs[place] >> LIMB_BITS
        limbs[place] &= _MASK


def leading_part(limbs: Array) -> Array:
    """In doubles, with the last limb as the unit."""
    value: Array = limbs[-1].astype(float)
    for depth in range(1, min(3, len(limbs))):
        value += limbs[-1 - depth] * 2.0 ** (-LIMB_BITS * depth)
    return value


def to_integers(limbs: Array) -> list[int]:
    total = limbs[-1].astype(object)
    for row in limbs[-2::-1]:
        total = (total << LIMB_BITS) + row.astype(object)
    return list(total)


def from_rows(rows: Array, size: int) -> Array:
    """`size` limbs, from a row of big-endian bytes for each integer."""
    padded = np.zeros((len(rows), size * _LIMB_BYTES), np.uint8)
    used = min(rows.shape[1], padded.shape[1])
    padded[:, :used] = rows[:, ::-1][:, :used]
    thirds = np.ascontiguousarray(padded.view("<u2").T).astype(np.int64)
    limbs: Array = thirds[0::3] | thirds[1::3] << 16 | thirds[2::3] << 32
    return limbs


def to_rows(limbs: Array, width: int) -> Array:
    """The reverse, for integers of `width` bytes."""
    limbs = np.vstack([limbs, np.zeros((1, limbs.shape[1]), np.int64)])
    carry_through(limbs)
    thirds = np.zeros((max(3 * len(limbs), -(-width // 2)), limbs.shape[1]), "<u2")
    for part in range(3):
        thirds[part : 3 * len(limbs) : 3] = limbs >> 16 * part
    return np.ascontiguousarray(np.ascontiguousarray(thirds.T).view(np.uint8)[:, width - 1 :: -1])


def rows_of(integers: list[int], width: int) -> Array:
    data = bytearray().join(integer.to_bytes(width) for integer in integers)
    return np.frombuffer(data, np.uint8).reshape(len(integers), width)


def integers_of(rows: Array) -> list[int]:
    data, width = rows.tobytes(), rows.shape[1]
    return [int.from_bytes(data[at : at + width]) for at in range(0, len(data), width)]
