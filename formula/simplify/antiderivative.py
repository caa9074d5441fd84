"""Makes an antiderivative compact. It may change by a constant, or by one that jumps."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from ..assumptions.facts import Facts
from ..assumptions.refine import refine
from ..core.conditions import relation
from ..core.construction import call, piecewise, rewrite, rewrite_functions
from ..core.expand import expand
from ..core.interning import memoized
from ..core.kernels import kernels
from ..core.terms import (
    IMAGINARY,
    ONE,
    TRUE,
    FormulaError,
    Term,
    add,
    addends,
    base_and_exponent,
    factors,
    looks_negative,
    mul,
    size,
    split_factors,
    subterms,
    symbol,
)
from ..polynomials.rational_functions import Ring, factored
from .identities import common_factor, primitive, shortened, without_needless_moduli
from .regrouping import regrouped, with_shared_factors

Values = Callable[[Term], list[complex]]  # of a term, where the integrand is real
SHORT = 9  # nodes; a rational expression no longer than this is left as it is
LONG = 30  # nodes; beyond this, other brackets are tried...
GAIN = 0.85  # ...and kept if they leave no more than this share
_UNDONE = {("atan", "tan"), ("atanh", "tanh"), ("asinh", "sinh")}


@memoized
def shortest(term: Term) -> Term:
    """The term, or its lowest terms if those are shorter."""
    if size(term) <= SHORT or not term.has("+"):
        return term
    try:
        ring = Ring(ONE, term)
        quotient = ring.of(term)
        forms = [term, ring.factored(quotient, short=True)]
        if size(forms[1]) > SHORT and ring.relations():
            forms.append(ring.factored(ring.rationalised(quotient), short=True))
    except FormulaError:  # too large, or a conjugate is zero
        return term
    return min(forms, key=size)


def _spread(term: Term, var: str, weight: Term = ONE) -> Iterator[Term]:
    """The addends, after multiplying out the sums that hold functions or stand alone."""
    for part in addends(term):
        moving = [factor for factor in factors(part) if var in factor.free]
        opens = [f for f in moving if f.op == "+" and (len(moving) == 1 or kernels(f, var))]
        if len(opens) == 1:
            rest = mul(weight, *(factor for factor in factors(part) if factor is not opens[0]))
            yield from _spread(opens[0], var, rest)
        else:
            yield weight * part


def _without_tanh(total: Term) -> Term | None:
    """log(1 + tanh(t)) is t - log(cosh(t)); the logarithm of such a sum, less a constant."""
    for wave in (part for part in subterms(total) if part.op == "tanh"):
        for sign in (1, -1):
            if total in (wave + sign, -wave - sign):
                return sign * wave.args[0] - call("log", call("cosh", wave.args[0]))
    return None


def _plain(term: Term, var: str, values: Values | None) -> Term:
    """An addend with a constant coefficient, less a constant: made real, and freed of powers."""
    weight, part = split_factors(term, var)
    if len(part.args) != 1:
        return term
    inner = part.args[0]
    if (part.op, inner.op) in _UNDONE:
        return weight * inner.args[0]
    if part.op == "log":
        base, exponent = base_and_exponent(split_factors(inner, var)[1])
        if var in exponent.free:
            return term if var in base.free else weight * exponent * call("log", base)
        if base.op in ("sec", "sech"):
            base, exponent = call("cos" + base.op[3:], *base.args), -exponent
        if base.op == "+":
            shared, rest = common_factor(base)
            base = base if var in shared.free else rest
            if (plain := _without_tanh(base)) is not None:
                return add(*(weight * exponent * piece for piece in addends(plain)))
        if values and all(z.real < 0 and not z.imag for z in values(base)):
            base = -base
        return weight * exponent * call("log", base)
    if part.op == "atanh" and values and all(abs(z.real) > 1 for z in values(inner)):
        return weight * call("acoth", inner)
    return term


def _as_logarithms(term: Term, var: str, values: Values) -> Term:
    """An addend c*atanh(z), which is real only between two poles, as logarithms.

    Where z holds both parameters and functions of the variable, they would be too long.
    """
    weight, part = split_factors(term, var)
    if part.op == "+":
        return weight * add(*(_as_logarithms(piece, var, values) for piece in part.args))
    if part.op != "atanh" or part.has(IMAGINARY):
        return term
    z = part.args[0]
    if (kernels(z, var) and len(z.free) > 1) or len({abs(w) < 1 for w in values(z)}) < 2:
        return term
    scale, moving = split_factors(z, var)
    side = -1 if looks_negative(weight) else 1  # so they are real where the integrand is positive
    if scale.op == "num" and not kernels(z, var):
        above, below = (call("log", factored(w, short=True)) for w in (1 + z, side * (1 - z)))
        return add(*(_plain(weight * half / 2, var, None) for half in (above, -below)))
    quotient = (1 / scale + moving) / (side * (1 / scale - moving))
    return side * weight * call("log", quotient**side) / 2


def _grouped(parts: list[Term], var: str) -> Iterator[tuple[Term, list[Term]]]:
    """Functions and roots, each with the rational coefficients that multiply it."""
    groups: dict[Term, list[tuple[Term, dict[Term, int]]]] = {}
    for part in parts:
        rational, rest, wholes = [], [], {}
        for factor in factors(part):
            base, exponent = base_and_exponent(factor)
            if not kernels(factor, var):
                rational.append(factor)
            elif factor.op == "^" and var not in exponent.free and not kernels(base, var):
                wholes[base] = math.floor(addends(exponent)[0].value)
                rest.append(base ** (exponent - wholes[base]))
            else:
                rest.append(factor)
        groups.setdefault(mul(*rest), []).append((mul(*rational), wholes))
    for kernel, members in groups.items():
        lowest = {base: min(wholes[base] for _, wholes in members) for base in members[0][1]}
        yield (
            mul(kernel, *(base**k for base, k in lowest.items())),
            [mul(w, *(b ** (wholes[b] - k) for b, k in lowest.items())) for w, wholes in members],
        )


def _collected(kernel: Term, weights: list[Term], var: str, facts: Facts) -> Term:
    def times(weight: Term) -> Term:
        product = weight * kernel
        product = primitive(product) or product
        return shortened(product, var, facts) or product

    if kernel == ONE and all(
        base_and_exponent(split_factors(w, var)[1])[0].op == "sym" for w in weights
    ):
        return add(
            *(shortest(add(*group)) * power for power, group in _by_powers(weights, var).items())
        )
    total = add(*weights)
    forms = dict.fromkeys([total, shortest(total)])
    apart = [add(*map(times, weights))] if len(weights) > 1 else []
    return min([*map(times, forms), *apart], key=size)


def _paired_logarithms(parts: list[Term], var: str, values: Values) -> list[Term]:
    """log(1 + w) - log(1 - w) as 2*atanh(w), where that is real throughout."""
    logarithms = {w: f for w, f in (split_factors(part, var) for part in parts) if f.op == "log"}
    for weight, one in logarithms.items():
        if (other := logarithms.get(-weight)) is None:
            continue
        total, gap = one.args[0] + other.args[0], one.args[0] - other.args[0]
        if var in total.free and var in gap.free:
            continue
        inner = total / gap if var in total.free else gap / total
        if len(inside := {abs(z.real) < 1 for z in values(inner)}) == 1:
            rest = [part for part in parts if part not in (weight * one, -weight * other)]
            merged = 2 * weight * call("atanh" if inside.pop() else "acoth", inner)
            return [*_paired_logarithms(rest, var, values), _plain(merged, var, values)]
    return parts


def _by_powers(parts: list[Term], var: str) -> dict[Term, list[Term]]:
    groups: dict[Term, list[Term]] = {}
    for weight, power in (split_factors(part, var) for part in parts):
        groups.setdefault(power, []).append(weight)
    return groups


@memoized
def _factored_out(term: Term) -> Term:
    if term.op != "+":
        return term
    factor, rest = common_factor(term)
    if all(map(looks_negative, addends(rest))):
        factor, rest = -factor, -rest
    return min(term, factor * rest, key=size)


@memoized
def _short_arguments(term: Term) -> Term | None:
    if len(term.args) != 1 or term.op == "Tuple":
        return None
    inner = shortest(term.args[0])
    inner = primitive(inner) or inner
    return None if inner is term.args[0] else call(term.op, inner)


def tidied(
    result: Term, var: str, facts: Facts, values: Values | None = None, integrand: Term = ONE
) -> Term:
    """With `values`, logarithms that would be complex throughout are made real.

    A long result is also bracketed in other ways, some of which follow the `integrand`.
    """
    if result.has("Piecewise", "Integral"):
        return _by_intervals(refine(result, facts), var, facts)
    result = refine(result, facts)
    if result.has("Abs"):
        result = without_needless_moduli(result, var)
    plain = rewrite_functions(result, lambda t: shortened(t, var, facts) or _short_arguments(t))
    if plain is not result and (result := refine(plain, facts)) is not plain:
        result = without_needless_moduli(result, var)
        result = rewrite_functions(result, lambda part: shortened(part, var, facts))
    parts = [
        piece
        for part in _spread(result, var)
        if var in part.free
        for piece in addends(_plain(shortened(part, var, facts) or part, var, values))
        if var in piece.free
    ]
    groups = _grouped(parts, var)
    total = add(*(_collected(kernel, weights, var, facts) for kernel, weights in groups))
    found = [part for part in addends(total) if var in part.free]
    total = _factored_out(add(*(_paired_logarithms(found, var, values) if values else found)))
    if integrand == ONE:
        return total
    if size(total) > LONG:
        total = _rebracketed(total, result, parts, integrand, var, facts, values)
    return without_atanh(total, var, values, integrand)


def without_atanh(result: Term, var: str, values: Values | None, integrand: Term) -> Term:
    """With logarithms for each atanh that is real on only a part of the integrand's domain."""
    if not (values and result.has("atanh")) or integrand.has("atanh", "acoth"):
        return result
    return add(*(_as_logarithms(part, var, values) for part in addends(result)))


