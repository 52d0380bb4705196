"""Graphs: as a constraint, in a file, and as a picture of the minimal automaton."""

import random
import shutil
import subprocess
from pathlib import Path

import networkx
import pytest

import gjcluster as gj
from tests.families.definitions import free_words, random_graph, reverse_complement
from tests.reference import all_words

EVEN_SHIFT = "a a 1\na b 0\nb a 0\n"


@pytest.mark.parametrize("seed", range(80))
def test_random_graphs_against_the_labels_of_their_paths(seed):
    alphabet = ["01", "abc"][seed % 2]
    constraint, obeys = random_graph(random.Random(seed), alphabet)
    levels = free_words(alphabet, obeys, 1000)
    assert constraint.counts(len(levels)) == list(map(len, levels))


def test_words_are_counted_and_not_paths():
    doubled = gj.from_graph([(a, b, "0") for a in "xy" for b in "xy"])
    assert doubled.count(9) == 1 and doubled.capacity().upper == 0


def test_networkx_graphs_and_their_own_letters():
    graph = networkx.MultiDiGraph()
    graph.add_edges_from(
        [(0, 0, {"label": "up"}), (0, 1, {"label": "down"}), (1, 0, {"label": "up"})]
    )
    constraint = gj.from_graph(graph, start=[1])
    assert constraint.alphabet == ("down", "up") and constraint.counts(6) == [1, 1, 2, 3, 5, 8]
    graph.add_edge(1, 1)
    with pytest.raises(gj.InputError, match="no label"):
        gj.from_graph(graph)


def test_both_strands_of_a_graph():
    edges = [(0, 0, "A"), (0, 1, "C"), (1, 0, "G"), (1, 1, "T"), (1, 1, "A"), (0, 0, "G")]
    one = gj.from_graph(edges)
    expected = sum(w in one and reverse_complement(w) in one for w in all_words("ACGT", 5))
    assert gj.from_graph(edges, both_strands=True).count(5) == expected


@pytest.mark.parametrize("edges", [[], "abc", [(1, 2)], [([], 2, "0")], [3], None])
def test_bad_edges_are_refused(edges):
    with pytest.raises(gj.InputError):
        gj.from_graph(edges)


@pytest.mark.parametrize(
    "text",
    [
        EVEN_SHIFT,
        "from,to,label\r\na,a,1\r\na,b,0\r\n,,\r\nb,a,0",
        "# even\na; a; 1\na\tb\t0 # x\n\n b a 0",
    ],
)
def test_a_file_joins_terms_and_tables(cli, text):
    Path("g.txt").write_text(text, encoding="utf-8-sig")
    assert cli("count --graph g.txt -n 30").out.split()[-1] == "3524577"
    assert "0.404030304" in cli("table --graph g.txt rll:2,17..18 --digits 9").out


@pytest.mark.parametrize(
    ("text", "cause"),
    [("a a 1\n\na b\n", "g.txt, line 3"), ("a a 1 0\n", "line 1"), ("a a 01\n", "not one letter"),
     ("# none\n", "no edges"), ("start: z\na a 1\n", "'z'"), ("a a 1\na a 7\n", "line 2: '7'")],
)  # fmt: skip
def test_a_bad_file_is_refused(cli, text, cause):
    Path("g.txt").write_text(text)
    result = cli("capacity --graph g.txt -q 2")
    assert result.status == 2 and cause in result.err


def test_a_table_does_not_resume_with_another_graph(cli):
    Path("g.txt").write_text(EVEN_SHIFT)
    assert cli("table --graph g.txt --output t.csv").status == 0
    Path("g.txt").write_text("a a 1\n")
    assert "graphs" in cli("table --graph g.txt --output t.csv --resume").err


@pytest.mark.parametrize(
    "terms", ["rll:1,3", "charge:3", "block:3,1,2", "1111 're:^(..)*111'", "GANTC"]
)
def test_the_edge_list_reads_back(cli, terms):
    Path("g.txt").write_text(cli(f"automaton {terms}").out)
    assert cli("count --graph g.txt -n 0..12").out == cli(f"count {terms} -n 0..12").out


def test_the_automaton_is_minimal_and_its_letters_stay_text():
    assert gj.Constraint(["11"]).automaton().edges == ((0, 0, "0"), (0, 1, "1"), (1, 0, "0"))
    assert gj.regex("A.{5}T").automaton().state_count == 2**6
    drawing = gj.Constraint(['""'], '"\\<').automaton().to_dot()
    assert '0 -> 0 [label="\\\\, <"];' in drawing and '0 -> 1 [label="\\""];' in drawing
    if shutil.which("dot"):
        subprocess.run(
            ["dot", "-Tplain"], input=drawing, text=True, check=True, capture_output=True
        )
