"""What became of the reads that were decoded."""

from dataclasses import dataclass

from gjcluster.base.pickling import Storable


@dataclass(frozen=True)
class Decoding(Storable):
    """The checksum has matched."""

    version: int
    """Of the format: 2 if the data has spare words."""
    reads: int
    used: int
    """The reads that gave a word of the message."""
    strands: int
    """The words that the message needs."""
    repaired: int
    """Those of them that no sound read gave, and that spare words stood in for."""
    has_other_message: bool
    """Whether some of the reads are from other data."""

    @property
    def skipped(self) -> int:
        return self.reads - self.used
