"""Content, circles, foreign letters and all places, against the definitions."""

import pickle
import random
import re
from pathlib import Path

import pytest

import gjcluster as gj
from tests.families.definitions import KINDS, random_constraint

SEEDS = range(2 * len(KINDS))


def mostly_free(rng, alphabet, obeys, longest):
    word = ""
    for _ in range(rng.randint(1, longest)):
        longer = [word + letter for letter in alphabet]
        word = rng.choice((rng.random() < 0.85 and list(filter(obeys, longer))) or longer)
    return word


def first_break(word, obeys):
    return next((n for n in range(len(word) + 1) if not obeys(word[:n])), None)


def needs_start(constraint):
    try:
        constraint.count(1, cyclic=True)
    except gj.InputError:
        return True
    return False


@pytest.mark.parametrize("seed", SEEDS)
def test_a_circle_is_its_endless_repetition(seed, batch_sizes):
    (constraint, obeys), rng = random_constraint(seed), random.Random(seed)
    words = [mostly_free(rng, constraint.alphabet, obeys, 7) for _ in range(6)]
    if needs_start(constraint):
        with pytest.raises(gj.InputError, match="no start"):
            list(constraint.check(words, cyclic=True))
        return
    for all_places in (False, True):
        verdicts = constraint.check(words, cyclic=True, all_places=all_places)
        for word, verdict in zip(words, verdicts, strict=True):
            line = word * (12 + 24 // len(word))
            end = None if obeys(line) else first_break(line, obeys)
            assert verdict.position == (end and (end - 1) % len(word) + 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_spans_a_foreign_letter(seed, batch_sizes):
    (constraint, obeys), rng = random_constraint(seed), random.Random(seed)
    if needs_start(constraint):
        constraint, obeys = gj.parse("00 101"), lambda word: not re.search("00|101", word)
    words, expected = [], []
    for _ in range(6):
        parts = [mostly_free(rng, constraint.alphabet, obeys, 9) for _ in range(4)]
        words.append("?".join([parts[0], "", *parts[1:]]))
        runs = ((m.start(), first_break(m[0], obeys)) for m in re.finditer("[^?]+", words[-1]))
        expected.append(next((start + end for start, end in runs if end), None))
    for all_places in (False, True):
        verdicts = constraint.check(words, skip_foreign=True, all_places=all_places)
        assert [verdict.position for verdict in verdicts] == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_all_places_has_each_shortest_forbidden_word(seed, batch_sizes):
    (constraint, obeys), rng = random_constraint(seed), random.Random(seed)
    words = [mostly_free(rng, constraint.alphabet, obeys, 16) for _ in range(5)]
    for word, verdict in zip(words, constraint.check(words, all_places=True), strict=True):
        found = [place.position for place in verdict.places]
        assert found == sorted(found) and verdict.position == first_break(word, obeys)
        if not needs_start(constraint):
            ends = {
                stop
                for stop in range(1, len(word) + 1)
                for start in range(stop)
                if obeys(word[start : stop - 1]) and not obeys(word[start:stop])
            }
            assert ends <= set(found)


@pytest.mark.parametrize(
    ("terms", "pattern"),
    [
        ("AA AAC CAC", "AA|AAC|CAC"),
        ("ANA CAC --alphabet dna", "A.A|CAC"),
        ("run:2 --alphabet dna", "AAA|CCC"),
        ("rll:1,2 --alphabet AC", "CC|AAA"),
        ("'re:CA+C' --alphabet AC", "CA+C"),
    ],
)
@pytest.mark.parametrize("cyclic", ["", "--cyclic"])
def test_all_places_and_no_others(cli, batch_sizes, terms, pattern, cyclic):
    rng = random.Random(1)
    words = ["".join(rng.choices("AC?", [6, 6, 1], k=rng.randint(1, 14))) for _ in range(40)]
    Path("w").write_text("\n".join(words))
    result = cli(f"check {terms} --sequences w --all-places --skip-foreign {cyclic} --format json")
    for word, record in zip(words, result.json["sequences"], strict=True):
        before, ending = word * 4 if cyclic else "", f"(?:{pattern.replace('.', '[AC]')})$"
        ends = [n for n in range(1, len(word) + 1) if re.search(ending, before + word[:n])]
        places = [(place["position"], place["term"]) for place in record["places"]]
        assert sorted({end for end, _ in places}) == ends and len(set(places)) == len(places)


def test_the_list_ends_at_a_foreign_letter(cli, batch_sizes):
    Path("w").write_text("AAAAANAAAA\nCCCC\n")
    result = cli("check run:3 --sequences w --all-places --format json")
    places = [[p["position"] for p in record["places"]] for record in result.json["sequences"]]
    assert (result.status, places) == (2, [[4, 5, 6], [4]]) and "--skip-foreign" in result.err
    assert cli("check run:1 --sequences w --all-places --limit rows=2").status == 3


def test_terms_that_need_a_start(batch_sizes):
    words = ["1?0100", "0?1001", "?1101100"]
    verdicts = gj.parse("block:2,1,1").check(words, skip_foreign=True, all_places=True)
    assert [[place.position for place in v.places] for v in verdicts] == [[6], [], [6, 8]]
    with pytest.raises(gj.InputError, match="reads from the start"):
        list(gj.parse("re:^01").check(words, skip_foreign=True))


def test_a_charge_that_drifts_breaks_after_many_laps():
    verdicts = gj.parse("charge:50").check(["110", "1100"], cyclic=True)
    assert list(map(bool, verdicts)) == [False, True]


def test_content(cli, batch_sizes):
    Path("w").write_text("GCGcATATAT\nGCGATATATA\nGCNNNNNAT\nGGGGCCCCAT\n")
    result = cli("check run:3 --sequences w --letters GC:40%..60% --skip-foreign --cyclic")
    assert result.status == 1 and result.out.splitlines()[:4] == [
        "line 1: free",
        "line 2: not free: letters CG are 3 of 10, and 4 to 6 are allowed",
        "line 3: free",
        "line 4: not free: letter 4 breaks run:3",
    ]
    result = cli("check --sequences w --letters GC:0..8 --letters A:2..3 --format json")
    records = result.json["sequences"]
    assert [record["position"] for record in records] == [None, 10, 3, 10]
    assert records[1]["content"] == {"found": 4, "of": 10, "least": 2, "most": 3}


def test_the_free_words_are_as_many_as_count_says():
    words = [f"{number:08b}" for number in range(256)]
    constraint, ones = gj.parse("111"), ("1", "25%", "50%")
    expected = sum("111" not in word and 2 <= word.count("1") <= 4 for word in words)
    assert sum(map(bool, constraint.check(words, letters=ones))) == expected
    assert constraint.count(8, letters=ones) == expected
    [verdict] = constraint.check(["11111"], letters=ones, all_places=True)
    assert [place.position for place in verdict.places] == [3, 4, 5, 5]
    assert pickle.loads(pickle.dumps(verdict)) == verdict


def test_skipping_hides_no_mistake(cli):
    Path("w").write_text(">chr\n" + "NNNNNNNN\n" * 5 + "ACGTRAAAA" * 9)
    assert "letter 49 breaks run:3" in cli("check run:3 --sequences w --skip-foreign").out
    assert "most of the letters" in cli("check 11 --sequences w --skip-foreign").err
    Path("w").write_text(">x\nGAA TTC")
    assert "spaces were skipped" in cli("check GAATTC --sequences w --skip-foreign").err
