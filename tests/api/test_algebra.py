"""Native objects, exports, closed forms and symbolic weights."""

import math
import pickle
import shutil
import subprocess
import sys
from fractions import Fraction

import flint
import mpmath
import pytest
import symengine
import sympy
from sympy.parsing.mathematica import parse_mathematica

import gjcluster as gj
from tests.reference import all_words, assert_encloses, is_free, published, random_set, slow_counts

TERMS = ["11", "0000", "000100", "001000", "010010"]
COUNTS = slow_counts("01", TERMS, 20)
x = sympy.Symbol("x")


def series(expression, stop):
    top, bottom = (sympy.Poly(part, x) for part in sympy.fraction(sympy.sympify(expression)))
    found = []
    for n in range(stop):
        earlier = sum(bottom.nth(i) * found[n - i] for i in range(1, n + 1))
        found.append(sympy.expand((top.nth(n) - earlier) / bottom.nth(0)))
    return found


def test_both_libraries_take_a_generating_function():
    function, z = gj.Constraint(["11"]).generating_function(), sympy.Symbol("z", positive=True)
    assert sympy.sympify(function) == (1 + x) / (1 - x - x**2) == function.to_sympy()
    assert function.to_sympy(z) == (1 + z) / (1 - z - z**2)
    t = symengine.Symbol("t")
    assert function.to_symengine(t) == (1 + t) / (1 - t - t**2)
    assert symengine.sympify(function) == function.to_symengine("x")
    system = gj.Constraint(["11", "100"]).cluster_system()
    assert system.to_sympy(z) == sympy.Matrix([[1 + z, 0], [z**2, 1]])
    assert system.to_symengine(t) == symengine.Matrix([[1 + t, 0], [t**2, 1]])
    assert gj.Constraint([]).cluster_system().to_symengine().shape == (0, 0)


def test_a_capacity_converts_with_its_enclosure():
    capacity = gj.Constraint(["11"]).capacity(60)
    number, interval, ball = mpmath.mpmathify(capacity), capacity.to_mpi(), capacity.to_arb()
    with mpmath.workdps(100), flint.ctx.workdps(100):
        truth = mpmath.log(mpmath.phi, 2)
        assert float(capacity) == float(truth) and abs(number - truth) < 1e-60
        assert truth in interval and interval.delta < 1e-60
        assert ball.contains(((1 + flint.arb(5).sqrt()) / 2).log_base(2)) and ball.rad() < 1e-60
        for end in (capacity.lower, capacity.upper):
            assert ball.contains(flint.arb(flint.fmpq(int(end.numerator), int(end.denominator))))
    finite = gj.Constraint(["0", "1"]).capacity()
    assert (
        float(finite) == finite.to_mpf() == float(finite.to_arb()) == finite.to_mpi().b == -math.inf
    )


def results():
    constraint = gj.locally_balanced(8, 1)
    function = constraint.generating_function()
    yield from (function, function.recurrence, function.closed_form(), constraint.leading_term())
    yield from (
        constraint.capacity(500),
        constraint.capacity(500).root,
        constraint.cluster_system(),
    )
    yield gj.rll(1, 3).cluster_system()


def test_results_are_short_typeset_values_that_pickle():
    for result, again in zip(results(), results(), strict=True):
        assert str(result) and len(repr(result)) < 200
        latex = result._repr_latex_()
        assert latex[0] == latex[-1] == "$" and len(latex) < 1000
        assert result == again == pickle.loads(pickle.dumps(result)) and hash(result) == hash(again)
    graph = gj.rll(1, 3).de_bruijn_graph()
    assert pickle.loads(pickle.dumps(graph)) == graph
    assert gj.rll(1, 3).capacity() != gj.rll(1, 4).capacity()


def test_solving_does_not_load_sympy():
    code = "from gjcluster.cli.main import main; main(['solve', 'pa:6']); main(['algebra', '11']); "
    code += "main(['gf', '11', '--marker', 't']); import sys; assert 'sympy' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def exported(cli, notation):
    return cli(f"gf {' '.join(TERMS)} --format {notation}").out.strip()


def test_exports_that_sympy_reads(cli):
    assert series(exported(cli, "sympy"), 20) == COUNTS
    assert series(parse_mathematica(exported(cli, "mathematica")), 20) == COUNTS
    assert cli("gf 11 --format maple").out == "(1 + x)/(1 - x - x^2)\n"
    assert cli("gf 000000000001 --format latex").out == "\\frac{1}{1 - 2 x + x^{12}}\n"


@pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")
def test_the_export_for_pari(cli):
    script = f"print(Vec({exported(cli, 'pari')} + O(x^20)))"
    run = subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, text=True)
    assert run.stdout.strip() == str(COUNTS)


@pytest.mark.skipif(not shutil.which("maxima"), reason="Maxima is not installed")
def test_the_export_for_maxima(cli):
    script = f"display2d: false$ s: taylor({exported(cli, 'maxima')}, x, 0, 19)$"
    script += "makelist(coeff(s, x, n), n, 0, 19);"
    run = subprocess.run(["maxima", "--very-quiet"], input=script, capture_output=True, text=True)
    assert str(COUNTS).replace(" ", "") in "".join(run.stdout.split())


def test_factors_and_minimal_polynomials(cli):
    assert gj.parse("000 111").generating_function().minimal_polynomial() == (-1, -1, 1)
    function = gj.parse("ba ca cb db da", alphabet="abcd").generating_function()
    assert function.factors() == (((1, -2), 1), ((1, -1), 2))
    assert function.minimal_polynomial() == (-2, 1)
    assert "y^2 - y - 1" in cli("algebra 000 111 --minimal-polynomial").out
    assert cli("algebra 10 --format json").json["leading_term"]["power"] == 1
    assert "finite" in cli("algebra 0 1").out


def evaluate(form, n):
    """The sum of w(y) y^n over the roots is the trace of w(C) C^n, for the companion matrix."""
    total = 0
    for polynomial, weights in form.sums:
        size = len(polynomial) - 1
        rows = [[int(i == j + 1) for j in range(size - 1)] + [-polynomial[i]] for i in range(size)]
        power, companion = flint.fmpz_mat(rows) ** n, flint.fmpz_mat(rows)
        for i in range(size):
            trace = int(sum(power[j, j] for j in range(size)))
            total += trace * sum(w[i] * n**k for k, w in enumerate(weights) if i < len(w))
            power *= companion
    return total


@pytest.mark.parametrize("seed", range(80))
def test_closed_forms_and_leading_terms(seed):
    alphabet, words = random_set(seed)
    constraint = gj.Constraint(words, alphabet)
    form, term = constraint.generating_function().closed_form(), constraint.leading_term(20)
    start = form.holds_from
    counts = slow_counts(alphabet, words, start + 8)
    assert [evaluate(form, n) for n in range(start, start + 8)] == counts[start:]
    assert start == 0 or evaluate(form, start - 1) != counts[start - 1]
    if term is None:
        assert counts[-1] == 0
        return
    assert term.period == 1 or len(set(term.constants)) > 1
    for n in range(20_000, 20_000 + 2 * term.period):
        with mpmath.workdps(30):
            estimate = term.constants[n % term.period].to_mpf() * n**term.power
            ratio = constraint.count(n) / (estimate * term.growth_rate.to_mpf() ** n)
        assert abs(ratio - 1) < (0.01 if term.power else 1e-9)


def test_known_leading_terms():
    with mpmath.workdps(70):
        [constant] = gj.Constraint(["11"]).leading_term(40).constants
        assert_encloses(constant, mpmath.phi**2 / mpmath.sqrt(5), 40)
        # N(2m) = 2 3^m and N(2m + 1) = 4 3^m.
        periodic = gj.parse("aa bb bc bd cb cc cd db dc dd", alphabet="abcd").leading_term(40)
        assert (
            periodic.period == 2 and periodic.constants[0].lower == periodic.constants[0].upper == 2
        )
        assert_encloses(periodic.constants[1], 4 / mpmath.sqrt(3), 40)
    cubic = gj.parse("10 20 21", alphabet=3).leading_term()
    assert (cubic.power, cubic.constants[0].lower) == (2, Fraction(1, 2))
    assert gj.parse("00 11").leading_term().period == 1


def test_the_closed_form_in_sympy():
    form = gj.parse("10 20 21 222 000", alphabet=3).generating_function().closed_form()
    assert (
        form.to_sympy().subs("n", 9).doit()
        == slow_counts("012", ["10", "20", "21", "222", "000"], 10)[9]
    )
    assert gj.Constraint(["11"]).generating_function().closed_form().to_sympy(10).doit() == 144


def occurrences(text, word):
    return sum(text.startswith(word, i) for i in range(len(text)))


