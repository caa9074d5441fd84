"""Answers for several cases of the parameters: joining them, and finding what they leave out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

from ...formula import Facts, FormulaError, Term, call, substitute
from ...formula.assumptions.poles import regular
from ...formula.core.conditions import all_of, any_of, conjuncts, difference, negation, relation
from ...formula.core.construction import rewrite
from ...formula.core.integral import Integral
from ...formula.core.terms import (
    IMAGINARY,
    INFINITY,
    MINUS_INFINITY,
    ONE,
    TRUE,
    ZERO,
    E,
    count_roots,
    has_power,
    is_infinite,
    is_integer,
    size,
    symbol,
)
from ...formula.functions import elementary, nonanalytic
from ...formula.functions.table import FUNCTIONS
from ...formula.numeric.zero_test import is_zero
from ...formula.polynomials.rational_functions import factored
from ..solutions import Solution

NO_VALUE = symbol("#diverges")  # the result of a divergent integral that is not oo or -oo
# Each with the number of its arguments that are orders.
_GENERAL = {"hyper": 2, "lerchphi": 3, "polygamma": 2, "zeta": 2, "meijerg": 4}
_IRREDUCIBLE = ("zeta", "polylog", "beta", "besselk", "elliptic_f", "elliptic_e", "elliptic_pi")
_RARE = (
    "appellf1 elliprf elliprd elliprg elliprj elliprc lommels1 lommels2 angerj webere hyperu whitm "
    "whitw pcfu pcfd legenp legenq ber bei"
).split()
_ELEMENTARY = frozenset(row.name for row in (*elementary.FUNCTIONS, *nonanalytic.FUNCTIONS))
_SPECIAL = tuple(name for name in FUNCTIONS if name not in _ELEMENTARY)
_SIGNS = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "Eq": {0}, "Ne": {-1, 1}}


def diverges(solution: Solution) -> bool:
    return solution.result in (INFINITY, MINUS_INFINITY, NO_VALUE)


def holds_only_at_special_values(solution: Solution) -> bool:
    """Whether it holds only at special values of the parameters."""
    return bool(solution.provisos) or any(c.op in ("Eq", "Contains") for c in solution.conditions)


def is_only_real(solution: Solution, facts: Facts) -> bool:
    """Whether it holds only on the real axis of a parameter that is assumed complex."""
    orders = (c for c in solution.conditions if c.op in (">", ">=", "<", "<="))
    return bool(facts.complex_names) and any(facts.range(difference(c)) is None for c in orders)


def may_wind(integral: Integral, facts: Facts) -> bool:
    """Whether a complex exponential may cross the cut of a logarithm or a root, again and again."""
    nodes = integral.integrand.nodes("log", "^") if facts.complex_names else ()
    cut = (part.args[0] for part in nodes if part.op == "log" or not is_integer(part.args[1]))
    exponents = (power.args[1] for z in cut for power in z.nodes("^") if power.args[0] == E)
    return any(integral.var in e.free and e.free & facts.complex_names for e in exponents)


def has_reducible_special_function(result: Term) -> bool:
    """Whether it has a function of general entries at numbers where a simpler one may serve."""
    return any(
        not any(arg.free for arg in part.args[: _GENERAL[part.op]])
        for part in result.nodes(*_GENERAL)
        if part.op != "zeta" or part.args[1] != ONE
    )


def is_elementary(term: Term) -> bool:
    return not term.has(*_SPECIAL)


def has_rare_function(result: Term, integral: Integral) -> bool:
    """One that the integrand lacks, and that commoner functions often stand for."""
    return result.has(*_RARE) and not integral.integrand.has(*_RARE)


def may_be_plainer(result: Term, integral: Integral) -> bool:
    """Whether the result may be a simpler one in disguise.

    An elementary integrand with numeric exponents makes that likely wherever a function has an
    order that is a number, as besselj(1, 0), or an argument that is not real, as gamma(1 + I).
    """
    if has_reducible_special_function(result) or has_rare_function(result, integral):
        return True
    special = result.nodes(*_SPECIAL)
    if not special or not is_elementary(integrand := integral.integrand):
        return False
    if not integrand.has(IMAGINARY) and any(part.has(IMAGINARY) for part in special):
        return True
    if any(p.args[1].free and integral.var in p.args[0].free for p in integrand.nodes("^")):
        return False
    is_smooth = not (count_roots(integrand) or any(map(is_infinite, integral.limits or ())))
    if is_smooth and result.has("gamma", "beta") and not integrand.has("log"):
        return True
    return any(
        (part.op not in _IRREDUCIBLE and len(part.args) > 1 and not all(a.free for a in part.args))
        for part in special
    )


def _is_schoolwork(integral: Integral) -> bool:
    """Elementary, with numbers as exponents, between finite limits."""
    integrand, var, limits = integral
    powers = (power for power in integrand.nodes("^") if var in power.args[0].free)
    is_finite = not any(map(is_infinite, limits or ()))
    return is_finite and not any(p.args[1].free for p in powers) and is_elementary(integrand)


def is_roundabout(solution: Solution, integral: Integral) -> bool:
    """Whether an elementary value came from an entry that says more than it needs.

    The integral of x from 0 to 1 is a beta function, but that explains nothing. An entry's
    inequality may likewise belong to its general form alone.
    """
    used = [step for step in solution.steps if step.entries and step.integral.limits]
    if not (used and _is_schoolwork(integral) and is_elementary(solution.result)):
        return False
    if not all(is_elementary(step.entries[0].claim.result) for step in used):
        return True
    powers = (p for p in integral.integrand.nodes("^") if integral.var in p.args[0].free)
    is_smooth = all(is_integer(p.args[1]) and p.args[1].value > 0 for p in powers)
    return is_smooth and any(c.op in (">", ">=", "<", "<=") for c in solution.conditions)


def has_complex_limit(integral: Integral, facts: Facts) -> bool:
    """Whether a limit is not known to be real."""
    return any(not (is_infinite(end) or facts.range(end)) for end in integral.limits or ())


def _union(one: Term, other: Term) -> tuple[Term, ...] | None:
    """As conditions, where two relations speak of the same difference."""
    if one.op not in _SIGNS or other.op not in _SIGNS:
        return None
    gap = difference(one)
    for op, signs in _SIGNS.items():
        if relation(op, gap) == other:
            joint = signs | _SIGNS[one.op]
            return tuple(relation(name, gap) for name in _SIGNS if _SIGNS[name] == joint)
    return None


def _alike(term: Term) -> Term:
    """With equal arguments of logarithms written in one way."""
    return rewrite(term, lambda t: call("log", factored(t.args[0])) if t.op == "log" else None)


def _serves(wide: Solution, narrow: Solution, case: Term, facts: Facts) -> bool:
    """Whether one result also gives the other's value in the other's case."""
    if wide.result == narrow.result:
        return True
    if diverges(wide) or diverges(narrow):
        return False
    try:
        fixed = facts.given(case).fixed_values()
        there, within = substitute(wide.result, fixed), facts.given(*narrow.conditions)
        needs = (substitute(need, fixed) for need in regular(wide.result, facts))
        if any(within.decide(need) != TRUE for need in needs):
            return False
        gap = there - substitute(narrow.result, fixed)
        return (
            not has_power(there, ZERO)
            and is_zero(gap)
            and (bool(fixed) or factored(_alike(gap)) == ZERO)
        )
    except FormulaError:
        return False


def merged(solutions: Sequence[Solution], facts: Facts) -> list[Solution]:
    """Two answers that differ in one condition, and agree in value, become one."""
    for one, other in permutations(solutions, 2):
        own = [c for c in one.conditions if c not in other.conditions]
        theirs = [c for c in other.conditions if c not in one.conditions]
        if len(own) == len(theirs) == 1 and (union := _union(own[0], theirs[0])) is not None:
            common = [c for c in one.conditions if c not in own]
            if _serves(one, other, theirs[0], facts):
                joint = one._replace(conditions=facts.remaining([*common, *union]) or ())
                return merged([joint, *(s for s in solutions if s not in (one, other))], facts)
    return list(solutions)


def left_out(
    region: tuple[Term, ...], solutions: Sequence[Solution], facts: Facts
) -> Iterator[tuple[Term, ...]]:
    """The parts of a region, each a conjunction, in which none of the answers applies."""
    there = facts.given(*region)
    if there.contradictory:
        return
    if not solutions:
        yield region
        return
    needs = there.remaining((*solutions[0].conditions, *solutions[0].provisos))
    if needs is None:
        yield from left_out(region, solutions[1:], facts)
    for k, need in enumerate(needs or ()):
        part = facts.remaining(conjuncts((*region, *(needs or ())[:k], negation(need))))
        if part is not None:
            yield from left_out(part, solutions[1:], facts)


def needed(solutions: Sequence[Solution], facts: Facts) -> list[Solution]:
    """Without the answers whose cases one other answer covers too."""
    kept = list(solutions)
    for solution in reversed(solutions):
        there = facts.given(*solution.conditions, *solution.provisos)
        others = (s for s in kept if s is not solution and s.accuracy <= solution.accuracy)
        if any(there.remaining(s.conditions + s.provisos) == () for s in others):
            kept.remove(solution)
    return kept


def _is_served(solution: Solution, wide: Solution, facts: Facts) -> bool:
    case = all_of(*solution.conditions, *solution.provisos)
    return not (diverges(solution) or solution.accuracy) and _serves(wide, solution, case, facts)


def united(solutions: list[Solution], facts: Facts) -> list[Solution]:
    """The cases that one formula serves become one, under their common conditions or either's."""
    for wide in sorted(solutions, key=lambda s: size(s.result)):
        if diverges(wide) or wide.accuracy or holds_only_at_special_values(wide):
            continue
        group = [s for s in solutions if s is wide or _is_served(s, wide, facts)]
        if len(group) < 2:
            continue
        common = tuple(c for c in wide.conditions if all(c in s.conditions for s in group))
        finite = facts.remaining((*common, *regular(wide.result, facts)))
        if finite is not None and next(left_out(finite, group, facts), None) is None:
            joint = finite
        else:
            group = [s for s in group if not s.provisos and len(s.conditions) == len(common) + 1]
            if len(group) < 2 or wide not in group or any(map(holds_only_at_special_values, group)):
                continue
            joint = (*common, any_of(*(c for s in group for c in s.conditions if c not in common)))
        first = next(s for s in solutions if s in group)
        kept = [
            wide._replace(conditions=joint) if s is first else s
            for s in solutions
            if s is first or s not in group
        ]
        return united(kept, facts)
    return solutions
