"""Exports load in the real systems, at any length and with any names."""

# ruff: noqa: RUF001 (the Greek letters are meant)

import random
import re
import shutil
import subprocess

import pytest
import symengine
import sympy

import gjcluster as gj

LONGEST = gj.Limits().degree
NAMES = ["theta", "Euler", "re", "Lambda", "I", "E", "lambda", "numer", "tt", "t", "p_1", "v_0"]
GREEK = {"α": "alpha", "θ_1": "theta_1", "Γ": "Gamma", "π": "pi", "λ": "lambda"}


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def output_of(command, script):
    return subprocess.run(command.split(), input=script, capture_output=True, text=True).stdout


@pytest.fixture(scope="module")
def longest():
    """For run:k, T/S = (1 + x + ... + x^k)/(1 - x - ... - x^k), which is -k - 1 over k - 1 at 1."""
    return gj.GeneratingFunction((1,) * (LONGEST + 1), (1, *[-1] * LONGEST), "modular", gj.Limits())


@needs("gp")
def test_the_longest_in_pari(longest):
    top, bottom = longest.export("pari").split("/")  # to cancel them would take long
    script = f"x = 1; print({top} / {bottom})"
    assert output_of("gp -q -f", script).strip() == f"-{LONGEST + 1}/{LONGEST - 1}"


@needs("maxima")
def test_the_longest_in_maxima(longest):
    script = (
        f"display2d: false$ x: 1$ simp: false$ f: {longest.export('maxima')}$ simp: true$ ev(f);"
    )
    assert f"{LONGEST + 1}/{LONGEST - 1}" in output_of("maxima --very-quiet", script)


def test_the_longest_in_sympy(longest):
    value = sympy.sympify(longest.export("sympy"), {"x": sympy.Integer(1)})
    assert value == -sympy.Rational(LONGEST + 1, LONGEST - 1)


@needs("pdflatex")
def test_the_longest_in_tex(longest, tmp_path):
    body = (
        rf"\documentclass{{article}}\begin{{document}}${longest.export('latex')}$\end{{document}}"
    )
    (tmp_path / "f.tex").write_text(body)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "f.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_lines_for_tex_are_short(longest):
    assert max(map(len, longest.export("latex").splitlines())) <= 100


def marked(cli, name, notation):
    """With the word 1 marked by m, T/S = 1/(1 - x - m x)."""
    return cli(f"gf 1 --marker {name} --format {notation}").out.strip()


@pytest.mark.parametrize("name", [*NAMES, *GREEK])
def test_names_in_sympy(cli, name):
    x, m = sympy.Symbol("x"), sympy.Symbol(name)
    assert sympy.cancel(1 / sympy.sympify(marked(cli, name, "sympy"))) == 1 - x - m * x


@needs("gp")
@pytest.mark.parametrize("name", [*NAMES, *GREEK])
def test_names_in_pari(cli, name):
    script = f"print(subst(1/({marked(cli, name, 'pari')}), x, -1))"
    assert output_of("gp -q -f", script).strip() == f"{GREEK.get(name, name)} + 2"


@needs("maxima")
def test_every_name_that_maxima_treats_specially(cli):
    listing = (
        ":lisp (do-symbols (s :maxima) (when (or (get s 'nud) (get s 'led) (get s 'lbp) "
        "(get s 'alias) (get s 'sysconst)) (print s)))\n"
    )
    special = re.findall(r"\$([A-Z]+)\s", output_of("maxima --very-quiet", listing))
    assert "WHILE" in special
    exports = {name: marked(cli, name, "maxima") for name in {*NAMES, *map(str.lower, special)}}
    accepted = {name: text for name, text in exports.items() if text}  # the others are refused
    asked = "".join(f"print(expand(subst(-1, x, 1/({text})) - 2))$\n" for text in accepted.values())
    assert output_of("maxima --very-quiet", "display2d: false$" + asked).split() == list(accepted)
    assert set(NAMES) <= accepted.keys()


def test_names_in_the_other_systems(cli):
    assert "Global`Gamma" in marked(cli, "Gamma", "mathematica")
    assert "`proc`" in marked(cli, "proc", "maple") and "`" not in marked(cli, "t", "maple")
    for name in ("Catalan", "NumericEventHandlers", "integrate"):
        assert "meaning in Maple" in cli(f"gf 1 --marker {name} --format maple").err


