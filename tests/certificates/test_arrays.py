"""Certificates for arrays: true ones are accepted, and false ones are not."""

import ast
import base64
import json
import math
import random
import struct
import sys
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from functools import cache

import pytest

import gjcluster as gj
from gjcluster.arrays import bounds
from gjcluster.arrays.widths import Widths
from gjcluster.base.limits import Job
from gjcluster.certificates import arrays as writer
from gjcluster.cli.standalone.script import ARRAYS_BEGIN, ARRAYS_END
from tests.certificates.array_witnesses import (
    cylinder,
    every_end,
    markov_end,
    random_terms,
    strip,
    work_of,
    written,
)
from tests.certificates.forging import changed, with_one_change
from tests.certificates.test_old_pythons import SAMPLE, SCRIPT, python, run
from tests.reference import ROOT

SMALL, JOB = gj.Limits(work=10**8), Job()
STORED = sorted((ROOT / "tests" / "stored" / "1.2").glob("array-*.json"))
HARD_SQUARES, HARD_HEXAGONS = 0.5878911617753406, 0.4807676224074  # Baxter, in bits


def test_every_kind_of_witness_is_accepted_for_random_constraints():
    rng, seen = random.Random(0), Counter()
    dying = [("", "00 11", "00 01 10 11"), ("", "01 10", "00 11 01")]
    for terms in [*dying, *(random_terms(rng) for _ in range(14))]:
        work, claims = work_of(*terms), []
        for is_turned, machine in enumerate(work.machines(JOB)):
            if len(machine.down) * len(machine.across) > 40:
                continue
            for ends in zip(*every_end(machine, rng.choice([24, 40])), strict=True):
                turned = [end and end._replace(is_turned=bool(is_turned)) for end in ends]
                fields = written(work, *turned)
                assert f"[{fields['lower']}, {fields['upper']}]" in gj.verify(fields)
                claims.append((Decimal(fields["lower"]), Decimal(fields["upper"])))
                for side in ("lower", "upper"):
                    end = fields["witness"][side]
                    seen[side, end and end["method"], fields[side] == "-inf"] += 1
        assert all(lower <= upper for lower, _ in claims for _, upper in claims)
    assert len(seen) == 10 and min(seen.values()) >= 2, seen


@pytest.mark.parametrize(
    ("terms", "options"),
    [
        ("11", {}),
        ("11 1./.1", {}),
        ("1./.1 .1/1.", {"across": "11"}),
        ("rll:1,3", {}),
        ("box:2,3,1,4", {}),
        ("run:1 AN/NS", {"alphabet": "dna"}),
        ("box:2,2,0,1", {"alphabet": "10"}),
        ("box:1,2,0,1", {"alphabet": (True, False), "down": "rll:1,inf"}),
        ("run:1", {"alphabet": ["up", "down", "."]}),
        ("0 1", {}),
        ("", {"down": "0 1", "across": "00"}),
        ("00 11 01", {}),
        ("01/10 10/01 00 11", {}),
        ("", {"alphabet": "0"}),
    ],
)
@pytest.mark.parametrize("base", [None, "e"])
def test_it_claims_the_bracket(terms, options, base):
    array = gj.ArrayConstraint(terms, **options, limits=SMALL)
    base = base or max(len(array.alphabet), 2)
    text = array.certificate(base=base, digits=4)
    lower, upper = array.capacity_bracket(4, base=base).decimals()
    claim = [float(json.loads(text)[side]) for side in ("lower", "upper")]
    if "independent" in array.capacity_bracket(4, base=base).lower_proof:
        assert claim == pytest.approx([float(lower), float(upper)], abs=1e-4)
    else:
        assert gj.verify(text).endswith(f"to base {base} in [{lower}, {upper}].")
    assert text == array.with_limits(SMALL).certificate(base=base, digits=4)


