"""Encoding, decoding, sampling and checking."""

import random
import tempfile
from pathlib import Path

from automata.fa.dfa import DFA
from fte.formats.regex.dfa import DFA as Ranking

import gjcluster as gj
from scripts.benchmarks.capacities import measured
from scripts.benchmarks.measuring import (
    best_time,
    best_times_in_turn,
    compared,
    header,
    in_new_process,
    row,
    seconds_text,
)
from tests.codes.channel import sequenced

MEGABYTE = random.Random(1).randbytes(10**6)


def peer_codec(constraint, length, bits):
    """fte's ranking, with whole bytes in each word and no index, keystream or checksum."""
    automaton, width = constraint.automaton(), bits // 8
    lines = [f"{a}\t{b}\t{ord(letter)}\t{ord(letter)}" for a, b, letter in automaton.edges]
    ranking = Ranking("\n".join(lines + list(map(str, range(automaton.state_count)))), length)

    def encode(data):
        pieces = (data[at : at + width] for at in range(0, len(data), width))
        return [ranking.unrank(int.from_bytes(piece), length) for piece in pieces]

    def decode(words):
        return b"".join(ranking.rank(word).to_bytes(width) for word in words)

    return encode, decode


def codec_ratios(terms, alphabet):
    constraint = gj.parse(terms, alphabet=alphabet)
    code = constraint.code(150)
    encode, decode = peer_codec(constraint, 150, code.bits)
    ours, theirs = code.encode(MEGABYTE), encode(MEGABYTE)
    assert code.decode(ours) == MEGABYTE and decode(theirs)[:1000] == MEGABYTE[:1000]
    assert code.unrank(int.from_bytes(MEGABYTE[: code.bits // 8])) == theirs[0].decode()
    encoding = best_times_in_turn(lambda: encode(MEGABYTE), lambda: code.encode(MEGABYTE))
    decoding = best_times_in_turn(lambda: decode(theirs), lambda: code.decode(ours))
    return compared(f"{terms}, encoding", *encoding), compared(f"{terms}, decoding", *decoding)


def sampling_ratio():
    constraint = gj.max_run(3, alphabet="dna")
    peer = DFA.from_substrings(set("ACGT"), set(constraint.words), contains=False).minify()
    code = constraint.code(150)
    times = best_times_in_turn(
        lambda: [peer.random_word(150) for _ in range(5000)], lambda: code.sample(5000)
    )
    return compared("5,000 samples of run:3, beside automata-lib", *times)


def codes():
    """1 MB to a list of words of 150 letters and back, beside fte; both codes are made first"""
    header("Case", "Peer", "gjcluster", "Ratio")
    targets = []
    for terms, alphabet in [("run:3", "dna"), ("run:3 gc:10,4,6", "dna"), ("rll:2,7", "01")]:
        targets.append((f"10x each way for {terms}", min(codec_ratios(terms, alphabet)) >= 10))
    targets.append(("20x for sampling", sampling_ratio() >= 20))
    print()
    header("DNA with run:3", "Encoding", "Decoding")
    for length, megabytes in [(150, 1), (150, 10), (1000, 1), (10_000, 1)]:
        code, data = gj.max_run(3, alphabet="dna").code(length), MEGABYTE * megabytes
        there, words = best_time(lambda code=code, data=data: code.encode(data))
        back, _ = best_time(lambda code=code, words=words: code.decode(words))
        rates = (f"{megabytes / seconds:.3g} MB/s" for seconds in (there, back))
        row(f"{megabytes} MB at n = {length:,}", *rates)
    print()
    header("Job", "Time", "Peak memory")
    large = "gj.parse('run:3 gc:20,8,12').code(150).encode(bytes(10**6))"
    targets.append(
        ("run:3 gc:20,8,12 under 4 GB", measured("Encode 1 MB with run:3 gc:20,8,12", large) < 4000)
    )
    return targets


def _pool(folder, design, megabytes):
    """Return the seconds and the memory for decoding a FASTQ of so much data."""
    data, path = random.Random(megabytes).randbytes(megabytes * 10**6), Path(folder, "reads.fastq")
    words = gj.parse(design).code(150).encode(data, spare="10%")
    with path.open("w") as file:
        reads = sequenced(words, random.Random(0), lost=0.05)
        file.writelines(f"@{n}\n{read}\n+\n{'I' * len(read)}\n" for n, read in enumerate(reads))
    line = f"decode {design} -n 150 --input {path} --output {folder}/back"
    seconds, peak = in_new_process(f"main({line.split()})")
    assert Path(folder, "back").read_bytes() == data
    row(f"{megabytes} MB, in {len(words):,} strands", seconds_text(seconds), f"{peak:,.0f} MB")
    return seconds, peak


def reads():
    """--spare 10%; 5% of the strands lost; 10 reads each, with 0.5% substitutions and 0.1% slips"""
    design = "run:3 gc:10,4,6"
    code = gj.parse(design).code(150)
    encode, _ = peer_codec(code.constraint, 150, code.bits)
    header("Case", "fte", "gjcluster", "Ratio")
    times = best_times_in_turn(lambda: encode(MEGABYTE), lambda: code.encode(MEGABYTE, spare="10%"))
    ratio = compared("encoding 1 MB", *times)
    spent = 1 - 8 * 10**6 * 1.1 / (code.bits * len(code.encode(MEGABYTE, spare="10%")))
    print()
    header("Decoding a FASTQ of", "Time", "Peak memory")
    with tempfile.TemporaryDirectory() as folder:
        (seconds, peak), (longer, _) = (_pool(folder, design, size) for size in (1, 10))
    return [
        ("5x for encoding", ratio >= 5),
        (f"at most 18% of a word on its index and check ({spent:.1%})", spent <= 0.18),
        ("1 MB under 60 s and 1 GB", seconds < 60 and peak < 1000),
        (f"10 MB at most 12 times as long ({longer / seconds:.1f})", longer <= 12 * seconds),
    ]


def checking():
    """check with run:3, gc:100,20,80, hairpin:14,3,10 and a primer, each in a new process"""
    header("Job", "Time", "Peak memory")
    terms = "run:3 gc:100,20,80 hairpin:14,3,10 ACGTCAGTGCATCGATGCTA"
    [word] = gj.parse(terms).code(10_000, prefix="AC", suffix="GT").sample(seed=1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "reads.txt")
        for name, text in [
            ("10^7 letters in one sequence", word * 1000),
            ("10^8 letters in one sequence", word * 10_000),
            ("10^6 sequences of 100 letters", f"{word[:100]}\n" * 10**6),
        ]:
            path.write_text(text)
            measured(name, f"assert all(gj.parse('{terms}').check('{path}'))")
