"""Integrals that hold Dirac's delta function or its derivatives."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...formula import FormulaError, Term, add, call, derivative, expand, number, substitute
from ...formula.core.conditions import nonzero
from ...formula.core.integral import Integral
from ...formula.core.kernels import linear
from ...formula.core.terms import ZERO, addends, factors, is_infinite, is_integer
from ...formula.numeric.singularities import critical_terms
from ...formula.numeric.zero_test import is_zero
from ...formula.series.dominance import sign
from ...formula.series.limits import limit
from ...formula.simplify.closed_form import simplified
from ..engine.rules import Rewrite, Rule
from ..engine.search import Search
from ..solutions import Ambiguous, Solution, Step
from .cases import merged
from .convergence import orientation
from .derivation import Derivation, ends, new_divisors
from .rules.order import RULES
from .zeros import Zeros

HIGHEST_ORDER = 20
ALLOWANCE = 2  # for the addends without a delta
_JUMPS = ("Abs", "sign", "Heaviside", "floor", "ceiling", "Min", "Max", "Piecewise")


def has_delta(integral: Integral) -> bool:
    return any(integral.var in delta.free for delta in integral.integrand.nodes("DiracDelta"))


def _split(integral: Integral) -> tuple[list[tuple[Term, Term, int]], list[Integral]]:
    """Each delta's weight, argument and order; and the integral of the other addends."""
    spikes, smooth = list[tuple[Term, Term, int]](), list[Term]()
    for part in addends(expand(integral.integrand, integral.var)):
        if not has_delta(integral.with_integrand(part)):
            smooth.append(part)
            continue
        deltas = [f for f in factors(part) if f.op == "DiracDelta" and integral.var in f.free]
        if not deltas:
            raise Ambiguous("a power or a function of a delta function has no meaning")
        inner, order = deltas[0].args
        if not (is_integer(order) and 0 <= order.value <= HIGHEST_ORDER):
            raise FormulaError("the order of the derivative is not a small number")
        spikes.append((part / deltas[0], inner, int(order.value)))
    return spikes, [integral.with_integrand(add(*smooth))] if smooth else []


def _picked(weight: Term, inner: Term, order: int, root: Term, var: str, work: Derivation) -> Term:
    """What one simple zero of the delta's argument gives."""
    slope = derivative(inner, var)
    steepness = substitute(slope, {var: root})
    if is_zero(steepness):
        raise Ambiguous("a delta function's argument has a multiple zero, where it has no meaning")
    height = weight / slope
    for _ in range(order):
        height = -derivative(height, var) / slope
    if any(is_zero(substitute(term, {var: root})) for term in critical_terms(weight, var)):
        sides = [limit(height, var, root, side, work.facts, work.tick) for side in (1, -1)]
        is_smooth = not weight.has("DiracDelta") and not (order and weight.has(*_JUMPS))
        if not (sides[0] and sides[1] and is_smooth and is_zero(sides[0].value - sides[1].value)):
            raise Ambiguous("a delta function sits where its factor jumps or has no value")
        height = sides[0].value
    return substitute(height, {var: root}) * steepness / call("Abs", steepness)


def _sifted(integral: Integral, work: Derivation) -> Iterator[Rewrite]:
    var, way = integral.var, orientation(integral, work)
    ordered = integral._replace(limits=ends(integral)[:: way or 1])
    spikes, rest = _split(integral)
    picked, needs = list[Term](), list[Term]()
    for weight, inner, order in spikes if way else ():
        line = linear(inner, var)
        needs += [nonzero(line[0])] if line else []
        is_everywhere = line and all(map(is_infinite, ends(integral)))
        roots = [-line[1] / line[0]] if line and is_everywhere else Zeros(ordered, work).of(inner)
        for end in (end for end in ends(integral) if not is_infinite(end)):
            is_there = not sign(substitute(inner, {var: end}), work.facts)
            if is_there and not is_zero(_picked(weight, inner, order, end, var, work)):
                raise Ambiguous(
                    "a delta function sits at a limit, where some count all of it and some half; "
                    "move the limit to one side"
                )
        picked += [_picked(weight, inner, order, root, var, work) for root in roots]
    total = way * add(*picked)
    yield Rewrite(
        rest, lambda *values: add(total, *values), (*needs, *new_divisors(integral, total))
    )


def _stepped(integral: Integral) -> Rewrite:
    """An antiderivative, for deltas of linear arguments: a step, and deltas of lower orders."""
    var, (spikes, rest) = integral.var, _split(integral)
    total, needs = ZERO, list[Term]()
    for weight, inner, order in spikes:
        if not (line := linear(inner, var)) or critical_terms(weight, var):
            raise FormulaError("the delta's argument is not linear, or its factor is not smooth")
        root = -line[1] / line[0]
        gap, scale = inner / line[0], line[0] ** -order / call("Abs", line[0])
        needs.append(nonzero(line[0]))
        for k in range(order + 1):
            lower = order - k - 1
            step = call("DiracDelta", gap, number(lower)) if lower >= 0 else call("Heaviside", gap)
            total += (
                (-1) ** k * math.comb(order, k) * scale * substitute(weight, {var: root}) * step
            )
            weight = derivative(weight, var)
    return Rewrite(rest, lambda *values: add(total, *values), tuple(needs))


def solutions(search: Search, integral: Integral) -> list[Solution]:
    """Raises Ambiguous, unless that is so only in some cases of the parameters."""
    if integral.limits:
        found = Derivation(search, RULES).derive(integral, [SIFTING], ALLOWANCE)
    else:
        try:
            found = list(search.assembled(_stepped(integral), (Step(SIFTING.name, integral),)))
        except FormulaError:
            return []
    tidy = (
        s._replace(result=simplified(s.result, search.facts.given(*s.conditions))) for s in found
    )
    return merged(list(tidy), search.facts)


def _sifted_in_any_case(integral: Integral, work: Derivation) -> Iterator[Rewrite]:
    try:
        yield from _sifted(integral, work)
    except Ambiguous:
        if not work.splits:
            raise


SIFTING = Rule("delta function", _sifted_in_any_case)
