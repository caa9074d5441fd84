"""Solves matching's equations for an entry's parameters: s - 1 = 3, a**2 = 5, -a = 2*b."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ...formula import Facts, FormulaError, Term, call, expand, refine, substitute
from ...formula.core.conditions import relation
from ...formula.core.interning import memoized
from ...formula.core.kernels import is_root
from ...formula.core.terms import (
    ZERO,
    E,
    base_and_exponent,
    factors,
    is_integer,
    looks_negative,
    mul,
    split_factors,
)
from ...formula.core.views import as_sum
from ...tablebuild.index.prepared import VARIABLE
from .unification import Equations

Bindings = dict[str, Term]
MAX_GAPS = 4
_INVERSES = {"cos": "acos", "sin": "asin", "tan": "atan", "cosh": "acosh", "sinh": "asinh"}


class Binding(NamedTuple):
    """Values of the parameters, good where `needs` hold and every gap is zero.

    A gap is what is left of an equation between the query's own parameters.
    """

    values: Bindings
    needs: tuple[Term, ...] = ()
    gaps: tuple[Term, ...] = ()
    sign: int = 1  # -1 where the entry's integrand is minus the query's


def _unknowns(term: Term) -> list[str]:
    return sorted(name for name in term.free if name[0] == VARIABLE)


def plain_root(value: Term, degree: int) -> Term:
    """Some root, of either sign: b**2 gives b and not Abs(b), and -8 gives -2."""
    if degree % 2 and looks_negative(value):
        return -plain_root(-value, degree)
    outside: list[Term] = []
    inside: list[Term] = []
    for factor in factors(value):
        base, exponent = base_and_exponent(factor)
        if base.free and is_integer(exponent) and exponent.value % degree == 0:
            outside.append(base ** (exponent.value // degree))
        else:
            inside.append(factor)
    return mul(*outside, mul(*inside) ** Fraction(1, degree))


def _roots(value: Term, degree: Term, facts: Facts) -> Iterator[tuple[Term, tuple[Term, ...]]]:
    """The bases whose power is `value`, each with the conditions for that."""
    if not is_integer(degree):
        yield refine(value ** (1 / degree), facts), (relation(">=", value),)
        return
    order = int(degree.value)
    root = plain_root(value, order)
    yield root, ()
    if order % 2 == 0 and root != ZERO:
        yield -root, ()
    elif order % 2 and any(is_root(part) and part.free for part in factors(root)):
        sign = 1 if looks_negative(value) else -1  # real where the first root is not
        yield sign * (sign * value) ** (1 / degree), ()


def _isolated(
    side: Term, value: Term, name: str, facts: Facts
) -> Iterator[tuple[Term, tuple[Term, ...]]]:
    """Values of `name` that make `side` equal `value`, each with the conditions for that."""
    if side.op == "sym":
        yield value, ()
    elif side.op == "+":
        constant, parts = as_sum(side, name)
        if len(parts) == 1:
            yield from _isolated(parts[0][0] * parts[0][1], value - constant, name, facts)
    elif side.op == "*":
        coefficient, moving = split_factors(side, name)
        if moving.op != "*":
            divisor = () if coefficient.op == "num" else (relation("Ne", coefficient),)
            for found, needs in _isolated(moving, value / coefficient, name, facts):
                yield found, needs + divisor
    elif side.op == "^" and side.args[1].op == "num":
        for root, needs in _roots(value, side.args[1], facts):
            for found, more in _isolated(side.args[0], root, name, facts):
                yield found, needs + more
    elif side.op == "^" and side.args[0] == E:
        yield from _isolated(side.args[1], refine(call("log", value), facts), name, facts)
    elif side.op == "^" and name not in side.args[1].free:
        if value.op == "^" and value.args[1] == side.args[1]:
            yield from _isolated(side.args[0], value.args[0], name, facts)
    elif side.op in _INVERSES:
        inner = value.args[0] if value.op == side.op else call(_INVERSES[side.op], value)
        yield from _isolated(side.args[0], inner, name, facts)


@memoized
def has_unknowns(term: Term) -> bool:
    """Whether it holds a symbol of the entry."""
    return any(name[0] == VARIABLE for name in term.free)


def solve(equations: Equations, facts: Facts, gaps: tuple[Term, ...] = ()) -> Iterator[Binding]:
    """Each solution. Lone parameters are bound first, then the simplest equation is solved."""
    lone: Bindings = {}
    others: list[tuple[Term, Term]] = []
    for side, value in equations:
        if side.op == "sym" and side.key[0] == VARIABLE and not has_unknowns(value):
            side = lone.setdefault(side.key, value)
        if side.key != value.key:
            others.append((side, value))
    unsolved: list[tuple[Term, Term]] = []
    try:
        for side, value in others:
            side, value = substitute(side, lone), substitute(value, lone)
            if has_unknowns(value):
                side, value = side - value, ZERO
            if has_unknowns(side):
                unsolved.append((side, value))
            elif side.key != value.key and (gap := expand(side - value)) != ZERO:
                gaps = (*gaps, gap)
                if not gap.free or len(gaps) > MAX_GAPS:
                    return
        if not unsolved:
            yield Binding(lone, (), gaps)
            return
        for values, needs, left, _ in _solved_in_turn(unsolved, facts, gaps):
            yield Binding(values | lone, needs, left)
    except FormulaError:  # such as a division by zero: no solution
        return


def _solved_in_turn(
    equations: list[tuple[Term, Term]], facts: Facts, gaps: tuple[Term, ...]
) -> Iterator[Binding]:
    equations.sort(key=lambda pair: (len(_unknowns(pair[0])), len(pair[0].key)))
    for k, (side, value) in enumerate(equations):
        rest = equations[:k] + equations[k + 1 :]
        for name in _unknowns(side):
            solutions = list(_isolated(side, value, name, facts))
            for found, needs in solutions:
                known = {name: found}
                others = tuple((substitute(a, known), b) for a, b in rest)
                for values, more, left, _ in solve(others, facts, gaps):
                    needed = tuple(substitute(need, values) for need in needs)
                    yield Binding({**values, name: substitute(found, values)}, needed + more, left)
            if solutions:
                return
