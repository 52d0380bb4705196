"""Estimates of work and memory. They choose and refuse methods, and are no part of any proof.

Work is in the units of `Limits.work`, which are about a nanosecond. Memory is in the units of
`Limits.states`. The constants are fitted to `scripts/benchmark`.
"""

# One addition of Python integers costs about as much as this many machine words do.
_PYTHON_ADDITION = 40
# One call into NumPy or SciPy costs about as much as this many edges do.
_NUMPY_CALL, _SPARSE_CALL = 100, 5000
# One product of two terms of multivariate polynomials.
_TERM_PRODUCT = 5

# The bits that one correction of the Perron vector in doubles is asked to add.
BITS_PER_CORRECTION = 40


def state_weight(letters: int) -> int:
    """Over 8 letters a state counts twice, because it needs twice the memory that DNA does."""
    return -(-letters // 4)


def pattern_state_weight(letters: int, bits: int, fits_machine_word: bool, masks: int = 0) -> int:
    """A gap can double the states with each letter, so patterns meet the limit early."""
    if fits_machine_word:
        return state_weight(letters) * (4 + masks // 8)
    return state_weight(letters) * (40 + bits // 16) * (1 + masks // 4)


def subset_weight(members: int, letters: int, fan_out: int = 0) -> int:
    """A state that is a set, whose members each have `fan_out` edges."""
    return 20 * letters + members * (letters + fan_out) // 2


def map_weight(states: int, letters: int) -> int:
    """A state that is a map from each state of another automaton to one of them."""
    return 40 * letters + states // 8


def modular_work(states: int) -> int:
    """T/S of an automaton by the modular method."""
    return 3_000_000 + 20_000 * states + 60 * states**2


def product_work(edges: int) -> int:
    """One product of a sparse matrix with a vector of doubles."""
    return edges + _SPARSE_CALL


def bounds_work(states: int, edges: int, bits: int) -> int:
    """Bounds on the growth rate, on a graph that mixes well."""
    corrections = max(1, bits // BITS_PER_CORRECTION)
    exact_ratios = states * (300 + (bits // 30) ** 2)
    return corrections * (500 * product_work(edges) + exact_ratios)


def walk_work(edges: int, steps: int, bits: int) -> int:
    """Counting walks one step at a time, on integers of `bits` bits."""
    return (edges + _NUMPY_CALL) * steps * (bits // 64 + _PYTHON_ADDITION)


def series_work(start: int, stop: int, degree: int, height: int, bits_per_letter: int) -> int:
    """The exact coefficients start .. stop - 1 of T/S, where those of S have `height` bits."""
    held = 1 if stop - start == 1 else stop - start + min(degree, start)
    return 10 * (stop * height + held * bits_per_letter * (start + stop) // 4)


def isolation_work(degree: int, bits: int) -> int:
    """One Taylor shift of a polynomial by a point of `bits` bits."""
    return 20 * (degree + 1) ** 2 * bits * (1 + bits // 50)


def closed_form_work(degree: int, multiplicity: int, height: int) -> int:
    """The weights of the roots of one irreducible factor of S."""
    return multiplicity**2 * (degree + 1) ** 3 * (height + 10)


def symbolic_division_work(dividend_terms: int, divisor_terms: int, variables: int) -> int:
    return _TERM_PRODUCT * dividend_terms * (divisor_terms + 10 * variables)


def symbolic_step_work(terms: int, recurrence_terms: int, length: int) -> int:
    """One step of a recurrence whose coefficients are polynomials."""
    return terms * recurrence_terms * (_TERM_PRODUCT + length // 8)


def classical_search_work(letters: int, length: int) -> int:
    """Trying each member of the classical family of non-overlapping codes."""
    return 5 * (length * letters) ** 2
