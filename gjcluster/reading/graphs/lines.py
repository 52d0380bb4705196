"""The lines of a graph or a matrix that is kept as a table, and their cells."""

import csv
import re
from typing import NamedTuple

from gjcluster.base.errors import InputError

_LONGEST_CELL = 100_000  # below that at which `csv` raises an error
# Empty cells, a comment, Excel's hint, Markdown's fence, or the rule below a header.
_NO_CONTENT = re.compile(
    r'(?:[\s,;|]|"")*|\s*#.*|\s*"#\s.*|"?sep=."?\s*|```\w*\s*|[\s|:+]*---[-\s|:+]*'
)
_FAILED_FORMULA = re.compile(r'^"?(#(?:DIV/0!|N/A|NAME\?|NUM!|REF!|VALUE!))"?[\t,;]', re.M)


class Line(NamedTuple):
    number: int
    text: str


def content_lines(name: str, text: str) -> list[Line]:
    if failed := _FAILED_FORMULA.search(text):  # its row would pass for a comment
        number = text.count("\n", 0, failed.start()) + 1
        raise InputError(f"{name}, line {number}: {failed[1]} is a spreadsheet's error; correct it")
    lines = (Line(number, line) for number, line in enumerate(text.split("\n"), 1))
    return [line for line in lines if not _NO_CONTENT.fullmatch(line.text)]


def cells_of(text: str, delimiter: str) -> list[str]:
    """Without quotes, padding, and the empty cells at the end. A space stands for any spaces."""
    text = " ".join(text.split()) if delimiter == " " else text.replace("\xa0", " ")
    if '"' in text and len(text) < _LONGEST_CELL:
        [cells] = csv.reader([text], delimiter=delimiter, skipinitialspace=True)
    else:
        cells = text.split(delimiter)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
