"""Nucleotide notation: IUPAC letters, cut marks and strands."""

import re
from collections.abc import Hashable, Set

IUPAC = {
    "A": "A", "C": "C", "G": "G", "T": "T",
    "R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC",
    "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT",
}  # fmt: skip

_COMPLEMENT = str.maketrans("ACGTRYSWKMBDHVN", "TGCAYRSWMKVHDBN")
_NORMAL = str.maketrans("acgtuUryswkmbdhvn", "ACGTTTRYSWKMBDHVN")

# Word processors turn ' and - into primes, quotes and dashes.
_PRIME, _DASH = "['\u2032\u2019\u00b4]", " ?[-\u2010-\u2014\u2212]? ?"
# Where an enzyme cuts each strand, counted from its site; a nicking enzyme cuts just one.
OFFSETS = r"(?:\((?:[-\u2212]?\d+|none)/(?:[-\u2212]?\d+|none)\))"
ENZYME_NAME = re.compile(
    r"(?:N[tb][._]|(?:I|PI|F)[-_])?[A-Za-z][a-z]{2}[A-Za-z0-9_]{0,12}[IVX](?:-HF)?(?:-?v2)?"
)
_SITE = re.compile(
    rf"(5{_PRIME}{_DASH})?{OFFSETS}?([A-Za-z^\u2193]+){OFFSETS}?(?(1)(?:{_DASH}3{_PRIME})?)",
    re.ASCII,
)


def without_marks(text: str) -> str:
    """Drop the cut marks and the 5' and 3' ends from a site. Other text is left as it is."""
    site = _SITE.fullmatch(text)
    return (site[2].replace("^", "").replace("\u2193", "") or text) if site else text


def normal_form(text: str) -> str:
    """A site without marks, in upper case and with T for U."""
    return (text if text.isalpha() else without_marks(text)).translate(_NORMAL)


def normal_forms(texts: list[str]) -> list[str]:
    """The same for many sites; without marks, they can all be translated in one call."""
    if "".join(texts).isalpha():
        return "\n".join(texts).translate(_NORMAL).split("\n")
    return list(map(normal_form, texts))


def reverse_complement(site: str) -> str:
    return site.translate(_COMPLEMENT)[::-1]


def is_clearly_dna(letters: Set[Hashable]) -> bool:
    """Whether words with these letters are DNA beyond doubt.

    Half of the Latin alphabet is IUPAC, so ambiguity letters count only beside two of the
    four bases, and B, D, H and V, which also spell ABCD and HT, only beside all four.
    """
    bases = len(letters & set("ACGT"))
    if not letters <= IUPAC.keys():
        return False
    return bases == len(letters) or bases >= (4 if letters & set("BDHV") else 2)
