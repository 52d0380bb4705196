"""Proved bounds on the capacity, or on the bits at one length, where the automaton is out of reach.

Each way of bounding offers ends, and the best end on each side is kept.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple, Protocol

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.arithmetic.logarithms import logarithm
from gjcluster.arithmetic.precision import Base
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds, Ratio
from gjcluster.automata.components import periods, strong_components
from gjcluster.automata.merging import merge
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import ASTRONOMICAL, Job
from gjcluster.families.windows import SlidingWindow
from gjcluster.planning import planner, stand_ins
from gjcluster.planning.bits import Bits
from gjcluster.planning.capacity import capacity
from gjcluster.planning.stand_ins import Division, StandIn
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.rule import Rule
from gjcluster.transfer import perron
from gjcluster.transfer.blocks import BlockLanguage, Window
from gjcluster.transfer.counting_bound import growth_despite

PLACES = 6
Value = Fraction | float  # the float is -inf
_STATES_BESIDE_BLOCKS = 4000  # before merging
_USUAL_WINDOWS = 5  # that the bounds by blocks read before they settle


class End(NamedTuple):
    value: Value
    proof: str


class Ends(NamedTuple):
    lower: End
    upper: End
    stricter: tuple[list[str], Value] | None  # the best stand-in terms, and their value
    fitting: list[Rule]
    oversize: list[Rule]


class Measure(Protocol):
    """What is bounded. Each method returns a bound on the side that is asked for, or None."""

    def exactly(self, work: Workspace, is_lower: bool, job: Job) -> Value: ...
    def windows_read(self, window: Window) -> int: ...
    def by_blocks(self, language: BlockLanguage, period: int, job: Job) -> Value | None: ...
    def by_growth(self, rate: Fraction, spread: Fraction) -> Value | None: ...


def _fraction(end: Ratio) -> Value:
    return Fraction(int(end.top), int(end.bottom)) if end.bottom else -math.inf


class CapacityMeasure(NamedTuple):
    base: Base

    def exactly(self, work: Workspace, is_lower: bool, job: Job) -> Value:
        low, high = capacity(work, Question(work.letters, self.base, PLACES), job).rates.capacity
        return _fraction(low if is_lower else high)

    def windows_read(self, window: Window) -> int:
        return _USUAL_WINDOWS

    def by_blocks(self, language: BlockLanguage, period: int, job: Job) -> Value | None:
        windows = period // math.gcd(period, language.window.length)
        if (factor := language.growth_factor(windows, job)) is None or factor < 1:
            return None
        low, high = logarithm(Bounds.point(factor), self.base, 60)
        return _fraction(low if language.is_stricter else high) / (windows * language.window.length)

    def by_growth(self, rate: Fraction, spread: Fraction) -> Value | None:
        return _fraction(logarithm(Bounds.point(rate), self.base, 60).low)


class BitsMeasure(NamedTuple):
    length: int
    bits: Callable[[Workspace, Job], Bits]
    counts_all_free_words: bool

    def exactly(self, work: Workspace, is_lower: bool, job: Job) -> Value:
        bits = self.bits(work, job)
        return -math.inf if bits is None else Fraction(bits)

    def windows_read(self, window: Window) -> int:
        return self.length // window.length + 1

    def by_blocks(self, language: BlockLanguage, period: int, job: Job) -> Value | None:
        magnitude = language.magnitude(self.length, job) if self.counts_all_free_words else None
        if not magnitude or not (bounds := magnitude.bit_bounds()):
            return None
        return Fraction(bounds[0] if language.is_stricter else bounds[1])

    def by_growth(self, rate: Fraction, spread: Fraction) -> Value | None:
        if not self.counts_all_free_words:
            return None
        gained = _fraction(logarithm(Bounds.point(rate), 2, 60).low) * self.length
        return Fraction(
            max(0, math.floor(gained - _fraction(logarithm(Bounds.point(spread), 2, 60).high)))
        )


def _named(rules: Sequence[Rule]) -> str:
    return " and ".join(map(str, rules))


def _replacing(oversize: Sequence[Rule], terms: list[str]) -> str:
    return (
        f"{' '.join(terms)} in place of {_named(oversize)}"
        if terms
        else f"without {_named(oversize)}"
    )


class _Search:
    def __init__(
        self, rules: Sequence[Rule], alphabet: Alphabet, measure: Measure, job: Job
    ) -> None:
        self.alphabet, self.measure, self.job = alphabet, measure, job
        self.modest = stand_ins.modest(job)
        self.division = stand_ins.divide(rules, len(alphabet), self.modest)
        if not self.division.oversize:  # so the automaton was built, and it was too slow
            self.modest = job.capped("states", max(job.limits.states // 4000, 1))
            self.division = stand_ins.divide(rules, len(alphabet), self.modest)

    def stand_ins(self, division: Division, is_lower: bool, job: Job) -> Iterator[StandIn]:
        if is_lower:
            return stand_ins.stricter(division, self.alphabet, job)
        return iter([stand_ins.looser(division, self.alphabet, job)])

    def by_terms(self, is_lower: bool) -> Iterator[tuple[End, list[str]]]:
        for work, terms in self.stand_ins(self.division, is_lower, self.modest):
            with suppress(LimitError):
                value = self.measure.exactly(work, is_lower, self.job)
                yield End(value, _replacing(self.division.oversize, terms)), terms

    def by_blocks(self, is_lower: bool) -> Iterator[End]:
        """Cut one window into blocks. The other rules then have only a few hundred states."""
        rules = [*self.division.fitting, *self.division.oversize]
        small = self.job.capped("states", _STATES_BESIDE_BLOCKS)
        for rule in self.division.oversize:
            if not isinstance(rule, SlidingWindow):
                continue
            rest = stand_ins.divide([r for r in rules if r is not rule], len(self.alphabet), small)
            for work, terms in self.stand_ins(rest, is_lower, small):
                if (end := self._cut(rule, work, is_lower)) is not None:
                    others = f", and {_replacing(rest.oversize, terms)}" if rest.oversize else ""
                    yield end._replace(proof=end.proof + others)

    def _cut(self, rule: SlidingWindow, others: Workspace, is_lower: bool) -> End | None:
        window, marks = Window(*rule.quota[:3]), np.array(self.alphabet.marks(rule.quota.counted))
        table = merge(others.automaton(self.job), marks, self.job).table
        period = math.lcm(*periods(strong_components(table)))
        windows = self.measure.windows_read(window) * period // math.gcd(period, window.length)
        if (blocks := planner.block_count(window, len(table), windows, self.job)) is None:
            return None
        language = BlockLanguage(window, blocks, table, marks, is_lower)
        if (value := self.measure.by_blocks(language, period, self.job)) is None:
            return None
        verdict = (
            "allowing what surely keeps it" if is_lower else "forbidding what surely breaks it"
        )
        return End(value, f"{rule} by the weights of {blocks} blocks, {verdict}")

    def by_counting(self) -> Iterator[End]:
        """Rules with few forbidden words take little from the others. The rest need stand-ins."""
        rare = [rule for rule in self.division.oversize if rule.endings() is not None]
        common = [rule for rule in self.division.oversize if rule.endings() is None]
        endings = sum((Counter(rule.endings()) for rule in rare), Counter[int]())
        if not rare or max(endings.values(), default=0) >= ASTRONOMICAL:
            return
        for work, terms in self.stand_ins(
            Division(self.division.fitting, common), True, self.modest
        ):
            if (growth := _growth_despite(work, endings, self.job)) is None:
                continue
            if (value := self.measure.by_growth(*growth)) is not None:
                others = f", and {_replacing(common, terms)}" if common else ""
                yield End(value, f"a count of the words that {_named(rare)} can spoil{others}")


def _growth_despite(
    work: Workspace, endings: Counter[int], job: Job
) -> tuple[Fraction, Fraction] | None:
    """A rate x and a spread R with N(n) >= x^n / R.

    The words that are counted start inside a component, so the rules must not depend on the place.
    """
    components = work.components(job)
    if any(rule.depends_on_place for rule in work.rules) or not len(components.table):
        return None
    enclosure = perron.radius_bounds(components, 30, None, job.limits.work // 10, job)
    if enclosure is None:
        return None
    spread = Fraction(1)
    if enclosure.leading is not None:
        spread = perron.unevenness(enclosure.vectors[enclosure.leading])
    rate = growth_despite(Fraction(_fraction(enclosure.bounds.low)), spread, endings)
    return None if rate is None else (rate, spread)


def ends(rules: Sequence[Rule], alphabet: Alphabet, measure: Measure, job: Job) -> Ends:
    """A measure of one length must be given no window that is longer."""
    for rule in rules:
        if isinstance(rule, SlidingWindow) and rule.quota.least > rule.quota.most:
            end = End(-math.inf, f"no {rule.quota.length} letters obey {rule}")
            return Ends(end, end, None, list(rules), [])
    search = _Search(rules, alphabet, measure, job)
    written = max(search.by_terms(is_lower=True), key=lambda pair: pair[0].value, default=None)
    lowers = [written[0]] if written else []
    lowers += [*search.by_blocks(is_lower=True), *search.by_counting()]
    lower = max(lowers, key=lambda end: end.value, default=None)
    if lower is None or lower.value == -math.inf:
        lower, written = End(-math.inf, "nothing stricter with endless words was found"), None
    free = measure.exactly(Workspace(len(alphabet), []), False, job)
    uppers = [end for end, _ in search.by_terms(is_lower=False)]
    uppers += [*search.by_blocks(is_lower=False), End(free, "with nothing forbidden")]
    stricter = (written[1], written[0].value) if written and written[0].value > -math.inf else None
    return Ends(lower, min(uppers, key=lambda end: end.value), stricter, *search.division)
