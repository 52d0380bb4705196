"""Each kind of witness for arrays, made on purpose and not by the search."""

import json

import gjcluster as gj
from gjcluster.answers.arrays import ArrayWork, array_certificate
from gjcluster.arithmetic.rates import Question
from gjcluster.arrays import bounds, markov
from gjcluster.arrays.machine import is_mirrored, rolled
from gjcluster.arrays.search import Ends
from gjcluster.arrays.terms import Typed, to_plane
from gjcluster.arrays.widths import Widths
from gjcluster.base.limits import Job

SMALL, JOB = gj.Limits(work=10**8), Job()


def work_of(terms="", across="", down="", letters="01"):
    typed = (tuple(text.split()) for text in (terms, across, down))
    alphabet = gj.ArrayConstraint(alphabet=letters)._work.plane.alphabet
    return ArrayWork(to_plane(Typed(*typed, alphabet), JOB))


def written(work, lower, upper):
    """The certificate with these ends. Its writer runs the checker."""
    work.ends = lambda question, job: Ends(lower, upper)
    question = Question(len(work.plane.alphabet), 2, 12)
    return json.loads(array_certificate(work, question, JOB)[0].text)


def markov_end(machine, order, is_upper, bits=24):
    widths = Widths(machine, JOB)
    strip = widths.strip(order + 1)
    positions = markov.Positions(machine, order, strip.fronts[strip.lasting])
    weights = markov.window_weights(widths, positions, order, 1e-4)
    vector = markov.markov_vector(positions, weights, is_upper, bits, JOB)
    return bounds.End(vector.rate, 1, vector)


def strip(machine, width):
    return Widths(machine, JOB).strip(width)


def cylinder(machine, width):
    return strip(rolled(machine, JOB), width)


def every_end(machine, bits):
    """The lower ends and the upper ends, by each method that applies."""
    lower = [
        bounds.by_tile(cylinder(machine, 2), len(machine.down)),
        markov_end(machine, 1, False, bits),
    ]
    upper = [bounds.by_strip(strip(machine, 3), bits), markov_end(machine, 1, True, bits)]
    if is_mirrored(machine):
        lower.append(bounds.by_quotient(Widths(machine, JOB), 3, bits))
        upper.append(bounds.by_cylinder(cylinder(machine, 4), bits))
    return [end if end and end.rate else None for end in lower], upper


def random_terms(rng):
    letters = rng.choice(["01", "01", "012"])

    def word(length, signs=letters):
        return "".join(rng.choices(signs, k=length))

    def term():
        width, least = rng.randint(1, 2), rng.randint(0, 1)
        return rng.choice(
            [
                word(rng.randint(2, 3)),
                f"{word(width)}/{word(width, letters + '.')}",
                f"{word(1)}.{word(1)}",
                f"box:2,{width},{least},{rng.randint(1, 2 * width)}",
                rng.choice(["run:1", "run:2", "rll:0,2", "charge:2", "re:10*1", "window:3,1,2"]),
            ]
        )

    if rng.random() < 0.3:  # these are mirrored
        pair = word(2)
        return "", f"{pair} {pair[::-1]}", word(rng.randint(2, 3)), letters
    return term(), *(term() if rng.random() < 0.4 else "" for _ in range(2)), letters
