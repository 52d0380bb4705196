"""These need no SymPy, so they also run on releases of mpmath that SymPy does not allow."""

from decimal import Context

import mpmath

import gjcluster as gj
from tests.reference import ROOT


def test_the_global_precision_does_not_matter():
    exact = Context(prec=400)
    golden = exact.divide(exact.add(1, exact.sqrt(5)), 2)
    with mpmath.workprec(10):
        rate = gj.parse("11").capacity(300).growth_rate
        middle, interval = rate.to_mpf(), rate.to_mpi()
        assert golden in rate and middle in rate and mpmath.fneg(middle, exact=True) not in rate
        assert mpmath.mp.prec == 10
    with mpmath.workdps(400):
        assert abs(middle - mpmath.phi) < mpmath.mpf(10) ** -300
        assert interval.a < +mpmath.phi < interval.b and interval.delta < 1e-299


def test_only_the_public_interface_is_used():
    assert not any("libmp" in path.read_text() for path in (ROOT / "gjcluster").rglob("*.py"))
