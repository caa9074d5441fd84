"""Rules for exponentials: one base, u = exp(a*x), and Euler's formulas."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ....formula import Term, call, expand, mul, refine, substitute, symbol
from ....formula.core.conditions import relation
from ....formula.core.integral import Integral
from ....formula.core.kernels import is_exponential, kernels, linear, nested_kernels, replaced
from ....formula.core.terms import (
    IMAGINARY,
    ONE,
    E,
    exp,
    factors,
    is_integer,
    looks_negative,
    number,
)
from ....formula.polynomials.elimination import eliminated
from ....formula.polynomials.partial_fractions import partial_fractions
from ....formula.polynomials.rational_functions import factored
from ....formula.simplify.trigonometric import (
    CIRCULAR,
    EXPONENTS,
    FAMILY_OF,
    HYPERBOLIC,
    Family,
    common_unit,
)
from ...engine.rules import Rewrite
from .fractions import combination, equal_to, with_split_denominators
from .substitution import changed, new_variable, with_powers_of

if TYPE_CHECKING:
    from ...engine.search import Search


def natural_base(integral: Integral, _: Search) -> Iterator[Rewrite]:
    """b**f = exp(f*log(b)), also where b holds the variable."""
    integrand, var, _limits = integral

    def natural(part: Term) -> Term | None:
        if part.op != "^" or part.args[0] == E or var not in part.args[1].free:
            return None
        return exp(replaced(part.args[1], var, natural) * call("log", part.args[0]))

    yield from equal_to(integral, replaced(integrand, var, natural))


def common_base(integral: Integral, _: Search) -> Iterator[Rewrite]:
    """Whole bases as powers of the least one: 4**x beside 2**x is 2**(2*x)."""
    integrand, var, _limits = integral
    found = (k.args[0] for k in nested_kernels(integrand, var) if is_exponential(k, var))
    bases = {int(base.value) for base in found if is_integer(base) and base.value > 1}
    if len(bases) < 2:
        return
    least = min(bases)
    for order in range(least.bit_length(), 0, -1):
        if (root := round(math.exp(min(math.log(least) / order, 40)))) ** order == least:
            least = root
            break

    def lowered(part: Term) -> Term | None:
        if not is_exponential(part, var) or part.args[0].value not in bases:
            return None
        times = round(math.log(part.args[0].value, least))
        is_power = least**times == part.args[0].value
        return number(least) ** (times * part.args[1]) if is_power else None

    yield from equal_to(integral, replaced(integrand, var, lowered))


def _unit(term: Term, var: str) -> Term | None:
    """An exponential of which all those with linear exponents are whole powers."""
    found = [k for k in nested_kernels(term, var) if is_exponential(k, var)]
    slopes = [line[0] for kernel in found if (line := linear(kernel.args[1], var))]
    if not slopes or len({kernel.args[0] for kernel in found}) > 1:
        return None
    if not (unit := common_unit(slopes)):
        return None
    if looks_negative(unit) and not all(map(looks_negative, slopes)):
        unit = -unit
    return found[0].args[0] ** (unit * symbol(var))


def exponential_substitution(integral: Integral, search: Search) -> Iterator[Rewrite]:
    integrand, var, _ = integral
    if inner := _unit(integrand, var):
        u = new_variable(integral, search)
        if var not in (found := with_powers_of(integrand, var, inner, u)).free:
            rate = inner.args[1] / symbol(var) * call("log", inner.args[0])
            positive = search.facts.given(relation(">", u))
            yield changed(refine(found, positive) / (rate * u), u, inner)


def _by_exponentials(term: Term, var: str, family: Family) -> Term:
    turn = IMAGINARY if family is CIRCULAR else ONE

    def euler(part: Term) -> Term | None:
        if FAMILY_OF.get(part.op) is not family:
            return None
        angle = expand(turn * replaced(part.args[0], var, euler))
        m, n = EXPONENTS[part.op]
        return mul(
            ((exp(angle) - exp(-angle)) / (2 * turn)) ** m, (exp(angle) / 2 + exp(-angle) / 2) ** n
        )

    return replaced(term, var, euler)


def hyperbolic_definitions(integral: Integral, _: Search) -> Iterator[Rewrite]:
    yield from equal_to(integral, _by_exponentials(integral.integrand, integral.var, HYPERBOLIC))


def euler_formulas(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """Where circular functions stand beside others."""
    integrand, var, _ = integral
    waves = [k for k in kernels(integrand, var) if FAMILY_OF.get(k.op) is CIRCULAR]
    if search.last_resort and waves:
        moving = [f for f in factors(integrand) if set(kernels(f, var)) & set(waves)]
        rest = integrand / mul(*moving)
        turned = _by_exponentials(mul(*moving), var, CIRCULAR)
        yield from _fractions(integral, search, turned, rest)


def exponential_fractions(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """Partial fractions in exp(a*x), each times the other factors."""
    integrand, var, _ = integral
    moving = [
        factor
        for factor in factors(integrand)
        if (found := kernels(factor, var)) and all(is_exponential(k, var) for k in found)
    ]
    sums = [factor for factor in moving if not is_exponential(factor, var)]
    if sums:
        chosen = mul(*(moving if _unit(mul(*moving), var) else sums))
        yield from _fractions(integral, search, chosen, integrand / chosen)


def _fractions(integral: Integral, search: Search, term: Term, rest: Term) -> Iterator[Rewrite]:
    var, z = integral.var, new_variable(integral, search, "z")
    if not (inner := _unit(term, var)):
        return
    rational = with_powers_of(term, var, inner, z)
    if var in rational.free or kernels(rational, z.key):
        return
    rational = factored(rational)
    for odd in range(1 + is_exponential(rest, var)):  # an exponential can take up an odd power
        if (even := eliminated(rational / z**odd, z.key, z**2 - symbol("$w"))) is not None:
            rational, inner, rest = (
                factored(substitute(even, {"$w": z})),
                inner**2,
                rest * inner**odd,
            )
            break
    product = with_split_denominators(rational, z.key, search, not search.last_resort)
    pairs = partial_fractions(product, z.key) or []
    pairs = [(weight, substitute(part, {z.key: inner}) * rest) for weight, part in pairs]
    if [part for _, part in pairs] != [integral.integrand]:
        yield combination(integral, pairs)
