"""The order, the ranks and the samples of a code, against brute force."""

import pickle
import random
from collections import Counter
from itertools import islice, product

import pytest
from scipy.stats import chisquare

import gjcluster as gj
from gjcluster.codes import batches
from gjcluster.codes.limbs import integers_of
from gjcluster.codes.spelling import to_middles
from tests.families.definitions import KINDS, free_words, random_constraint


def ranks_in_a_batch(code, words):
    coder = code._coder
    ranks, is_free = coder.batches.rank(to_middles(words, coder.shape, coder.alphabet)[0])
    assert is_free.all()
    return integers_of(ranks)


@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
def test_order_rank_and_size(seed):
    (constraint, obeys), rng = random_constraint(seed), random.Random(seed)
    alphabet, levels = constraint.alphabet, free_words(constraint.alphabet, obeys, 1000)
    n = rng.choice([len(levels) - 1] * 3 + [rng.randrange(len(levels))])
    words, options = levels[n], {}
    if seed % 3 and words and n > 3:
        model = rng.choice(words)
        options = {
            "prefix": model[: seed % 2],
            "suffix": model[-2:],
            "letters": (alphabet[0], 1, "60%"),
        }
        words = [w for w in words if w.startswith(options["prefix"]) and w.endswith(model[-2:])]
        words = [w for w in words if 1 <= w.count(alphabet[0]) <= 0.6 * n]
    code = constraint.code(n, **options)
    assert list(code) == words and code.size == len(words)
    assert code.bits == (len(words).bit_length() - 1 if words else None)
    assert list(pickle.loads(pickle.dumps(code))) == words
    if words:
        assert ranks_in_a_batch(code, words) == list(range(len(words)))
        for rank in rng.choices(range(len(words)), k=3):
            assert (code.unrank(rank), code.rank(words[rank])) == (words[rank], rank)
        assert set(code.sample(20, seed=seed)) <= set(words)


@pytest.mark.parametrize("way", ["kept", "made again", "a row for each word", "checkpoints"])
@pytest.mark.parametrize(
    ("terms", "n"), [("run:3 gc:6,2,4", 150), ("", 200), ("rll:2,7", 400), ("10", 90)]
)
def test_ranks_at_the_edges_of_branches(way, terms, n, monkeypatch):
    if way != "kept":
        monkeypatch.setattr(batches, "_MOST_BYTES", 0)
    if way == "a row for each word":
        monkeypatch.setattr(batches, "_MOST_SLOTS", 0)
    limits = gj.Limits(states=1500 if way == "checkpoints" else 10**7)
    constraint, rng = gj.parse(terms, limits=limits), random.Random(n)
    code, plain = constraint.code(n), gj.parse(terms)
    assert code.size == plain.count(n)
    ranks = {0, code.size - 1, *(rng.randrange(code.size) for _ in range(30))}
    for word in code.sample(12, seed=1):
        first = plain.code(n).rank(plain.code(n, prefix=word[: rng.randrange(n)]).unrank(0))
        ranks |= {max(first - 1, 0), first, min(first + 1, code.size - 1)}
    words = code._coder.unrank(sorted(ranks))
    assert words == sorted(words) and all(word in constraint for word in words)
    assert ranks_in_a_batch(code, words) == sorted(ranks) == list(map(plain.code(n).rank, words))


def test_with_nothing_forbidden_a_word_is_its_rank_in_digits():
    code, rng = gj.Constraint([]).code(3000), random.Random(0)
    ranks = [rng.getrandbits(3000) for _ in range(20)] + [
        2**k - d for k in (48, 96, 2999) for d in (0, 1)
    ]
    assert code._coder.unrank(ranks) == [f"{rank:03000b}" for rank in ranks]


def test_the_order_is_the_alphabets_own_for_any_symbols():
    assert list(gj.Constraint(["bb"], "ba").code(2)) == ["ba", "ab", "aa"]
    code = gj.Constraint([(1, 1)], (1, -1)).code(3, prefix=[-1])
    assert list(code) == [(-1, 1, -1), (-1, -1, 1), (-1, -1, -1)] and code.rank([-1, -1, 1]) == 1
    assert list(gj.Constraint([], "\u03b1\n").code(5)) == list(
        map("".join, product("\u03b1\n", repeat=5))
    )


def test_listing_begins_at_once(cli):
    assert next(islice(gj.max_run(3, alphabet="dna").code(1000), 1, None)).endswith("AAAG")
    assert cli("list 11 -n 3").out.split() == cli("list 11 -n 3 --format json").json["words"]
    assert cli("list 0 1 -n 3 --format json").json["words"] == []


@pytest.mark.parametrize("states", [10**7, 12], ids=["exact", "by rejection"])
def test_samples_are_uniform_and_follow_the_seed(states):
    constraint = gj.parse("lb:6,1 run:2")
    code = constraint.with_limits(gj.Limits(states=states)).code(9)
    sample = code.sample(20_000, seed=5)
    assert set(sample) == set(constraint.code(9))
    assert chisquare(list(Counter(sample).values())).pvalue > 1e-4
    assert code.sample(7, seed=5) == sample[:7] != code.sample(7, seed=-5)


def test_sampling_past_the_automatons_reach(cli):
    constraint = gj.parse("gc:50,20,30 run:3 hairpin:8,3,10")
    words = cli("sample gc:50,20,30 run:3 hairpin:8,3,10 -n 150 --count 20 --seed 1").out.split()
    assert len(set(words)) == 20 and all(word in constraint for word in words)
    with pytest.raises(gj.LimitError, match=r"0 of .* were free"):
        gj.parse("lb:60,0").code(150).sample()


@pytest.mark.parametrize(
    "call",
    [
        lambda code: code.unrank(code.size),
        lambda code: code.unrank(-1),
        lambda code: code.rank("0110"),
        lambda code: code.rank("010"),
        lambda code: code.rank("01x0"),
        lambda code: code.sample(2, seed="a"),
        lambda code: code.encode("text"),
        lambda code: code.encode(b"no room for an index"),
        lambda code: code.decode("0101"),
        lambda code: code.constraint.code(2, prefix="00", suffix="0"),
        lambda code: code.constraint.code(2, prefix="11").sample(),
    ],
)
def test_bad_arguments_are_named(call):
    with pytest.raises(gj.InputError):
        call(gj.Constraint(["11"]).code(4))
