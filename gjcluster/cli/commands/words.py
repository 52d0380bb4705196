"""The commands list and sample."""

from argparse import ArgumentParser, Namespace
from itertools import islice

from gjcluster.base.arguments import checked_integer
from gjcluster.cli.code_options import add_code, code_of, print_words
from gjcluster.cli.command import Command


def _list(options: Namespace) -> None:
    code = code_of(options)
    print_words(options, code, iter(code))


def _add_sample_options(parser: ArgumentParser) -> None:
    add_code(parser)
    parser.add_argument("--count", type=int, default=1, metavar="K", help="how many; default: 1")
    parser.add_argument("--seed", type=int, metavar="S", help="the same seed gives the same words")


def _sample(options: Namespace) -> None:
    code, count = code_of(options), min(checked_integer(options.count, "--count", 0), 2**62)
    print_words(options, code, islice(code.draws(seed=options.seed, expected=count), count))


LIST = Command(
    "list",
    "the free words of one length, in order",
    ("rll:1,3 -n 6", "run:1 --alphabet dna -n 5 --prefix AC --letters GC:2..3"),
    add_code,
    _list,
)
SAMPLE = Command(
    "sample",
    "free words drawn exactly uniformly",
    ("run:3 gc:10,4,6 -n 60 --count 5 --seed 1",),
    _add_sample_options,
    _sample,
)
