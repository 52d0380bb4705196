"""A constraint's minimal automaton, to look at and to hand on."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from gjcluster.automata.search import search
from gjcluster.automata.table import DEAD
from gjcluster.errors import InputError, quoted
from gjcluster.limits import Job, Limits
from gjcluster.planning.workspace import Workspace
from gjcluster.reading.edges import START
from gjcluster.storing import Storable
from gjcluster.words.alphabet import Word


def dot_label(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return f'[label="{escaped}"]'


def draw(
    name: str,
    states: int,
    edges: Iterable[tuple[int, int, str]],
    limits: Limits,
    has_start: bool = True,
) -> str:
    """Graphviz's text for an automaton. Parallel edges share an arrow."""
    Job(limits).require(
        "vertices", states, "the drawing would have {} states", "use another format"
    )
    labels = defaultdict(list)
    for source, target, label in edges:
        labels[source, target].append(label)
    lines = [f"digraph {name} {{", "  rankdir=LR;", "  node [shape=circle];"]
    if has_start:
        lines += ["  start [shape=point];", "  start -> 0;"]
    lines += [f"  {a} -> {b} {dot_label(', '.join(texts))};" for (a, b), texts in labels.items()]
    return "\n".join([*lines, "}"])


@dataclass(frozen=True, repr=False)
class Automaton(Storable):
    """The free words label the paths from state 0, and no two states have the same future.

    States are numbered by the first word that reaches each, so equal languages give equal objects.
    """

    alphabet: Word
    state_count: int
    edges: tuple[tuple[int, int, Hashable], ...]
    """Triples (from, to, letter), as `from_graph` takes them with ``start=0``."""
    _needs_start: bool = field(compare=False)
    _limits: Limits = field(compare=False)

    def to_dot(self) -> str:
        """The automaton for Graphviz."""
        edges = ((source, target, str(letter)) for source, target, letter in self.edges)
        return draw("automaton", self.state_count, edges, self._limits)

    def to_edge_list(self) -> str:
        """The text that ``--graph`` reads."""
        for letter in map(str, self.alphabet):
            if len(letter) != 1 or letter.isspace():
                raise InputError(f"an edge list cannot hold the letter {quoted(letter)}; rename it")
        lines = [f"{source} {target} {letter}" for source, target, letter in self.edges]
        return "\n".join([f"{START} 0", *lines] if self._needs_start else lines)

    def __repr__(self) -> str:
        return f"Automaton({self.state_count} states, {len(self.edges)} edges)"


def minimal_automaton(work: Workspace, alphabet: Word, job: Job) -> Automaton:
    minimal = work.minimal(job)
    job.require("words", int((minimal != DEAD).sum()), "the minimal automaton has {} edges")
    rows = minimal.tolist()

    def step(state: int, letter: int) -> int | None:
        return None if rows[state][letter] == DEAD else int(rows[state][letter])

    table, _ = search(0, step, len(alphabet), lambda state: 1, job)
    edges = tuple(
        (source, target, letter)
        for source, row in enumerate(table.tolist())
        for target, letter in zip(row, alphabet, strict=True)
        if target != DEAD
    )
    needs_start = any(rule.depends_on_place for rule in work.rules)
    return Automaton(alphabet, len(table), edges, needs_start, job.limits)
