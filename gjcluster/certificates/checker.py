"""Checks a gjcluster capacity certificate, with Python's standard library alone.

    python -I -S checker.py [--effort SECONDS] FILE ...

Let N(n) count the words of length n over `alphabet` that contain no word of `forbidden`. An
accepted certificate proves that sum N(n) x^n = T/S, and that the capacity lim log N(n) / n, to
`base`, lies between `lower` and `upper`. The limit exists because N(m + n) <= N(m) N(n).
The steps are the functions named check_*. A `Budget` only ever refuses; it is no part of the proof.

Exit status: 0 proved, 1 rejected, 2 unreadable, 3 more work than --effort allows.
"""

import argparse
import decimal
import json
import math
import operator
import re
import sys
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction
from itertools import accumulate, pairwise, takewhile
from typing import Any

MOST_BYTES, MOST_MEMORY, EFFORT = 64_000_000, 1_500_000_000, 60


class Rejected(Exception):
    """The certificate does not prove its claim."""


class TooLarge(Exception):
    """The check was not carried out, so nothing is proved."""


def require(condition: object, step: str, problem: str) -> None:
    if not condition:
        raise Rejected(f"step '{step}' failed: {problem}")


class Budget:
    """Work is paid for before it is done, in estimated nanoseconds and bytes held."""

    def __init__(self, seconds: int) -> None:
        self.left = seconds * 10**9

    def spend(self, step: str, cost: int, memory: int = 0) -> None:
        self.left -= cost
        if self.left < 0 or memory > MOST_MEMORY:
            need = "more memory than" if self.left >= 0 else "a larger --effort than"
            raise TooLarge(f"step '{step}' needs {need} the checker was given; nothing is proved")


# Reading. Every value is checked for its type and size before it is used.


def fields(value: Any, names: str, optional: str | None = None) -> None:
    fits = type(value) is dict and value.keys() - {optional} == set(names.split())
    require(fits, "format", f"expected an object with just the fields {names}")


def array(value: Any, name: str, size: int | None = None) -> list[Any]:
    require(type(value) is list and size in (None, len(value)), "format", f"bad list in {name}")
    return list(value)


def number(text: Any, name: str, form: str = r"-?\d{1,7}(\.\d+)?") -> Decimal:
    fits = type(text) is str and re.fullmatch(form, text, re.ASCII)
    require(fits, "format", f"{name} is not a decimal string of the allowed form and size")
    return Decimal(text)


def integer(text: Any, name: str, least: float = -math.inf) -> int:
    value = int(number(text, name, r"-?\d{1,9999}"))
    require(value >= least, "format", f"{name} must be at least {least}")
    return value


def fraction(pair: Any, name: str) -> Fraction:
    top, bottom = array(pair, name, 2)
    return Fraction(integer(top, name, 0), integer(bottom, name, 1))


