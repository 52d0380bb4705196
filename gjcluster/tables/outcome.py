"""What comes back from a row."""

from typing import NamedTuple

from gjcluster.base.advice import Message, Wording
from gjcluster.certificates.notices import Notice
from gjcluster.tables.columns import Cells
from gjcluster.tables.grid import Point
from gjcluster.tables.wording import InARow


class Outcome(NamedTuple):
    cells: Cells
    error: Message | None = None
    certificate: str | None = None
    notice: Notice | None = None  # about the certificate

    def worded(self, wording: Wording) -> Cells:
        """The cells, with the error as a user of that interface needs it."""
        if self.error is None:
            return self.cells
        return self.cells | {"error": self.error.text(InARow(wording))}


def failure(point: Point, reason: Message) -> Outcome:
    return Outcome({"constraint": point.text}, reason)
