"""The commands and their options."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from gjcluster import __version__
from gjcluster.errors import InputError, quoted

_TERMS = """\
A term is a forbidden word, such as 0110 or GANTC, or one of these families:
  rll:d,k       d to k zeros between ones; k may be inf
  lb:l,delta    every l bits have a weight within delta of l/2
  pa:l          no palindrome of length l
  lpa:l,p       no l letters with a period below p
  run:k         at most k equal letters in a row
  gc:l,lo,hi    every l nucleotides have lo to hi of G and C
  rcpa:l        no l nucleotides equal to their reverse complement
  power:beta,m  no repetition with period <= m and exponent >= beta (> if beta is 7/3+)"""

_OPTION = re.compile("--?[A-Za-z]")
_NOTATIONS = ("latex", "sympy", "maple", "mathematica", "pari", "maxima")


class _Once(argparse.Action):
    """Store a value. A second one is refused, where argparse would drop the first."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option: Any = None) -> None:
        given = vars(namespace).setdefault("given", set())
        if option and self.dest in given:
            parser.error(f"{option} is given twice")
        given.add(self.dest)
        setattr(namespace, self.dest, values)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )
        self.register("action", None, _Once)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:300]}; see '{self.prog} --help'")


def _command(
    commands: Any,
    name: str,
    handler: str,
    summary: str,
    *examples: str,
    formats: Sequence[str] = (),
) -> _Parser:
    parser: _Parser = commands.add_parser(name, help=summary, description=summary)
    parser.epilog = "examples:\n" + "\n".join(f"  {parser.prog} {line}" for line in examples)
    parser.set_defaults(handler=handler, prog=parser.prog)
    parser.add_argument("--format", choices=("text", "json", *formats), help="default: text")
    if name != "verify":
        parser.add_argument(
            "--limit",
            action="append",
            default=[],
            metavar="NAME=N",
            help="change a limit, as a refusal suggests; repeatable",
        )
    return parser


def _add_alphabet(parser: _Parser, required: bool = False) -> None:
    group = parser.add_mutually_exclusive_group(required=required)
    group.add_argument("--alphabet", metavar="A", help="the letters, or dna or rna")
    group.add_argument("-q", type=int, metavar="N", help="the first N letters of 0-9a-z")


def _add_terms(parser: _Parser) -> _Parser:
    parser.epilog = f"{_TERMS}\n\n{parser.epilog}"
    add = parser.add_argument
    add("terms", nargs="*", metavar="TERM", help="a forbidden word or a family")
    add(
        "--file",
        action="append",
        default=[],
        metavar="PATH",
        help="a word list, FASTA, CSV, TSV, xlsx or JSON file, or - for standard input; repeatable",
    )
    add("--column", metavar="C", help="the header or number of the files' column of words, or all")
    _add_alphabet(parser)
    add("--both-strands", action="store_true", help="also forbid the reverse complements")
    return parser


def _add_precision(parser: _Parser, base: bool = True) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument("--digits", type=int, metavar="D", help="decimal places; default: 12")
    group.add_argument("--epsilon", metavar="E", help="the greatest width of an interval")
    if base:
        parser.add_argument("--base", metavar="B", help="2, e or any integer above 1; default: q")


def _add_method(parser: _Parser) -> None:
    methods = ("auto", "bareiss", "modular", "spectral")
    parser.add_argument("--method", choices=methods, default="auto", help="how to find T/S")


