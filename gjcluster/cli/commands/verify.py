"""The command verify."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from importlib import resources

import gjcluster as gj
from gjcluster.arguments import checked_integer
from gjcluster.certificates.checker import EFFORT, MOST_BYTES
from gjcluster.cli.command import Command
from gjcluster.cli.report import (
    complain,
    status_of,
)
from gjcluster.errors import GJClusterError, InputError
from gjcluster.files import read_bytes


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
        print(
            resources.files("gjcluster.certificates").joinpath("checker.py").read_text("utf-8"),
            end="",
        )
        return 0
    effort = EFFORT if options.effort is None else checked_integer(options.effort, "--effort", 1)
    status, results = 0, []
    for path in paths:
        try:
            statement = gj.verify(read_bytes(path, MOST_BYTES), effort=effort)
        except GJClusterError as error:
            complain(f"{path}: {error}")
            status = max(status, status_of(error))
            results.append({"file": path, "proved": False, "message": str(error)})
        else:
            results.append({"file": path, "proved": True, "message": statement})
            if options.format != "json":
                print(f"{path}: {statement}", flush=True)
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
