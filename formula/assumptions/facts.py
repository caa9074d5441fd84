"""Decides conditions from assumptions. What it cannot show stays open."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from ..core.conditions import (
    RELATIONS,
    all_of,
    any_of,
    complex_names,
    conjuncts,
    difference,
    negation,
    relation,
    whole,
)
from ..core.construction import call, rewrite, substitute
from ..core.expand import expand
from ..core.interning import memoized
from ..core.terms import (
    FALSE,
    IMAGINARY,
    MINUS_ONE,
    ONE,
    PI,
    TRUE,
    FormulaError,
    Term,
    add,
    addends,
    base_and_exponent,
    exp,
    factors,
    is_integer,
    mul,
    scaled,
    size,
    split_number,
    symbol,
)
from ..functions.table import FUNCTIONS
from ..numeric.scalar import value
from ..polynomials.rational_functions import factored
from .bounds import Bounds
from .circles import circles_broken, unless_circular
from .sectors import plainer_in_the_plane, sector

LONGEST_FACTORED = 160  # characters in the key of a difference


def _is_curved(addend: Term) -> bool:
    """Whether it has a power or a product of symbols, without which a sum has no factors."""
    rest = split_number(addend)[1]
    return bool(rest.free) and (rest.op == "*" or (rest.op == "^" and is_integer(rest.args[1])))


@memoized
def _factored(total: Term) -> Term:
    try:
        return factored(total)
    except FormulaError:
        return total


class Facts(Bounds):
    """A set of assumptions. Symbols are real unless an assumption says otherwise."""

    def __init__(self, assumptions: Iterable[Term] = ()) -> None:
        super().__init__(assumptions)
        self._decided: dict[Term, Term] = {}

    @staticmethod
    @memoized
    def of(*assumptions: Term) -> Facts:
        """One object for all who make these assumptions, so that they share what it works out."""
        stated = conjuncts(assumptions)
        return Facts(stated) if stated == assumptions else Facts.of(*stated)

    def given(self, *more: Term) -> Facts:
        return Facts.of(*self.assumptions, *more) if more else self

    def decide(self, condition: Term) -> Term:
        """TRUE, FALSE, or what is still open of the condition."""
        if (verdict := self._decided.get(condition)) is None:
            before = circles_broken()
            verdict = self._decide(condition)
            if circles_broken() == before:
                self._decided[condition] = verdict
        return verdict

    def _decide(self, condition: Term) -> Term:
        op = condition.op
        if op == "const":
            return condition
        if condition.key in self._stated:
            return TRUE
        if op in ("And", "Or"):
            return (all_of if op == "And" else any_of)(*map(self.decide, condition.args))
        if op == "Not":
            return negation(self.decide(condition.args[0]))
        if self._stated and negation(condition).key in self._stated:
            return FALSE
        if op == "Contains":
            return self._decide_whole(condition)
        assert op in RELATIONS
        is_complex = condition.has("re", "im", "arg")
        if is_complex and (plainer := plainer_in_the_plane(condition, self)) is not condition:
            return self.decide(plainer)
        gap = difference(condition)
        if (verdict := self._compare(op, gap)) is not None:
            return TRUE if verdict else FALSE
        if op in ("Eq", "Ne") and (
            self.decide(whole(gap)) == FALSE or (self.complex_names and sector(gap, self) <= 1)
        ):
            return TRUE if op == "Ne" else FALSE
        if op in (">", "<=") and self.is_true(">=", gap) and gap.op in ("^", "*", "Abs"):
            inner = gap.args[0] if gap.op == "Abs" else gap
            return self.decide(relation("Ne" if op == ">" else "Eq", inner))
        if (simpler := self._same_sign(gap)) != gap and (
            again := relation(op, simpler)
        ) != condition:
            return self.decide(again)
        if self.shows(op, gap):
            return TRUE
        if self.shows(negation(condition).op, difference(negation(condition))):
            return FALSE
        return min(condition, self._by_factors(condition), key=size)

    def _by_factors(self, condition: Term) -> Term:
        """Decided again with moduli of known sign resolved, or with its difference factored."""
        gap = difference(condition)
        if condition.op in ("Eq", "Ne") and self._is_off_the_axis(gap):
            return TRUE if condition.op == "Ne" else FALSE
        if gap.op in ("gamma", "factorial", "Abs") and condition.op in ("Eq", "Ne"):
            return self.decide(relation(condition.op, gap.args[0] if gap.op == "Abs" else ONE))
        if gap.op in ("sin", "cos") and condition.op in ("Eq", "Ne"):
            unequal = self._off_the_zeros(gap)
            return unequal if condition.op == "Ne" else negation(unequal)
        plain = rewrite(gap, self._without_modulus) if gap.has("Abs") else gap
        if plain == gap and gap.op == "+" and len(gap.key) < LONGEST_FACTORED:
            if gap.has(IMAGINARY) and condition.op in ("Eq", "Ne"):
                return self._by_parts(condition)
            plain = _factored(gap) if any(map(_is_curved, gap.args)) else gap
        if plain == gap:
            return condition
        again = relation(condition.op, plain)
        return unless_circular((self, condition), lambda: self.decide(again), condition)

    def _is_off_the_axis(self, gap: Term) -> bool:
        """For s, or s**2 + c with c >= 0: their zeros are imaginary, and re(s) may exclude that."""
        for name in gap.free & self.complex_names:
            s = symbol(name)
            is_plain = gap == s or self.is_true(">=", gap - s**2)
            if is_plain and self.is_true("Ne", call("re", s)):
                return True
        return False

    def _off_the_zeros(self, wave: Term) -> Term:
        """That a sine or cosine is not 0, put plainly if its angle can reach one zero at most."""
        turns = expand(wave.args[0] / PI) + Fraction(wave.op == "cos", 2)
        for zero in (0, 1, -1):
            if self.shows(">", turns - zero + 1) and self.shows("<", turns - zero - 1):
                return self.decide(relation("Ne", turns - zero))
        return relation("Ne", wave)

    def _without_modulus(self, term: Term) -> Term | None:
        inner = term.args[0] if term.op == "Abs" else None
        return inner and next((s * inner for s in (1, -1) if self.is_true(">=", s * inner)), None)

    def _by_parts(self, condition: Term) -> Term:
        """An equation fails if it does so in its real or its imaginary part."""
        every = difference(condition).args
        real = add(*(part for part in every if IMAGINARY not in factors(part)))
        halves = real, expand((difference(condition) - real) / IMAGINARY)
        if all(map(self.range, halves)) and any(self.shows("Ne", half) for half in halves):
            return TRUE if condition.op == "Ne" else FALSE
        return condition

    def _decide_whole(self, condition: Term) -> Term:
        term = condition.args[0]
        if self.is_integer(term):
            return TRUE
        if term.op == "+" and term.args[0].op == "num" and self.is_integer(term - term.args[0]):
            return FALSE
        found = self.range(term)
        if found is None:
            return condition if term.free else FALSE
        return FALSE if found.integers().empty else condition

    def _same_sign(self, term: Term) -> Term:
        """A simpler term with the same sign: known factors and odd powers are dropped."""
        if (inner := self._undone(term)) is not None:
            return inner
        if term.op in ("+", "re"):
            return add(*map(self._real_part, addends(term)))
        kept: list[Term] = []
        for factor in factors(term):
            base, exponent = base_and_exponent(factor)
            found = self.range(factor)
            if found is not None and (found.positive or found.negative):
                kept.append(ONE if found.positive else MINUS_ONE)
            elif is_integer(exponent) and exponent.value > 0 and exponent.value % 2 and found:
                kept.append(base)
            else:
                kept.append(factor)
        return mul(*kept)

    def _undone(self, term: Term) -> Term | None:
        """For a real f(u) - c with a monotonic f: u less its value there, or the opposite."""
        moving = [part for part in addends(term) if part.free]
        weight, rest = split_number(moving[0]) if len(moving) == 1 else (0, term)
        row = FUNCTIONS.get(rest.op)
        if not (row and row.inverse) or self.range(term) is None:
            return None
        inverse, way, reach = row.inverse
        level = (moving[0] - term) / weight
        if not reach[0] <= value(level, {}).real <= reach[1]:
            return None
        edge = exp(level) if inverse == "exp" else call(inverse, level)
        return (rest.args[0] - edge) * (way if weight > 0 else -way)

    def _real_part(self, part: Term) -> Term:
        weight, rest = split_number(part)
        is_plain = rest.op == "re" and self.range(rest.args[0]) is not None
        return scaled(rest.args[0], weight) if is_plain else part

    def remaining(self, conditions: Iterable[Term]) -> tuple[Term, ...] | None:
        """The conditions that stay open and that no others imply; None if they cannot hold."""
        return self._remaining(*conditions)

    @memoized
    def _remaining(self, *conditions: Term) -> tuple[Term, ...] | None:
        left = list(conjuncts(map(self.decide, conditions)))
        if FALSE in left:
            return None
        if len(left) > 1:
            for k, weak in enumerate(left):
                if weak.op in ("<=", ">=") and relation("Ne", *weak.args) in left:
                    left[k] = relation(weak.op[0], *weak.args)
                elif weak.op == ">=" and relation("<=", *weak.args) in left:
                    left[k] = relation("Eq", *weak.args)
            left = list(conjuncts(left))
            for condition in reversed(left[:]):
                others = self.given(*(other for other in left if other != condition))
                if (verdict := others.decide(condition)) == FALSE:
                    return None
                if verdict == TRUE and others.complex_names >= complex_names([condition]):
                    left.remove(condition)
        return tuple(left)

    def fixed_values(self) -> dict[str, Term]:
        """The symbols that an assumption such as `n = 2` pins down."""
        fixed: dict[str, Term] = {}
        for assumption in self.assumptions:
            if assumption.op != "Eq" or not (gap := substitute(difference(assumption), fixed)).free:
                continue
            for weight, rest in map(split_number, addends(gap)):
                if rest.op == "sym" and rest.key not in (solved := rest - gap / weight).free:
                    fixed = {
                        name: substitute(old, {rest.key: solved}) for name, old in fixed.items()
                    }
                    fixed[rest.key] = solved
                    break
        return fixed
