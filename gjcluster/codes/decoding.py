"""From the reads of a pool to the one message in them, or to the reason why there is none."""

from collections.abc import Callable, Iterable, Iterator
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

from gjcluster.automata.table import sorted_distinct
from gjcluster.base.advice import Blank, Option
from gjcluster.base.errors import DecodeError, counted
from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes import indexed, reads, spares, voting
from gjcluster.codes.coder import Coder
from gjcluster.codes.in_order import InOrder
from gjcluster.codes.message import WRONG_TERMS
from gjcluster.codes.pools import Counter, Outcome, Pool
from gjcluster.codes.voting import MOST_NAMED

_SHOWN, _MOST_MESSAGES = 12, 16
_HELD_BYTES = 1 << 22  # of words in order, before they go to disk


class Decoded(NamedTuple):
    """The fields of a `Decoding`, and what is wrong with the reads that were skipped."""

    version: int
    reads: int
    used: int
    strands: int
    repaired: int = 0
    has_other_message: bool = False
    faults: tuple[str, ...] = ()


def _listed(numbers: Iterable[int]) -> str:
    texts = [str(number + 1) for number in numbers]
    return ", ".join(texts[:_SHOWN]) + " and more" * (len(texts) > _SHOWN)


class _Reader:
    """Turns reads into candidates, and notes those that give none."""

    def __init__(self, coder: Coder, in_order: InOrder) -> None:
        self.coder, self.in_order = coder, in_order
        self.counter, self.is_in_order = Counter(coder.batches.rank_bytes), True
        self.seen, self.not_free = 0, list[int]()

    def _numbers(self, text: reads.Text) -> Iterator[tuple[Array, Array, Array]]:
        """The numbers, their reads, and all the reads that have a word of the code."""
        coder = self.coder
        for rows, owners in reads.middles(text, coder.shape, len(coder.alphabet), coder.batch):
            ranks, is_free = coder.batches.rank(rows)
            is_used = is_free & indexed.gather(ranks, coder.book.size)
            yield ranks if is_used.all() else ranks[is_used], owners[is_used], owners[is_free]

    def leave_order(self) -> None:
        first = 0
        for numbers in self.in_order.numbers() if self.is_in_order else ():
            self.counter.add(numbers, np.arange(first, first + len(numbers)), is_forward=True)
            first += len(numbers)
        self.is_in_order = False

    def add(self, batch: list[object]) -> None:
        alphabet, text = self.coder.alphabet, reads.to_text(batch, self.seen, self.coder.alphabet)
        forward = list(self._numbers(text))
        self.seen += len(batch)
        is_plain = len(forward) == 1 and np.array_equal(forward[0][1], text.reads)
        if self.is_in_order and is_plain and self.in_order.takes(forward[0][0]):
            return
        self.leave_order()
        backward = list(self._numbers(text.other_strand(alphabet))) if alphabet.nucleotides else []
        is_free = np.zeros(len(batch), bool)
        for parts, is_forward in (forward, True), (backward, False):
            for numbers, owners, free in parts:
                self.counter.add(numbers, owners, is_forward)
                is_free[free - text.reads[0]] = True
        self.not_free += text.reads[~is_free][: MOST_NAMED - len(self.not_free)].tolist()

    def faults(self, pool: Pool, used: Array) -> list[str]:
        others = sorted_distinct(pool.without(used).firsts)[: _SHOWN + 1].tolist()
        kinds = [
            ("not free, or not of this length and shape", self.not_free),
            ("damaged, or from other data", others),
        ]
        return [f"{kind}: input word {_listed(numbers)}" for kind, numbers in kinds if numbers]


def _is_real(outcome: Outcome) -> bool:
    """Whether chance is no likely cause of it."""
    return outcome.strands is not None and (outcome.version == 1 or len(outcome.used) > 2)


