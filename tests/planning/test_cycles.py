"""The zeta function and primitive words, against published values and all short words."""

import pickle

import pytest

import gjcluster as gj
from tests.families.definitions import KINDS, random_constraint
from tests.reference import all_words, taylor


def counts_by_zeta(zeta, stop):
    """From n z(n) = sum of C(k) z(n - k)."""
    series, counts = taylor(zeta.numerator, zeta.denominator, stop), [1]
    for n in range(1, stop):
        counts.append(n * series[n] - sum(counts[k] * series[n - k] for k in range(1, n)))
    return counts


def test_the_even_shift_and_the_golden_mean(cli):
    even = gj.regex("10(00)*1")
    zeta = even.zeta_function()
    assert (zeta.numerator, zeta.denominator) == ((1, 1), (1, -1, -1))
    assert even.counts(7, 1, cyclic=True) == [2, 2, 5, 6, 12, 17]
    assert pickle.loads(pickle.dumps(zeta)) == zeta
    assert cli("gf 11 --zeta --format pari").out == "(1)/(1 - x - x^2)\n"
    assert cli("gf 're:10(00)*1' --zeta --format json").json["numerator"] == ["1", "1"]
    counts = cli("count 11 -n 1..10 --necklaces --primitive --format json").json["counts"]
    assert list(map(int, counts.values())) == [1, 1, 1, 1, 2, 2, 4, 5, 8, 11]  # OEIS A006206


@pytest.mark.parametrize("seed", range(3 * len(KINDS)))
def test_every_kind_of_term(seed):
    constraint, obeys = random_constraint(seed)
    try:
        zeta = constraint.zeta_function()
    except gj.InputError as error:
        assert "no start" in str(error)
        return
    stop = {2: 7, 3: 5, 4: 4}[len(constraint.alphabet)]
    levels = [[w for w in all_words(constraint.alphabet, n) if obeys(w * 14)] for n in range(stop)]
    assert counts_by_zeta(zeta, stop) == list(map(len, levels))
    assert counts_by_zeta(zeta, 30) == constraint.counts(30, cyclic=True)
    primitive = [[w for w in level if w and w not in (w + w)[1:-1]] for level in levels]
    assert constraint.counts(stop, cyclic=True, primitive=True) == list(map(len, primitive))
    assert constraint.counts(stop, necklaces=True, primitive=True) == [
        len({min(w[at:] + w[:at] for at in range(len(w))) for w in level}) for level in primitive
    ]


def test_no_cycle_and_every_cycle():
    assert str(gj.parse("00 1").zeta_function()) == "1"
    assert gj.Constraint([], "abc").zeta_function().denominator == (1, -3)


@pytest.mark.parametrize("n", [210, 10**18])
def test_long_primitive_words_modulo_a_number(n):
    """With nothing forbidden C(n) is 2^n, and with the even shift L(n) - (-1)^n."""
    modulus, even = 10**9 + 7, gj.regex("10(00)*1")
    signs = {1: 1}
    for prime in (p for p in (2, 3, 5, 7) if n % p == 0):
        signs |= {d * prime: -sign for d, sign in signs.items()}
    expected = sum(sign * pow(2, n // d, modulus) for d, sign in signs.items()) % modulus
    assert gj.Constraint([]).count(n, cyclic=True, primitive=True, mod=modulus) == expected
    lucas = gj.parse("11").count(n, cyclic=True, mod=modulus)
    assert even.count(n, cyclic=True, mod=modulus) == (lucas - 1) % modulus


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("count 11 -n 5 --primitive", 2, "--primitive goes with --cyclic or --necklaces"),
        ("count 11 -n 5 --primitive --containing", 2, "goes with"),
        ("count 11 -n 10^30 --primitive --cyclic --mod 7", 3, "factors the length"),
        ("gf block:4,1,3 --zeta", 2, "no meaning for block:4,1,3"),
        ("gf rll:d,k --zeta", 2, "symbols of rll:d,k"),
        ("gf 11 --zeta --marker t", 2, "--marker"),
        ("gf 11 --zeta --method bareiss", 2, "--method"),
        ("gf lb:18,2 --zeta", 3, "vertices"),
    ],
)
def test_refusals_name_their_cause(cli, line, status, cause):
    result = cli(line)
    assert result.status == status and cause in result.err
