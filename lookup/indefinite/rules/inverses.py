"""Substitutions that undo a logarithm or an inverse function: x = exp(u), x = sin(u), ..."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ....formula import Facts, Term, add, call, derivative, expand, mul, substitute, symbol
from ....formula.core.conditions import defined
from ....formula.core.construction import template
from ....formula.core.integral import Integral
from ....formula.core.kernels import (
    is_exponential,
    is_root,
    kernels,
    linear,
    nested_kernels,
    replaced,
)
from ....formula.core.terms import IMAGINARY, ONE, ZERO, E, exp, is_integer, split_factors, sqrt
from ....formula.core.views import as_product
from ....formula.polynomials.elimination import eliminated
from ....formula.polynomials.partial_fractions import partial_fractions
from ....formula.polynomials.rational_functions import factored
from ....formula.simplify.trigonometric import FAMILY_OF, Family, in_one_angle
from ...engine.rules import Rewrite
from .branch_points import T, solved
from .charts import U
from .fractions import equal_to
from .polylogarithms import logarithm_in
from .substitution import new_variable

if TYPE_CHECKING:
    from ...engine.search import Search

# For u = f(z): z by u; the sine and cosine of u by z; then radicands by z with their roots by u.
# fmt: off
_INVERSES: dict[str, tuple[str, str, str, dict[str, str]]] = {
    "log": ("exp(u)", "", "", {"z": "exp(u/2)"}),
    "LambertW": ("u*exp(u)", "", "", {}),
    "asin": ("sin(u)", "z", "sqrt(1 - z**2)", {"1 - z**2": "cos(u)"}),
    "acos": ("cos(u)", "sqrt(1 - z**2)", "z", {"1 - z**2": "sin(u)"}),
    "atan": ("tan(u)", "z/sqrt(1 + z**2)", "1/sqrt(1 + z**2)", {"1 + z**2": "1/cos(u)"}),
    "acot": ("cot(u)", "sign(z)/sqrt(1 + z**2)", "Abs(z)/sqrt(1 + z**2)",
             {"1 + z**2": "1/Abs(sin(u))"}),
    "asec": ("1/cos(u)", "sqrt(1 - 1/z**2)", "1/z",
             {"1 - 1/z**2": "sin(u)", "z**2 - 1": "sin(u)/Abs(cos(u))"}),
    "acsc": ("1/sin(u)", "1/z", "sqrt(1 - 1/z**2)",
             {"1 - 1/z**2": "cos(u)", "z**2 - 1": "cos(u)/Abs(sin(u))"}),
    "asinh": ("sinh(u)", "z", "sqrt(1 + z**2)", {"1 + z**2": "cosh(u)"}),
    "acosh": ("cosh(u)", "sqrt(z - 1)*sqrt(z + 1)", "z", {}),
    "atanh": ("tanh(u)", "z/sqrt(1 - z**2)", "1/sqrt(1 - z**2)", {"1 - z**2": "1/cosh(u)"}),
    "acoth": ("coth(u)", "1/(z*sqrt(1 - 1/z**2))", "1/sqrt(1 - 1/z**2)", {}),
    "asech": ("1/cosh(u)", "sqrt(1/z - 1)*sqrt(1/z + 1)", "1/z", {}),
    "acsch": ("1/sinh(u)", "1/z", "sqrt(1 + 1/z**2)", {}),
}
# f(g(t)) as a multiple of t, less a constant that may jump
_DISGUISES = {
    ("atan", "tan"): 1, ("acot", "cot"): 1, ("atan", "cot"): -1, ("acot", "tan"): -1,
    ("atanh", "coth"): 1, ("acoth", "tanh"): 1,
}
_UNDONE = {("atanh", "tanh"), ("acoth", "coth"), ("asinh", "sinh")}  # these are t itself
# fmt: on


def inverse_substitution(integral: Integral, search: Search) -> Iterator[Rewrite]:
    integrand, var, _ = integral
    found = [k for k in nested_kernels(integrand, var) if k.op in _INVERSES]
    usable = [kernel for kernel in found if linear(kernel.args[0], var)]
    if len(usable) == 1:
        yield from _undone(integral, usable[0], new_variable(integral, search))


def _undone(integral: Integral, inner: Term, u: Term) -> Iterator[Rewrite]:
    integrand, var, _ = integral
    inverse, sine, cosine, roots = _INVERSES[inner.op]

    def at(text: str) -> Term:
        return substitute(template(text), {"u": u, "z": inner.args[0]})

    def opened(part: Term) -> Term | None:
        if part == inner:
            return u
        if part.op != "^" or var in part.args[1].free or kernels(part.args[0], var):
            return None
        for radicand, root in roots.items():
            scale = factored(part.args[0] / at(radicand))
            if var not in scale.free and (
                is_integer(part.args[1]) or Facts.of().is_true(">=", scale)
            ):
                return scale ** part.args[1] * at(root) ** (2 * part.args[1])
        return None

    term, step = replaced(integrand, var, opened), ONE
    if sine:
        term, step = _with_own_root(term, var, FAMILY_OF[inner.op[1:]], u, at(sine), at(cosine))
    term = eliminated(term, var, inner.args[0] - at(inverse))
    if term is None or any(
        is_root(k) and k.args[0].has("+") and not linear(k.args[0], u.key)
        for k in kernels(term, u.key)
    ):
        return
    term *= derivative(at(inverse), u.key) / derivative(inner.args[0], var)

    def restored(value: Term) -> Term:
        if sine:
            family = FAMILY_OF[inner.op[1:]]
            value = in_one_angle(value, u.key, family, u, at(sine), at(cosine))
        else:
            growth = inner.args[0] if inner.op == "log" else inner.args[0] / u
            value = replaced(value, u.key, lambda part: _power_of(part, u, growth))
        return step * substitute(value, {u.key: inner})

    yield Rewrite([Integral(term, u.key)], restored, (), {u.key: inner})


def _with_own_root(
    term: Term, var: str, family: Family, u: Term, sine: Term, cosine: Term
) -> tuple[Term, Term]:
    """Square roots as the one in the cosine or sine of u, and a step that makes up for it."""
    roots = [(b, e) for b, e in as_product(term, var)[1] if e.value.denominator == 2]
    name, own = (family.cosine, cosine) if kernels(cosine, var) else (family.sine, sine)
    if not roots or any(kernels(base, var) for base, _ in roots) or own.has("Abs"):
        return term, ONE
    weight = mul(*(sqrt(base) for base, _ in roots))
    powers = as_product(factored((weight / own) ** 2), var)[1]
    if any(count.value % 2 for _, count in powers):
        return term, ONE
    rational = mul(*(base ** (count / 2) for base, count in powers))
    fixed, rest = split_factors(term / weight * rational, var)
    orders = dict(as_product(factored(rest), var)[1])
    sums = [pair for pair in as_product(factored(own**2), var)[1] if pair[0].op == "+"]
    squares = min((int(orders.get(b, ZERO).value / e.value) for b, e in sums), key=abs, default=0)
    rest, count = factored(rest / own ** (2 * squares), short=True), 2 * squares + 1
    return fixed * rest * call(name, u) ** count, weight / (rational * own)


def early_inverse_substitution(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """Before parts, which would open a high power one step at a time."""
    integrand, var, _ = integral
    powers = as_product(integrand, var)[1]
    names = [name for name in _INVERSES if name[0] == "a"]
    exponents = [exponent for base, exponent in powers if base.has(*names)]
    has_poles = any(exponent.value < 0 for _, exponent in powers)
    if integral.parameters and exponents and (exponents != [ONE] or has_poles):
        yield from inverse_substitution(integral, search)


def logarithm_substitution(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """u = a + b*log(c*x**n) and the like. Each power of x is a step times an exponential of u."""
    integrand, var, _ = integral
    logarithm, u = logarithm_in(integrand, var), new_variable(integral, search)
    if not logarithm or not logarithm.term.has("log"):
        return
    function, rest = split_factors(replaced(integrand, var, {logarithm.term: u}.get), var)
    slope = substitute(logarithm.slope, {U.key: symbol(var)})
    if u.key in rest.free:
        return
    parts = [rest / slope]
    if not kernels(rest, var):
        quotient = logarithm.zero / logarithm.pole
        by_quotient = substitute(parts[0], {var: solved(quotient)})
        at = {T.key: substitute(quotient, {U.key: symbol(var)})}
        parts = [w * substitute(p, at) for w, p in partial_fractions(by_quotient, T.key) or []]
    rates = [factored(_growth(part, var) / slope, short=True) for part in parts]
    if any(var in rate.free for rate in rates):
        return

    def assemble(*values: Term) -> Term:
        terms = zip(parts, rates, values, strict=True)
        total = add(*(p * expand(exp(-rate * u) * value, u.key) for p, rate, value in terms))
        return substitute(total, {u.key: logarithm.term})

    integrals = [Integral(exp(rate * u) * function, u.key) for rate in rates]
    yield Rewrite(integrals, assemble, defined(add(*parts), var), {u.key: logarithm.term})


def _growth(product: Term, var: str) -> Term:
    """The logarithmic derivative."""
    return add(*(
        derivative(b**e, var) / b**e if var in e.free
        else e * (_growth(b, var) if b.op in "*^" else derivative(b, var) / b)
        for b, e in as_product(product, var)[1]
    ))  # fmt: skip


def disguised_line(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """atanh(tanh(t)) is t, and atan(tan(t)) is t plus a constant between its jumps."""
    integrand, var, _ = integral
    for kernel in nested_kernels(integrand, var):
        pair = (kernel.op, kernel.args[0].op)
        if pair in _UNDONE and not kernel.has(IMAGINARY):
            yield from equal_to(
                integral, replaced(integrand, var, {kernel: kernel.args[0].args[0]}.get)
            )
            return
        if pair in _DISGUISES and (line := linear(kernel.args[0].args[0], var)):
            rise, shift = (
                _DISGUISES[pair] * line[0] * symbol(var),
                new_variable(integral, search, "c"),
            )
            change = {shift.key: kernel - rise}
            plain = replaced(integrand, var, {kernel: rise + shift}.get)
            yield Rewrite(
                [integral.with_integrand(plain)], partial(substitute, values=change), (), change
            )
            return


def disguised_power(integral: Integral, search: Search) -> Iterator[Rewrite]:
    """Within a sum, (c*x**n)**p is x**(n*p) times a constant on each side of 0."""
    integrand, var, _ = integral
    x, scale = symbol(var), new_variable(integral, search, "k")
    for kernel in (k for total in integrand.nodes("+") for k in kernels(total, var)):
        if kernel.op != "^" or kernel.args[0].op not in "*^" or var in kernel.args[1].free:
            continue
        if var not in (order := factored(x * _growth(kernel, var))).free:
            change = {scale.key: kernel / x**order}
            plain = integral.with_integrand(
                replaced(integrand, var, {kernel: scale * x**order}.get)
            )
            yield Rewrite([plain], partial(substitute, values=change), (), change)
            return


def inverse_definitions(integral: Integral, _: Search) -> Iterator[Rewrite]:
    """exp(n*asinh(z)) is (z + sqrt(1 + z**2))**n, and likewise for its kin."""
    integrand, var, _limits = integral

    def algebraic(part: Term) -> Term | None:
        n, inverse = split_factors(part.args[1], var) if is_exponential(part, var) else (ONE, ONE)
        if (
            inverse.op not in ("asinh", "acosh", "asech", "acsch")
            or part.args[0] != E
            or not is_integer(n)
        ):
            return None
        sine, cosine = (
            substitute(template(t), {"z": inverse.args[0]}) for t in _INVERSES[inverse.op][1:3]
        )
        return (cosine + sine) ** n if n.value > 0 else (cosine - sine) ** -n

    if (found := replaced(integrand, var, algebraic)) != integrand:
        yield from equal_to(integral, expand(found, var))


def _power_of(part: Term, u: Term, growth: Term) -> Term | None:
    """exp(k*u + c), given that exp(u) is `growth`."""
    if part.op == "^" and part.args[0] == E and (line := linear(part.args[1], u.key)):
        return growth ** line[0] * E ** line[1]
    return None