def _add_solving(commands: Any) -> None:
    solve = _command(
        commands,
        "solve",
        "solving:solve",
        "one screen: the reduced set, T/S, recurrence, counts and capacity",
        "rll:1,3 lb:6,1 pa:6",
        "GAATTC run:3 --both-strands",
    )
    _add_precision(_add_terms(solve))
    _add_method(solve)

    _add_terms(
        _command(commands, "equations", "solving:equations", "the cluster equations", "11 100")
    )

    gf = _command(
        commands,
        "gf",
        "solving:gf",
        "the generating function T/S",
        "pa:6",
        "rll:1,3 --format pari",
        "HTH --alphabet HT --weights H=a,T=b",
        "010 --marker t",
        "CAT --symbolic-size q",
        formats=_NOTATIONS,
    )
    _add_method(_add_terms(gf))
    gf.add_argument("--weights", metavar="L=W,...", help="a symbol or fraction for each letter")
    gf.add_argument("--marker", metavar="T", help="allow and mark occurrences: t, or 11=s,000=t")
    gf.add_argument("--symbolic-size", metavar="Q", help="a symbol for the alphabet's size")

    count = _command(
        commands,
        "count",
        "solving:count",
        "exact counts",
        "pa:6 -n 9..16",
        "11 -n 1000000000000000000 --mod 1000000007",
        "run:2 --alphabet dna -n 10 --letters GC:4..6",
    )
    add = _add_terms(count).add_argument
    add("-n", required=True, metavar="N", help="a length, or a range a..b or a..b..step")
    add("--mod", metavar="M", help="reduce the counts modulo M; n may then be huge")
    add("--occurrences", type=int, metavar="K", help="words with exactly K occurrences")
    add("--letters", metavar="L:A..B", help="free words with A to B of the letters L")
    add("--containing", action="store_true", help="words with a forbidden substring")
    add("--cyclic", action="store_true", help="words whose endless repetition is free")
    add("--necklaces", action="store_true", help="their rotation classes")

    capacity = _command(
        commands,
        "capacity",
        "solving:capacity",
        "the capacity as a proved interval",
        "rll:2,7 --digits 50",
        "gc:10,4,6 run:3 --base 2",
        "pa:6 --digits 1000 --certificate pa6.json",
    )
    _add_precision(_add_terms(capacity))
    capacity.add_argument("--certificate", metavar="FILE", help="also write a proof to FILE")


def _add_theory(commands: Any) -> None:
    verify = _command(
        commands,
        "verify",
        "verify:verify",
        "check certificates",
        "pa6.json",
        "--script > checker.py",
    )
    add = verify.add_argument
    add("terms", nargs="*", metavar="FILE", help="a certificate; - is standard input")
    add("--script", action="store_true", help="print the stand-alone checker")
    add("--effort", type=int, metavar="SECONDS", help="the most work for one file; default: 60")

    algebra = _command(
        commands,
        "algebra",
        "theory:algebra",
        "factors of S, minimal polynomial, closed form and leading term",
        "000 111",
        "pa:6 --leading-term --digits 30",
    )
    _add_precision(_add_terms(algebra), base=False)
    for part in ("factors", "minimal-polynomial", "closed-form", "leading-term"):
        algebra.add_argument(f"--{part}", action="store_true", help="show this; default: all four")

    probability = _command(
        commands,
        "probability",
        "theory:probability",
        "in random text: the expected wait, and the chance of no occurrence",
        "HTH --alphabet HT",
        "GAATTC -n 100 --weights GC=1/5,AT=3/10",
    )
    add = _add_terms(probability).add_argument
    add("-n", type=int, metavar="N", help="the length of the text")
    add("--weights", metavar="L=P,...", help="each letter's probability; default: uniform")

    spectral = _command(
        commands,
        "spectral",
        "theory:spectral",
        "the de Bruijn graph and its spectral radius",
        "pa:6",
        "rll:1,3 --format dot",
        formats=["dot"],
    )
    _add_precision(_add_terms(spectral), base=False)

    summary = "variable-length non-overlapping codes"
    codes = commands.add_parser("nonoverlap", help=summary, description=summary)
    actions = codes.add_subparsers(title="commands", metavar="COMMAND", required=True)
    check = _command(
        actions, "check", "nonoverlap:check", "is this code non-overlapping?", "00101 00111"
    )
    _add_precision(_add_terms(check), base=False)
    bound = _command(
        actions, "bound", "nonoverlap:bound", "the bound on a code's size", "-q 2 -n 4"
    )
    bound.add_argument("-q", type=int, required=True, help="the number of letters")
    construct = _command(
        actions,
        "construct",
        "nonoverlap:construct",
        "the best code of the classical family",
        "-q 2 -n 9 --list",
    )
    _add_alphabet(construct, required=True)
    construct.add_argument(
        "--list",
        action=argparse.BooleanOptionalAction,
        help="list the words; default: only in JSON",
    )
    for parser in (bound, construct):
        parser.add_argument("-n", type=int, required=True, help="the length of the longest word")


