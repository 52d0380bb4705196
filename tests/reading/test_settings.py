"""Words among other things: settings in JSON, vendors' labels and REBASE's other fields."""

import json
from pathlib import Path

import pytest

import gjcluster as gj

SITES = ["GAATTC", "GGATCC"]
NESTED = {"general": {"threads": 4, "book": {"motifs": SITES}}, "encode": {"input": "a.txt"}}
TWICE = {"inner": {"motifs": SITES}, "outer": {"motifs": ["AAAA"]}}


@pytest.fixture
def read(tmp_path):
    def read(content, column=None):
        path = Path(tmp_path, "file")
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return gj.read(path, column=column)

    return read


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("content", "column"),
    [
        ([{"a": "GAATTC", "b": "GGATCC"}], "all"),
        ([{"a": ["GAATTC"], "b": None}, {"c": "GGATCC"}], "all"),
        ({"x": {"a": "GAATTC"}, "y": {"a": "GGATCC"}}, "all"),
        ({"DAM": "GAATTC", "NHS": "GGATCC"}, "all"),
        ("| a | b |\n|---|---|\n| GAATTC | GGATCC |", "all"),
        (NESTED, "motifs"),
        (NESTED, "general.book.motifs"),
        (TWICE, "inner.motifs"),
        ({"version": 2, "enzymes": [{"site": site, "cut": 1} for site in SITES]}, "site"),
        ("/5Phos/GAATTC\nGGATCC/3Bio/", None),
        ("name,sequence\nx,/5Phos/G/AATTC\ny,/56-FAM/GGATCC/3BHQ_1/", None),
        ("<1>EcoRI\n<3>E. coli\n<5>G^AATTC\n<1>BamHI\n<3>Bacillus\n<5>G^GATCC\n", None),
    ],
)
def test_just_the_words_are_read(read, content, column):
    assert read(content, column) == gj.parse("GAATTC GGATCC")


@pytest.mark.parametrize(
    ("content", "doubt", "terms"),
    [
        ({"alphabet": "ACGT", "motifs": SITES}, "left out 'alphabet'", "GAATTC GGATCC"),
        ([{"letters": "ACGT", "a": "GAATTC"}], "left out 'letters'", "GAATTC"),
        ({"prefix": "ACTG", "motifs": SITES}, "may be a setting", "ACTG GAATTC GGATCC"),
        ({"GA": ["ATTC"], "GG": ["ATCC"]}, "parts of words", "ATTC ATCC"),
        ("a,b\nGAATTC,GGATCC", "may be a header", "A B GAATTC GGATCC"),
    ],
)
def test_all_names_its_doubts(read, content, doubt, terms):
    with pytest.warns(gj.GJClusterWarning, match=doubt):
        assert read(content, "all") == gj.parse(terms, alphabet="dna")


@pytest.mark.parametrize(
    ("content", "column", "cause"),
    [
        ({"motif": {"G": ["ATC"], "GA": ["TC"]}}, "all", "list the whole words"),
        (NESTED, None, "out of 'general.book.motifs'"),
        (NESTED, "all", "out of 'general.book.motifs'"),
        (NESTED, "sites", "no key 'sites'"),
        (TWICE, "motifs", "'inner.motifs', 'outer.motifs'"),
        ([{"a": "GAATTC", "b": {"c": "GGATCC"}}], "all", "'b' holds no word"),
        ([{"a": "0011", "b": 11}], "all", "stored as a number"),
        ("GAATTC\n/5deoxyU/GGATCC", None, "5deoxyU"),
        ("GAATTC\nTth", None, "may be a note"),
    ],
)
def test_refusals(read, content, column, cause):
    with pytest.raises(gj.InputError, match=cause):
        read(content, column)


def test_a_site_in_mixed_case(read):
    assert read("GAATTC\nCCTACAv\nrGATCy") == gj.parse("GAATTC CCTACAV RGATCY")
