"""Makes sure that an answer names each source that has the integral.

The search stops at the first entries that answer. A user's book, or an entry with a reference to
the literature, is worth naming all the same. A reference is not, if the integral is only what is
left of its formula when a factor drops out.
"""

from itertools import islice

from ...db.bundled import BOOK
from ...formula.assumptions.facts import Facts
from ...formula.core.integral import Integral
from ...formula.core.terms import ONE, TRUE, Term, split_factors
from ...formula.numeric.scalar import value
from ...tablebuild.index.keys import shape_key
from ...tablebuild.index.prepared import Outline
from ..solutions import Solution, Step
from .entry_search import EntrySearch
from .search import Search

MAX_MATCHED = 40  # entries, for one query


def _is_worth_naming(entry: Outline, integral: Integral, used: list[Outline]) -> bool:
    """A book's reduction formulas are not, once a closed form of that book has answered."""
    if entry.book == BOOK:
        is_source = entry.is_cited and entry.shape == shape_key(integral)
    else:
        closed = (other.book for other in used if not other.is_formula)
        is_source = not (entry.is_formula and entry.book in closed)
    return is_source and entry not in used


def _citing(search: Search, integral: Integral, used: list[Outline]) -> list[Solution]:
    table = EntrySearch(search, integral)
    wanted = (p for p in table.patterns if _is_worth_naming(p.outline, integral, used))
    return [
        found for pattern in islice(wanted, MAX_MATCHED) if (found := table.solution_by(pattern))
    ]


def _is_covered_by(solution: Solution, other: Solution, facts: Facts) -> bool:
    there = facts.given(*solution.conditions)
    return all(there.decide(condition) == TRUE for condition in other.conditions)


def _joined(found: list[Solution], cited: Solution, result: Term, facts: Facts) -> bool:
    """Adds the entry to the step of an answer that says the same, if there is one."""
    step = cited.steps[0]
    for k, solution in enumerate(found):
        last = solution.steps[-1]
        is_direct = last.entries and last.integral == step.integral and not solution.provisos
        agrees = solution.result is result or step.entries[0].outline.book == BOOK
        if is_direct and agrees and _is_covered_by(cited, solution, facts):
            steps = (*solution.steps[:-1], last._replace(entries=last.entries + step.entries))
            found[k] = solution._replace(steps=steps)
            return True
    return False


def with_citations(search: Search, integral: Integral, found: list[Solution]) -> list[Solution]:
    """`found` holds the answers with a value. An entry that none of them covers is one more."""
    weight, moving = split_factors(integral.integrand, integral.var)
    used = [entry.outline for s in found for step in s.steps for entry in step.entries]
    found = list(found)
    for cited in _citing(search, integral.with_integrand(moving), used):
        result = weight * cited.result
        if _joined(found, cited, result, search.facts):
            continue
        if weight is ONE:
            found.append(cited)
        elif not (cited.accuracy and weight.free):
            steps = Step("constant factor", integral), *cited.steps
            accuracy = cited.accuracy and cited.accuracy * abs(value(weight, {}))
            found.append(Solution(result, cited.conditions, (), "derived", steps, accuracy))
    return found
