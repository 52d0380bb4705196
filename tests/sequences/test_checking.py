"""Where a sequence first breaks which term, in any kind of file."""

import gzip
import random
from pathlib import Path

import pytest

import gjcluster as gj
from gjcluster.sequences import files, scanning
from tests.families.definitions import KINDS, random_constraint


@pytest.fixture(params=["whole", "in crumbs"])
def batch_sizes(request, monkeypatch):
    if request.param == "in crumbs":
        monkeypatch.setattr(files, "_LONGEST_PART", 3)
        monkeypatch.setattr(scanning, "_BATCH_LETTERS", 5)
        monkeypatch.setattr(scanning, "_STRETCH", 2)
        monkeypatch.setattr(scanning, "_MOST_NODES", 3)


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
}


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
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
        (b"\n# none\n", "no sequences"),
    ],
)
def test_bad_files_are_named(cli, data, cause):
    Path("reads").write_bytes(data)
    result = cli("check run:3 --alphabet dna --sequences reads")
    assert result.status == 2 and cause in result.err
