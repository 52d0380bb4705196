"""The one file: the definitions, the library, the witness and the theorem."""

import textwrap
from decimal import Decimal
from fractions import Fraction
from importlib import resources

from gjcluster.arithmetic.rates import Question
from gjcluster.automata.merging import minimise
from gjcluster.base import estimates
from gjcluster.base.errors import LimitError, warn
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.certificates.coq.files import FIRST_LINE
from gjcluster.certificates.coq.packing import witness_text
from gjcluster.certificates.coq.statement import Spelling, Term, terms_of, uncovered
from gjcluster.certificates.coq.witness import find_witness
from gjcluster.planning.capacity import capacity
from gjcluster.planning.workspace import Workspace
from gjcluster.terms.forbidden import Forbidden

_PATIENCE = 30  # Coq may take so many times the limit on work
_LONG_MINUTES = 5

# For each term, its files in definitions/ and in library/.
_WEIGHT = "letters weight"
_FILES = {
    "listed": ("listed", "texts listed"),
    "window": (f"{_WEIGHT} window", "weight window"),
    "gc": (f"{_WEIGHT} window", "weight window"),
    "window_sum": ("sum", "sum"),
    "lb": (f"{_WEIGHT} lb", "weight lb"),
    "rll": (f"{_WEIGHT} rll", "weight rll"),
    "rll_inf": (f"{_WEIGHT} rll", "weight rll"),
    "run": ("run", "run"),
    **dict.fromkeys(("pa", "rcpa", "hairpin"), ("mirrors", "texts mirrors")),
    **dict.fromkeys(("lpa", "power", "power_above"), ("periods", "texts periods")),
    **dict.fromkeys(("charge", "charge_by", "nrzi"), ("letters charge", "charge")),
    **dict.fromkeys(("near", "motif"), ("letters near", "near")),
    "re": ("letters pattern", "pattern"),
}
_MACHINES = "imports substrings machines readers"
_CHECKER = "counting limit walks powers vectors search checker unpacking"

_LAYOUT = """{first_line}

   Read the module Definitions, and the theorem at the end. Coq checks all that lies between. *)

From Coq Require Import List Bool Arith QArith Reals.
Open Scope nat_scope.

Module Definitions.
Import ListNotations.

{definitions}
{alphabet}

End Definitions.

From Coq Require Btauto Classical_Prop FMapPositive Lia Lra PArray Qround Uint63 ZifyBool.
From Bignums Require BigZ.

Module Library.

{library}
End Library.

Module Witness.
Import Uint63 Library.
Local Open Scope uint63_scope.

{witness}

End Witness.

Import ListNotations Definitions.

(* The number of letters, the terms, the base of the logarithm, and the two ends. *)
Theorem capacity : capacity_in {letters}
{terms}
  {base}
  {lower}
  {upper}.
Proof.
  refine (Library.check_sound
{machines}
    Witness.witness _).
  vm_cast_no_check (eq_refl true).
Qed.

Print Assumptions capacity.
"""


def _joined(folder: str, names: list[str]) -> str:
    files = resources.files(__package__) / folder
    once = dict.fromkeys(" ".join(names).split())
    return "\n".join((files / f"{name}.v").read_text("utf-8") for name in once)


def _wrapped(text: str, indent: str) -> str:
    return textwrap.fill(
        text, 100, initial_indent=indent, subsequent_indent=indent + " ", break_long_words=False,
        break_on_hyphens=False,
    )  # fmt: skip


def _machines(terms: list[Term]) -> str:
    opened = "".join(f"(Library.also Library.for_{term.name} " for term in terms)
    return f"{opened}Library.no_more{')' * len(terms)}"


def _automaton(work: Workspace, digits: int, job: Job) -> Table:
    """Refuse what Coq would need too long or too much memory for, before any long work."""

    def require_time(edges: int) -> None:
        cost, instead = estimates.coq_work(edges, digits) // _PATIENCE, "ask for fewer digits"
        job.require("work", cost, "the proof counts as {} operations", instead * (digits > 24))

    require_time(0)
    weight = estimates.COQ_STATE_WEIGHT
    share = job.limits.states // weight
    try:
        table = Workspace(work.letters, work.rules).automaton(job.capped("states", max(share, 1)))
    except LimitError as error:
        if error.limit == "states":
            what = "in Coq, the automaton counts as {} states or more"
            job.require("states", weight * error.estimate, what, at_most=weight * error.needed)
        raise
    require_time(table.size)
    if (minutes := estimates.coq_work(table.size, digits) // (60 * 10**9)) >= _LONG_MINUTES:
        warn(f"Coq will need about {minutes} minutes for this proof")
    return minimise(table, job)


def write_proof(work: Workspace, forbidden: Forbidden, question: Question, job: Job) -> str:
    if isinstance(question.base, str):
        raise uncovered("the base e")
    spelling = Spelling(forbidden.alphabet)
    terms = list(terms_of(forbidden, spelling))
    job.require_digits(question.digits)
    table = _automaton(work, question.digits, job)
    answer = capacity(work, question, job)
    if answer.longest_word is not None:
        raise uncovered("a finite language")
    lower, upper = answer.rates.capacity.decimals(question.digits + 1)
    witness = find_witness(table, [Fraction(Decimal(end)) for end in (lower, upper)], question, job)
    files = [_FILES[term.name] for term in terms]
    return _LAYOUT.format(
        first_line=FIRST_LINE,
        definitions=_joined("definitions", ["capacity", *(own for own, _ in files)]),
        alphabet=spelling.definitions(),
        library=_joined("library", [_MACHINES, *(own for _, own in files), _CHECKER]),
        witness=witness_text(witness),
        letters=work.letters,
        terms=_wrapped(f"[{'; '.join(map(str, terms))}]", "  "),
        base=question.base,
        lower=lower,
        upper=upper,
        machines=_wrapped(_machines(terms), "    "),
    )