def _rebracketed(
    total: Term,
    result: Term,
    parts: list[Term],
    integrand: Term,
    var: str,
    facts: Facts,
    values: Values | None,
) -> Term:
    try:
        forms = [total, _in_place(result, var, facts, values), *regrouped(parts, var, integrand)]
    except FormulaError:  # too large
        forms = [total]
    forms = [rewrite_functions(form, lambda t: shortened(t, var, facts)) for form in forms]
    shortest_form = min((_factored_out(with_shared_factors(form)) for form in forms), key=size)
    return shortest_form if size(shortest_form) < GAIN * size(total) else total


def _by_intervals(result: Term, var: str, facts: Facts) -> Term:
    """Cases within cases, or beside other terms, as one list, if they compare x with numbers."""
    x = symbol(var)
    tests = {test for cases in result.nodes("Piecewise") for test in cases.args[1::2]} - {TRUE}
    is_flat = result.op == "Piecewise" and result.count("Piecewise") == 1
    is_plain = all(t.op == ">=" and t.args[0] == x and t.args[1].op == "num" for t in tests)
    if is_flat or not (tests and is_plain) or result.has("Integral"):
        return result
    ends = sorted((test.args[1] for test in tests), key=lambda end: end.value)
    cases: list[Term] = []
    for k, end in enumerate([*ends, None]):
        sides = [relation(">=" if j < k else "<", x, other) for j, other in enumerate(ends)]
        found = refine(result, facts.given(*sides))
        cases += min(found, expand(found), key=size), relation("<", x, end) if end else TRUE
    return piecewise(*cases)


def _in_place(term: Term, var: str, facts: Facts, values: Values | None) -> Term:
    """With its brackets kept, and its addends made plain as in `tidied`."""
    weight, part = split_factors(term, var)
    if part.op == "+":
        return weight * add(*(_in_place(p, var, facts, values) for p in part.args if var in p.free))
    return _plain(term, var, values)


@memoized
def polished(result: Term, var: str) -> Term:
    """An entry's result, rid of what its bound parameters have left uneven."""
    if result.has("Abs"):
        result = without_needless_moduli(result, var)
    if result.has("+"):
        result = add(*(_plain(part, var, None) for part in addends(rewrite(result, primitive))))
    return result
