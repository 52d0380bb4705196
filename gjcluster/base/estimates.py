"""Estimates of work and memory. They choose and refuse methods, and are no part of any proof.

Work is in the units of `Limits.work`, which are about a nanosecond. Memory is in the units of
`Limits.states`. The constants are fitted to `scripts/benchmark`.
"""

import math

# One addition of Python integers costs about as much as this many machine words do.
_PYTHON_ADDITION = 40
# One call into NumPy or SciPy costs about as much as this many edges do.
_NUMPY_CALL, _SPARSE_CALL = 100, 5000
# One product of two terms of multivariate polynomials.
_TERM_PRODUCT = 5

# With fewer edges than this for each, threads cost more than they save.
EDGES_PER_THREAD = 100_000
# A state in the equations of a Perron vector takes as much memory as so many of an automaton.
SOLVER_STATE_WEIGHT = 8
# A word of format 2 takes as much memory as so many states, while the spare words are found.
SPARE_STATE_WEIGHT = 10
# All the work on the ends of an array's capacity, for each edge of the largest strip.
ARRAY_EDGE_WORK = 10_000
# A state in Coq takes as much memory as so many of ours.
COQ_STATE_WEIGHT = 20
# And so does a term of a polynomial in several symbols, once it is a SymEngine expression.
WRITTEN_TERM_WEIGHT = 10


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


def signed_automaton_weight(states: int) -> int:
    """Each letter gives a state up to four edges, and they are first held as Python's tuples."""
    return 40 * states


def modular_work(states: int) -> int:
    """T/S of an automaton by the modular method."""
    return 3_000_000 + 20_000 * states + 40 * states**2


def strip_series_work(states: int, edges: int) -> int:
    """The same for a strip, whose rows are so many that its edges are what costs.

    Each prime takes two steps for each state, and S has about a bit for each state.
    """
    return states**2 * edges // 20


def product_work(edges: int) -> int:
    """One product of a sparse matrix with a vector of doubles."""
    return edges + _SPARSE_CALL


