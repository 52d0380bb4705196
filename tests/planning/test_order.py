"""An answer depends on its question, and never on the questions before it."""

import pickle
import random
from fractions import Fraction

import pytest

import gjcluster as gj
from tests.reference import all_words, random_set


def allowing(pairs, alphabet):
    return [pair for pair in all_words(alphabet, 2) if pair not in pairs]


THREE_STEPS = allowing(["ab", "bc", "bd", "ca", "da"], "abcdef")  # two ways round in three letters


@pytest.mark.parametrize("digits", [0, 1, 6, 12, 40])
@pytest.mark.parametrize(("base", "value"), [(2, Fraction(1, 3)), (32, Fraction(1, 15))])
def test_a_rational_capacity_is_a_point_at_the_first_asking(digits, base, value):
    capacity = gj.Constraint(THREE_STEPS, "abcdef").capacity(digits, base=base)
    assert capacity.lower == capacity.upper == value


def test_a_capacity_leaves_the_certificate_as_it_was():
    asked = gj.Constraint(THREE_STEPS, "abcdef")
    asked.capacity(6, base=2)
    fresh = gj.Constraint(THREE_STEPS, "abcdef")
    assert asked.certificate(digits=6, base=2) == fresh.certificate(digits=6, base=2)


def random_constraint(rng):
    limits = gj.Limits(
        degree=rng.choice([1, 3, 40, 30_000]), work=rng.choice([10**6, 10**7, 10**11]), vertices=60
    )
    match rng.randrange(4):
        case 0:
            terms = rng.choice(["lb:8,1", "lb:10,1 run:3", "power:3,4", "gc:6,2,4 run:2", "pa:10"])
            return gj.parse(terms, limits=limits)
        case 1:
            pairs = rng.sample(all_words("abcdefg", 2), rng.randint(5, 14))
            return gj.Constraint(allowing(pairs, "abcdefg"), "abcdefg", limits=limits)
        case 2:
            return gj.Constraint(THREE_STEPS, "abcdef", limits=limits)
    alphabet, words = random_set(rng.randrange(1000))
    return gj.Constraint(words, alphabet, limits=limits)


def random_question(rng):
    precision = {"digits": rng.choice([1, 6, 6, 30]), "base": rng.choice([None, 2, "e"])}
    length = {"n": rng.choice([5, 200]), "mod": rng.choice([None, 97])}
    return rng.choice(
        [
            ("capacity", precision),
            ("capacity", precision),
            ("certificate", precision),
            ("generating_function", {"method": rng.choice(["auto", "modular", "spectral"])}),
            ("count", length),
            ("count", length | {"cyclic": True}),
            ("leading_term", {"digits": 6}),
        ]
    )


def answer(constraint, name, options):
    """Everything that a caller can see of the result, or of the refusal."""
    try:
        return repr(result := getattr(constraint, name)(**options)), pickle.dumps(result)
    except gj.LimitError as error:
        return str(error)


@pytest.mark.parametrize("seed", range(40))
def test_random_questions_in_random_order(seed):
    rng = random.Random(seed)
    constraint = random_constraint(rng)
    for _ in range(8):
        question, fresh = random_question(rng), constraint.with_limits(constraint.limits)
        assert answer(constraint, *question) == answer(fresh, *question)
