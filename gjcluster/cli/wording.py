"""Advice as it is typed on the command line."""

import shlex
from dataclasses import dataclass
from decimal import Decimal

from gjcluster.base.advice import Ask, Option, OtherTerms, Reference, Topic

# The command that answers each question, and the options that ask it there.
_COMMANDS: dict[Topic, tuple[str, str]] = {
    "bits_bracket": ("count", "--bits --bracket"),
    "capacity_bracket": ("capacity", "--bracket"),
    "certificate": ("capacity", "--certificate"),
    "check": ("check", ""),
    "code_size": ("nonoverlap construct", "--no-list"),
    "formula": ("gf", ""),
    "generating_function": ("gf", ""),
    "leading_term": ("algebra", "--leading-term"),
    "table": ("table", ""),
    "verify": ("verify", ""),
}
_PHRASES: dict[Topic, str] = {
    "edges": "another --format",
    "parse": "a term",
    "rows": "a --spec file, one on each line",
}
_OTHER_NAMES = {"executor": "scheduler", "version": "certificate-version"}


def _flag(option: Option) -> str:
    if option.name == "alphabet" and isinstance(option.value, int):
        return "-q"
    return "--" + _OTHER_NAMES.get(option.name, option.name).replace("_", "-")


def _typed(option: Option) -> str:
    match option.value:
        case None | True:
            return _flag(option)
        case (letters, least, most):
            return shlex.join([_flag(option), f"{letters}:{least}..{most}"])
    return shlex.join([_flag(option), str(option.value)])


def flag_arguments(flag: str, values: list[str]) -> list[str]:
    """A value that begins with a hyphen would be read as a flag, if it stood apart."""
    pairs = ([f"{flag}={value}"] if value.startswith("-") else [flag, value] for value in values)
    return [argument for pair in pairs for argument in pair]


def term_arguments(offer: OtherTerms, flags: list[str]) -> list[str]:
    flags = [*flags, *flag_arguments("--alphabet", [str(offer.alphabet)] if offer.alphabet else [])]
    if any(term.startswith("-") for term in offer.terms):
        return [*flags, "--", *offer.terms]
    return [*offer.terms, *flags]


def _short(number: int) -> str:
    return f"{Decimal(number).normalize():e}".replace("+", "") if number >= 10**6 else str(number)


@dataclass(frozen=True)
class OnCommandLine:
    command: str = ""  # the one that is running
    flags: frozenset[str] = frozenset()  # that it takes

    def spell(self, reference: Reference) -> str:
        match reference:
            case Option():
                return _typed(reference)
            case Ask(topic) if topic in _PHRASES:
                return _PHRASES[topic]
            case Ask(topic, option, file):
                command, flags = _COMMANDS[topic]
                flags = _typed(option) if option else flags
                if file:
                    return f"gjcluster {command} {shlex.quote(file)} {flags}".strip()
                if command == self.command and flags:
                    return flags
                return f"gjcluster {command} {flags}".strip()
            case OtherTerms():
                return shlex.join(term_arguments(reference, []))
        return " ".join(f"--limit {name}={_short(value)}" for name, value in reference.raised)

    def offers(self, reference: Reference) -> bool:
        return not isinstance(reference, Option) or _flag(reference) in self.flags
