"""Search keys: operator paths from an integrand's root down to the variable or a constant.

log(sin(x)) has the keys log, log-sin and log-sin-identity. Coefficients and constant exponents are
what matching binds, so paths pass over them. One more key spells the whole shape, and is usually
the rarest. In a large table many entries share a shape, and the key of their form tells them apart:
it keeps the numbers, and passes over names alone.

Keys are stored in databases: changing them needs a migration.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, product

from ...formula import Facts, FormulaError, Term, refine
from ...formula.core.integral import Integral
from ...formula.core.interning import memoized
from ...formula.core.terms import ZERO, is_infinite, split_factors
from ...formula.core.views import as_product, as_sum
from ...formula.functions.table import SAME_AS

Shape = tuple  # an operator, then the shapes under it
CONST: Shape = ("const",)
IDENTITY: Shape = ("identity",)
MAX_SHAPES = 256  # of one entry; the least degenerate are kept
MAX_PATHS = 24  # of one shape; the key of the whole shape covers the rest


def _gathered(op: str, choices: list[list[Shape | None]]) -> list[Shape]:
    """Each way to take one choice for every operand, where None leaves the operand out."""
    found: dict[Shape, None] = {}
    for chosen in islice(product(*choices), 4 * MAX_SHAPES):
        kept = sorted(shape for shape in chosen if shape)
        if kept and kept != [CONST]:
            found[kept[0] if len(kept) == 1 else (op, *kept)] = None
    return list(found)[:MAX_SHAPES]


@memoized
def shapes(term: Term, var: str, degenerate: bool) -> list[Shape]:
    """The term's own shape first; then, if asked, those it takes as parameters go to 0."""

    def operand(part: Term, weight: Term) -> list[Shape | None]:
        return [*shapes(part, var, degenerate), *[None] * (degenerate and bool(weight.free))]

    if var not in term.free:
        return [CONST]
    if term.op == "sym":
        return [IDENTITY]
    if term.op == "+":
        constant, parts = as_sum(term, var)
        choices = [operand(part, coefficient) for coefficient, part in parts]
        return _gathered("sum", choices + [operand(constant, constant)] * (constant != ZERO)) or [
            CONST
        ]
    if term.op == "*":
        if (moving := split_factors(term, var)[1]).op != "*":
            return shapes(moving, var, degenerate)
        pairs = as_product(term, var)[1]
        return _gathered(
            "product", [operand(b**e, e if may_vanish(b, e, var) else ZERO) for b, e in pairs]
        )
    op, args = SAME_AS.get(term.op, term.op), term.args
    if op == "^":
        if var not in args[1].free:
            return shapes(args[0], var, degenerate)
        op, args = ("power", args) if var in args[0].free else ("exp", args[1:])
    below = product(*(shapes(arg, var, degenerate) for arg in args))
    return [(op, *chosen) for chosen in islice(below, MAX_SHAPES)]


def may_vanish(base: Term, exponent: Term, var: str) -> bool:
    """Whether a factor of an entry may be absent from a query and leave no parameter unbound."""
    return base.free == {var} and bool(exponent.free) and var not in exponent.free


def paths(shape: Shape) -> Iterator[str]:
    """Every prefix of every operator path. The factors of a product each start a path."""
    if shape[0] != "product":
        yield shape[0]
    for below in shape[1:]:
        for path in paths(below):
            yield path if shape[0] == "product" else f"{shape[0]}-{path}"


@lru_cache(maxsize=1 << 14)
def hashed(key: str) -> int:
    """64 bits, the same in every process and version."""
    return int.from_bytes(hashlib.blake2b(key.encode(), digest_size=8).digest(), "big", signed=True)


def _kind(integral: Integral) -> str:
    if integral.limits is None:
        return "indefinite"
    return " to ".join(repr(end) if is_infinite(end) else "finite" for end in integral.limits)


def _spelled(shape: Shape) -> str:
    return f"{shape[0]}({','.join(map(_spelled, shape[1:]))})" if shape[1:] else shape[0]


@lru_cache(maxsize=1 << 12)
def _shape_key(shape: Shape, kind: str) -> int:
    return hashed(f"{kind}: {_spelled(shape)}")


@lru_cache(maxsize=1 << 12)
def _keys(shape: Shape, kind: str) -> frozenset[int]:
    some_paths = sorted(set(paths(shape)))[:MAX_PATHS]
    return frozenset([_shape_key(shape, kind), *map(hashed, some_paths)])


@memoized
def _form(term: Term, var: str) -> str:
    if not term.free:
        return term.key
    if term.op == "sym":
        return "x" if term.key == var else "p"
    below = [_form(arg, var) for arg in term.args]
    return f"{term.op}({','.join(sorted(below) if term.op in ('+', '*') else below)})"


def form_key(integral: Integral) -> int:
    """Shared by integrals that differ in their letters or by a constant factor."""
    integrand, var, limits = integral
    parts = [_form(split_factors(integrand, var)[1], var), *(_form(e, "") for e in limits or ())]
    return hashed(f"form: {' '.join(parts)}")


@memoized
def shape_key(integral: Integral) -> int:
    """The one of `query_keys` that is usually the rarest."""
    return _shape_key(shapes(integral.integrand, integral.var, False)[0], _kind(integral))


@memoized
def query_keys(integral: Integral) -> frozenset[int]:
    return _keys(shapes(integral.integrand, integral.var, False)[0], _kind(integral))


def as_asked(integrand: Term) -> Term:
    """As a query's integrand is put, its symbols being real: sqrt(x**2) is Abs(x)."""
    try:
        return refine(integrand, Facts.of())
    except FormulaError:
        return integrand


def _variants(integral: Integral) -> set[Term]:
    return {integral.integrand, as_asked(integral.integrand)}


def entry_shapes(integral: Integral) -> set[int]:
    """The `shape_key` of every query that the entry might match."""
    found = (shape for term in _variants(integral) for shape in shapes(term, integral.var, True))
    return {_shape_key(shape, _kind(integral)) for shape in found}


def entry_keys(integral: Integral) -> frozenset[int]:
    """The keys of every query that the entry might match."""
    found: set[int] = set()
    for integrand in _variants(integral):
        found.add(form_key(integral.with_integrand(integrand)))
        for shape in shapes(integrand, integral.var, True):
            found |= _keys(shape, _kind(integral))
    return frozenset(found)
