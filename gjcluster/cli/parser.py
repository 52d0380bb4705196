"""The parser, put together from what the commands declare."""

import argparse
import re
from collections.abc import Iterable
from typing import Any, NoReturn

from gjcluster.base.errors import InputError, quoted
from gjcluster.base.release import RELEASE
from gjcluster.cli.command import Command, CommandGroup
from gjcluster.cli.commands import BY_PURPOSE
from gjcluster.cli.options import add_limits, integer_argument
from gjcluster.cli.wording import OnCommandLine

_OPTION = re.compile("--?[A-Za-z]")


class _Once(argparse.Action):
    """Store a value. A second one is refused, where argparse would drop the first."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option: str | None = None,
    ) -> None:
        given = vars(namespace).setdefault("given", set())
        if option and self.dest in given:
            parser.error(f"{option} is given twice")
        given.add(self.dest)
        setattr(namespace, self.dest, values)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )
        self.register("action", None, _Once)
        self.register("type", int, integer_argument)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:300]}; see '{self.prog} --help'")


def _set_up(parser: argparse.ArgumentParser, command: Command) -> None:
    examples = "".join(f"\n  {parser.prog} {line}" for line in command.examples)
    parser.epilog = f"examples:{examples}"
    parser.set_defaults(run=command.run, prog=parser.prog, format_usage=parser.format_usage)
    command.add_options(parser)
    parser.add_argument(
        "--format", choices=("text", "json", *command.formats), help="default: text"
    )
    if command.has_limits:
        add_limits(parser)


def _add_commands(
    parser: argparse.ArgumentParser, commands: Iterable[Command | CommandGroup]
) -> None:
    choices = parser.add_subparsers(
        prog=parser.prog, metavar="COMMAND", required=True, help=argparse.SUPPRESS
    )
    for command in commands:
        own = choices.add_parser(command.name, description=command.summary)
        if isinstance(command, CommandGroup):
            own.usage = "%(prog)s COMMAND ..."
            own.description = _listed(command.summary, command.commands)
            _add_commands(own, command.commands)
        else:
            _set_up(own, command)


def _listed(title: str, commands: Iterable[Command | CommandGroup]) -> str:
    return "\n".join([f"{title}:", *(f"  {each.name:<13}{each.summary}" for each in commands)])


def build_parser() -> _Parser:
    purpose = "Exact counts, generating functions and proved capacities under forbidden substrings."
    parser = _Parser(
        prog="gjcluster",
        usage="%(prog)s COMMAND [TERM ...] [OPTION ...]   such as: %(prog)s solve rll:1,3 0110",
        description="\n".join([purpose, "", *(_listed(*group) for group in BY_PURPOSE.items())]),
        epilog="terms, options and examples: gjcluster COMMAND --help; the release: --version\n"
        "exit status: 0 done, 1 the answer is no, 2 bad input, 3 past a limit",
        add_help=False,
    )
    parser.add_argument("-h", "--help", action="help", help=argparse.SUPPRESS)
    version = f"gjcluster {RELEASE}"
    parser.add_argument("--version", action="version", version=version, help=argparse.SUPPRESS)
    _add_commands(parser, (command for group in BY_PURPOSE.values() for command in group))
    return parser


def parse_arguments(arguments: list[str]) -> argparse.Namespace:
    """Terms may stand anywhere among the options, and everything after ``--`` is a term."""
    if "--alphabet" in arguments[:-1]:  # its letters may begin with a dash
        at = arguments.index("--alphabet")
        if not _OPTION.match(arguments[at + 1]):
            arguments = [*arguments[:at], "=".join(arguments[at : at + 2]), *arguments[at + 2 :]]
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options, others = build_parser().parse_known_args(arguments[:end])
    flags = frozenset(re.findall("--?[a-z][a-z-]*", options.format_usage()))
    options.wording = OnCommandLine(options.prog.partition(" ")[2], flags)
    for other in others if "terms" in options else others + arguments[end + 1 :]:
        if "terms" not in options or _OPTION.match(other):
            raise InputError(f"unknown argument {quoted(other)}; see '{options.prog} --help'")
    if "terms" in options:
        before = options.terms + others
        options.terms = before + arguments[end + 1 :]
        has_dash = "-" in (getattr(options, "alphabet", None) or "")
        if has_dash and end < len(arguments) and (before or not options.terms):
            raise InputError("-- may be a word here; put one -- after the options, then all terms")
    return options
