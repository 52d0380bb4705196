"""The names that a symbol may have, and how they are spelt where Greek or `_` cannot stand."""

import re

from gjcluster.base.errors import InputError, quoted

_SMALL = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "
    "tau upsilon phi chi psi omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _SMALL.split(), strict=True))
_GREEK |= {letter.upper(): name.title() for letter, name in _GREEK.items()}
_GREEK |= {  # what some keyboards and editors give for those
    "\N{MICRO SIGN}": "mu",
    "\N{GREEK LUNATE EPSILON SYMBOL}": "epsilon",
    "\N{GREEK THETA SYMBOL}": "theta",
    "\N{GREEK PHI SYMBOL}": "phi",
}
# TeX has no command for a Greek letter that looks like a Latin one.
_LIKE_LATIN = "Alpha Beta Epsilon Zeta Eta Iota Kappa Mu Nu Omicron Rho Tau Chi omicron"
_IN_TEX = {name: "\\" + name for name in _GREEK.values()} | {
    name: rf"\mathrm{{{letter}}}"
    for name, letter in zip(_LIKE_LATIN.split(), "ABEZHIKMNOPTXo", strict=True)
}

_LETTER = "A-Za-z" + "".join(_GREEK)
NAME = re.compile(f"[{_LETTER}][{_LETTER}0-9]*(?:_[{_LETTER}0-9]+)*")


def checked_name(name: str) -> str:
    """Other text could be read as code by the system that loads it."""
    if not NAME.fullmatch(name):
        raise InputError(
            f"the symbol {quoted(name)} cannot be written out; name it with Latin or Greek letters "
            f"and digits, as in p, p_1 or alpha"
        )
    return name


def in_ascii(name: str) -> str:
    return "".join(_GREEK.get(letter, letter) for letter in name)


def in_mathematica(name: str) -> str:
    """There `_` makes a pattern, and the letter pi is the number."""

    def spelt(letter: str) -> str:
        if letter not in _GREEK or letter == "π":
            return in_ascii(letter)
        return rf"\[{'Capital' * letter.isupper()}{_GREEK[letter].title()}]"

    return "".join(map(spelt, name.replace("_", "")))


def _word_in_tex(word: str) -> str:
    if in_ascii(word) in _IN_TEX:
        return _IN_TEX[in_ascii(word)]
    if len(word) == 1 or word.isdecimal():
        return word
    letters = (f"{{{_IN_TEX[_GREEK[c]]}}}" if c in _GREEK else c for c in word)
    return rf"\mathit{{{''.join(letters)}}}"


def in_tex(name: str) -> str:
    """Digits at the end of a name are a subscript, as is all that follows `_`."""
    first, *subscripts = name.split("_")
    stem = first.rstrip("0123456789")
    below = ",".join(map(_word_in_tex, filter(None, [first[len(stem) :], *subscripts])))
    return _word_in_tex(stem) + (f"_{{{below}}}" if below else "")
