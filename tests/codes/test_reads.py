"""Decoding what a sequencer gives back, and format 2."""

import gzip
import io
import math
import random
import tracemalloc
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from scipy.stats import chisquare

import gjcluster as gj
from tests.codes import plain_decoder
from tests.codes.channel import damaged, reverse_complement, sequenced
from tests.reference import ROOT

pytestmark = pytest.mark.filterwarnings("ignore:the data is whole")

DNA = gj.max_run(3, alphabet="dna")
CODE = DNA.code(100)
RUNS = ("AAAA", "CCCC", "GGGG", "TTTT")
PRIMERS = ("ACACGACGCTCTTCCGATCT", "AGATCGGAAGAGCACACGTC")


def data_of(seed, size=None):
    rng = random.Random(seed)
    return rng.randbytes(rng.choice([0, 1, 50, 400, 3000]) if size is None else size)


def decoded(code, reads, **options):
    file = io.BytesIO()
    report = code.decode_to(file, reads, **options)
    return file.getvalue(), report


@pytest.mark.parametrize("size", [0, 1, 130])
@pytest.mark.parametrize("n", [28, 33, 100, 150, 300])
def test_the_manual_decodes_format_2_from_its_spare_words(n, size):
    code, data = DNA.code(n), data_of(n, size)
    words = code.encode(data, spare=5)
    assert all(DNA.check(words))
    assert plain_decoder.decode_with_spares(words[3:], "ACGT", RUNS) == data
    assert code.decode(words[5:]) == code.decode(words[:-5]) == data


@pytest.mark.parametrize("seed", range(30))
def test_any_words_as_many_as_are_spare_may_be_lost(seed):
    rng, data = random.Random(seed), data_of(seed)
    code = gj.parse(rng.choice(["run:3 gc:10,4,6", "rll:0,3", "11"])).code(rng.randint(90, 400))
    strands, percent = len(code.encode(data, spare=0)), rng.choice([1, 10, 50, 200])
    words = code.encode(data, spare=f"{percent}%")
    assert len(words) in (k + math.ceil(k * percent / 100) for k in range(strands, 2 * strands))
    strands = decoded(code, words)[1].strands
    kept = rng.sample(words, strands)
    back, report = decoded(code, kept)
    assert back == data and report.repaired == len(set(words[:strands]) - set(kept))
    if strands > 4:
        with pytest.raises(gj.DecodeError, match="2 strands are lacking") as caught:
            code.decode(kept[2:])
        assert caught.value.lacking == 2


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("ends", [{}, {"flanks": PRIMERS}, {"prefix": "ACGTCA"}, {"suffix": "GT"}])
def test_a_noisy_pool_with_spare_words(seed, ends):
    code, rng, data = DNA.code(100, **ends), random.Random(seed), data_of(seed, 3000)
    reads = [*sequenced(code.encode(data, spare="20%"), rng, 0.05, adapters=30 * bool(ends))]
    reads += [*code.sample(40, seed=seed), "", "ACGTN" * 20]
    back, report = decoded(code, reads)
    assert back == data and report.version == 2 and not report.has_other_message
    assert report.repaired and 0.4 * len(reads) < report.used < 0.7 * len(reads) > report.skipped


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("ends", [{}, {"flanks": PRIMERS}, {"flanks": ("GATTAC", "GTAATC")}])
def test_copies_vote_in_format_1(seed, ends):
    code, rng, data = DNA.code(100, **ends), random.Random(seed), data_of(seed)
    reads = [*sequenced(code.encode(data), rng, depth=30, adapters=9 * bool(ends))]
    back, report = decoded(code, reads + code.sample(5, seed=seed))
    assert back == data and report.version == 1 and not report.has_other_message


@pytest.mark.parametrize("seed", range(150))
def test_one_copy_of_each_word_either_way_round(seed):
    rng, data = random.Random(seed), data_of(seed)
    words = CODE.encode(data)
    reads = [rng.choice([word, reverse_complement(word)]) for word in words]
    back, report = decoded(CODE, rng.sample(reads, len(reads)))
    assert back == data and not report.skipped
    assert (
        CODE.decode([*(damaged(rng.choice(words), rng, 0.02, 0) for _ in range(5)), *words]) == data
    )


def test_many_reversed_words():
    data, rng = data_of(1, 300_000), random.Random(1)
    words = CODE.encode(data)
    assert CODE.decode(rng.choice([word, reverse_complement(word)]) for word in words) == data


def test_flanks_may_be_trimmed_or_damaged():
    code, data = DNA.code(100, flanks=PRIMERS), data_of(0, 500)
    words = code.encode(data)
    assert code.decode(word[20:-20] for word in words) == data
    assert code.decode(word[5:] + "TT" for word in words) == data
    assert code.decode(word[:19] + "N" + word[20:] for word in words) == data


@pytest.mark.parametrize("spares", [(None, None), ("10%", "10%"), (None, "10%"), ("10%", None)])
@pytest.mark.parametrize("sizes", [(700, 700), (700, 90), (5, 5), (50_000, 50_000)])
def test_a_second_message_is_never_dropped_in_silence(spares, sizes):
    files = [data_of(seed, size) for seed, size in enumerate(sizes)]
    first, second = (
        CODE.encode(data, spare=spare) for data, spare in zip(files, spares, strict=True)
    )
    for reads in (first + second, first * 3 + second):
        with pytest.raises(gj.DecodeError, match="second message"):
            CODE.decode(reads)
        assert {CODE.decode(reads, message=number) for number in (1, 2)} == set(files)
    mixed = list(sequenced(first[:300] + second[:300], random.Random(0), depth=25))
    with pytest.raises(gj.DecodeError, match="second message" if len(first) < 300 else "lacking"):
        CODE.decode(mixed)
    with pytest.raises(gj.DecodeError, match="fewer messages"):
        CODE.decode(first, message=2)


