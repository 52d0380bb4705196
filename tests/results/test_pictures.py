"""Small graphs draw themselves in a notebook."""

import gjcluster as gj
from tests.api.test_exports import needs


def graphs(terms):
    constraint = gj.parse(terms)
    return constraint.automaton(), constraint.maxentropic_source(), constraint.de_bruijn_graph()


@needs("dot")
def test_small_ones_are_drawn_and_large_ones_are_not():
    for graph in graphs("rll:1,3"):
        assert graph._repr_svg_().count('class="edge"') == graph.to_dot().count("->")
    assert [graph._repr_svg_() for graph in graphs("lb:10,1")] == [None] * 3


def test_without_graphviz_there_is_no_picture(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert [graph._repr_svg_() for graph in graphs("11")] == [None] * 3
