"""The command verify."""

from __future__ import annotations

import json
import sys
import traceback
from argparse import ArgumentParser, Namespace

from gjcluster.base.arguments import checked_integer
from gjcluster.base.errors import GJClusterError, InputError
from gjcluster.base.files import read_bytes
from gjcluster.base.limits import Job
from gjcluster.certificates.checker.budget import EFFORT, most_bytes
from gjcluster.certificates.verifying import checked
from gjcluster.cli.command import Command
from gjcluster.cli.report import (
    complain,
    status_of,
    text_of,
)
from gjcluster.cli.standalone.crashes import CRASHED
from gjcluster.cli.standalone.script import checker_script


def _add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("terms", nargs="*", metavar="FILE", help="a certificate; - is standard input")
    add("--script", action="store_true", help="print the stand-alone checker")
    add("--effort", type=int, metavar="SECONDS", help="the most work for one file; default: 60")


def _verdict(path: str, effort: int, options: Namespace, job: Job) -> tuple[int, str]:
    """The exit status for one file, and what to say of it."""
    try:
        data = read_bytes(path, most_bytes(effort))
        return 0, checked(data, effort, is_abridged=options.format != "json", job=job)
    except GJClusterError as error:
        return status_of(error), text_of(error, options)
    except MemoryError as error:
        return status_of(error), "out of memory; nothing is proved"
    except Exception:  # left to Python, it would end with the status of a rejection
        traceback.print_exc()
        return CRASHED, "the checker failed; nothing is proved or rejected"


def _run(options: Namespace) -> int:
    paths = options.terms
    if options.script == bool(paths):
        raise InputError("give certificate files, or --script for the stand-alone checker")
    if options.script:
        print(checker_script(), end="")
        return 0
    effort = EFFORT if options.effort is None else checked_integer(options.effort, "--effort", 1)
    status, results, job = 0, [], Job(progress=sys.stderr.isatty())
    for path in paths:
        verdict, message = _verdict(path, effort, options, job)
        status = max(status, verdict)
        results.append({"file": path, "proved": not verdict, "message": message})
        if verdict:
            complain(f"{path}: {message}")
        elif options.format != "json":
            print(f"{path}: {message}", flush=True)
    if options.format == "json":
        print(json.dumps({"proved": status == 0, "files": results}))
    return status


COMMAND = Command(
    "verify",
    "check certificates",
    ("pa6.json", "--script > checker.py"),
    _add_options,
    _run,
    has_limits=False,
)
