"""The stand-alone checker runs on Python 3.9, and a crash is never a verdict."""

import ast
import builtins
import json
import os
import random
import re
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

import gjcluster as gj
from gjcluster.certificates import verifying
from gjcluster.certificates.checker import patterns, reading
from gjcluster.certificates.checker.budget import Budget
from gjcluster.certificates.checker.claims import Rejected
from gjcluster.cli.standalone.script import checker_script
from tests.certificates.forging import with_one_change
from tests.families.definitions import KINDS, random_constraint
from tests.reference import ROOT

SCRIPT = checker_script()
NODES = list(ast.walk(ast.parse(SCRIPT)))
SAMPLE = ROOT / "tests" / "stored" / "1.1" / "v2-vector.json"

# All that the checker takes from Python. Look a name up in the manual of 3.9 before adding it.
LIBRARY = """
    __future__.annotations argparse.ArgumentParser collections.abc.Callable collections.abc.Hashable
    collections.abc.Iterable collections.abc.Iterator collections.abc.Sequence
    contextlib.AbstractContextManager contextlib.contextmanager contextlib.nullcontext
    decimal.Context decimal.Decimal decimal.MAX_EMAX decimal.ROUND_CEILING decimal.ROUND_FLOOR
    decimal.localcontext fractions.Fraction itertools.accumulate itertools.takewhile json.dumps
    json.loads math.ceil math.gcd math.inf math.isqrt numbers.Rational operator.eq re.ASCII
    re.DOTALL re.compile re.findall re.fullmatch re.search sys.__excepthook__ sys.excepthook
    sys.exit sys.hexversion sys.maxunicode sys.stderr typing.Any typing.BinaryIO typing.NamedTuple
    typing.Optional typing.Union binascii.a2b_base64 itertools.islice math.frexp operator.ge
    operator.le struct.unpack
"""
BUILT_IN = """
    Exception MemoryError OSError RecursionError RuntimeError ValueError __name__ abs all any bool
    bytes chr dict divmod enumerate float frozenset int isinstance len list map max min object open
    pow print range reversed set sorted str sum super tuple type zip filter
"""
METHODS = """
    __getitem__ _replace add_argument append as_integer_ratio bit_length copy decode denominator
    endswith files findall get index insert is_finite isascii isatty join json keys numerator
    parse_args partition pop quantize replace rsplit setdefault split strip to_integral_value union
    update items
"""
KEYWORDS = """
    ArgumentParser:description Context:traps _replace:forbidden accumulate:initial
    add_argument:action add_argument:default add_argument:help add_argument:metavar
    add_argument:nargs add_argument:type loads:object_pairs_hook loads:parse_int max:default
    pay_for_series_step:is_extra print:file min:default sorted:key
"""


def nodes(*kinds):
    return [node for node in NODES if isinstance(node, kinds)]


def taken_from_python():
    modules = {alias.name for node in nodes(ast.Import) for alias in node.names}
    library = {f"{n.module}.{alias.name}" for n in nodes(ast.ImportFrom) for alias in n.names}
    own = {node.name for node in nodes(ast.FunctionDef, ast.ClassDef)}
    own |= {node.target.id for node in nodes(ast.AnnAssign) if isinstance(node.target, ast.Name)}
    own |= {node.attr for node in nodes(ast.Attribute) if isinstance(node.ctx, ast.Store)}
    methods = set()
    for node in nodes(ast.Attribute):
        if ast.unparse(node.value) in modules:
            library.add(ast.unparse(node))
        elif node.attr not in own:
            methods.add(node.attr)
    keywords = {
        f"{ast.unparse(call.func).rpartition('.')[2]}:{keyword.arg}"
        for call in nodes(ast.Call)
        for keyword in call.keywords
        if ast.unparse(call.func) not in own
    }
    built_in = vars(builtins).keys() - {"_"}  # which a doctest leaves there
    return library, {node.id for node in nodes(ast.Name)} & built_in, methods, keywords


def test_the_syntax_and_the_library_calls_are_those_of_3_9():
    ast.parse(SCRIPT, feature_version=(3, 9))
    known = LIBRARY, BUILT_IN, METHODS, KEYWORDS
    for used, names in zip(taken_from_python(), known, strict=True):
        assert not used - set(names.split())