@pytest.mark.parametrize("seed", range(0, 60, 2))
def test_weights_and_markers_against_brute_force(seed):
    alphabet, words = random_set(seed)
    words = sorted({*words[:3], *(word[1:] for word in words[:1] if word[1:])})
    a, stop = sympy.Symbol("a"), {2: 8, 3: 6, 4: 5}[len(alphabet)]
    weights = {"0": a, "1": Fraction(2, 3)}
    markers = {word: sympy.Symbol(f"t{i}") for i, word in enumerate(words[:-1])}
    constraint = gj.Constraint(words, alphabet)
    for marker in (None, markers):
        expression = constraint.weighted_generating_function(weights, marker=marker)
        expected = [
            sympy.Add(
                *(
                    math.prod(weights.get(letter, 1) for letter in text)
                    * math.prod((marker or {}).get(w, 0) ** occurrences(text, w) for w in words)
                    for text in all_words(alphabet, n)
                )
            )
            for n in range(stop)
        ]
        assert series(expression, stop) == expected
        assert sympy.gcd(*sympy.fraction(sympy.sympify(expression))).is_number


@pytest.mark.parametrize(
    "case", [c for c in published("variations") if "rows" in c], ids=lambda c: c["source"]
)
def test_one_marker_against_published_rows(case):
    expression = gj.Constraint(case["words"], case["alphabet"]).weighted_generating_function(
        marker="t"
    )
    rows = series(expression, len(case["rows"]))
    assert [sympy.Poly(row, sympy.Symbol("t")).all_coeffs()[::-1] for row in rows] == case["rows"]


def test_a_symbolic_alphabet_size():
    expression = gj.Constraint(["010", "11"]).weighted_generating_function(alphabet_size="q")
    for q in (2, 3, 5):
        assert series(expression.subs({"q": q}), 8) == slow_counts("01234"[:q], ["010", "11"], 8)
    with pytest.raises(gj.InputError, match="fixed list"):
        gj.max_run(2).weighted_generating_function(alphabet_size="q")


def test_waiting_times_and_probabilities(cli):
    assert gj.Constraint(["HTH"], "HT").expected_wait() == 10
    assert gj.Constraint(["HHH"], "HT").expected_wait() == 14
    p = symengine.Symbol("p")
    assert gj.Constraint(["HH"], "HT").expected_wait({"H": p, "T": 1 - p}) == (1 + p) / p**2
    assert gj.Constraint(["H"], "HT").expected_wait({"H": 0, "T": 1}) == symengine.oo
    chance = sum(
        Fraction(1, 4) ** w.count("0") * Fraction(3, 4) ** w.count("1")
        for w in all_words("01", 9)
        if is_free(w, TERMS)
    )
    found = gj.Constraint(TERMS).avoidance_probability(9, {"0": 0.25, "1": "3/4"})
    assert found == symengine.Rational(chance.numerator, chance.denominator)
    report = cli("probability HTH --alphabet HT -n 3 --format json").json
    assert (report["expected_wait"], report["probability"]) == ("10", "7/8")
    assert "(about 0.999676)" in cli("probability GAATTC -n 6 --weights GC=1/5,AT=3/10").out
    long = cli("probability 1 -n 20000 --format json").json["probability"]
    assert long == f"1/{flint.fmpz(2) ** 20000}"


def test_weights_on_the_command_line(cli):
    text = cli("gf 01 --weights 0=a,1=1/2 --marker 01=t --format sympy").out
    assert series(text, 3)[2] == sympy.sympify("a**2 + a/2 + a*t/2 + 1/4")
    assert "q" in cli("gf CAT --symbolic-size q --format latex").out


@pytest.mark.parametrize(
    "options",
    [{"weights": {"2": 1}}, {"weights": {"0": "x"}}, {"weights": {"0": "__import__('os')"}},
     {"weights": {"0": symengine.sqrt(2)}}, {"weights": [1, 2]}, {"marker": {"00": "t"}}],
)  # fmt: skip
def test_bad_weights_are_refused(options):
    with pytest.raises(gj.InputError):
        gj.Constraint(["11"]).weighted_generating_function(**options)


@pytest.mark.parametrize("given", [{"0": "1/2"}, {"0": 1, "1": 1}, {"0": 2, "1": -1}])
def test_bad_probabilities_are_refused(given):
    with pytest.raises(gj.InputError, match="probabilit"):
        gj.Constraint(["11"]).expected_wait(given)
