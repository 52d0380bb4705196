"""Files that are given by mistake, since they are about motifs and yet list none."""

import re

from gjcluster.base.advice import Ask, Phrase
from gjcluster.base.errors import InputError

_CONSENSUS = "give each motif's consensus in IUPAC letters, one a line"
_TO_CHECK = "give the motifs in a list or as FASTA; to test sequences, use ", Ask("check")
_PLACES = "give the sequences at those places, as 'bedtools getfasta' writes them"
_NUMBERS = r"[ \t,;|:]*\[?(?:[ \t,;]*\d[\d.]*+){3,}[ \t,;]*\]?"
# The name, a pattern that only this format has near its start, and what to give instead.
_SIGNATURES: tuple[tuple[str, str, Phrase], ...] = (
    ("a GenBank record", r"^LOCUS[ \t].*\b(?:bp|aa)\b", _TO_CHECK),
    ("an EMBL record", r"^ID {3}\S+;.*\n(?:XX|AC {3})", _TO_CHECK),
    ("a FASTQ file of reads", r"\A\s*@.*\n[A-Za-z.]+[ \t]*\n\+", _TO_CHECK),
    ("a MEME file of weight matrices", r"^(?:MEME version|letter-probability matrix)", _CONSENSUS),
    ("a TRANSFAC weight matrix", r"^P[O0]\s+A\s+C\s+G\s+T", _CONSENSUS),
    (
        "a JASPAR weight matrix",
        "^" + r"\n\s*".join(base + _NUMBERS for base in ("A", "C", "G", "[TU]")),
        _CONSENSUS,
    ),
    (
        "a JASPAR or HOMER weight matrix",
        r"^>.*(?:\n[ \t]*[\d.]+(?:[ \t]+[\d.]+){3,}[ \t]*){3}",
        _CONSENSUS,
    ),
    ("a GFF or VCF file of places in a genome", r"\A##(?:gff-version|fileformat=VCF)", _PLACES),
)
_HEAD = 20_000


def _is_bed(head: str, suffix: str) -> bool:
    """Rows of a chromosome, a start and an end, whose names are not themselves sequences."""
    lines = (line.replace('"', "").strip() for line in head.split("\n")[:100])
    rows = [
        re.split(r"\s*[\t,;]\s*" if re.search("[\t,;]", line) else " +", line) for line in lines
    ]
    places = [row for row in rows if len(row) > 2 and row[1].isdecimal() and row[2].isdecimal()]
    others = sum(not re.match("#|track|browser|$", row[0]) for row in rows) - len(places)
    if not places or others > 2:  # a header, and a line that was cut
        return False
    if all(any(re.fullmatch("[ACGTacgt]{3,}", cell) for cell in row) for row in places):
        return False
    return suffix == ".bed" or all(
        re.match(r"(?i)chr|scaffold|contig|N[CTW]_", row[0]) or row[5:6] in (["+"], ["-"], ["."])
        for row in places
    )


def refuse_mistaken(name: str, text: str, suffix: str, has_column: bool) -> None:
    head = text[:_HEAD]
    for kind, signature, cure in _SIGNATURES:
        if re.search(signature, head, re.MULTILINE):
            raise InputError(f"{name} is {kind}, and lists no forbidden words", cure)
    if not has_column and _is_bed(head, suffix):
        raise InputError(f"{name} is a BED file of places in a genome; {_PLACES}")
