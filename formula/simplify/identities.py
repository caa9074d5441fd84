"""Small identities that shorten an antiderivative."""

from __future__ import annotations

import math
from fractions import Fraction

from ..assumptions.facts import Facts
from ..assumptions.refine import refine
from ..core.construction import call, rewrite
from ..core.expand import expand
from ..core.interning import memoized
from ..core.kernels import is_root
from ..core.terms import (
    ONE,
    ZERO,
    E,
    Rational,
    Term,
    add,
    addends,
    base_and_exponent,
    count_roots,
    factors,
    is_integer,
    looks_negative,
    mul,
    number,
    size,
    split_number,
    subterms,
    symbol,
)
from .trigonometric import EXPONENTS, FAMILY_OF, Family, ratio

# 1 + k*f(t)**2 = sign*g(t)**2: (sign, g) by (f, k)
_PYTHAGORAS: dict[tuple[str, Rational], tuple[int, str]] = {
    ("sin", -1): (1, "cos"), ("cos", -1): (1, "sin"), ("tan", 1): (1, "sec"),
    ("cot", 1): (1, "csc"), ("sinh", 1): (1, "cosh"),
    ("cosh", -1): (-1, "sinh"), ("tanh", -1): (1, "sech"),
}  # fmt: skip


def _content(term: Term) -> Rational:
    weights = [split_number(part)[0] for part in addends(term)]
    above, below = (
        math.gcd(*(w.numerator for w in weights)),
        math.lcm(*(w.denominator for w in weights)),
    )
    return above if below == 1 else Fraction(above, below)


@memoized
def common_factor(term: Term) -> tuple[Term, Term]:
    """A positive number times the powers that all the addends share, and the sum that is left."""
    shared = [number(_content(term))]
    counts = [dict(map(base_and_exponent, factors(part))) for part in addends(term)]
    for base, exponent in counts[0].items():
        if base.op != "num" or exponent != ONE:
            exponents = [count.get(base, ZERO) for count in counts]
            if all(e == exponent for e in exponents):
                shared.append(base**exponent)
            elif all(is_integer(e) and e.value * exponent.value > 0 for e in exponents):
                shared.append(base ** min(exponents, key=lambda e: abs(e.value)))
    factor = mul(*shared)
    inverse = 1 / factor
    return factor, add(*(part * inverse for part in addends(term)))


@memoized
def primitive(term: Term) -> Term | None:
    """A product with the numeric content of its sums taken out."""
    if term.op != "*" or sum(factor.op != "num" for factor in term.args) < 2:
        return None
    found: list[Term] = []
    for factor in term.args:
        base, exponent = base_and_exponent(factor)
        is_sum = base.op == "+" and is_integer(exponent)
        if (
            is_sum
            and (unit := _content(base) * (-1 if all(map(looks_negative, base.args)) else 1)) != 1
        ):
            found += number(unit) ** exponent, (base / unit) ** exponent
        else:
            found.append(factor)
    return mul(*found) if len(found) > len(term.args) else None


@memoized
def shortened(term: Term, var: str, facts: Facts) -> Term | None:
    """One step of `rewrite`: an equal node that is shorter, away from isolated points."""
    op = term.op
    if op == "+":
        return _pythagoras(term)
    if op == "*":
        return _split_root(term, facts) or _product(term)
    if op == "^":
        return _sign_power(term) or _power(term.args[0], term.args[1], var)
    if op == "sign" and _is_never_negative(term.args[0], facts):
        return ONE
    if op == "Abs" and _is_never_negative(term.args[0], facts):
        return term.args[0]
    return None


def _is_never_negative(term: Term, facts: Facts) -> bool:
    """Wherever it is real."""
    stand_in = symbol("$r") ** 2
    return facts.is_true(
        ">=", rewrite(term, lambda part: stand_in if is_root(part) else None)
    ) and (term.op != "+" or not any(map(looks_negative, term.args)) or facts.is_true(">=", term))


def _split_root(term: Term, facts: Facts) -> Term | None:
    """sqrt(f*g)/sqrt(f) is sqrt(g), where f is not negative."""
    if count_roots(term) < 2:
        return None
    roots = [factor for factor in term.args if is_root(factor)]
    for root in roots:
        whole, exponent = root.args
        for part in factors(whole) if whole.op == "*" else ():
            base, count = base_and_exponent(part)
            if any(other.args[0] == base for other in roots) and facts.shows(">=", base):
                opened = mul(term / root, base ** (count * exponent), (whole / part) ** exponent)
                if size(opened) < size(term):
                    return opened
    return None