def polynomial(texts: Any, name: str, budget: Budget) -> list[int]:
    """Coefficients from x^0 up; the first is 1 and the last is not 0."""
    sizes = [len(text) if type(text) is str else 0 for text in array(texts, name)]
    budget.spend("format", sum(20_000 + size * size // 8 for size in sizes))
    values = [integer(text, name) for text in texts]
    require(values[:1] == [1] and values[-1], "format", f"{name} must run from 1 to a non-zero")
    return values


def read_words(alphabet: Any, forbidden: Any, budget: Budget) -> list[list[int]]:
    """The alphabet and each word are a string of letters, or a list of the letters' names."""
    parts = [alphabet, *array(forbidden, "forbidden")]
    require(all(type(p) in (str, list) and p for p in parts), "format", "bad word or alphabet")
    budget.spend("format", 4000 * sum(map(len, parts)))
    require(all(type(a) is str for part in parts for a in part), "format", "letters are strings")
    index = {letter: place for place, letter in enumerate(alphabet)}
    require(len(index) == len(alphabet), "format", "the alphabet repeats a letter")
    require(all(a in index for part in parts for a in part), "format", "a letter is foreign")
    words = sorted([index[letter] for letter in word] for word in forbidden)
    shared = sum(sum(takewhile(bool, map(operator.eq, a, b))) for a, b in pairwise(words))
    nodes = 1 + sum(map(len, words)) - shared
    cost = 5000 + 200 * len(index) + 100 * max(map(len, words), default=0)
    budget.spend("series", nodes * cost, nodes * (700 + 25 * len(index)))
    return words


def read_json(data: bytes) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "format", "a field is given twice")
        return dict(pairs)

    if len(data) > MOST_BYTES or sum(map(data.count, (b",", b"[", b"{"))) > MOST_BYTES // 16:
        raise TooLarge("the file has more bytes or values than are read; nothing is proved")
    try:  # Only the version is a bare number, so longer ones need not be read in full.
        found = json.loads(data, object_pairs_hook=unique, parse_int=lambda text: int(text[:9]))
    except (ValueError, RecursionError) as error:
        raise Rejected(f"step 'format' failed: not valid JSON ({error})") from None
    fits = type(found) is dict and found.get("format") == "gjcluster-certificate"
    require(fits, "format", "this is not a gjcluster certificate")
    version = found.get("version")
    require(type(version) is int and version == 1, "format", "unknown version; this reads 1")
    names = "format version alphabet forbidden base lower upper numerator denominator witness"
    fields(found, names, optional="terms")
    terms = array(found.get("terms", []), "terms")
    require(all(type(term) is str for term in terms), "format", "terms are strings")
    return dict(found)


# T/S is the generating function.


def automaton(words: list[list[int]], letters: int) -> list[list[int]]:
    """The successors of each state; the free words are the walks from state 0 (Aho-Corasick)."""
    children: list[dict[int, int]] = [{}]
    dead = set()
    for word in words:
        node = 0
        for letter in word:
            node = children[node].setdefault(letter, len(children))
            if node == len(children):
                children.append({})
        dead.add(node)
    # A text leads to its longest suffix that starts a word. Where a letter has no child, it
    # goes as from the fallback, the next longest such suffix, whose row is already complete.
    moves, queue = {0: [0] * letters}, [(0, 0)]
    for node, fallback in queue:
        moves[node] = row = moves[fallback].copy()
        for letter, child in children[node].items():
            if row[letter] in dead:
                dead.add(child)
            elif child not in dead:
                queue.append((child, row[letter]))
            row[letter] = child
    renamed = {node: place for place, node in enumerate(moves)}
    return [[renamed[to] for to in row if to not in dead] for row in moves.values()]


def merged(graph: list[list[int]], budget: Budget) -> list[list[int]]:
    """Merge states that have equally many edges into each class: their walk counts are equal."""
    classes = [0] * len(graph)
    for _ in range(100):
        budget.spend("series", sum(1000 + 100 * len(row) for row in graph))
        names: dict[tuple[int, ...], int] = {}
        keys = [(classes[i], *sorted([classes[j] for j in row])) for i, row in enumerate(graph)]
        finer = [names.setdefault(key, len(names)) for key in keys]
        if finer == classes:
            return [list(key[1:]) for key in names]
        classes = finer
    return graph


def check_series(graph: list[list[int]], top: list[int], bottom: list[int], budget: Budget) -> None:
    """W_k = A W_(k-1) + S_k 1 has the coefficient of x^k in S(x) sum N(n) x^n at state 0.

    Past both degrees W_k = A^j W. By Cayley-Hamilton, as many zeros in a row as there are
    states are followed only by zeros.
    """
    known, step_cost = max(len(top), len(bottom)), sum(150 + 50 * len(row) for row in graph)
    budget.spend("series", known * step_cost)
    vector = [0] * len(graph)
    for k in range(known + len(graph)):
        if k >= known and not any(vector):
            return
        term, look_up = bottom[k] if k < len(bottom) else 0, vector.__getitem__
        bits = max(max(vector), -min(vector), abs(term)).bit_length()
        budget.spend("series", step_cost * (bits // 2000 + (k >= known)), len(graph) * bits // 3)
        vector = [sum(map(look_up, row), term) for row in graph]
        fits = vector[0] == (top[k] if k < len(top) else 0)
        require(fits, "series", f"T/S gives the wrong number of words of length {k}")


# With T and S coprime, the series' radius is the smallest positive root of S (Pringsheim). So
# the growth rate is the largest real root of R(y) = y^d P(1/y), where P has the roots of S.
# A list of P's coefficients from x^0 up is a list of R's from y^d down.


def check_coprime(top: list[int], bottom: list[int], modulus: int) -> None:
    """A common factor, reversed, would be monic, and so would survive modulo any integer."""
    first, second = ([c % modulus for c in reversed(p)] for p in (top, bottom))
    while second:  # Euclid's algorithm, with the leading coefficients last
        require(math.gcd(second[-1], modulus) == 1, "coprime", "the modulus does not serve")
        inverse, size = pow(second[-1], -1, modulus), len(second)
        while len(first) >= size or first[-1:] == [0]:
            if factor := first[-1] * inverse % modulus:
                pairs = zip(first[-size:], second, strict=True)
                first[-size:] = [(a - factor * b) % modulus for a, b in pairs]
            first.pop()
        first, second = second, first
    require(len(first) == 1, "coprime", "T and S have a common factor modulo the modulus")


def product(factors: list[list[int]]) -> list[int]:
    result = [1]
    for factor in factors:
        earlier, result = result, [0] * (len(result) + len(factor) - 1)
        for i, a in enumerate(earlier):
            for j, b in enumerate(factor):
                result[i + j] += a * b
    return result


def check_factors(factors: list[tuple[list[int], int]], bottom: list[int]) -> None:
    repeated = [factor for factor, times in factors for _ in range(times)]
    require(product(repeated) == bottom, "factors", "their product is not S")


def check_isolation(roots: list[int], point: Fraction) -> None:
    """By Descartes' rule, one sign change in R(y + point) means one root above the point."""
    rest, signs = [c * point.denominator**i for i, c in enumerate(roots)], []
    top = point.numerator
    while rest:
        *rest, value = accumulate(rest, lambda total, c: total * top + c)
        signs += [value > 0] if value else []
    changes = sum(a != b for a, b in pairwise(signs))
    require(changes == 1, "isolation", "R is not shown to have just one root above the point")


def rounding(digits: int, direction: str) -> Any:
    """Inside this context, every + * / of Decimals is rounded in that direction.

    Nothing overflows: numbers have at most 7 digits before the point, so exponents stay below 1e15.
    """
    limit = decimal.MAX_EMAX
    return decimal.localcontext(decimal.Context(digits, direction, -limit, limit, traps=[]))


def product_cost(digits: int) -> int:
    return 500 + min(digits * digits // 100, 100 * digits)


def sign(roots: list[int], y: Decimal, digits: int, budget: Budget) -> int:
    """The sign of R(y) for y >= 0, where each of Horner's steps is monotone in the last."""
    guard = 30 + max(map(abs, roots)).bit_length() // 3
    while True:
        budget.spend("root", 2 * len(roots) * product_cost(digits + guard))
        ends = []
        for direction in (ROUND_FLOOR, ROUND_CEILING):
            with rounding(digits + guard, direction):
                value = Decimal(0)
                for c in roots:
                    value = value * y + c
            ends.append((value > 0) - (value < 0))
        if ends[0] == ends[1]:
            return ends[0]
        guard *= 2


def check_root(
    roots: list[int], point: Fraction, growth: list[Decimal], digits: int, budget: Budget
) -> None:
    low, high = growth
    require(point <= low <= high, "root", "the interval is not above the isolation point")
    signs = [sign(roots, end, digits, budget) for end in growth]
    require(signs == [-1, 1], "root", "R does not change sign in the interval")


def check_radical(roots: list[int], point: Fraction, power: int, index: int) -> None:
    """The growth rate is power^(1/index) if y^index - power divides R and its root is above."""
    rest = list(roots)
    for i in range(len(rest) - index):
        rest[i + index] += power * rest[i]
    require(not any(rest[-index:]), "radical", "the radical is not a root of R")
    require(point**index < power, "radical", "the radical is not above the isolation point")


# The interval holds the logarithm.


def exponential(x: Decimal, y: Decimal | int, digits: int, direction: str) -> Decimal:
    """Bound exp(xy) from below or above, for x, y >= 0. Every step is monotone.

    With t = xy / 2^s <= 1/2, E_k = 1 + t E_(k+1) / (k+1) has E_0 = exp(t) and 1 <= E_k <= 2.
    `total` is E_k t^(k mod m), so only every m-th step needs a long product.
    """
    small = 2 * int(digits ** (1 / 3)) + 2
    block = math.isqrt(4 * digits // small + 40) + 1
    with rounding(digits + small + 40, direction):
        halvings = small + int(x * y).bit_length()
        t = x * y / 2**halvings
        powers = list(accumulate([t] * block, lambda a, b: a * b, initial=Decimal(1)))
        total = Decimal(1 if direction == ROUND_FLOOR else 2)
        for k in reversed(range(block * block)):
            if (k + 1) % block == 0:
                total *= powers[block]
            total = powers[k % block] + total / (k + 1)
        for _ in range(halvings):
            total *= total
    return total


def check_base(base: int | None, logs: list[Decimal], digits: int) -> None:
    """`logs` must enclose ln(base). None stands for e."""
    low, high = logs
    require(0 < low <= high, "base", "the interval must be positive")
    above_low = low <= 1 if base is None else exponential(low, 1, digits, ROUND_CEILING) <= base
    below_high = high >= 1 if base is None else exponential(high, 1, digits, ROUND_FLOOR) >= base
    require(above_low and below_high, "base", "the interval does not enclose ln(base)")


def check_logarithm(
    claim: list[Decimal], growth: list[Decimal], logs: list[Decimal], digits: int
) -> None:
    """An infinite language has a capacity of at least 0, so a lower end up to 0 is true."""
    lower, upper = claim
    fits = lower <= 0 or exponential(lower, logs[1], digits, ROUND_CEILING) <= growth[0]
    require(fits, "logarithm", "`lower` is not shown to be at most the capacity")
    fits = upper >= 0 and growth[1] <= exponential(upper, logs[0], digits, ROUND_FLOOR)
    require(fits, "logarithm", "`upper` is not shown to be at least the capacity")


def check_rational(
    claim: list[Decimal], value: Fraction, base: int | None, power: int, index: int
) -> None:
    """The capacity is log(power) / index, which is p/r when power^r = base^(p index)."""
    if base is None:
        fits = power == 1 and value == 0
    else:
        fits = power**value.denominator == base ** (value.numerator * index)
    require(fits, "rational", "the capacity is not the stated fraction")
    require(claim[0] <= value <= claim[1], "rational", "the interval misses the capacity")


def check_finite(bottom: list[int], lower: Any, upper: Any) -> None:
    fits = bottom == [1] and lower == upper == "-inf"
    require(fits, "finite", "a finite language has S = 1 and the capacity -inf")


def capacity_steps(
    found: dict[str, Any], top: list[int], bottom: list[int], base: int | None, budget: Budget
) -> list[Callable[[], None]]:
    """Read the witness and pay for its steps, so that too large a one is refused at once."""
    witness, degree = found["witness"], len(bottom) - 1
    if witness is None:
        return [lambda: check_finite(bottom, found["lower"], found["upper"])]
    kind = "radical value" if type(witness) is dict and "radical" in witness else "growth log_base"
    fields(witness, f"modulus factors isolation {kind}")
    claim = [number(found[name], name) for name in ("lower", "upper")]
    modulus = integer(witness["modulus"], "modulus", 2)
    point = fraction(witness["isolation"], "isolation")
    pairs = [array(pair, "factors", 2) for pair in array(witness["factors"], "factors")]
    factors = [(polynomial(p, "factors", budget), integer(k, "factors", 1)) for p, k in pairs]
    degrees = [(len(factor) - 1) * times for factor, times in factors]
    require(all(degrees) and sum(degrees) == degree > 0, "format", "the factors have wrong degrees")
    height = sum(times * sum(map(abs, factor)).bit_length() for factor, times in factors)
    step = (point.numerator + point.denominator).bit_length()
    others = degree + 2 - max(len(factor) for factor, _ in factors)
    budget.spend("coprime", (degree + len(top)) * degree * (60 + modulus.bit_length() ** 2 // 50))
    budget.spend("factors", degree * others * height**2 // 1000)
    budget.spend("isolation", degree**2 * (50 + (height + degree * step) * (30 + step) // 3000))
    roots = product([factor for factor, _ in factors])
    steps: list[Callable[[], None]] = [
        lambda: check_coprime(top, bottom, modulus),
        lambda: check_factors(factors, bottom),
        lambda: check_isolation(roots, point),
    ]
    if "radical" in witness:
        power, index = (integer(n, "radical", 1) for n in array(witness["radical"], "radical", 2))
        value = fraction(witness["value"], "value")
        require(index <= degree, "format", "the radical's index exceeds the degree")
        bits = power.bit_length() * (value.denominator + degree)
        bits += (base or 1).bit_length() * value.numerator * index
        budget.spend("rational", bits**2 // 1000)
        steps.append(lambda: check_radical(roots, point, power, index))
        return [*steps, lambda: check_rational(claim, value, base, power, index)]
    texts = [array(witness[name], name, 2) for name in ("growth", "log_base")]
    growth, logs = ([number(text, "a witness") for text in pair] for pair in texts)
    digits = max(map(len, [found["lower"], found["upper"], *texts[0], *texts[1]]))
    budget.spend("logarithm", product_cost(digits) * (24 * int(digits ** (1 / 3)) + 40))
    steps.append(lambda: check_root(roots, point, growth, digits, budget))
    steps.append(lambda: check_base(base, logs, digits))
    return [*steps, lambda: check_logarithm(claim, growth, logs, digits)]


def check(data: bytes, effort: int = EFFORT) -> tuple[str, dict[str, Any]]:
    """Return the statement that is proved, and the certificate's fields."""
    found, budget = read_json(data), Budget(effort)
    alphabet, forbidden = found["alphabet"], found["forbidden"]
    words = read_words(alphabet, forbidden, budget)
    top, bottom = (polynomial(found[name], name, budget) for name in ("numerator", "denominator"))
    base = None if found["base"] == "e" else integer(found["base"], "base", 2)
    steps = capacity_steps(found, top, bottom, base, budget)
    check_series(merged(automaton(words, len(alphabet)), budget), top, bottom, budget)
    for step in steps:
        step()
    shown = json.dumps(forbidden[:12]) + (" and the rest" if len(forbidden) > 12 else "")
    return (
        f"Proved: over the alphabet {json.dumps(alphabet)}, the words that avoid the "
        f"{len(forbidden)} forbidden words {shown} have the generating function T/S of the "
        f"certificate (degrees {len(top) - 1} and {len(bottom) - 1}), and their capacity to base "
        f"{found['base']} lies in [{found['lower']}, {found['upper']}]."
    ), found


def main() -> int:
    parser = argparse.ArgumentParser(description="Check gjcluster capacity certificates.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--effort", type=int, default=EFFORT, metavar="SECONDS")
    arguments, status = parser.parse_args(), 0
    for path in arguments.files:
        try:
            with open(path, "rb") as file:
                statement, found = check(file.read(MOST_BYTES + 1), arguments.effort)
        except (Rejected, OSError, TooLarge, MemoryError) as error:
            print(f"{path!a}: {str(error) or 'out of memory'}", file=sys.stderr)
            status = max(status, {Rejected: 1, TooLarge: 3, MemoryError: 3}.get(type(error), 2))
        else:
            print(f"{path!a}: {statement}")
            if "terms" in found:
                print("Not checked: that the field `terms` gives these words.")
    return status


if __name__ == "__main__":
    sys.exit(main())
