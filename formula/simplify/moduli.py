"""An antiderivative as a calculus course writes it, with ln|u|."""

from __future__ import annotations

from ..assumptions.facts import Facts
from ..core.conditions import relation
from ..core.construction import call, substitute, template
from ..core.expand import expand
from ..core.interning import memoized
from ..core.kernels import is_polynomial, is_root
from ..core.terms import IMAGINARY, Term, add, split_factors, symbol
from ..polynomials.rational_functions import coefficients
from .closed_form import shortest

# atanh of a sine or a cosine, as it is taught
_OF_WAVES = {"sin": "log(Abs(sec(z) + tan(z)))", "cos": "log(Abs(csc(z) + cot(z)))"}


def with_moduli(antiderivative: Term, integrand: Term, var: str, facts: Facts) -> Term:
    """It differs by a constant on each interval where the integrand is real.

    A log or an atanh changes only if its coefficient is constant and its argument real there.
    """
    if not antiderivative.has("log", "atanh") or integrand.has(IMAGINARY):
        return antiderivative
    roots = (power for power in integrand.nodes("^") if is_root(power))
    there = facts.given(
        *(relation(">=", root.args[0]) for root in roots),
        *(relation(">", logarithm.args[0]) for logarithm in integrand.nodes("log")),
    )

    return _changed(antiderivative, var, there)


def _changed(term: Term, var: str, facts: Facts) -> Term:
    weight, moving = split_factors(term, var)
    if moving.op == "+":
        parts = [_changed(p, var, facts) if p.has("log", "atanh") else p for p in moving.args]
        return weight * add(*parts)
    real = _real(moving, var, facts) if moving.op in ("log", "atanh") else None
    return term if real is None else weight * real


@memoized
def _real(function: Term, var: str, facts: Facts) -> Term | None:
    """Of a log or an atanh; None if it stays as it is."""
    inner = function.args[0]
    if (bounds := facts.range(inner)) is None:
        return None
    if function.op == "log":
        is_real = bounds.low >= 0 or facts.shows(">=", inner) or _is_definite(inner, var, facts)
        return None if is_real else call("log", call("Abs", inner))
    if inner.op in _OF_WAVES:
        return substitute(template(_OF_WAVES[inner.op]), {"z": inner.args[0]})
    if facts.shows(">=", 1 - inner) and facts.shows(">=", 1 + inner):
        return None
    return call("log", call("Abs", shortest((1 + inner) / (1 - inner)))) / 2


def _is_definite(inner: Term, var: str, facts: Facts) -> bool:
    """A quadratic without real zeros, such as x**2 + x + 1."""
    if inner.op != "+" or not is_polynomial(inner, var) or not inner.has("^"):
        return False
    weights = coefficients(inner, symbol(var)) or []
    if len(weights) != 3:
        return False
    c, b, a = weights
    return facts.is_true(">", a) and facts.is_true("<=", expand(b**2 - 4 * a * c))
