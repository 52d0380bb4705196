"""The ways in which files write a site, brought to the one that terms use."""

import re
from itertools import islice

from gjcluster.alphabets.dna import IUPAC, OFFSETS, normal_form, reverse_complement
from gjcluster.reading.cells import is_header

_LETTER = "[ACGTURYSWKMBDHVNacgturyswkmbdhvn]"
_CLASS = re.compile(r"\[(\^?)((?:[ACGTUacgtu][/,]?){1,4})\]|\(()([ACGTU](?:[/|][ACGTU]){1,3})\)")
_SITE = re.compile(rf"(?<![\w/|'\]])(?:{_LETTER}|[/|'_^]|{_CLASS.pattern})++(?![\w\[])")
_LOOSE_OFFSETS = re.compile(rf"(?<={_LETTER}{{2}}) +{OFFSETS}|(?<![^\s,;]){OFFSETS} +(?=[ACGT])")
# Vendors' codes for what hangs on an oligo's end. Others, such as /5deoxyU/, stand for a base.
_LABEL = (
    r"(?i:Phos|Bio(?:sg|tin)?(?:TEG)?|deSBioTEG|AmM[CO]\w*|ThioMC\d-D|Sp(?:C3|9|18)|6-FAM|HEX|TET"
    r"|Cy[\d.]+(?:Sp)?|BHQ_\d|IAb(?:kFQ|RQSp)|AzideN|Hexynyl|Acryd|DigN|Dig_N)"
)
_LABELS = re.compile(
    rf"(?<![\w/])(?:/5{_LABEL}/)+ ?(?={_LETTER})|(?<={_LETTER}) ?(?:/3{_LABEL}/)+(?![\w/])"
)
_OLIGO = re.compile(
    rf"(?:5['\u2032\u2019][- ]*)?((?:{_LETTER}[ *\xa0\n]*+)++)(?:-? ?3['\u2032\u2019])?"
)
_BARRED_LINE = re.compile(r"^[^|\n]*\|.*", re.MULTILINE)
_MARKS = "/'_"
_SAMPLE = 2000  # lines that decide what a bar is
_NAMES = {frozenset(bases): name for name, bases in IUPAC.items()}
_SHORTEST_SITE, _LONGEST_PALINDROME = 4, 8


def _class_letter(match: re.Match[str]) -> str:
    bases = set(normal_form(re.sub("[/|,]", "", match[2] or match[4])))
    return _NAMES.get(frozenset(set("ACGT") - bases if match[1] else bases), match[0])


def _is_cut(before: str, after: str) -> bool:
    """Whether a mark between these cannot be parting two words, as in TAA/TAG."""
    site = normal_form(before + after)
    is_palindrome = len(site) <= _LONGEST_PALINDROME and site == reverse_complement(site)
    is_in_gap = "N" in (before[-1:] + after[:1]).upper()
    return min(len(before), len(after)) <= 2 or is_palindrome or is_in_gap


def _without_cuts(site: str, marks: str) -> str:
    pieces = re.split(f"[{marks}]", site)
    letters = "".join(pieces)
    has_capitals = sum(map(letters.count, "ACGT")) > 1
    if len(letters) < _SHORTEST_SITE or not (has_capitals or set(letters) <= set("acgtn")):
        return site  # such as N/A, or cut_at
    is_on_both_strands = "'" in site and ("_" in site or site.count("'") == 2)
    if not (is_on_both_strands or (len(pieces) == 2 and _is_cut(*pieces))):
        return site
    joined = "^".join(pieces)
    return joined if joined[:2].upper() == "^N" else joined.removeprefix("^")  # not an anchor


def _plain(token: str, marks: str) -> str:
    if token.isalpha() or _CLASS.fullmatch(token):
        return token
    if token.startswith("'"):  # a quote, or a spreadsheet's mark for text
        inside = token[1:].removesuffix("'")
        return f"'{_plain(inside, marks) if inside else ''}{token[1 + len(inside) :]}"
    site = _CLASS.sub(_class_letter, token)
    return _without_cuts(site, marks) if set(site) & set(marks) else site


def _bars_are_cuts(text: str) -> bool:
    """The one place that tells `EcoRV GAT|ATC` from `EcoRV|GATATC`.

    Bars part columns if one stands before a header, or if more lines have a bar outside any site
    than have one in a site that other marks set apart. With neither kind of line, one site whose
    bar can only be a cut settles it.
    """
    barred = islice(_BARRED_LINE.finditer(text), _SAMPLE)
    lines = [re.sub(r"(?:^|\s)#.*", "", line[0]) for line in barred]
    outside, set_apart, has_sure_cut = 0, 0, False
    for line in lines:
        barred_sites = [site for site in _SITE.finditer(line) if "|" in site[0]]
        sure = [site for site in barred_sites if "|" not in _plain(site[0], _MARKS + "|")]
        sites = [site for site in barred_sites if site in sure or "|" in site[0][1:-1]]
        has_other_bar = sum(site[0].count("|") for site in sites) < line.count("|")
        if has_other_bar and line is lines[0] and any(map(is_header, line.split("|")[1:])):
            return False
        if any(re.search(r"\S[\s,;]", line[: site.start()]) for site in sites):
            set_apart += 1
        elif has_other_bar:
            outside += 1
        has_sure_cut |= bool(sure)
    return set_apart >= outside and bool(set_apart or has_sure_cut)


def cut_marks(text: str) -> str:
    """The signs that mark a cut in this text, and so part no columns."""
    return _MARKS + "|" if "|" in text and _bars_are_cuts(text) else _MARKS


def without_labels(text: str) -> str:
    """Drop the end modifications that are no letters, as in /5Phos/ACGT."""
    return _LABELS.sub("", text) if "/5" in text or "/3" in text else text


def oligo_letters(cell: str) -> str:
    """An order sheet's oligo without labels, ends, spaces and the * of a modified bond."""
    if cell.isalpha():
        return cell
    oligo = _OLIGO.fullmatch(bare := without_labels(cell))
    return re.sub(r"[\s*]", "", oligo[1]) if oligo else bare


def with_plain_sites(text: str, marks: str = "") -> str:
    """Write each cut mark as ^, and each class such as [AG] as its IUPAC letter."""
    if "\u2019" in text:  # a word processor's apostrophe
        text = re.sub("(?<=[ACGTN])\u2019(?=[ACGTN])", "'", text)
    if not any(sign in text for sign in "/|'_["):
        return text
    text = without_labels(text)
    marks = marks or cut_marks(text)
    return _SITE.sub(lambda match: _plain(match[0], marks), _LOOSE_OFFSETS.sub("", text))


def unclear_cut(word: object) -> str | None:
    """The spelling as one site, of a word whose mark may also part two."""
    if isinstance(word, str) and re.fullmatch(rf"{_LETTER}{{3,}}[/|_']{_LETTER}{{3,}}", word):
        return re.sub("[/|_']", "^", word)
    return None
