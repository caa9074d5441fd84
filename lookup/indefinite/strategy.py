"""How the search goes about indefinite integrals."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from types import ModuleType

from ...formula import Facts, FormulaError, Term, holds, refine, substitute
from ...formula.core.conditions import defined, difference, negation, relation
from ...formula.core.integral import Identity, Integral
from ...formula.core.kernels import nested_kernels
from ...formula.core.terms import IMAGINARY, TRUE, E, size
from ...formula.functions import nonanalytic
from ...formula.polynomials.rational_functions import factored
from ...formula.simplify.antiderivative import polished, tidied, without_atanh
from ...tablebuild.verify.check import Effort, verify
from ...tablebuild.verify.probe import Point, probe
from ..engine.budget import OutOfBudget
from ..engine.entry_search import EntrySearch
from ..engine.rules import LINEARITY, Rule
from ..engine.search import Search
from ..solutions import Solution, Step, best, has_symbolic_exponent

ATTEMPT_STEPS = 300  # integrals tried without the last resorts, and as many again with them
SPECIAL_CASE_STEPS = 40
MAX_RETRIES = 2
_PLAIN_RULES = {"entry", *(rule.name for rule in LINEARITY)}


def _is_not_analytic(integral: Integral, search: Search) -> bool:
    """Off the real axis. The rules take the argument of a modulus or a step to be real."""
    parts = integral.integrand.nodes(*(row.name for row in nonanalytic.FUNCTIONS))
    return any(integral.var in p.free and p.free & search.facts.complex_names for p in parts)


def solutions(search: Search, integral: Integral) -> list[Solution]:
    """Elementary and classical forms are sought first, so that no general one hides them."""
    if search.facts.complex_names and _is_not_analytic(integral, search):
        return []
    if search.elementary:
        search.elementary.is_within_once = search.is_within_once
        if _has_closed_form(found := search.elementary.solve(integral)):
            return found
    if search.origin:
        return _derived(search, integral)
    first = search.attempt(integral, ATTEMPT_STEPS, last_resort=False)
    if _has_closed_form(found := _within_share(first, search, integral)):
        return found
    second = search.attempt(integral, ATTEMPT_STEPS, last_resort=True)
    second.elementary, first.budget = first, second.budget
    return _within_share(second, search, integral) or found


def _within_share(attempt: Search, search: Search, integral: Integral) -> list[Solution]:
    try:
        return attempt.solve(integral)
    except OutOfBudget:
        search.budget.spend(0)
        return []


def _is_closed(solution: Solution) -> bool:
    return not (solution.provisos or solution.is_open)


def _has_closed_form(found: list[Solution]) -> bool:
    return any(map(_is_closed, found))


def _is_for_integers(formula: Solution) -> bool:
    """A finite sum for whole exponents must not end the search for an answer for all."""
    return not formula.is_open and any(c.op == "Contains" for c in formula.conditions)


def _derived(search: Search, integral: Integral) -> list[Solution]:
    """Closed entries, the surest rules, reduction formulas, then the other rules."""
    table = EntrySearch(search, integral)
    found, is_settled = table.closed_forms(), False
    if not found and table.needs_last_resort():
        return []
    if found and all(map(_is_narrow, found)):
        if not search.last_resort:
            return []
        found += _by_ranges(search, integral, _order().LAST_BY_RANGES)
    if not found:
        derived = search.by_rules(integral, _order().BEFORE_FORMULAS, _closed)
        found, is_settled = derived or [], derived is not None
    if not (found or is_settled):
        if not search.last_resort and _order().is_beyond_elementary(integral):
            return []
        found = _by_ranges(search, integral, _order().FIRST_BY_RANGES)
    is_symbolic = search.last_resort and has_symbolic_exponent(integral.integrand)
    formulas = table.formulas() if is_symbolic or not _has_closed_form(found) else []
    sums = [formula for formula in formulas if _is_for_integers(formula)]
    for formula in formulas:
        if not (_has_closed_form(found) or formula in sums):
            found += table.reduced(formula) if formula.is_open else [formula]
    if not (is_settled or _has_closed_form(found)):
        found += search.by_rules(integral, _order().AFTER_FORMULAS, _closed) or []
        if not _has_closed_form(found):
            found += _by_ranges(search, integral, _order().LAST_BY_RANGES)
    if is_symbolic or not _has_closed_form(found):
        found += [formula for formula in formulas if formula.is_open] + sums * search.last_resort
    return [*found, *table.provisos(found)] if integral == search.origin else found


@cache
def _order() -> ModuleType:
    """The rules, which a process that only meets direct hits never loads."""
    from .rules import order

    return order


def _is_narrow(solution: Solution) -> bool:
    """An entry's elliptic integrals are real only for some signs of the parameters."""
    var = solution.steps[0].integral.var
    signs = (c for c in solution.conditions if c.op != "Ne" and var not in c.free)
    return solution.result.has("elliptic_f", "elliptic_e") and any(signs)


