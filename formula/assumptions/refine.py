"""Simplifications that are true only under assumptions, such as sqrt(a**2) = a for a > 0."""

from __future__ import annotations

from itertools import repeat

from ..core.construction import build, call, piecewise
from ..core.expand import expand
from ..core.interning import memoized
from ..core.terms import (
    HALF,
    IMAGINARY,
    MINUS_ONE,
    ONE,
    PI,
    ZERO,
    E,
    Term,
    add,
    addends,
    factors,
    is_arithmetic_only,
    is_integer,
    mul,
    power,
)
from .facts import Facts


@memoized
def refine(term: Term, facts: Facts) -> Term:
    """An equal term wherever the facts hold."""
    if is_arithmetic_only(term):
        return term
    if (args := tuple(map(refine, term.args, repeat(facts)))) != term.args:
        term = build(term.op, args)
    is_open = term.free and term.args and term.op not in ("+", "*")
    return (_refined(term, facts) or term) if is_open else term


def _refined(term: Term, facts: Facts) -> Term | None:
    op, first = term.op, term.args[0]
    if op == "^":
        return _power(first, term.args[1], facts)
    if op in ("Abs", "sign", "Heaviside"):
        for sign, weak, strict in ((1, ">=", ">"), (-1, "<=", "<")):
            if facts.is_true(weak if op == "Abs" else strict, first):
                return sign * first if op == "Abs" else call(op, sign * ONE)
    if op in ("re", "im", "conjugate") and facts.range(first) is not None:
        return ZERO if op == "im" else first
    if op == "log" and first.op == "^" and first.args[0] == E and facts.range(first.args[1]):
        return first.args[1]
    if op in ("Min", "Max"):
        for one, other in (term.args, term.args[::-1]):
            if facts.is_true(">=", one - other):
                return one if op == "Max" else other
    if op in ("sin", "cos") and first.has(PI) and (split := _half_turns(first, PI, facts)):
        return split[0] * call(op, split[1])
    if op == "Piecewise":
        return piecewise(*(facts.decide(arg) if k % 2 else arg for k, arg in enumerate(term.args)))
    return None


def _half_turns(angle: Term, unit: Term, facts: Facts) -> tuple[Term, Term] | None:
    """The sign that an angle's whole multiples of the unit give, and the rest of it."""
    if not facts.knows_integers:
        return None
    every = addends(expand(angle))
    whole = add(*(part for part in every if part.free and facts.is_integer(part / unit)))
    if whole == ZERO:
        return None
    turns = expand(whole / unit)
    return _power(MINUS_ONE, turns, facts) or MINUS_ONE**turns, add(*every) - whole


def _power(base: Term, exponent: Term, facts: Facts) -> Term | None:
    if base == E and exponent.has(PI) and exponent.has(IMAGINARY):
        split = _half_turns(exponent, IMAGINARY * PI, facts)
        return split and split[0] * power(E, split[1])
    if base == MINUS_ONE:
        even = [part for part in addends(exponent) if facts.is_integer(part * HALF)]
        return power(base, exponent - sum(even, ZERO)) if even else None
    if is_integer(exponent):
        is_real_modulus = base.op == "Abs" and facts.range(base.args[0]) is not None
        return (
            power(base.args[0], exponent) if is_real_modulus and exponent.value % 2 == 0 else None
        )
    if base.op == "^":
        inner, first = base.args
        if facts.range(first) is not None and facts.is_true(">=", inner):
            return power(inner, first * exponent)
        if is_integer(first) and first.value % 2 == 0 and facts.range(inner) is not None:
            return refine(power(call("Abs", inner), first * exponent), facts)
    if base.op == "*":
        taken = [
            p for p in base.args if p.op == "^" and facts.is_true(">=", p) and _opens(p, exponent)
        ]
        if taken:
            rest = mul(*(part for part in factors(base) if part not in taken))
            opened = [_power(part, exponent, facts) or power(part, exponent) for part in taken]
            return mul(*opened, power(rest, exponent))
    return None


def _opens(factor: Term, exponent: Term) -> bool:
    """Whether taking the factor out from under a power leaves no new root."""
    return factor.args[0] == E or is_integer(factor.args[1] * exponent)
