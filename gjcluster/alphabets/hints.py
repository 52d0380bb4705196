"""What to suggest to someone whose word does not fit the alphabet. Each cure must work."""

import re
import string
from collections.abc import Hashable, Set

from gjcluster.alphabets.dna import ENZYME_NAME, IUPAC, normal_form, without_marks
from gjcluster.base.advice import Ask, Option, Phrase, either
from gjcluster.base.errors import quoted

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
CONFIRM_DNA = Option("alphabet", "dna"), " to confirm"
ALL_LETTERS = Option("alphabet"), " and all the letters"


def pattern_hint(word: object) -> str:
    """What to tell someone whose word has the signs of a pattern."""
    if not isinstance(word, str) or not re.search(r"[.*+?|()\[\]{}]|^\^", without_marks(word)):
        return ""
    hint = f"if it is a pattern, write {quoted('re:' + word, 80)}"
    if "?" in word:
        hint += f", or {quoted('re:' + word.replace('?', '.'), 80)} if ? stands for any letter"
    return hint


def spelling_hint(word: object) -> Phrase:
    """The term that a word may stand for."""
    if not isinstance(word, str):
        return ""
    if ENZYME_NAME.fullmatch(word):
        return f"if it is an enzyme, write enzyme:{word}"
    if re.fullmatch("[ACGTN]*[/'_][ACGTN]*", word) and len(word) > 4:
        return f"if it is a site with a cut, write {quoted(re.sub('[^A-Z]', '^', word))}"
    if re.fullmatch("[ACGT]+( +[ACGT]+)+", word):
        return "take out its spaces, or give each motif a row of its own"
    if match := re.fullmatch(r"(?i)\((\d+), ?(\d+|inf)\)-?(rll)?", word):
        return f"for that run-length limit, write rll:{match[1]},{match[2]}"
    if re.match("[a-z]{2,7}:.", word):
        return "if it is a family, give it as ", Ask("parse")
    return pattern_hint(word)


def alphabet_hint(symbols: Set[Hashable]) -> Phrase:
    """Options that give an alphabet with all these symbols."""
    text = "".join(sorted(map(str, symbols)))
    if len(text) != len(symbols) or not (text.isascii() and text.isalnum()):
        return ALL_LETTERS
    if text.isdigit():
        return Option("alphabet", max(int(text[-1]), 1) + 1)
    options = []
    as_dna = set(normal_form(text))
    if as_dna <= IUPAC.keys() and (as_dna <= set("ACGT") or len(as_dna & set("ACGT")) > 1):
        options.append("rna" if "U" in text.upper() else "dna")
    if 1 < len(text) <= 10:
        options.append(text)
    if len(text) > 2 and set(text) <= set(AMINO_ACIDS):
        options.append("amino-acids")
    kinds = {"0-9": string.digits, "A-Z": string.ascii_uppercase, "a-z": string.ascii_lowercase}
    options.append("".join(name for name, kind in kinds.items() if set(kind) & set(text)))
    return either([Option("alphabet", option) for option in options])
