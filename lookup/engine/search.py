"""The rule engine: applies rules to an integral, solves their parts and puts the answers together.

A strategy says which entries and rules to try, and in what order; `solving.py` supplies it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...formula import Facts, FormulaError, Term, refine, substitute
from ...formula.core.conditions import conjuncts
from ...formula.core.integral import Integral
from ...formula.core.interning import memoized
from ...formula.core.terms import TRUE, split_factors
from ...formula.core.views import as_sum
from ...formula.series.dominance import Undecided
from ..matching.index import TableIndex
from ..matching.side_conditions import plainest, without_implied
from ..solutions import Solution, Step, best
from .budget import Budget
from .rules import Conditions, Embedding, Outcome, Rewrite, Rule

MAX_DEPTH = 60
MAX_CASES = 16  # combinations of the answers to a rewrite's parts

Strategy = Callable[["Search", Integral], list[Solution]]
# Of a rule's answers, those to keep; None to try its next outcome.
Acceptance = Callable[[Rule, list[Solution]], list[Solution] | None]


class _Case(NamedTuple):
    """One consistent choice of answers to a rewrite's first parts."""

    chosen: tuple[Solution, ...]
    conditions: tuple[Term, ...]
    provisos: tuple[Term, ...] = ()


@memoized
def _left_open(conditions: tuple[Term, ...], facts: Facts) -> tuple[Term, ...] | None:
    left = facts.remaining(plainest(condition, facts) for condition in conditions)
    return left and without_implied(left)


