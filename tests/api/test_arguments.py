"""NumPy's scalars mean what Python's do, and a flag is never misread."""

import numpy as np
import pytest

import gjcluster as gj

GOLDEN = gj.Constraint(["11"])


def rows(**options):
    return list(gj.table("run:1..2", **options))


def calls(integer, flag, real):
    """Each public function, with its numbers and truth values made by the three given."""
    yield GOLDEN.count(integer(70), mod=integer(10**12), progress=flag(False))
    yield GOLDEN.counts(integer(6), integer(2), occurrences=integer(1))
    yield GOLDEN.count(5, letters=("1", integer(1), integer(2)), occurrences=flag(False))
    for name in ("containing", "cyclic", "necklaces"):
        yield [GOLDEN.count(5, **{name: flag(value)}) for value in (False, True)]
    yield GOLDEN.capacity(integer(30), base=integer(10)).decimals()
    yield GOLDEN.capacity(epsilon=real(0.001)), GOLDEN.capacity(epsilon=integer(1))
    yield integer(1) in GOLDEN.capacity(0), real(0.75) in GOLDEN.capacity(0)
    yield GOLDEN.certificate(digits=integer(20), base=integer(3))
    yield gj.verify(GOLDEN.certificate(), effort=integer(10**10))
    yield GOLDEN.leading_term(integer(5))
    yield GOLDEN.generating_function().closed_form().to_sympy(integer(10)).doit()
    yield GOLDEN.avoidance_probability(integer(3), {"0": real(0.25), integer(1): real(0.75)})
    yield GOLDEN.weighted_generating_function(marker=integer(2), alphabet_size=integer(3))
    yield GOLDEN.de_bruijn_graph().spectral_radius(integer(4))
    yield gj.Constraint([[integer(1), integer(1)]], integer(3)).words
    yield gj.Constraint([[integer(5)]], [integer(5), integer(7)]).certificate()
    yield [gj.parse("GGT", both_strands=flag(value)).words for value in (False, True)]
    yield gj.Constraint(["GGT"], both_strands=flag(True)).words
    yield gj.rll(integer(1), real("inf")), gj.locally_balanced(integer(6), real(0.1))
    yield gj.power_free(real(2.5), integer(3)), gj.max_run(integer(2), alphabet=integer(3))
    yield gj.lpa_bound(integer(80), integer(3), q=integer(4), digits=integer(50))
    yield gj.non_overlapping_bound(integer(4), integer(40))
    yield gj.construct_non_overlapping(integer(3), integer(50)).size
    yield GOLDEN.with_limits(gj.Limits(degree=integer(2**62))).generating_function("modular")
    yield rows(digits=integer(3), base=integer(3), both_strands=flag(False), jobs=integer(1))


@pytest.mark.parametrize("real", [np.float64, np.float32])
def test_numpy_scalars_give_the_same_results(real):
    assert repr(list(calls(np.int64, np.bool_, real))) == repr(list(calls(int, bool, float)))


def test_numpy_integers_as_a_timeout_and_a_column(tmp_path):
    assert rows(timeout=np.int64(200)) == rows()
    (tmp_path / "words.csv").write_text("11,000\n101,111\n")
    assert gj.read(tmp_path / "words.csv", column=np.int64(2)).words == ("000", "111")


@pytest.mark.parametrize("name", ["containing", "cyclic", "necklaces"])
@pytest.mark.parametrize("off", [0, None, np.False_, np.int8(0)])
def test_a_flag_that_is_off_counts_the_free_words(name, off):
    assert GOLDEN.count(5, **{name: off}) == 13


@pytest.mark.parametrize(
    "call",
    [
        lambda: GOLDEN.count(5, cyclic="no"),
        lambda: GOLDEN.count(np.True_),
        lambda: GOLDEN.count(np.array([1, 2])),
        lambda: GOLDEN.count(5, occurrences=np.True_),
        lambda: GOLDEN.capacity(base=np.array([2, 3])),
        lambda: gj.parse("GGT", both_strands="false"),
        lambda: gj.rll(np.True_, 3),
    ],
)
def test_what_is_neither_a_flag_nor_a_number_is_refused(call):
    with pytest.raises(gj.InputError):
        call()
