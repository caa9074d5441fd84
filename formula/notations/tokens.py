"""Cuts text into tokens, and spells out the Unicode that people paste."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..core.names import VARIANTS
from .source import Source

OPENERS = {"(": ")", "[": "]", "{": "}"}
_OPENING = frozenset({*OPENERS, "begin{cases}"})
_CLOSERS = frozenset({*OPENERS.values(), r"\end{cases}"})
_ACCENTS = {
    "\u0304": "bar", "\u0305": "bar", "\u0302": "hat", "\u0303": "tilde", "\u0307": "dot",
    "\u0308": "ddot",
}  # fmt: skip

_SPELLINGS = {
    **dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("·×⋅∙∗•\u2062", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("≤⩽≦", "<="), **dict.fromkeys("≥⩾≧", ">="), **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\u2061\ufeff\u00ad", " "), "∣": "|", "≠": "!=",
    "ℤ": "ℤ", "ℝ": "ℝ", "ℕ": "ℕ", "ℂ": "ℂ", "ⅇ": "ⅇ", "ⅈ": "ⅈ", "ⅆ": " d", "″": "''",
    **{letter: letter for letter in VARIANTS}, "ħ": "ħ", "ℏ": "ħ", "ℜ": " Re ", "ℑ": " Im ",
    "∬": "∫∫", "∭": "∫∫∫", "⨍": "⨍",
}  # fmt: skip
_UNUSUAL = re.compile(
    r"(?P<above>[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵃᵇᶜᵉᵏᵐᵖʳˢᵗˣʸᶻ]+)|(?P<below>[₀-₉₊₋ₐₖₘₙₚₛₜₓᵢⱼ]+)"
    r"|(?P<whole>[0-9]{0,9})(?P<part>[¼½¾⅐-⅞])|.[\u0302-\u0308]?",
    re.DOTALL,
)


class Token(NamedTuple):
    kind: str
    text: str
    column: int  # in the reader's text, from 1


_new = tuple.__new__  # quicker than the constructor of a named tuple


def _plain(text: str) -> str:
    normal = (c if c in _SPELLINGS else unicodedata.normalize("NFKC", c) for c in text)
    return "".join(_SPELLINGS.get(c, c) for c in "".join(normal))


def spelled_out(text: Source, accented: str = "{letter}{accent}") -> Source:
    """The text with x² as x^(2) and so on. `accented` is the pattern for a letter such as x̄."""
    if text.isascii():
        return text
    pieces: list[str] = []
    columns: list[int] = []
    for found in _UNUSUAL.finditer(text):
        parts = unicodedata.normalize("NFD", found[0])
        if found["above"]:
            piece = f"^({' '.join(re.findall(r'[0-9]+|.', _plain(found[0])))})"
        elif found["below"]:
            piece = f"_{_plain(found[0])} "
        elif found["part"]:
            piece = f"({found['whole'] or 0}+{_plain(found['part'])})"
        elif len(parts) == 2 and parts[0].isalpha() and parts[1] in _ACCENTS:
            piece = accented.format(letter=_plain(parts[0]), accent=_ACCENTS[parts[1]])
        else:
            piece = _plain(found[0])
        pieces.append(piece)
        columns += [text.columns[found.start()]] * len(piece)
    return Source("".join(pieces), [*columns, text.columns[-1]])


def tokenize(text: str, pattern: re.Pattern[str]) -> list[Token]:
    """The pattern's named groups are the kinds; the kind "skip" is left out."""
    return [
        _new(Token, (kind, found[kind], found.start(kind) + 1))
        for found in pattern.finditer(text)
        if (kind := found.lastgroup or "skip") != "skip"
    ]


def nested(stack: Sequence[Token], start: int) -> Iterator[tuple[int, int, Token]]:
    """Place, depth and token, from `start` down a reversed list until its bracket closes.

    A bracket itself has the depth of what surrounds it.
    """
    depth = 0
    for place in range(start, -1, -1):
        token = stack[place]
        depth -= token.text in _CLOSERS
        if depth < 0:
            return
        yield place, depth, token
        depth += token.text in _OPENING


def top_level(stack: Sequence[Token], opener: int) -> list[str]:
    """The texts of the tokens in the bracket at that place, without those in inner brackets."""
    return [token.text for _, depth, token in nested(stack, opener - 1) if not depth]
