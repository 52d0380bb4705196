"""Files that follow the manual, and yet may not mean what was read."""

import re
from collections import defaultdict
from collections.abc import Iterator

from gjcluster.alphabets.dna import IUPAC, is_clearly_dna, normal_form
from gjcluster.alphabets.hints import CONFIRM_DNA
from gjcluster.base.advice import Message, Option
from gjcluster.base.errors import quoted
from gjcluster.reading.cells import ALL_COLUMNS, Found

_SAMPLE = 2000
_STOP_CODONS = {"TAA", "TAG", "TGA"}
_PADDING = re.compile(r"(?i)^(?:N+\^|\^N)|(?:N\^N*|\^N+)$")
_FORWARD = {"+", "1", "+1", "plus", "forward", "fwd", "sense", "top", "no", "false", "0"}
_BOTH = {"both", "+/-", "+-", "\u00b1", "2", "double", "yes", "true"}


def _names(rows: list[list[str]]) -> Message | None:
    """Two words a line, of which one is always the shorter, or never looks like DNA."""
    if any(len(row) != 2 for row in rows):
        return None
    for names, sites in ((0, 1), (1, 0)):
        is_shorter = len(rows) > 1 and all(len(row[names]) < len(row[sites]) for row in rows)
        is_odd = [
            not is_clearly_dna(set(normal_form(word))) for word in (row[names] for row in rows)
        ]
        if is_shorter or 2 * sum(is_odd) > len(rows):
            return Message(
                f"{quoted(rows[0][names])} was read as a motif, but may be a name",
                (("give ", Option("column", sites + 1), " if so"), (ALL_COLUMNS, " to confirm")),
            )
    return None


def _lettered_columns(rows: list[list[str]]) -> Message | None:
    """A header such as a,b above longer words. To forbid a base would leave few words."""
    lengths = [set(map(len, row)) for row in rows]
    if len(rows) < 2 or lengths[0] != {1} or any(1 in row for row in lengths[1:]):
        return None
    return Message(
        f"{quoted(rows[0][0])} in the first row was read as a motif, but may be a header",
        ("start that row with # if so", "give single letters as terms"),
    )


def _spaced_oligos(rows: list[list[str]], text: str) -> Message | None:
    for *groups, last in rows:
        sizes = set(map(len, groups))
        is_grouped = len(groups) > 1 and sizes in ({3}, {10}) and len(last) <= len(groups[0])
        is_spaced = is_grouped and re.search("[ \xa0]+".join(map(re.escape, groups[:2])), text)
        if is_spaced and not set(map(normal_form, [*groups, last])) <= _STOP_CODONS:
            oligo = quoted(" ".join([*groups, last]))
            return Message(
                f"{oligo} was read as {len(groups) + 1} motifs, but may be one oligo",
                ("take out its spaces if so", ("give ", ALL_COLUMNS, " to confirm")),
            )
    return None


def _anchors(words: list[str]) -> Message | None:
    if len(words) < 2 or not all(re.match(r"\^[^Nn]", word) for word in words):
        return None
    return Message(
        "every record starts with ^, which was read as a cut mark and may be an anchor; to forbid "
        f"these at the start only, give terms such as {quoted('re:' + words[0])}, or else remove it"
    )


def _padding(words: list[str]) -> Message | None:
    for word in filter(_PADDING.search, words):
        return Message(
            f"the N in {quoted(word)} was read as part of the site, but may be padding up to the "
            f"cut; if so, write {quoted(normal_form(word).strip('N'))} or give enzyme:NAME"
        )
    return None


def _strands(strands: frozenset[str], both_strands: bool) -> Message | None:
    if strands <= (_BOTH if both_strands else _FORWARD):
        return None
    option = Option("both_strands", True)
    if both_strands:
        return Message(("the strand column was not used: ", option, " forbids every site on both"))
    return Message(
        "the strand column was not used, so each site is forbidden just as it is written",
        (("give ", option, " to forbid all on both"), "list the reverse complements that you want"),
    )


def _protein(sites: list[str]) -> Message | None:
    letters = re.sub("NN+", "", "".join(sites))
    unclear = sum(not is_clearly_dna(set(site)) for site in sites)
    if 2 * unclear <= len(sites) or 5 * sum(map(letters.count, "ACGT")) > 3 * len(letters):
        return None
    return Message(
        "these motifs were read as DNA in IUPAC letters, but may be protein",
        (("give ", Option("alphabet", "amino-acids"), " if so"), CONFIRM_DNA),
    )


def dna_doubts(
    found: Found,
    text: str,
    *,
    is_plain_list: bool,
    is_every_cell: bool,
    has_alphabet: bool,
    both_strands: bool,
) -> Iterator[Message]:
    """`is_plain_list` says that every entry was taken, though no option asked for that."""
    words = [word for word in found.words[:_SAMPLE] if isinstance(word, str)]
    sites = list(map(normal_form, words))
    if not words or not set("".join(sites)) <= IUPAC.keys():
        return
    by_line = defaultdict(list)
    for line, word in zip(found.lines, words, strict=False):
        by_line[line].append(word)
    rows = list(by_line.values())
    doubts = [
        (_spaced_oligos(rows, text) or _names(rows)) if is_plain_list else None,
        _lettered_columns(rows) if is_every_cell else None,
        _anchors(words),
        _padding([word for word in found.words if isinstance(word, str) and "^" in word]),
        _strands(found.strands, both_strands),
        None if has_alphabet or found.is_dna else _protein(sites),
    ]
    yield from filter(None, doubts)
