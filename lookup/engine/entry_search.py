"""What the table's entries say of one integral. Work is put off until an answer needs it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...formula import Facts, FormulaError, Term, substitute
from ...formula.core.conditions import conjuncts, relation
from ...formula.core.construction import rewrite
from ...formula.core.integral import Integral
from ...formula.core.terms import FALSE, ONE, TRUE, ZERO, split_factors, subterms
from ..matching.binding import Binding
from ..matching.index import fitting, has_more
from ..matching.patterns import Pattern, match_kind
from ..solutions import Solution, is_last_resort
from .rules import Rewrite

if TYPE_CHECKING:
    from .search import Search

MAX_PROVISOS = 2


class EntrySearch:
    def __init__(self, search: Search, integral: Integral) -> None:
        self.search = search
        self.integral = integral
        self._is_a_part = search.origin not in (None, integral)
        self._too_special: list[tuple[Pattern, Binding]] = []
        self._left_out: list[Pattern] = []  # last resorts, where the search allows none
        self.patterns = self._patterns(narrowly=True)

    def _patterns(self, narrowly: bool) -> list[Pattern]:
        """None for an integrand with a constant factor, which a rule takes out first."""
        search, integral = self.search, self.integral
        if split_factors(integral.integrand, integral.var)[0] not in (ONE, ZERO):
            return []
        found = fitting(search.shelves, integral, narrowly)
        if search.last_resort or not found:
            return found
        self._left_out = [pattern for pattern in found if pattern.outline.is_last_resort]
        if self._left_out and search.is_whole(integral):
            self._left_out = [
                p for p in self._left_out if p.outline.is_formula or p.outline.is_series
            ]
        return [pattern for pattern in found if pattern not in self._left_out]

    def closed_forms(self) -> list[Solution]:
        """In a large store, entries of other forms are matched only if cases are left open."""
        found = self._solutions(False)
        if any(all(condition.op == "Ne" for condition in s.conditions) for s in found):
            return found
        if has_more(self.search.shelves, self.integral):
            self.patterns, self._too_special = self._patterns(narrowly=False), []
            found = self._solutions(False)
        return found

    def solutions(self) -> list[Solution]:
        """What the table says directly, with its reduction formulas followed to their ends."""
        found = self.closed_forms()
        if not any(solution.is_complete for solution in found):
            for formula in self.formulas():
                found += [formula, *self.reduced(formula)]
        return [*found, *self.provisos(found)]

    def needs_last_resort(self) -> bool:
        """Whether an entry shows that the search without last resorts would be in vain."""
        search, integral = self.search, self.integral
        if not self._left_out:
            return False
        solutions = (
            self._solution(pattern, binding, [])
            for pattern in self._left_out
            if not pattern.outline.is_series
            for binding in pattern.bindings(integral, search.facts)
            if not binding.gaps
        )
        return any(s and is_last_resort(s.result, integral.integrand) for s in solutions)

    def formulas(self) -> list[Solution]:
        """Reduction formulas as they stand, and antiderivatives that are long sums."""
        return self._solutions(True)

    def _solutions(self, is_formula: bool) -> list[Solution]:
        found: list[Solution] = []
        facts, parameters = self.search.facts, len(self.integral.parameters)
        covered: set[str] = set()  # the books that have given an exact value without conditions
        for pattern in self.patterns:
            if (outline := pattern.outline).is_formula != is_formula:
                continue
            may_be_exact = outline.parameter_count == parameters and not outline.is_second_choice
            if outline.book in covered and not may_be_exact:
                continue
            for binding in pattern.bindings(self.integral, facts):
                if binding.gaps and not _are_closed(binding.gaps, facts):
                    self._too_special.append((pattern, binding))
                elif solution := self._solution(pattern, binding, found):
                    found.append(solution)
                    if not (solution.conditions or solution.accuracy):
                        covered.add(outline.book)
                    if self._is_a_part and solution.is_complete:
                        return found
        return found

    def solution_by(self, pattern: Pattern) -> Solution | None:
        """What one entry says, whatever the others do."""
        facts = self.search.facts
        for binding in pattern.bindings(self.integral, facts):
            if _are_closed(binding.gaps, facts) and (found := self._solution(pattern, binding, [])):
                return found
        return None

    def _solution(
        self, pattern: Pattern, binding: Binding, found: list[Solution]
    ) -> Solution | None:
        search = self.search
        try:
            needs = pattern.requirements(binding, self.integral, search.facts)
            if needs is None or (conditions := search.remaining(needs)) is None:
                return None
            is_covered = found and _is_covered(pattern, conditions, found)
            if is_covered and (
                pattern.outline.is_second_choice or match_kind(binding.values) != "exact"
            ):
                return None
            facts = search.facts.given(*conditions)
            return pattern.solution(self.integral, binding, facts, conditions)
        except FormulaError:  # the result has no value at these parameters
            return None

    def reduced(self, formula: Solution) -> Iterator[Solution]:
        """Follows a formula to its end. With a symbolic exponent it has none."""
        parts = list(dict.fromkeys(formula.result.nodes("Integral")))
        if not parts:
            return
        var = self.integral.var
        own = _symbolic_orders(self.integral.integrand, var)
        if any(_symbolic_orders(part.args[0], var) - own for part in parts):
            return

        def assemble(*values: Term) -> Term:
            return rewrite(formula.result, dict(zip(parts, values, strict=True)).get)

        rewritten = Rewrite([Integral.of(part) for part in parts], assemble, formula.conditions)
        yield from (s for s in self.search.assembled(rewritten, formula.steps) if not s.is_open)

    def provisos(self, found: list[Solution]) -> Iterator[Solution]:
        """The more special entries that have been met, for cases that `found` leaves out."""
        general = [solution for solution in found if not solution.is_open]
        if any(solution.is_complete for solution in general):
            return
        for pattern, binding in self._too_special:
            try:
                if solution := self._special_case(pattern, binding, general):
                    yield solution
            except FormulaError:
                continue

    def _special_case(
        self, pattern: Pattern, binding: Binding, general: list[Solution]
    ) -> Solution | None:
        search = self.search
        provisos = conjuncts(search.facts.decide(relation("Eq", gap)) for gap in binding.gaps)
        if len(provisos) > MAX_PROVISOS or any(proviso.op != "Eq" for proviso in provisos):
            return None
        facts = search.facts.given(*provisos)
        fixed = facts.fixed_values()
        if any(all(substitute(c, fixed) != FALSE for c in s.conditions) for s in general):
            return None
        if facts.contradictory or any(substitute(p, fixed) != TRUE for p in provisos):
            return None
        values = {name: substitute(value, fixed) for name, value in binding.values.items()}
        binding = binding._replace(values=values)
        needs = pattern.requirements(binding, self.integral, facts)
        if needs is None or (conditions := facts.remaining(needs)) is None:
            return None
        return pattern.solution(
            self.integral, binding, facts.given(*conditions), conditions, provisos
        )


def _are_closed(gaps: tuple[Term, ...], facts: Facts) -> bool:
    return all(facts.decide(relation("Eq", gap)) == TRUE for gap in gaps)


def _symbolic_orders(term: Term, var: str) -> set[Term]:
    """The exponents, and the orders of functions, that hold parameters."""
    found: list[Term] = []
    for part in subterms(term):
        if part.op == "^":
            found.append(part.args[1])
        elif part.op not in "+*" and var in part.free:
            found += [arg for arg in part.args if var not in arg.free]
    return {order for order in found if order.free - {var}}


def _is_covered(pattern: Pattern, conditions: tuple[Term, ...], found: list[Solution]) -> bool:
    """Whether the same book has already given an exact value under these conditions or fewer."""
    return any(
        not solution.accuracy
        and solution.steps[0].entries[0].outline.book == pattern.outline.book
        and all(condition in conditions for condition in solution.conditions)
        for solution in found
    )
