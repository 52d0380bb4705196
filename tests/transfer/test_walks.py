"""Counts in machine words, bits in doubles, and products on several cores."""

import math
import random

import gmpy2
import numpy as np
import pytest

import gjcluster as gj
from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.sliding import window_automaton, window_states
from gjcluster.base.limits import Job
from gjcluster.transfer import products
from gjcluster.transfer.magnitudes import scored_magnitude
from gjcluster.transfer.walks import count_walks
from tests.reference import random_set, slow_counts

NO_T_S = gj.Limits(degree=1)


@pytest.mark.parametrize("letters", [1, 2, 3, 4, 5, 200, 5000])
def test_limbs_never_overflow(letters):
    """Every letter leads on, so each count is as large as it can be."""
    table, lengths = np.zeros((2, letters), np.int32), range(130)
    table[0] = 1
    for modulus in (None, 2**61 // letters, 2**64 + 1):
        expected = [pow(letters, n, modulus) for n in lengths]
        assert count_walks(table, lengths, modulus, Job()) == expected


def test_results_do_not_depend_on_the_cores(monkeypatch):
    def results():
        constraint = gj.parse("gc:8,3,5 run:3", limits=NO_T_S)
        return constraint.count(200), constraint.bits(900), constraint.certificate(digits=30)

    alone = results()
    monkeypatch.setattr(products, "EDGES_PER_THREAD", 10)
    monkeypatch.setattr(products, "cores", lambda: 3)
    assert results() == alone


@pytest.mark.parametrize("seed", range(40))
def test_bits_against_exact_counts(seed):
    alphabet, words = random_set(seed)
    constraint, counts = (
        gj.Constraint(words, alphabet, limits=NO_T_S),
        slow_counts(alphabet, words, 70),
    )
    for n in (0, 1, 9, 69):
        assert constraint.bits(n) == (counts[n].bit_length() - 1 if counts[n] else None)
    far = gj.Constraint(words, alphabet).count(3000)
    assert constraint.bits(3000) == (far.bit_length() - 1 if far else None)
    rng = random.Random(seed)
    letters = "1", (least := rng.randint(0, 20)), least + rng.choice([0, 3, 50])
    count = constraint.count(25, letters=letters)
    assert constraint.bits(25, letters=letters) == (count.bit_length() - 1 if count else None)


@pytest.mark.parametrize(("least", "most"), [(0, 0), (0, 40), (17, 23), (40, 40), (41, 50), (3, 4)])
def test_totals_in_doubles_are_binomial_coefficients(least, most):
    found = scored_magnitude(
        Acceptor(np.zeros((1, 2), np.int32)), np.array([0, 1]), 40, least, most, Job()
    )
    assert found.value == sum(math.comb(40, k) for k in range(least, most + 1))


def test_bits_at_and_next_to_powers_of_two(cli):
    assert gj.Constraint(["0" * 201], limits=NO_T_S).bits(200) == 200
    assert gj.Constraint(["0" * 200], limits=NO_T_S).bits(200) == 199  # 2^200 - 1
    one_more = gj.regex("^0+1", alphabet="01").with_limits(NO_T_S)  # 2^(n-1) + 1
    assert [one_more.bits(n) for n in (100, 5000)] == [99, 4999]
    assert cli("count 0 1 -n 0..1 --bits --format json").json["bits"] == {"0": 0, "1": None}
    assert cli("count 11 -n 0..20 --bits --format json").json["bits"]["20"] == 14
    assert cli("count 11 -n 5 --bits --mod 7").status == 2


def test_letters_in_tables():
    [row] = gj.table("run:150", columns="count:150,bits:150", letters=("1", "40%", "60%"))
    count = sum(gmpy2.comb(150, k) for k in range(60, 91))
    assert (int(row["count:150"]), row["bits:150"]) == (count, count.bit_length() - 1)


@pytest.mark.parametrize("length", range(1, 9))
def test_a_windows_states_are_foretold_and_all_reached(length):
    for least in range(length + 1):
        for most in range(least, length + 1):
            table = window_automaton(length, least, most, Job()).table
            assert len(table) <= window_states(length, least, most)
            assert set(table.ravel()) >= set(range(1, len(table)))
            bad = [
                f"{w:0{length}b}" for w in range(2**length) if not least <= w.bit_count() <= most
            ]
            assert count_walks(table, range(11), None, Job()) == slow_counts("01", bad, 11)


def test_limits_far_past_machine_words():
    limits = gj.Limits(states=10**30, work=10**40, degree=1)
    assert gj.parse("lb:16,1", limits=limits).capacity().rounded() == "0.805415390626"
    with pytest.raises(gj.LimitError):
        gj.parse("lb:40,2", limits=limits).capacity()