def _by_ranges(search: Search, integral: Integral, rule: Rule) -> list[Solution]:
    """The closed answers of all the rule's outcomes."""
    kept: list[Solution] = []
    search.by_rules(integral, [rule], lambda _, found: kept.extend(_closed(rule, found) or ()))
    return kept


def _closed(rule: Rule, found: list[Solution]) -> list[Solution] | None:
    """A rule must lead to a closed form, unless it only takes out a constant factor."""
    is_linear = rule in LINEARITY
    if _has_closed_form(found) or (is_linear and rule.is_final):
        return [s for s in found if is_linear or not s.is_open]
    return None


def finished(search: Search, integral: Integral, found: list[Solution]) -> list[Solution]:
    """Derived answers are tidied and differentiated; an entry's own answer has been checked."""
    answers = [answer for s in found if (answer := _finished(search, integral, s))]
    may_retry = not answers and found and len(search.barred) < MAX_RETRIES
    rules = (step.rule for step in found[0].steps) if may_retry else ()
    if suspect := next((rule for rule in rules if rule not in _PLAIN_RULES), None):
        again = search.assuming()
        again.barred, again.is_a_case = search.barred | {suspect}, search.is_a_case
        return finished(again, integral, again.solve(integral))
    answers = best([*answers, *_special_cases(search, integral, answers)], search.facts)
    answers += _other_side(search, integral, answers)
    answers += (general := _for_all_signs(search, integral, answers))
    if general or (
        len(answers) > 1 and any(s.result.has("elliptic_f", "elliptic_e") for s in answers)
    ):
        places = probe(integral, search.facts.assumptions)
        usual = [p for p, weight in zip(places.points, places.weights, strict=True) if weight > 1]
        reach = {s.conditions: _reach(s, usual) for s in answers}
        answers.sort(key=lambda s: -reach[s.conditions])
        if general:
            answers.sort(key=lambda s: (not reach[s.conditions], size(s.result)))
    return sorted(answers, key=lambda s: (bool(s.provisos), s.is_open))


def _for_all_signs(search: Search, integral: Integral, found: list[Solution]) -> list[Solution]:
    """Where the real forms are many, or leave some signs out, one that may be complex is sought."""
    closed = list(filter(_is_closed, found))
    if closed and len(closed[0].steps) == 1 and nested_kernels(integral.integrand, integral.var):
        return []
    signs = [[c for c in s.conditions if c.op in ("<", ">", "<=", ">=")] for s in closed]
    if search.is_a_case or not (closed and all(signs) and integral.parameters):
        return []
    if len(closed) == 2 and len(signs[0]) == len(signs[1]) == 1:  # the two sides of one inequality
        return []
    points = probe(integral, search.facts.assumptions).points
    names = frozenset().union(*(c.free for row in signs for c in row)) - {integral.var}
    if len(names) < 2 and all(any(_reach(s, [p]) for s in closed) for p in points):
        return []
    again = search.assuming()
    again.barred, again.is_a_case = search.barred | _order().BY_SIGNS, True
    try:
        others = finished(again, integral, again.solve(integral))
    except (FormulaError, OutOfBudget):
        return []
    known = [set(s.conditions) for s in closed]
    return [s for s in others if _is_closed(s) and not any(k <= set(s.conditions) for k in known)]


def _over_one_bar(condition: Term) -> Term:
    """a/(a + b) != 1 is b != 0."""
    has_bar = any(p.args[0].op == "+" and p.args[1].value < 0 for p in condition.nodes("^"))
    if condition.op != "Ne" or not has_bar:
        return condition
    return relation("Ne", factored(difference(condition)))


def _reach(solution: Solution, points: list[Point]) -> int:
    """At how many of the points it applies."""
    return sum(all(c.free <= p.keys() and holds(c, p) for c in solution.conditions) for p in points)


