"""Graphs as people keep them: tables, DOT and AT&T text."""

import random
from itertools import permutations, product
from pathlib import Path

import pytest

# No 11, in words of 10 letters; and no word but those of a path from b.
GOLDEN, FROM_B = "144", "89"


def count(cli, text, name="g.txt", more=""):
    Path(name).write_text(text, encoding="utf-8")
    return cli(f"count --graph {name} -n 10 {more}")


@pytest.mark.parametrize(
    "text",
    [
        '"source","target","label"\n"after 0","after 0","0"\n"after 0","after 1","1"\n'
        '"after 1","after 0","0"',
        "after 0,after 0,0\nafter 0,after 1,1\nafter 1,after 0,0",
        '"s 0" "s 0" 0\n"s 0" "s 1" 1\n"s 1" "s 0" 0',
        "s 0\ts 0\t0\ns 0\ts 1\t1\ns 1\ts 0\t0",
        ",source,target,label,weight\n0,a,a,0,0.5\n1,a,b,1,0.5\n2,b,a,0,1.0",
        ",source,target,label\n0,a,a,0\n1,a,b,1\n2,b,a,0",
        "weight,label,target,source,\n0.5,0,a,a,0\n0.5,1,b,a,1\n1,0,a,b,2",
        "sep=;\nMy graph;;\n\nFrom State;Symbol;To State\na;0.0;a\na;1.0;b\nb;0.0;a\n;;",
        "state letter next\na 0 a\na 1 b # one\nb 0 a",
        "from,to,label\n(0,0) (0,0) 0\n(0,0) b 1 # x, y, z\nb (0,0) 0",
        "p q letter\na a 0\na b 1\nb a 0",
        "from,to,label\na a 0\na;b;1\nfrom,to,label\nb,a,0 # last",
        "| from | to | label |\n|---|---|---|\n| a | a | 0 |\n| a | b | 1 |\n| b | a | 0 |",
        "```csv\na,a,0 # loop\na,b,1\nb,a,0\n```",
        "(0,0) (0,0) 0\n(0,0) (0,1) 1 # x,y,z\n(0,1) (0,0) 0\nstart: (0,0)",
        "label label 0\nlabel to 1\nto label 0",
        "from to letter\n0 0 0\n0 1 1\n1 0 0",
        "start: a\nfinal: a b\na a 0\na b 1\nb a 0\nb x 1\nx x 0\nx x 1",
        "// c\ndigraph g { rankdir=LR; a [label=x]; a->a[label=0] a:n -> b [color=red, label=<1>]"
        '/* b -> b [label=1] */ "b" -> a [label="" + "0"] }',
        "digraph { edge [label=0]; {a b} -> a; subgraph s { edge [label=1]; a -> b } a -> a }",
        "strict digraph { a -> a [label=1]; a -> a [label=0]; a -> b [label=1]; b -> a [label=0]}",
        "digraph { a -> a [label=0]; b -> a [label=1, dir=back]; b -> a [label=0]\n"
        "b -> b [style=invis] }",
        'digraph { node [shape=doublecircle]; a b; node [shape=circle]; "" -> a; a -> a [label=0]\n'
        'a -> b [label=1]; b -> a [label=0]; b -> trap [label=1]; trap -> trap [label="0,1"] }',
        "0\t0\t0\t0\t0.5\n0\t1\t1\t1\n0\n1\t0\t0\t0\n1\t2.5",
        "0 0 a 0.5\n0 1 b\n1 0 a\n1 1 b Infinity\n0\n1",
    ],
)
def test_each_form_gives_the_same_words_with_no_warning(cli, text):
    result = count(cli, text)
    assert (result.out.split()[-1:], result.err) == ([GOLDEN], "")


@pytest.mark.parametrize(
    "text",
    [
        "start: b,,\na,a,0\na,b,1\nb,a,0",
        "Start: s 1;;\nfrom;to;label\ns 0;s 0;0\ns 0;s 1;1\ns 1;s 0;0",
        "digraph { i [shape=point]; i -> b; a -> a [label=0]; a -> b [label=1]; b -> a [label=0] }",
        "1 0 a\n0 0 a\n0 1 b\n0\n1",
    ],
)
def test_starts(cli, text):
    result = count(cli, text)
    assert (result.out.split()[-1:], result.err) == ([FROM_B], "")


@pytest.mark.parametrize(
    ("order", "mark"), list(product(permutations(range(3)), [",", ";", "\t", " "]))
)
def test_a_header_says_which_way_the_edges_go(cli, order, mark):
    rows = [("source", "target", "label"), "aa0", "ab1", "bc1", "ca0", "cd2", "da0"]
    text = "\n".join(mark.join(row[place] for place in order) for row in rows)
    assert count(cli, text, more="12").out.split()[-1] == "116"


