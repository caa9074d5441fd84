"""What the search finds, and the order in which it is offered."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..formula import Facts, Term
from ..formula.core.integral import Integral
from ..formula.core.interning import memoized
from ..formula.core.terms import IMAGINARY, TRUE, E, size, subterms
from ..tablebuild.index.prepared import Prepared, brings_general_form

MATCHES = ("exact", "bound", "derived", "proviso")


class Ambiguous(Exception):
    """The integral has no one value; the message says why."""


class Stretch(NamedTuple):
    """An antiderivative's values at the ends of a stretch on which it is continuous."""

    lower: Term
    upper: Term
    at_lower: Term
    at_upper: Term


class Fault(NamedTuple):
    """A place where an integral diverges, approached from above (side 1) or below (-1).

    With side 0, `point` is a divisor that changes sign at a place with no closed form.
    """

    point: Term
    side: int
    like: Term | None = None  # the integrand's leading term there, if it does not oscillate
    oscillates: bool = False


class Step(NamedTuple):
    """`rule` is "entry" or a transformation's name; `integral` is what it was applied to."""

    rule: str
    integral: Integral
    entries: tuple[Prepared, ...] = ()  # the one used, then others that say the same
    bindings: Mapping[str, Term] = {}
    change: Mapping[str, Term] = {}  # a rule's new variable, in the old one
    parts: Sequence[Integral] = ()  # the integral equals `assemble` of these
    assemble: Callable[..., Term] | None = None
    value: Term | None = None  # the integral's, once the step stands in a longer derivation
    span: int = 0  # how many of the steps after it lead to that value
    stretches: tuple[Stretch, ...] = ()
    faults: tuple[Fault, ...] = ()


class Solution(NamedTuple):
    result: Term
    conditions: tuple[Term, ...]
    provisos: tuple[Term, ...]
    match: str
    steps: tuple[Step, ...]
    accuracy: float = 0.0

    @property
    def nested(self) -> tuple[Step, ...]:
        """Its steps, to stand among those of a longer derivation."""
        if not self.steps:
            return ()
        head = self.steps[0]._replace(value=self.result, span=len(self.steps) - 1)
        return (head, *self.steps[1:])

    @property
    def is_open(self) -> bool:
        """Whether an antiderivative or the like is left in the result."""
        return self.result.has("Integral")

    @property
    def is_complete(self) -> bool:
        return not (self.conditions or self.provisos or self.is_open or self.accuracy)


@memoized
def _names(term: Term) -> set[str]:
    return {"I" if part is IMAGINARY else part.op for part in subterms(term)}


def is_last_resort(result: Term, integrand: Term) -> bool:
    return brings_general_form(_names(result), _names(integrand))


def _rank(solution: Solution) -> tuple[float, ...]:
    return (
        bool(solution.provisos), solution.is_open, solution.accuracy,
        MATCHES.index(solution.match), len(solution.provisos), len(solution.conditions),
        size(solution.result),
    )  # fmt: skip


def _stays_beside(closed: Solution, formula: Solution) -> bool:
    """A reduction formula in a symbolic exponent says more than a hypergeometric function."""
    integrand, _, limits = formula.steps[0].integral
    is_general = is_last_resort(closed.result, integrand)
    return is_general and not limits and has_symbolic_exponent(integrand)


@memoized
def has_symbolic_exponent(term: Term) -> bool:
    return any(t.op == "^" and t.args[1].free and t.args[0] != E for t in subterms(term))


def _covers(earlier: Solution, later: Solution, facts: Facts) -> bool:
    """Whether the earlier answer applies wherever the later one does."""
    needs = earlier.conditions + earlier.provisos
    if earlier.is_open and not later.is_open:
        return False
    if later.is_open and not earlier.is_open and _stays_beside(earlier, later):
        return False
    if all(need in later.conditions or need in later.provisos for need in needs):
        return True
    there = facts.given(*later.conditions, *later.provisos)
    return all(there.decide(condition) == TRUE for condition in needs)


def _with_source(kept: Solution, twin: Solution) -> Solution:
    """The same answer from another entry is one answer with two sources."""
    if twin.result != kept.result or not len(kept.steps) == len(twin.steps) == 1:
        return kept
    step = kept.steps[0]
    more = [
        e
        for e in twin.steps[0].entries
        if all(e.outline.book != s.outline.book for s in step.entries)
    ]
    return kept._replace(steps=(step._replace(entries=(*step.entries, *more)),))


def best(solutions: Iterable[Solution], facts: Facts) -> list[Solution]:
    """In the order of MATCHES, without the answers that add no case to those before them."""
    if len(found := list(solutions)) < 2:
        return found
    kept: list[Solution] = []
    for solution in sorted(found, key=_rank):
        for k, earlier in enumerate(kept):
            if _covers(earlier, solution, facts):
                kept[k] = _with_source(earlier, solution)
                break
        else:
            kept.append(solution)
    return kept
