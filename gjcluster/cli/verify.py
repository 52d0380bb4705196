"""The command verify."""

import json
from argparse import Namespace
from importlib import resources

from gjcluster.api import verification
from gjcluster.checker import EFFORT, MOST_BYTES
from gjcluster.cli.main import complain, status_of
from gjcluster.errors import GJClusterError, InputError, checked_integer
from gjcluster.files import read_bytes


def verify(options: Namespace) -> int:
    paths = options.terms
    if options.script == bool(paths):
        raise InputError("give certificate files, or --script for the stand-alone checker")
    if options.script:
        print(resources.files("gjcluster").joinpath("checker.py").read_text("utf-8"), end="")
        return 0
    effort = EFFORT if options.effort is None else checked_integer(options.effort, "--effort", 1)
    status, results = 0, []
    for path in paths:
        try:
            statement = verification.verify(read_bytes(path, MOST_BYTES), effort=effort)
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
