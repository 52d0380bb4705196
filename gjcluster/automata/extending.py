"""The words that lie inside a sequence that is endless both ways, and all of whose parts are free.

Every substring of a free word must be free. So the start accepts whatever any state does, and such
a sequence is the label of an endless path, which comes from a cycle and goes to one.
"""

from gjcluster.automata.components import strong_components
from gjcluster.automata.search import search
from gjcluster.automata.table import DEAD, SparseMatrix, adjacency, restrict, sorted_distinct
from gjcluster.base.estimates import subset_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job

_PATIENCE = 16  # times the automaton's states, for the quick test


def _reached(matrix: SparseMatrix, sources: Array) -> Array:
    """The states that the sources lead to, in order."""
    from scipy.sparse.csgraph import breadth_first_order

    size, edges = matrix.shape[0], matrix.nnz + len(sources)
    targets = np.concatenate([matrix.indices, sources]).astype(np.int32)
    parts = np.ones(edges), targets, np.append(matrix.indptr, edges).astype(np.int32)
    with_root = type(matrix)(parts, (size + 1, size + 1))
    return np.sort(breadth_first_order(with_root, size, return_predecessors=False))[:-1]


def without_dead_ends(table: Table) -> Table:
    """The automaton of the empty word, and of the words that can go on for ever."""
    backward = adjacency(table, np.float64).T.tocsr()
    lasting = _reached(backward, strong_components(table).states)
    return restrict(table, lasting) if len(lasting) else np.full_like(table[:1], DEAD)


def _without_repeats(rows: Array) -> Array:
    """A hash brings equal rows together. Where it fails, a row is merely kept twice."""
    factors = np.random.default_rng(0).integers(1 << 62, size=rows.shape[1])
    rows = rows[np.argsort(rows @ factors)]
    return rows[np.append(True, (rows[1:] != rows[:-1]).any(axis=1))] if len(rows) else rows


def extends_left(table: Table, job: Job) -> bool:
    """Whether a quick test shows that each free word w has a letter a with aw free.

    A row has the state after w, and those after each aw. It is settled once one equals the first.
    """
    padded, letters = np.vstack([table, np.full_like(table[:1], DEAD)]), table.shape[1]
    rows, room = np.append(0, table[0])[None], _PATIENCE * len(table) + 100
    while len(rows := rows[(rows[:, 0] != DEAD) & (rows[:, 1:] != rows[:, :1]).all(axis=1)]):
        rows[:, 1:].sort(axis=1)
        rows = _without_repeats(rows)
        room -= len(rows) + 10
        if room < 0 or rows.size * letters > 4 * job.limits.states or (rows[:, -1] == DEAD).any():
            return False
        rows = padded[rows].transpose(0, 2, 1).reshape(-1, letters + 1)
    return True


def with_endless_past(table: Table, job: Job) -> Table:
    """A state is that of the table, and the set of those at which an endless past can have led.

    Once the set holds that state, it adds nothing, and is left empty.
    """

    def state_of(own: int, members: Array) -> tuple[int, bytes]:
        return own, b"" if own in members else members.astype(np.int32).tobytes()

    def step(state: tuple[int, bytes], letter: int) -> tuple[int, bytes] | None:
        own, members = int(table[state[0], letter]), np.frombuffer(state[1], np.int32)
        if own == DEAD or not len(members):
            return None if own == DEAD else (own, b"")
        targets = table[members, letter]
        targets = sorted_distinct(targets[targets != DEAD])
        return state_of(own, targets) if len(targets) else None

    def weigh(state: tuple[int, bytes]) -> int:
        return subset_weight(len(state[1]) // 64, table.shape[1])

    pasts = _reached(adjacency(table, np.float64), strong_components(table).states)
    return search(state_of(0, pasts), step, table.shape[1], weigh, job)[0]
