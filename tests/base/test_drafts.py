"""A file is written whole or not at all, and a killed run leaves nothing for long."""

import subprocess
import sys

import pytest

from gjcluster.base.drafts import replacing, write_atomically

WRITER = """
import sys
from gjcluster.base.drafts import replacing
with replacing(sys.argv[1]) as file:
    file.write(b"theirs")
    print(flush=True)
    input()
"""


def start_writing(path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    process = subprocess.Popen([sys.executable, "-c", WRITER, path], **pipes)
    process.stdout.readline()
    return process


def test_the_next_write_clears_what_killed_runs_left_of_that_file(tmp_path):
    for process in [start_writing(tmp_path / name) for name in ("a", "a", "b")]:
        with process:
            process.kill()
    assert len(list(tmp_path.glob(".gjcluster-*.tmp"))) == 3
    write_atomically(tmp_path / "a", b"ours")
    assert len(list(tmp_path.glob(".gjcluster-*.tmp"))) == 1
    write_atomically(tmp_path / "b", b"ours")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "b"]


def test_the_draft_of_a_living_run_is_left_alone(tmp_path):
    with start_writing(tmp_path / "a") as process:
        write_atomically(tmp_path / "a", b"ours")
        process.communicate(b"\n")
    assert process.returncode == 0
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"theirs"]


def test_an_interrupted_write_leaves_the_earlier_file(tmp_path):
    write_atomically(tmp_path / "a", b"earlier")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "a"):
        raise KeyboardInterrupt
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"earlier"]
