"""Any text as ASCII that pdflatex sets with no package and only its default fonts."""

import re
import unicodedata

_SIGNS = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    # These would form ligatures, or be taken for an argument of the previous row's \\.
    **{c: "{" + c + "}" for c in "[]*"},
    **{c: c + "{}" for c in "-`'"},
}


def _commands(characters: str, names: str) -> dict[str, str]:
    return {c: "\\" + name for c, name in zip(characters, names.split(), strict=True)}


def _named(prefix: str, names: str) -> str:
    return "".join(unicodedata.lookup(f"{prefix} {name}") for name in names.split(", "))


_LATIN = _commands("ßæÆœŒøØłŁ\N{LATIN SMALL LETTER DOTLESS I}", "ss ae AE oe OE o O l L i")
_LIKE_LATIN = _named(
    "GREEK CAPITAL LETTER",
    "ALPHA, BETA, EPSILON, ZETA, ETA, IOTA, KAPPA, MU, NU, OMICRON, RHO, TAU, CHI",
)
_MATHEMATICS = {
    **_commands(
        "αβγδεζηθικλμνξπρςστυφχψωϑϕϖϱϵ\N{MICRO SIGN}",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho "
        "varsigma sigma tau upsilon varphi chi psi omega vartheta phi varpi varrho epsilon mu",
    ),
    **_commands("ΓΔΘΛΞΠΣΥΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"),
    # TeX has no names for the Greek letters that look like Latin ones.
    **{c: rf"\mathrm{{{like}}}" for c, like in zip(_LIKE_LATIN, "ABEZHIKMNOPTX", strict=True)},
    "\N{GREEK SMALL LETTER OMICRON}": "o",
    **_commands(
        "±÷·•∘∞≤≥≠←↑→↓↔♠♡♢♣⊕⊗⊥\N{MULTIPLICATION SIGN}",
        "pm div cdot bullet circ infty le ge ne leftarrow uparrow rightarrow downarrow "
        "leftrightarrow spadesuit heartsuit diamondsuit clubsuit oplus otimes bot times",
    ),
}
_ABOVE = _named(
    "COMBINING",
    "GRAVE ACCENT, ACUTE ACCENT, CIRCUMFLEX ACCENT, TILDE, MACRON, BREVE, DOT ABOVE, DIAERESIS, "
    "RING ABOVE, CARON",
)
_BELOW = _named("COMBINING", "CEDILLA, DOT BELOW, MACRON BELOW")
_TEXT_ACCENTS = _commands(
    _ABOVE + _BELOW + "\N{COMBINING DOUBLE ACUTE ACCENT}", "` ' ^ ~ = u . \" r v c d b H"
)
_MATH_ACCENTS = _commands(_ABOVE, "grave acute hat tilde bar breve dot ddot mathring check")


def _character(character: str) -> str:
    if character.isascii():
        return _SIGNS.get(character, character)
    if character in _LATIN:
        return f"{{{_LATIN[character]}}}"
    if character in _MATHEMATICS:
        return f"${_MATHEMATICS[character]}$"
    parts = unicodedata.normalize("NFD", character)
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _TEXT_ACCENTS:
        is_dotless = letter in "ij" and accent not in _BELOW
        return _TEXT_ACCENTS[accent] + "{" + "\\" * is_dotless + letter + "}"
    if letter.isalpha() and letter in _MATHEMATICS and accent in _MATH_ACCENTS:
        return f"${_MATH_ACCENTS[accent]}{{{_MATHEMATICS[letter]}}}$"
    return rf"\texttt{{[U+{ord(character):04X}]}}"


def latex_text(text: str) -> str:
    """A character that those fonts lack is shown by its number in Unicode."""
    # A lone hyphen is safe, and common enough to be left readable.
    return re.sub(r"(?!-[^-]).", lambda match: _character(match[0]), text)
