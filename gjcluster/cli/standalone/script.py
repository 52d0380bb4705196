"""The checker as the one file that is handed out."""

import ast
from importlib import resources

# In the order in which a referee would read them.
_PARTS = (
    "claims", "proof", "definitions", "letters", "patterns", "automata", "vectors", "series",
    "roots", "logarithms", "budget", "reading", "sentence", "check",
)  # fmt: skip
_ARRAY_PARTS = (
    "array_claims", "array_proof", "array_machines", "array_strips", "array_markov",
    "array_budget", "array_reading", "array_check",
)  # fmt: skip
ARRAYS_BEGIN = "# ===== The part for arrays begins. To check claims on words, it may be deleted."
ARRAYS_END = "# ===== The part for arrays ends."


def _source(name: str, package: str = "gjcluster.certificates.checker") -> str:
    return resources.files(package).joinpath(f"{name}.py").read_text("utf-8")


def checker_script() -> str:
    """Join the parts. Their imports go to the top, and their docstrings become headings."""
    modules, names, sections = set[str](), dict[str, set[str]](), []
    command_line = _source("main", __package__)
    parts = map(_source, _PARTS + _ARRAY_PARTS)
    for source in (_source("crashes", __package__), *parts, command_line):
        tree = ast.parse(source)
        imports = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        for node in imports:
            if isinstance(node, ast.Import):
                modules.add(ast.unparse(node))
            elif node.level == 0 and not str(node.module).startswith(("__future__", "gjcluster")):
                names.setdefault(str(node.module), set()).update(alias.name for alias in node.names)
        heading = ["-" * 98, *(ast.get_docstring(tree) or "").splitlines()]
        body = source.splitlines()[imports[-1].end_lineno :]
        sections.append("\n".join([*(f"# {line}".rstrip() for line in heading), *body]))
    sections.insert(1 + len(_PARTS), ARRAYS_BEGIN)
    sections.insert(-1, ARRAYS_END)
    lines = [f"from {module} import {', '.join(sorted(names[module]))}" for module in sorted(names)]
    head = "\n".join(["from __future__ import annotations", "", *sorted(modules), *lines])
    usage = (ast.get_docstring(ast.parse(command_line)) or "").partition("\n")[2]
    opening = f'"""{ast.get_docstring(ast.parse(_source("__init__")))}\n{usage}\n"""\n'
    return f"{opening}\n{head}\n\n\n" + "\n\n\n".join(sections) + "\n"
