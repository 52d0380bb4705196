"""What the letters in a term stand for."""

from __future__ import annotations

from .claims import require

IUPAC = {
    "A": "A", "C": "C", "G": "G", "T": "T", "R": "AG", "Y": "CT", "S": "CG", "W": "AT",
    "K": "GT", "M": "AC", "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT",
}  # fmt: skip


def as_dna(name: str) -> str:
    return name.upper().replace("U", "T") if name.isascii() else name


class Letters:
    """The four bases, in either case and with T or U, make an alphabet DNA."""

    def __init__(self, names: list[str]) -> None:
        self.count, self.bases = len(names), list(map(as_dna, names))
        self.numbers = {name: number for number, name in enumerate(names)}
        self.is_dna = sorted(self.bases) == list("ACGT")
        self.is_text = all(len(name) == 1 for name in names)
        self.zero = 1 if names == ["1", "0"] else 0  # the letter that plays 0
        self.ones = set(range(self.count)) - {self.zero}

    def one_named(self, name: str) -> set[int]:
        if self.is_dna and as_dna(name) in IUPAC:
            return {self.bases.index(base) for base in IUPAC[as_dna(name)]}
        is_clear = self.is_text and name in self.numbers  # beside a letter "10", 1 and 0 are not
        require(is_clear, "terms", f"{name[:20]!a} cannot be read as a letter")
        return {self.numbers[name]}

    def named(self, text: str) -> set[int]:
        return {letter for name in text for letter in self.one_named(name)}

    def marks(self, counted: set[int]) -> list[int]:
        return [int(letter in counted) for letter in range(self.count)]

    def charges(self) -> list[int]:
        """-1, 1 or -1, 0, 1 or -3, -1, 1, 3 and so on. In DNA, G and C are 1, and A and T -1."""
        if self.is_dna:
            return [1 if base in "GC" else -1 for base in self.bases]
        if self.count % 2:
            return [letter - self.count // 2 for letter in range(self.count)]
        return [2 * letter + 1 - self.count for letter in range(self.count)]

    def complements(self) -> list[int]:
        return [self.bases.index("TGCA"["ACGT".index(base)]) for base in self.bases]
