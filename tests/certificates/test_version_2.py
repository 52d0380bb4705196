"""Version 2: the terms are the statement, and the witness is T/S or a vector."""

import json
import random
import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import gjcluster as gj
from gjcluster.certificates import writing
from gjcluster.certificates.checker import proof
from gjcluster.certificates.checker.budget import Budget
from gjcluster.certificates.checker.claims import Claim, Rejected
from gjcluster.certificates.checker.definitions import language
from tests.certificates import test_version_1
from tests.certificates.forging import changed, with_one_change
from tests.families.definitions import (
    KINDS,
    free_words,
    random_constraint,
    random_regex,
    random_term,
)
from tests.reference import ROOT, all_words, random_set

SAMPLES = sorted((ROOT / "tests" / "stored" / "1.1").glob("v2-*.json"))
either_witness = pytest.mark.parametrize("witness", ["series", "vector"])


def made(constraint, witness="vector", **options):
    if isinstance(constraint, str):
        constraint = gj.parse(constraint)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(writing, "_witnesses_by_cost", lambda *arguments: [witness, "series"])
        return json.loads(constraint.certificate(version=2, **options))


def assert_accepted(constraint, witness, **options):
    capacity, fields = constraint.capacity(**options), made(constraint, witness, **options)
    assert "[{}, {}]".format(*capacity.decimals()) in gj.verify(fields)
    # No vector of integers can show an irrational growth rate exactly.
    assert (
        ("numerator" in fields) == (witness == "series")
        or capacity.is_exact
        or (capacity.growth_rate.is_exact)
    )


@either_witness
@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
def test_every_kind_of_term_is_accepted(witness, seed):
    constraint, _ = random_constraint(seed)
    first, last = constraint.alphabet[0], constraint.alphabet[-1]
    costs = [None, None, {first: 2}, None, {last: 2, (first, last): 3}][seed % 5]
    options = {"digits": [12, 0, 30][seed % 3], "base": [None, 2, "e", 10][seed % 4]}
    assert_accepted(constraint, witness, costs=costs, **options)


