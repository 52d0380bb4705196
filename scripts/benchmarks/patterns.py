"""Regular expressions."""

from functools import partial

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

import gjcluster as gj
from scripts.benchmarks.capacities import measured
from scripts.benchmarks.measuring import best_time, compared, header


def peer_states(pattern):
    """The minimal automaton of the words with a match; its one accepting state is our dead end."""
    matcher = NFA.from_regex(f".*({pattern}).*", input_symbols=set("ACGT"))
    return len(DFA.from_nfa(matcher, minify=True).states) - 1


def patterns():
    """a pattern to 12 proved digits, beside automata-lib to the minimal automaton alone"""
    header("Case", "automata-lib", "gjcluster", "Ratio")
    targets = []
    for pattern, goal in [("A.{12}T", 10), ("GA.{12,18}TC", 5), ("A(C|G)*T.{10}G", 5)]:
        ours, _ = best_time(lambda pattern=pattern: gj.regex(pattern).capacity())
        peer, states = best_time(partial(peer_states, pattern))
        assert states == gj.regex(pattern).automaton().state_count
        targets.append(
            (
                f"{goal}x on {pattern}",
                compared(f"`{pattern}`".replace("|", r"\|"), peer, ours) >= goal,
            )
        )
    print()
    header("Job", "Time", "Peak memory")
    megabytes = measured("12 digits of `A.{18}T`", "gj.regex('A.{18}T').capacity()")
    return [*targets, ("A.{18}T under 4 GB", megabytes < 4000)]
