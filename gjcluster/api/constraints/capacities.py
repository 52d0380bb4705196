"""A constraint's capacity, and its proof."""

from collections.abc import Hashable, Iterable
from fractions import Fraction

from gjcluster.alphabets.letter_costs import CostsLike, LetterCosts, to_costs
from gjcluster.answers.brackets import capacity_bracket
from gjcluster.answers.capacity import costed_capacity, exact_growth, with_costs
from gjcluster.answers.frequencies import capacity_at, possible_shares
from gjcluster.api.core import ConstraintCore
from gjcluster.api.count_options import LetterBounds, letter_shares
from gjcluster.arithmetic.precision import Base, to_base, to_digits
from gjcluster.arithmetic.rates import Question
from gjcluster.base.advice import Option
from gjcluster.base.arguments import as_integer
from gjcluster.base.drafts import write_atomically
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.files import PathLike, check_writable
from gjcluster.certificates.coq.files import warn_of_name
from gjcluster.certificates.coq.writing import write_proof
from gjcluster.certificates.writing import Written, write_certificate
from gjcluster.results.bracket import Bracket
from gjcluster.results.exact import ExactCapacity, GrowthRate
from gjcluster.results.intervals import Capacity, to_capacity


class CapacityQuestions(ConstraintCore):
    __slots__ = ()

    def _question(self, digits: object, epsilon: object, base: object) -> Question:
        letters = len(self.alphabet)
        return Question(letters, to_base(base, letters), to_digits(digits, epsilon))

    def _costs(self, costs: CostsLike | None) -> LetterCosts | None:
        return to_costs(costs, self._forbidden.alphabet, self._job())

    def capacity(
        self,
        digits: int | None = None,
        *,
        epsilon: object = None,
        base: Base | None = None,
        costs: CostsLike | None = None,
        letters: LetterBounds | None = None,
        progress: bool = False,
    ) -> Capacity:
        """A proved interval no wider than ``10**-digits`` (12 by default) or `epsilon`.

        `base` is the alphabet's size unless it is given as an integer or ``"e"``. With `costs`,
        as in ``{"d": 2, ("A", "C"): 3}``, the capacity is per unit of cost and not per letter.
        With ``letters=("GC", "40%", "60%")`` or ``("1", "1/5")``, it is that of the free words in
        which those letters have such a share, and -inf if no long word has it.
        """
        question, priced = self._question(digits, epsilon, base), self._costs(costs)
        if letters is not None:
            if priced is not None:
                raise InputError((Option("letters"), " does not go with ", Option("costs")))
            return self._capacity_at(letters, question, progress)
        with self._running("finding the capacity", progress) as job:
            answer = costed_capacity(self._work, priced, question, job)
        again = self._anew("capacity", base=question.base, costs=costs and dict(costs))
        return to_capacity(answer, question, again)

    def _capacity_at(self, letters: LetterBounds, question: Question, progress: bool) -> Capacity:
        coded, shares = letter_shares(letters, self._forbidden.alphabet)
        with self._running("finding the capacity", progress) as job:
            answer, answered = capacity_at(self._work, coded, shares, question, job)
        fixed = self._forbidden.alphabet.decode(coded), *shares
        return to_capacity(
            answer, answered, self._anew("capacity", base=question.base, letters=fixed)
        )

    def possible_shares(
        self, letters: Iterable[Hashable], *, progress: bool = False
    ) -> tuple[Fraction, Fraction] | None:
        """The least and the greatest share of those letters in very long free words, if any."""
        coded = self._forbidden.alphabet.letters_named(letters)
        with self._running("finding the possible shares", progress) as job:
            return possible_shares(self._work, coded, job)

    def exact_capacity(
        self, *, base: Base | None = None, costs: CostsLike | None = None, progress: bool = False
    ) -> ExactCapacity:
        """The capacity with no rounding, as the logarithm of an algebraic number. It needs T/S."""
        radix, priced = to_base(base, len(self.alphabet)), self._costs(costs)
        with self._running("finding the minimal polynomial", progress) as job:
            polynomial, method, longest_word = exact_growth(self._work, priced, job)
        return ExactCapacity(GrowthRate(polynomial, job.limits), radix, method, longest_word)

    def capacity_bracket(
        self, digits: int | None = None, *, base: Base | None = None, progress: bool = False
    ) -> Bracket:
        """A proved interval, as narrow as the limits allow. Within them, it is `capacity`."""
        question = self._question(digits, None, base)
        with self._running("bracketing", progress) as job:
            return Bracket(*capacity_bracket(self._work, self._forbidden, question, job))

    def coq_proof(
        self,
        path: PathLike | None = None,
        *,
        digits: int | None = None,
        epsilon: object = None,
        base: Base | None = None,
        progress: bool = False,
    ) -> str:
        """The text of a Coq file that proves `capacity`'s interval, also written to `path`.

        Writing it needs no Coq. ``coqc`` checks it, with the library Bignums.
        """
        question = self._question(digits, epsilon, base)
        if path is not None:
            check_writable(path)
        with self._running("writing the proof", progress) as job:
            text = write_proof(self._work, self._forbidden, question, job)
        if path is not None:
            write_atomically(path, text.encode())
            warn_of_name(path)
        return text

    def certificate(
        self,
        path: PathLike | None = None,
        *,
        digits: int | None = None,
        epsilon: object = None,
        base: Base | None = None,
        costs: CostsLike | None = None,
        version: int | None = None,
        progress: bool = False,
    ) -> str:
        """The JSON text that proves `capacity`'s interval, also written atomically to `path`.

        `version` is 1 or 2. If the checker's default effort is not enough, a warning has the call
        that checks it. Another says if version 2 would be far quicker than the default.
        """
        places = to_digits(digits, epsilon)
        return save_certificate(self, path, places, base, costs, version, progress).text


def certify(
    constraint: CapacityQuestions,
    digits: int,
    base: Base | None,
    costs: CostsLike | None,
    version: int | None,
    progress: bool = False,
) -> Written:
    """A certificate's text, and what its maker must be told."""
    if version is not None and as_integer(version) not in (1, 2):
        raise InputError(f"a certificate's version is 1 or 2, not {quoted(version)}")
    question = constraint._question(digits, None, base)
    with constraint._running("certifying", progress) as job:
        work = with_costs(constraint._work, constraint._costs(costs))
        return write_certificate(work, constraint._forbidden, question, as_integer(version), job)


def save_certificate(
    constraint: CapacityQuestions,
    path: PathLike | None,
    digits: int,
    base: Base | None,
    costs: CostsLike | None,
    version: int | None,
    progress: bool,
) -> Written:
    """The same, written to `path` and with its warning given."""
    if path is not None:
        check_writable(path)
    written = certify(constraint, digits, base, costs, version, progress)
    written.deliver(path)
    return written
