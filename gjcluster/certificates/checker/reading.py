"""Reading the file. Every value is checked for its type and size before it is used."""

from __future__ import annotations

import json
import math
import re
import sys
from contextlib import nullcontext
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .budget import Budget
from .claims import (
    Claim,
    Enclosure,
    Graph,
    Polynomial,
    Radical,
    Rejected,
    Root,
    Rows,
    Series,
    Vector,
    require,
)

Json = Any
WORD_FORMAT, ARRAY_FORMAT = "gjcluster-certificate", "gjcluster-array-certificate"


def fields(value: Json, names: str, optional: str = "") -> None:
    fits = type(value) is dict and value.keys() - set(optional.split()) == set(names.split())
    require(fits, "format", f"expected an object with just the fields {names}")


def array(value: Json, name: str, size: int | None = None) -> list[Json]:
    require(type(value) is list and size in (None, len(value)), "format", f"bad list in {name}")
    return list(value)


def number(text: Json, name: str, form: str = r"-?\d{1,7}(\.\d+)?") -> Decimal:
    fits = type(text) is str and re.fullmatch(form, text, re.ASCII)
    require(fits, "format", f"{name} is not a decimal string of the allowed form and size")
    return Decimal(text)


def integer(text: Json, name: str, least: float = -math.inf, digits: int = 9999) -> int:
    value = int(number(text, name, rf"-?\d{{1,{digits}}}"))
    require(value >= least, "format", f"{name} must be at least {least}")
    return value


def fraction(pair: Json, name: str) -> Fraction:
    top, bottom = array(pair, name, 2)
    return Fraction(integer(top, name, 0), integer(bottom, name, 1))


def read_polynomial(texts: Json, name: str, budget: Budget) -> Polynomial:
    budget.pay_for_integers([len(text) if type(text) is str else 0 for text in array(texts, name)])
    values = [integer(text, name) for text in texts]
    require(values[:1] == [1] and values[-1], "format", f"{name} must run from 1 to a non-zero")
    return values


def spaced(text: Json, name: str, size: int | None, budget: Budget, digits: int = 9) -> list[str]:
    """A long list is one string of whole numbers and dashes, parted by single spaces."""
    item = rf"\d{{1,{digits}}}|-" if name == "automaton" else rf"\d{{1,{digits}}}"
    fault = rf" (?!(?:{item})(?: |\Z))"  # a match of the whole list would hold memory for each item
    fits = type(text) is str and not re.search(fault, f" {text}", re.ASCII)
    require(fits, "format", f"bad list in {name}")
    budget.pay_for_numbers(text)
    items: list[str] = text.split(" ")
    require(size in (None, len(items)), "format", f"{name} must have an entry for each state")
    return items


