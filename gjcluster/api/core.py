"""What a constraint is made from, and what each kind of question needs of it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn, Self

from gjcluster.alphabets.alphabet import Word
from gjcluster.base.arguments import checked_flag
from gjcluster.base.caching import Kept
from gjcluster.base.errors import counted, quoted
from gjcluster.base.limits import Job, Limits
from gjcluster.base.pickling import Data, Storable
from gjcluster.planning.workspace import Workspace
from gjcluster.results.generating_function import GeneratingFunction
from gjcluster.terms.forbidden import Forbidden, to_forbidden
from gjcluster.terms.given import Terms, terms_from_data, terms_to_data

_SHOWN_TERMS = 6


def _shown(forbidden: Forbidden) -> str:
    terms = forbidden.terms()
    shown = [quoted(term, 24) for term in terms[:_SHOWN_TERMS]]
    if len(terms) > _SHOWN_TERMS:
        shown.append("...")
    shown += (f"<graph of {counted(len(g.edges), 'edge')}>" for g in forbidden.sorted_graphs()[:2])
    for compound in forbidden.sorted_compounds()[:2]:
        parts = sorted(map(_shown, compound.parts))
        more = ["..."] * (len(parts) > _SHOWN_TERMS)
        shown.append(f"{compound.kind}({', '.join(parts[:_SHOWN_TERMS] + more)})")
    return f"[{', '.join(shown)}]"


class ConstraintCore(Storable):
    __slots__ = ("_forbidden", "_kept_function", "_kept_words", "_limits", "_terms", "_work")
    _terms: Terms
    _limits: Limits
    _forbidden: Forbidden
    _work: Workspace
    _kept_words: Kept[tuple[Word, ...]]
    _kept_function: Kept[GeneratingFunction]

    def _initialise(self, terms: Terms, limits: Limits) -> Self:
        forbidden = to_forbidden(terms, Job(limits))
        values = {
            "_terms": terms,
            "_limits": limits,
            "_forbidden": forbidden,
            "_work": Workspace(len(forbidden.alphabet), forbidden.rules()),
            "_kept_words": Kept(),
            "_kept_function": Kept(),
        }
        for name, value in values.items():
            object.__setattr__(self, name, value)
        return self

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("a Constraint cannot be changed; make another with & or with_limits")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        """Whether the alphabets and the sets of terms are equal. Nothing is listed to tell."""
        return isinstance(other, ConstraintCore) and self._forbidden == other._forbidden

    def __hash__(self) -> int:
        return hash(self._forbidden)

    def _to_data(self) -> Data:
        return terms_to_data(self._terms) | {"limits": self._limits}

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        return cls.__new__(cls)._initialise(terms_from_data(data), data["limits"])

    def __repr__(self) -> str:
        return f"<Constraint {_shown(self._forbidden)} over {quoted(self.alphabet)}>"

    def _job(self, progress: bool = False) -> Job:
        return Job(self._limits, checked_flag(progress, "progress"))

    def _anew(self, question: str, **options: object) -> Callable[[int], Any]:
        """Asks a copy to other digits. A result that holds this keeps no automaton alive."""
        kind, terms, limits = type(self), self._terms, self._limits

        def ask(digits: int) -> Any:
            copy = kind.__new__(kind)._initialise(terms, limits)
            return getattr(copy, question)(digits, **options)

        return ask

    @contextmanager
    def _running(self, label: str, progress: bool) -> Iterator[Job]:
        """A clock that runs for the whole question, so that no step of it is silent."""
        job = self._job(progress)
        with job.waiting(label):
            yield job

    @property
    def alphabet(self) -> Word:
        """The letters in order: a string, or a tuple if they are not all single characters."""
        return self._forbidden.alphabet.letters

    @property
    def terms(self) -> tuple[Word, ...]:
        """The families and then the words, with both strands written out.

        Graphs are left out, and so is what went into ``|`` or `extendable`.
        """
        return tuple(self._forbidden.terms())

    @property
    def limits(self) -> Limits:
        return self._limits


def combined_terms(constraint: ConstraintCore) -> str | None:
    """What was forbidden, where a union or `extendable` keeps it out of `terms`."""
    return _shown(constraint._forbidden) if constraint._forbidden.compounds else None
