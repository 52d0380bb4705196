"""The record of finished rows, from which a table is written and resumed.

It is JSON Lines: a first line with the settings, then a line for each row in the order in which
the rows finished. A later line for a row replaces an earlier one.
"""

import json
import os
import time
from array import array
from typing import Any, BinaryIO

from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError
from gjcluster.tables.columns import Cells

OTHER_OUTPUT = "choose another ", Option("output")

_FORMAT = {"format": "gjcluster-table-journal", "version": 1}
_ABSENT = -1
_SYNC_SECONDS = 1.0


def _entry(line: bytes) -> Any:
    """A line's content, or None if the line is torn."""
    try:
        return json.loads(line) if line.endswith(b"\n") else None
    except (ValueError, RecursionError):
        return None


class Journal:
    """Holds only where each row is in the file, in eight bytes a row."""

    def __init__(self, file: BinaryIO, rows: int) -> None:
        self._file = file
        self._offsets = array("q", [_ABSENT]) * rows
        self._synced = time.monotonic()
        self.failed: list[int] = []  # of this run, which tries earlier failures again

    def start(self, settings: dict[str, object]) -> None:
        self._file.seek(0)
        self._file.truncate()
        self._append(_FORMAT | {"settings": settings})

    def resume(self, settings: dict[str, object], name: str) -> bool:
        """Take up the rows that succeeded. Return False if there is no journal to take up."""
        self._file.seek(0)
        first = self._file.readline()
        if not first.endswith(b"\n"):
            return False
        head = _entry(first)
        if (
            not isinstance(head, dict)
            or head | _FORMAT != head
            or not isinstance(head.get("settings"), dict)
        ):
            raise InputError(f"{name} is not a journal that this release reads", OTHER_OUTPUT)
        if changed := [
            key for key, value in settings.items() if head["settings"].get(key) != value
        ]:
            raise InputError(
                f"cannot resume: {name} was made with other settings ({', '.join(changed)})",
                "repeat the first command",
                OTHER_OUTPUT,
            )
        offset = len(first)
        for line in self._file:
            match _entry(line):
                case {"row": int(row), "cells": dict(cells)} if 0 <= row < len(
                    self._offsets
                ) and all(isinstance(cell, str) for cell in cells.values()):
                    self._offsets[row] = _ABSENT if "error" in cells else offset
            offset += len(line) if line.endswith(b"\n") else 0
        self._file.truncate(offset)
        return True

    def _append(self, entry: dict[str, object]) -> int:
        offset = self._file.seek(0, os.SEEK_END)
        self._file.write(json.dumps(entry).encode() + b"\n")
        self._file.flush()  # enough to survive a kill; only a power cut needs the slower sync
        if time.monotonic() - self._synced > _SYNC_SECONDS:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()
        return offset

    def add(self, row: int, cells: Cells) -> None:
        self._offsets[row] = self._append({"row": row, "cells": cells})
        if "error" in cells:
            self.failed.append(row)

    def forget(self, row: int) -> None:
        self._offsets[row] = _ABSENT

    def __contains__(self, row: int) -> bool:
        return self._offsets[row] != _ABSENT

    def __getitem__(self, row: int) -> Cells:
        self._file.seek(self._offsets[row])
        cells: Cells = json.loads(self._file.readline())["cells"]
        return cells
