"""IUPAC letters, cut marks and strands."""

import random
from itertools import product

import pytest

import gjcluster as gj
from tests.reference import reduced, slow_counts

MEANINGS = {
    "A": "A", "C": "C", "G": "G", "T": "T", "R": "AG", "Y": "CT", "S": "CG", "W": "AT",
    "K": "GT", "M": "AC", "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT",
}  # fmt: skip


def expand(motif):
    return ["".join(word) for word in product(*(MEANINGS[letter] for letter in motif))]


def other_strand(word):
    return word[::-1].translate(str.maketrans("ACGT", "TGCA"))


def test_known_counts():
    assert gj.parse("GANTC").count(5) == 1020
    assert gj.parse("GGTCTC").count(8) == 65_488
    assert gj.parse("GGTCTC", both_strands=True).count(8) == 65_440
    gapped = gj.parse("CCANNNNNNNNNTGG")
    assert gapped.count(20) == 1_097_901_408_256
    assert gapped.capacity(base=2).rounded() == "1.999647132693"


@pytest.mark.parametrize("seed", range(40))
def test_motifs_against_their_expansion(seed):
    rng = random.Random(seed)
    letters = "ACGT" * 4 + "".join(MEANINGS)
    motifs = [
        "".join(rng.choices(letters, k=rng.randint(2, 5))) for _ in range(rng.choice([1, 3, 25]))
    ]
    words = [word for motif in motifs for word in expand(motif)]
    words += [other_strand(word) for word in words] * (seed % 2)
    constraint = gj.Constraint(motifs, "dna", both_strands=bool(seed % 2))
    assert set(constraint.words) == reduced(words)
    by_automaton = constraint.with_limits(gj.Limits(degree=1, words=len(motifs)))
    assert by_automaton.counts(8) == slow_counts("ACGT", words, 8)


def test_a_motif_longer_than_a_machine_word():
    motif = "ACGGT" * 14 + "R"
    listed = gj.Constraint(expand(motif)).generating_function("bareiss")
    assert gj.Constraint([motif]).generating_function("modular") == listed


@pytest.mark.parametrize(
    "site",
    ["ggtctc", "GGUCUC", "G^GTCTC", "^GGTCTC", "GGTCTC(1/5)", "(8/13)GGTCTC(-5/-2)", "5'-GGTCTC-3'",
     "5\u2032\u2013GGTCTC(1/5)\u20133\u2032"],
)  # fmt: skip
def test_spellings_of_one_site(site):
    assert gj.Constraint([site], "dna").words == ("GGTCTC",)
    assert gj.Constraint([site], "rna").words == ("GGUCUC",)


@pytest.mark.parametrize("site", ["3'-GGTCTC-5'", "CC(A/T)GG", "GGT CTC", "GAXTC", "^", "GG\nTC"])
def test_other_marks_are_refused(site):
    with pytest.raises(gj.InputError, match="not a letter"):
        gj.Constraint([site], "dna")


def test_n_at_an_end_is_kept():
    assert gj.parse("CASTGNN^").counts(8)[5:] == [4**5, 4**6, 4**7 - 32]


def test_iupac_letters_mean_nothing_over_other_alphabets():
    assert gj.Constraint(["GANTC"], "ACGTN").count(5) == 5**5 - 1


def test_reports_give_bits_per_nucleotide(cli):
    assert (
        "1.584962500721  in [1.5849625007210, 1.5849625007215]  (bits per nucleotide)"
        in cli("capacity run:1 --alphabet dna").out
    )
