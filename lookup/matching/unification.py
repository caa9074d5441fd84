"""Matches an entry's integrand against a query's, up to associativity and commutativity.

Matching compares only the parts that hold the variable. What it leaves is a list of equations
between constants, which `binding` solves.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...formula import Term
from ...formula.core.interning import memoized
from ...formula.core.terms import ZERO, base_and_exponent, factors, is_integer, node
from ...formula.core.views import as_product, as_sum
from ...formula.functions.table import FUNCTIONS, SAME_AS
from ...tablebuild.index.keys import may_vanish
from ...tablebuild.index.prepared import VARIABLE

Equations = tuple[tuple[Term, Term], ...]  # the entry's side, then the query's
Matches = list[Equations]  # one for each way to pair the parts
Pair = tuple[Term, Term]
MAX_MATCHES = 24
_ALWAYS: Matches = [()]


def equated(pattern: Term, target: Term) -> Matches:
    """Two constants match with one equation, unless they are equal or plainly differ."""
    if not pattern.free:
        if pattern is target:
            return _ALWAYS
        if not target.free and "num" in (pattern.op, target.op):
            return []
    return [((pattern, target),)]


def _both(first: Matches, second: Matches) -> Matches:
    if len(first) == len(second) == 1:
        return [first[0] + second[0]]
    return [one + other for one in first for other in second][:MAX_MATCHES]


def _one_addend(total: Term, var: str) -> Term | None:
    """2*x - s*x as (2 - s)*x."""
    constant, parts = as_sum(total, var)
    product = parts[0][0] * parts[0][1] if constant is ZERO and len(parts) == 1 else total
    return None if product.op == "+" else product


def _head(term: Term) -> str:
    return SAME_AS.get(term.op, term.op)


def _parity(term: Term) -> int:
    """Of a function whose one argument is a sum; else 0."""
    row = FUNCTIONS.get(term.op)
    return row.parity if row and len(term.args) == 1 and term.args[0].op == "+" else 0


def _opposite(term: Term) -> Term | None:
    """Minus a sum, or minus an odd function of a sum, with the sign taken inside."""
    if _parity(term) == -1:
        return node(term.op, (-term.args[0],))
    return -term if term.op == "+" else None


@memoized
def opposites(product: Term, var: str) -> list[Term]:
    """Minus the product, by each odd function of a sum that can take the sign; for matching."""
    found: list[Term] = []
    for k, (base, exponent) in enumerate(map(base_and_exponent, parts := factors(product))):
        is_odd = is_integer(exponent) and exponent.value % 2 and var in base.free
        if is_odd and base.op != "+" and (opposite := _opposite(base)):
            others = (*parts[:k], *parts[k + 1 :])
            found.append(node("*", (opposite**exponent, *others)) if others else opposite**exponent)
    return found


class Matcher(NamedTuple):
    """With `either_sign`, a sum in an even function or power is also tried negated.

    Its sign in the normal form depends on its letters, and may be one that conditions refuse.
    """

    var: str
    either_sign: bool = False

    @memoized
    def match(self, pattern: Term, target: Term) -> Matches:
        """Remembered, since the entries of one shape have many parts in common."""
        if (VARIABLE in pattern.free) != (self.var in target.free):
            return []
        if VARIABLE not in pattern.free:
            return equated(pattern, target)
        if pattern.op == "+":
            view, pair = as_sum, self._addend
        elif target.op == "+" and (single := _one_addend(target, self.var)):
            return self.match(pattern, single)
        elif pattern.op in ("*", "^") or target.op in ("*", "^"):
            view, pair = as_product, self._factor
        else:
            return self._call(pattern, target)
        (constant, parts), (given, others) = view(pattern, VARIABLE), view(target, self.var)
        if len(others) > len(parts) or not (found := equated(constant, given)):
            return []
        return _both(found, _paired(parts, others, pair))

    def _call(self, pattern: Term, target: Term) -> Matches:
        if _head(pattern) != _head(target):
            return []
        found = self._in_order(pattern.args, target.args)
        if self.either_sign and _parity(target) == 1:
            found = found + self.match(pattern.args[0], -target.args[0])
        return found[:MAX_MATCHES]

    def _in_order(self, patterns: tuple[Term, ...], targets: tuple[Term, ...]) -> Matches:
        if len(patterns) != len(targets):
            return []
        found = _ALWAYS
        for pattern, target in zip(patterns, targets, strict=True):
            if pattern.op == target.op == "Tuple":
                found = _both(found, self._in_order(pattern.args, target.args))
            else:
                found = _both(found, self.match(pattern, target))
            if not found:
                break
        return found

    @memoized
    def _addend(self, pattern: Pair, target: Pair | None) -> Matches:
        weight, part = pattern
        if target is None:
            return [((weight, ZERO),)] if weight.free else []
        found = equated(weight, target[0])
        return found and _both(found, self.match(part, target[1]))

    @memoized
    def _factor(self, pattern: Pair, target: Pair | None) -> Matches:
        base, exponent = pattern
        if target is None:
            return [((exponent, ZERO),)] if may_vanish(base, exponent, VARIABLE) else []
        if not (exponents := self.match(exponent, target[1])):
            return []
        bases = self.match(base, target[0])
        is_even = self.either_sign and is_integer(target[1]) and target[1].value % 2 == 0
        if is_even and (opposite := _opposite(target[0])):
            bases = bases + self.match(base, opposite)
        return _both(exponents, bases)


def _paired(
    patterns: tuple[Pair, ...],
    targets: tuple[Pair, ...],
    pair: Callable[[Pair, Pair | None], Matches],
) -> Matches:
    """Each way to give every target a pattern of its own; patterns left over must vanish."""
    if len(patterns) <= 1:
        return pair(patterns[0], targets[0] if targets else None) if patterns else _ALWAYS
    found: Matches = []
    first, rest = patterns[0], patterns[1:]
    for k, target in enumerate(targets):
        if len(found) < MAX_MATCHES and (paired := pair(first, target)):
            found += _both(paired, _paired(rest, targets[:k] + targets[k + 1 :], pair))
    if len(targets) < len(patterns) and len(found) < MAX_MATCHES and (alone := pair(first, None)):
        found += _both(alone, _paired(rest, targets, pair))
    return found[:MAX_MATCHES]
