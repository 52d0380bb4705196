"""Plain text: a list of words, or a table with some delimiter."""

import csv
import re
from collections import Counter
from itertools import islice
from typing import Any

from gjcluster.errors import InputError
from gjcluster.reading.cells import Found, Judge, Row, header_or_word
from gjcluster.reading.columns import EVERY_COLUMN, read_column, to_table

_DELIMITERS = "\t;,|"  # in order of preference: where semicolons delimit, numbers have commas
_SAMPLE = 200


def _as_list(lines: list[str], judge: Judge) -> Found:
    separators = [mark for mark in ",;" if mark not in judge.letters]
    found = Found([], [])
    for number, line in enumerate(lines, 1):
        if line.isalnum():  # most lines of a long list
            found.words.append(line)
            found.lines.append(number)
            continue
        line = judge.without_comment(line)
        for mark in separators:
            line = line.replace(mark, " ")
        words = list(filter(None, map(judge.clean, line.split())))
        found.words.extend(words)
        found.lines.extend([number] * len(words))
    return found


def _delimiter(sample: list[str], judge: Judge) -> str | None:
    """The mark that the most lines have equally often, if at least half of them do."""
    bare = [re.sub(r'"[^"]*"', "", line) for line in sample]

    def agreement(mark: str) -> int:
        tally = Counter(line.count(mark) for line in bare if mark in line)
        return max(tally.values(), default=0)

    marks = [
        m
        for m in _DELIMITERS
        if m not in judge.letters and 2 * sum(m in line for line in bare) >= len(bare)
    ]
    return max(marks, key=agreement, default=None)


def _rows(name: str, lines: list[str], sample: list[str], judge: Judge) -> list[Row]:
    delimiter = _delimiter(sample, judge)
    lines = ["" if judge.is_comment(line) else line for line in lines]
    if delimiter is None:
        spaced = 2 * sum(len(judge.without_comment(line).split()) > 1 for line in sample) > len(
            sample
        )
        cut = (judge.without_comment(line) for line in lines)
        return [Row(n, line.split() if spaced else [line]) for n, line in enumerate(cut, 1)]
    quoting: Any = csv.QUOTE_NONE if '"' in judge.letters else csv.QUOTE_MINIMAL
    # Space after a closing quote is harmless, but the strict reader would stop at it.
    padding = re.compile(rf'(?<=")[ \xa0]+(?={re.escape(delimiter)}|$)')
    ended = ((padding.sub("", line) if '"' in line else line) + "\n" for line in lines)
    reader = csv.reader(
        ended, delimiter=delimiter, quoting=quoting, skipinitialspace=True, strict=True
    )
    rows, line = [], 1
    try:
        for cells in reader:
            rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {line}: {error}; check the quotes in this row") from None
    return rows


def read_delimited(
    name: str, text: str, column: str | int | None, judge: Judge, named_table: bool
) -> Found:
    """`named_table` says that the file's name ends like a table's."""
    lines = text.split("\n")
    if re.fullmatch(r'"?sep=."?\s*', lines[0]):  # Excel's hint
        lines[0] = ""
    listed = _as_list(lines, judge)
    if column == EVERY_COLUMN or not listed.words:
        return listed
    sample = list(
        islice((line for line in lines if line.strip() and not judge.is_comment(line)), _SAMPLE)
    )
    per_line = Counter(listed.lines[:1000])
    is_grid = len(per_line) > 1 and min(per_line.values()) > 1
    tabbed = all("\t" in judge.without_comment(line).strip() for line in sample)
    is_surely_table = is_grid and (named_table or tabbed)
    if column is None and judge.are_words(listed.words):
        top = per_line[listed.lines[0]]
        for word in map(str, listed.words[:top]):
            if not is_surely_table and judge.may_be_header(word, listed.words[top : top + _SAMPLE]):
                raise header_or_word(f"{name}, line {listed.lines[0]}", word)
        if not is_surely_table:
            return listed
    table = to_table(f"{name}, line", _rows(name, lines, sample, judge), judge)
    return read_column(table, column, judge, is_surely_table) or listed
