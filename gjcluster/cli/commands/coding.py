"""The commands encode and decode."""

from argparse import ArgumentParser, Namespace
from pathlib import PurePath

from gjcluster.base.drafts import replacing
from gjcluster.base.errors import DecodeError, InputError, counted, warn
from gjcluster.base.files import check_writable, naming, opened
from gjcluster.cli.code_options import add_code, code_of, in_blocks
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import protect_inputs
from gjcluster.cli.options import alphabet_of
from gjcluster.cli.report import Report
from gjcluster.sequences.files import cut_into_words, read_sequences, whole_sequences

_FASTA = (".fasta", ".fa", ".fna", ".fas")


def _add_options(parser: ArgumentParser) -> None:
    add_code(parser, stream=True)
    add = parser.add_argument
    add("--input", default="-", metavar="FILE", help="default: standard input")
    add(
        "--output",
        default="-",
        metavar="FILE",
        help="default: standard output; words are FASTA if it is named so",
    )


def _check_output(options: Namespace) -> None:
    if options.output == "-":
        if options.format == "json":
            raise InputError("--format json is for the report, which needs --output FILE")
        return
    check_writable(options.output)
    protect_inputs(options, "output", options.input)


def _encode(options: Namespace) -> None:
    _check_output(options)
    code, suffix = code_of(options), PurePath(options.output).suffix.lower()
    if suffix == ".gz":
        raise InputError("the words are written uncompressed; choose a name without .gz")
    if suffix in _FASTA and {">", ";"} & set(code.constraint.alphabet):
        raise InputError("FASTA cannot hold the letters > and ;, so choose another ending")
    if suffix in _FASTA and code.constraint.alphabet == "01" and alphabet_of(options) is None:
        warn("the words are binary; give --alphabet dna for DNA, or --alphabet 01 to confirm")
    count = 0

    def record(word: object) -> str:
        nonlocal count
        count += 1
        return f">{count}\n{word}" if suffix in _FASTA else str(word)

    with (
        naming(options.input, "read"),
        opened(options.input) as data,
        replacing(options.output) as file,
    ):
        file.writelines(block.encode() for block in in_blocks(map(record, code.encode_file(data))))
    if options.output != "-":
        report = Report(options, code.constraint)
        text = f"{counted(count, 'word')}, each of {code.length} letters and {code.bits} bits"
        report.add("Encoded", text, words=count, bits=code.bits)
        report.print()


def _decode(options: Namespace) -> None:
    _check_output(options)
    code = code_of(options)
    pieces = read_sequences(options.input, set(code.constraint.alphabet), if_empty=DecodeError)
    words = (
        cut_into_words(pieces, max(code.length, 1)) if options.stream else whole_sequences(pieces)
    )
    with replacing(options.output) as file:
        code.decode_to(file, words)
        size = file.tell()
    if options.output != "-":
        report = Report(options, code.constraint)
        report.add("Decoded", f"{counted(size, 'byte')}, and the checksum matches", bytes=size)
        report.print()


ENCODE = Command(
    "encode",
    "a file as free words",
    (
        "run:3 --alphabet dna -n 150 --input photo.jpg --output strands.fasta",
        "rll:2,10 -n 16 --stream --input photo.jpg",
    ),
    _add_options,
    _encode,
)
DECODE = Command(
    "decode",
    "the file again, from its words in any order",
    ("run:3 --alphabet dna -n 150 --input strands.fasta --output photo.jpg",),
    _add_options,
    _decode,
)
