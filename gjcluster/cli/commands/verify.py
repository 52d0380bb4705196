"""The command verify."""

from __future__ import annotations

import json
import sys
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
from gjcluster.cli.standalone.script import checker_script


def _add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("terms", nargs="*", metavar="FILE", help="a certificate; - is standard input")
    add("--script", action="store_true", help="print the stand-alone checker")
    add("--effort", type=int, metavar="SECONDS", help="the most work for one file; default: 60")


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
        try:
            proved = checked(read_bytes(path, most_bytes(effort)), effort, job)
        except GJClusterError as error:
            complain(f"{path}: {text_of(error, options)}")
            status = max(status, status_of(error))
            results.append({"file": path, "proved": False, "message": text_of(error, options)})
        else:
            message = proved.sentence(is_abridged=options.format != "json")
            results.append({"file": path, "proved": True, "message": message})
            if options.format != "json":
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