def test_no_union_of_types_is_evaluated():
    assert "from __future__ import annotations" in SCRIPT
    hints = [getattr(node, field, None) for node in NODES for field in ("annotation", "returns")]
    unevaluated = {part for hint in hints if hint for part in ast.walk(hint)}
    unions = [node for node in nodes(ast.BinOp) if isinstance(node.op, ast.BitOr)]
    assert unions and not [ast.unparse(node) for node in unions if node not in unevaluated]


def test_no_regular_expression_is_possessive_or_atomic():
    for node in nodes(ast.Constant):
        if isinstance(node.value, str):
            outside_classes = re.sub(r"\\.|\[[^]]*\]", "x", node.value)
            assert not re.search(r"[*+?}]\+|\(\?>", outside_classes), node.value


def short_texts(signs, longest):
    return ("".join(text) for n in range(longest + 1) for text in product(signs, repeat=n))


@pytest.mark.parametrize("name", ["automaton", "levels"])
def test_a_spaced_list_is_just_its_items(name):
    for text in short_texts("1- \n\u0661", 6):
        items = {"1", "11", "-"} if name == "automaton" else {"1", "11"}
        try:
            found = reading.spaced(text, name, None, Budget(1, print), digits=2)
        except Rejected:
            found = None
        assert found == (text.split(" ") if set(text.split(" ")) <= items else None)


def test_a_class_is_read_without_going_back():
    possessive = rf"\[\^?+{patterns.LETTER}(?:(?!\]){patterns.LETTER})*+"
    for ending in (r"\]?", r"\]\Z"):
        ours, theirs = re.compile(patterns.OPEN_CLASS + ending), re.compile(possessive + ending)
        for text in short_texts("[]^\\a", 6):
            assert ours.findall(f"[{text}") == theirs.findall(f"[{text}")


def python(version):
    """That interpreter, from pyenv or the path."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    found = [*pyenv.glob(f"versions/{version}.*/bin/python"), shutil.which(f"python{version}")]
    for path in filter(None, found):
        if subprocess.run([path, "-V"], capture_output=True).returncode == 0:
            return path
    return pytest.skip(f"there is no Python {version}")


def run(interpreter, folder, *arguments, script=SCRIPT):
    (folder / "checker.py").write_text(script)
    command = [interpreter, "-I", "-S", folder / "checker.py", *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    """True ones of every kind of term, and altered ones."""
    folder, rng = tmp_path_factory.mktemp("certificates"), random.Random(0)
    true = [*ROOT.glob("tests/stored/*/v[12]-*.json")]
    for seed in range(len(KINDS)):
        true.append(folder / f"{seed}.json")
        random_constraint(seed)[0].certificate(true[-1], version=2)
    altered = [folder / f"altered-{number}.json" for number in range(4 * len(true))]
    for path, original in zip(altered, 4 * true, strict=True):
        path.write_text(json.dumps(with_one_change(json.loads(original.read_text()), rng)))
    return true, ["--effort", "1", *altered]


@pytest.mark.parametrize("version", ["3.9", "3.10", "3.13"])
def test_other_pythons_give_the_same_verdicts(version, certificates, tmp_path):
    true, altered = certificates
    status, out, err = run(python(version), tmp_path, *true)
    assert (status, out.count("Proved"), err) == (0, len(true), "")
    verdicts = run(python(version), tmp_path, *altered)
    assert verdicts == run(sys.executable, tmp_path, *altered) and verdicts[0] in (1, 3)


def test_python_3_8_is_told_that_it_is_too_old(tmp_path):
    status, _, err = run(python("3.8"), tmp_path, SAMPLE)
    assert status == 4 and "3.9 or later" in err


@pytest.mark.parametrize("line", ["Polynomial = list[int]", "words = language(claim, budget)"])
def test_a_crash_while_loading_or_checking_is_no_verdict(line, tmp_path):
    broken = SCRIPT.replace(line, "1 / 0")
    status, out, err = run(sys.executable, tmp_path, SAMPLE, script=broken)
    assert (status, out) == (4, "") and "ZeroDivisionError" in err


def test_a_crash_of_verify_is_no_verdict(cli, monkeypatch):
    gj.rll(1, 3).certificate("c.json")
    monkeypatch.setattr(verifying, "check", lambda *arguments: 1 / 0)
    result = cli("verify c.json --format json")
    assert result.status == 4 and not result.json["proved"] and "ZeroDivisionError" in result.err
