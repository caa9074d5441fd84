"""The answers that one entry gives to one integral."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import permutations

from ...formula import Facts, Term, refine, substitute, symbol
from ...formula.core.integral import Integral
from ...formula.core.interning import memoized
from ...formula.core.terms import FALSE, IMAGINARY, is_infinite
from ...tablebuild.index.keys import form_key
from ...tablebuild.index.prepared import VARIABLE, Prepared
from ..solutions import Solution, Step
from .binding import Binding, has_unknowns, solve
from .side_conditions import bound_condition, real_if
from .unification import Equations, Matcher, equated, opposites

MAX_RENAMED = 6  # parameters, all of whose orders are tried


class Pattern(Prepared):
    def bindings(self, integral: Integral, facts: Facts) -> Iterator[Binding]:
        """Each way to make the entry's integral the query's."""
        pairings, is_solved = (
            _pairings(self.left.integral, integral, self.outline.has_inequality),
            False,
        )
        for sign, pairing in pairings:
            for binding in _solved(pairing, facts):
                if len(binding.values) == len(self.claim.parameters) and not any(
                    map(has_unknowns, binding.values.values())
                ):
                    is_solved |= not binding.gaps
                    yield binding if sign == 1 else binding._replace(sign=-1)
        if pairings and not is_solved:
            yield from self._renamings(integral)

    def _renamings(self, integral: Integral) -> Iterator[Binding]:
        """For the entry's own integral in other letters, which may be hard to solve for."""
        mine, theirs = self.left.integral, sorted(integral.parameters)
        if self.outline.parameter_count != len(theirs) or form_key(mine) != form_key(integral):
            return
        if len(own := self.claim.parameters) == len(theirs) <= MAX_RENAMED:
            parts, asked = ([each.integrand, *(each.limits or ())] for each in (mine, integral))
            for names in permutations(map(symbol, theirs)):
                values = dict(zip(own, names, strict=True))
                letters = {**values, VARIABLE: symbol(integral.var)}
                if [substitute(part, letters) for part in parts] == asked:
                    yield Binding(values)

    def requirements(self, binding: Binding, integral: Integral, facts: Facts) -> list[Term] | None:
        """The entry's conditions at the bound values; None if one is plainly false."""
        values = {**binding.values, VARIABLE: symbol(integral.var)}
        claim, needs = self.claim, []
        is_complex = integral.integrand.has(IMAGINARY)
        is_real = not (is_complex or facts.complex_names)
        for condition in claim.real_conditions if is_real else claim.conditions:
            if (need := bound_condition(condition, values)) is FALSE:
                return None
            needs.append(need)
        carries_over = not integral.limits and (is_complex or not claim.has_roots)
        names = claim.parameters if is_real else claim.ordered if carries_over else claim.real
        reals = [need for name in names for need in real_if(values[name], facts)]
        return [*reals, *needs, *binding.needs]

    def solution(
        self,
        integral: Integral,
        binding: Binding,
        facts: Facts,
        conditions: tuple[Term, ...],
        provisos: tuple[Term, ...] = (),
    ) -> Solution:
        """`facts` hold the conditions too. Raises FormulaError if the result has no value."""
        values = binding.values
        result = _instance(self.claim.result, (*values.items(), (VARIABLE, symbol(integral.var))))
        result = refine(result if binding.sign == 1 else -result, facts)
        shown = {name[1:]: values[name] for name in sorted(values)}
        step = Step("entry", integral, (self,), shown)
        match = "proviso" if provisos else match_kind(values)
        return Solution(result, conditions, provisos, match, (step,), self.outline.accuracy)


@memoized
def _pairings(own: Integral, asked: Integral, either_sign: bool) -> list[tuple[int, Equations]]:
    """The equations that matching leaves, each with -1 if they match minus the integrand."""
    ends: Equations = ()
    for end, given in zip(own.limits or (), asked.limits or (), strict=True):
        if not (equal := [()] if is_infinite(end) else equated(end, given)):
            return []
        ends += equal[0]
    integrand, var, _ = asked
    matcher, found = Matcher(var, either_sign), []
    for target in (integrand, *opposites(integrand, var)) if either_sign else (integrand,):
        for pairing in matcher.match(own.integrand, target):
            found.append((1 if target is integrand else -1, ends + pairing))
    return found


@memoized
def _solved(pairing: Equations, facts: Facts) -> list[Binding]:
    return list(solve(pairing, facts))


@memoized
def _instance(term: Term, values: tuple[tuple[str, Term], ...]) -> Term:
    return substitute(term, dict(values))


def match_kind(values: Mapping[str, Term]) -> str:
    names = {value.key for value in values.values() if value.op == "sym"}
    return "exact" if len(names) == len(values) else "bound"
