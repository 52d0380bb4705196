"""Reading a certificate for arrays."""

from __future__ import annotations

import binascii
import re
from fractions import Fraction

from .array_budget import pay_for_entries
from .array_claims import (
    ArrayClaim,
    ArrayWitness,
    Box,
    CellMachine,
    End,
    Evidence,
    MarkovVector,
    Rectangle,
    StripQuotient,
    StripVector,
    Tile,
    Weights,
)
from .budget import Budget
from .claims import Rows, require
from .reading import Json, array, fields, integer, number, read_texts, read_word, spaced

SHORT_DECIMAL = r"\d{1,5}(\.\d{1,60})?"
METHOD_FIELDS = {
    "strip": "vector",
    "cylinder": "vector",
    "quotient": "wide narrow",
    "markov": "order rate windows positions",
    "tile": "front rows",
}


def read_letter_set(names: Json, numbers: dict[str, int], budget: Budget) -> frozenset[int]:
    budget.spend(4000 + 200 * len(array(names, "a set of letters")), 300 + 60 * len(names))
    return frozenset(read_word(names, numbers))


def read_rectangle(given: Json, numbers: dict[str, int], budget: Budget) -> Rectangle:
    rows = [array(row, "rectangles") for row in array(given, "rectangles")]
    fits = len(set(map(len, rows))) == 1 and rows[0]
    require(fits, "format", "the rows of a rectangle must have one length, above 0")
    return [[read_letter_set(names, numbers, budget) for names in row] for row in rows]


def read_box(given: Json, numbers: dict[str, int], budget: Budget) -> Box:
    *texts, names = array(given, "boxes", 5)
    height, width = (integer(text, "a box's side", 1, digits=9) for text in texts[:2])
    least, most = (integer(text, "a box's count", 0, digits=9) for text in texts[2:])
    budget.pay_for_letters(4)
    return Box(height, width, least, most, read_letter_set(names, numbers, budget))


def read_array_claim(found: dict[str, Json], budget: Budget) -> ArrayClaim:
    letters, across, down = (array(found[name], name) for name in ("alphabet", "across", "down"))
    read_texts([letters, *across, *down], budget)
    numbers = {name: place for place, name in enumerate(letters)}
    require(len(numbers) == len(letters), "format", "the alphabet repeats a letter")
    require(len(numbers) <= 1_000_000, "format", "the alphabet has too many letters")
    return ArrayClaim(
        letters,
        across,
        down,
        [read_rectangle(r, numbers, budget) for r in array(found["rectangles"], "rectangles")],
        [read_box(box, numbers, budget) for box in array(found["boxes"], "boxes")],
        None if found["base"] == "e" else integer(found["base"], "base", 2),
        number(found["lower"], "lower", f"-inf|{SHORT_DECIMAL}"),
        number(found["upper"], "upper", f"-inf|{SHORT_DECIMAL}"),
    )


def read_below(text: Json, name: str, size: int | None, bound: int, budget: Budget) -> list[int]:
    values = list(map(int, spaced(text, name, size, budget)))
    require(max(values) < bound, "format", f"an entry of {name} is too large")
    return values


def read_rows(text: Json, width: int, budget: Budget) -> Rows:
    entries = spaced(text, "automaton", None, budget)
    states, rest = divmod(len(entries), width)
    targets = [None if entry == "-" else int(entry) for entry in entries]
    fits = not rest and all(target is None or target < states for target in targets)
    require(fits, "format", "a machine must have a state or a dash for each state and input")
    budget.spend(200 * states, 80 * states)
    return [targets[at : at + width] for at in range(0, len(targets), width)]


def read_machine(given: Json, letters: int, budget: Budget) -> CellMachine:
    fields(given, "down symbols across")
    down = read_rows(given["down"], letters, budget)
    flat = read_below(given["symbols"], "symbols", len(down) * letters, 10**9, budget)
    symbols = [flat[at : at + letters] for at in range(0, len(flat), letters)]
    return CellMachine(down, symbols, read_rows(given["across"], max(flat) + 1, budget))


def read_weights(pair: Json, budget: Budget) -> Weights:
    kind, text = array(pair, "weights", 2)
    require(kind in ("float32", "float64") and type(text) is str, "format", "bad kind of weights")
    budget.spend(20 * len(text), 3 * len(text))
    fits = len(text) % 4 == 0 and re.fullmatch("[A-Za-z0-9+/]*={0,2}", text)
    require(fits, "format", "the weights are not in base64")
    return Weights(int(kind[-2:]), binascii.a2b_base64(text))


def read_rate(pair: Json) -> Fraction:
    top, bottom = array(pair, "rate", 2)
    return Fraction(integer(top, "rate", 0, digits=200), integer(bottom, "rate", 1, digits=200))


def read_strip(given: Json, is_cylinder: bool, budget: Budget) -> StripVector:
    fields(given, "width rate weights")
    width, rate = integer(given["width"], "width", 1, digits=2), read_rate(given["rate"])
    return StripVector(width, rate, read_weights(given["weights"], budget), is_cylinder)


def read_evidence(given: Json, machine: CellMachine, budget: Budget) -> Evidence:
    if given["method"] == "tile":
        front = read_below(given["front"], "front", None, len(machine.down), budget)
        texts, letters = array(given["rows"], "rows"), len(machine.down[0])
        require(texts, "format", "a tile needs a row")
        pay_for_entries(budget, 30 * len(texts))
        return Tile(front, [read_below(row, "rows", len(front), letters, budget) for row in texts])
    if given["method"] == "quotient":
        wide, narrow = (read_strip(given[name], False, budget) for name in ("wide", "narrow"))
        return StripQuotient(wide, narrow)
    if given["method"] == "markov":
        order, rate = integer(given["order"], "order", 1, digits=2), read_rate(given["rate"])
        p, psi = (read_weights(given[name], budget) for name in ("windows", "positions"))
        return MarkovVector(order, rate, p, psi)
    return read_strip(given["vector"], given["method"] == "cylinder", budget)


def read_end(given: Json, methods: str, letters: int, budget: Budget) -> End:
    fits = type(given) is dict and given.get("method") in methods.split()
    require(fits, "format", f"this end needs one of the methods {methods}")
    fields(given, f"method turned machine {METHOD_FIELDS[given['method']]}")
    require(type(given["turned"]) is bool, "format", "`turned` must be true or false")
    machine = read_machine(given["machine"], letters, budget)
    return End(given["turned"], machine, read_evidence(given, machine, budget))


def read_array(found: dict[str, Json], budget: Budget) -> tuple[ArrayClaim, ArrayWitness]:
    version = found.get("version")
    require(type(version) is int and version == 1, "format", "for arrays, this reads version 1")
    names = "format version alphabet across down rectangles boxes base lower upper witness"
    fields(found, names, optional="effort")
    if "effort" in found:
        budget.expect(integer(found["effort"], "effort", 1, digits=9))
    claim, witness = read_array_claim(found, budget), found["witness"]
    fields(witness, "log_base lower upper")
    logs = [number(t, "log_base", SHORT_DECIMAL) for t in array(witness["log_base"], "log_base", 2)]
    letters, lower = len(claim.letters), witness["lower"]
    if lower is not None:
        lower = read_end(lower, "strip quotient markov tile", letters, budget)
    upper = read_end(witness["upper"], "strip cylinder markov", letters, budget)
    return claim, ArrayWitness(lower, upper, logs)
