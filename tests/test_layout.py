"""The source is laid out as the page on the architecture says."""

import ast
import graphlib
import re

import gjcluster as gj
from gjcluster.base import homes, old_pickles
from tests.reference import ROOT

PACKAGE = ROOT / "gjcluster"
LAYERS = re.findall(r"^\| `(\w+)/` \|", (ROOT / "docs" / "architecture.md").read_text(), re.M)
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imports_of(module):
    """Also those inside a function, and those that only the type checker follows."""
    path = FILES[module]
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            folder = ".".join(path.relative_to(ROOT).parts[:-1])
            source = f"{folder}.{node.module}" if node.level else node.module
            for alias in node.names:
                yield f"{source}.{alias.name}" if f"{source}.{alias.name}" in FILES else source


IMPORTS = {module: set(imports_of(module)) & FILES.keys() for module in FILES}


def test_every_file_is_in_a_folder_that_the_manual_lists():
    tops = {path.relative_to(PACKAGE).parts[0] for path in FILES.values()}
    assert tops == {*LAYERS, "__init__.py", "__main__.py"}


def test_imports_point_one_way():
    for module, used in IMPORTS.items():
        if (layer := [*module.split("."), ""][1]) in LAYERS:
            later = set(LAYERS[LAYERS.index(layer) + 1 :])
            assert not later & {name.split(".")[1] for name in used if "." in name}, module
            assert "gjcluster" not in used or layer == "cli", module


def test_imports_form_no_circle():
    assert len(list(graphlib.TopologicalSorter(IMPORTS).static_order())) == len(FILES)


def test_the_checker_imports_nothing_of_the_package():
    checker = "gjcluster.certificates.checker"
    for module, used in IMPORTS.items():
        assert not module.startswith(checker) or all(name.startswith(checker) for name in used)


def test_no_flag_is_spelt_outside_the_command_line():
    flag = re.compile(r"(?<![\w-])--[a-z]| --$|(^|give |with )-[nq] ")
    for module, path in FILES.items():
        if not module.startswith("gjcluster.cli"):
            nodes = ast.walk(ast.parse(path.read_text()))
            texts = [node.value for node in nodes if isinstance(node, ast.Constant)]
            assert not [t for t in texts if isinstance(t, str) and flag.search(t)], module


def test_no_module_takes_a_name_that_old_pickles_use():
    assert not FILES.keys() & {f"gjcluster.{name}" for name in old_pickles.MODULES}


def test_each_lazy_name_is_the_one_that_the_type_checker_sees():
    [block] = re.findall(r"^if TYPE_CHECKING:\n(?: .*\n)+", FILES["gjcluster"].read_text(), re.M)
    seen = {"TYPE_CHECKING": True}
    exec(block, seen)
    names = seen.keys() - {"TYPE_CHECKING", "__builtins__"}
    assert names == set(gj.__all__)
    assert all(homes.find(name) is seen[name] for name in names)


def test_commands_and_tables_use_only_what_objects_make_public():
    for folder in ("cli", "tables"):
        for path in (ROOT / "gjcluster" / folder).rglob("*.py"):
            assert not re.findall(r"(?<!self)(?<!os)\._(?!_|replace|asdict)\w+", path.read_text())
