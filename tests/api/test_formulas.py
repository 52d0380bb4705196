"""A formula is the plain T/S at every value from which it claims to hold."""

import dataclasses
import pickle
import pickletools
import random
import re
from itertools import product

import pytest
import symengine
import sympy

import gjcluster as gj
from tests.reference import random_dna

x, k = sympy.symbols("x k")


def with_values(terms, values):
    return re.sub(r"(?<=[:,])[dkm]\b", lambda name: str(values[name[0]]), terms)


def agrees(formula, values, expected):
    top, bottom = formula.expression.subs(values).as_numer_denom()
    over, under = symengine.sympify(expected).as_numer_denom()
    return symengine.expand(bottom) != 0 and symengine.expand(top * under - over * bottom) == 0


def check(terms, weights=None, **options):
    """Also, with one symbol, that the value before is wrong or not defined."""
    formula = gj.formula(terms, weights=weights, **options)
    least, checked = formula.holds_from, 0
    steps = (-1, 0, 1, 2, 5) if len(least) == 1 else (0, 1, 2, 5)
    for offsets in product(steps, repeat=len(least)):
        values = {name: least[name] + step for name, step in zip(least, offsets, strict=True)}
        try:
            plain = gj.parse(with_values(terms, values), **options)
        except gj.InputError as error:
            assert "not defined" in str(error) and any(offsets)
            continue
        expected = (
            plain.weighted_generating_function(weights) if weights else plain.generating_function()
        )
        assert agrees(formula, values, expected) == (-1 not in offsets), (terms, values)
        checked += 1
    assert checked
    return formula


def random_words(rng, letters):
    often = letters + letters[0] * 2  # runs are what matters
    words = ("".join(rng.choices(often, k=rng.randint(2, 6))) for _ in range(rng.randint(1, 4)))
    return " ".join(words)


SYMBOLIC = [
    "run:k",
    "rll:d,k",
    "rll:2,k",
    "rll:0,k",
    "rll:d,inf",
    "rll:d,9",
    "rll:k,k",
    "run:k rll:d,k",
    "run:k rll:0,k",
    "run:k rll:d,8",
    "rll:d,k rll:3,k",
    "rll:d,inf rll:d,k",
]


@pytest.mark.parametrize("term", SYMBOLIC)
def test_alone_and_beside_random_words(term):
    rng = random.Random(term)
    for letters in ("01", "012"):
        check(term, alphabet=letters)
        for _ in range(5):
            check(f"{term} {random_words(rng, letters)}", alphabet=letters)


@pytest.mark.parametrize(
    ("terms", "options"),
    [
        ("run:k GANTC CCWGG", {}),
        ("run:k GGTCTC AAAAC", {"both_strands": True}),
        ("rll:0,k GGTCTC", {"both_strands": True}),
        ("rll:1,k", {"both_strands": True, "alphabet": "dna"}),
        ("rll:2,k", {"both_strands": True, "alphabet": "rna"}),
        ("run:k gc:4,1,3 enzyme:EcoRI", {}),
        ("run:k pa:5", {}),
        ("run:k rll:2,7", {}),
        ("rll:d,k run:4", {}),
        ("rll:d,k lb:6,2", {}),
        ("run:k charge:3", {}),
        ("run:k re:10*11", {}),
        ("rll:d,k 110", {"alphabet": "10"}),
        ("run:k 0 1", {}),
        ("rll:d,k 0", {}),
        ("run:k", {"alphabet": 1}),
        ("run:k WW", {"alphabet": "amino-acids"}),
        ("rll:1,3", {}),
    ],
)
def test_beside_other_terms(terms, options):
    check(terms, **options)


@pytest.mark.parametrize("term", ["run:k", "rll:d,k"])
def test_twenty_words(term):
    check(" ".join([term, *random_dna(20, 6)]))


@pytest.mark.parametrize("terms", ["run:k 0110", "rll:d,k 1001", "rll:1,k", "rll:d,inf"])
@pytest.mark.parametrize(
    "weights", [{"0": "p", "1": "1-p"}, {"0": "1/2", "1": 3}, {"0": "-1"}, {"0": 0, "1": "a"}]
)
def test_weights(terms, weights):
    check(terms, weights)


@pytest.mark.parametrize("term", ["run:k", "rll:d,k", "rll:1,k run:k", "run:k rll:2,4", "run:2"])
def test_a_symbolic_size(term):
    rng = random.Random(term)
    for words in ["", *(random_words(rng, "012") for _ in range(3))]:
        formula = gj.formula(f"{term} {words}", alphabet=3, alphabet_size="q")
        least = formula.holds_from
        for offsets in product((0, 1, 3), repeat=len(least)):
            values = {name: least[name] + step for name, step in zip(least, offsets, strict=True)}
            used = "0" * ("rll" in term) + words.replace(" ", "")
            letters = "".join(dict.fromkeys(used + "abcdef"))[: values["q"]]
            if values.get("d", 0) <= values.get("k", 0):
                plain = gj.parse(with_values(f"{term} {words}", values), alphabet=letters)
                assert agrees(formula, values, plain.generating_function())


