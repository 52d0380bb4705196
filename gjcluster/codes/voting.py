"""Decoding format 1, in which a damaged or reversed read looks like any other word."""

from collections.abc import Iterator
from itertools import islice, product

from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes import indexed
from gjcluster.codes.indexed import Layout
from gjcluster.codes.message import HEAD_BYTES, data_in, size_in
from gjcluster.codes.pools import Outcome, Pool, best_of_each, is_contested, rivals

MOST_NAMED = 10_000  # strands or reads, in an error
_MOST_TRIES, _MOST_TRIED_BYTES = 1024, 10**8


def _winners(pool: Pool, places: Array) -> Array:
    """A candidate for each place, so that the most reads agree and no read is taken twice.

    A read as it was given, and then an earlier one, wins a tie.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    scores = pool.reads + pool.forward / (4 * pool.reads + 1) + 1 / (100 + pool.firsts)
    winners = best_of_each(places, scores)
    _, owners, readings = np.unique(pool.firsts, return_inverse=True, return_counts=True)
    if len(np.unique(owners[winners])) == len(winners):
        return winners
    # Only the places that some read links to another need a matching. Each may stay empty.
    is_linked = np.isin(places, places[readings[owners] > 1])
    linked = np.flatnonzero(is_linked)
    rows, columns = (np.unique(each[linked], return_inverse=True)[1] for each in (places, owners))
    size, width = rows.max() + 1, columns.max() + 1
    keys = rows * width + columns
    best = best_of_each(keys, scores[linked])
    gains = np.append(scores[linked[best]] + 1, np.ones(size))
    edges = (
        np.append(rows[best], np.arange(size)),
        np.append(columns[best], width + np.arange(size)),
    )
    graph = csr_array((gains, tuple(end.astype(np.int32) for end in edges)))
    rows, columns = min_weight_full_bipartite_matching(graph, maximize=True)
    taken = (rows.astype(np.int64) * width + columns)[columns < width]
    chosen = np.append(
        winners[~is_linked[winners]], linked[best[np.searchsorted(keys[best], taken)]]
    )
    return chosen[np.argsort(places[chosen])]


def _close_calls(pool: Pool, places: Array, winners: Array) -> Iterator[Array]:
    """The winners, and then the same with rivals in some places, if those are few."""
    yield winners
    others = np.flatnonzero(rivals(pool, places, winners))
    while True:  # a rival whose read has won elsewhere needs a rival there too
        is_settled = ~np.isin(places[winners], places[others])
        viable = others[~np.isin(pool.firsts[others], pool.firsts[winners[is_settled]])]
        if len(viable) == len(others):
            break
        others = viable
    disputed = np.unique(places[others])  # which are also their positions among the winners
    if 2 ** min(len(disputed), 64) <= _MOST_TRIES:
        options = [[winners[place], *others[places[others] == place]] for place in disputed]
        tries = min(_MOST_TRIES, _MOST_TRIED_BYTES // pool.numbers[0].size // len(winners))
        for choice in islice(product(*options), 1, tries):
            changed = winners.copy()
            changed[disputed] = choice
            yield changed


def _strand_counts(pool: Pool, places: Array, pieces: Array, layout: Layout) -> list[int]:
    """What the best-read heads say of the number of strands."""
    firsts = [np.flatnonzero(places == at) for at in range(-(-HEAD_BYTES // layout.piece_bytes))]
    ranked = [each[np.lexsort((pool.firsts[each], -pool.reads[each]))][:8] for each in firsts]
    heads = (pieces[list(choice)].tobytes() for choice in islice(product(*ranked), _MOST_TRIES))
    counts = (-(-size // layout.piece_bytes) for head in heads if (size := size_in(head, 1)))
    return [count for count in dict.fromkeys(counts) if count <= 1 << layout.index_bits][:4]


def gaps(places: Array, stop: int) -> tuple[int, ...]:
    return tuple(np.setdiff1d(np.arange(min(stop, len(places) + MOST_NAMED)), places).tolist())


def _attempts(whole: Pool, own: Array, layout: Layout, is_commonest: bool) -> Iterator[Outcome]:
    """`own` is the candidates that have the layout."""
    places, pieces = indexed.split(whole.numbers[own], layout)
    counts = _strand_counts(whole.where(own), places, pieces, layout)
    for strands in counts:
        inside = np.flatnonzero(places < strands)
        pool, at = whole.where(own[inside]), places[inside]
        winners = _winners(pool, at)
        if len(winners) == strands:
            for chosen in _close_calls(pool, at, winners):
                if (data := data_in(pieces[inside[chosen]].tobytes(), 1)) is not None:
                    yield Outcome(1, own[inside[chosen]], data, strands)
        missing, lacking = gaps(at[winners], strands)[:MOST_NAMED], strands - len(winners)
        contested = is_contested(pool, at, winners)
        yield Outcome(1, own[inside[winners]], None, strands, missing, lacking, contested)
    if not counts and is_commonest:  # with no head, only the gaps show
        winners = _winners(whole.where(own), places)
        taken = places[winners]
        last = taken[taken <= 2 * np.arange(len(taken)) + 1].max(initial=0)  # past it, just strays
        missing = gaps(taken, int(last) + 1)
        yield Outcome(1, own[winners], missing=missing, lacking=len(missing))


def attempts(pool: Pool, bits: int) -> Iterator[Outcome]:
    """For each layout and each head, the best-read first. An outcome may be a failure."""
    if bits < 8:
        return
    extras = indexed.extras_of(pool.numbers, bits)
    ranked = np.argsort(-np.bincount(extras, pool.reads), kind="stable").tolist()
    for extra in ranked:
        own, layout = np.flatnonzero(extras == extra), Layout(bits, extra)
        if len(own) and layout.is_possible:
            yield from _attempts(pool, own, layout, extra == ranked[0])
