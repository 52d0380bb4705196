"""Words in JSON: a list, records, or an object from names to words."""

import json
from typing import Any

from gjcluster.base.advice import Option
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


def _records(
    name: str, items: list[dict[str, Any]], column: Column, judge: Judge, job: Job
) -> Found:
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


def _by_name(name: str, named: dict[str, Any], column: Column, judge: Judge) -> Found:
    """Each value is a word or a list of them. An object of settings must not pass for that."""
    keys = ", ".join(quoted(key, 20) for key in list(named)[:6])
    values = [value if isinstance(value, list) else [value] for value in named.values()]
    is_text = all(type(word) is str for words in values for word in words)
    if column not in (None, EVERY_COLUMN):
        raise InputError(f"{name} has no key {quoted(column)}; its keys are {keys}")
    is_settings = any(is_header(key) or "alphabet" in key.lower() for key in named)
    if not is_text or (is_settings and column is None):
        raise InputError(
            f"{name}, line 1: expected a JSON list of words, or an object from names to words",
            ("name the key that holds them with ", Option("column"), f", out of {keys}"),
        )
    if column is None and named and all(map(judge.is_word, named)):
        raise InputError(
            f"{name}: the keys {keys} look like words, or parts of words",
            "list the whole words",
            ("give ", ALL_COLUMNS, " if the keys are names"),
        )
    found = Found([], [], "in a JSON object, by name")
    for number, words in enumerate(values, 1):
        found.words.extend(word.strip() for word in words)
        found.lines.extend([number] * len(words))
    return found


def _are_records(items: Any) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(i, dict) for i in items)


def read_json(name: str, text: str, column: Column, judge: Judge, job: Job) -> Found:
    """`column` may be a key of the records, or of an object around the words."""
    items = _parse_json(name, text, job)
    while isinstance(items, dict):
        values = list(items.values())
        if (
            len(items) == 1
            and _are_records(values[0])
            and (column not in items or column in values[0][0])
        ):
            items = values[0]
        elif column in items:
            items, column = items[column], None
            items = [items] if isinstance(items, str) else items
        elif len(items) == 1 and isinstance(values[0], list | dict):
            items = values[0]
        elif _are_records(values):
            items = values
        else:
            return _by_name(name, items, column, judge)
    if not isinstance(items, list):
        raise InputError(f'{name}, line 1: expected a JSON list of words, such as ["11", "000"]')
    if _are_records(items):
        return _records(name, items, column, judge, job)
    return _list(name, items, column, judge)
