"""Brute force and published values: what the tests compare the package with."""

import json
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import mpmath

ROOT = Path(__file__).parent.parent


def published(name):
    """Each entry names its source."""
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text())


def all_words(alphabet, n):
    return ["".join(letters) for letters in product(alphabet, repeat=n)]


def is_free(word, forbidden):
    return not any(part in word for part in forbidden)


def reduced(forbidden):
    words = set(forbidden)
    return {word for word in words if is_free(word, words - {word})}


def slow_counts(alphabet, forbidden, stop):
    """N(0..stop-1), by remembering as many last letters as can still matter."""
    forbidden = tuple(forbidden)
    keep = max(map(len, forbidden), default=1)
    ends, counts = {"": 1}, []
    for _ in range(stop):
        counts.append(sum(ends.values()))
        longer = {}
        for end, ways in ends.items():
            for letter in alphabet:
                if not (end + letter).endswith(forbidden):
                    key = (end + letter)[-keep:]
                    longer[key] = longer.get(key, 0) + ways
        ends = longer
    return counts


def taylor(numerator, denominator, stop):
    series = []
    for n in range(stop):
        earlier = sum(c * series[n - i] for i, c in enumerate(denominator[: n + 1]) if i)
        series.append((numerator[n] if n < len(numerator) else 0) - earlier)
    return series


def random_set(seed):
    """Odd seeds give a dense set, which often leaves a finite, reducible or periodic language."""
    rng = random.Random(seed)
    alphabet = "0123"[: rng.choice([2, 2, 3, 4])]
    longest = {2: 6, 3: 4, 4: 3}[len(alphabet)]
    if seed % 2:
        pool = all_words(alphabet, rng.randint(2, longest))
        return alphabet, rng.sample(pool, int(len(pool) * rng.uniform(0.2, 0.7)))
    lengths = [
        rng.randint(1 if rng.random() < 0.1 else 2, longest) for _ in range(rng.randint(0, 7))
    ]
    return alphabet, ["".join(rng.choices(alphabet, k=length)) for length in lengths]


def exactly(number):
    mantissa, exponent = number.man_exp
    return int(mpmath.sign(number)) * int(mantissa) * Fraction(2) ** int(exponent)


def assert_encloses(interval, value, digits):
    """The interval is narrow, and holds a value that is known to 20 more digits."""
    value = exactly(value) if isinstance(value, mpmath.mpf) else Fraction(value)
    slack = Fraction(1, 10 ** (digits + 20))
    assert interval.lower - slack <= value <= interval.upper + slack
    assert 0 <= interval.upper - interval.lower <= Fraction(1, 10**digits)


def random_dna(size, length):
    rng = random.Random(size)
    return ["".join(rng.choices("ACGT", k=length)) for _ in range(size)]
