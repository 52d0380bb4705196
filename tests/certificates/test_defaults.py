"""The default certificate is one that the default checks, and none is waited for in vain."""

import json
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

import gjcluster as gj
from gjcluster.base.limits import Job
from gjcluster.certificates import forecasts, writing
from gjcluster.certificates.checker import budget
from gjcluster.certificates.checker.check import check
from tests.families.definitions import KINDS, random_constraint


def never(*arguments):
    raise AssertionError("this work should have been spared")


def version_of(text):
    return json.loads(text)["version"]


@pytest.mark.parametrize("terms", ["11", "rll:2,7", "pa:10", "lb:10,1", "gc:6,2,4 run:3"])
def test_version_1_stays_where_the_default_checks_it(terms):
    constraint = gj.parse(terms)
    assert constraint.certificate() == constraint.certificate(version=1)


@pytest.mark.parametrize("terms", ["lb:16,1", "gc:12,4,8 run:3"])
def test_version_2_is_written_without_making_version_1(cli, monkeypatch, terms):
    monkeypatch.setattr(writing, "_version_1_text", never)
    made = cli(f"capacity {terms} --certificate c.json")
    assert (made.status, made.err, version_of(Path("c.json").read_text())) == (0, "", 2)
    assert cli("verify c.json").status == 0


def test_a_wrong_forecast_costs_only_time(monkeypatch):
    monkeypatch.setattr(budget, "isolation_cost", lambda *sizes: 100 * budget.SECOND)
    monkeypatch.setattr(forecasts, "version_1_may_serve", lambda *arguments: True)
    text = gj.parse("lb:8,1").certificate()
    assert version_of(text) == 2 and gj.verify(text)


def test_a_slow_version_1_points_to_version_2(cli, monkeypatch):
    monkeypatch.setattr(budget, "coprime_cost", lambda *sizes: 20 * budget.SECOND)
    made = cli("capacity lb:8,1 --certificate c.json")
    assert "--certificate-version 2" in made.err and version_of(Path("c.json").read_text()) == 1
    assert not cli("capacity lb:8,1 --certificate c.json --certificate-version 1").err
    assert "--certificate-version 2" in cli("table lb:8,1 --certificates proofs").err
    with pytest.warns(gj.GJClusterWarning, match="version=2"):
        gj.parse("lb:8,1").certificate()


@pytest.mark.parametrize("name", ["c.json", "my proof's.json", "-c.json"])
def test_the_report_has_the_command_that_checks_it(cli, monkeypatch, name):
    monkeypatch.setattr(budget, "logarithm_cost", lambda place: 100 * budget.SECOND)
    made = cli(f"capacity 11 --certificate={shlex.quote(name)} --format json")
    command = made.json["verify_command"]
    assert command in made.err and "--effort" in command
    assert cli(f"verify {shlex.quote('./' + name)}").status == 3
    assert cli(command.removeprefix("gjcluster")).status == 0


def test_python_and_a_table_are_told_how_to_check(cli, monkeypatch):
    monkeypatch.setattr(budget, "logarithm_cost", lambda place: 100 * budget.SECOND)
    with pytest.warns(gj.GJClusterWarning, match=r"gj\.verify\('c\.json', effort=10\d\)"):
        gj.parse("11").certificate("c.json")
    command = cli("table 11 --certificates proofs").err.partition("needs gjcluster")[2]
    assert cli(command.splitlines()[0]).status == 0


@pytest.mark.parametrize("terms", ["lb:24,2", "gc:24,10,14 run:3", "lb:60,2", "pa:60"])
def test_a_certificate_out_of_reach_is_refused_before_the_work(cli, monkeypatch, terms):
    monkeypatch.setattr(writing, "find_capacity", never)
    monkeypatch.setattr(writing, "needed_effort", never)
    Path("c.json").write_text("earlier")
    refused = cli(f"capacity {terms} --certificate c.json")
    assert refused.status == 3 and "no certificate can be made" in refused.err
    assert Path("c.json").read_text() == "earlier"


def paid_and_foretold(constraint):
    paid = budget.Budget(budget.EFFORT, lambda phase, seconds: None)
    check(constraint.certificate(version=2).encode(), paid)
    price = forecasts.automaton_price(constraint._work, constraint._forbidden, 60, Job())
    return paid.spent, price.nanoseconds


@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_the_forecast_gives_up_nothing_that_could_be_had(seed):
    paid, foretold = paid_and_foretold(random_constraint(seed)[0])
    assert foretold <= paid + budget.SECOND // 100


@pytest.mark.parametrize("terms", ["lb:14,2", "gc:12,4,8 run:3", "pa:16"])
def test_the_forecast_is_near_what_the_checker_pays(terms):
    paid, foretold = paid_and_foretold(gj.parse(terms))
    assert paid / 5 < foretold <= paid


@pytest.mark.parametrize(
    "alphabet",
    [(True, False), (False, True), (1.0, 0.0), (Fraction(1), 0), ("1", 0), (1, "0"), (1, 0), "10"],
)
@pytest.mark.parametrize("version", [1, 2])
def test_the_checker_agrees_on_which_letter_plays_0(alphabet, version):
    [zero] = [letter for letter in alphabet if letter in (0, "0")]
    [one] = [letter for letter in alphabet if letter != zero]
    word = gj.Constraint([(zero, zero, one, zero, zero)], alphabet=alphabet)
    for terms in ["rll:1,3", "nrzi:3", "window:5,1,2", "block:3,0,1"][: 4 if version == 2 else 1]:
        constraint = word & gj.parse(terms, alphabet=alphabet)
        plain = gj.parse([terms, "00100"])
        assert constraint.counts(12) == plain.counts(12)
        assert gj.verify(constraint.certificate(version=version))
