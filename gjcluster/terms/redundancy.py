"""How many entries of a list say nothing new, found without expanding ambiguous letters."""

import re

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.alphabets.dna import IUPAC
from gjcluster.automata.trie import reduce_words
from gjcluster.base.limits import Job
from gjcluster.terms.forbidden import code_words, sites_of
from gjcluster.terms.given import WordGroup

_MOST_COMPARISONS = 10**8


def redundant_entries(group: WordGroup, alphabet: Alphabet, job: Job) -> tuple[int, bool]:
    """Count the entries that repeat or contain another, and say whether that count is complete."""
    if not alphabet.nucleotides:
        kept = reduce_words(set(code_words(group, alphabet)), len(alphabet), job)
        return len(group.words) - len(kept), True
    sites = sites_of(group, alphabet)
    letters = "".join(sorted(set("".join(sites))))
    coding = {ord(letter): code for code, letter in enumerate(letters)}
    kept = reduce_words({site.translate(coding) for site in sites}, len(letters), job)
    if set(letters) <= set("ACGT"):
        return len(group.words) - len(kept), True
    text = "\n".join(site.translate(letters) for site in kept)
    motifs = [site for site in text.split() if site.strip("ACGT")]
    if len(motifs) * len(text) > _MOST_COMPARISONS:
        return len(group.words) - len(kept), False
    narrower = {
        wide: f"[{''.join(name for name in IUPAC if set(IUPAC[name]) <= set(IUPAC[wide]))}]"
        for wide in IUPAC
    }
    covered = set()
    for motif in motifs:
        holders = re.findall(
            f"^.*?{''.join(map(narrower.__getitem__, motif))}.*", text, re.MULTILINE
        )
        covered |= set(holders) - {motif}
    return len(group.words) - len(kept) + len(covered), True
