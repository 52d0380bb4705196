"""Random constraints on arrays, each with a plain predicate."""

import itertools
import random
from typing import NamedTuple

import gjcluster as gj
from tests.families.definitions import random_term


def columns_of(rows):
    return ["".join(column) for column in zip(*rows, strict=True)]


def parts(rows, height, width):
    for top, left in itertools.product(
        range(len(rows) - height + 1), range(len(rows[0]) - width + 1)
    ):
        yield "".join(row[left : left + width] for row in rows[top : top + height])


class Case(NamedTuple):
    alphabet: str
    across: list  # pairs of a term and whether a word obeys it
    down: list
    rectangles: list  # each a list of rows
    boxes: list

    def constraint(self, **options):
        shapes = ["/".join(rows) for rows in self.rectangles]
        boxes = ["box:{},{},{},{}".format(*box) for box in self.boxes]
        across, down = ([term for term, _ in terms] for terms in (self.across, self.down))
        return gj.ArrayConstraint(
            boxes, across=across + shapes, down=down, alphabet=self.alphabet, **options
        )

    def turned(self):
        boxes = [(w, h, lo, hi) for h, w, lo, hi in self.boxes]
        return Case(
            self.alphabet, self.down, self.across, list(map(columns_of, self.rectangles)), boxes
        )

    def is_free(self, rows):
        for terms, lines in (self.across, rows), (self.down, columns_of(rows)):
            if not all(obeys(line) for _, obeys in terms for line in lines):
                return False
        for shape in self.rectangles:
            for part in parts(rows, len(shape), len(shape[0])):
                if all(
                    cell in (".", letter) for cell, letter in zip("".join(shape), part, strict=True)
                ):
                    return False
        return all(
            lo <= h * w - part.count(self.alphabet[0]) <= hi
            for h, w, lo, hi in self.boxes
            for part in parts(rows, h, w)
        )

    def arrays(self, height, width):
        """For each number of rows from 1."""
        rows, found = list(map("".join, itertools.product(self.alphabet, repeat=width))), [[]]
        for _ in range(height):
            found = [[*top, row] for top in found for row in rows if self.is_free([*top, row])]
            yield found


def random_rectangle(rng, alphabet, most=3):
    height, width = rng.randint(1, most), rng.randint(1, most)
    return [
        "".join(rng.choices(alphabet * 2 + ".", k=width))
        for _ in range(height + (height == width == 1))
    ]


def random_case(seed, families=True):
    rng = random.Random(seed)
    alphabet = rng.choice(["01", "01", "abc"])
    names = ["word", "run", "rll", "window", "pa", "near", *["charge"] * (alphabet == "01")]
    across, down = (
        [random_term(rng, alphabet, rng.choice(names)) for _ in range(rng.randint(0, families))]
        for _ in range(2)
    )
    rectangles = [random_rectangle(rng, alphabet) for _ in range(rng.randint(0, 3))]
    height, width = rng.randint(1, 3), rng.randint(1, 3)
    boxes = [
        (
            height,
            width,
            rng.randint(0, height * width // 3),
            rng.randint(height * width // 2, height * width),
        )
    ]
    return Case(alphabet, across, down, rectangles, boxes * (rng.random() < 0.3))