def _pythagoras(term: Term) -> Term | None:
    if len(term.args) != 2 or term.args[0].op != "num":
        return None
    weight, square = split_number(term.args[1])
    wave, exponent = base_and_exponent(square)
    found = exponent.value == 2 and _PYTHAGORAS.get(
        (wave.op, weight / Fraction(term.args[0].value))
    )
    return term.args[0] * found[0] * call(found[1], wave.args[0]) ** 2 if found else None


def _sign_power(term: Term) -> Term | None:
    base, exponent = base_and_exponent(term)
    is_power = base.op == "sign" and is_integer(exponent) and exponent != ONE
    return base ** (exponent.value % 2) if is_power else None


def _power(base: Term, exponent: Term, var: str) -> Term | None:
    if base.op in FAMILY_OF and is_integer(exponent) and exponent.value < 0:
        return _waves(
            FAMILY_OF[base.op], base.args[0], *(k * int(exponent.value) for k in EXPONENTS[base.op])
        )
    if base == E and exponent.has("log"):
        return mul(*map(_own_base, addends(expand(exponent))))
    if base.op == "+" and exponent.value.denominator == 2 and var not in base.free:
        factor, rest = common_factor(opened) if (opened := expand(base)) != ZERO else (ONE, base)
        if not any(is_root(part) for part in factors(refine(factor**exponent, Facts.of()))):
            return min(base**exponent, refine(factor**exponent, Facts.of()) * rest**exponent,
                       key=lambda t: size(t) - 3 * (t != base**exponent))  # fmt: skip
    return None


def _own_base(exponent: Term) -> Term:
    """exp(f*log(b)) as b**f."""
    logarithm = next((part for part in factors(exponent) if part.op == "log"), None)
    return logarithm.args[0] ** (exponent / logarithm) if logarithm else E**exponent


def _waves(family: Family, angle: Term, m: int, n: int) -> Term:
    """sin**m*cos**n without a fraction bar."""
    shared = min(abs(m), abs(n)) * (1 if m > 0 else -1) if m * n < 0 else 0
    counts = ((2, 3, shared), (0, 5, m - shared), (1, 4, n + shared))
    return mul(
        *(call(family[:6][up if k > 0 else down], angle) ** abs(k) for up, down, k in counts if k)
    )


@memoized
def _product(term: Term) -> Term | None:
    """Merges the circular functions of one angle, and a sum with the root of a multiple of it."""
    waves: dict[tuple[Family, Term], list[Term]] = {}
    powers = [base_and_exponent(factor) for factor in term.args]
    for factor, (base, exponent) in zip(term.args, powers, strict=True):
        if base.op in FAMILY_OF and is_integer(exponent):
            waves.setdefault((FAMILY_OF[base.op], base.args[0]), []).append(factor)
        elif base.op == "Abs" and is_integer(exponent) and len(term.args) > 1:
            inner = base.args[0]
            if any(other in (inner, call("sign", inner)) for other, _ in powers):
                merged = term / factor * (inner * call("sign", inner)) ** exponent
                return rewrite(merged, _sign_power)
        elif base.op == "+" and not is_integer(exponent):
            for other, count in powers:
                if (
                    other.op == "+"
                    and is_integer(count)
                    and (scale := ratio(other, base)).op == "num"
                ):
                    return mul(term, other**-count, scale**count, base**count)
    for (family, angle), group in waves.items():
        if len(group) > 1:
            pairs = [(EXPONENTS[b.op], int(e.value)) for b, e in map(base_and_exponent, group)]
            m, n = (sum(pair[k] * count for pair, count in pairs) for k in (0, 1))
            term = mul(*(f for f in factors(term) if f not in group), _waves(family, angle, m, n))
    return term


@memoized
def without_needless_moduli(term: Term, var: str) -> Term:
    """Abs(a) as a, where the sign makes no difference: atan(x/Abs(a))/Abs(a)."""
    for modulus in {t for t in subterms(term) if t.op == "Abs" and var not in t.free}:
        plus, minus = (rewrite(term, {modulus: k * modulus.args[0]}.get) for k in (1, -1))
        if plus == minus:
            term = plus
    return term