class _Search:
    """The messages in a pool, and the failed attempts at what is left of it."""

    def __init__(self, pool: Pool, bits: int) -> None:
        self._pool, self._bits, self._is_taken = pool, bits, np.zeros(len(pool.reads), bool)
        self._messages: dict[bytes | None, Outcome] = {}
        in_format_1, in_format_2 = self._try(voting.attempts), self._try(spares.attempts)
        known = 0
        while known < len(self._messages):  # another may have lost its votes to the last one
            known, in_format_1 = len(self._messages), self._try(voting.attempts)
        failures = in_format_1 + in_format_2
        self.failures = [each for each in failures if not self._is_taken[each.used].any()]

    def _try(self, attempts: Callable[[Pool, int], Iterator[Outcome]]) -> list[Outcome]:
        free, failures = np.flatnonzero(~self._is_taken), []
        for outcome in attempts(self._pool.where(free), self._bits) if len(free) else ():
            outcome = outcome._replace(used=free[outcome.used])
            if outcome.data is None:
                failures.append(outcome)
            else:
                self._messages.setdefault(outcome.data, outcome)
                self._is_taken |= np.isin(self._pool.firsts, self._pool.firsts[outcome.used])
        return failures

    def messages(self) -> list[Outcome]:
        """The best read first."""
        return sorted(
            self._messages.values(), key=lambda each: (-self._pool.reads_of(each.used), each.data)
        )

    def has_fragment(self) -> bool:
        """In format 1 a damaged head proves little. But damage falls on all eight layouts alike."""
        least = max(8, self._pool.reads_of(~self._is_taken) // 3)
        real = filter(_is_real, self.failures)
        return any(each.version == 2 or self._pool.reads_of(each.used) >= least for each in real)


def _problem(outcome: Outcome | None, is_most_skipped: bool) -> str:
    if outcome is None or (is_most_skipped and not _is_real(outcome)):
        return f"most of {WRONG_TERMS}"
    second = "the reads seem to hold a second message, which is mixed with the first"
    if not outcome.lacking:
        changed = f"a word was changed, or {WRONG_TERMS}"
        return f"the checksum does not match: {second if outcome.is_contested else changed}"
    lacking = (
        f"{counted(outcome.lacking, 'strand')} {'is' if outcome.lacking == 1 else 'are'} lacking"
    )
    if outcome.version == 2:
        came = len(outcome.used)
        return f"{lacking}: it takes any {outcome.strands:,} sound ones, and {came:,} came"
    missing = f"missing: encoded word {_listed(outcome.missing)}"
    if outcome.strands is None:  # only the first words say how many there are
        return f"at least {lacking}; {missing}, and perhaps the last ones"
    doubts = [second] * outcome.is_contested + [f"or {WRONG_TERMS}"] * is_most_skipped
    return "; ".join([f"{missing}; {lacking} of {outcome.strands:,}", *doubts])


def _failure(reader: _Reader, pool: Pool, failures: list[Outcome]) -> DecodeError:
    best = max(failures, key=lambda each: (_is_real(each), pool.reads_of(each.used)), default=None)
    used = best.used if best else np.zeros(0, np.intp)
    problem = _problem(best, 2 * pool.reads_of(used) < reader.seen)
    text = "; ".join([problem, *reader.faults(pool, used)])
    return DecodeError(
        text, best.missing if best else (), reader.not_free, best.lacking if best else 0
    )


def _chosen(messages: list[Outcome], pool: Pool, number: int | None) -> Outcome:
    if len(messages) >= (number or 1) and (number or len(messages) == 1):
        return messages[(number or 1) - 1]
    described = (
        f"{place} has {counted(len(each.data or b''), 'byte')} in "
        f"{counted(pool.reads_of(each.used), 'read')}"
        for place, each in enumerate(messages[:_MOST_MESSAGES], 1)
    )
    second = "a second message: " if number is None else "fewer messages: "
    error = DecodeError(f"the reads hold {second}message {', and '.join(described)}")
    raise error.offering(("choose one with ", Option("message", Blank("N"))))


def decode(
    coder: Coder, words: Iterable[object], write: Callable[[bytes], object], number: int | None
) -> Decoded:
    """What is written counts only if this returns. `number` chooses among several messages."""
    bits = coder.data_bits()
    with SpooledTemporaryFile(_HELD_BYTES) as spool:
        reader = _Reader(coder, InOrder(bits, spool))
        for batch in coder.in_batches(words):
            reader.add(batch)
        if not reader.seen:
            raise DecodeError("there are no words to decode")
        if reader.is_in_order and reader.in_order.is_whole and (number or 1) == 1:
            reader.in_order.write(write)
            return Decoded(1, reader.seen, reader.seen, reader.seen)
        reader.leave_order()
    pool = reader.counter.pool()
    search = _Search(pool, bits)
    if not (messages := search.messages()):
        raise _failure(reader, pool, search.failures)
    chosen = _chosen(messages, pool, number)
    version, used, data, strands = chosen[:4]
    write(data or b"")
    agreeing = min(pool.reads_of(used), reader.seen)
    has_other = len(messages) > 1 or search.has_fragment()
    faults = tuple(reader.faults(pool, used))
    return Decoded(version, reader.seen, agreeing, strands or 0, chosen.repaired, has_other, faults)
