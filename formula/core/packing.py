"""Terms as nested JSON lists, which are rebuilt some ten times faster than text is read.

The lists are taken to be in normal form, so they are only for files that this same code has made.
"""

from __future__ import annotations

from fractions import Fraction

from .construction import BINDERS, bound
from .interning import memoized
from .terms import CONSTANTS, Term, node, number, symbol

Packed = str | list["Packed"]  # a leaf's key, or an operator and then its arguments


def packed(term: Term) -> Packed:
    return term.key if term.op in ("num", "sym", "const") else [term.op, *map(packed, term.args)]


@memoized
def _leaf(key: str) -> Term:
    if key[0] == "%":
        return CONSTANTS[key[1:]]
    return number(Fraction(key)) if key[0] in "-0123456789" else symbol(key)


def unpacked(form: Packed) -> Term:
    if isinstance(form, str):
        return _leaf(form)
    op, args = str(form[0]), tuple(map(unpacked, form[1:]))
    return bound(op, *args) if op in BINDERS else node(op, args)