def read_json(data: bytes, budget: Budget) -> dict[str, Json]:
    def unique(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
        require(len(dict(pairs)) == len(pairs), "format", "a field is given twice")
        return dict(pairs)

    # The effort stands at the top, where it can be seen even in a file that is too large to read.
    if stated := re.search(rb'"effort": *"([0-9]{1,9})"', data[:200]):
        budget.expect(int(stated[1]))
    budget.pay_for_file(data)
    try:  # Only the version is a bare number, so longer ones need not be read in full.
        text = data.decode("utf-8-sig")
        found = json.loads(text, object_pairs_hook=unique, parse_int=lambda text: int(text[:9]))
    except (ValueError, RecursionError) as error:
        raise Rejected(f"step 'format' failed: not valid JSON in UTF-8 ({error})") from None
    fits = type(found) is dict and found.get("format") in (WORD_FORMAT, ARRAY_FORMAT)
    require(fits, "format", "this is not a gjcluster certificate")
    return dict(found)


def read_version(found: dict[str, Json]) -> None:
    version = found.get("version")
    require(type(version) is int and version in (1, 2), "format", "this reads versions 1 and 2")
    common = "format version alphabet base lower upper witness"
    series = "numerator denominator"
    if version == 1:
        fields(found, f"{common} forbidden {series}", optional="terms")
    else:
        needed = f"{common} terms {series if 'numerator' in found else ''}"
        fields(found, needed, optional="effort graphs costs")
        array(found["alphabet"], "alphabet")


def read_texts(texts: list[Json], budget: Budget) -> None:
    """An alphabet, a word or a term is a string, or a list of letters' names."""
    require(all(type(t) in (str, list) and t for t in texts), "format", "bad word or alphabet")
    budget.pay_for_letters(sum(map(len, texts)))
    names = (name for text in texts if type(text) is list for name in text)
    require(all(type(name) is str for name in names), "format", "letters are strings")


def read_word(word: Json, numbers: dict[str, int]) -> list[int]:
    fits = all(type(name) is str and name in numbers for name in word)
    require(fits, "format", "a letter is foreign")
    return [numbers[name] for name in word]


def read_graph(graph: Json, numbers: dict[str, int], budget: Budget) -> Graph:
    fields(graph, "edges", optional="start")
    triples = [array(edge, "edges", 3) for edge in array(graph["edges"], "edges")]
    starts = array(graph.get("start", []), "start")
    require(triples and (starts or "start" not in graph), "format", "a graph or its start is empty")
    budget.pay_for_letters(2 * len(triples) + len(starts))

    def state(text: Json) -> int:
        return int(number(text, "a state", r"0|[1-9]\d{0,8}"))

    edges = [(state(a), state(b), read_word([letter], numbers)[0]) for a, b, letter in triples]
    return Graph(edges, list(map(state, starts)) or None)


def read_costs(given: Json, numbers: dict[str, int]) -> dict[tuple[int, ...], int]:
    pairs = [array(pair, "costs", 2) for pair in array(given, "costs")]
    keys = [tuple(read_word(array(letters, "costs"), numbers)) for letters, _ in pairs]
    fits = len(set(keys)) == len(keys) and all(len(key) in (1, 2) for key in keys)
    require(fits, "format", "each cost belongs to its own letter or pair of letters")
    return {key: integer(pair[1], "a cost", 1, digits=9) for key, pair in zip(keys, pairs)}


def read_claim(found: dict[str, Json], budget: Budget) -> Claim:
    terms = array(found["terms"], "terms") if "terms" in found else None
    words = array(found["forbidden"], "forbidden") if "forbidden" in found else None
    read_texts([found["alphabet"], *(words or [])], budget)
    with budget.apart() if words is not None else nullcontext():
        read_texts(terms or [], budget)
    numbers = {name: place for place, name in enumerate(found["alphabet"])}
    require(len(numbers) == len(found["alphabet"]), "format", "the alphabet repeats a letter")
    require((found["lower"] == "-inf") == (found["upper"] == "-inf"), "format", "one end is -inf")
    require(len(numbers) <= sys.maxunicode + 1, "format", "the alphabet has too many letters")
    return Claim(
        list(numbers),
        terms,
        None if words is None else [read_word(word, numbers) for word in words],
        [read_graph(graph, numbers, budget) for graph in array(found.get("graphs", []), "graphs")],
        read_costs(found.get("costs", []), numbers),
        None if found["base"] == "e" else integer(found["base"], "base", 2),
        number(found["lower"], "lower", r"-inf|-?\d{1,7}(\.\d+)?"),
        number(found["upper"], "upper", r"-inf|-?\d{1,7}(\.\d+)?"),
    )


def read_enclosure(found: dict[str, Json]) -> Enclosure:
    texts = [array(found["witness"][name], name, 2) for name in ("growth", "log_base")]
    growth, logs = ([number(text, "a witness") for text in pair] for pair in texts)
    digits = max(map(len, [found["lower"], found["upper"], *texts[0], *texts[1]]))
    return Enclosure(growth, logs, digits)


def read_root(found: dict[str, Json], degree: int, budget: Budget) -> Root:
    witness = found["witness"]
    is_rational = type(witness) is dict and "radical" in witness
    fields(
        witness,
        f"modulus factors isolation {'radical value' if is_rational else 'growth log_base'}",
    )
    pairs = [array(pair, "factors", 2) for pair in array(witness["factors"], "factors")]
    factors = [(read_polynomial(p, "factors", budget), integer(k, "factors", 1)) for p, k in pairs]
    degrees = [(len(factor) - 1) * times for factor, times in factors]
    require(all(degrees) and sum(degrees) == degree > 0, "format", "the factors have wrong degrees")
    modulus, point = (
        integer(witness["modulus"], "modulus", 2),
        fraction(witness["isolation"], "isolation"),
    )
    if not is_rational:
        return Root(modulus, factors, point, read_enclosure(found))
    power, index = (integer(n, "radical", 1) for n in array(witness["radical"], "radical", 2))
    require(index <= degree, "format", "the radical's index exceeds the degree")
    return Root(modulus, factors, point, Radical(power, index, fraction(witness["value"], "value")))


def read_series(found: dict[str, Json], budget: Budget) -> Series:
    top, bottom = (read_polynomial(found[n], n, budget) for n in ("numerator", "denominator"))
    root = None if found["witness"] is None else read_root(found, len(bottom) - 1, budget)
    return Series(top, bottom, root)


def read_vector(found: dict[str, Json], letters: int, budget: Budget) -> Vector:
    witness = found["witness"]
    is_infinite = type(witness) is dict and "vector" in witness
    fields(witness, f"automaton levels {'vector leading growth log_base' if is_infinite else ''}")
    entries = spaced(witness["automaton"], "automaton", None, budget)
    states, rest = divmod(len(entries), letters)
    targets = [None if entry == "-" else int(entry) for entry in entries]
    fits = not rest and all(target is None or target < states for target in targets)
    require(fits, "format", "the automaton must have a state or a dash for each state and letter")
    rows: Rows = [targets[at : at + letters] for at in range(0, len(targets), letters)]
    levels = list(map(int, spaced(witness["levels"], "levels", states, budget)))
    if not is_infinite:
        return Vector(rows, levels, [], 0, None)
    values = list(map(int, spaced(witness["vector"], "vector", states, budget, digits=4000)))
    return Vector(
        rows, levels, values, integer(witness["leading"], "leading"), read_enclosure(found)
    )


def read(found: dict[str, Json], budget: Budget) -> tuple[Claim, Series | Vector]:
    read_version(found)
    if "effort" in found:
        budget.expect(integer(found["effort"], "effort", 1, digits=9))
    claim = read_claim(found, budget)
    if "numerator" in found:
        return claim, read_series(found, budget)
    return claim, read_vector(found, len(claim.letters), budget)