def test_typesetting():
    assert sympy.latex(gj.parse("11").generating_function()) == r"\frac{1 + x}{1 - x - x^{2}}"
    assert "cdots" not in gj.max_run(20).generating_function()._repr_latex_()
    assert "cdots" in gj.max_run(200).generating_function()._repr_latex_()


@needs("maxima")
def test_greek_in_maxima(cli):
    asked = "".join(
        f"print(expand(subst(-1, x, 1/({marked(cli, name, 'maxima')})) - 2))$\n" for name in GREEK
    )
    assert output_of("maxima --very-quiet", asked).split() == list(GREEK.values())


@pytest.mark.parametrize(
    ("name", "latex", "mathematica", "maple"),
    [
        ("p_1", "p_{1}", "p1", "`p_1`"),
        ("p12", "p_{12}", "p12", "p12"),
        ("alpha", r"\alpha", "alpha", "`alpha`"),
        ("α", r"\alpha", r"\[Alpha]", "`alpha`"),
        ("Ω_max", r"\Omega_{\mathit{max}}", r"\[CapitalOmega]max", "`Omega_max`"),
        ("π", r"\pi", "pi", "`pi`"),
        ("P_A_β", r"P_{A,\beta}", r"Global`PA\[Beta]", "`P_A_beta`"),
    ],
)
def test_how_names_are_spelt(name, latex, mathematica, maple):
    spelt = [gj.export(sympy.Symbol(name), to) for to in ("latex", "mathematica", "maple")]
    assert spelt == [latex, mathematica, maple]


def test_every_option_takes_such_names(cli):
    assert "p_{1}" in cli("gf 11 --weights 0=p_1,1=2α --marker t_1 --format latex").out
    assert r"\sigma" in cli("gf 11 --symbolic-size σ --format latex").out
    wait = cli("probability 1 --weights 1=p_1,0=1-p_1 --format json").json["expected_wait"]
    assert sympy.sympify(wait) == 1 / sympy.Symbol("p_1")
    assert "β" in cli("probability 11 --transitions 0:1=α,1:0=β").out


def test_weighted_functions_are_laid_out_like_t_over_s(cli):
    assert cli("gf 11 --weights 1=p --format latex").out == "\\frac{1 + p x}{1 - x - p x^{2}}\n"
    assert cli("gf 1 --marker t --format pari").out == "1/(1 - (t + 1)*x)\n"
    x, p = sympy.symbols("x p")
    assert gj.export((x + 1) / (p * x**2 + x - 1), "text") == "(-1 - x)/(1 - x - p*x^2)"
    assert gj.export(-1 / (x - 1) ** 3, "latex") == r"\frac{1}{(1 - x)^{3}}"
    plain = gj.parse("rll:1,3").generating_function()
    assert gj.export(plain.to_sympy(), "latex") == gj.export(plain, "latex")


def test_the_json_field_is_symengines_text(cli):
    expression = gj.parse("11").weighted_generating_function({"1": "p"})
    assert cli("gf 11 --weights 1=p --format json").json["expression"] == str(expression)


def random_expression(rng, depth):
    if not depth:
        return rng.choice([*sympy.symbols("x x p E"), sympy.Rational(rng.choice([-3, -1, 2]), 2)])
    a, b = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    k = sympy.Symbol("k")
    return rng.choice([a + b, a - 1, a * b, a / (b or 1), -a, a**2, a * b**k, (a or 1) ** (1 - k)])


def test_any_expression_keeps_its_value():
    rng = random.Random(1)
    point = dict(zip(sympy.symbols("x p E k"), map(sympy.Integer, (101, 37, 59, 3)), strict=True))
    for _ in range(150):
        expression = random_expression(rng, 4)
        text = gj.export(expression, "sympy")
        assert sympy.sympify(text).xreplace(point) == expression.xreplace(point), text


