"""Plain text: a list of words, or a table with some delimiter."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

from gjcluster.base.errors import InputError
from gjcluster.base.limits import Job
from gjcluster.reading.cells import DELIMITERS, EVERY_COLUMN, Found, Judge, Row, header_or_word
from gjcluster.reading.columns import read_column, to_table

_SPACED_ENDS = re.compile("5['\u2032\u2019][ -]+([^ ]+?)[ -]+3['\u2032\u2019]")
_SAMPLE, _SAMPLE_WORDS = 200, 2000  # lines and words that decide how a file is read


def _tokens(lines: list[str], judge: Judge) -> Iterator[tuple[int, str]]:
    """Read the lines as a plain list: yield each word with its line's number."""
    token = re.compile(rf"[^\s{''.join(set(',;') - judge.letters)}]+")
    for number, line in enumerate(lines, 1):
        if line.isalnum():  # most lines of a long list
            yield number, line
            continue
        for match in token.finditer(_SPACED_ENDS.sub(r"5'-\1-3'", judge.without_comment(line))):
            if word := judge.clean(match[0]):
                yield number, word


def _as_list(lines: list[str], judge: Judge, most: int) -> Found:
    found = Found([], [])
    for number, word in islice(_tokens(lines, judge), most):
        found.words.append(word)
        found.lines.append(number)
    return found


def _delimiter(sample: list[str], judge: Judge, cut_marks: str) -> str | None:
    """The mark that the most lines have equally often, if at least half of them do."""
    bare = [re.sub(r'"[^"]*"', "", line) for line in sample]

    def agreement(mark: str) -> int:
        tally = Counter(line.count(mark) for line in bare if mark in line)
        return max(tally.values(), default=0)

    free = (mark for mark in DELIMITERS if mark not in judge.letters and mark not in cut_marks)
    marks = [mark for mark in free if 2 * sum(mark in line for line in bare) >= len(bare)]
    return max(marks, key=agreement, default=None)


def _rows(
    name: str, lines: list[str], sample: list[str], judge: Judge, cut_marks: str
) -> list[Row]:
    delimiter = _delimiter(sample, judge, cut_marks)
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


def _lined_up(rows: list[Row]) -> list[Row]:
    """Where tabs were typed until the columns lined up, a run of them is one delimiter."""
    places = [[n for n, cell in enumerate(row.cells) if cell.strip()] for row in rows]
    widths = {len(used) for used in places if used}
    last_places = {used[-1] for used in places if used}
    if len(widths) > 1 or len(last_places) < 2:
        return rows
    return [Row(line, [cell for cell in cells if cell.strip()]) for line, cells in rows]


def read_delimited(
    name: str,
    text: str,
    column: str | int | None,
    judge: Judge,
    named_table: bool,
    cut_marks: str,
    job: Job,
) -> Found:
    """`named_table` says that the file's name ends like a table's. No cut mark delimits."""
    lines = text.split("\n")
    if re.fullmatch(r'"?sep=."?\s*', lines[0]):  # Excel's hint
        lines[0] = ""
    past_limit = job.limits.words + 1
    head = _as_list(lines, judge, _SAMPLE_WORDS)
    if column == EVERY_COLUMN or not head.words:
        return _as_list(lines, judge, past_limit)
    content = (line for line in lines if line.strip() and not judge.is_comment(line))
    sample = list(islice(content, _SAMPLE))
    per_line = Counter(head.lines)
    widths = list(per_line.values())
    if len(head.words) == _SAMPLE_WORDS:
        widths[-1] = widths[0]  # that line may be cut
    tabbed = all("\t" in judge.without_comment(line).strip() for line in sample)
    # A single character beside a word, line after line, is a row's number or a flag.
    pairs = zip(head.words, head.lines, strict=True)
    is_numbered = len({line for word, line in pairs if len(word) == 1 < per_line[line]}) > 1
    is_surely_table = is_numbered or (
        len(sample) > 1 and min(widths) > 1 and (named_table or tabbed)
    )
    if column is None and not is_surely_table and all(map(judge.is_word, map(str, head.words))):
        for word in map(str, head.words[: widths[0]]):
            if judge.may_be_header(word, head.words[widths[0] :]):
                raise header_or_word(f"{name}, line {head.lines[0]}", word)
        return _as_list(lines, judge, past_limit)
    job.require("words", sum(1 for _ in content), f"{name} has at least {{}} rows")
    rows = _rows(name, lines, sample, judge, cut_marks)
    if "\t\t" in text and not str(column).isdecimal():
        rows = _lined_up(rows)
    table = to_table(f"{name}, line", rows, judge)
    return read_column(table, column, judge, is_surely_table) or _as_list(lines, judge, past_limit)
