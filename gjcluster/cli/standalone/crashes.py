"""Python ends a crash with the status 1, which here is a verdict. So crashes get their own."""

from __future__ import annotations

import sys
from typing import Any

CRASHED = 4


def report_crash(*details: Any) -> None:
    try:
        sys.__excepthook__(*details)
        print("the checker failed; nothing is proved or rejected", file=sys.stderr)
    finally:
        sys.exit(CRASHED)


if __name__ == "__main__":
    sys.excepthook = report_crash
    if sys.hexversion < 0x03090000:
        raise RuntimeError("this checker needs Python 3.9 or later")