@cache
def sample(name):
    work = work_of({"strips": "11", "markov": "11 1./.1", "tile": "rll:1,2 box:2,2,0,2"}[name])
    machine = work.machines(JOB)[0]
    if name == "strips":
        lower = bounds.by_quotient(Widths(machine, JOB), 5, 40)
        return written(work, lower, bounds.by_cylinder(cylinder(machine, 6), 40))
    if name == "markov":
        return written(work, markov_end(machine, 3, False), markov_end(machine, 3, True))
    tile = bounds.by_tile(cylinder(machine, 3), len(machine.down))
    return written(work, tile, bounds.by_strip(strip(machine, 4), 24))


def with_end(fields, side, **changes):
    result = changed(fields)
    result["witness"][side] |= changes
    return result


def assert_rejected(fields, step):
    with pytest.raises(gj.CertificateError, match=f"step '({step})'"):
        gj.verify(fields)


@pytest.mark.parametrize("name", ["strips", "markov", "tile"])
def test_a_narrower_claim_is_rejected(name):
    fields = sample(name)
    unit = Decimal(1).scaleb(Decimal(fields["upper"]).as_tuple().exponent)
    assert_rejected(changed(fields, lower=f"{Decimal(fields['lower']) + unit:f}"), "logarithm")
    assert_rejected(changed(fields, upper=f"{Decimal(fields['upper']) - unit:f}"), "logarithm")
    assert_rejected(changed(fields, upper="-inf"), "logarithm")
    assert_rejected(changed(fields, base="3"), "base")
    assert_rejected(fields | {"witness": fields["witness"] | {"lower": None}}, "logarithm")
    assert "[-inf, 7]" in gj.verify(changed(fields, lower="-inf", upper="7"))


@pytest.mark.parametrize(
    ("name", "side", "part", "step"),
    [
        ("strips", "lower", "wide", "lower"),
        ("strips", "lower", "narrow", "upper"),
        ("strips", "upper", "vector", "upper"),
        ("tile", "upper", "vector", "upper"),
        ("markov", "lower", None, "lower"),
        ("markov", "upper", None, "upper"),
    ],
)
def test_a_slightly_better_rate_is_rejected(name, side, part, step):
    fields = changed(sample(name))
    holder = fields["witness"][side][part] if part else fields["witness"][side]
    factor = 1 + Fraction(1 if step == "lower" else -1, 10**13)
    rate = Fraction(*map(int, holder["rate"])) * factor
    holder["rate"] = list(map(str, rate.as_integer_ratio()))
    assert_rejected(fields, step)


@pytest.mark.parametrize(
    "changes",
    [
        {"across": []},
        {"down": []},
        {"across": ["11", "000"]},
        {"down": ["111"]},
        {"rectangles": []},
        {"rectangles": [[[["0", "1"], ["1"]], [["1"], ["0", "1"]]]]},
        {"boxes": [["3", "3", "1", "9", ["1"]]]},
        {"boxes": [["1", "9", "1", "9", ["1"]]]},
        {"alphabet": ["1", "0"]},
    ],
)
def test_other_terms_are_rejected(changes):
    assert_rejected(changed(sample("markov"), **changes), "columns|rows")


@pytest.mark.parametrize("term", ["block:2,0,1", "re:^1"])
@pytest.mark.parametrize("lines", ["across", "down"])
def test_a_term_that_depends_on_the_place_is_rejected(term, lines):
    assert_rejected(changed(sample("strips"), **{lines: [term]}), "anywhere")


def with_floats(pair, change):
    code = "f" if pair[0] == "float32" else "d"
    values = change([x for (x,) in struct.iter_unpack(f"<{code}", base64.b64decode(pair[1]))])
    return [pair[0], base64.b64encode(struct.pack(f"<{len(values)}{code}", *values)).decode()]


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize("name", ["windows", "positions"])
@pytest.mark.parametrize(
    ("change", "step"),
    [
        (lambda values: values[1:], "weights"),
        (lambda values: [math.nan, *values[1:]], "weights"),
        (lambda values: [math.inf, *values[1:]], "weights"),
        (lambda values: [-value for value in values], "weights"),
        (lambda values: [0] * len(values), "positive"),
        (lambda values: [values[0], 3 * values[1], *values[2:]], "lower|upper"),
    ],
)
def test_damaged_weights_are_rejected(side, name, change, step):
    pair = with_floats(sample("markov")["witness"][side][name], change)
    assert_rejected(with_end(sample("markov"), side, **{name: pair}), step)


