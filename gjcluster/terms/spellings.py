"""Other ways in which people type terms. None of them is also a word or a plain term."""

import re
from collections.abc import Iterable, Iterator

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.alphabets.dna import OFFSETS, without_marks
from gjcluster.families import FAMILIES

_NAMED = re.compile(r"([A-Za-z]+)([:(])(.*)", re.DOTALL)
_TOKEN = re.compile(r"(?:\[[^]]*\]|\S)+")  # a class or a list may hold spaces


def _family_name(term: str) -> str | None:
    match = _NAMED.fullmatch(term)
    is_site = without_marks(term) != term  # such as GC(1/5)
    return match[1].lower() if match and match[1].lower() in FAMILIES and not is_site else None


def _rejoined(tokens: Iterable[str]) -> list[str]:
    """Undo a space inside a term, as in `rll:2, 7` and `GACGC (5/10)`."""
    terms: list[str] = []
    for token in tokens:
        is_open = bool(terms) and terms[-1].endswith((",", ":", "(")) and _family_name(terms[-1])
        if is_open or (terms and re.fullmatch(OFFSETS, token)):
            terms[-1] += token
        else:
            terms.append(token)
    return terms


def _respelled(term: str) -> Iterator[str]:
    if (name := _family_name(term)) is None:
        words = re.findall("[^,]+", term)
        is_list = words and not re.search(r"[:(\[{]", term)
        yield from words if is_list else [term]
    elif term[len(name)] == ":":
        yield name + term[len(name) :]
    else:
        yield f"{name}:{term[len(name) + 1 : -1]}" if term.endswith(")") else term


def in_plain_spelling(terms: Iterable[str], alphabet: Alphabet | None) -> list[str]:
    """`RLL(2, 7) 11,000` gives rll:2,7, 11 and 000. A sign that is a letter stays a letter."""
    letters = set(alphabet.names) if alphabet else set()
    if letters & set(" ,:()") or any(len(letter) != 1 for letter in letters):
        return list(terms)
    if not any(map(str.isspace, letters)):
        terms = [token for term in terms for token in _TOKEN.findall(term) or [term]]
    return [plain for term in _rejoined(terms) for plain in _respelled(term)]
