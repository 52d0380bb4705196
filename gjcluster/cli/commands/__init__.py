"""The commands, each with its options, by purpose and in the order of ``--help``."""

from gjcluster.cli.command import Command, CommandGroup
from gjcluster.cli.commands import (
    algebra,
    array,
    automaton,
    capacity,
    check,
    coding,
    count,
    equations,
    gf,
    nonoverlap,
    probability,
    solve,
    source,
    spectral,
    table,
    verify,
    words,
)

BY_PURPOSE: dict[str, tuple[Command | CommandGroup, ...]] = {
    "capacities and counts": (
        solve.COMMAND,
        capacity.COMMAND,
        count.COMMAND,
        table.COMMAND,
        array.COMMAND,
        verify.COMMAND,
    ),
    "algebra and graphs": (
        gf.COMMAND,
        equations.COMMAND,
        algebra.COMMAND,
        automaton.COMMAND,
        spectral.COMMAND,
    ),
    "random text": (probability.COMMAND, source.COMMAND),
    "words and codes": (
        check.COMMAND,
        words.LIST,
        words.SAMPLE,
        coding.ENCODE,
        coding.DECODE,
        nonoverlap.COMMAND,
    ),
}
