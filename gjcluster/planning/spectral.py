"""The de Bruijn graph of a constraint, and T/S from it."""

from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.base.advice import Option, Phrase
from gjcluster.base.limits import Job
from gjcluster.planning.counts import free_counts
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer import debruijn


def graph(work: Workspace, limit: str, instead: Phrase, job: Job) -> debruijn.Graph:
    """The graph, unless its vertices are past `limit`."""
    length = max(map(len, work.words(job)), default=1)
    job.require("degree", length, "the de Bruijn graph's vertices have {} letters", instead)
    counts = free_counts(work, range(length + 1), None, job)
    job.require(limit, counts[-1], "the de Bruijn graph has {} vertices", instead)
    job.require("states", sum(counts), "the de Bruijn graph is built from {} words", instead)
    return work.kept.graph.get(lambda: debruijn.build_graph(work.automaton(job), counts, job))


def quotient(work: Workspace, job: Job) -> Quotient:
    return work.kept.by_spectral.get(
        lambda: debruijn.bridge(graph(work, "vertices", ("use ", Option("method", "auto")), job))
    )
