"""Far past a limit, a command answers or refuses clearly, and stays within 4 GB."""

import json
import math
import os
import random
import subprocess
import sys

import mpmath
import pytest
import symengine

import gjcluster as gj
from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.arithmetic.series import coefficient_bits
from gjcluster.base.limits import Job
from gjcluster.clusters.symbolic import Ring
from tests.reference import ROOT, random_set, slow_counts

HUGE_TERMS = [
    "lb:29,2",
    "gc:28,10,18",
    "run:1e6",
    "rll:2,1e6",
    "rll:1e6,inf",
    "pa:48",
    "lpa:1e6,3",
    "charge:20000",
    "block:30000,10000,20000",
    "hairpin:6,3,8",
]
COMMANDS = [
    "solve",
    "capacity",
    "count -n 1e7",
    "count -n 1e7 --bits",
    "count -n 1000 --cyclic",
    "gf",
    "equations",
    "algebra",
    "automaton",
    "spectral",
    "probability",
    "source",
    "encode -n 200 --stream --input data",
]
PAST_A_LIMIT = [
    "count 11 -n 1e9",
    "count 11 -n 0..1e7",
    "count 11 -n 0..999999 --necklaces",
    "count 11 -n 90000000..90000900 --necklaces",
    "count 11 -n 1e30..1e30+999999 --mod 10^3000",
    "count 11 -n 1e8 --letters 1:40%..60%",
    "count run:3 gc:10,4,6 -n 5e7",
    "capacity 11 --digits 1e8",
    "equations lpa:1e6,3",
    "equations lb:18,2",
    "gf run:10000 --weights 0=a,1=b",
    "gf run:3000 --weights 0=a,1=b",
    "probability run:1000 --transitions 0:1=p,1:0=q",
    "probability 11 -n 1e9",
    "probability run:29000",
    "probability run:29000 --weights 0=p,1=1-p",
    "probability lb:10,1 -n 2e7",
    "list 11 -n 1e6",
    "sample 11 -n 1e5 --letters 1:30%..40%",
    "encode 11 -n 1e6 --input data",
    "decode 11 -n 1e6 --input data",
    "table run:1..1e7",
    "nonoverlap construct -q 2 -n 1e6",
    "array gf 11 --width 17",
]

# In a process of its own, because FLINT and GMP end the process when memory runs out.
CAPPED = """
import contextlib, io, json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[1]),) * 2)
from gjcluster.cli.main import main
for line in sys.argv[2:]:
    err = io.StringIO()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(err):
        status = main(line.split())
    print(json.dumps([line, status, err.getvalue()]), flush=True)
"""


def run_capped(lines, folder, memory=4 * 10**9):
    (folder / "data").write_text("0101\n")
    settings = os.environ | {"PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", CAPPED, str(memory), *lines]
    done = subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True)
    results = list(map(json.loads, done.stdout.splitlines()))
    assert done.returncode == 0, (lines[len(results) :][:1], done.stderr)
    return results


needs_a_cap = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")


@needs_a_cap
def test_each_limit_is_named(tmp_path):
    for line, status, message in run_capped(PAST_A_LIMIT, tmp_path):
        assert status == 3 and "limit" in message, line


@needs_a_cap
def test_each_command_on_huge_terms(tmp_path):
    rng = random.Random(0)
    lines = [f"{command} {term}" for command in COMMANDS for term in rng.sample(HUGE_TERMS, 4)]
    for line, status, message in run_capped(lines, tmp_path):
        has_no_meaning = status == 2 and ("infinite" in message or "no start" in message)
        assert status == 0 or has_no_meaning or (status == 3 and "limit" in message), line


@needs_a_cap
def test_a_long_run_needs_little_memory(tmp_path):
    [(_, status, _)] = run_capped(["gf rll:2,29000"], tmp_path, memory=10**9)
    assert status == 0


@pytest.mark.parametrize(
    "line",
    [
        "count 11 -n 1e100000",
        "count 11 -n 1..1e50",
        "count 11 -n 2^1000000",
        f"count 11 -n {'9' * 5000}",
        "count 11 -n 5 --mod 1e100000",
        "count 11 -n 5 --letters 1:0..1e100000",
        "list 11 -n 1e100000",
        "capacity 11 --digits 1e100000",
        "capacity 11 --base 1e100000",
        "capacity 11 --limit work=1e100000",
        "table run:1..1e100000",
    ],
    ids=lambda line: line[:40],
)
def test_a_huge_number_is_told_that_it_is_too_large(cli, line):
    result = cli(line)
    assert result.status == 2 and "too large" in result.err


def test_a_product_in_pieces_is_the_product():
    a, b = symengine.symbols("a b")
    ring = Ring([a, b], Job(gj.Limits(states=4000)))
    base = ring.convert(1 + a + b + ring.variables[0])
    assert ring.times(base**9, base**8) == base**17
    with pytest.raises(gj.LimitError, match="fewer symbols"):
        ring.times(base**12, base**12)


def test_products_count_as_work():
    a, b = symengine.symbols("a b")
    ring = Ring([a, b], Job(gj.Limits(work=100_000)))
    base = ring.convert(1 + a + b + ring.variables[0]) ** 12  # 455 terms
    with pytest.raises(gj.LimitError, match="limit on work"):
        ring.times(base, base)


@pytest.mark.parametrize("seed", range(60))
def test_balls_never_give_wrong_bits(seed):
    alphabet, words = random_set(seed)
    function = gj.Constraint(words, alphabet).generating_function()
    quotient = Quotient(function.numerator, function.denominator)
    for n, count in enumerate(slow_counts(alphabet, words, 60)):
        expected = count.bit_length() - 1 if count else None
        assert coefficient_bits(quotient, n, 8) in (None, expected)
        assert coefficient_bits(quotient, n, 2000) == expected


@pytest.mark.parametrize("n", [10**6, 5 * 10**7, 10**30])
def test_far_bits_agree_with_binets_formula(n):
    with mpmath.workdps(60):
        expected = int((n + 2) * mpmath.log(mpmath.phi, 2) - mpmath.log(5, 2) / 2)
    assert gj.parse("11").bits(n) == expected


def test_far_bits_at_and_next_to_a_power_of_two():
    assert gj.parse("run:1", alphabet="abc").bits(10**9) == 10**9  # 3 * 2^(n - 1)
    assert gj.parse("2", alphabet="012").bits(10**9) == 10**9
    assert gj.parse("02 12 20 21", alphabet="012").bits(10**6) == 10**6  # 2^n + 1
    assert gj.parse("10 20 21 12", alphabet="012").bits(2**20) == 21  # 2n + 1


def test_far_bits_of_a_design(cli):
    design = gj.parse("run:3 gc:10,4,6")
    rate = design.capacity(20, base=2).lower
    expected = math.log2(design.count(2000)) + float(rate * (5 * 10**7 - 2000))
    result = cli("count run:3 gc:10,4,6 -n 5e7 --bits --format json")
    assert result.json["bits"] == {"50000000": math.floor(expected)}
