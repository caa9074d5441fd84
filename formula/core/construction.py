"""Builds every other kind of node in normal form, and rebuilds terms with parts replaced."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache

from ..functions.record import Function
from ..functions.table import FUNCTIONS
from . import conditions
from .exact_values import EXACT
from .interning import memoized
from .terms import (
    FALSE,
    TRUE,
    FormulaError,
    Term,
    Undefined,
    add,
    is_arithmetic_only,
    is_integer,
    looks_negative,
    mul,
    node,
    number,
    power,
    symbol,
)

BINDERS = ("Integral", "Sum", "Product")  # body, variable, and for all but antiderivatives, limits
LONGEST_WRITTEN_SUM = 200
_ARITHMETIC: dict[str, Callable[..., Term]] = {"*": mul, "+": add, "^": power}


@cache
def template(text: str) -> Term:
    """One of our own formulas, read once."""
    from ..notations.sympy_reader import read

    return read(text)


def instance(row: Function, text: str, args: Sequence[Term]) -> Term:
    """A formula of a function's record, at the given arguments."""
    return substitute(template(text), dict(zip(row.arguments.split(), args, strict=True)))


@cache
def _listed_values(text: str) -> list[tuple[list[Term], str]]:
    pairs = [item.split(":") for item in text.split(";") if item]
    return [([template(arg) for arg in at.split(",")], value) for at, value in pairs]


def listed_value(row: Function, listed: str, args: Sequence[Term]) -> Term | None:
    """From the `values` or the `special` ones of a function's record."""
    for pattern, value in _listed_values(listed):
        if all(p.op == "sym" or p == arg for p, arg in zip(pattern, args, strict=True)):
            return instance(row, value, args)
    return None


@memoized
def call(name: str, *args: Term) -> Term:
    """A function of the table applied to arguments. Raises Undefined at a known pole."""
    row = FUNCTIONS[name]
    if row.parity and looks_negative(args[0]):
        return row.parity * call(name, -args[0])
    if (
        row.values
        and not all(arg.free for arg in args)
        and (known := listed_value(row, row.values, args))
    ):
        return known
    if name in EXACT and (known := EXACT[name](*args)) is not None:
        return known
    return node(name, args)


def bound(op: str, body: Term, variable: Term, *limits: Term) -> Term:
    """An Integral, Sum or Product. Short sums and products between integers are written out."""
    if op != "Integral" and all(map(is_integer, limits)):
        low, high = (int(limit.value) for limit in limits)
        if -1 <= high - low < LONGEST_WRITTEN_SUM and len(body.key) * (high - low) < 100_000:
            parts = [substitute(body, {variable.key: number(k)}) for k in range(low, high + 1)]
            return add(*parts) if op == "Sum" else mul(*parts)
    whole = node(op, (body, variable, *limits))
    if limits:
        whole.free = (body.free - variable.free).union(*(limit.free for limit in limits))
    return whole


def piecewise(*cases: Term) -> Term:
    """Values and their conditions in turn; the first condition that holds decides."""
    kept: list[Term] = []
    for value, condition in zip(cases[::2], cases[1::2], strict=True):
        if condition != FALSE:
            kept += value, condition
        if condition == TRUE:
            break
    if not kept:
        raise Undefined("no case of a Piecewise applies")
    return kept[0] if kept[1] == TRUE else node("Piecewise", tuple(kept))


def build(op: str, args: Sequence[Term]) -> Term:
    """The normal form of any node."""
    if op in _ARITHMETIC:
        return _ARITHMETIC[op](*args)
    if op in FUNCTIONS:
        return call(op, *args)
    if op in conditions.BUILDERS:
        return conditions.BUILDERS[op](*args)
    if op in BINDERS:
        return bound(op, *args)
    return piecewise(*args) if op == "Piecewise" else node(op, tuple(args))


def fresh(name: str, taken: frozenset[str] | set[str]) -> Term:
    """A symbol like `name` that is not among `taken`."""
    names = (f"{name}{k or ''}" for k in range(len(taken) + 1))
    return symbol(next(name for name in names if name not in taken))


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    """Replace free symbols, all at once."""
    if term.free.isdisjoint(values):
        return term
    if (op := term.op) == "sym":
        return values[term.key]
    if op == "Piecewise":  # a case that does not apply may be undefined
        cases: list[Term] = []
        for value, condition in zip(term.args[::2], term.args[1::2], strict=True):
            if (condition := substitute(condition, values)) != FALSE and TRUE not in cases[-1:]:
                cases += substitute(value, values), condition
        return piecewise(*cases)
    if op in BINDERS:
        return _substitute_under_binder(term, values)
    args = []
    for arg in term.args:
        if arg.args:
            arg = substitute(arg, values)
        elif arg.free:
            arg = values.get(arg.key, arg)
        args.append(arg)
    return _ARITHMETIC[op](*args) if op in _ARITHMETIC else build(op, args)


def _substitute_under_binder(term: Term, values: Mapping[str, Term]) -> Term:
    body, variable, *limits = term.args
    if limits:
        taken = term.free.union(*(values[name].free for name in term.free if name in values))
        renamed = fresh(variable.key, taken)
    elif (renamed := values.get(variable.key, variable)).op != "sym":
        raise FormulaError("an antiderivative that is left open has no value at a point")
    inner = substitute(body, {**values, variable.key: renamed})
    return bound(term.op, inner, renamed, *(substitute(limit, values) for limit in limits))


def rewrite_functions(term: Term, rule: Callable[[Term], Term | None]) -> Term:
    """As `rewrite`, for a rule that keeps all plain arithmetic, which is then passed over."""
    if is_arithmetic_only(term):
        return term
    args = []
    for arg in term.args:
        args.append(arg if is_arithmetic_only(arg) else rewrite_functions(arg, rule))
    if tuple(args) != term.args:
        term = build(term.op, args)
    return rule(term) or term


def rewrite(term: Term, rule: Callable[[Term], Term | None]) -> Term:
    """Apply `rule` once to every node, leaves first; None keeps a node."""
    args = []
    for arg in term.args:
        args.append(rewrite(arg, rule) if arg.args else rule(arg) or arg)
    if tuple(args) != term.args:
        term = build(term.op, args)
    return rule(term) or term


def written_out(term: Term, field: str, *names: str) -> Term:
    """With each of the named functions replaced by that formula of its record."""

    def replaced(part: Term) -> Term | None:
        row = FUNCTIONS[part.op] if part.op in names else None
        return row and instance(row, getattr(row, field), part.args)

    return rewrite(term, replaced) if term.has(*names) else term
