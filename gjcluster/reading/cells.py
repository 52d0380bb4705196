"""What a piece of text in a file looks like: a word, a mistyped word, a header or a comment."""

import re
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.alphabets.dna import IUPAC, is_clearly_dna, normal_form
from gjcluster.base.advice import Message, Option
from gjcluster.base.errors import InputError, quoted

DELIMITERS = "\t;,|"  # in order of preference: where semicolons delimit, numbers have commas
EVERY_COLUMN = "all"
ALL_COLUMNS = Option("column", EVERY_COLUMN)
WITHOUT_COLUMN = "leave ", Option("column"), " out"

_HEADER = re.compile(
    r"(sub)?(word|string|seq|sequence|motif|site|pattern|factor|k?mer|oligo|codeword)s?"
    r"|forbidden|banned|avoid|target|recognition|cut|consensus|bases|dna|rna"
)
_ABOUT_WORDS = re.compile(
    r"ids?|names?|no|nr|number|index|len|length|size|count|type|class|pos|position|description"
)
_NOT_MOTIFS = {
    "na", "nan", "nd", "tba", "tbd", "and", "any", "bad", "ban", "cut", "data", "dna", "rna",
    "guard", "mask", "standard", "start", "strand", "strands",
}  # fmt: skip
# English words that are spelled, or nearly so, in the four bases.
_ENGLISH = {
    "act", "acts", "cart", "cast", "cat", "catch", "cats", "scan", "scans", "stack", "stat",
    "stats", "status", "tag", "tags", "track", "tract", "tracts",
}  # fmt: skip
_WELL = re.compile(r"[A-P][0-9]{1,2}")
# "#1," starts a numbered row and "#N/A" is a spreadsheet's error; neither is a comment.
_COMMENT = re.compile(r"(?:^|\s)#(?!\d*[,;\t]|N/A|REF!|NAME\?|VALUE!|NUM!|DIV/0!|NULL!)")
_QUOTED = re.compile(r"""=?"(.*)"|'(.*)'|\u201c(.*)\u201d|\u2018(.*)\u2019|'(.*)""")


class Number(str):
    """A cell that its file stores as a number."""


class Row(NamedTuple):
    line: int
    cells: list[str]


class Found(NamedTuple):
    """The words of a file, the line of each, and how they were found."""

    words: list[Word]
    lines: list[int]
    how: str = ""
    doubt: Message | None = None  # what was passed over on weaker evidence than a known header
    strands: frozenset[str] = frozenset()  # the values of a column that names the strand
    is_dna: bool = False  # whether the format holds nothing else


def _name_parts(cell: str) -> list[str]:
    return re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:200]).lower())


def is_label(cell: str) -> bool:
    """Whether a header says that its column is about the words, as "id" and "motif name" do."""
    return any(map(_ABOUT_WORDS.fullmatch, _name_parts(cell)))


def is_header(cell: str) -> bool:
    return any(map(_HEADER.fullmatch, _name_parts(cell))) and not is_label(cell)


def is_plain_header(cell: str) -> bool:
    """Whether it has only known parts. A "replacement word" may not be a forbidden one."""
    return all(_HEADER.fullmatch(part) or part == "restriction" for part in _name_parts(cell))


def is_plain_dna(cell: str) -> bool:
    site = normal_form(cell)
    return len(site) > 2 and is_clearly_dna(set(site))


def _is_lower_case_site(word: str) -> bool:
    """Whether it is rather a motif, such as ycay, than a note, such as hard."""
    needed = 2 / 3 if set(word) & set("bdhv") else 1 / 2
    is_mostly_bases = sum(map(word.count, "acgt")) >= needed * len(word)
    return word.islower() and len(word) > 3 and is_mostly_bases and word not in _ENGLISH


def _is_mixed_case_site(word: str) -> bool:
    """Whether it is rather a motif, such as CCTACAv or ccaNNNNtgg, than a name, such as Tth."""
    capitals = sum(map(word[1:].count, "ACGTN"))
    bases = sum(map(word.upper().count, "ACGTN"))
    return capitals > 1 and len(word) > 4 and 3 * bases >= 2 * len(word)