def test_an_ahead_with_no_live_position_is_rejected():
    aheads = markov_end(work_of("11 1./.1").machines(JOB)[0], 3, False).witness.positions.shape[1]
    pair = with_floats(
        sample("markov")["witness"]["lower"]["positions"],
        lambda values: [value if at % aheads else 0 for at, value in enumerate(values)],
    )
    assert_rejected(with_end(sample("markov"), "lower", positions=pair), "positive")


def test_a_method_is_rejected_where_its_argument_fails():
    squares, hexagons = work_of("11"), work_of("11 1./.1")
    square, hexagon = squares.machines(JOB)[0], hexagons.machines(JOB)[0]
    above = bounds.by_strip(strip(square, 1), 24)
    wide, narrow = (bounds.by_strip(strip(square, w), 24, w == 2).witness.vector for w in (3, 2))
    by_even = bounds.End(wide.rate / narrow.rate, 1, bounds.ByQuotient(wide, narrow))
    by_odd = bounds.by_cylinder(cylinder(square, 3), 24)
    assert by_odd.bits < HARD_SQUARES < by_even.bits
    quotient = bounds.by_quotient(Widths(hexagon, JOB), 3, 24)
    for work, lower, upper, step in [
        (squares, None, by_odd, "widths"),
        (squares, by_even, above, "widths"),
        (squares, bounds.by_strip(strip(square, 1), 24, False), above, "independent"),
        (hexagons, None, bounds.by_cylinder(cylinder(hexagon, 4), 24), "mirrored"),
        (hexagons, quotient, bounds.by_strip(strip(hexagon, 1), 24), "mirrored"),
    ]:
        with pytest.raises(gj.CertificateError, match=f"step '{step}'"):
            written(work, lower, upper)


@pytest.mark.parametrize(
    ("front", "rows", "step"),
    [
        ("0 0", ["1 1", "0 0"], "tile"),
        ("0 0 0", ["1 0 1", "0 0 0"], "tile"),
        ("0 0", ["1 0"], "tile"),
        ("1 0", ["1 0"], "tile"),
        ("0 0", [], "format"),
        ("0 0", ["0"], "format"),
    ],
)
def test_a_tile_must_repeat(front, rows, step):
    fields = changed(sample("strips"), lower="0")
    machine = fields["witness"]["lower"]["machine"]
    tile = {"method": "tile", "turned": False, "machine": machine}
    fields["witness"]["lower"] = tile | {"front": "0 0", "rows": ["1 0", "0 0"]}
    assert "[0, " in gj.verify(fields)
    assert_rejected(with_end(fields, "lower", front=front, rows=rows), step)


@pytest.mark.parametrize(
    ("machine", "front"),
    [
        ({"down": "0 1 0 - 2 2", "symbols": "0 1 0 0 0 0", "across": "0 1 0 -"}, "2"),
        ({"down": "0 1 0 -", "symbols": "0 1 0 0", "across": "0 1 0 - 2 2"}, "0"),
    ],
)
def test_a_state_that_is_never_met_is_rejected(machine, front):
    fields = changed(sample("strips"), lower="0")
    tile = {"method": "tile", "turned": False, "front": front, "rows": ["1", "0"]}
    fields["witness"]["lower"] = tile | {"machine": machine}
    assert_rejected(fields, "reached")


