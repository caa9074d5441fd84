"""Seeks a plainer answer than a general entry has given, whichever entry that was."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from ...formula.core.integral import Integral
from ...formula.core.terms import IMAGINARY, size
from ...formula.numeric.zero_test import is_zero
from ...formula.simplify.closed_form import simplified
from ..engine.budget import OutOfBudget
from ..engine.entry_search import EntrySearch
from ..engine.rules import Rule
from ..engine.search import Search
from ..solutions import Solution
from . import spot_check
from .cases import (
    diverges,
    has_rare_function,
    has_reducible_special_function,
    is_elementary,
    is_roundabout,
    may_be_plainer,
)
from .derivation import Derivation
from .finishing import shown
from .rules import antiderivative, forms
from .rules.order import RULES

STEPS = 60
MAX_ENTRIES = 40
SPARE_NODES = 12  # by which a plainer derivation may lengthen a plain result
_QUICK = (
    Rule("reversed limits", forms.limits_in_order, is_final=True),
    Rule("constant factor", forms.constant_factor, is_final=True),
    Rule("antiderivative", antiderivative.at_once),
)
_THOROUGH = (Rule("antiderivative", antiderivative.without_last_resorts),)


def _is_plain(solution: Solution, integral: Integral) -> bool:
    return not (may_be_plainer(solution.result, integral) or is_roundabout(solution, integral))


def _by_another_entry(search: Search, integral: Integral, first: Solution) -> Solution | None:
    """The search stops at the first entry that answers, and a later one may be the plain one."""
    table, there = EntrySearch(search, integral), search.facts.given(*first.conditions)
    used = {entry.outline.id for entry in first.steps[0].entries}
    for pattern in table.patterns[:MAX_ENTRIES] if used else ():
        other = None if pattern.outline.id in used else table.solution_by(pattern)
        if not other or other.accuracy or other.is_open or there.remaining(other.conditions) != ():
            continue
        if _is_plain(other := shown(other, search.facts), integral):
            return other
    return None


def _derived(
    search: Search,
    integral: Integral,
    plan: list[tuple[Sequence[Rule], int]],
    kept: Callable[[Derivation, Solution], Solution | None],
) -> list[Solution]:
    for rules, allowance in plan:
        limited = search.assuming()
        limited.budget = search.budget.share(STEPS)
        work = Derivation(limited, RULES, plain=True)
        work.set_aside(integral)
        with suppress(OutOfBudget):
            if found := work.derive(integral, rules, allowance, partial(kept, work)):
                return found
    return []


def better_explained(search: Search, integral: Integral, found: list[Solution]) -> list[Solution]:
    """For a plain value that needs no conditions: the same value, or a shorter form, by rules."""
    first = found[0]

    def kept(_: Derivation, solution: Solution) -> Solution | None:
        agrees = not solution.conditions and is_zero(solution.result - first.result)
        shorter = min(first.result, solution.result, key=size)
        return solution._replace(result=shorter) if agrees else None

    rules = RULES if first.match == "derived" else _QUICK
    return _derived(search, integral, [(rules, 0)], kept) or found


def plainer(search: Search, integral: Integral, found: list[Solution]) -> list[Solution]:
    """An answer without the doubtful functions or cases, if it is close at hand."""
    first = found[0].result
    longest = math.inf if may_be_plainer(first, integral) else size(first) + SPARE_NODES
    if longest == math.inf and (other := _by_another_entry(search, integral, found[0])):
        return [other, *found[1:]]

    def kept(work: Derivation, solution: Solution) -> Solution | None:
        there = work.assuming(*solution.conditions)
        result = simplified(solution.result, there.facts, lambda: there.is_real(integral))
        solution = solution._replace(result=result)
        if diverges(solution) or may_be_plainer(result, integral) or size(result) > longest:
            return None
        return solution if spot_check.passes(integral, solution, work.facts) else None

    plan: list[tuple[Sequence[Rule], int]] = [(RULES, 0)]
    if has_reducible_special_function(first):
        plan += [(_THOROUGH, 0)] * is_elementary(integral.integrand) + [(RULES, 1)]
    elif has_rare_function(first, integral) or first.has(IMAGINARY):
        plan.append((RULES, 1))
    return _derived(search, integral, plan, kept) or found
