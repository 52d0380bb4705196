"""Words in JSON: a list, records, or an object from names to words."""

import json
import re
from collections.abc import Iterator
from typing import Any

from gjcluster.base.advice import Message, Option
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.reading.cells import (
    ALL_COLUMNS,
    EVERY_COLUMN,
    WITHOUT_COLUMN,
    Found,
    Judge,
    Number,
    Row,
    is_header,
)
from gjcluster.reading.columns import Table, read_table
from gjcluster.reading.text import require_fields

Column = str | int | None
Keys = tuple[str, ...]  # that lead from the top to a value

_ALPHABET = re.compile(r"(?i).*alphabet.*|letters|symbols|charset|nucleotides")


def _parse_json(name: str, text: str, job: Job) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise InputError(f"{name}: an object has the same key twice; remove one")
        return dict(pairs)

    require_fields(name, 2 * sum(map(text.count, "[{,")), job)
    try:
        return json.loads(text, object_pairs_hook=unique, parse_int=Number, parse_float=Number)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise InputError(f"{name}: the JSON is nested too deeply; give a flat list") from None


def _shown(keys: list[str]) -> str:
    return ", ".join(quoted(key, 40) for key in keys[:6])


def _left_out(name: str, keys: list[str]) -> Message | None:
    return Message(f"{name}: left out {_shown(keys)}, which gives the letters") if keys else None


def _every_value(name: str, items: list[dict[str, Any]], judge: Judge) -> Found:
    """Keys are never words, and nothing is passed over in silence."""
    rows, alphabets = [], dict[str, None]()
    for number, item in enumerate(items, 1):
        cells: list[str] = []
        for key, value in item.items():
            words = [] if value is None else value if isinstance(value, list) else [value]
            if _ALPHABET.fullmatch(key):
                alphabets[key] = None
            elif all(isinstance(word, str) for word in words):
                cells += (word if isinstance(word, Number) else word.strip() for word in words)
            else:
                raise InputError(
                    f"{name}, item {number}: {quoted(key)} holds no word",
                    ("name the key that does with ", Option("column")),
                )
        rows.append(Row(number, cells))
    found = read_table(Table(f"{name}, item", rows), EVERY_COLUMN, judge)
    return found._replace(how="under all keys", doubt=_left_out(name, list(alphabets)))


def _records(
    name: str, items: list[dict[str, Any]], column: Column, judge: Judge, job: Job
) -> Found:
    if column == EVERY_COLUMN:
        return _every_value(name, items, judge)
    keys = list({key: None for item in items for key in item})
    require_fields(name, len(keys) * len(items), job)
    cells = ([item.get(key) for key in keys] for item in items)
    rows = [
        Row(n, [c if isinstance(c, str) else "" for c in row]) for n, row in enumerate(cells, 1)
    ]
    table = Table(f"{name}, item", [Row(1, keys), *rows])
    return read_table(table, keys[0] if column is None and len(keys) == 1 else column, judge)


def _list(name: str, items: list[Any], column: Column, judge: Judge) -> Found:
    if column not in (None, EVERY_COLUMN):
        raise InputError(f"{name} is a plain JSON list, with no columns", WITHOUT_COLUMN)
    found = Found([], list(range(1, len(items) + 1)), "in a JSON list")
    for number, item in enumerate(items, 1):
        if isinstance(item, list) and all(isinstance(letter, str) for letter in item):
            found.words.append(tuple(map(judge.symbol, item)))
        elif isinstance(item, str) and not isinstance(item, Number):
            found.words.append(item.strip())
        else:
            kind = (
                "a number, which cannot keep leading zeros"
                if isinstance(item, Number)
                else "not a word"
            )
            shown = quoted(item) if isinstance(item, str) else "this"
            raise InputError(f"{name}, item {number}: {shown} is {kind}; write it as a string")
    return found


def _are_records(items: Any) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(i, dict) for i in items)


def _are_named_records(items: dict[str, Any]) -> bool:
    """Records have a text under a key that they share, unlike the sections of some settings."""
    values = list(items.values())
    if not _are_records(values):
        return False
    return bool(set.intersection(*({k for k, v in r.items() if type(v) is str} for r in values)))


def _holders(items: dict[str, Any]) -> Iterator[tuple[Keys, Any]]:
    """The way to each key at any depth, and the object or the records that have that key."""
    waiting: list[tuple[Keys, dict[str, Any]]] = [((), items)]
    for keys, holder in waiting:
        for key, value in holder.items():
            yield (*keys, key), holder
            if isinstance(value, dict):
                waiting.append(((*keys, key), value))
            elif _are_records(value):
                inner = {name: None for record in value for name in record}
                yield from (((*keys, key, name), value) for name in inner)


