"""The manual's examples run, and its statements hold."""

import dataclasses
import doctest
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import nbclient
import nbformat
import pytest

import gjcluster as gj
from tests.reference import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def name_of(page):
    return str(page.relative_to(ROOT))


def blocks(page, language):
    return re.findall(rf"^ *```{language}\n(.*?)^ *```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=name_of)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pages_with("pycon")
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    result = doctest.DocTestRunner().run(test)
    assert result.attempted and not result.failed


@pages_with("console")
def test_shell_examples(page):
    for block in map(textwrap.dedent, blocks(page, "console")):
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, _, text = step.partition("\n")
            typed, expected = (text, "") if command.startswith("cat >") else ("", text)
            run = subprocess.run(
                command,
                shell=True,
                input=typed,
                text=True,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
            )
            assert doctest.OutputChecker().check_output(expected, run.stdout, doctest.ELLIPSIS), (
                run.stdout
            )


def test_docstring_examples():
    for module in (gj, sys.modules[gj.Constraint.__module__]):
        result = doctest.testmod(module)
        assert result.attempted and not result.failed


def test_the_notebook_gives_what_it_shows():
    def results(notebook):
        outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
        data = (output["data"] for output in outputs if "data" in output)
        return [each.get("text/latex", each["text/plain"]) for each in data]

    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", 4)
    shown = results(notebook)
    assert len(shown) == 13 and results(nbclient.execute(notebook, timeout=120)) == shown


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"[^\d]\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text()):
        text = (page.parent / name).read_text(errors="replace")
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert not anchor or anchor in [
            re.sub("[?,]", "", heading).lower().replace(" ", "-") for heading in headings
        ]


def test_the_stated_limits_are_the_defaults():
    text = (ROOT / "docs" / "guarantees.md").read_text()
    for name, value in dataclasses.asdict(gj.Limits()).items():
        assert f"| `{name}` | {value:,} |" in text


def test_every_exported_name_is_there():
    assert all(getattr(gj, name).__doc__ for name in gj.__all__)


COOKBOOK = re.findall(r"`(.*)` \| ([\d.]+) \|", (ROOT / "docs" / "cookbook.md").read_text())


@pytest.mark.parametrize(("terms", "bits"), COOKBOOK)
def test_the_cookbook_gives_what_it_shows(cli, terms, bits):
    assert cli(f"capacity {terms} --base 2 --digits 6 --format json").json["capacity"] == bits


def test_the_picture_of_an_array_is_the_sample():
    [rows] = gj.ArrayConstraint("11").strip(12).code(48).sample(seed=1)
    drawn = re.findall(r"M(\d+) (\d+)h1", (ROOT / "docs" / "pictures" / "squares.svg").read_text())
    ones = [(x, y) for x, row in enumerate(rows) for y, cell in enumerate(row) if cell == "1"]
    assert [(int(x), int(y)) for x, y in drawn] == ones


def test_the_pages_for_users_are_short():
    others = ("architecture.md", "performance.md")
    pages = [page for page in PAGES if page.parent.name != "audit" and page.name not in others]
    assert sum(len(page.read_text().split()) for page in pages) < 16_000
