"""The maxentropic source."""

import math
from collections import Counter

import pytest

import gjcluster as gj
from tests.families.definitions import KINDS, random_constraint


def test_known_frequencies(cli):
    report = cli("source 11 -q 3 --format json").json
    assert report["letter_frequencies"]["1"] == pytest.approx((3 - math.sqrt(3)) / 6)
    assert report["unique"] and not report["proved"]
    assert gj.rll(2, 7).maxentropic_source().letter_frequencies["1"] == pytest.approx(
        0.220809, abs=1e-6
    )
    assert '0 -> 1 [label="1: 0.382"]' in cli("source 11 --format dot").out


@pytest.mark.parametrize(
    "constraint",
    [gj.rll(700, 701), gj.charge(40), *(random_constraint(seed)[0] for seed in range(len(KINDS)))],
    ids=repr,
)
def test_it_is_stationary_and_its_entropy_is_the_capacity(constraint):
    capacity = constraint.capacity(base="e")
    if capacity.longest_word is not None:
        with pytest.raises(gj.InputError, match="finite"):
            constraint.maxentropic_source()
        return
    source, arriving = constraint.maxentropic_source(), Counter()
    shares = source.stationary
    for state, target, _, chance in source.edges:
        arriving[target] += shares[state] * chance
    assert arriving == pytest.approx(dict(shares)) and sum(shares.values()) == pytest.approx(1)
    entropy = -sum(
        shares[state] * chance * math.log(chance) for state, _, _, chance in source.edges
    )
    assert entropy == pytest.approx(float(capacity), abs=1e-9)
    assert {edge[:3] for edge in source.edges} <= set(constraint.automaton().edges)


def test_equal_components_are_reported(cli):
    assert "not unique" in cli("source ac ad bc bd aa dd --alphabet abcd").out
    assert "not unique" not in cli("source ac ad bc bd aa --alphabet abcd").out
