"""The de Bruijn graph."""

import math
from fractions import Fraction

import numpy as np
import pytest

import gjcluster as gj
from tests.reference import all_words, is_free, random_set, reduced


@pytest.mark.parametrize("seed", range(80))
def test_the_graph_is_the_papers(seed):
    alphabet, words = random_set(seed)
    constraint = gj.Constraint(words, alphabet)
    graph, length = constraint.de_bruijn_graph(), max(map(len, reduced(words)), default=1)
    vertices = [word for word in all_words(alphabet, length) if is_free(word, words)]
    assert list(graph.vertices) == vertices
    matrix = [[int(u[1:] == v[:-1]) for v in vertices] for u in vertices]
    assert graph.adjacency_matrix().toarray().tolist() == matrix
    assert graph.edge_count == sum(map(sum, matrix))

    size = len(vertices)
    step, powers = np.array(matrix, float).reshape(size, size), [np.eye(size)]
    for _ in range(3 * size):
        powers.append(np.minimum(powers[-1] @ step, 1))
    reach = sum(powers[1:], np.zeros((size, size))) > 0
    expected = {
        (
            tuple(np.flatnonzero(reach[v] & reach[:, v])),
            math.gcd(*(n for n, p in enumerate(powers) if p[v, v])),
        )
        for v in range(size)
        if reach[v, v]
    }
    assert set(graph.components) == expected
    assert graph.spectral_radius(25) == constraint.capacity(25).growth_rate


def test_the_radius_needs_no_cluster_equations(monkeypatch):
    graph = gj.rll(100, 101).de_bruijn_graph()
    monkeypatch.setattr("gjcluster.planning.workspace.counting_equations", None)
    radius = graph.spectral_radius(40)
    assert radius.lower**102 - radius.lower < 1 < radius.upper**102 - radius.upper
    assert radius.upper - radius.lower <= Fraction(1, 10**40)


def test_the_command(cli):
    report = cli("spectral pa:6 --format json").json
    assert (report["vertices"], report["agrees"]) == (56, True)
    assert report["lower"].startswith("1.7298") and report["upper"].startswith("1.7298")
    assert cli("spectral 00 11 --format json").json["components"] == [{"size": 2, "period": 2}]
    assert cli("spectral 00 11 010 --format json").json["upper"] == "0"
    assert '0 [label="a\\""];' in cli("""spectral aa '""' --alphabet 'a"' --format dot""").out


def test_too_large_a_graph_is_refused_before_it_is_built(cli, monkeypatch):
    monkeypatch.setattr("gjcluster.transfer.debruijn.build_graph", None)
    result = cli(f"gf {'0' * 40} --method spectral")
    assert result.status == 3 and "1.1e12 vertices" in result.err and "--method auto" in result.err