class Search:
    """Serves one query. Every method may raise OutOfBudget."""

    def __init__(
        self,
        shelves: list[TableIndex],
        facts: Facts,
        budget: Budget,
        strategy: Strategy,
        depth: int = 0,
    ) -> None:
        self.strategy = strategy
        self.shelves = shelves
        self.facts = facts
        self.budget = budget
        self.depth = depth
        self.known: dict[Integral, list[Solution]] = {}
        self.last_resort = True  # whether the most general entries and rules take part
        self.origin: Integral | None = None  # the antiderivative that an attempt is after
        self.elementary: Search | None = None  # the attempt without last resorts, kept beside it
        self.barred = frozenset[str]()  # rules that led to an answer that failed its test
        self.is_a_case = False  # whether it serves a case that the query's first answers left out
        self.exchanges = 0  # of one logarithm for another by parts, on the way here
        self.is_within_once = False  # whether a rule that `is_once` has led here
        self._remaining: dict[tuple[Term, ...], tuple[Term, ...] | None] = {(): ()}

    def assuming(self, *conditions: Term) -> Search:
        """A search within the same budget that takes more for granted."""
        return Search(
            self.shelves, self.facts.given(*conditions), self.budget, self.strategy, self.depth
        )

    def attempt(self, origin: Integral, steps: int, last_resort: bool) -> Search:
        """A fresh search for one antiderivative, which may use some of the steps that are left."""
        other = object.__new__(Search)  # as `copy` does, in a tenth of its time
        other.__dict__.update(self.__dict__)
        other.known, other.budget = {}, self.budget.share(steps)
        other.origin, other.last_resort = origin, last_resort
        return other

    def is_whole(self, integral: Integral) -> bool:
        """Whether it is the attempt's own integral, up to a constant factor."""
        integrand, var, _ = self.origin or integral
        return integral.var == var and integral.integrand is split_factors(integrand, var)[1]

    def is_asked(self, integral: Integral) -> bool:
        """Whether it is the attempt's own integral or an addend of it, up to a constant factor."""
        origin = self.origin or integral
        whole = split_factors(origin.integrand, origin.var)[1]
        parts = (whole, *(part for _, part in as_sum(whole, origin.var)[1]))
        return integral.var == origin.var and integral.integrand in parts

    def remaining(self, conditions: Iterable[Term]) -> tuple[Term, ...] | None:
        """As `Facts.remaining`, remembered."""
        asked = tuple(dict.fromkeys([c for c in conditions if c is not TRUE]))
        if asked not in self._remaining:
            left = self._remaining[asked] = _left_open(asked, self.facts)
            self._remaining.setdefault(left or (), left)  # what is left needs no second look
        return self._remaining[asked]

    def solve(self, integral: Integral) -> list[Solution]:
        """An integral met again on its own path has no solution there."""
        if (found := self.known.get(integral)) is None:
            self.budget.spend()
            found = self.known[integral] = []
            if self.depth < MAX_DEPTH:
                self.depth += 1
                try:
                    found = self.known[integral] = best(self.strategy(self, integral), self.facts)
                finally:
                    self.depth -= 1
        return found

    def by_rules(
        self, integral: Integral, rules: Iterable[Rule], accepted: Acceptance
    ) -> list[Solution] | None:
        """The first answers that are accepted. Empty if a final rule applied in vain; else None.

        For the query's own integral no rule is final.
        """
        for rule in rules:
            if rule.name in self.barred or (rule.is_once and self.is_within_once):
                continue
            applies, was_within = False, self.is_within_once
            try:
                self.is_within_once |= rule.is_once
                for outcome in self.outcomes(rule, integral):
                    if (
                        found := accepted(rule, self.followed(rule, integral, outcome))
                    ) is not None:
                        return found
                    applies = True
            except FormulaError:  # such as an expansion that is too large
                continue
            finally:
                self.is_within_once = was_within
            if applies and rule.is_final and not self.is_asked(integral):
                return []
        return None

    def outcomes(self, rule: Rule, integral: Integral) -> Iterable[Outcome]:
        return rule.apply(integral, self)

    def followed(self, rule: Rule, integral: Integral, outcome: Outcome) -> list[Solution]:
        """The answers that one outcome of a rule leads to."""
        step = Step(rule.name, integral)
        if isinstance(outcome, Rewrite):
            return list(self.assembled(outcome, (step._replace(change=outcome.change),)))
        if isinstance(outcome, Embedding):
            return list(self._concluded(outcome, step))
        if (
            isinstance(outcome, Solution)
            and (left := self.remaining(outcome.conditions)) is not None
        ):
            has_own_step = outcome.steps and outcome.steps[0][:2] == step[:2]
            steps = outcome.steps if has_own_step else (step, *outcome.steps)
            return [outcome._replace(conditions=left, steps=steps)]
        return []

    def assembled(self, rewritten: Rewrite, steps: tuple[Step, ...]) -> Iterator[Solution]:
        """Solve a rewrite's parts, and put each consistent choice of their answers together."""
        change = {} if steps[0].integral.limits else rewritten.change
        cases = self._cases(rewritten.parts, rewritten.conditions, change)
        for chosen, conditions, provisos in cases:
            try:
                result = rewritten.assemble(*(s.result for s in chosen))
                if provisos or (steps[0].entries and steps[0].integral.limits):
                    facts = self.facts.given(*provisos, *conditions)
                    result = refine(substitute(result, facts.fixed_values()), facts)
            except (FormulaError, Undecided):
                continue
            head = steps[0]._replace(parts=rewritten.parts, assemble=rewritten.assemble)
            below = (*steps[1:], *rewritten.steps, *(step for s in chosen for step in s.nested))
            match = "proviso" if provisos else "derived"
            yield Solution(result, conditions, provisos, match, (head, *below))

    def _concluded(self, embedding: Embedding, step: Step) -> Iterator[Solution]:
        for chosen, needs, _ in self.assuming(*embedding.assumed)._cases(embedding.parts, (), {}):
            try:
                concluded = embedding.conclude([s.result for s in chosen], needs)
            except (FormulaError, Undecided):
                continue
            if concluded and (conditions := self.remaining(concluded[1])) is not None:
                below = (step for s in chosen for step in s.nested)
                yield Solution(concluded[0], conditions, (), "derived", (step, *below))

    def _cases(
        self, parts: Sequence[Integral], conditions: Conditions, change: Mapping[str, Term]
    ) -> list[_Case]:
        if (needs := self.remaining(conditions)) is None:
            return []
        cases = [_Case((), needs)]
        for part in parts:
            options = [s for s in self.solve(part) if not s.accuracy]
            joined = (self._joined(case, s, change) for case in cases for s in options)
            if not (cases := [case for case in joined if case][:MAX_CASES]):
                break
        return cases

    def _joined(self, case: _Case, solution: Solution, change: Mapping[str, Term]) -> _Case | None:
        chosen = (*case.chosen, solution)
        more = [substitute(condition, change) for condition in solution.conditions]
        if not solution.provisos and all(condition in case.conditions for condition in more):
            return case._replace(chosen=chosen)
        needs = (*case.conditions, *more)
        if provisos := conjuncts(case.provisos + solution.provisos):
            facts = self.facts.given(*provisos)
            conditions = None if facts.contradictory else facts.remaining(needs)
        else:
            conditions = self.remaining(needs)
        return None if conditions is None else _Case(chosen, conditions, provisos)
