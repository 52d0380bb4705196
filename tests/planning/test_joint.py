"""Counts that bound several groups of letters, and the occurrences of each word."""

import math
import random

import pytest

import gjcluster as gj
from tests.reference import all_words, random_set


def test_published_joint_counts(cli):
    letters = " ".join(f"--letters {one}" for one in ("C:2", "A:1", "L:2", "U:2", "S:1"))
    anagrams = f"count run:1 --alphabet CALUS -n 8 {letters}"
    assert cli(anagrams).out.split()[-1] == "2220"  # math.stackexchange 3064844
    report = cli(
        "count 00 01 10 11 -n 5..8 --occurrences 00=1..,01=1..,10=1..,11=1.. --format json"
    )
    assert list(report.json["counts"].values()) == ["4", "18", "54", "138"]  # OEIS A242206


@pytest.mark.parametrize("seed", range(80))
def test_against_brute_force(seed):
    (alphabet, words), rng = random_set(seed), random.Random(seed)
    named = sorted(set(words))[: rng.choice([0, 2, 3])]
    ranges = {w: (least := rng.randint(0, 2), rng.choice([None, least, least + 2])) for w in named}
    letters = list(alphabet) if seed % 3 == 0 else ["1", "01"][: seed % 3]
    groups = [(group, least := rng.randint(0, 2), least + rng.randint(0, 4)) for group in letters]

    def fits(text):
        for word in set(words):
            least, most = ranges.get(word, (0, 0))
            if (
                not least
                <= sum(text.startswith(word, i) for i in range(len(text)))
                <= (99 if most is None else most)
            ):
                return False
        return all(least <= sum(map(text.count, group)) <= most for group, least, most in groups)

    stop = {2: 10, 3: 7, 4: 6}[len(alphabet)]
    expected = [sum(map(fits, all_words(alphabet, n))) for n in range(stop)]
    constraint = gj.Constraint(words, alphabet)
    assert constraint.counts(stop, letters=groups, occurrences=ranges) == expected
    assert constraint.count(stop - 1, letters=groups, occurrences=ranges, mod=5) == expected[-1] % 5


def test_motifs_families_and_totals():
    texts = [text for text in all_words("ACGT", 6) if "AA" not in text]
    once = sum(sum(text[i] + text[i + 2] == "GC" for i in range(4)) == 1 for text in texts)
    assert gj.parse("GNC re:AA+").count(6, occurrences={"GNC": 1}) == once
    assert gj.max_run(1).count(5, occurrences={"00": (1, None)}) == 13 - 2
    assert gj.Constraint(["01"]).count(6, occurrences=1, letters=("1", 3, 3)) == 9
    with pytest.raises(gj.InputError, match="not a listed word"):
        gj.max_run(1).count(5, occurrences={"000": 1})


def test_lengths_in_the_hundreds():
    groups = [(letter, 50, 50) for letter in "ACGT"]
    assert (
        gj.Constraint([], "dna").count(200, letters=groups)
        == math.factorial(200) // math.factorial(50) ** 4
    )
    both = gj.Constraint(["00", "11"]).count(400, occurrences={"00": (1, None), "11": (1, None)})
    assert both == 2**400 - 2 * gj.Constraint(["11"]).count(400) + 2
