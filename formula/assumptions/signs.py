"""Proves signs that intervals cannot see, such as that of s**2 - a**2 where s > a > 0.

The assumptions are solved for slack variables, which are only known to be positive: s is a + p.
A term written in these and multiplied out often has addends of one sign.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from ..core.conditions import positive_gaps, relation
from ..core.construction import substitute
from ..core.expand import expand
from ..core.interning import memoized
from ..core.terms import (
    HALF,
    ONE,
    ZERO,
    FormulaError,
    Term,
    add,
    addends,
    base_and_exponent,
    factors,
    is_integer,
    mul,
    symbol,
)
from ..core.views import as_sum
from ..numeric.scalar import value

if TYPE_CHECKING:
    from .bounds import Bounds

LONGEST = 400  # characters in the key of a term that is worth the trouble
MAX_SLACKS = 16
_TRIALS = ((0.31, 1.7), (11.3, 0.13), (0.037, 5.9))  # slack k is tried at first*second**(k % 3)


def _over(term: Term) -> tuple[Term, Term]:
    """A numerator and a denominator; the numerator divides by no sum."""
    if term.op == "+":
        pairs = [_over(part) for part in term.args]
        belows = list(dict.fromkeys(below for _, below in pairs))
        return add(*(a * mul(*(o for o in belows if o != b)) for a, b in pairs)), mul(*belows)
    if term.op == "*":
        aboves, belows = zip(*map(_over, term.args), strict=True)
        return mul(*aboves), mul(*belows)
    if term.op == "^" and is_integer(count := term.args[1]):
        above, below = _over(term.args[0])
        return (above**count, below**count) if count.value > 0 else (below**-count, above**-count)
    return (ONE, 1 / term) if term.op == "^" and term.args[1].value < 0 else (term, ONE)


def _gaps(assumptions: Iterable[Term]) -> Iterator[tuple[Term, bool]]:
    """Terms that are positive, or with False not negative; a > Abs(b) gives a - b and a + b."""
    for assumption in assumptions:
        if assumption.op in (">", ">=", "<", "<="):
            gaps = positive_gaps(assumption, lambda inner: inner.op == "sym")
            yield from ((gap, "=" not in assumption.op) for gap in gaps)


class Slacks:
    """`values` writes symbols in slacks so as to reach every point where the assumptions hold."""

    def __init__(
        self, assumptions: Iterable[Term], facts_of: Callable[[list[Term]], Bounds]
    ) -> None:
        self.values: dict[str, Term] = {}
        self._strict: dict[str, bool] = {}
        self._facts_of = facts_of
        self._plain = facts_of([])
        for gap, strict in sorted(_gaps(assumptions), key=lambda pair: len(pair[0].free)):
            try:
                self._impose(substitute(gap, self.values), strict)
            except FormulaError:  # without an assumption, less is proved
                continue

    def _slack(self, strict: bool) -> Term:
        self._strict[name := f"#{len(self._strict)}"] = strict
        self._plain = self._facts_of(
            [relation(">" if kind else ">=", symbol(key)) for key, kind in self._strict.items()]
        )
        return symbol(name)

    def _impose(self, gap: Term, strict: bool) -> None:
        above, below = _over(gap)
        if len(self._strict) >= MAX_SLACKS or not (side := self._sign(below)):
            return
        gap = expand(above * side)
        if self._positive(gap, strict):
            return
        for name in sorted(gap.free, key=lambda name: (name in self._strict, name)):
            rest, moving = as_sum(gap, name)
            if [part.key for _, part in moving] != [name] or not self._sign(slope := moving[0][0]):
                continue
            if name not in self._strict or (self._sign(slope) > 0 and self._positive(-rest, False)):
                return self._replace(name, (self._slack(strict) - rest) / slope)
            if self._sign(slope) < 0 and self._sign(rest) > 0 and (strict or self._strict[name]):
                slack = self._slack(strict and self._strict[name])
                return self._replace(name, -rest / slope * (slack if strict else 1) / (1 + slack))

    def _replace(self, name: str, new: Term) -> None:
        self.values = {key: substitute(old, {name: new}) for key, old in self.values.items()}
        self.values[name] = new

    def _sign(self, term: Term) -> int:
        return 1 if self._positive(term, True) else -1 if self._positive(-term, True) else 0

    def _positive(self, term: Term, strict: bool) -> bool:
        op = ">" if strict else ">="
        if self._plain.is_true(op, term):
            return True
        above, below = _over(term)
        if below != ONE:
            return bool(side := self._sign(below)) and self._positive(side * above, strict)
        if self._plain.is_true(op, term := expand(term)):
            return True
        for base, exponent in (base_and_exponent(f) for a in addends(term) for f in factors(a)):
            if exponent == HALF and base.free and self._positive(base, False):
                return self._with_root(term, base**HALF, strict)
        return False

    def _with_root(self, term: Term, root: Term, strict: bool) -> bool:
        """Of a + b*root, by comparing squares."""
        b = add(*(part / root for part in addends(term) if root in factors(part)))
        a = expand(term - b * root)
        if a.has(root) or b.has(root):
            return False
        excess = a**2 - b**2 * root.args[0]
        return (self._positive(a, strict) and self._positive(excess, strict)) or (
            self._positive(b, False)
            and (self._positive(a, strict) or self._positive(-excess, strict))
        )

    @memoized
    def prove(self, term: Term, strict: bool) -> bool:
        """That the term is positive, or not negative, wherever it is defined."""
        if len(term.key) > LONGEST:
            return False
        for first, second in _TRIALS:
            names = [
                *self._strict,
                *sorted(term.free.union(*(v.free for v in self.values.values()))),
            ]
            point = {name: first * second ** (names.index(name) % 3) for name in names}
            point |= {
                name: value(self.values[name], point) for name in term.free & self.values.keys()
            }
            if not value(term, point).real > (0 if strict else -1e-9):
                return False
        try:
            return self._positive(substitute(term, self.values), strict) or term == ZERO
        except FormulaError:
            return False
