"""What a command declares."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import NamedTuple


class Command(NamedTuple):
    name: str
    summary: str
    examples: tuple[str, ...]  # each is run by the tests
    add_options: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], int | None]  # returns the exit status, where that is not 0
    formats: tuple[str, ...] = ()  # beside text and json
    has_limits: bool = True


class CommandGroup(NamedTuple):
    """A command whose first argument names one of its own commands."""

    name: str
    summary: str
    commands: tuple[Command, ...]