@pytest.mark.parametrize(
    ("expression", "notation", "cause"),
    [
        ("1/(1 - x)", "pari", "takes an expression"),
        (sympy.Matrix([1]), "pari", "takes an expression"),
        (sympy.sin(sympy.Symbol("x")), "pari", "sums, products and powers"),
        (sympy.Float(0.5), "pari", "sums, products and powers"),
        (symengine.oo, "pari", "sums, products and powers"),
        (sympy.Symbol("a b"), "pari", "cannot be written out"),
        (sympy.Symbol("p") + sympy.Symbol("p", positive=True), "pari", "one name"),
        (sympy.Symbol("α") + sympy.Symbol("alpha"), "latex", "would both be"),
        (sympy.Symbol("p_1") + sympy.Symbol("p1"), "mathematica", "would both be"),
        (sympy.Symbol("γ"), "maple", "meaning in Maple"),
        (2 ** sympy.Symbol("θ"), "pari", "meaning in PARI"),
        (sympy.Symbol("p"), "fortran", "unknown notation"),
    ],
)
def test_what_cannot_be_exported(expression, notation, cause):
    with pytest.raises(gj.InputError, match=cause):
        gj.export(expression, notation)


FORMULAS = [
    ("rll:d,k 10101", {}, {"d": 2, "k": 5}),
    ("run:k GAATTC", {"alphabet_size": "q"}, {"k": 3, "q": 4}),
    ("rll:δ,k_1", {}, {"δ": 1, "k_1": 3}),
    ("rll:N,S", {"alphabet_size": "Q"}, {"N": 1, "S": 3, "Q": 2}),
]


def at_a_seventh(terms, values):
    plain = re.sub(r"(?<=[:,])\w+", lambda name: str(values[name[0]]), terms)
    return gj.parse(plain).generating_function().to_sympy(sympy.Rational(1, 7))


@pytest.mark.parametrize(("terms", "options", "values"), FORMULAS)
def test_formulas_in_sympy(terms, options, values):
    loaded = sympy.sympify(gj.formula(terms, **options).export("sympy"))
    point = {sympy.Symbol(name): value for name, value in values.items()}
    assert loaded.subs(point).subs("x", sympy.Rational(1, 7)) == at_a_seventh(terms, values)


@needs("gp")
@pytest.mark.parametrize(("terms", "options", "values"), FORMULAS)
def test_formulas_in_pari(terms, options, values):
    size, text = options.get("alphabet_size", "q"), gj.formula(terms, **options).export("pari")
    lengths = {name.replace("δ", "delta"): n for name, n in values.items() if name != size}
    script = (
        f"f({', '.join(lengths)}) = {text};\n"
        f"g = f({', '.join(map(str, lengths.values()))});\n"
        f"print(substvec(g, [x, {size}], [1/7, {values.get(size, 0)}]))"
    )
    assert output_of("gp -q -f", script).strip() == str(at_a_seventh(terms, values))


@needs("maxima")
@pytest.mark.parametrize(("terms", "options", "values"), FORMULAS)
def test_formulas_in_maxima(terms, options, values):
    point = ", ".join(f"{name.replace('δ', 'delta')} = {n}" for name, n in values.items())
    text = gj.formula(terms, **options).export("maxima")
    script = f"display2d: false$ f: {text}$ print(subst([x = 1/7, {point}], f))$"
    assert output_of("maxima --very-quiet", script).strip() == str(at_a_seventh(terms, values))


@needs("pdflatex")
def test_names_and_formulas_in_tex(tmp_path):
    letters = [chr(code) for code in [*range(0x391, 0x3AA), *range(0x3B1, 0x3CA)]]
    names = [c for c in letters if c.isalpha() and c != "ς"] + ["Δt", "a_b_1", "p2_αβ", "rate"]
    x = sympy.Symbol("x")
    long = sympy.Rational(1, 2) + sum(x**n / 3 for n in range(400))
    parts = [*map(sympy.Symbol, names), long, 1 / long]
    parts.append(gj.formula("run:κ_1", weights={"0": "1-α", "1": "2/3"}))
    parts += [gj.formula(terms, **options) for terms, options, _ in FORMULAS]
    body = "\n\n".join(f"${gj.export(part, 'latex')}$" for part in parts) + parts[-1]._repr_latex_()
    assert body.isascii() and body.count(r"\big/") == 1
    page = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "f.tex").write_text(page)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "f.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
