"""Integrates R(u)*W by the number of W's branch points.

Hermite reduction leaves simple poles. With two branch points the rest is elementary; with four
square roots it is elliptic; otherwise each term is Euler's integral for 2F1 or Appell's F1.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from typing import TYPE_CHECKING, NamedTuple

from ....formula import Facts, FormulaError, Term, add, derivative, expand, mul, substitute, value
from ....formula.core.conditions import defined
from ....formula.core.integral import Integral
from ....formula.core.interning import memoized
from ....formula.core.kernels import kernels
from ....formula.core.terms import (
    HALF,
    IMAGINARY,
    ONE,
    ZERO,
    base_and_exponent,
    factors,
    is_integer,
    looks_negative,
    size,
    split_factors,
    symbol,
)
from ....formula.core.views import as_product
from ....formula.polynomials.compact import in_powers_of, nested
from ....formula.polynomials.partial_fractions import over_poles
from ....formula.polynomials.rational_functions import Ring, coefficients, factored
from ....formula.simplify.antiderivative import shortest
from ....tablebuild.verify.probe import Probe, probe
from ...engine.rules import Rewrite
from .charts import Form, U, degree, oriented
from .hermite import exact_derivative, reduced
from .substitution import changed, new_variable

if TYPE_CHECKING:
    from ...engine.search import Search

T = symbol("$t")
MAX_ROOTS = 8
SERIES_RADIUS = 0.9  # within it, a series in that argument converges at a useful rate


class Piece(NamedTuple):
    """`factor` times the integral of `integrand` by T, where its symbols have these values."""

    factor: Term
    integrand: Term
    values: dict[str, Term]


def assembled(
    integral: Integral, search: Search, closed: Term, pieces: list[Piece], shared: Term = ONE
) -> Rewrite:
    """closed + shared*(the sum of the pieces), with the pieces' symbols given plain names."""
    if not pieces:
        return exact_derivative(integral, search, closed)
    keys = {key for piece in pieces for key in piece.values}
    names = {key: new_variable(integral, search, "u" if key == T.key else key[1:]) for key in keys}
    changes = [{names[key].key: given for key, given in p.values.items()} for p in pieces]
    parts = [Integral(substitute(p.integrand, names), names[T.key].key) for p in pieces]

    def assemble(*found: Term) -> Term:
        terms = zip(pieces, found, changes, strict=True)
        return closed + shared * add(
            *(substitute(substitute(p.factor, names) * f, change) for p, f, change in terms)
        )

    needs = defined(add(closed, *(piece.factor for piece in pieces)), integral.var)
    needs = tuple(need for need in needs if need.free.isdisjoint(keys))
    return Rewrite(parts, assemble, needs, {k: v for c in changes[::-1] for k, v in c.items()})


def is_negative(term: Term) -> bool:
    """For positive parameters of no special size, or else by its looks."""
    if term.op == "+" and term.free:
        return looks_negative(term)
    found = value(term, dict.fromkeys(term.free, 1.3))
    return found.real < 0 if not found.imag else looks_negative(term)


def any_root(term: Term, order: int = 2) -> tuple[int, Term]:
    """A sign, and a short term whose power of that order is the term times the sign."""
    sign, found = 1, list[Term]()
    for base, exponent in map(base_and_exponent, factors(factored(term, short=True))):
        if is_integer(exponent) and is_negative(base):
            base, sign = -base, sign * (-1) ** (int(exponent.value) % 2)
        found.append(base ** (exponent / order))
    return sign, mul(*found)


def square_root(term: Term) -> Term:
    sign, root = any_root(term)
    return root if sign > 0 else IMAGINARY * root