def _add_table(commands: Any) -> None:
    table = _command(
        commands,
        "table",
        "table:table",
        "one row for each constraint of a grid or a file",
        "lpa:6..7,2..4 --columns capacity,lpa-bound --format latex",
        "rll:0..5,6..15 --pivot --digits 4",
        "gc:10,4,6 run:1..6 --base 2 --columns capacity,bits:150 --plot rates.png",
        "--spec constraints.txt --jobs 2 --output table.csv --resume",
        formats=["csv", "jsonl", "markdown", "latex"],
    )
    _add_precision(_add_terms(table))
    add = table.add_argument
    add("--spec", metavar="FILE", help="one constraint a line, with # comments")
    add(
        "--columns",
        metavar="C,...",
        help="of capacity, lower, upper, growth, count:N, bits:N, words, degree, numerator, "
        "denominator, method, lpa-bound, alphabet, base",
    )
    add("--pivot", action="store_true", help="lay two ranges out as rows and columns")
    add("--output", metavar="FILE", help="write here; the name's ending sets the format")
    add("--resume", action="store_true", help="compute only the rows that --output lacks")
    add("--jobs", type=int, default=1, metavar="N", help="processes to use")
    add("--scheduler", metavar="ADDRESS", help="run the rows on this Dask scheduler")
    add("--timeout", type=float, metavar="SECONDS", help="fail a row that takes longer")
    add("--certificates", metavar="DIR", help="write a certificate for each row")
    add("--plot", metavar="FILE", help="draw the capacity, as PNG, SVG or PDF")


def build_parser() -> _Parser:
    parser = _Parser(
        prog="gjcluster",
        description="Exact generating functions, counts and certified capacities of the words\n"
        "that avoid a set of forbidden substrings.",
        epilog=f"{_TERMS}\n\nexamples:\n  gjcluster solve rll:1,3 lb:6,1 pa:6\n"
        "  gjcluster capacity --file sites.fasta --both-strands --base 2\n\n"
        "exit status: 0 done, 1 the answer is no, 2 bad input, 3 past a limit",
    )
    parser.add_argument("--version", action="version", version=f"gjcluster {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    _add_solving(commands)
    _add_table(commands)
    _add_theory(commands)
    return parser


def parse_arguments(arguments: list[str]) -> argparse.Namespace:
    """Terms may stand anywhere among the options, and everything after ``--`` is a term."""
    if "--alphabet" in arguments[:-1]:  # its letters may begin with a dash
        at = arguments.index("--alphabet")
        if not _OPTION.match(arguments[at + 1]):
            arguments = [*arguments[:at], "=".join(arguments[at : at + 2]), *arguments[at + 2 :]]
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options, others = build_parser().parse_known_args(arguments[:end])
    for other in others + arguments[end + 1 :] * ("terms" not in options):
        if "terms" not in options or _OPTION.match(other):
            raise InputError(f"unknown argument {quoted(other)}; see '{options.prog} --help'")
    if "terms" in options:
        before = options.terms + others
        options.terms = before + arguments[end + 1 :]
        has_dash = "-" in (getattr(options, "alphabet", None) or "")
        if has_dash and end < len(arguments) and (before or not options.terms):
            raise InputError("-- may be a word here; put one -- after the options, then all terms")
    return options
