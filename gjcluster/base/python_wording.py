"""Advice as a caller in Python would type it. This is what `str` of an error gives."""

from gjcluster.base.advice import Ask, HigherLimits, Option, OtherTerms, Reference, Topic

_TOPICS: dict[Topic, str] = {
    "bits_bracket": "bits_bracket({})",
    "capacity_bracket": "capacity_bracket({})",
    "certificate": "certificate({})",
    "check": "check({})",
    "code_size": ".size",
    "edges": ".edges",
    "formula": "gj.formula({})",
    "generating_function": "generating_function({})",
    "leading_term": "leading_term({})",
    "parse": "a term of gj.parse({})",
    "rows": "a list",
    "table": "gj.table({})",
    "verify": "gj.verify({})",
}
_ONLY_IN_COMMANDS = ("output", "resume")


def limits_call(limits: HigherLimits) -> str:
    values = (f"{name}={value:_}" for name, value in (*limits.raised, *limits.kept))
    return f"gj.Limits({', '.join(values)})"


class InPython:
    def spell(self, reference: Reference) -> str:
        match reference:
            case Option(name, value):
                return f"{name}=" if value is None else f"{name}={value!r}"
            case Ask(topic, option, file):
                arguments = repr(file) if file else "", self.spell(option) if option else ""
                return _TOPICS[topic].format(", ".join(filter(None, arguments)))
            case OtherTerms(terms, alphabet):
                over = "" if alphabet is None else f", alphabet={alphabet!r}"
                return f"gj.parse({' '.join(terms)!r}{over})"
        return f"{limits_call(reference)} to with_limits() or as limits="

    def offers(self, reference: Reference) -> bool:
        return not (isinstance(reference, Option) and reference.name in _ONLY_IN_COMMANDS)