def header_or_word(place: str, cell: str) -> InputError:
    return InputError(
        f"{place}: {quoted(cell)} may be a header or a word",
        ("give ", Option("column", cell[:40]), " if it is a header"),
        ("else ", ALL_COLUMNS),
        "write it like the other words",
    )


class Judge:
    """Judges text against the alphabet, or against binary and DNA when none was given."""

    def __init__(self, alphabet: Alphabet | None) -> None:
        self.is_dna = alphabet is None or bool(alphabet.nucleotides)
        self.letters = set("01") if alphabet is None else set(map(str, alphabet.letters))
        self._symbols = {str(letter): letter for letter in (alphabet.letters if alphabet else ())}
        self._quotes = set("\"'\u201c\u2018=") - self.letters

    def without_comment(self, line: str) -> str:
        if "#" in line and "#" not in self.letters and (comment := _COMMENT.search(line)):
            return line[: comment.start()]
        return line

    def is_comment(self, line: str) -> bool:
        return line.lstrip().startswith("#") and not self.without_comment(line).strip()

    def clean(self, cell: str) -> str:
        """Take off spaces, and the quotes with which people keep a spreadsheet from meddling."""
        if isinstance(cell, Number):
            return cell
        cell = cell.strip()
        if cell[:1] in self._quotes and (match := _QUOTED.fullmatch(cell)):
            return match[match.lastindex or 0].strip()
        return cell

    def symbol(self, name: str) -> Hashable:
        """The letter that prints as `name`."""
        return self._symbols.get(name, str(name))

    def is_word(self, cell: str) -> bool:
        if self.letters.issuperset(cell):
            return bool(cell)
        return self.is_dna and set(normal_form(cell)) <= IUPAC.keys()

    def may_be_header(self, first: str, rest: Sequence[Any]) -> bool:
        """Whether a first word, such as "Tag" or "strand" above upper-case DNA, may be none."""
        if is_header(first):
            return True
        stands_out = (
            self.is_dna and first.isalpha() and not first.isupper() and "".join(rest).isupper()
        )
        return (
            stands_out
            and not _is_lower_case_site(first)
            and (first.istitle() or first == "tag" or bool(first.lower().strip("acgtn")))
        )

    def is_like(self, token: str, word: str) -> bool:
        """Whether a token of a title or header is clearly a word of the same kind as `word`."""
        if self.is_dna and not set(word) <= set("01"):
            return (
                len(token) > 2
                and token.isupper()
                and self.is_word(token)
                and self.resembles_word(token)
            )
        return len(token) > 1 and self.letters.issuperset(token)

    def first_stray(self, words: Sequence[Any]) -> int | None:
        """Find a note or a missing value that happens to be spelled in IUPAC letters."""
        if not self.is_dna:
            return None
        has_upper = any(isinstance(word, str) and word.isupper() for word in words)
        # Where several plain motifs are in lower case, that case is the file's way and no sign.
        lower = (word for word in words if isinstance(word, str) and word.islower())
        minds_case = has_upper and sum(map(_is_lower_case_site, lower)) < 3
        for index, word in enumerate(words):
            if isinstance(word, str) and word.strip("ACGT01") and word.isalpha():
                odd_case = minds_case and not word.isupper() and self.is_word(word)
                if word.lower() in _NOT_MOTIFS or (
                    odd_case
                    and not is_clearly_dna(set(normal_form(word)))
                    and not _is_lower_case_site(word)
                    and not _is_mixed_case_site(word)
                ):
                    return index
        return None

    def resembles_word(self, cell: str) -> bool:
        """Whether a cell is a word, or would be one but for a slip.

        A flag like "y" is neither, and nor is a known header like "cut", though both are IUPAC.
        """
        sample = cell[:1000]
        if not sample or is_header(sample) or (self.is_dna and _WELL.fullmatch(sample)):
            return False
        if 3 * sum(map(self.letters.__contains__, sample)) >= 2 * len(sample):
            return True
        site = normal_form(sample) if self.is_dna else ""
        bases = sum(map(site.count, "ACGT"))
        nearly = 3 * (bases + site.count("N")) >= 2 * len(site)
        return bases > 0 and (nearly or self.is_word(sample))