def bounds_work(states: int, edges: int, bits: int) -> int:
    """Bounds on the growth rate, on a graph that mixes well."""
    in_doubles, limbs = 500 * product_work(edges), bits // 21 + 1
    if bits < 50:
        return in_doubles
    solving = 100_000 + edges * (50 if edges < 20_000 else 100)  # a small core is factored
    preparing = 3 * elimination_work(3 * edges) + 3000 * states
    return in_doubles + preparing + limbs * (solving + states * limbs // 16)


def boosted_work(states: int, edges: int, bits: int) -> int:
    """The same where some edges have a weight of so many bits."""
    return bounds_work(states, edges, bits) + 2 * edges * (bits // 20) ** 2


def lifting_memory_work(states: int, bits: int) -> int:
    """The memory of a Perron vector's limbs and solver, as work. The default limit is 2 GB."""
    limbs = bits // 21 + 1
    return 0 if bits < 50 else 50 * states * (400 + 7 * limbs + 24 * math.isqrt(limbs))


def elimination_work(edges: int) -> int:
    """One round of removing states from a Markov chain."""
    return 1_000_000 + 100 * edges


def relaxing_work(edges: int) -> int:
    """One round of Bellman and Ford's method."""
    return 10 * edges + 20_000


def cell_weight(letters: int, long_width: int) -> int:
    """A state inside a row of an array. `long_width` is 0 if its code fits in a machine word."""
    return state_weight(letters) * (10 + long_width // 20 if long_width else 1)


def merging_work(edges: int, rounds: int = 50) -> int:
    return 8 * rounds * edges


def limb_walk_work(edges: int, steps: int, bits: int) -> int:
    """Counting walks one step at a time, on rows of machine words that hold `bits` bits."""
    return product_work(edges) * steps * 2 * (bits // 48 + 2)


def scored_walk_work(edges: int, steps: int, totals: int) -> int:
    """The same in doubles, for each of so many totals."""
    return product_work(edges) * steps * (2 + 2 * totals)


def block_cells(sizes: list[int], states: int) -> int:
    """The doubles held when a window is cut into blocks, beside an automaton of so many states."""
    kernels = len(set(sizes)) * (sum(sizes) + 1) * ((sizes[-1] + 1) * states) ** 2
    return math.prod(size + 1 for size in sizes) * states + kernels // 8


def block_work(sizes: list[int], states: int, windows: int) -> int:
    """Reading so many windows' worth of letters in that way."""
    cells, width = math.prod(size + 1 for size in sizes) * states, (sizes[-1] + 1) * states
    kernels = len(set(sizes)) * (sum(sizes) + 1) * sizes[-1] * (3 * width**2 + 30_000)
    return kernels + windows * len(sizes) * (cells * (8 + width // 80) + 20_000 * sum(sizes))


def layer_weight(states: int, bits: int) -> int:
    """One row of machine words for each state, where a state of an automaton takes about ten."""
    return states * (bits // 48 + 1) // 10 + 1


def rejection_work(tries: int, length: int) -> int:
    return 50 * tries * length


def direct_test_work(words: int, length: int, reaches: list[int | None]) -> int:
    """Testing given words. Each test looks so far back, or for None goes a step at a time."""
    costs = (150 if reach is None else 10 + min(reach, length) for reach in reaches)
    return (words * length + _SPARSE_CALL) * (5 + sum(costs))


def repetition_work(length: int) -> int:
    """Reading a word once more with a test that goes a step at a time."""
    return 2000 + 400 * length


def walk_work(edges: int, steps: int, bits: int) -> int:
    """Counting walks one step at a time, on Python integers of `bits` bits."""
    return (edges + _NUMPY_CALL) * steps * (bits // 64 + _PYTHON_ADDITION)


def series_work(start: int, stop: int, degree: int, height: int, bits_per_letter: int) -> int:
    """The exact coefficients start .. stop - 1 of T/S, where those of S have `height` bits."""
    held = 1 if stop - start == 1 else stop - start + min(degree, start)
    each = 30 if degree < 7 else 60  # FLINT multiplies longer polynomials as padded integers
    return 80 * stop * height + each * held * bits_per_letter * (start + stop) // 4


def modular_series_work(start: int, stop: int, degree: int, bits: int) -> int:
    """The same modulo a number, where what is left has so many bits."""
    return 60 * (stop - start + min(degree, stop) * stop.bit_length() // 4) * bits


def series_memory(work: int) -> int:
    """In bytes. FLINT ends the process when it has none left, so the default work needs 3 GB."""
    return work // 30


def ball_series_work(n: int, degree: int, precision: int) -> int:
    """One far coefficient in balls. Their sizes differ too much for a fast product."""
    return (
        n.bit_length()
        * (degree + 100)
        * (degree + 1)
        * (140 + precision // 4 + precision**2 // 20_000)
    )


def equations_weight(letters: int) -> int:
    """Nearly each letter of a listed word is an overlap, which is held as Python's objects."""
    return 2 * letters


def isolation_work(degree: int, bits: int) -> int:
    """One Taylor shift of a polynomial by a point of `bits` bits."""
    return 20 * (degree + 1) ** 2 * bits * (1 + bits // 50)


def closed_form_work(degree: int, multiplicity: int, height: int) -> int:
    """The weights of the roots of one irreducible factor of S."""
    return multiplicity**2 * (degree + 1) ** 3 * (height + 10)


def fraction_work(bits: int, degree: int) -> int:
    """One far coefficient of T/S, as a fraction of so many bits in lowest terms."""
    return bits * (300 + 20 * degree)


def symbolic_product_work(pairs: int, dense_terms: int, bits: int) -> int:
    """FLINT multiplies each pair of terms, or else two long integers with a slot for each term."""
    each = 1 if bits <= 128 else 20 + (bits // 128) ** 2
    return min(pairs * each, 3 * dense_terms * bits)


def symbolic_division_work(
    dividend_terms: int, divisor_terms: int, variables: int, dividend_bits: int, divisor_bits: int
) -> int:
    """The bits are those of a large coefficient."""
    product = _TERM_PRODUCT + (dividend_bits // 64) * (divisor_bits // 64) // 16
    return product * dividend_terms * (divisor_terms + 10 * variables)


def polynomial_weight(terms: int, bits: int) -> int:
    """A polynomial in several symbols whose coefficients are so long, with its copies."""
    return terms * (2 + bits // 50)


def overlap_sum_work(overlaps: int, terms: int, bits: int) -> int:
    """Adding up the weights of a word's overlaps, of which the largest has this size."""
    return overlaps**2 * terms * (1 + bits // 64)


def symbolic_step_work(terms: int, recurrence_terms: int, length: int) -> int:
    """One step of a recurrence whose coefficients are polynomials."""
    return 5000 + terms * recurrence_terms * (10 * _TERM_PRODUCT + length // 8)


def run_expansion_work(length: int, weight_terms: int) -> int:
    """Writing out the powers of a letter's weight, up to that of a run of so many."""
    return math.comb(length + weight_terms, weight_terms) * (200_000 + length)


def symbolic_elimination_work(unknowns: int, states: int, points: int) -> int:
    """A rough guess. The determinant has terms for a fraction of the points and powers of x."""
    terms = points * states // 40
    return unknowns**3 * (2000 + terms**2)


def interpolation_work(states: int, letters: int, points: int) -> int:
    """The determinant at so many points and for each prime, and then the proof."""
    primes = states // 60 + 1
    return points * (primes * (30_000 + states**3) + states**2 * letters * 8)


def race_work(letters: int, unknowns: int) -> int:
    """Making the equations of which word comes first, and solving them in fractions."""
    return 20_000 * letters + 30 * unknowns**3


def moments_work(letters: int, alphabet_size: int, probabilities: int) -> int:
    return 10_000 * letters + 1000 * (alphabet_size**3 + probabilities**2)


def chance_walk_work(edges: int, steps: int, totals: int, bits_per_letter: int) -> int:
    """The weight of each total of occurrences, a letter at a time, on Python's integers."""
    return steps * (edges * totals * (150 + steps * bits_per_letter // 80) + 30_000)


def chance_halving_work(degree: int, steps: int, totals: int, bits_per_letter: int) -> int:
    """The same from a series of that degree, by halving."""
    return (degree + 1) * totals * (15 * steps * bits_per_letter + 3000 * steps.bit_length())


def tally_work(cells: int, kinds_of_edge: int, steps: int) -> int:
    return steps * (2 + kinds_of_edge) * (2 * cells + 30_000)


def classical_search_work(letters: int, length: int) -> int:
    """Trying each member of the classical family of non-overlapping codes."""
    return 5 * (length * letters) ** 2


def coq_work(edges: int, digits: int) -> int:
    """Coq's own time for a proof: each edge of the automaton, and the logarithm."""
    return edges * (120_000 + digits * (500 + digits)) + 9 * digits**3


def resources(limit: str, value: float) -> tuple[float, float]:
    """The bytes and the work of a job that just reaches that value of a limit."""
    size = float(min(value, 10**50))
    return {
        "words": (300 * size, 10_000 * size),
        "letters": (30 * size, 500 * size),
        "word_length": (300 * size, 50_000 * size + size**2),
        "states": (70 * size, 3000 * size),
        "degree": (1000 * size, 200 * size**2),
        "equations": (size**4, size**5),
        "vertices": (size**3, size**4),
        "digits": (60 * size, 10_000 * size),
        "length": (5 * size, 300 * size),
        "work": (0, size),
        "rows": (400 * size, 10**6 * size),
    }[limit]
