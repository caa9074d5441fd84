"""Names of symbols: the Greek letters, and the names that SymPy would misread."""

from __future__ import annotations

import re
from functools import lru_cache

_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
).split()
_UPPER = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split()

GREEK = {
    **dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _LOWER, strict=True)),
    **dict(zip("ΓΔΘΛΞΠΣΦΨΩ", _UPPER, strict=True)),
}
GREEK_NAMES = frozenset(GREEK.values())
IDENTIFIER = re.compile(r"[^\W\d]\w*")

# Taken by SymPy or Python, or read by us as a constant.
_TAKEN = frozenset("E I N O Q S e E1 beta gamma zeta lambda pi Lambda".split())
_INDEXED = re.compile(r"([A-Za-z]+?)(_?\d*|(?:_[A-Za-z0-9]+)+)")
# The second forms of letters: the name of each, and that of its first form.
VARIANTS = {
    "ϕ": ("varphi", "phi"), "ϵ": ("varepsilon", "epsilon"), "ϑ": ("vartheta", "theta"),
    "ϱ": ("varrho", "rho"), "ϰ": ("varkappa", "kappa"), "ς": ("varsigma", "sigma"),
    "ϖ": ("varpi", "varpi"), "ℓ": ("ell", "l"),
}  # fmt: skip
LETTER_NAMES = GREEK_NAMES | {name for name, _ in VARIANTS.values()}
# As in SymPy, a decorated letter is named by a suffix: xbar, tprime, mstar.
DECORATIONS = "bar hat tilde ddot dot check breve prime star dagger cal".split()
_DECORATION = re.compile("|".join(DECORATIONS))
_DECORATED = re.compile(
    rf"({'|'.join(sorted(LETTER_NAMES))}|[A-Za-z])((?:{_DECORATION.pattern}){{0,4}})"
)


def spelled_name(name: str) -> str:
    """`α1` gives alpha1."""
    first = name[:1]
    return GREEK.get(first, VARIANTS[first][0] if first in VARIANTS else first) + name[1:]


def decorations(stem: str) -> tuple[str, list[str]]:
    """`gammabar` gives gamma and bar. A word is given back as it is."""
    found = _DECORATED.fullmatch(stem)
    if not found or ("cal" in found[2] and not found[1].isupper()):
        return stem, []
    return found[1], _DECORATION.findall(found[2])


@lru_cache(1024)
def is_letter(name: str) -> bool:
    """Whether it names one letter, with any decorations and index."""
    letter = decorations(stem_and_index(name)[0])[0]
    return len(letter) == 1 or letter in LETTER_NAMES


def stem_and_index(name: str) -> tuple[str, str]:
    """`alpha_1` and `alpha1` give alpha and 1."""
    found = _INDEXED.fullmatch(name)
    return (found[1], found[2].lstrip("_")) if found else (name, "")


def is_plain(name: str) -> bool:
    """Whether the bare name is sure to be read back as a symbol."""
    return name not in _TAKEN and name.isascii() and is_letter(name)
