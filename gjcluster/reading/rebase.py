"""The formats of REBASE, the restriction enzyme database (rebase.neb.com)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gjcluster.alphabets.dna import IUPAC, OFFSETS, normal_form
from gjcluster.base.advice import Message
from gjcluster.base.errors import InputError, counted, quoted
from gjcluster.reading.cells import Found

_NAME = r"(?P<name>[A-Za-z][\w.+-]*)"
_SITE = rf"(?:\?|(?:{OFFSETS})?[ACGTRYSWKMBDHVNacgtryswkmbdhvn^'_]+(?: ?{OFFSETS})?)"
_SITES = rf"{_SITE}(?:, ?{_SITE})*"
_BANNER = re.compile(r"^\W*REBASE version \d+\s+([a-z_]\w*)\.\d+", re.MULTILINE)
_BANNER_END = re.compile(r"\W*Rich Roberts\s|\.\.\s*$|.*\s\.\.$")
_SHOWN = 3


class Format(NamedTuple):
    entry: str  # a whole line, with the groups `name` and `sites`
    mark: str  # something that tells the format from a plain table, where the banner is gone


_FORMATS = {
    # AarI/CACCTGCNNNN'NNNN/'NNNNNNNNGCAGGTG//
    "staden": Format(rf"{_NAME}/(?P<sites>{_SITE}(?:/{_SITE})*)//", "//"),
    # The name, the cut, the site and the overhang. A semicolon in front marks an isoschizomer.
    "gcg": Format(rf";?{_NAME}\s+-?\d+\s+(?P<sites>{_SITE})\s+(?:-?\d+|\?)[\s?]*!.*", "!"),
    # The name, the site and seven numbers. Lower case marks an enzyme that is not on sale.
    "emboss_e": Format(rf"{_NAME}\s+(?P<sites>{_SITE})\s+\d+\s+[024]\s+[01](?:\s+-?\d+){{4}}", ""),
    # The name, the prototype, the site, the methylation, the suppliers and the references.
    "itype2": Format(
        rf"{_NAME}\t[^\t]*\t(?P<sites>{_SITES})(?:\t[^\t]*){{0,3}}", r"\t\t.*\t[\d,]+$"
    ),
    # AaaI (XmaIII)   C^GGCCG
    "bionet": Format(rf"{_NAME}(?:\s+\([\w.+-]+\))?\s+(?P<sites>{_SITES})", r"[IVX]\s+\([A-Z]"),
}
_OTHER_NAMES = {"gcgenz": "gcg", "withref": "withrefm"}


class Entry(NamedTuple):
    line: int
    name: str
    sites: str


Lines = list[tuple[int, str]]


def _below_banner(lines: Lines) -> Lines:
    """The banner ends at the editor's name and the date, or in gcg at two dots."""
    ends = [index for index, (_, line) in enumerate(lines[:100]) if _BANNER_END.match(line)]
    return lines[ends[-1] + 1 :] if ends else lines


def _site_tag(lines: Lines) -> str:
    """The site is the field <3> in withrefm, and <5> where the organism comes before it."""

    def sites(tag: str) -> int:
        values = (line[3:].strip() for _, line in lines if line.startswith(tag))
        return sum(len(value) > 3 and bool(re.fullmatch(_SITES, value)) for value in values)

    return max(("<3>", "<5>"), key=sites)


def _tagged_entries(name: str, lines: Lines) -> Iterator[Entry]:
    """The field <1> is a name, and a later one is its site."""
    waiting: tuple[int, str] | None = None
    tag = _site_tag(lines)
    for number, line in [*lines, (0, "<1>")]:
        if line.startswith("<1>"):
            if waiting:
                raise InputError(f"{name}, line {waiting[0]}: this enzyme has no {tag} line")
            waiting = number, line[3:].strip()
        elif line.startswith(tag) and waiting:
            yield Entry(number, waiting[1], line[3:].strip() or "?")
            waiting = None


def _line_entries(name: str, kind: str, lines: Lines) -> Iterator[Entry]:
    """Between the banner and the first entry there may be a description of the format."""
    pattern, has_begun = re.compile(_FORMATS[kind].entry), False
    for number, line in lines:
        if match := pattern.fullmatch(line):
            has_begun = True
            yield Entry(number, match["name"], match["sites"])
        elif has_begun or re.match(r";?[A-Z][a-z]{2}\w*[IVX]\b", line):
            raise InputError(
                f"{name}, line {number}: {quoted(line)} is no entry of REBASE's {kind} format; "
                "correct it, or start it with #"
            )


def _kind(text: str, lines: Lines) -> str | None:
    if any(line.startswith("<1>") for _, line in lines[:500]) and "<3>" in text:
        return "withrefm"
    if banner := _BANNER.search(text, 0, 2000):
        return _OTHER_NAMES.get(banner[1], banner[1])
    sample = [line for _, line in lines[:200]]
    for kind, (entry, mark) in _FORMATS.items():
        fits = all(re.fullmatch(entry, line) for line in sample)
        if fits and any(re.search(mark, line) for line in sample):
            return kind
    return None


def _sites(name: str, entry: Entry) -> list[str]:
    """Without cut marks, and without the Ns that lead up to them."""
    texts = re.split(r"[,/\s]+", re.sub(f"{OFFSETS}|['_^]", "", entry.sites))
    sites = [normal_form(text).strip("N") for text in texts if text not in ("", "?")]
    if not all(site and set(site) <= IUPAC.keys() for site in sites):
        raise InputError(f"{name}, line {entry.line}: {quoted(entry.sites)} is not a site")
    return sites


def read_rebase(name: str, text: str) -> Found | None:
    """None if the text is not REBASE's."""

    def content(text: str) -> Lines:
        numbered = enumerate(map(str.strip, text.split("\n")), 1)
        return _below_banner([(n, line) for n, line in numbered if line[:1] not in ("", "#")])

    head = text if len(text) < 100_000 else text[: text.rfind("\n", 0, 100_000) + 1]
    if (kind := _kind(head, content(head))) is None:
        return None
    if kind == "withrefm":
        entries = _tagged_entries(name, content(text))
        kind = banner[1] if (banner := _BANNER.search(text, 0, 2000)) else kind
    elif kind in _FORMATS:
        entries = _line_entries(name, kind, content(text))
    else:
        raise InputError(
            f"{name} is in REBASE's {kind} format; download it as one of withrefm, "
            f"{', '.join(_FORMATS)}"
        )
    found, unknown = Found([], [], f"in REBASE's {kind} format", is_dna=True), []
    for entry in entries:
        sites = _sites(name, entry)
        found.words.extend(sites)
        found.lines.extend([entry.line] * len(sites))
        if not sites:
            unknown.append(entry.name)
    if not unknown:
        return found
    names = ", ".join(unknown[:_SHOWN]) + (", ..." if len(unknown) > _SHOWN else "")
    doubt = f"{name}: left out {counted(len(unknown), 'enzyme')} with no known site ({names})"
    return found._replace(doubt=Message(doubt))