def lines_of(polynomial: Term, unknown: Term = U) -> list[Term]:
    """Linear factors, up to a constant, of a binomial or of a quadratic in a power of the unknown.

    Raises FormulaError for any other polynomial.
    """
    found = coefficients(polynomial, unknown) or []
    n, places = len(found) - 1, [k for k, c in enumerate(found) if c != ZERO]
    if n == 1:
        return [polynomial]
    if places == [0, n] and n <= MAX_ROOTS:
        (sign, above), (other, below) = any_root(found[n], n), any_root(found[0], n)
        turns = [(-ONE) ** Fraction(2 * k + (sign == other), n) for k in range(n)]
        return [below - turn * above * unknown for turn in turns]
    return [line for half in _binomials(found, unknown) for line in lines_of(half, unknown)]


def _binomials(found: list[Term], unknown: Term) -> list[Term]:
    """Two factors of the trinomial with these coefficients, whose product is 4*a times it."""
    n, places = len(found) - 1, [k for k, c in enumerate(found) if c != ZERO]
    if places != [0, n / 2, n]:
        raise FormulaError("the roots are not known")
    c, b, a = (found[k] for k in places)
    gap = expand(b**2 - 4 * a * c)
    root = square_root(gap) if not gap.free or factored(gap).op != "+" else gap**HALF
    return [2 * a * unknown ** (n // 2) + b + k * root for k in (1, -1)]


def over_binomials(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """A rational function over binomials and trinomials, in one form for all signs."""
    integrand, var, _ = integral
    if kernels(integrand, var) or not integral.parameters:
        return
    x = symbol(var)
    ring = Ring(x, integrand)
    closed, rest = reduced(ring.of(integrand), ring.constant(0), ring.unknowns[0])
    whole = ring.expanded(rest.numerator.divided(rest.denominator)[0])
    pieces = [Piece(ONE, substitute(whole, {var: T}), {T.key: x})] * (whole != ZERO)
    for above, factor, _order in over_poles(rest):
        shift = ring.factored(factor.coefficients()[-2] / factor.leading()) / factor.degree()
        top, below = (
            coefficients(substitute(ring.expanded(part), {var: T - shift}), T) or []
            for part in (above, factor)
        )
        halves, weights = [add(*(c * T**k for k, c in enumerate(below)))], [ONE]
        if sum(c != ZERO for c in below) > 2:
            halves = _binomials(below, T)
            weights = [k * 4 * below[-1] / (halves[0] - halves[1]) for k in (-1, 1)]
        for half, weight in zip(halves, weights, strict=True):
            p, *middle, q = coefficients(half, T) or []
            n = len(middle) + 1
            for k in range(n):
                total = add(*(c * (-p / q) ** j for j, c in enumerate(top[k::n])))
                if (total := short(total * weight)) != ZERO and p == ZERO:
                    pieces.append(Piece(total / q, 1 / T, {T.key: x + shift}))
                elif total != ZERO:
                    pieces.append(_scaled(total, p, q, n, k, x + shift))
    if any(piece.integrand.free for piece in pieces):
        yield assembled(integral, search, nested(ring, closed), pieces)


def simple_fractions(
    rational: Term, unknown: Term, known: tuple[Term, ...] = ()
) -> tuple[Term, list[tuple[Term, Term]]]:
    """The polynomial part, and (c, line) for each c/line. All the poles must be simple.

    A denominator that is the product of the `known` lines is split into those, since the same roots
    written another way would not be seen to be equal.
    """
    ring = Ring(unknown, rational)
    quotient, found = ring.of(rational), list[tuple[Term, Term]]()
    for above, factor, order in over_poles(quotient):
        if order > 1:
            raise FormulaError("a pole is not simple")
        below, share = ring.expanded(factor), above / factor.derivative()
        residue = min(ring.factored(share), ring.factored(share.modulo(factor)), key=size)
        is_known = (
            factor.degree() > 1 and unknown.key not in factored(expand(mul(*known)) / below).free
        )
        for line in known if is_known else lines_of(below, unknown):
            constant, slope = coefficients(line, unknown) or []
            weight = substitute(residue, {unknown.key: -constant / slope}) * slope
            found.append((short(weight), line))
    return ring.expanded(quotient.numerator.divided(quotient.denominator)[0]), found


def short(constant: Term) -> Term:
    ring = Ring(ONE, constant := shortest(constant))
    return min(constant, nested(ring, ring.of(constant)), key=size)


@memoized
def hermite(form: Form) -> tuple[Term, Term]:
    """Rational functions S and R, where the integral is S*W plus that of R*W."""
    growth = add(*(e * derivative(p, U.key) / p for p, e in form.branches.items()))
    ring = Ring(U, form.rational, growth)
    closed, rest = reduced(ring.of(form.rational), ring.of(growth), ring.unknowns[0])
    return ring.factored(closed), ring.factored(rest)


def unbranched(integral: Integral, search: Search, form: Form) -> Rewrite:
    """W is constant between the zeros of its factors."""
    u = new_variable(integral, search)
    integrand = substitute(factored(form.rational), {U.key: u})
    return changed(integrand, u, form.chart.inner, form.weighted(ONE))


def rationalised(integral: Integral, search: Search, form: Form) -> Rewrite:
    """Two branch points: by v, an n-th root of a quotient of lines, the integrand is rational.

    Where a rational multiple of W will do for v, no factor is needed to set the branch right.
    """
    closed, rest = hermite(form)
    if rest == ZERO:
        return assembled(integral, search, form.weighted(closed), [])
    points = [*form.branches.items(), (ONE, form.at_infinity)][:2]
    n = points[0][1].value.denominator
    (first, exponent), (second, other) = sorted(points, key=lambda point: point[1].value % 1)
    share = exponent.value % 1
    scale = first ** (exponent - share) * second ** (other + share)  # W over v**(n*share)
    if share * n == 1 and form.order and n % form.order == 0:
        constant, root = split_factors(form.weighted(1 / scale), integral.var)
        whole = mul(*(base ** (n * e) for base, e in form.powers), (form.scale / scale) ** n)
        power, step = factored(whole / constant**n), constant
    else:
        power, root = first / second, form.at(first / second) ** Fraction(1, n)
        step = form.weighted(1 / scale) / root ** (share * n)
    if integral.var not in step.free:
        rest, step = rest * step, ONE
    pieces = list(_binomial_pieces(rest, n * scale, power, n, int(share * n) - 1, root))
    return assembled(integral, search, form.weighted(closed), pieces, step)


def solved(quotient: Term) -> Term:
    """U by T, where T is this quotient of lines in U."""
    ring = Ring(U, quotient, T)
    found = ring.of(quotient)
    constant, slope = (found.numerator - ring.of(T) * found.denominator).coefficients()
    return ring.factored(-constant / slope)


def _binomial_pieces(
    rest: Term, scale: Term, power: Term, n: int, k: int, root: Term
) -> Iterator[Piece]:
    """Of rest*scale*v**(k + 1) du/n, where v is `root`, and v**n is `power`."""
    inverse, values = solved(power), {T.key: root}
    rational = substitute(rest * scale, {U.key: inverse}) * derivative(inverse, T.key) * T
    ring = Ring(T, rational)
    quotient = ring.of(rational)
    whole = ring.expanded(quotient.numerator.divided(quotient.denominator)[0])
    if whole != ZERO:
        yield Piece(ONE, T**k * substitute(whole, {T.key: T**n}), values)
    for above, factor, order in over_poles(quotient):
        found = [ring.factored(c) for c in factor.coefficients()]
        is_binomial = sum(c != ZERO for c in found) == 2
        if order == 1 and n == 2 and len(found) == 3 and _has_complex_zeros(*found):
            yield from _real_pieces([*map(ring.factored, above.coefficients()), ZERO], found, root)
        elif order == 1 and is_binomial:
            for j, weight in enumerate(above.coefficients()):
                if weight:
                    p, q = found[0], found[-1]
                    yield _scaled(nested(ring, weight), p, q, factor.degree() * n, k + j * n, root)
        elif order == 1 and ring.expanded(factor).free != T.free:
            below = factored(substitute(ring.expanded(factor), {T.key: power}))
            (curve,) = (b for b, e in as_product(below, U.key)[1] if e.value > 0)
            for line in lines_of(curve):  # in U, where the roots are shorter
                constant, slope = coefficients(line, U) or []
                at = {U.key: -constant / slope}
                residue = factored(rest * curve) / derivative(curve, U.key)
                weight = factored(substitute(residue * scale, at), True)
                yield _scaled(weight, -ONE, factored(substitute(1 / power, at), True), n, k, root)
        else:
            weight, part = split_factors(ring.factored(above / factor**order), T.key)
            yield Piece(weight, T**k * substitute(part, {T.key: T**n}), values)


def _has_complex_zeros(c: Term, b: Term, a: Term) -> bool:
    gap = factored(expand(b**2 - 4 * a * c))
    return not gap.has(IMAGINARY) and Facts.of().is_true("<=", gap)


def _real_pieces(above: list[Term], below: list[Term], v: Term) -> Iterator[Piece]:
    """A line over a quadratic in v**2, by v - s/v and v + s/v, where s**2 is the zeros' product."""
    s, middle = square_root(below[0] / below[2]), short(below[1] / below[2])
    plus, minus = ((above[1] + k * above[0] / s) / (2 * below[2]) for k in (1, -1))
    wide, narrow = (factored(short(2 * s + k * middle), short=True) ** HALF for k in (1, -1))
    for weight, sign, inner in (
        (short(plus) / wide, 1, (v**2 - s) / (v * wide)),
        (-short(minus) / narrow, -1, narrow * v / (v**2 + s)),
    ):
        if weight != ZERO:
            yield Piece(weight, 1 / (1 + sign * T**2), {T.key: inner})


def conic(integral: Integral, search: Search, form: Form) -> Rewrite:
    """Each simple pole beside the root of a quadratic Q, by v = l/sqrt(Q) for its polar line l."""
    closed, rest = hermite(form)
    (radicand,) = form.branches
    constant, weight = split_factors(form.weighted(ONE), integral.var)
    if 0 < form.order <= 2:
        square = mul(*(base ** (2 * e) for base, e in form.powers), form.scale**2)
        radicand, step = factored(constant**2 / square), constant
        reciprocal = lambda line: form.weighted(line) / constant  # noqa: E731
    else:
        step = constant * weight * form.at(radicand) ** HALF
        reciprocal = lambda line: form.at(line / radicand**HALF)  # noqa: E731
    whole, fractions = simple_fractions(rest, U)
    slope = derivative(radicand, U.key)
    polars = [(whole, derivative(slope, U.key) / 2, slope / 2)]
    for residue, line in fractions:
        shift, scale = coefficients(line, U) or []
        height, rise = (short(substitute(f, {U.key: -shift / scale})) for f in (radicand, slope))
        polars.append((-residue / scale, height, height + rise * line / (2 * scale)))
    pieces = [
        _scaled(residue, short(height), -ONE, 2, 0, reciprocal(short(polar)))
        for residue, height, polar in polars
        if residue != ZERO
    ]
    return assembled(integral, search, form.weighted(closed), pieces, step)


def _scaled(weight: Term, p: Term, q: Term, n: int, k: int, root: Term) -> Piece:
    """weight*v**k/(p + q*v**n), by way of 1 + v**n or 1 - v**n, whatever the signs of p and q."""
    sign, scale = any_root(short(q / p), n)
    factor = short(weight / p) / scale ** (k + 1)
    return Piece(factor, T**k / (1 + sign * T**n), {T.key: scale * root})


def cross(one: Term, other: Term) -> Term:
    """The determinant of two lines in U; the line 1 has its zero at infinity."""
    return expand(derivative(one, U.key) * other - derivative(other, U.key) * one)


def coordinate(zero: Term, unit: Term, pole: Term) -> Term:
    """The quotient of lines that is 0, 1 and infinite at the zeros of these three."""
    return short(factored(cross(pole, unit) / cross(zero, unit), True)) * zero / pole


def singular_points(rational: Term, branches: dict[Term, Term]) -> dict[Term, Term]:
    """The exponents of the differential at lines, and at infinity unless it is regular there."""
    found = dict(branches)
    for base, count in as_product(factored(rational), U.key)[1]:
        found[oriented(base)] = found.get(oriented(base), ZERO) + count
    far = expand(-2 - add(*(e * degree(p) for p, e in found.items())))
    return found | ({ONE: far} if far != ZERO else {})


def point_count(points: dict[Term, Term]) -> int:
    return sum(max(degree(p), 1) for p in points)


def _converges(exponent: Term) -> bool:
    """Whether Euler's integral for F1 can start here, for positive parameters."""
    trials = (value(exponent, dict.fromkeys(exponent.free, size)) for size in (0.1, 10))
    return not is_integer(exponent) and all(found.real > -1 for found in trials)


def _euler_piece(form: Form, rational: Term, points: dict[Term, Term], places: Probe) -> Piece:
    """With its singular points moved to 0, 1, 1/m and infinity."""
    finite = [p for p in points if p != ONE]
    if [degree(p) for p in finite] == [2]:  # the table has a real form for it
        power = finite[0] ** points[finite[0]]
        step = form.weighted(rational) / form.at(power)
        return Piece(step, substitute(power, {U.key: T}), {T.key: form.chart.inner})
    points = {line: e for p, e in points.items() for line in (lines_of(p) if p != ONE else [p])}
    ways = [
        ([coordinate(order[0], unit, order[-1]) for unit in order[1:-1]], order)
        for order in permutations(points)
        if (_converges(points[order[0]]) or (len(points) == 3 and not is_integer(points[order[0]])))
        and (order[-1] == ONE or len(points) > 3 or ONE not in points)
    ]

    def faults(arguments: list[Term]) -> tuple[int, int]:
        """F1 is hard to evaluate where neither argument is small."""
        found = [form.at(t) for t in arguments]
        rows = (
            zip(*map(places.values, found), places.weights, strict=True) if len(found) > 1 else ()
        )
        far = sum(count for y, z, count in rows if min(abs(y), abs(z)) > SERIES_RADIUS)
        return far, sum(map(size, found))

    if not ways:
        raise FormulaError("Euler's integral converges at no branch point")
    arguments, order = min(ways, key=lambda way: faults(way[0]))
    t, exponents = arguments[0], [points[line] for line in order]
    values, integrand = {T.key: form.at(t)}, T ** exponents[0] * (1 - T) ** exponents[1]
    others = [
        form.at(factored(1 - z, True)) ** -e for z, e in zip(arguments, exponents[1:], strict=False)
    ]
    if len(arguments) > 1:
        values["$m"] = short(arguments[1] / t)
        integrand *= (1 - symbol("$m") * T) ** exponents[2]
    factor = form.weighted(rational * t / derivative(t, U.key)) * mul(*others)
    return Piece(factor * T ** (-1 - exponents[0]), integrand, values)


def euler_integrals(integral: Integral, search: Search, form: Form) -> Iterator[Rewrite]:
    """As a sum of integrals with no more than four singular points each."""
    closed, rest = hermite(form)
    whole, fractions = simple_fractions(rest, U)
    ring = Ring(U, whole, *form.branches)
    base = next((p for p in form.branches if degree(p) == 1), U)
    parts = [
        nested(ring, digit) * base**k for k, digit in in_powers_of(ring.of(whole), ring.of(base))
    ] + [weight / line for weight, line in fractions]
    points = [singular_points(part, dict(form.branches)) for part in parts]
    direct = singular_points(form.rational, dict(form.branches))
    needed = max(map(point_count, points))
    has_origin = needed == 3 or any(map(_converges, direct.values()))
    if point_count(direct) <= needed and has_origin:
        closed, parts, points = ZERO, [form.rational], [direct]
    if needed <= 4 and all(point_count(found) >= 3 for found in points):
        places = probe(integral, search.facts.assumptions)
        pieces = [
            _euler_piece(form, part, found, places)
            for part, found in zip(parts, points, strict=True)
        ]
        yield assembled(integral, search, form.weighted(closed), pieces)