def test_the_textbook_formulas():
    runs = gj.formula("run:k", alphabet_size="q")
    assert runs.holds_from == {"k": 0, "q": 1}
    assert sympy.latex(runs) == r"\frac{1 - x^{k + 1}}{1 - q x + (q - 1) x^{k + 1}}"
    limited = gj.formula("RLL(d, k)")
    assert limited.holds_from == {"d": 0, "k": 0}
    assert str(limited).endswith("/((1 - x)*(1 - x - x^(d + 1) + x^(k + 2)))")


def test_a_long_fixed_gap_needs_no_states():
    assert str(gj.formula("rll:2000,k")).endswith("/(1 - x - x^2001 + x^(k + 2))")


def test_a_formula_is_a_value():
    formula = gj.formula("rll:d,k 10101", weights={"0": "1/2"})
    stored = pickle.dumps(formula)
    assert pickle.loads(stored) == formula and hash(pickle.loads(stored)) == hash(formula)
    assert "symengine" not in str([argument for _, argument, _ in pickletools.genops(stored)])
    assert gj.formula("run:k") == gj.formula("run:k run:k") != gj.formula("run:m")
    formula.holds_from.clear()
    assert formula.holds_from
    with pytest.raises(dataclasses.FrozenInstanceError):
        formula.expression = 1


def test_conversions():
    formula, z = gj.formula("run:k"), sympy.Symbol("z", positive=True)
    assert sympy.sympify(formula) == (1 - x ** (k + 1)) / (1 - 2 * x + x ** (k + 1))
    assert symengine.sympify(formula) == formula.to_symengine() == formula.expression
    assert formula.to_sympy(z).free_symbols == {z, k}
    assert set(map(str, formula.to_symengine("z").free_symbols)) == {"z", "k"}
    assert formula._repr_latex_().endswith(r"\quad (k \ge 0)$")
    assert gj.formula("run:E").to_sympy().free_symbols == {x, sympy.Symbol("E")}
    with pytest.raises(gj.InputError, match="symbol of this formula"):
        formula.to_sympy("k")


def test_the_command(cli, tmp_path):
    (tmp_path / "sites.txt").write_text("GGTCTC\nGAATTC\n")
    report = cli("gf run:k --file sites.txt --both-strands --format json").json
    formula = gj.formula("run:k GGTCTC GAATTC GAGACC")
    assert sympy.sympify(report["expression"]) == formula.to_sympy()
    assert report["holds_from"] == formula.holds_from == {"k": 2}
    for notation in ("latex", "sympy", "maple", "mathematica", "pari", "maxima"):
        result = cli(f"gf run:k GGTCTC GAATTC GAGACC --format {notation}")
        assert (result.out, result.err) == (formula.export(notation) + "\n", "holds for k >= 2\n")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("gf pa:l", "only rll:d,k and run:k"),
        ("gf lb:6,delta run:k", "no formula is known for 'lb:6,delta'"),
        ("gf run:x", "marks the length"),
        ("gf run:k+1", "must be an integer"),
        ("gf rll:d,oo", "must be an integer"),
        ("gf rll:-1,k", "d >= 0"),
        ("gf rll:k", "write rll:d,k"),
        ("gf run:q --symbolic-size q", "rename one"),
        ("gf run:p --weights 0=1-p", "rename one"),
        ("gf run:k --symbolic-size 5", "must be a symbol"),
        ("gf run:k GANTC --symbolic-size q", "ambiguous letters"),
        ("gf run:k rll:1,m", "which is less"),
        ("gf run:k rll:d,inf", "write rll:d,k"),
        ("gf rll:d,k GAATTC --both-strands", "give d a value"),
        ("gf run:k --both-strands", "only for DNA"),
        ("gf run:k 're:10(00)*1'", "modulo"),
        ("gf rll:d,2 1000001", "at most 2"),
        ("gf run:k --marker t", "--marker"),
        ("gf run:k --method modular", "--method modular"),
        ("capacity run:k", "for a formula in k, use gjcluster gf"),
        ("table rll:1..2,k", "use gjcluster gf"),
    ],
)
def test_refusals(cli, line, cause):
    result = cli(line)
    assert result.status == 2 and cause in result.err and not result.out


def test_python_is_pointed_to_formula():
    for ask in (lambda: gj.parse("rll:2,k"), lambda: gj.max_run(k)):
        with pytest.raises(gj.InputError, match=r"gj\.formula\(\)"):
            ask()


@pytest.mark.parametrize(
    "terms", ["rll:1e15,k", " ".join(["run:k", *random_dna(3000, 10)])], ids=len
)
def test_past_the_limits(terms):
    with pytest.raises(gj.LimitError):
        gj.formula(terms)


def test_a_long_gap_of_weighted_letters_is_refused():
    with pytest.raises(gj.LimitError):
        gj.formula("rll:9000,k", weights={"0": "1-p"})


def test_beside_a_graph(cli, tmp_path):
    (tmp_path / "g.txt").write_text("a a 0\na b 1\nb c 1\nb a 0\nc a 0\n")  # no 111
    report = cli("gf rll:0,k --graph g.txt --format json").json
    assert sympy.sympify(report["expression"]) == check("rll:0,k 111").to_sympy()
