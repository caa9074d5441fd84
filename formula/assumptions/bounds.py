"""Bounds on terms under assumptions, by interval arithmetic."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, reduce

from ..core.conditions import complex_names, conjuncts, difference, negation, relation, whole
from ..core.construction import rewrite
from ..core.expand import expand
from ..core.interning import memoized
from ..core.terms import (
    FALSE,
    INFINITY,
    ONE,
    PI,
    E,
    Rational,
    Term,
    addends,
    is_integer,
    scaled,
    split_number,
    symbol,
)
from ..numeric.constants import bounds, is_nonzero
from .circles import circles_broken, unless_circular
from .intervals import (
    NEGATIVE,
    NON_NEGATIVE,
    NON_POSITIVE,
    POSITIVE,
    REALS,
    Interval,
    exactly,
)
from .ranges import domain, image, increasing, sign_of
from .signs import Slacks

_WHERE = {">": POSITIVE, ">=": NON_NEGATIVE, "<": NEGATIVE, "<=": NON_POSITIVE, "Eq": exactly(0)}


@memoized
def _linear_form(term: Term) -> tuple[Term, Rational, Rational]:
    """(form, scale, shift) with term = scale*form + shift, and one form for all such terms."""
    shift = term.args[0].value if term.op == "+" else 0
    moving = term - shift if shift else term
    scale = split_number(addends(moving)[0])[0]
    return scaled(moving, 1 / Fraction(scale)) if scale != 1 else moving, scale, shift


def half_turns(angle: Interval) -> Fraction:
    """About how many times pi goes into the middle of a finite interval."""
    return (Fraction(angle.low) + Fraction(angle.high)) / Fraction(2 * math.pi)


class Bounds:
    """What a set of assumptions says of sizes and signs.

    Symbols are real unless an assumption says otherwise.
    """

    def __init__(self, assumptions: Iterable[Term] = (), of_slacks: bool = False) -> None:
        self._of_slacks = of_slacks
        self.assumptions = conjuncts(assumptions)
        self.complex_names = complex_names(self.assumptions)
        self._stated = {assumption.key for assumption in self.assumptions}
        self._integers = {a.args[0].key for a in self.assumptions if a.op == "Contains"}
        self._bounds: dict[Term, Interval] = {}
        self._ranges: dict[Term, Interval | None] = {}
        self._is_plain = True  # whether only bare symbols are bounded
        for assumption in self.assumptions:
            if assumption.op in _WHERE:
                self._learn(difference(assumption), _WHERE[assumption.op], assumption.op != "Eq")
        self._propagate()
        for gap in (difference(a) for a in self.assumptions if a.op == "Ne"):
            if (found := self.range(gap)) and found != exactly(0) and 0 in found[:2]:
                self._learn(gap, POSITIVE if found.low == 0 else NEGATIVE)

    @cached_property
    def _slacks(self) -> Slacks:
        real = filter(None, map(self._in_real_symbols, self.assumptions))
        return Slacks(real, lambda signs: _of_slacks(*signs))

    def _in_real_symbols(self, term: Term) -> Term | None:
        """With a symbol for each part of a complex number, since slacks take symbols as real."""
        if not term.free & self.complex_names:
            return term

        def named(part: Term) -> Term | None:
            is_part = part.op in ("re", "im", "arg", "Abs") and part.free & self.complex_names
            return symbol(f"#{part.key}") if is_part else None

        term = rewrite(term, named)
        return None if term.free & self.complex_names else term

    @property
    def knows_integers(self) -> bool:
        return bool(self._integers)

    @property
    @memoized
    def contradictory(self) -> bool:
        """Whether the assumptions are seen to exclude each other."""
        if FALSE in self.assumptions or any(bound.empty for bound in self._bounds.values()):
            return True
        unequal = [a for a in self.assumptions if a.op == "Ne"]
        return any(self.range(difference(a)) == exactly(0) for a in unequal) or any(
            negation(a).key in self._stated for a in self.assumptions
        )

    def _learn(self, term: Term, where: Interval, is_order: bool = True) -> None:
        if not term.free or (not is_order and term.free & self.complex_names):
            return
        form, scale, shift = _linear_form(term)
        where = where.shifted(-shift).scaled(scale if abs(scale) == 1 else 1 / Fraction(scale))
        if form.key in self._integers:
            where = where.integers()
        self._bounds[form] = self._bounds.get(form, REALS).meet(where)
        self._is_plain &= not form.args
        self._ranges.clear()

    def _propagate(self) -> None:
        """Carry bounds on sums, moduli and squares over to their parts."""
        for _ in range(2 if any(form.args for form in self._bounds) else 0):
            for form, where in list(self._bounds.items()):
                if form.op == "+":
                    for part in form.args:
                        if (rest := self._computed(form - part)) is not None:
                            self._learn(part, where.plus(rest.scaled(-1)))
                elif form.op == "Abs" or (form.op == "^" and form.args[1].value == 2):
                    reach = where.meet(NON_NEGATIVE)
                    reach = (
                        reach.raised(Fraction(1, 2))
                        if form.op == "^" and not reach.empty
                        else reach
                    )
                    if self.range(form.args[0]) is not None:
                        self._learn(
                            form.args[0], Interval(-reach.high, reach.high, *[reach.high_open] * 2)
                        )

    def range(self, term: Term) -> Interval | None:
        """Bounds on the term wherever it is defined; None unless it is known to be real."""
        if term in self._ranges:
            return self._ranges[term]
        if self._is_plain or not term.args:
            found = self._ranges[term] = self._computed(term)
            return found
        before = circles_broken()  # an assumption may lead back to the term
        found = unless_circular(
            (self, term), lambda: self._narrowed(term, self._computed(term)), None
        )
        if circles_broken() == before:
            self._ranges[term] = found
        return found

    def _narrowed(self, term: Term, found: Interval | None) -> Interval | None:
        if not term.free:
            return found
        form, scale, shift = _linear_form(term)
        if form in self._bounds:
            found = self._bounds[form].scaled(scale).shifted(shift).meet(found or REALS)
        if term.op == "+" and found is not None:
            weights = {rest: weight for weight, rest in map(split_number, term.args)}
            for known, where in self._bounds.items():
                for weight, rest in map(split_number, known.args) if known.op == "+" else ():
                    if rest in weights:
                        times = Fraction(weights[rest]) / weight
                        if (others := self._computed(term - scaled(known, times))) is not None:
                            found = found.meet(where.scaled(times).plus(others))
        return found

    def _computed(self, term: Term) -> Interval | None:
        op = term.op
        if op == "num":
            return exactly(term.value)
        if not term.free:
            is_number = op != "Tuple" and (term.has("Sum") or not term.has(INFINITY))
            ends = bounds(term) if is_number else None
            return ends and Interval(*ends, True, True)
        if op == "sym":
            return self._bounds.get(term, None if term.key in self.complex_names else REALS)
        if op in ("re", "im", "arg", "Abs"):
            inner = self.range(term.args[0])
            if op == "Abs":
                return self._without_zero((inner or REALS).modulus(), term.args[0])
            return REALS if inner is None or op == "arg" else inner if op == "re" else exactly(0)
        if op not in ("+", "*", "^") and not domain(op):
            return None
        ranges = [found for arg in term.args if (found := self.range(arg)) is not None]
        if len(ranges) < len(term.args):
            return None
        if op in ("+", "*"):
            return reduce(Interval.plus if op == "+" else Interval.times, ranges)
        if op == "^":
            return self._power(term, *ranges)
        where, last = domain(op), term.args[-1]
        if not where or not self._lies_in(last, ranges[-1], where):
            return None
        found = image(op, [*ranges[:-1], ranges[-1].meet(where)])
        if op in ("sin", "cos", "tan", "cot") and ranges[0].width < 4:
            return self._in_half_turn(op, last, ranges[0]).meet(found)
        return found

    def _lies_in(self, term: Term, found: Interval, where: Interval) -> bool:
        return (found.low >= where.low or self._proves(term - int(where.low), False)) and (
            found.high <= where.high or self._proves(int(where.high) - term, False)
        )

    def _in_half_turn(self, op: str, angle: Term, found: Interval) -> Interval:
        """The sign of a circular function whose angle stays between two of its zeros and poles."""
        shift = Fraction(op == "cos", 2)
        span = Fraction(1, 2) if op in ("tan", "cot") else Fraction(1)
        count = math.floor((half_turns(found) + shift) / span)
        start = count * span - shift
        for past, unit in ((angle - PI * start, PI), (expand(angle / PI) - start, ONE)):
            if self.is_true(">", past) and self.is_true("<", past - unit * span):
                return NEGATIVE if count % 2 else POSITIVE
        return REALS

    def _without_zero(self, found: Interval, term: Term) -> Interval:
        is_stated = found.low == 0 and self._stated and relation("Ne", term).key in self._stated
        return found._replace(low_open=True) if is_stated else found

    def _power(self, term: Term, base: Interval, exponent: Interval) -> Interval | None:
        under, over = term.args
        if is_integer(over) and base.low < 0:
            modulus = self._without_zero(base.modulus(), under).raised(over.value)
            if over.value % 2 == 0:
                return modulus
            return modulus.scaled(-1) if base.high <= 0 else REALS
        if under == E:
            return increasing("exp", exponent).meet(POSITIVE)
        if base.low < 0:
            if not self._proves(under, False):
                return REALS if self.is_integer(over) else None
            base = POSITIVE if self._proves(under, True) else NON_NEGATIVE
        if over.op == "num":
            return self._without_zero(base, under).raised(over.value)
        if not base.positive:
            return NON_NEGATIVE
        growth = sign_of(base.plus(exactly(-1))).times(exponent)
        return sign_of(growth).plus(exactly(1)).meet(POSITIVE)

    def is_integer(self, term: Term) -> bool:
        """True only if that is known."""
        if term.op == "num":
            return is_integer(term)
        if term.op in ("floor", "ceiling") or term.key in self._integers:
            return True
        if self._integers and whole(term).key in self._stated:
            return True
        if term.op == "^":
            return all(map(self.is_integer, term.args)) and self.is_true(">=", term.args[1])
        return term.op in ("+", "*") and all(map(self.is_integer, term.args))

    def is_true(self, op: str, term: Term) -> bool:
        """Whether `term op 0` is known to hold."""
        return self._compare(op, term) is True

    def shows(self, op: str, term: Term) -> bool:
        """As `is_true`, but it also tries the slower proofs by slack variables."""
        if (verdict := self._compare(op, term)) is not None:
            return verdict
        if op == "Ne":
            stated = relation(op, term).key in self._stated
            return stated or self.shows(">", term) or self.shows("<", term)
        is_order = op != "Eq" and self.range(term) is not None
        return is_order and self._proves(term if ">" in op else -term, "=" not in op)

    def _proves(self, term: Term, strict: bool) -> bool:
        """For a real term."""
        is_worthwhile = self._bounds and term.free and term.op in ("+", "*")
        if not is_worthwhile or self._of_slacks or not (real := self._in_real_symbols(term)):
            return False
        return self._slacks.prove(real, strict)

    def _compare(self, op: str, term: Term) -> bool | None:
        found = self.range(term)
        if found is None:
            return op == "Ne" if not term.free and is_nonzero(term) else None
        if op in ("Eq", "Ne"):
            equal = found == exactly(0) or (False if found.positive or found.negative else None)
            return None if equal is None else equal == (op == "Eq")
        if op in ("<", "<="):
            found = found.scaled(-1)
        if op in (">", "<"):
            return True if found.positive else False if found.high <= 0 else None
        return True if found.low >= 0 else False if found.negative else None


@memoized
def _of_slacks(*signs: Term) -> Bounds:
    return Bounds(signs, of_slacks=True)
