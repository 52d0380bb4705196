"""The commands encode and decode."""

import sys
from argparse import ArgumentParser, Namespace

from gjcluster.base.drafts import replacing
from gjcluster.base.errors import DecodeError, InputError, counted, warn
from gjcluster.base.files import check_writable, naming, opened
from gjcluster.cli.code_options import add_code, code_of
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import protect_inputs
from gjcluster.cli.options import alphabet_of
from gjcluster.cli.report import Report
from gjcluster.cli.strand_files import FASTA, ending_of, strand_writer
from gjcluster.sequences.files import cut_into_words, read_sequences, whole_sequences


def _add_options(parser: ArgumentParser) -> None:
    add_code(parser, stream=True)
    add = parser.add_argument
    add("--input", default="-", metavar="FILE", help="default: standard input")
    add(
        "--output",
        default="-",
        metavar="FILE",
        help="default: standard output; words are FASTA, FASTQ, CSV or xlsx if it is named so",
    )


def _add_encoding_options(parser: ArgumentParser) -> None:
    _add_options(parser)
    parser.add_argument(
        "--spare", metavar="S", help="more words, such as 10%% or 20, that make up for as many lost"
    )


def _add_decoding_options(parser: ArgumentParser) -> None:
    _add_options(parser)
    parser.add_argument("--message", type=int, metavar="N", help="which, if the reads hold several")


def _check_output(options: Namespace) -> None:
    if options.output == "-":
        if options.format == "json":
            raise InputError("--format json is for the report, which needs --output FILE")
        return
    check_writable(options.output)
    protect_inputs(options, "output", options.input)


def _encode(options: Namespace) -> None:
    _check_output(options)
    code = code_of(options)
    write = strand_writer(options.output, code.constraint.alphabet)
    is_for_dna = ending_of(options.output)[0] in (*FASTA, ".fastq", ".fq")
    if is_for_dna and code.constraint.alphabet == "01" and alphabet_of(options) is None:
        warn("the words are binary; give --alphabet dna for DNA, or --alphabet 01 to confirm")
    spare, count = options.spare, 0

    def counting(word: object) -> str:
        nonlocal count
        count += 1
        return str(word)

    with (
        naming(options.input, "read"),
        opened(options.input) as data,
        replacing(options.output) as file,
    ):
        words = code.encode_file(data, spare=int(spare) if spare and spare.isdecimal() else spare)
        write(file, map(counting, words))
    if options.output != "-":
        report = Report(options, code.constraint)
        text = f"{counted(count, 'word')}, each of {code.length} letters and {code.bits} bits"
        report.add("Encoded", text, words=count, bits=code.bits)
        report.print()


def _decode(options: Namespace) -> None:
    from gjcluster.api.code import PART_OF_ANOTHER, decode_quietly  # loads the numerical libraries

    _check_output(options)
    code = code_of(options)
    pieces = read_sequences(options.input, set(code.constraint.alphabet), if_empty=DecodeError)
    words = (
        cut_into_words(pieces, max(code.length, 1)) if options.stream else whole_sequences(pieces)
    )
    with replacing(options.output) as file:
        decoding, _ = decode_quietly(code, file, words, options.message)
        size = file.tell()
    if decoding.has_other_message and options.message is None:
        warn(PART_OF_ANOTHER)
    reads = f"{decoding.used:,} used, {decoding.skipped:,} skipped"
    strands = f"{decoding.strands:,} needed, {decoding.repaired:,} of them missing and repaired"
    if options.output != "-":
        report = Report(options, code.constraint)
        report.add("Decoded", f"{counted(size, 'byte')}, and the checksum matches", bytes=size)
        report.add("Reads", reads, reads_used=decoding.used, reads_skipped=decoding.skipped)
        report.add("Strands", strands, strands=decoding.strands, strands_repaired=decoding.repaired)
        report.add(version=decoding.version, other_message=decoding.has_other_message)
        report.print()
    elif decoding.skipped or decoding.repaired:
        print(f"reads: {reads}; strands: {strands}", file=sys.stderr)


ENCODE = Command(
    "encode",
    "a file as free words",
    (
        "run:3 --alphabet dna -n 150 --input photo.jpg --output strands.fasta",
        "run:3 gc:10,4,6 -n 150 --spare 10% --input photo.jpg --output order.csv",
        "rll:2,10 -n 16 --stream --input photo.jpg",
    ),
    _add_encoding_options,
    _encode,
)
DECODE = Command(
    "decode",
    "the file again, from its words in any order or from raw reads",
    ("run:3 --alphabet dna -n 150 --input strands.fasta --output photo.jpg",),
    _add_decoding_options,
    _decode,
)
