"""The record of finished rows, from which a table is written and resumed.

It is JSON Lines: a first line with the settings, then a line for each row in the order in which
the rows finished. A later line for a row replaces an earlier one. A row is known by its terms,
alphabet and letters, so that it is found again in a wider grid, where it has another number.
"""

import json
import os
import time
from array import array
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError
from gjcluster.tables.columns import Cells

OTHER_OUTPUT = "choose another ", Option("output")

_FORMAT = {"format": "gjcluster-table-journal", "version": 1}
_ONLY_IF_SET = ("extendable", "array")  # settings that other journals leave out
_ABSENT = -1
_SYNC_SECONDS = 1.0

Fields = dict[str, object]  # settings, of the table or of one row, as JSON has them


def _entry(line: bytes) -> Any:
    """A line's content, or None if the line is torn."""
    try:
        return json.loads(line) if line.endswith(b"\n") else None
    except (ValueError, RecursionError):
        return None


def _identity(constraint: object, settings: Fields) -> str:
    return json.dumps([constraint, settings.get("alphabet"), settings.get("letters")])


def _other_settings(name: str, changed: list[str], *ways: str) -> InputError:
    return InputError(
        f"cannot resume: {name} was made with other settings ({', '.join(changed)})",
        "repeat the first command",
        *ways,
        OTHER_OUTPUT,
    )


def _first_settings(line: bytes, settings: Fields, name: str) -> Fields:
    """Those in the journal's first line, which must agree with the present ones."""
    head = _entry(line)
    if (
        not isinstance(head, dict)
        or head | _FORMAT != head
        or not isinstance(first := head.get("settings"), dict)
    ):
        raise InputError(f"{name} is not a journal that this release reads", OTHER_OUTPUT)
    wanted = dict.fromkeys(_ONLY_IF_SET) | settings
    if changed := [key for key, value in wanted.items() if first.get(key) != value]:
        raise _other_settings(name, changed)
    return first


class Journal:
    """Holds only where each row is in the file, in eight bytes a row."""

    def __init__(self, file: BinaryIO, rows: int) -> None:
        self._file = file
        self._offsets = array("q", [_ABSENT]) * rows
        self._synced = time.monotonic()
        self._unknown_limits: dict[int, int] = {}  # offsets of rows from earlier releases
        self.moved: dict[int, int] = {}  # the old number of each row that has a new one
        self.failed: list[int] = []  # of this run, which tries earlier failures again

    def start(self, settings: Fields) -> None:
        self._file.seek(0)
        self._file.truncate()
        self._append(_FORMAT | {"settings": settings})

    def _successes(self, first: Fields) -> Iterator[tuple[int, int, str]]:
        """The offset, number and identity of each further line whose row did not fail."""
        offset = self._file.tell()
        for line in self._file:
            match entry := _entry(line):
                case {"row": int(row), "cells": dict(cells)} if (
                    row >= 0
                    and "error" not in cells
                    and all(isinstance(cell, str) for cell in cells.values())
                    and isinstance(own := entry.get("settings", {}), dict)
                ):
                    yield offset, row, _identity(cells.get("constraint"), first | own)
            offset += len(line) if line.endswith(b"\n") else 0
        self._file.truncate(offset)

    def resume(self, settings: Fields, rows: Iterable[tuple[str, Fields]], name: str) -> bool:
        """Take up the rows that succeeded. Return False if there is no journal to take up.

        `rows` has the terms and the own settings of each row that is wanted now.
        """
        self._file.seek(0)
        if not (line := self._file.readline()).endswith(b"\n"):
            return False
        latest, numbered = {}, {}
        for offset, row, identity in self._successes(_first_settings(line, settings, name)):
            latest[identity], numbered[row] = (offset, row), (offset, identity)
        unwanted = set(latest)
        for row, (constraint, own) in enumerate(rows):
            identity = _identity(constraint, settings | own)
            unwanted.discard(identity)
            if row in numbered and numbered[row][1] == identity:
                self._offsets[row] = numbered[row][0]
            elif identity in latest:
                self._offsets[row], self.moved[row] = latest[identity]
        if unwanted:
            raise _other_settings(name, ["it has rows that this table lacks"], "only add rows")
        return True

    def renumber(self) -> None:
        """Record the rows that have moved under their new numbers."""
        for row in self.moved:
            self._offsets[row] = self._append(self._read(self._offsets[row]) | {"row": row})

    def forget_other_limits(self, limits: str) -> None:
        for row in filter(self.__contains__, range(len(self._offsets))):
            recorded = self._read(self._offsets[row]).get("settings", {}).get("limits")
            if recorded is None:
                self._unknown_limits[row] = self._offsets[row]
            if recorded != limits:
                self.forget(row)

    def _read(self, offset: int) -> Any:
        self._file.seek(offset)
        return json.loads(self._file.readline())

    def _append(self, entry: dict[str, object]) -> int:
        offset = self._file.seek(0, os.SEEK_END)
        self._file.write(json.dumps(entry).encode() + b"\n")
        self._file.flush()  # enough to survive a kill; only a power cut needs the slower sync
        if time.monotonic() - self._synced > _SYNC_SECONDS:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()
        return offset

    def add(self, row: int, cells: Cells, own: Fields) -> None:
        old = self._unknown_limits.pop(row, None)
        if old is not None and self._read(old)["cells"] == cells:
            self._offsets[row] = old  # an earlier release's journal changes only where it must
            return
        entry: Fields = {"row": row, "cells": cells}
        self._offsets[row] = self._append(entry | {"settings": own} if own else entry)
        if "error" in cells:
            self.failed.append(row)

    def forget(self, row: int) -> None:
        self._offsets[row] = _ABSENT

    def __contains__(self, row: int) -> bool:
        return self._offsets[row] != _ABSENT

    def __getitem__(self, row: int) -> Cells:
        cells: Cells = self._read(self._offsets[row])["cells"]
        return cells
