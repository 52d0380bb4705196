"""The errors and warnings that the package raises on purpose."""

import copy
import importlib
import inspect
import warnings
from collections.abc import Sequence
from types import ModuleType
from typing import Self

from gjcluster.base.advice import Message, Phrase
from gjcluster.base.python_wording import InPython


class Advising(Exception):
    """Holds a `Message`, which each interface words. Its own text is that for Python."""

    def __init__(self, problem: Phrase = "", *ways: Phrase) -> None:
        super().__init__()
        self._say(Message(problem, ways))

    def __init_subclass__(cls) -> None:
        if cls.__module__ == __name__:
            cls.__module__ = "gjcluster"  # for tracebacks and pickles

    def _say(self, message: Message) -> None:
        self.message, self.args = message, (message.text(InPython()),)

    def _saying(self, message: Message) -> Self:
        other = copy.copy(self)
        other._say(message)
        return other

    def at(self, place: str) -> Self:
        """The same, after the words that say where it happened."""
        return self._saying(self.message.at(place))

    def offering(self, way: Phrase) -> Self:
        """The same, with another way out in front."""
        return self._saying(self.message.offering(way))


class GJClusterError(Advising):
    """The base of every error that gjcluster raises on purpose."""


class InputError(GJClusterError, ValueError):
    """The input is wrong. The message names the cause and the cure."""


class LimitError(GJClusterError):
    """The input is past one of the `Limits`. The message gives the estimate and a way out."""

    def __init__(
        self,
        message: Phrase,
        limit: str = "",
        estimate: float = 0,
        ways: tuple[Phrase, ...] = (),
        needed: float = 0,
    ) -> None:
        super().__init__(message, *ways)
        self.limit, self.estimate, self.needed = limit, estimate, needed


class CertificateError(GJClusterError):
    """A certificate was rejected. The message names the step that failed."""


class DecodeError(GJClusterError):
    """Words do not give bytes that can be vouched for. Both lists count from 0, and may be cut."""

    def __init__(
        self,
        message: str,
        missing: Sequence[int] = (),
        not_free: Sequence[int] = (),
        lacking: int = 0,
    ) -> None:
        super().__init__(message)
        self.missing = tuple(missing)
        """Places in the encoded order."""
        self.not_free = tuple(not_free)
        """Places in the input."""
        self.lacking = lacking
        """How many more strands it would take, as far as that is known."""


class GJClusterWarning(Advising, UserWarning):
    """The input was read as the manual says, but that may not be what was meant."""


def quoted(value: object, width: int = 40) -> str:
    """Show a user's value in a message: on one line, and cut when it is long."""
    if isinstance(value, str):
        return repr(value if len(value) <= width else value[:width] + "...")
    try:
        text = " ".join(repr(value).split())
    except ValueError:  # Python refuses to print very long integers.
        return "a very long number"
    return text if len(text) <= width else text[:width] + "..."


def visible(text: str) -> str:
    """Keep control characters from breaking a line or steering a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def warn(doubt: Phrase | Message) -> None:
    """Tell the caller of a public function, at their own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "gjcluster":
        frame, level = frame.f_back, level + 1
    message = doubt if isinstance(doubt, Message) else Message(doubt)
    warnings.warn(GJClusterWarning(message.problem, *message.ways), stacklevel=level)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def import_extra(
    module: str, extra: str, purpose: Phrase, package: str | None = None
) -> ModuleType:
    """Import an optional dependency, or name the extra and the package that provide it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = package or module.partition(".")[0]
        raise InputError(
            (purpose, f" needs the extra gjcluster[{extra}]: pip install {package}")
        ) from error
