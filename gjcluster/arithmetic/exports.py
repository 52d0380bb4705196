"""Expressions in a form that other systems load, however long they are and whatever their names."""

import builtins
import importlib
import keyword
import re
import textwrap
from collections.abc import Collection, Iterable
from itertools import count

from gjcluster.arithmetic.names import NAME, in_ascii, in_mathematica, in_tex
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import gmpy2

_TERMS_IN_GROUP = 100  # parsers recurse once for each term of a sum
_TEX_LINE, _WIDEST_FRACTION = 1000, 4000  # characters
_NAME = re.compile(rf"\b{NAME.pattern}")
_HARMLESS = re.compile(r"[a-z][0-9]*")  # no system has such a name
# Names that keep their meaning even in quotes. Maxima's come from its table of symbols, against
# which a test checks them. Maple's come from its help pages "initialconstants" and "envvar", with
# its operator D and the order term O.
_UNQUOTABLE = {
    "maxima": "and do else elseif false for from if in ind inf infinity minf next not or step then "
    "thru true und unless while zeroa zerob bothcoeff derivative prod ratcoeff ratnum",
    "maple": "Catalan D Digits FAIL I NULL Normalizer NumericEventHandlers O Order Pi Rounding "
    "Testzero UseHardwareFloats constants false gamma infinity integrate lasterror libname mod "
    "printlevel true undefined",
}
# GP cannot give these a value, which a symbol in an exponent needs there. They are its constants,
# its functions with Greek names, and the others that a length might be called.
_TAKEN_IN_PARI = (
    "Catalan Euler I O Pi eta gamma length limit max min omega psi sigma sum theta zeta"
)
_SPELLERS = {
    "latex": in_tex,
    "maple": in_ascii,
    "mathematica": in_mathematica,
    "maxima": in_ascii,
    "pari": in_ascii,
}


def _sum_in_groups(terms: list[str]) -> str:
    """Each term but the first begins with its sign."""
    while len(terms) > _TERMS_IN_GROUP:
        starts = range(0, len(terms), _TERMS_IN_GROUP)
        groups = ("".join(terms[at : at + _TERMS_IN_GROUP]).lstrip(" +") for at in starts)
        terms = [f"{' + ' if number else ''}({group})" for number, group in enumerate(groups)]
    return "".join(terms)


def _grouped(text: str) -> str:
    """Put brackets into each long sum, so that its tree is shallow."""
    open_sums = [[""]]
    for piece in re.split(r"([()]| [+-] )", text):
        if piece == "(":
            open_sums.append([""])
        elif piece == ")":
            inside = _sum_in_groups(open_sums.pop())
            open_sums[-1][-1] += f"({inside})"
        elif piece in (" + ", " - "):
            open_sums[-1].append(piece)
        else:
            open_sums[-1][-1] += piece
    return _sum_in_groups(open_sums[0])


def _for_tex(text: str) -> str:
    """TeX reads a line at a time, and cannot measure a fraction that is metres wide."""
    if len(text) > _WIDEST_FRACTION and text.startswith(r"\frac{"):
        depth, ends = 0, []
        for brace in re.finditer("[{}]", text):
            depth += 1 if brace[0] == "{" else -1
            if not depth:
                ends.append(brace.start())
        if ends[1:] == [len(text) - 1]:  # and otherwise a fraction only begins it
            text = rf"({text[6 : ends[0]]}) \big/ ({text[ends[0] + 2 : -1]})"
    return text if len(text) <= _TEX_LINE else textwrap.fill(text, 100, break_long_words=False)


def _means_something_in_sympy(name: str) -> bool:
    if keyword.iskeyword(name) or hasattr(builtins, name) or not name.isascii():
        return True
    try:
        return hasattr(importlib.import_module("sympy"), name)
    except ImportError:
        return True  # to quote does no harm


def spellings(names: Iterable[str], notation: str) -> dict[str, str]:
    """Each name in the characters that a notation has."""
    owners: dict[str, str] = {}
    for name in sorted(names):
        spelt = _SPELLERS.get(notation, str)(name)
        if owners.setdefault(spelt, name) != name:
            raise InputError(
                f"the symbols {owners[spelt]} and {name} would both be {spelt} in {notation}; "
                f"rename one"
            )
    return {name: spelt for spelt, name in owners.items()}


def _quoted(name: str, notation: str) -> str:
    if name in _UNQUOTABLE.get(notation, "").split():
        raise InputError(f"{name} has a meaning in {notation.title()}; choose another symbol")
    if _HARMLESS.fullmatch(name):
        return name
    if notation == "sympy" and _means_something_in_sympy(name):
        return f"Symbol('{name}')"
    if notation == "mathematica" and name[0].isupper():  # as all of its own names are
        return f"Global`{name}"
    if notation == "maple":  # back quotes make a name even of a keyword
        return f"`{name}`"
    return f"('{name})" if notation == "maxima" else name


def _renamed(text: str, names: dict[str, str]) -> str:
    if all(name == other for name, other in names.items()):
        return text
    return _NAME.sub(lambda match: names.get(match[0], match[0]), text)


def _for_pari(text: str, spelt: dict[str, str], exponents: Collection[str]) -> str:
    """GP itself finds out whether a name is free, and otherwise makes a variable that prints so.

    It has no symbolic exponents. Those stay bare, to take the values that they have there.
    """
    if taken := {spelt[name] for name in exponents}.intersection(_TAKEN_IN_PARI.split()):
        raise InputError(f"{min(taken)} has a meaning in PARI/GP; choose another symbol")
    names = [n for n in spelt if n not in exponents and not _HARMLESS.fullmatch(n)]
    unused = (f"v_{number}" for number in count() if f"v_{number}" not in spelt)
    stand_ins = dict(zip(names, unused, strict=False))
    body = _renamed(text, spelt | stand_ins)
    if not names:
        return body
    variables = (f"""iferr(eval("'{spelt[n]}"), v_, varlower("{spelt[n]}"))""" for n in names)
    return f"(({', '.join(stand_ins.values())}) -> {body})({', '.join(variables)})"


def loadable(
    text: str, notation: str, symbols: Iterable[str] = (), exponents: Collection[str] = ()
) -> str:
    """`text` is already written with that notation's products and powers, and LaTeX with its
    names. `exponents` are those of the symbols that stand in an exponent."""
    if notation == "latex":
        return _for_tex(text)
    if notation == "text":
        return text
    text, spelt = _grouped(text), spellings(symbols, notation)
    if notation == "pari":
        return _for_pari(text, spelt, exponents)
    text = _renamed(text, {name: _quoted(other, notation) for name, other in spelt.items()})
    if notation == "sympy":  # Python limits the length of decimal integers, but of no others
        text = re.sub(r"\b\d{4000,}", lambda match: hex(gmpy2.mpz(match[0])), text)
    return text