def altered(count):
    rng = random.Random(1)
    for name in ("strips", "markov", "tile"):
        yield from ((name, with_one_change(sample(name), rng)) for _ in range(count))
        for side in ("lower", "upper") * (count // 2):
            end = with_one_change(sample(name)["witness"][side], rng)
            yield name, with_end(sample(name), side, **end)


def test_an_altered_certificate_is_rejected_or_still_true():
    rejected, values = 0, {"strips": HARD_SQUARES, "markov": HARD_HEXAGONS, "tile": 0}
    for name, fields in altered(100):
        try:
            gj.verify(fields)
        except (gj.CertificateError, gj.LimitError):
            rejected += 1
        else:
            assert float(fields["lower"]) <= values[name] <= float(fields["upper"])
    assert rejected > 480


@pytest.mark.parametrize(
    "change",
    [
        lambda f: with_end(f, "upper", vector=f["witness"]["upper"]["vector"] | {"width": "98"}),
        lambda f: changed(f, across=["11", "window:999999,1,999999"]),
    ],
)
def test_a_check_that_would_not_end_is_refused(change):
    with pytest.raises(gj.LimitError, match="effort"):
        gj.verify(change(sample("strips")), effort=1)


def test_the_command_reports_the_certificate(cli):
    line = "array capacity 11 1./.1 --limit work=1e8 --certificate c.json"
    assert "Certificate  c.json\nCheck with   gjcluster verify c.json" in cli(line).out
    report = cli(f"{line} --format json").json
    assert report["certified"] == {"lower": report["lower"], "upper": report["upper"]}
    assert cli("verify c.json").out == (
        'c.json: Proved: over the 2 letters ["0", "1"], the arrays whose rows obey the 1 term '
        '["11"] and whose columns obey the 1 term ["11"] and that avoid the 1 rectangle ["1./.1"] '
        f"have a capacity per cell to base 2 in [{report['lower']}, {report['upper']}].\n"
    )
    assert cli("array capacity 11 --certificate absent/c.json").status == 2


@pytest.mark.parametrize("lines", ["across", "down"])
def test_the_command_says_what_is_claimed_for_independent_lines(cli, lines):
    out = cli(f"array capacity --{lines} 11 --digits 30 --certificate c.json").out
    claim = out.partition("It claims")[2].splitlines()[0].strip()
    lower, upper = json.loads(claim)
    assert lower <= math.log2((1 + 5**0.5) / 2) <= upper < lower + 1e-12
    assert claim in cli("verify c.json").out


def test_a_check_past_the_default_effort_is_announced_or_refused(cli, monkeypatch):
    line = "array capacity 11 --digits 2 --certificate c.json"
    monkeypatch.setattr(writer, "measured_effort", lambda *arguments: 70)
    result = cli(line)
    assert "verify c.json --effort 70" in result.out and "--effort 70" in result.err
    assert (cli("verify c.json").status, cli("verify --effort 70 c.json").status) == (3, 0)
    monkeypatch.setattr(writer, "measured_effort", lambda *arguments: None)
    assert cli(line).status == 3 and cli("verify --effort 70 c.json").status == 0


def test_the_stored_certificates_are_accepted():
    assert len(STORED) == 3 and all("per cell" in gj.verify(path) for path in STORED)


@pytest.mark.parametrize("version", ["3.9", "3.13"])
def test_other_pythons_give_the_same_verdicts(version, tmp_path):
    status, out, err = run(python(version), tmp_path, *STORED)
    assert (status, out.count("Proved"), err) == (0, len(STORED), "")
    paths = []
    for number, (_, fields) in enumerate(altered(20)):
        paths.append(tmp_path / f"{number}.json")
        paths[-1].write_text(json.dumps(fields))
    verdicts = run(python(version), tmp_path, *paths)
    assert verdicts == run(sys.executable, tmp_path, *paths) and verdicts[0] in (1, 3)


def test_claims_on_words_need_none_of_the_part_for_arrays(tmp_path):
    script = SCRIPT.partition(ARRAYS_BEGIN)[0] + SCRIPT.partition(ARRAYS_END)[2]
    assert "def prove_array" in SCRIPT and "def prove_array" not in script
    assert run(sys.executable, tmp_path, SAMPLE, script=script)[0] == 0
    assert run(sys.executable, tmp_path, STORED[0], script=script)[:2] == (4, "")


def test_no_part_of_the_script_replaces_a_name_of_another():
    names = Counter()
    for node in ast.parse(SCRIPT).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names[node.name] += 1
        elif isinstance(node, ast.Assign):
            names.update(n.id for n in ast.walk(node.targets[0]) if isinstance(n, ast.Name))
    assert not [name for name, count in names.items() if count > 1]
