"""Integration by parts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ....formula import Term, add, derivative, mul
from ....formula.core.integral import Integral
from ....formula.core.kernels import is_exponential, is_polynomial, kernels, nested_kernels
from ....formula.core.terms import Rational, addends, base_and_exponent, factors, is_integer
from ....formula.core.views import as_sum
from ....formula.simplify.antiderivative import shortest, tidied
from ...engine.budget import OutOfBudget
from ...engine.rules import Rewrite
from .powers import is_beyond_elementary

if TYPE_CHECKING:
    from ...engine.search import Search

# Functions that a derivative removes, or brings a step nearer to elementary ones.
_SIMPLER_BY_DERIVATIVE = frozenset(
    "log asin acos atan acot asec acsc asinh acosh atanh acoth asech acsch erf erfc erfi Ei li Si "
    "Ci Shi Chi fresnels fresnelc polylog uppergamma lowergamma".split()
)
# Parts may only exchange one logarithm for another. Done often on one path, that goes in circles.
MAX_EXCHANGES = 2


def _has_logarithm(term: Term, var: str) -> bool:
    return any(kernel.op in ("log", "atan", "atanh") for kernel in kernels(term, var))


def _by_parts(integral: Integral, search: Search, falling: Term) -> Iterator[Rewrite]:
    """`falling` is differentiated, and the other factors are integrated."""
    integrand, var, _ = integral
    slope = shortest(derivative(falling, var))
    for solution in search.solve(integral.with_integrand(integrand / falling)):
        if solution.is_open or solution.provisos:
            continue
        rising = tidied(solution.result, var, search.facts.given(*solution.conditions))
        left = integral.with_integrand(add(*(part * slope for part in addends(rising))))
        is_decisive = search.is_whole(integral) and not search.last_resort
        if is_decisive and is_beyond_elementary(integral.with_integrand(rising * slope)):
            raise OutOfBudget  # nor is the whole elementary, so the next attempt may begin
        if _has_logarithm(falling, var) and _has_logarithm(rising, var):
            if search.exchanges >= MAX_EXCHANGES:
                continue
            search.exchanges += 1
            try:
                search.solve(left)
            finally:
                search.exchanges -= 1
        yield Rewrite(
            [left],
            lambda value, rising=rising: falling * rising - value,
            solution.conditions,
            steps=solution.steps,
        )


def _persistence(factor: Term) -> tuple[bool, Rational, bool]:
    """Of two logarithms, the one to keep has the higher power, or else is that of a power of x."""
    base, exponent = base_and_exponent(factor)
    of_sums = any(part.args[0].has("+") for part in base.nodes("log"))
    return not base.has("polylog"), exponent.value, not of_sums


def parts_of_logarithm(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """A whole power of a logarithm, an inverse function or the like is differentiated."""
    for factor in sorted(factors(integral.integrand), key=_persistence):
        base, exponent = base_and_exponent(factor)
        if is_integer(exponent) and exponent.value > 0 and _is_bare(base, integral.var):
            yield from _by_parts(integral, search, factor)


def _is_bare(term: Term, var: str) -> bool:
    """Whether it is a sum of functions with constant coefficients."""
    return all(part.op in _SIMPLER_BY_DERIVATIVE for _, part in as_sum(term, var)[1])


def parts_of_polynomial(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """A polynomial beside transcendental functions is differentiated."""
    integrand, var, _ = integral
    polynomial = mul(*(factor for factor in factors(integrand) if is_polynomial(factor, var)))
    found = nested_kernels(integrand, var)
    rises = not any(kernel.op in _SIMPLER_BY_DERIVATIVE for kernel in found)
    if (
        var in polynomial.free
        and rises
        and any(k.op != "^" or is_exponential(k, var) for k in found)
    ):
        yield from _by_parts(integral, search, polynomial)
