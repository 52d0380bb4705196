"""The nodes and edges of a text in Graphviz's language (graphviz.org/doc/info/lang.html)."""

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job

Attributes = dict[str, str]

_SKIPPED = r"(?:\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*+"
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_HTML = r"<(?:[^<>]|<[^<>]*>)*+>"
_BARE = r"-?(?:\.\d+|\d+\.\d*)|-?[\w\x80-\U0010ffff]+"
_TOKEN = re.compile(rf"{_SKIPPED}(?:({_QUOTED}|{_HTML}|{_BARE})|(->|--|.|\Z))", re.S)
_OPENING = re.compile(
    rf"{_SKIPPED}(?:strict\s+)?(?:di)?graph\b{_SKIPPED}(?:{_QUOTED}|{_BARE})?{_SKIPPED}\{{",
    re.S | re.I,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME, _END = "a name", "the end"
_DEEPEST = 50


class _Token(NamedTuple):
    kind: str  # a keyword or a sign stands for itself
    text: str
    line: int


class Link(NamedTuple):
    source: str
    target: str
    attributes: Attributes
    line: int


def is_dot(text: str) -> bool:
    return bool(_OPENING.match(text))


def _unquoted(text: str) -> str:
    if text[0] == "<":
        return re.sub("<[^<>]*>", "", text[1:-1])
    if text[0] == '"':
        return re.sub(
            r"\\.", lambda m: {'\\"': '"', "\\\n": ""}.get(m[0], m[0]), text[1:-1], flags=re.S
        )
    return text


def _tokens(text: str) -> Iterator[_Token]:
    line, counted_to = 1, 0
    for match in _TOKEN.finditer(text):
        name, sign = match.groups()
        start = match.start(1 if name else 2)
        line, counted_to = line + text.count("\n", counted_to, start), start
        if not name:
            yield _Token(sign or _END, sign, line)
        else:
            yield _Token(
                name.lower() if name.lower() in _KEYWORDS else _NAME, _unquoted(name), line
            )


class Drawing:
    """Reads the text by recursive descent, into `nodes` and `links`."""

    def __init__(self, name: str, text: str, job: Job) -> None:
        self.nodes: dict[str, Attributes] = {}
        self.links: list[Link] = []
        self._file, self._job, self._tokens = name, job, _tokens(text)
        self._next = next(self._tokens)
        self._joined: dict[tuple[str, ...], Attributes] = {}
        self._is_strict = self._skip("strict")
        self.is_directed = self._skip("digraph")
        self._skip("graph")
        self._skip(_NAME)
        self._block({}, {}, 0)
        self._skip(";")
        self._take(_END)

    def _skip(self, kind: str) -> bool:
        if self._next.kind != kind:
            return False
        self._next = next(self._tokens, self._next)
        return True

    def _take(self, kind: str) -> str:
        token = self._next
        if not self._skip(kind):
            raise InputError(
                f"{self._file}, line {token.line}: this DOT text has "
                f"{quoted(token.text) if token.text else 'nothing'} where {kind} should be"
            )
        return token.text

    def _name(self) -> str:
        name = self._take(_NAME)
        while self._skip("+"):
            name += self._take(_NAME)
        return name

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._skip("["):
            while not self._skip("]"):
                key = self._name()
                self._take("=")
                attributes[key] = self._name()
                self._skip(",")
                self._skip(";")
        return attributes

    def _block(self, node: Attributes, edge: Attributes, depth: int) -> list[str]:
        """Return the nodes between two braces. Defaults that are set there hold only there."""
        if depth > _DEEPEST:
            raise InputError(f"{self._file}: subgraphs may be only {_DEEPEST} deep")
        self._take("{")
        members: list[str] = []
        while not self._skip("}"):
            if self._skip("node"):
                node = node | self._attributes()
            elif self._skip("edge"):
                edge = edge | self._attributes()
            elif self._skip("graph"):
                self._attributes()
            elif not self._skip(";"):
                members += self._statement(node, edge, depth)
        return list(dict.fromkeys(members))

    def _end(self, node: Attributes, edge: Attributes, depth: int) -> list[str]:
        """The nodes on one side of an arrow; none for a setting such as rankdir=LR."""
        if self._skip("subgraph"):
            self._skip(_NAME)
        if self._next.kind == "{":
            return self._block(node, edge, depth + 1)
        names: list[str] = []
        while not names or self._skip(","):
            names.append(self._name())
            if self._skip("="):
                self._name()
                return []
            while self._skip(":"):  # a port
                self._name()
            self.nodes.setdefault(names[-1], dict(node))
        return names

    def _statement(self, node: Attributes, edge: Attributes, depth: int) -> list[str]:
        line, is_subgraph = self._next.line, self._next.kind != _NAME
        ends = [self._end(node, edge, depth)]
        while self._skip("->" if self.is_directed else "--"):
            ends.append(self._end(node, edge, depth))
        attributes = self._attributes()
        if len(ends) == 1 and not is_subgraph:
            for name in ends[0]:
                self.nodes[name] |= attributes
        for sources, targets in pairwise(ends):
            links = len(self.links) + len(sources) * len(targets)
            self._job.require("words", links, f"{self._file} has at least {{}} edges")
            for source, target in product(sources, targets):
                self._join(Link(source, target, edge | attributes, line), attributes)
        return [name for end in ends for name in end]

    def _join(self, link: Link, own: Attributes) -> None:
        """In a strict graph, a second edge between two nodes only changes the first."""
        ends = (link.source, link.target)
        pair = ends if self.is_directed else tuple(sorted(ends))
        if self._is_strict and pair in self._joined:
            self._joined[pair] |= own
        else:
            self._joined[pair] = link.attributes
            self.links.append(link)
