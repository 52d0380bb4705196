"""Where a sequence first breaks which term, in any kind of file."""

import bz2
import gzip
import lzma
import random
from pathlib import Path

import pytest

import gjcluster as gj
from tests.families.definitions import KINDS, random_constraint


@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
def test_the_first_break_against_the_definitions(seed, batch_sizes, tmp_path):
    (constraint, obeys), rng = random_constraint(seed), random.Random(seed)
    alphabet, words = constraint.alphabet, []
    for _ in range(8):
        word = ""
        for _ in range(rng.randint(1, 24)):  # mostly free, so that breaks come late
            longer = [word + letter for letter in alphabet]
            word = rng.choice((rng.random() < 0.9 and list(filter(obeys, longer))) or longer)
        words.append(word)
    expected = [next((n for n in range(len(w) + 1) if not obeys(w[:n])), None) for w in words]
    (tmp_path / "words").write_text("\n".join(words))
    assert [verdict.position for verdict in constraint.check(tmp_path / "words")] == expected
    assert [verdict.position for verdict in constraint.check(words)] == expected


FILES = {
    "fasta": "; note\n>one first\nACGT\nacgu\n\n>two\nTGAA\nTTCA\n>three\nCAAAAT\n>four\nTGACTC",
    "fastq": "@one x\nACGTACGT\n+\n@@@@>>>>\n@two\nTGAA\nTTCA\n+two\n++++\n@+++\n"
    "@three\nCAAAAT\n+\nIIIIII\n@four\nTGACTC\n+\nIIIIII\n",
    "plain": "# four reads\n ACGTACGT \n\nTGAATTCA\nCAAAAT\nTGACTC\n",
    "csv": 'Order 7\nWell,Name,Sequence\nA1,one,ACGT ACGT\n,,\nA2,"two, 2",/5Phos/TGAA*TTCA\n'
    'A3,three,"CAAAAT"\nA4,four,TGACTC/3Bio/\n',
    "tsv": "\tname\tseq\n0\tone\tACGTACGT\n1\ttwo\tTGAATTCA\n2\t\tCAAAAT\n3\tx\tTGACTC",
    "no header": "seq_1;ACGTACGT\nseq_2;TGAATTCA\nseq_3;CAAAAT\nseq_4;TGACTC\n",
    "one column": "Sequence\nACGTACGT\nTGAATTCA\nCAAAAT\nTGACTC\n",
}


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: bz2.compress(text[:20].encode()) + bz2.compress(text[20:].encode()),
        lambda text: lzma.compress(text.encode("utf-16")),
        lambda text: gzip.compress(text.encode("utf-8-sig")),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    ],
)
@pytest.mark.parametrize("kind", FILES)
def test_each_format_says_where_and_which_term(cli, batch_sizes, kind, save):
    Path("reads").write_bytes(save(FILES[kind]))
    result = cli("check GAATTC GANTC run:3 --sequences reads --format json")
    found = [(record["position"], record["term"]) for record in result.json["sequences"]]
    assert found == [(None, None), (7, "GAATTC"), (5, "run:3"), (6, "GANTC")]
    assert (result.status, result.json["free"]) == (1, False)
    assert cli("check run:4 --sequences reads").status == 0


def test_terms_that_have_no_automaton_within_reach():
    constraint = gj.parse("gc:100,40,60 hairpin:8,3,10")
    words = ["AC" * 500, "AC" * 100 + "A" * 50, "ACACGTCA" + "TTTT" + "TGACGTGT"]
    assert list(map(str, constraint.check(words))) == [
        "free",
        "not free: letter 222 breaks gc:100,40,60",
        "not free: letter 20 breaks hairpin:8,3,10",
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b">a\nACGT\n>b\x1b\nAC\nGNT\n", "b\\x1b: letter 4 is 'N'"),
        (b"AC GT\n", "line 1: letter 3 is ' '"),
        (b"@a\nACGT\n+\nII\n", "line 1: the FASTQ record 'a'"),
        (gzip.compress(b"ACGT\n" * 1000, mtime=0)[:-9], "damaged gzip"),
        (bz2.compress(b"ACGT\n" * 1000)[:-9], "damaged bz2"),
        (bz2.compress(b"ACGT\n" * 1000)[:12] + bytes(40), "damaged bz2"),
        (lzma.compress(b"ACGT\n" * 1000)[:-9], "damaged xz"),
        (b"\x28\xb5\x2f\xfd\0", "zstd"),
        (b"\t\0\0\0\x0eSnapGene", "not text"),
        (b"LOCUS x 8 bp DNA\nORIGIN\n 1 acgt", "cut short"),
        (b"LOCUS x 8 bp DNA\nORIGIN\n 1 acgt\n//", "has 4 letters, but this line says 8"),
        (b"LOCUS x 8 bp DNA\nCONTIG join(a)\n//", "has no sequence"),
        (b"LOCUS x 4 bp DNA\nORIGIN\n 1 acgt\n//\n>y\nAAAA", "line 5: '>y' is in no record"),
        (b"name,forward,reverse\np,ACGTAC,GGATCC\n", "--sequence-column NAME"),
        (b"name,sequence\np,ACGTAC,GGATCC\n", "more sequences than columns"),
        (b"name,sequence\np,/5deoxyU/ACGT\n", "p: letter 1 is '/'"),
        (b'name,sequence\n"p,ACGT\n', "line 2: unexpected end"),
        (b"name,sequence\n", "no sequences"),
        (b"\n# none\n", "no sequences"),
    ],
)
def test_bad_files_are_named(cli, data, cause):
    Path("reads").write_bytes(data)
    result = cli("check run:3 --alphabet dna --sequences reads")
    assert result.status == 2 and cause in result.err