@either_witness
@pytest.mark.parametrize("seed", range(1, 60, 2))
def test_reducible_periodic_and_finite_graphs_are_accepted(witness, seed):
    alphabet, words = random_set(seed)
    assert_accepted(gj.Constraint(words, alphabet), witness, base=[None, 2][seed % 4 // 2])


@either_witness
@pytest.mark.parametrize(
    "constraint",
    [gj.Constraint(["0" * 200]), gj.Constraint([], "abc"),
     gj.Constraint(["a:"], "a:") & gj.charge(4),
     gj.Constraint([("a", "b")], ["a", "b", "ab"]), gj.regex("GAATT.{0,90}C"),
     gj.parse("enzyme:BsaI re:GA[^T]+C", both_strands=True),
     gj.parse("near:ganuc,1 rll:1,4", alphabet="rna", both_strands=True),
     gj.block(30, 12, 18), gj.rll(1, 3, alphabet="10") & gj.nrzi_charge(7)],
    ids=repr,
)  # fmt: skip
def test_unusual_statements_are_accepted(witness, constraint):
    assert_accepted(constraint, witness)


def assert_checker_means(term, alphabet, obeys):
    claim = Claim(list(alphabet), [term], None, [], {}, 2, Decimal(0), Decimal(0))
    start, row = language(claim, Budget(60, print))
    level = [("", start)]
    for words in free_words(alphabet, obeys, 1000):
        assert [word for word, _ in level] == words
        moves = (
            (w + a, to) for w, state in level for a, to in zip(alphabet, row(state), strict=True)
        )
        level = [move for move in moves if move[1] is not None]


@pytest.mark.parametrize(
    ("name", "alphabet"), [k for k in KINDS if k[0] not in ("graph", "enzyme")]
)
def test_the_checkers_definitions_against_brute_force(name, alphabet):
    for seed in range(3):
        term, obeys = random_term(random.Random(seed), alphabet, name)
        assert_checker_means(term, alphabet, obeys)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_the_checkers_patterns_are_pythons_or_are_refused():
    rng, accepted = random.Random(1), 0
    patterns = [random_regex(rng, "01")[0][3:] for _ in range(100)]
    signs = [*"0011.[]^()|*+?\\{},$-", "{2}", "{0,2}", "(?:"]
    patterns += ["".join(rng.choices(signs, k=rng.randint(1, 7))) for _ in range(3000)]
    for pattern in patterns:
        try:
            assert_checker_means(f"re:{pattern}", "01", lambda w, p=pattern: not re.search(p, w))
            accepted += 1
        except Rejected:
            with pytest.raises(gj.InputError):
                gj.regex(pattern, alphabet="01")
    assert accepted > 200


def test_the_version_is_1_wherever_release_1_0_wrote_one():
    def version(constraint, **options):
        return json.loads(constraint.certificate(**options))["version"]

    assert version(gj.parse("GANTC run:3 gc:6,2,4")) == version(gj.regex("1.1"), version=1) == 1
    later = [gj.parse("gc:12,5,7 run:3"), gj.regex("1.1"), gj.rll(1, 3, alphabet=3)]
    assert [version(each) for each in later] == [2, 2, 2]
    assert version(gj.rll(1, 3), costs={"1": 2}) == 2
    for constraint, options in [(gj.charge(2), {}), (gj.rll(1, 3), {"costs": {"1": 2}})]:
        with pytest.raises(gj.InputError, match="version=2"):
            constraint.certificate(version=1, **options)


def test_an_enzyme_is_recorded_as_its_sites():
    assert made("enzyme:BsaI")["terms"] == ["GAGACC", "GGTCTC"]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_stored_certificates_still_verify(path):
    assert gj.verify(path).startswith("Proved")


def with_vector(fields, automaton, levels, vector):
    return changed(fields, automaton=automaton, levels=levels, vector=vector, leading="0")


def forgeries():
    """For each step of the vector's proof, false certificates that pass all the other steps."""
    one, zero = made(gj.Constraint([])), made("01")  # the growth rates 2 and 1
    yield "check_reached", with_vector(one | {"terms": ["1"]}, "0 - 1 1", "1 0", "1 1")
    free = zero | {"terms": ["re:^1"]}  # which grows as 2^n
    yield (
        "check_positive",
        with_vector(zero | {"terms": ["re:^0+1"]}, "1 2 1 - 2 2", "1 0 0", "1 1 0"),
    )
    yield "check_levels", with_vector(zero | {"terms": ["11"]}, "0 1 0 -", "0 1", "1 1")
    yield "check_upper", with_vector(free, "1 - 1 1", "1 0", "1 1")
    yield "check_lower", with_vector(one | {"terms": ["11"]}, "0 1 0 -", "0 0", "1 1")
    yield (
        "check_lower",
        changed(with_vector(one | {"terms": ["11"]}, "0 1 0 -", "0 0", "1 1"), leading="7"),
    )
    finite = made("00 11 010")
    yield (
        "check_levels",
        changed(finite | {"terms": ["00", "11"]}, automaton="1 2 - 2 1 -", levels="2 1 0"),
    )
    yield (
        "check_finite",
        changed(finite | {"terms": ["00", "11"]}, automaton="1 2 - 2 1 -", levels="1 0 0"),
    )
    half = made(gj.Constraint(["a", "b"], "abcd"))
    below = with_vector(half | {"terms": ["a", "b", "cc"]}, "- - 1 0 - - - 0", "0 0", "1 1")
    yield "check_logarithm", changed(below, growth=["-2", "2"])  # (-2)^2 is the base
    yield "check_automaton", made("11") | {"terms": ["111"]}


FORGERIES = list(forgeries())


@pytest.mark.parametrize(("step", "forgery"), FORGERIES, ids=lambda value: str(value)[:15])
def test_a_forgery_is_rejected_by_its_step_alone(step, forgery, monkeypatch):
    with pytest.raises(gj.CertificateError, match=f"step '{step.removeprefix('check_')}'"):
        gj.verify(forgery)
    skipped = {"check_automaton": lambda words, rows, budget: set(range(len(rows)))}
    monkeypatch.setattr(proof, step, skipped.get(step, lambda *arguments, **more: None))
    assert gj.verify(forgery).startswith("Proved")


def test_every_step_has_a_forgery():
    steps = {name for name in vars(proof) if name.startswith("check_")}
    assert steps == {step for step, _ in FORGERIES + test_version_1.FORGERIES if step}


@either_witness
@pytest.mark.filterwarnings("ignore:rcpa")
@pytest.mark.parametrize(
    "terms",
    ["rll:2,7 nrzi:9", "charge:4 lb:6,1", "gc:5,2,3 run:2", "block:6,2,4 window:5,1,3",
     "pa:7 lpa:6,3", "near:GATT,1 hairpin:2,1,2", "power:3,2 re:(10){2,3}0", "rcpa:4 GANTC",
     "sum:4,3,8 GAT"],
)  # fmt: skip
def test_a_neighbouring_statement_is_rejected(witness, terms):
    fields = made(terms, witness)
    first, second = fields["terms"]
    neighbours = [[first], [second], [first, second, fields["alphabet"][1] * 2]]
    for number in re.finditer(r"(?<=[:,{])\d+", f"{first} {second}"):
        for value in (int(number[0]) - 1, int(number[0]) + 1):
            text = f"{number.string[: number.start()]}{value}{number.string[number.end() :]}"
            neighbours.append(text.split())
    original = gj.parse(terms).automaton()
    for other in neighbours:
        if gj.parse(other, alphabet=fields["alphabet"]).automaton() != original:
            with pytest.raises(gj.CertificateError):
                gj.verify(fields | {"terms": other})
    lower, upper = Decimal(fields["lower"]), Decimal(fields["upper"])
    moved = [
        {"lower": str(lower + d), "upper": str(upper + d)} for d in (upper - lower, lower - upper)
    ]
    for change in [*moved, {"costs": [[[fields["alphabet"][0]], "2"]]}, {"base": "3"}]:
        with pytest.raises(gj.CertificateError):
            gj.verify(fields | change)


@either_witness
@pytest.mark.parametrize("seed", range(4))
def test_an_altered_certificate_is_refused_or_still_true(witness, seed):
    even_shift = gj.from_graph([(0, 0, "1"), (0, 1, "0"), (1, 0, "0")], start=0)
    constraint = even_shift & gj.parse("re:1{3}|^00 window:5,1,4")
    rng, original = random.Random(seed), made(constraint, witness, digits=6, costs={"1": 2})
    for _ in range(200):
        fields = with_one_change(original, rng)
        try:
            gj.verify(fields, effort=1)
            claimed = gj.parse(fields["terms"], alphabet=fields["alphabet"])
        except gj.GJClusterError:  # the checker also gives a meaning to bounds such as hi > l
            continue
        for graph in fields["graphs"]:
            claimed &= gj.from_graph(graph["edges"], start=graph["start"])
        costs = {key[0] if len(key) == 1 else tuple(key): int(c) for key, c in fields["costs"]}
        truth = claimed.capacity(30, base=fields["base"], costs=costs)
        assert Fraction(fields["lower"]) <= truth.lower and truth.upper <= Fraction(fields["upper"])


@pytest.mark.parametrize(
    "terms",
    [["re:0.{60}1"], ["re:((0{999}){999}){999}"], ["re:" + "(" * 10_000 + "0" + ")" * 10_000],
     ["re:1" + "[" * 100_000], ["re:1(" + "0{0}" * 20_000 + "){99999999}.{50}1"], ["lb:200,3"],
     ["pa:" + "9" * 18], ["charge:" + "9" * 18], ["power:9,99999"], ["run:" + "9" * 3000],
     ["re:1(0?){9000}1.{30}1"] * 1500],
    ids=lambda terms: terms[0][:20],
)  # fmt: skip
def test_statements_meant_to_exhaust_the_checker_are_refused(terms):
    with pytest.raises((gj.CertificateError, gj.LimitError)):
        gj.verify(made("11", "series") | {"terms": terms}, effort=1)


@pytest.mark.parametrize(
    ("terms", "size"),
    [(["re:" + "." * 3000] * 8, 3000), (["re:(" + "|" * 5000 + "0){49000}1"], 2)],
    ids=["letter sets", "edges"],
)
def test_what_a_pattern_holds_is_paid_for(terms, size):
    alphabet = ["0", "1", *map(chr, range(0x4E00, 0x4E00 + size - 2))]
    with pytest.raises(gj.LimitError):
        gj.verify(made("11", "series") | {"terms": terms, "alphabet": alphabet})


@pytest.mark.parametrize(
    ("term", "alphabet"),
    [("re:[^a-z]", list("ACGT")), ("window:1,1,1,", ["0", "1"]), ("re:10", ["0", "1", "10"]),
     ("window:2,0,1,10", ["0", "1", "10"])],
)  # fmt: skip
def test_a_term_with_two_readings_is_refused_on_both_sides(term, alphabet):
    with pytest.raises(gj.InputError):
        gj.parse(term, alphabet=alphabet)
    with pytest.raises(gj.CertificateError, match="terms"):
        gj.verify(made("11", "series") | {"terms": [term], "alphabet": alphabet})


def test_a_certificate_may_not_go_far_past_its_stated_effort():
    with pytest.raises(gj.LimitError, match="effort=120"):
        gj.verify(made("11", "series") | {"terms": ["re:1(0?){9000}1.{30}1"]})


def test_a_refusal_names_the_effort_that_is_enough():
    text = gj.parse("lb:18,2").certificate()
    effort = int(json.loads(text)["effort"])
    with pytest.raises(gj.LimitError, match=f"needs effort={effort},"):
        gj.verify(text, effort=effort - 1)
    assert gj.verify(text, effort=effort).startswith("Proved")


def test_tables_certify_every_row_and_the_checker_needs_nothing_else(cli):
    Path("g.txt").write_text("\n".join(f"{w[0]} {w[1]} {w[1]}" for w in all_words("ACGT", 2)[1:]))
    line = "table gc:12,5,7 charge:5..6 --graph g.txt --costs A=2 --certificates proofs"
    assert cli(line).status == 0
    Path("checker.py").write_text(cli("verify --script").out)
    command = [sys.executable, "-I", "-S", "checker.py", *Path("proofs").iterdir(), *SAMPLES]
    lines = subprocess.check_output(command, text=True).splitlines()
    assert len(SAMPLES) >= 5 and len(lines) == 2 + len(SAMPLES)
    assert "per unit of cost" in lines[0] and "15 edges" in lines[0]


def test_the_parts_of_the_checker_share_no_name(cli):
    names = re.findall(
        r"^(?:def |class )?(\w+)(?=\(| = |:)", cli("verify --script").out, re.MULTILINE
    )
    assert len(names) == len(set(names)) > 80
