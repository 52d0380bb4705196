"""Bytes go to words and come back, or nothing does."""

import gzip
import io
import random
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from scipy.stats import chisquare

import gjcluster as gj
from gjcluster.codes import coder, pools
from tests.codes import plain_decoder
from tests.families.definitions import KINDS, random_constraint
from tests.reference import ROOT

DNA = gj.max_run(3, alphabet="dna")
RUNS = ("AAAA", "CCCC", "GGGG", "TTTT")
DATA = [b"", b"\0", b"x", bytes(3000), b"\xff" * 3000, random.Random(0).randbytes(5000)]
STORED = ROOT / "tests" / "stored" / "1.1"


@pytest.mark.parametrize("data", DATA, ids=len)
@pytest.mark.parametrize("n", [14, 16, 17, 33, 150])
def test_round_trips_in_any_order_and_by_the_manual(n, data):
    code, rng = DNA.code(n), random.Random(n)
    words = code.encode(data)
    assert all(DNA.check(words)) and set(map(len, words)) == {n}
    assert plain_decoder.decode(words, "ACGT", RUNS) == data
    words += rng.choices(words, k=5)
    rng.shuffle(words)
    assert code.decode(iter(words)) == data


@pytest.mark.parametrize("stream", [False, True])
@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_every_kind_of_term_carries_data(seed, stream):
    (constraint, obeys), data = random_constraint(seed), random.Random(seed).randbytes(100)
    code = constraint.code(9 if stream else 100, stream=stream)
    if (code.bits or 0) < (1 if stream else 24):
        assert constraint.capacity(base=2).lower < 0.5
        return
    words = code.encode(data)
    assert code.decode(words) == data
    assert obeys("".join(words[:20])) if stream else all(map(obeys, words[:3]))


@pytest.mark.parametrize("stream", [False, True])
def test_ends_and_letters_hold_in_every_word(stream):
    code = DNA.code(60, letters=("GC", "45%", "55%"), prefix="AACC", suffix="GGA", stream=stream)
    words = code.encode(DATA[-1])
    assert all(
        re.fullmatch("AACC.*GGA", w) and 27 <= w.count("G") + w.count("C") <= 33 for w in words
    )
    assert all(DNA.check(["".join(words)] if stream else words)) and code.decode(words) == DATA[-1]


def test_many_batches_in_order_and_shuffled(monkeypatch):
    expected = DNA.code(40).encode(DATA[-1])
    monkeypatch.setattr(coder, "_BATCH_WORDS", 64)
    monkeypatch.setattr(pools, "_FEWEST_MERGED", 100)
    code = DNA.code(40)
    assert code.encode(DATA[-1]) == expected
    assert code.decode(expected) == code.decode(expected[::-1] * 2) == DATA[-1]


def test_zeros_give_words_that_look_uniformly_drawn():
    code = DNA.code(150)
    words = code.encode(bytes(10**6))
    assert 0.88 * len(words) * code.bits <= 8 * 10**6
    for place in (0, 1, 2, 5, 12, 75, 149):
        assert chisquare(list(Counter(word[place] for word in words).values())).pvalue > 1e-4


def test_the_error_says_which_words():
    code = DNA.code(100)
    words = code.encode(DATA[-1])
    with pytest.raises(gj.DecodeError, match="missing: encoded word 4, 8") as caught:
        code.decode([*words[:3], "A" * 100, *words[4:7], *words[8:-1], "ACGN"])
    assert caught.value.missing == (3, 7, len(words) - 1)
    assert caught.value.not_free == (3, len(words) - 2)
    with pytest.raises(
        gj.DecodeError, match=r"missing: encoded word 1, and perhaps the last ones$"
    ):
        code.decode(words[1:])
    with pytest.warns(gj.GJClusterWarning, match="whole without 1 word"):
        assert code.decode([*words, "junk"]) == DATA[-1]


@pytest.mark.parametrize("stream", [False, True])
@pytest.mark.parametrize("other", ["run:4", "run:2", "run:3 GAATTC", "run:3 TTTGTTTGTTTGTTTGTTTG"])
def test_the_wrong_terms_are_noticed(other, stream):
    words = DNA.code(100, stream=stream).encode(DATA[-1])
    with pytest.raises(gj.DecodeError, match="not encoded with these terms"):
        gj.parse(other, alphabet="dna").code(100, stream=stream).decode(words)


@pytest.mark.filterwarnings("ignore:the data is whole")
@pytest.mark.parametrize("stream", [False, True])
def test_damage_never_gives_wrong_bytes(stream):
    code, rng, data = DNA.code(30, stream=stream), random.Random(2), b"some data " * 5
    words, foreign, refused = code.encode(data), code.encode(b"other data" * 5), 0
    for _ in range(300):
        damaged, at, place = list(words), rng.randrange(len(words)), rng.randrange(30)
        changed = words[at][:place] + rng.choice([*"ACGTN", ""]) + words[at][place + 1 :]
        damaged[at : at + rng.randint(0, 1)] = rng.choice(
            [[], [changed], [foreign[at]], code.sample()]
        )
        try:
            assert code.decode(damaged) == data
        except gj.DecodeError:
            refused += 1
    assert refused > 100


