"""Writing certificates, with the witnesses that the checker needs."""

import json
from fractions import Fraction

import gmpy2
from flint import nmod_poly
from gmpy2 import mpz

from gjcluster.arithmetic.bounds import Bounds, Ratio, bits_for, logarithm, natural_logarithm
from gjcluster.arithmetic.decimals import fixed_text, integer_text, integer_texts
from gjcluster.arithmetic.polynomials import Quotient, square_free_factors
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.roots import IsolatedRoot, as_radical, growth_bounds
from gjcluster.certificates.checker import MOST_BYTES
from gjcluster.errors import InputError, LimitError
from gjcluster.limits import Job
from gjcluster.planning import functions, planner
from gjcluster.planning.capacity import capacity as find_capacity
from gjcluster.planning.derived import CostWorkspace
from gjcluster.planning.workspace import Workspace
from gjcluster.words.forbidden import Forbidden
from gjcluster.words.rules import require_list_size

# `verify` must work out each family that an untrusted certificate names.
MOST_FAMILIES = 16


def _coprime_modulus(quotient: Quotient) -> int:
    """A prime modulo which the reversed T and S are still coprime."""
    prime = 1 << 30
    while True:
        prime = int(gmpy2.prev_prime(prime))
        top, bottom = (nmod_poly([c % prime for c in p[::-1]], prime) for p in quotient)
        if top.gcd(bottom).degree() == 0:
            return prime


def _padded(bounds: Bounds, scale: int, units: int) -> Bounds:
    """Widen, so that the checker's own rounding cannot reach the true value."""
    return Bounds.scaled(bounds.low.floor(scale) - units, bounds.high.ceiling(scale) + units, scale)


def _interval_witness(
    root: IsolatedRoot, capacity: Bounds, question: Question, job: Job
) -> dict[str, object]:
    """An irrational capacity is strictly inside its interval, so enough places show that."""
    base, extra = question.base, 8
    floor = Ratio(root.floor.numerator, root.floor.denominator)
    while True:
        places = question.digits + extra
        scale, bits = mpz(10) ** places, bits_for(places)
        growth = _padded(growth_bounds(root, bits, job), scale, 1)
        if floor.is_below(growth.low) and growth.low.top > scale:
            inner = _padded(logarithm(growth, base, bits + 8), scale, 1000)
            if capacity.low.is_below(inner.low) and inner.high.is_below(capacity.high):
                break
        extra *= 2
    log_base = ["1", "1"]
    if isinstance(base, int):
        logs = _padded(natural_logarithm(Bounds.point(base), bits), scale, 1)
        log_base = [fixed_text(end.top, places) for end in logs]
    return {"growth": [fixed_text(end.top, places) for end in growth], "log_base": log_base}


def _witness(work: Workspace, capacity: Bounds, question: Question, job: Job) -> dict[str, object]:
    quotient, root = functions.planned_quotient(work, job), functions.root(work, job)
    factors = square_free_factors(quotient.denominator)
    witness: dict[str, object] = {
        "modulus": integer_text(_coprime_modulus(quotient)),
        "factors": [[integer_texts(factor), integer_text(times)] for factor, times in factors],
        "isolation": integer_texts(root.floor.as_integer_ratio()),
    }
    if not capacity.is_point:
        return witness | _interval_witness(root, capacity, question, job)
    radical = (root.integer, 1) if root.integer else as_radical(root, int(question.base))
    assert radical is not None
    value = Fraction(*map(int, capacity.low))
    return witness | {
        "radical": integer_texts(radical),
        "value": integer_texts(value.as_integer_ratio()),
    }


def _require_size(size: int) -> None:
    if size > MOST_BYTES:
        raise LimitError(
            f"no certificate can be made: it would have about {size:,} bytes, and the checker "
            f"reads {MOST_BYTES:,}; ask for fewer digits, or for the capacity alone"
        )


def write_certificate(work: Workspace, forbidden: Forbidden, question: Question, job: Job) -> str:
    alphabet = forbidden.alphabet
    names = [str(letter) for letter in alphabet.letters]
    if len(set(names)) < len(names):
        raise InputError("a certificate needs letters that print differently; rename them")
    job.require_digits(question.digits)
    _require_size(6 * question.digits)
    try:
        size = work.list_size(job)
        if size is None or isinstance(work, CostWorkspace):
            raise InputError("a certificate needs a finite list of words, and no costs")
        require_list_size(size, job, "ask for the capacity alone")
        quotient = functions.requested_quotient(work, planner.exact_method(work, job), job)
    except LimitError as error:
        raise LimitError(f"no certificate can be made: {error}", error.limit) from None
    capacity = find_capacity(work, question, job).rates.capacity
    lower, upper = capacity.decimals(question.digits + 1)
    is_text = isinstance(alphabet.letters, str)
    fields: dict[str, object] = {"format": "gjcluster-certificate", "version": 1}
    can_be_checked = is_text and ":" not in names and len(forbidden.families) <= MOST_FAMILIES
    if (forbidden.families or forbidden.motifs) and can_be_checked:
        fields["terms"] = forbidden.terms()
    fields |= {
        "alphabet": alphabet.letters if is_text else names,
        "forbidden": [
            alphabet.decode(word) if is_text else [names[ord(code)] for code in word]
            for word in work.words(job)
        ],
        "base": str(question.base),
        "lower": lower,
        "upper": upper,
        "numerator": integer_texts(quotient.numerator),
        "denominator": integer_texts(quotient.denominator),
        "witness": _witness(work, capacity, question, job) if lower != "-inf" else None,
    }
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in fields.items())
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    _require_size(len(text))
    return text
