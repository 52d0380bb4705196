"""Expressions in a form that other systems load, however long they are and whatever their names."""

import builtins
import importlib
import keyword
import re
import textwrap
from collections.abc import Iterable

from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import gmpy2

_TERMS_IN_GROUP = 100  # parsers recurse once for each term of a sum
_TEX_LINE, _WIDEST_FRACTION = 1000, 4000  # characters
_NAME = re.compile(r"\b[A-Za-z][A-Za-z0-9]*")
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
        depth = 0
        for brace in re.finditer("[{}]", text):
            depth += 1 if brace[0] == "{" else -1
            if not depth:
                text = rf"({text[6 : brace.start()]}) \big/ ({text[brace.end() + 1 : -1]})"
                break
    return text if len(text) <= _TEX_LINE else textwrap.fill(text, 100, break_long_words=False)


def _means_something_in_sympy(name: str) -> bool:
    if keyword.iskeyword(name) or hasattr(builtins, name):
        return True
    try:
        return hasattr(importlib.import_module("sympy"), name)
    except ImportError:
        return True  # to quote does no harm


def _quoted(name: str, notation: str) -> str:
    if name in _UNQUOTABLE.get(notation, "").split():
        raise InputError(f"{name} has a meaning in {notation.title()}; choose another symbol")
    if notation == "sympy" and _means_something_in_sympy(name):
        return f"Symbol('{name}')"
    if notation == "mathematica" and name[0].isupper():  # as all of its own names are
        return f"Global`{name}"
    if notation == "maple":  # back quotes make a name even of a keyword
        return f"`{name}`"
    return f"('{name})" if notation == "maxima" else name


def _for_pari(text: str, names: list[str]) -> str:
    """GP itself finds out whether a name is free, and otherwise makes a variable that prints so."""
    stand_ins = {name: f"v_{number}" for number, name in enumerate(names)}
    body = _NAME.sub(lambda match: stand_ins.get(match[0], match[0]), text)
    variables = (f"""iferr(eval("'{name}"), v_, varlower("{name}"))""" for name in names)
    return f"(({', '.join(stand_ins.values())}) -> {body})({', '.join(variables)})"


def loadable(text: str, notation: str, symbols: Iterable[str] = ()) -> str:
    """`text` is already written with that notation's products and powers."""
    if notation == "latex":
        return _for_tex(text)
    if notation == "text":
        return text
    text, names = _grouped(text), sorted(s for s in symbols if not _HARMLESS.fullmatch(s))
    if names and notation == "pari":
        return _for_pari(text, names)
    if names:
        spellings = {name: _quoted(name, notation) for name in names}
        text = _NAME.sub(lambda match: spellings.get(match[0], match[0]), text)
    if notation == "sympy":  # Python limits the length of decimal integers, but of no others
        text = re.sub(r"\b\d{4000,}", lambda match: hex(gmpy2.mpz(match[0])), text)
    return text