def test_two_files_that_differ_in_one_byte():
    files = [bytes(400) + last + bytes(400) for last in (b"a", b"b")]
    with pytest.raises(gj.DecodeError, match="second message"):
        CODE.decode([word for data in files for word in CODE.encode(data)])


@pytest.mark.parametrize("spare", [None, "10%"])
def test_a_part_of_a_second_message_gets_a_warning(spare):
    first, second = (CODE.encode(data_of(seed, 700), spare=spare) for seed in (0, 1))
    with pytest.warns(gj.GJClusterWarning, match="second message"):
        assert CODE.decode(first * 3 + second[:20]) == data_of(0, 700)


def test_the_same_data_twice_is_one_message():
    data = data_of(0, 700)
    assert CODE.decode(CODE.encode(data) + CODE.encode(data, spare=3)) == data


@pytest.mark.parametrize("spare", [None, "5%"])
def test_too_much_damage_names_the_lack_and_writes_nothing(cli, spare):
    reads = sequenced(CODE.encode(data_of(0, 5000), spare=spare), random.Random(4), 0.2)
    Path("reads.txt").write_text("\n".join(reads))
    result = cli("decode run:3 --alphabet dna -n 100 --input reads.txt --output back")
    assert result.status == 1 and "strands are lacking" in result.err and not Path("back").exists()


def test_a_raw_fastq_on_the_command_line(cli):
    Path("data").write_bytes(data_of(0, 2000))
    design = f"run:3 {PRIMERS[0]} -n 120 --flanks {','.join(PRIMERS)} --letters GC:45%..55%"
    assert cli(f"encode {design} --spare 15% --input data --output order.txt").status == 0
    reads = list(
        sequenced(Path("order.txt").read_text().split(), random.Random(0), 0.05, adapters=20)
    )
    records = (f"@r{n}\n{read}\n+\n{'@' * len(read)}\n" for n, read in enumerate(reads))
    Path("run.fastq.gz").write_bytes(gzip.compress("".join(records).encode()))
    result = cli(f"decode {design} --input run.fastq.gz --output back --format json")
    assert Path("back").read_bytes() == data_of(0, 2000) and not result.err
    assert result.json["reads_used"] + result.json["reads_skipped"] == len(reads)
    assert result.json["strands_repaired"] >= 2


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.fasta", b">1\n"),
        ("a.FASTQ", b"@1\n"),
        ("a.csv", b"Name,Sequence\nstrand_1,"),
        ("a.tsv", b"Name\tSequence\nstrand_1\t"),
        ("a.xlsx", b"PK"),
        ("a.fq.gz", b"\x1f\x8b"),
        ("a.csv.bz2", b"BZh"),
        ("a.xz", b"\xfd7zXZ"),
    ],
)
@pytest.mark.parametrize("design", ["run:3 --alphabet dna -n 60", "11 -n 99 --alphabet 01"])
def test_the_output_is_what_its_name_says(cli, name, start, design):
    Path("data").write_bytes(data_of(0, 100))
    assert cli(f"encode {design} --input data --output {name}").status == 0
    assert Path(name).read_bytes().startswith(start)
    plain = cli(f"encode {design} --input data").out
    if name.endswith("xlsx"):
        assert [row[1] for row in openpyxl.load_workbook(name).active.values][1:] == plain.split()
    for _ in range(2):  # the second time, as release 1.1 wrote it
        assert cli(f"decode {design} --input {name} --output back").status == 0
        assert Path("back").read_bytes() == data_of(0, 100)
        Path(name).write_text(plain)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("11 -n 99 --output a.json", ".json"),
        ("11 -n 99 --output a.xls", ".xls"),
        ("--alphabet +- -n 99 --output a.csv", "'+'"),
        ("11 -n 40 --spare 10%", "longer words"),
        ("11 -n 99 --spare lots", "'lots'"),
        ("11 -n 99 --spare 1 --stream", "stream"),
    ],
)
def test_refusals(cli, options, cause):
    Path("data").write_bytes(b"data")
    result = cli(f"encode {options} --input data")
    assert result.status == 2 and cause in result.err and len(list(Path().iterdir())) == 1


def test_format_2_looks_uniformly_drawn_and_spends_little():
    code = gj.parse("run:3 gc:10,4,6").code(150)
    words = code.encode(bytes(10**6), spare="10%")
    assert 0.82 * code.bits * len(words) / 1.1 <= 8 * 10**6
    for place in (0, 1, 18, 22, 75, 149):
        assert chisquare(list(Counter(word[place] for word in words).values())).pvalue > 1e-4


def test_memory_does_not_grow_with_words_in_order(tmp_path, monkeypatch):
    monkeypatch.setattr("gjcluster.codes.decoding._HELD_BYTES", 1000)
    peaks = []
    for size in (10**6, 4 * 10**6):
        words = CODE.encode(bytes(size))
        with open(tmp_path / "back", "wb") as file:
            tracemalloc.start()
            CODE.decode_to(file, words)
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        assert (tmp_path / "back").read_bytes() == bytes(size)
    assert peaks[1] < peaks[0] + 10**6


def test_stored_words_of_format_2_still_decode(cli):
    stored, design = ROOT / "tests" / "stored" / "1.2" / "spare.fasta", "run:3 --alphabet dna -n 60"
    Path("damaged").write_text("\n".join(stored.read_text().split()[6:]))
    assert cli(f"decode {design} --input damaged --output back").status == 0
    assert Path("back").read_bytes() == b"Three of these words may be lost in fifty years.\n"
    assert cli(f"encode {design} --spare 3 --input back --output again.fasta").status == 0
    assert Path("again.fasta").read_bytes() == stored.read_bytes()
