"""The checker as the one file that is handed out."""

import ast
from importlib import resources

# In the order in which a referee would read them.
_PARTS = (
    "claims", "proof", "definitions", "letters", "patterns", "automata", "vectors", "series",
    "roots", "logarithms", "budget", "reading", "sentence", "main",
)  # fmt: skip


def _source(name: str) -> str:
    return (
        resources.files("gjcluster.certificates.checker").joinpath(f"{name}.py").read_text("utf-8")
    )


def checker_script() -> str:
    """Join the parts. Their imports go to the top, and their docstrings become headings."""
    modules, names, sections = set[str](), dict[str, set[str]](), []
    for part in _PARTS:
        source = _source(part)
        tree = ast.parse(source)
        imports = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        for node in imports:
            if isinstance(node, ast.Import):
                modules.add(ast.unparse(node))
            elif node.level == 0 and node.module != "__future__":
                names.setdefault(str(node.module), set()).update(alias.name for alias in node.names)
        heading = ["-" * 98, *(ast.get_docstring(tree) or "").splitlines()]
        body = source.splitlines()[imports[-1].end_lineno :]
        sections.append("\n".join([*(f"# {line}".rstrip() for line in heading), *body]))
    lines = [f"from {module} import {', '.join(sorted(names[module]))}" for module in sorted(names)]
    head = "\n".join(["from __future__ import annotations", "", *sorted(modules), *lines])
    return f"{_source('__init__')}\n{head}\n\n\n" + "\n\n\n".join(sections) + "\n"
