"""The order and grouping in which every notation prints a sum, a product or a call."""

from __future__ import annotations

from ..core.interning import memoized
from ..core.terms import (
    ONE,
    PI,
    ZERO,
    E,
    Rational,
    Term,
    base_and_exponent,
    factors,
    looks_negative,
    node,
    number,
    split_number,
)

_RANKS = {"num": 0, "const": 1, "sym": 2, "+": 3, "Sum": 6, "Integral": 7}


@memoized
def _degree(term: Term) -> Rational:
    if not term.free:
        return -1000
    pairs = map(base_and_exponent, factors(term))
    return max(
        exponent.value if base.op == "sym" else 0
        for base, exponent in pairs
        if base.free or exponent.free
    )


@memoized
def signed_addends(term: Term) -> list[tuple[bool, Term]]:
    """A sum as it is printed: high powers first, a positive addend in front; True marks a minus."""
    parts = sorted(term.args, key=lambda part: (-_degree(part), part.op == "num"))
    first = next((part for part in parts if not looks_negative(part)), parts[0])
    parts.insert(0, parts.pop(parts.index(first)))
    return [(True, -part) if looks_negative(part) else (False, part) for part in parts]


@memoized
def _rank(factor: Term) -> tuple[int, str]:
    base, exponent = base_and_exponent(factor)
    if base == E and exponent.free:
        return 4, base.key
    return _RANKS.get(base.op, 5), base.key


@memoized
def as_fraction(term: Term) -> tuple[bool, list[Term], list[Term]]:
    """A product as it is printed: whether it is negative, the factors above, and those below."""
    coefficient, rest = split_number(term)
    above = [number(abs(coefficient.numerator))] if abs(coefficient.numerator) != 1 else []
    below = [number(coefficient.denominator)] if coefficient.denominator != 1 else []
    for factor in sorted(factors(rest), key=_rank) if rest != ONE else ():
        base, exponent = base_and_exponent(factor)
        if base != E and exponent.op != "+" and looks_negative(exponent):
            below.append(base if exponent.value == -1 else node("^", (base, -exponent)))
        else:
            above.append(factor)
    return coefficient < 0, above or [ONE], below


@memoized
def is_fraction(term: Term) -> bool:
    """Whether the term prints through `as_fraction`."""
    if term.op == "^":
        base, exponent = term.args
        return base != E and exponent.op != "+" and looks_negative(exponent)
    return term.op == "*" or (term.op == "num" and (term.value < 0 or term.value.denominator != 1))


def short_arguments(term: Term) -> tuple[Term, ...]:
    """A call's arguments without those that its short form leaves out: zeta(s, 1) is zeta(s)."""
    if (term.op, term.args[-1:]) in (("zeta", (ONE,)), ("DiracDelta", (ZERO,))):
        return term.args[:1]
    if term.op in ("elliptic_e", "elliptic_pi") and term.args[-2] == PI / 2:
        return term.args[:-2] + term.args[-1:]
    return term.args
