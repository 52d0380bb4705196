"""From parsed options to the objects of the API."""

import dataclasses
import os
import re
import sys
from argparse import Namespace
from decimal import Decimal

from gjcluster.api.constraint import Constraint, from_terms
from gjcluster.errors import InputError, quoted
from gjcluster.limits import Job, Limits
from gjcluster.reading.words import WordFile, read_words
from gjcluster.words.alphabet import Alphabet, to_alphabet
from gjcluster.words.redundancy import redundant_entries
from gjcluster.words.terms import Terms, parse_terms


def job_of(options: Namespace) -> Job:
    names = [field.name for field in dataclasses.fields(Limits)]
    changes = {}
    for setting in options.limit:
        name, _, value = setting.partition("=")
        if name not in names or not re.fullmatch(r"[0-9]{1,18}(e[0-9]{1,2})?", value):
            raise InputError(
                f"write a limit like states=1e8, not {quoted(setting)}; the names are "
                f"{', '.join(names)}"
            )
        changes[name] = int(Decimal(value))
    return Job(Limits(**changes), progress=sys.stderr.isatty())


def alphabet_of(options: Namespace) -> Alphabet | None:
    return to_alphabet(options.alphabet if options.q is None else options.q)


def read_files(options: Namespace, job: Job) -> tuple[list[WordFile], Terms]:
    if options.column is not None and not options.file:
        raise InputError(
            "--column picks a column of a --file; give the file (a table's are --columns)"
        )
    alphabet = alphabet_of(options)
    files = [read_words(path, options.column, alphabet, job) for path in options.file]
    return files, Terms(tuple(file.group for file in files), (), alphabet)


def report_files(files: list[WordFile], constraint: Constraint, job: Job) -> None:
    for name, group, how, doubt in files:
        redundant, complete = redundant_entries(group, constraint._forbidden.alphabet, job)
        size = len(group.words)
        print(
            f"{name}: read {size:,} word{'s' * (size != 1)}{' ' + how if how else ''}; "
            f"{'' if complete else 'at least '}{redundant:,} "
            f"redundant{'; ' + doubt if doubt else ''}",
            file=sys.stderr,
        )


def constraint_of(options: Namespace) -> tuple[Constraint, Job]:
    job = job_of(options)
    files, terms = read_files(options, job)
    if not (options.terms or files or terms.alphabet):
        raise InputError(
            "no constraint: give terms such as 11 or rll:1,3, or --file; to forbid nothing, "
            "give just -q N"
        )
    for term in options.terms:
        if re.fullmatch(r".+\.[a-z]{2,5}", term) and os.path.isfile(term):
            raise InputError(f"{quoted(term)} is a file; give it as --file {term}")
    terms &= parse_terms(options.terms, terms.alphabet)
    constraint = from_terms(terms, job.limits, options.both_strands)
    report_files(files, constraint, job)
    return constraint, job


def assignments(text: str | None, option: str) -> dict[str, str] | None:
    """Read a=1,b=t."""
    if text is None:
        return None
    pairs = [item.strip().rpartition("=") for item in text.split(",")]
    found = {key: value for key, _, value in pairs}
    if "" in found or len(found) < len(pairs):
        raise InputError(f"write {option} like 0=a,1=1/2, naming each once, not {quoted(text)}")
    return found
