"""Conditions as terms, in a normal form that reads well: `-2*b < 0` becomes `b > 0`.

An order relation also says that the difference of its sides is real.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from .interning import memoized
from .terms import (
    FALSE,
    INFINITY,
    INTEGERS,
    MINUS_INFINITY,
    TRUE,
    ZERO,
    E,
    Term,
    add,
    addends,
    base_and_exponent,
    factors,
    is_infinite,
    looks_negative,
    node,
    number,
    scaled,
    split_number,
    subterms,
)

RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "Eq": operator.eq, "Ne": operator.ne,
}  # fmt: skip
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "Eq": "Eq", "Ne": "Ne"}
_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "Eq": "Ne", "Ne": "Eq"}


@memoized
def relation(op: str, left: Term, right: Term = ZERO) -> Term:
    if is_infinite(left) or is_infinite(right):
        sides = [{INFINITY: 1, MINUS_INFINITY: -1}.get(side, 0) for side in (left, right)]
        return TRUE if RELATIONS[op](*sides) else FALSE
    difference = left - right
    if difference.op == "num":
        return TRUE if RELATIONS[op](difference.value, 0) else FALSE
    if (
        op in ("Eq", "Ne")
        and difference.op in "*^"
        and (parts := _vanishing(difference)) is not None
    ):
        return (any_of if op == "Eq" else all_of)(*(relation(op, part) for part in parts))
    moving = [part for part in addends(difference) if part.free or not difference.free]
    moving = [part for part in moving if part.op != "num"]
    weights = [Fraction(split_number(part)[0]) for part in moving]
    unit = Fraction(
        math.gcd(*(weight.numerator for weight in weights)),
        math.lcm(*(weight.denominator for weight in weights)),
    )
    if op in ("Eq", "Ne"):
        flip = weights[0] < 0
    else:  # between two moving sides, the greater stands first
        flip = max(weights) < 0 or (min(weights) < 0 and op in ("<", "<="))
    if flip:
        unit, op = -unit, _MIRRORED[op]
    kept = scaled(add(*moving), 1 / unit)
    kept = add(*(part for part in addends(kept) if not looks_negative(part)))
    return node(op, (kept, kept - scaled(difference, 1 / unit)))


def _vanishing(product: Term) -> list[Term] | None:
    """The parts of a product that can make it zero; None if that cannot be told."""
    parts: list[Term] = []
    for base, exponent in map(base_and_exponent, factors(product)):
        if base == E or (base.op in ("num", "const") and base != ZERO) or exponent.value < 0:
            continue
        if exponent.op != "num":
            return None
        parts.append(base)
    return parts


def nonzero(term: Term) -> Term:
    """A plain condition that is enough to keep a term from being 0."""
    bases = (base_and_exponent(factor)[0] for factor in factors(term))
    return all_of(*(relation("Ne", base) for base in bases if base.free and base.op != "gamma"))


@memoized
def difference(condition: Term) -> Term:
    """A relation's left side less its right."""
    return condition.args[0] - condition.args[1]


def _joined(op: str, unit: Term, absorbing: Term, parts: Iterable[Term]) -> Term:
    flat = {p.key: p for part in parts for p in (part.args if part.op == op else (part,))}
    if absorbing.key in flat:
        return absorbing
    flat.pop(unit.key, None)
    kept = tuple(flat.values())
    return unit if not kept else kept[0] if len(kept) == 1 else node(op, kept)


@memoized
def all_of(*parts: Term) -> Term:
    return _joined("And", TRUE, FALSE, parts)


def any_of(*parts: Term) -> Term:
    return _joined("Or", FALSE, TRUE, parts)


@memoized
def negation(condition: Term) -> Term:
    if condition.op in _NEGATED:
        return relation(_NEGATED[condition.op], *condition.args)
    if condition.op in ("And", "Or"):
        return (any_of if condition.op == "And" else all_of)(*map(negation, condition.args))
    if condition.op == "Not":
        return condition.args[0]
    return {TRUE: FALSE, FALSE: TRUE}.get(condition) or node("Not", (condition,))


def whole(term: Term, _set: Term = INTEGERS) -> Term:
    """The condition that a term is an integer."""
    if term.op == "num":
        return TRUE if term.value.denominator == 1 else FALSE
    if looks_negative(term):
        term = -term
    if term.op == "+" and term.args[0].op == "num":
        term = term - number(math.floor(term.args[0].value))
    return node("Contains", (term, INTEGERS))


def is_condition(term: Term) -> bool:
    return term.op in BUILDERS or term in (TRUE, FALSE)


def conjuncts(conditions: Iterable[Term]) -> tuple[Term, ...]:
    """The conditions with each And taken apart, without repeats and without True."""
    joined = all_of(*conditions)
    return joined.args if joined.op == "And" else () if joined is TRUE else (joined,)


def complex_names(conditions: Iterable[Term]) -> frozenset[str]:
    """Symbols are real unless a condition speaks of their real part, imaginary part or argument."""
    names: set[str] = set()
    real: set[str] = set()
    for condition in conditions:
        if condition.op == "Eq" and condition.args[0].op == "im" and condition.args[1] == ZERO:
            real |= {condition.args[0].args[0].key}
        elif condition.op in RELATIONS and condition.op not in ("Eq", "Ne"):
            real |= (
                condition.free
                if condition.args[0].op == "sym" and not condition.args[1].free
                else set()
            )
        for part in subterms(condition):
            if part.op in ("re", "im", "arg"):
                names |= part.free
    return frozenset(names - real)


def _must_not_vanish(term: Term) -> Iterator[Term]:
    if (term.op == "^" and term.args[1].value < 0) or term.op == "log":
        yield term.args[0]
    if term.op not in ("Sum", "Product", "Piecewise", "Integral"):
        for arg in term.args:
            yield from _must_not_vanish(arg)


@memoized
def defined(term: Term, variable: str = "") -> tuple[Term, ...]:
    """That the denominators and logarithms' arguments without `variable` are not 0."""
    if term.free <= {variable}:
        return ()
    unequal = conjuncts(relation("Ne", part) for part in _must_not_vanish(term) if part.free)
    return tuple(
        c for c in unequal if variable not in c.free and c.args and c.args[0].op != "gamma"
    )


BUILDERS: dict[str, Callable[..., Term]] = {
    **{op: partial(relation, op) for op in RELATIONS},
    "And": all_of,
    "Or": any_of,
    "Not": negation,
    "Contains": whole,
}


def off_gamma_poles(z: Term) -> Term:
    """That z is none of 0, -1, -2 and so on."""
    return any_of(relation(">", z), negation(whole(z)))


def positive_gaps(order: Term, is_opened: Callable[[Term], bool]) -> list[Term]:
    """What an inequality keeps from being negative; a > Abs(b) gives a - b and a + b.

    `is_opened` chooses the moduli that are so treated, by their arguments.
    """
    gaps = [difference(order) * (1 if ">" in order.op else -1)]
    for weight, rest in map(split_number, addends(gaps[0])):
        if rest.op == "Abs" and weight < 0 and is_opened(rest.args[0]):
            gaps = [gap + weight * (way * rest.args[0] - rest) for gap in gaps for way in (1, -1)]
    return gaps
