"""A list of restriction enzymes by name."""

import re

from gjcluster.alphabets.dna import ENZYME_NAME
from gjcluster.base.errors import InputError
from gjcluster.families.sites import sites_of_enzyme
from gjcluster.reading.cells import Found, Judge

_HEADER = re.compile(r"(?i)(?:(?:restriction|forbidden|enzymes?|names?)[ _:]*)+")


def read_enzymes(name: str, text: str, judge: Judge) -> Found | None:
    """Each enzyme's sites on both strands; None if the text has anything but such names."""
    if not judge.is_dna or not re.search("[IVX]", text):
        return None
    named: list[tuple[int, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        tokens = re.findall(r"""[^\s,;"'\[\]{}]+""", judge.without_comment(line))
        if not named and _HEADER.fullmatch(" ".join(tokens)):
            continue
        if not all(ENZYME_NAME.fullmatch(token) and not judge.is_word(token) for token in tokens):
            return None
        named += ((number, token) for token in tokens)
    found = Found([], [], "as the sites of named enzymes, on both strands", is_dna=True)
    for number, enzyme in named:
        try:
            sites = sites_of_enzyme(enzyme)
        except InputError as error:
            raise error.at(f"{name}, line {number}: ") from None
        found.words.extend(sites)
        found.lines.extend([number] * len(sites))
    return found if named else None