def _is_linear(solution: Solution, facts: Facts) -> bool:
    """Whether it only adds up multiples of entries at real values, which the full check passed."""
    is_complex = facts.complex_names or solution.steps[0].integral.integrand.has(IMAGINARY)
    return not is_complex and all(step.rule in _PLAIN_RULES for step in solution.steps)


def _tested(identity: Identity) -> tuple[Term, ...] | None:
    """The further conditions under which it passes the spot check; None if it does not."""
    integral, result, conditions, _ = identity
    outcome, narrower = verify(identity, Effort.SPOT).outcome, None
    if outcome == "fails" and (narrower := probe(integral, conditions).positive_names(result)):
        outcome = verify(Identity(integral, result, conditions + narrower), Effort.SPOT).outcome
    return (narrower or ()) if outcome == "holds" else None


def _finished(search: Search, integral: Integral, solution: Solution) -> Solution | None:
    integrand, var, _ = integral
    given = search.facts.given(*defined(integrand, var))
    result, conditions = solution.result, solution.conditions
    if len(solution.steps) > 1 or integrand.has(IMAGINARY):
        facts = search.facts.given(*solution.provisos, *conditions)
        if solution.provisos:
            integral = integral.with_integrand(substitute(integrand, facts.fixed_values()))
        places = probe(integral, facts.assumptions) if result.has("log", "atanh") else None
        try:
            values = places.values if places and places.is_real else None
            result = tidied(result, var, facts, values, integrand)
        except FormulaError:
            return None
        is_established = result is solution.result and _is_linear(solution, facts)
        narrower = () if is_established else _tested(Identity(integral, result, facts.assumptions))
        if narrower is None:
            return None
        conditions += narrower + defined(result, var)
        conditions = search.remaining(map(_over_one_bar, conditions))
        if conditions is None:
            return None
    elif solution.match != "exact" and not solution.is_open:
        result = polished(result, var)
        if result.has("atanh") and not solution.provisos:
            places = probe(integral, search.facts.given(*conditions).assumptions)
            result = without_atanh(result, var, places.values, integrand)
    if given is not search.facts:
        conditions = tuple(c for c in conditions if given.decide(c) != TRUE)
    return solution._replace(result=result, conditions=conditions)


def _special_cases(search: Search, integral: Integral, found: list[Solution]) -> Iterator[Solution]:
    """Where an answer leaves out one value of an exponent, that value is looked up too."""
    integrand, var, _ = integral
    if not found or not found[0].conditions:
        return
    powers = (k for k in nested_kernels(integrand, var) if k.op == "^" and k.args[0] != E)
    exponents = frozenset().union(
        *(power.args[1].free for power in powers if var in power.args[0].free)
    )
    answered = {proviso for solution in found for proviso in solution.provisos}
    general = list(filter(_is_closed, found))
    for condition in general[0].conditions if general else ():
        if condition.op != "Ne" or len(condition.free) != 1 or not condition.free <= exponents:
            continue
        proviso = negation(condition)
        there = search.assuming(proviso)
        if proviso in answered or not (fixed := there.facts.fixed_values()):
            continue
        try:
            special = integral.with_integrand(refine(substitute(integrand, fixed), there.facts))
            attempt = there.attempt(special, SPECIAL_CASE_STEPS, last_resort=False)
            for solution in finished(there, special, attempt.solve(special)):
                steps = (Step("special case", integral), *solution.steps)
                provisos = (proviso, *solution.provisos)
                yield solution._replace(provisos=provisos, match="proviso", steps=steps)
        except (FormulaError, OutOfBudget):
            continue


def _other_side(search: Search, integral: Integral, found: list[Solution]) -> list[Solution]:
    """Where every derived answer needs one sign of a discriminant, the other sign is assumed."""
    if not found or search.is_a_case or len(found[0].steps) == 1:
        return []
    for condition in found[0].conditions:
        is_strict = condition.op in ("<", ">") and integral.var not in condition.free
        if is_strict and all(condition in s.conditions for s in found if not s.provisos):
            opposite = relation(condition.op, *condition.args[::-1])
            there = search.assuming(opposite)
            if not probe(integral, there.facts.assumptions).is_real:
                return []
            there.is_a_case = True
            try:
                attempt = there.attempt(integral, SPECIAL_CASE_STEPS, last_resort=False)
                solutions = finished(there, integral, attempt.solve(integral))
            except (FormulaError, OutOfBudget):
                return []
            closed = filter(_is_closed, solutions)
            return [s._replace(conditions=(opposite, *s.conditions)) for s in closed]
    return []
