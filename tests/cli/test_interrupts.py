"""Ctrl-C at each moment that Python would handle badly."""

import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

# The program presses Ctrl-C itself, as a given module begins to load.
PROGRAM = """
import atexit, runpy, signal, sys, time

def press():
    signal.raise_signal(signal.SIGINT)

def in_eval():
    eval("press()")

def in_a_finaliser():
    type("Doomed", (), dict(__del__=lambda self: press()))()

def as_another_error():
    try:
        press()
    except KeyboardInterrupt:
        raise ImportError("the library failed to load") from None

def swallowed():
    try:
        press()
    except KeyboardInterrupt:
        time.sleep(60)

def twice():
    try:
        press()
    finally:
        press()

def at_exit():
    atexit.register(press)

class Trigger:
    def find_spec(self, name, *rest):
        if name == {module!r}:
            {moment}()

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Trigger())
sys.argv[1:] = ["capacity", "11"]
runpy.run_module("gjcluster", run_name="__main__")
"""


@pytest.mark.parametrize(
    ("module", "moment"),
    [
        ("gjcluster.cli.parser", "press"),
        ("gjcluster.base.errors", "press"),
        *(("flint", moment) for moment in ("press", "in_eval", "in_a_finaliser", "twice")),
        *(("flint", moment) for moment in ("as_another_error", "swallowed", "at_exit")),
    ],
)
def test_it_ends_with_130_and_one_line(tmp_path, module, moment):
    (tmp_path / "pressing.py").write_text(PROGRAM.format(module=module, moment=moment))
    run = subprocess.run(
        [sys.executable, "-m", "pressing"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (run.returncode, run.stderr) == (130, "gjcluster: interrupted\n")


def test_a_job_in_the_background_goes_on(tmp_path):
    program = PROGRAM.replace("signal.default_int_handler", f"signal.{signal.SIG_IGN.name}")
    program = program.format(module="flint", moment="press")
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.returncode == 0 and "0.694241913631" in run.stdout
