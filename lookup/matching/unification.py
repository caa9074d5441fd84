"""Matches an entry's integrand against a query's, up to associativity and commutativity.

Matching compares only the parts that hold the variable. What it leaves is a list of equations
between constants, which `binding` solves.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ...formula import Term
from ...formula.core.terms import ZERO, base_and_exponent, factors, is_integer, node
from ...formula.core.views import as_product, as_sum
from ...formula.functions.table import FUNCTIONS, SAME_AS
from ...tablebuild.index.keys import may_vanish
from ...tablebuild.index.prepared import VARIABLE

Equations = tuple[tuple[Term, Term], ...]  # the entry's side, then the query's
Pair = tuple[Term, Term]


def equated(equations: Equations, pattern: Term, target: Term) -> Equations | None:
    """One more equation; None if it is plainly false."""
    if not pattern.free:
        if pattern.key == target.key:
            return equations
        if not target.free and "num" in (pattern.op, target.op):
            return None
    return (*equations, (pattern, target))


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


def opposites(product: Term, var: str) -> Iterator[Term]:
    """Minus the product, by each odd function of a sum that can take the sign; for matching."""
    for k, (base, exponent) in enumerate(map(base_and_exponent, parts := factors(product))):
        is_odd = is_integer(exponent) and exponent.value % 2 and var in base.free
        if is_odd and base.op != "+" and (opposite := _opposite(base)):
            others = (*parts[:k], *parts[k + 1 :])
            yield node("*", (opposite**exponent, *others)) if others else opposite**exponent


class Matcher:
    """With `either_sign`, a sum in an even function or power is also tried negated.

    Its sign in the normal form depends on its letters, and may be one that conditions refuse.
    """

    def __init__(self, var: str, either_sign: bool = False) -> None:
        self.var = var
        self.either_sign = either_sign

    def match(self, pattern: Term, target: Term, so_far: Equations | None) -> Iterator[Equations]:
        if so_far is None or (VARIABLE in pattern.free) != (self.var in target.free):
            return
        if VARIABLE not in pattern.free:
            if (equations := equated(so_far, pattern, target)) is not None:
                yield equations
        elif pattern.op == "+":
            (constant, parts), (given, others) = as_sum(pattern, VARIABLE), as_sum(target, self.var)
            yield from self._paired(parts, others, equated(so_far, constant, given), self._addend)
        elif target.op == "+" and (single := _one_addend(target, self.var)):
            yield from self.match(pattern, single, so_far)
        elif pattern.op in ("*", "^") or target.op in ("*", "^"):
            (weight, parts), (given, others) = (
                as_product(pattern, VARIABLE),
                as_product(target, self.var),
            )
            yield from self._paired(parts, others, equated(so_far, weight, given), self._factor)
        elif _head(pattern) == _head(target) and len(pattern.args) == len(target.args):
            yield from self._in_order(pattern.args, target.args, so_far)
            if self.either_sign and _parity(target) == 1:
                yield from self.match(pattern.args[0], -target.args[0], so_far)

    def _in_order(
        self, patterns: tuple[Term, ...], targets: tuple[Term, ...], so_far: Equations
    ) -> Iterator[Equations]:
        if not patterns:
            yield so_far
            return
        pattern, target = patterns[0], targets[0]
        if pattern.op == target.op == "Tuple":
            if len(pattern.args) == len(target.args):
                yield from self._in_order(
                    pattern.args + patterns[1:], target.args + targets[1:], so_far
                )
            return
        for equations in self.match(pattern, target, so_far):
            yield from self._in_order(patterns[1:], targets[1:], equations)

    def _paired(
        self,
        patterns: tuple[Pair, ...],
        targets: tuple[Pair, ...],
        so_far: Equations | None,
        pair: Callable[[Pair, Pair | None, Equations], Iterator[Equations]],
    ) -> Iterator[Equations]:
        """Each way to give every target a pattern of its own; patterns left over must vanish."""
        if so_far is None or len(targets) > len(patterns):
            return
        if not patterns:
            yield so_far
            return
        for k, target in enumerate(targets):
            for equations in pair(patterns[0], target, so_far):
                yield from self._paired(
                    patterns[1:], targets[:k] + targets[k + 1 :], equations, pair
                )
        if len(targets) < len(patterns):
            for equations in pair(patterns[0], None, so_far):
                yield from self._paired(patterns[1:], targets, equations, pair)

    def _addend(self, pattern: Pair, target: Pair | None, so_far: Equations) -> Iterator[Equations]:
        if target:
            yield from self.match(pattern[1], target[1], equated(so_far, pattern[0], target[0]))
        elif pattern[0].free:
            yield (*so_far, (pattern[0], ZERO))

    def _factor(self, pattern: Pair, target: Pair | None, so_far: Equations) -> Iterator[Equations]:
        base, exponent = pattern
        if target is None:
            if may_vanish(base, exponent, VARIABLE):
                yield (*so_far, (exponent, ZERO))
            return
        for equations in self.match(exponent, target[1], so_far):
            yield from self.match(base, target[0], equations)
            is_even = self.either_sign and is_integer(target[1]) and target[1].value % 2 == 0
            if is_even and (opposite := _opposite(target[0])):
                yield from self.match(base, opposite, equations)