def test_an_undirected_graph_goes_both_ways(cli):
    text = "graph { a -- b [label=0]; a -- a [label=1] }"
    assert count(cli, text).out.split()[-1] == "232"  # the even shift


@pytest.mark.parametrize("terms", ["rll:1,3", "block:3,1,2", "GANTC", "'\"\"' --alphabet '\"\\&,'"])
def test_our_own_drawing_reads_back(cli, terms):
    result = count(cli, cli(f"automaton {terms} --format dot").out)
    assert result.out.split()[-1] == cli(f"count {terms} -n 10").out.split()[-1]


@pytest.mark.parametrize("seed", range(60))
def test_final_states_give_the_accepted_words_or_a_warning(cli, seed):
    rng = random.Random(seed)
    edges = [(s, rng.randrange(4), c) for s in range(4) for c in rng.choices("ab", k=2)]
    finals = set(rng.sample(range(4), rng.randint(1, 4)))
    lines = [*(" ".join(map(str, edge)) for edge in edges), *map(str, finals)]
    Path("g.txt").write_text("\n".join(lines))
    ends, accepted = {"": {0}}, set()
    for _ in range(10):  # four letters more than are counted reach any final state
        accepted |= {word for word, states in ends.items() if states & finals}
        ends = {
            word + letter: {t for s, t, c in edges if s in states and c == letter}
            for word, states in ends.items()
            for letter in "ab"
        }
    result = cli("count --graph g.txt --alphabet ab -n 5")
    if result.status:
        assert "no path leads to the final states" in result.err and accepted <= {""}
        return
    prefixes = {word[:5] for word in accepted if len(word) >= 5}
    assert int(result.out.split()[-1]) == len(prefixes)
    assert prefixes <= accepted or "final states" in result.err


def test_a_letter_of_a_trap_stays_in_the_alphabet(cli):
    assert "abc (q = 3)" in count(cli, "0 0 a\n0 0 b\n0 1 c\n0").out


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("1 1 0\n0 0 1\n1 0 1", "adjacency matrix; give it as --matrix"),
        ("0 0 a\n0 1 b\n1 0 a\n0", "final states ('0') leave out '1'"),
        ("final: a\na a 0\na b 1\nb a 0", "final states ('a') leave out 'b'"),
        ("digraph { a [shape=doublecircle]; a -> a [label=0] }", "no start"),
        ("from,to,label,is_final\na,a,0,yes", "'is_final' was passed over"),
        ("0 a 0\n0 b 1\n1 a 0", "second column"),
        ("even even 1\nEVEN odd 0\nodd even 0", "'EVEN' and 'even'"),
        ("1.0,2,0\n2,1,1", "'1' and '1.0'"),
        ("e\u0301 b 0\nb \xe9 1", "two states"),
        ("\xc3\xa9 b 0\nb \xe9 1", "two states"),
        ("a a \uff10\na a 1", "wide"),
        ("a a 1\nfrom to label\na a 0", "read as a title"),
        ("0 0 a 1\n0 0 b 2\n0", "read as weights"),
    ],
)
def test_doubts_are_warned_of(cli, text, doubt):
    result = count(cli, text)
    assert result.status == 0 and doubt in result.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 1\n1 0", "--matrix"),
        ("1,1,0,0\n0,0,1,0\n1,0,1,0\n1,0,0,0", "--matrix"),
        ("{{1, 1}, {1, 0}}", "--matrix"),
        ("source,target,weight\na,a,1", "no column holds the edges' letters"),
        ("from,to,label\na,,1", "line 2"),
        ("from,to,label\na,a,0,1", "line 2"),
        (",from,to,label\n0,a,1", "line 2"),
        ("0 0 0\n0 1 1\n1 0", "line 3"),
        ("a,a,0\n#REF!,a,1", "line 2: #REF! is a spreadsheet's error"),
        ("0 1 a b\n1", "transducer"),
        ("0 1 <eps>\n1", "empty move"),
        ("0 0 a\n7", "final state '7'"),
        ("0 0 a\n0 Infinity", "no final state"),
        ("digraph {\na -> b [label=0]\nb -> a }", "line 3: the edge 'b' -> 'a' has no label"),
        ("digraph { a -> a [label=ε] }", "empty move"),
        ('digraph { a -> a [label="0/1"] }', "not one letter"),
        ("digraph {\na -> a [label=0]", "line 2: this DOT text has nothing"),
        ("digraph { a -> a [label=0] } digraph { }", "'digraph' where the end"),
        ("digraph " + "{" * 2000, "deep"),
        ('<?xml version="1.0"?>\n<graphml>', "XML"),
    ],
)
def test_what_is_unclear_is_refused(cli, text, cause):
    result = count(cli, text)
    assert result.status == 2 and cause in result.err