@pytest.mark.parametrize(
    ("terms", "n", "bits"),
    [("rll:1,3", 2, 1), ("rll:0,2", 5, 4), ("rll:2,10", 16, 8), ("00000 re:(0.){4}0", 9, 8)],
)
def test_streams_reach_the_classical_rates(terms, n, bits):
    """Miller's code, group-coded recording, and the codes of Franaszek and of Eggenberger and
    Patel.
    """
    constraint = gj.parse(terms)
    code = constraint.code(n, stream=True)
    assert code.bits == bits
    for data in (b"", bytes(200), DATA[-1][:200]):
        words = code.encode(data)
        assert "".join(words) in constraint and code.decode(words) == data
        if n < 9:
            assert plain_decoder.decode_stream(words, "01", constraint.words) == data


def test_stored_words_still_decode(cli):
    text = b"The i-th free word will be the same word in fifty years.\n"
    for terms, name in [
        ("run:3 --alphabet dna -n 40", "run3.fasta"),
        ("rll:0,2 -n 5 --stream", "gcr.txt"),
    ]:
        assert cli(f"decode {terms} --input {STORED / name} --output back").status == 0
        assert Path("back").read_bytes() == text
        assert cli(f"encode {terms} --input back --output {name}").status == 0
        assert Path(name).read_bytes() == (STORED / name).read_bytes()


def test_a_failed_decoding_leaves_the_output_alone(cli):
    Path("data").write_bytes(DATA[-1])
    cli("encode run:3 -n 99 --input data --output words.txt")
    lines = Path("words.txt").read_text().splitlines()
    Path("words.gz").write_bytes(gzip.compress("\r\n".join(lines[::-1]).encode("utf-16")))
    assert cli("decode run:3 -n 99 --input words.gz --output back").status == 0
    for text in ("\n".join(lines[:-1]), ""):
        Path("words.txt").write_text(text)
        for name in ("back", "new"):
            assert cli(f"decode run:3 -n 99 --input words.txt --output {name}").status == 1
    assert Path("back").read_bytes() == DATA[-1] and len(list(Path().iterdir())) == 4
    assert cli("encode run:3 -n 99 --input data --output data").status == 2


def test_pipes():
    command = f"'{sys.executable}' -m gjcluster"
    line = f"{command} encode 11 -n 80 | sort | {command} decode 11 -n 80"
    assert subprocess.check_output(line, shell=True, input=DATA[-1]) == DATA[-1]


def test_out_of_reach_the_refusal_names_stricter_terms_that_work(cli):
    Path("data").write_bytes(b"data")
    refusal = cli("encode gc:50,20,30 run:3 -n 150 --input data --output words.txt")
    terms, bits = re.search(
        r"stricter (.*) in place of gc:50,20,30, for (\d+) bits", refusal.err
    ).groups()
    assert refusal.status == 3 and not Path("words.txt").exists()
    assert bits in cli(f"encode {terms} run:3 -n 150 --input data --output words.txt").out
    assert cli("check gc:50,20,30 run:3 --sequences words.txt").status == 0


@pytest.mark.parametrize("command", ["sample", "encode --input data", "decode --input data"])
@pytest.mark.parametrize("flank", ["prefix", "suffix"])
def test_a_primer_that_breaks_a_term_is_named(cli, command, flank):
    Path("data").write_text("ACGT\n")
    refusal = cli(f"{command} run:3 --alphabet dna -n 100 --{flank} CAAAAC")
    assert refusal.status == 2 and f"{flank} is not free: letter 5 breaks run:3" in refusal.err


def test_binary_words_in_a_fasta_file_are_doubted(cli):
    Path("data").write_bytes(b"data")
    line = "encode run:3 -n 50 --input data --output words.fasta"
    assert "--alphabet dna" in cli(line).err
    assert not cli(f"{line} --alphabet 01").err and not cli(f"{line} --alphabet dna").err


def test_a_data_file_among_the_terms(cli):
    Path("data.bin").write_bytes(b"data")
    assert "give it as --input data.bin" in cli("encode run:3 -n 50 data.bin").err


@pytest.mark.parametrize("file", ["data.bin", Path("data.bin"), io.StringIO("text")])
def test_a_file_must_be_open_and_binary(file):
    code = DNA.code(50)
    with pytest.raises(gj.InputError, match="open in binary mode"):
        list(code.encode_file(file))
    with pytest.raises(gj.InputError, match="open in binary mode"):
        code.decode_to(file, code.encode(b"data"))