def _holder_of(name: str, items: dict[str, Any], column: str) -> tuple[Any, str]:
    """`column` is a key that occurs once, or the keys that lead to it with dots between."""
    found = [(k, h) for k, h in _holders(items) if column in (k[-1], ".".join(k))]
    if not found:
        raise InputError(f"{name} has no key {quoted(column)}; its keys are {_shown(list(items))}")
    if len(found) > 1:
        ways = _shown([".".join(keys) for keys, _ in found])
        raise InputError(
            f"{name} has the key {quoted(column)} more than once",
            ("give ", Option("column"), f" one of {ways}"),
        )
    [(keys, holder)] = found
    return holder, keys[-1]


def _key_needed(name: str, items: dict[str, Any], judge: Judge) -> InputError:
    def has_words(holder: Any, key: str) -> bool:
        value = (holder[0] if isinstance(holder, list) else holder).get(key)
        word = value[0] if isinstance(value, list) and value else value
        return type(word) is str and judge.resembles_word(word) and not _ALPHABET.fullmatch(key)

    likely = [".".join(keys) for keys, holder in _holders(items) if has_words(holder, keys[-1])]
    return InputError(
        f"{name}, line 1: expected a JSON list of words, or an object from names to words",
        (
            "name the key that holds them with ",
            Option("column"),
            f", out of {_shown(likely or list(items))}",
        ),
    )


def _keys_doubt(
    name: str, named: dict[str, list[str]], column: Column, judge: Judge
) -> Message | None:
    """An object may lead from the starts of words to their endings."""
    if not named or not all(map(judge.is_word, named)):
        return None
    problem = f"{name}: the keys {_shown(list(named))} look like words, or parts of words"
    joined = [key + ending for key, endings in named.items() for ending in set(endings)]
    if len(set(joined)) < len(joined):  # one word, parted in two ways
        raise InputError(problem, "list the whole words")
    if column is None:
        ways = "list the whole words", ("give ", ALL_COLUMNS, " if the keys are names")
        raise InputError(problem, *ways)
    letters = "ACGTU" if judge.is_dna else ""
    if set("".join(named)) <= {*letters, *judge.letters}:
        return Message(f"{problem}, and were taken for names", ("list the whole words if not",))
    return None


def _by_name(name: str, items: dict[str, Any], column: Column, judge: Judge) -> Found:
    """Each value is a word or a list of them. An object of settings must not pass for that."""
    alphabets = [key for key in items if _ALPHABET.fullmatch(key)]
    named = {k: v if isinstance(v, list) else [v] for k, v in items.items() if k not in alphabets}
    is_text = all(type(word) is str for words in named.values() for word in words)
    if not is_text or (column is None and (alphabets or any(map(is_header, items)))):
        raise _key_needed(name, items, judge)
    doubt = _keys_doubt(name, named, column, judge) or _left_out(name, alphabets)
    settings = [key for key in named if isinstance(items[key], str) and not is_header(key)]
    if settings and any(is_header(key) and isinstance(items[key], list) for key in named):
        problem = f"{name}: {_shown(settings)} was read as a word, but may be a setting"
        doubt = Message(problem, (("name the key of the words with ", Option("column")),))
    found = Found([], [], "in a JSON object, by name", doubt)
    for number, key in enumerate(items, 1):
        words = named.get(key, [])
        found.words.extend(word.strip() for word in words)
        found.lines.extend([number] * len(words))
    return found


def read_json(name: str, text: str, column: Column, judge: Judge, job: Job) -> Found:
    """`column` may be a key of the records, or of an object around the words."""
    items = _parse_json(name, text, job)
    while isinstance(items, dict):
        values = list(items.values())
        is_key = column not in (None, EVERY_COLUMN) and not str(column).isdecimal()
        if len(items) == 1 and _are_records(values[0]) and (not is_key or column in values[0][0]):
            items = values[0]
        elif column in items:
            items, column = items[column], None
            items = [items] if isinstance(items, str) else items
        elif _are_named_records(items) and len(items) > 1 and (not is_key or column in values[0]):
            items = values
        elif len(items) == 1 and isinstance(values[0], list | dict) and "." not in str(column):
            items = values[0]
        elif column in (None, EVERY_COLUMN):
            return _by_name(name, items, column, judge)
        else:
            items, column = _holder_of(name, items, str(column))
    if not isinstance(items, list):
        raise InputError(f'{name}, line 1: expected a JSON list of words, such as ["11", "000"]')
    if _are_records(items):
        return _records(name, items, column, judge, job)
    return _list(name, items, column, judge)
