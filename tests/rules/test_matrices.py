"""Walks in an adjacency matrix, from Python and from a file."""

import pickle
import random
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pandas
import pytest
import scipy.sparse
import sympy

import gjcluster as gj

ROWS = [[1, 1, 0], [0, 0, 1], [1, 0, 1]]
PLAIN = "1 1 0\n0 0 1\n1 0 1\n"


@pytest.mark.parametrize("seed", range(40))
def test_states_as_letters_against_brute_force(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 4)
    rows = [[rng.randint(0, 1) for _ in range(size)] for _ in range(size)]
    constraint = gj.from_matrix(rows)
    for n in range(1, 6):
        words = product(range(size), repeat=n)
        walks = [w for w in words if all(rows[a][b] for a, b in pairwise(w))]
        assert constraint.count(n) == len(walks)
        assert all("".join(map(str, walk)) in constraint for walk in walks)
        assert constraint.count(n, cyclic=True) == sum(rows[w[-1]][w[0]] for w in walks)


@pytest.mark.parametrize("seed", range(20))
def test_edges_as_letters_against_powers(seed):
    rows = np.random.default_rng(seed).integers(0, 4, (seed % 7 + 1,) * 2)
    rows[0, -1] = 2
    constraint = gj.from_matrix(rows)
    assert len(constraint.alphabet) == rows.sum()
    for n in range(1, 5):
        power = np.linalg.matrix_power(rows, n)
        assert constraint.count(n) == power.sum()
        assert constraint.count(n, cyclic=True) == power.trace()


@pytest.mark.parametrize(
    "rows",
    [
        np.array(ROWS, float),
        np.array(ROWS, bool),
        scipy.sparse.csr_array(ROWS),
        sympy.Matrix(ROWS),
        pandas.DataFrame(ROWS, list("abc"), list("abc"))[list("cab")],
    ],
)
def test_the_matrices_of_other_libraries(rows):
    assert gj.from_matrix(rows) == gj.from_matrix(ROWS)


def test_an_alphabet_names_the_letters_and_terms_join():
    constraint = gj.from_matrix(np.ones((4, 4)) - np.eye(4), alphabet="dna") & gj.parse("GAC")
    expected = gj.parse("run:1 GAC").counts(8)
    assert constraint.counts(8) == pickle.loads(pickle.dumps(constraint)).counts(8) == expected
    with pytest.raises(gj.InputError, match="alphabet of 3 letters"):
        gj.from_matrix(ROWS, alphabet="dna")


@pytest.mark.parametrize(
    "rows", [[], "11", None, [1], [[1, 1]], [[1, 1], [1]], [[-1]], [[0.5]], [["1"]], [[10**30]]]
)
def test_bad_rows_are_refused(rows):
    with pytest.raises(gj.InputError):
        gj.from_matrix(rows)


def count(cli, text):
    Path("m.txt").write_text(text, encoding="utf-8")
    return cli("count --matrix m.txt -n 10")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "# steps\n1,1,0,\n0,0,1,\n\n1,0,1,",
        "My steps;;\n1,0;1;0\n0;0;1\n1;0;1",
        "1.000e+00\t1\t0\nFALSE\t0\tTRUE\n1\t0\t1",
        "110\n001\n101",
        "[[1 1 0]\n [0 0\n  1]\n [1 0 1]]",
        "array([[1., 1., 0.],\n       [0., 0., 1.],\n       [1., 0., 1.]], dtype=float32)",
        "Out[3]= {{1, 1, 0}, {0, 0, 1}, {1, 0, 1}}",
        "[[1, 1, 0], [0, 0, 1], [1, 0, 1]]",
        "A = [1 1 0; 0 0 1; 1 0 1];",
        "[1 1 0]\n[0 0 1]\n[1 0 1]",
        ",0,1,2\n0,1,1,0\n1,0,0,1\n2,1,0,1",
        "   0  1  2\n0  1  1  0\n1  0  0  1\n2  1  0  1",
        "     [,1] [,2] [,3]\n[1,] 1 1 0\n[2,] 0 0 1\n[3,] 1 0 1",
        '"","V1","V2","V3"\n"1",1,1,0\n"2",0,0,1\n"3",1,0,1',
        "one,two,three\n1,1,0\n0,0,1\n1,0,1",
    ],
)
def test_each_form_of_a_file(cli, text):
    result = count(cli, text)
    assert (result.out.split()[-1:], result.err) == (["465"], "")


def test_named_states_are_the_letters_in_any_order_of_columns(cli):
    assert "xyz" in count(cli, "Steps,,,\nfrom,Z,X,Y\nx,0,1,1\ny,1,0,0\nz,1,1,0").out
    listed = cli("list --matrix m.txt -n 2").out.split()
    assert listed == ["xx", "xy", "yz", "zx", "zz"]


@pytest.mark.parametrize("text", ["0,1\n1,1\n1,0", "0,1,1\n1,1,0", "n/a,0,1\n0,1,1\n1,1,0"])
def test_numbers_that_may_be_names_or_entries_are_warned_of(cli, text):
    result = count(cli, text)
    assert result.out.split()[-1] == "144" and "numbers of the states" in result.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows"),
        ("1 1 0\n0 1\n1 0 1", "line 2: the matrix is not square"),
        ("NaN,1,0\n0,0,1\n1,0,1", "line 1: the entry 'NaN'"),
        (",1,0\n0,0,1\n1,0,1", "line 1: an entry is empty"),
        ("0.5 0.5\n1 0", "'0.5' is no number of edges"),
        ("[[1 ... 1]\n ...\n [1 ... 1]]", "not printed"),
        (",a,b\na,1,1\nc,1,0", "different states"),
        (",a,b\na,1,1\nb,1,0\nTotal,2,1", "not square"),
        ("a a 0\na b 1\nb a 0", "--graph"),
        ("1e99", "more than 10,000"),
    ],
)
def test_a_bad_file_is_refused(cli, text, cause):
    result = count(cli, text)
    assert result.status == 2 and cause in result.err


def test_a_matrix_serves_tables_and_certificates_and_is_not_overwritten(cli):
    Path("m.txt").write_text(PLAIN)
    assert "465" in cli("table --matrix m.txt --columns count:10").out
    assert cli("table --matrix m.txt run:2..3 --output t.csv").status == 0
    assert cli("capacity --matrix m.txt --certificate c.json").status == 0
    assert cli("verify c.json").status == 0
    assert "overwrite" in cli("capacity --matrix m.txt --certificate m.txt").err
    assert Path("m.txt").read_text() == PLAIN
    Path("m.txt").write_text("1 1 1\n0 0 1\n1 0 1")
    assert "graphs" in cli("table --matrix m.txt run:2..3 --output t.csv --resume").err
