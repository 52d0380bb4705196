"""The constraint that a command line describes, by its terms and its files."""

from __future__ import annotations

import os
import re
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Collection
from dataclasses import replace
from typing import Literal

import gjcluster as gj
from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.errors import InputError, counted, quoted
from gjcluster.base.limits import Job
from gjcluster.cli.options import add_alphabet, alphabet_of, job_of
from gjcluster.families import FAMILIES
from gjcluster.reading.graphs.files import read_graph
from gjcluster.reading.graphs.matrices import read_matrix
from gjcluster.reading.words import WordFile, read_words
from gjcluster.rules.pattern_syntax import named_letters
from gjcluster.terms.given import Terms, WordGroup, parse_terms
from gjcluster.terms.inference import letters_in, resolve_alphabet
from gjcluster.terms.redundancy import redundant_entries

_ENDLESS = ("charge", "nrzi", "block")  # families that forbid no finite set


def terms_help(left_out: Collection[str] = ()) -> str:
    families = [family for name, family in FAMILIES.items() if name not in left_out]
    width = 2 + max(len(family.usage()) for family in families)
    lines = (f"\n  {family.usage():<{width}}{family.summary}" for family in families)
    start = "A term is a forbidden word, such as 0110 or GANTC, or one of these families:"
    return start + "".join(lines)


def add_terms(
    parser: ArgumentParser, ranges: bool = False, needs: Literal["", "finite", "listed"] = ""
) -> None:
    """`needs` says that the forbidden set must be finite, or a list. The help then shows less."""
    parser.epilog = f"{terms_help(_ENDLESS if needs else ())}\n\n{parser.epilog}"

    def unless_listed(text: str) -> str:
        return SUPPRESS if needs == "listed" else text

    add = parser.add_argument
    add("terms", nargs="*", metavar="TERM", help="a forbidden word or a family")
    add(
        "--file",
        action="append",
        default=[],
        metavar="PATH",
        help="a word list, table, FASTA, JSON or REBASE file, or - for standard input; repeatable",
    )
    add(
        "--column",
        metavar="C",
        help="the header, JSON key or number of the files' column of words, or all",
    )
    add(
        "--graph",
        action="append",
        default=[],
        metavar="FILE",
        help=unless_listed(
            "allow just the labels of this graph's paths: lines FROM TO LETTER, CSV, DOT or "
            "AT&T text; repeatable"
        ),
    )
    add(
        "--matrix",
        action="append",
        default=[],
        metavar="FILE",
        help=unless_listed(
            "allow just the walks in this adjacency matrix; the letters are its states, or its "
            "edges if an entry is above 1; repeatable"
        ),
    )
    add_alphabet(parser, ranges=ranges)
    add("--both-strands", action="store_true", help="also forbid the reverse complements")
    add(
        "--extendable",
        action="store_true",
        help=unless_listed("just the words inside a free sequence that is endless both ways"),
    )


def add_matching(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--prefix", metavar="WORD", help="each word begins so")
    add("--suffix", metavar="WORD", help="each word ends so")
    add(
        "--matching",
        action="append",
        metavar="PATTERN",
        help="each word matches as a whole, as in '0*(11)*'; needs no terms; repeatable",
    )


def _with_wanted_letters(terms: Terms, options: Namespace) -> Terms:
    """Let the letters of --prefix, --matching and the like help to settle the alphabet."""
    patterns = getattr(options, "matching", None) or []
    named = [named_letters(pattern, is_whole=True) for pattern in patterns]
    named += (getattr(options, name, None) or "" for name in ("prefix", "suffix"))
    named += (getattr(options, "flanks", None) or "").replace(" ", "").split(",")
    if terms.alphabet or not any(named) or (letters_in(terms) and not patterns):
        return terms
    hints = terms & Terms((WordGroup(tuple(filter(None, named))),))
    alphabet = resolve_alphabet(hints.on_both_strands() if options.both_strands else hints)
    return replace(terms, alphabet=alphabet)


def protect_inputs(options: Namespace, option: str, other_input: str | None = None) -> None:
    """Refuse to write --`option` over a file of the constraint, or the command's other input."""
    target = getattr(options, option)
    for path in filter(None, [other_input, *options.file, *options.graph, *options.matrix]):
        if target and os.path.realpath(path) == os.path.realpath(target):
            raise InputError(f"--{option} would overwrite the input {quoted(path)}; choose another")


def read_files(options: Namespace, job: Job) -> tuple[list[WordFile], Terms]:
    if options.column is not None and not options.file:
        raise InputError(
            "--column picks a column of a --file; give the file (a table's are --columns)"
        )
    alphabet = alphabet_of(options)
    is_typed = "-" in options.file + options.graph + options.matrix and sys.stdin.isatty()
    with Job(progress=job.progress and not is_typed).waiting("reading"):
        graphs = [read_graph(path, job) for path in options.graph]
        for path in options.matrix:  # before the words, since it settles the alphabet
            graph, alphabet = read_matrix(path, alphabet, job)
            graphs.append(graph)
        files = [
            read_words(path, options.column, alphabet, job, options.both_strands)
            for path in options.file
        ]
    return files, Terms(tuple(file.group for file in files), (), alphabet, tuple(graphs))


def report_files(files: list[WordFile], alphabet: Alphabet, job: Job) -> None:
    for name, group, how in files:
        redundant, complete = redundant_entries(group, alphabet, job)
        print(
            f"{name}: read {counted(len(group.words), 'word')}{' ' + how if how else ''}; "
            f"{'' if complete else 'at least '}{redundant:,} "
            f"redundant",
            file=sys.stderr,
        )


def constraint_of(
    options: Namespace, prefers_dna: bool = False, only: list[str] | None = None
) -> tuple[gj.Constraint, Job]:
    """`only` is those of the typed terms to take, if the command sees to the others."""
    from gjcluster.api.families import constraint_with_warnings  # loads the numerical libraries

    job = job_of(options)
    files, terms = read_files(options, job)
    needs_no_terms = getattr(options, "matching", None) or (
        "sequences" in options and options.letters
    )
    if not (options.terms or files or terms.graphs or terms.alphabet or needs_no_terms):
        raise InputError(
            "no constraint: give terms such as 11 or rll:1,3, or --file; to forbid nothing, "
            "give just -q N"
        )
    for term in options.terms:
        if re.fullmatch(r".+\.[a-z]{2,5}", term) and os.path.isfile(term):
            cure = f"--file {term}"
            if "input" in options:
                cure = f"--input {term}, or as {cure} if it lists forbidden words"
            raise InputError(f"{quoted(term)} is a file; give it as {cure}")
    terms &= parse_terms(options.terms if only is None else only, terms.alphabet)
    if prefers_dna and not letters_in(terms):  # such as run:3, which fits any alphabet
        terms &= Terms((WordGroup((), is_dna=True),))
    with job.waiting("checking the terms"):
        terms = _with_wanted_letters(terms, options)
        terms = terms.extendable() if options.extendable else terms
        constraint = constraint_with_warnings(terms, job.limits, options.both_strands)
    report_files(files, Alphabet(constraint.alphabet), job)
    return constraint, job
