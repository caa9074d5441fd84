"""Sends each integral to the strategy for its kind."""

from __future__ import annotations

from ..db.bundled import BOOK
from ..formula import Facts, substitute
from ..formula.core.integral import Integral
from ..formula.core.terms import IMAGINARY, split_factors
from ..tablebuild.index.prepared import VARIABLE
from .definite import strategy as definite
from .definite.cases import diverges, holds_only_at_special_values, is_elementary, merged
from .definite.finishing import guarded, presented, shown
from .engine.budget import Budget, OutOfBudget
from .engine.citations import with_citations
from .engine.search import Search
from .indefinite import strategy as indefinite
from .matching.index import TableIndex
from .matching.patterns import match_kind
from .solutions import Solution

ORDINARY_STEPS = 80  # integrals tried, where a principal value is asked for


def strategy(search: Search, integral: Integral) -> list[Solution]:
    return (definite if integral.limits else indefinite).solutions(search, integral)


def answers(
    integral: Integral,
    facts: Facts,
    shelves: list[TableIndex],
    budget: Budget,
    principal_value: bool = False,
) -> list[Solution]:
    """Tidied and tested, the best first. Raises OutOfBudget, or Ambiguous."""
    search = Search(shelves, facts, budget, strategy)
    if principal_value and integral.limits:
        return _principal(search, integral)
    if integral.integrand.has("Integral", "DiracDelta"):
        return finished(search, integral)
    try:
        found = finished(search, integral)
    except OutOfBudget:
        if not (found := _cited(search, integral, [])):
            raise
        return found
    is_divergent = found and diverges(found[0]) and not found[0].conditions
    return found if is_divergent else _cited(search, integral, found)


def _cited(search: Search, integral: Integral, found: list[Solution]) -> list[Solution]:
    """With each source that has the integral, but no general formula beside a plain answer."""
    valued = [solution for solution in found if not diverges(solution)]
    every = with_citations(search, integral, valued)
    kept, more = every[: len(valued)], every[len(valued) :]
    if more and integral.limits:
        tidy = (guarded(shown(s, search.facts), integral, search.facts) for s in more)
        wanted = (s for s in tidy if s and not _is_needless(s, valued))
        more = [each for s in wanted for each in presented([s], integral, search.facts)]
    return [*kept, *more, *(solution for solution in found if diverges(solution))]


def _is_needless(more: Solution, valued: list[Solution]) -> bool:
    """A bundled entry that is more general than the query adds nothing to an elementary answer."""
    if not valued or more.match == "exact" or more.steps[-1].entries[0].outline.book != BOOK:
        return False
    is_repeated = any(solution.result == more.result for solution in valued)
    is_complex = more.result.has(IMAGINARY) and not valued[0].result.has(IMAGINARY)
    return is_repeated or is_complex or is_elementary(valued[0].result)


def finished(search: Search, integral: Integral) -> list[Solution]:
    """The answers to an ordinary integral of any kind."""
    if integral.integrand.has("Integral"):
        from .definite import iterated

        return iterated.solutions(search, integral, finished)
    if integral.integrand.has("DiracDelta"):
        from .definite import deltas

        if deltas.has_delta(integral):
            return presented(deltas.solutions(search, integral), integral, search.facts)
    kind = definite if integral.limits else indefinite
    return [_as_listed(s) for s in kind.finished(search, integral, search.solve(integral))]


def _principal(search: Search, integral: Integral) -> list[Solution]:
    """The ordinary integral where it converges, and the principal value in its other cases."""
    from .definite.principal_values import may_have_one, principal_value

    quick = search.assuming()
    quick.budget = search.budget.share(ORDINARY_STEPS)
    try:
        ordinary = finished(quick, integral)
    except OutOfBudget:
        ordinary = []
    if not ordinary or all(map(holds_only_at_special_values, ordinary)):
        return presented(principal_value(search, integral), integral, search.facts)
    found: list[Solution] = []
    for case in ordinary:
        if not may_have_one(case):
            found.append(case)
            continue
        region = tuple(c for c in case.conditions if c.op != "Ne")  # a pole may cancel
        for solution in principal_value(search.assuming(*region), integral):
            needs = case.conditions if diverges(solution) else region
            if (conditions := search.remaining(needs + solution.conditions)) is not None:
                found.append(
                    (case if diverges(solution) else solution)._replace(conditions=conditions)
                )
    return presented(merged(sorted(found, key=diverges), search.facts), integral, search.facts)


def _as_listed(solution: Solution) -> Solution:
    """An entry that has the query's constant factor too is a match, and not a derivation."""
    if solution.match != "derived" or len(solution.steps) != 2:
        return solution
    (rule, asked, *_), used = solution.steps
    if rule == "constant factor" and used.entries:
        values = {VARIABLE + name: value for name, value in used.bindings.items()}
        factor = substitute(used.entries[0].left.coefficient, values)
        if (factor, used.integral.integrand) == split_factors(asked.integrand, asked.var):
            steps = (used._replace(integral=asked),)
            return solution._replace(match=match_kind(used.bindings), steps=steps)
    return solution
