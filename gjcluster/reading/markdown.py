"""Tables in Markdown."""

import re

from gjcluster.base.errors import InputError
from gjcluster.reading.cells import EVERY_COLUMN, Found, Judge, Row
from gjcluster.reading.columns import read_table, to_table, wordy_columns
from gjcluster.reading.notation import with_plain_sites

_RULE = re.compile(r"(?=.*\|)[ \t|]*:?-+:?(?:[ \t]*\|[ \t]*:?-+:?)*[ \t|]*")
_EMPHASIS = re.compile(r"(`|\*\*?)(.+)\1")


def _cells(line: str, judge: Judge) -> list[str]:
    cells = []
    for cell in re.split(r"(?<!\\)\|", line.strip().removeprefix("|")):
        cell = cell.strip().replace("\\|", "|")
        while match := _EMPHASIS.fullmatch(cell):
            cell = match[2]
        cells.append(with_plain_sites(cell) if judge.is_dna else cell)
    return cells


def read_markdown(name: str, text: str, column: str | int | None, judge: Judge) -> Found | None:
    """None if the text has no rule of dashes and bars below a header."""
    if "|" not in text or "-" not in text or judge.letters & set("|-"):
        return None
    lines, tables = text.split("\n"), []
    outside = dict(enumerate(lines, 1))
    for rule in range(1, len(lines)):
        if _RULE.fullmatch(lines[rule]) and rule in outside and "|" in lines[rule - 1]:
            end = next((n for n in range(rule, len(lines)) if "|" not in lines[n]), len(lines))
            numbers = [rule, *range(rule + 2, end + 1)]
            rows = [Row(n, _cells(outside.pop(n), judge)) for n in numbers]
            tables.append(to_table(f"{name}, line", rows, judge))
            del outside[rule + 1]
    if not tables:
        return None
    first, *others = [table for table in tables if wordy_columns(table, judge)] or tables[:1]
    if others:
        raise others[0].error(0, "a second table of words begins here; save each in its own file")
    if column == EVERY_COLUMN and len(first.rows) > 1:
        header, below = first.rows[0], first.rows[1]
        is_above_rule = header.line < len(lines) and _RULE.fullmatch(lines[header.line])
        if is_above_rule and not any(judge.is_like(c, below.cells[-1]) for c in header.cells):
            first = first._replace(rows=first.rows[1:])
    found = read_table(first, column, judge)
    for number, line in outside.items() if found.words else ():
        for token in re.findall(r"\w{4,}", line):
            if judge.is_like(token, str(found.words[0])) and token not in found.words:
                raise InputError(
                    f"{name}, line {number}: {token[:40]} looks like a word, but is outside the "
                    "table; give it a row, or remove it"
                )
    return found._replace(how=f"{found.how} of a Markdown table")
