"""Writes the value of an integral as a table would print it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from fractions import Fraction

from ..assumptions.facts import Facts
from ..assumptions.real_imag import parts
from ..assumptions.refine import refine
from ..core.construction import call, rewrite, written_out
from ..core.expand import expand
from ..core.interning import memoized
from ..core.terms import (
    IMAGINARY,
    PI,
    ZERO,
    E,
    FormulaError,
    Term,
    add,
    addends,
    base_and_exponent,
    has_power,
    is_integer,
    mul,
    size,
    split_number,
)
from ..functions.table import FUNCTIONS
from ..numeric.scalar import value
from ..numeric.zero_test import is_zero
from ..polynomials.rational_functions import factored, rationalised
from .gammas import LONGEST_SHIFT, reduced
from .hypergeometric import simpler
from .integer_relations import in_named_constants
from .powers import logarithm_in_primes, opened_power
from .special_values import special_value

LONGEST = 6000  # characters in the key of a term that is still worth the work


@memoized
def _special(term: Term, facts: Facts) -> Term | None:
    if term.op == "^":
        if is_integer(term.args[1]):
            return None
        base, exponent = (shortest(arg) for arg in term.args)
        plain = refine(base**exponent, facts)
        return min(plain, opened_power(base, exponent, facts), key=size)
    if term.op not in FUNCTIONS:
        return None
    if term.op == "hyper":
        found = simpler(call("hyper", *term.args[:2], shortest(term.args[2])), facts)
        return found if found.op == "hyper" else _with_special_values(found, facts)
    if (found := special_value(term, facts)) is None:
        shorter = call(term.op, *map(shortest, term.args))
        if shorter == term or shorter.op not in FUNCTIONS:
            return shorter
        if (found := special_value(shorter, facts)) is None:
            return shorter
    return _with_special_values(found, facts)


def _with_special_values(term: Term, facts: Facts) -> Term:
    return rewrite(refine(term, facts), lambda part: _special(part, facts))


def _with_open_powers(term: Term, facts: Facts) -> Term:
    """In each product, if that makes it shorter."""

    def opened(factor: Term) -> Term:
        base, exponent = base_and_exponent(factor)
        is_open = (
            is_integer(exponent)
            or base.op in ("sym", "const")
            or (base.op == "+" and not base.free)
        )
        return factor if is_open else opened_power(base, exponent, facts)

    def shorter(part: Term) -> Term | None:
        return min(part, mul(*map(opened, part.args)), key=size) if part.op == "*" else None

    return rewrite(term, shorter)


def _with_fewer_gammas(term: Term, facts: Facts) -> Term:
    def joined(part: Term) -> Term | None:
        return reduced(part, facts) if part.op in ("*", "gamma") and part.has("gamma") else None

    def lowered(part: Term) -> Term | None:
        """So that the addends of a sum have their gamma values in common."""
        z = expand(part.args[0]) if part.op == "gamma" else ZERO
        shift = math.floor(addends(z)[0].value) if z.free else 0
        if 0 < shift <= LONGEST_SHIFT and facts.is_true(">", z - shift):
            return call("gamma", z - shift) * mul(*(z - k - 1 for k in range(shift)))
        return None

    term = written_out(term, "definition", "beta", "factorial")
    if any(part.count("gamma") > 1 for part in term.nodes("+")):
        term = min(term, shortest(rewrite(term, lowered)), key=_cost)
    return rewrite(term, joined)


def _angles_added(term: Term) -> Term:
    """Inverse tangents of numbers that add up to a simple part of pi."""
    angles = [p for p in addends(term) if split_number(p)[1].op in ("atan", "asin", "acos")]
    if not angles or (total := add(*angles)).free:
        return term
    unit = abs(split_number(angles[0])[0])
    if not cmath.isfinite(turns := value(total / (PI * unit), {})):
        return term
    guess = PI * unit * Fraction(round(24 * turns.real), 24)
    return term - total + guess if is_zero(total - guess) else term


@memoized
def _cost(term: Term) -> int:
    """About the length in print; a gamma value counts as long."""
    return (
        size(term)
        + 6 * term.count("gamma", "polygamma", "uppergamma", "lowergamma")
        + 8 * term.count("beta")
    )


@memoized
def shortest(term: Term) -> Term:
    """As it is, multiplied out, or factored."""
    if not term.has("+"):
        return term
    forms: list[Callable[[Term], Term]] = [lambda t: _angles_added(expand(t))]
    is_nested = term.count("+") > (term.op == "+")
    if is_nested or (term.free and sum(bool(part.free) for part in term.args) > 1):
        forms.append(lambda t: factored(t, short=True))
        if not term.free and any(p.args[1].value < 0 for p in term.nodes("^")):
            forms.append(rationalised)
    best = term
    for form in forms:
        try:
            best = min(best, form(term), key=_cost)
        except FormulaError:  # too large
            continue
    return best


def _real_form(term: Term, facts: Facts, is_real: Callable[[], bool]) -> Term:
    """Without I if the value is real; a complex number may come as its two parts."""
    if not term.has(IMAGINARY) and all(
        map(facts.range, term.nodes("log", "atanh", "acosh", "asin", "^"))
    ):
        return term
    if not (known := is_real()) and term.free and not has_power(term, E):
        return term
    real, imaginary = parts(term, facts)
    if real.has("re", "im", "atan2"):
        return term
    if known or is_zero(imaginary):
        return real
    return term if term.free else min(term, expand(real + IMAGINARY * imaginary), key=size)


def simplified(term: Term, facts: Facts, is_real: Callable[[], bool] = lambda: False) -> Term:
    """An equal term wherever the facts hold. `is_real` tells if its value is known to be."""
    if not term.args or len(term.key) > LONGEST:
        return term
    try:
        term = _with_special_values(term, facts)
        if (real := _real_form(term, facts, is_real)) != term:
            term = _with_special_values(real, facts)
        forms = [rewrite(term, logarithm_in_primes), term] if term.has("log") else [term]
        if term.has("gamma", "beta", "factorial"):
            forms.append(_with_fewer_gammas(forms[0], facts))
        if term.has("sinh") and term.has("cosh"):
            forms.append(written_out(forms[-1], "exponentials", "sinh", "cosh"))
        if term.count("erfc") > 1:
            forms.append(written_out(forms[-1], "complement", "erfc"))
        best = min(map(shortest, dict.fromkeys(forms)), key=_cost)
        if term.has(IMAGINARY):  # factoring does not know its square
            best = shortest(best)
        if best.free and (opened := _with_open_powers(best, facts)) != best:
            best = shortest(opened)
    except FormulaError:  # a formula met a pole that the term does not have
        return term
    if best.free:
        return best
    return ZERO if best.op == "+" and is_zero(best) else in_named_constants(best) or best
