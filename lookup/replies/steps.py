"""A derivation as a list of equations."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...formula import Facts, FormulaError, Term, refine, substitute, symbol, to_text
from ...formula.assumptions import real_imag
from ...formula.core.construction import fresh, rewrite
from ...formula.core.integral import Integral
from ...formula.core.terms import ZERO, is_infinite
from ...formula.presentation.print_order import signed_addends
from ...formula.series.dominance import Undecided
from ...formula.simplify.moduli import with_moduli
from ...tablebuild.index.prepared import Prepared
from ..solutions import Solution, Step, Stretch
from .style import Reply, Style, Write
from .wording import says

NEW_LETTERS = "uvwtsyz"


def bindings(step: Step, write: Write) -> dict[str, str]:
    return {name: write(bound) for name, bound in step.bindings.items()}


def _formula(entry: Prepared, style: Style) -> Reply:
    if style.write is to_text:
        _, _, integral, result, conditions = entry.citation
        return {"integral": integral, "result": result, "conditions": list(conditions)}
    assert entry.entry.identity
    integral, result, conditions, accuracy = entry.entry.identity
    return {
        "integral": style.write(integral.term),
        "result": style.result(result, accuracy),
        "conditions": [style.write(condition) for condition in conditions],
    }


def _source(entry: Prepared) -> Reply:
    source, references, *_ = entry.citation
    record: Reply = {"entry": entry.outline.id, "source": source}
    return {**record, "references": list(references)} if references else record


def _renamed(integral: Integral, names: dict[str, Term]) -> Integral:
    if not (new := names.get(integral.var)):
        return integral
    return Integral(substitute(integral.integrand, {integral.var: new}), new.key, integral.limits)


def _rewritten(step: Step, parts: Sequence[Integral]) -> Term | None:
    """The step's integral in its parts; None if the rule needs their values, or hides a change."""
    assert step.assemble
    if any(part.var != step.integral.var and part.var not in step.change for part in parts):
        return None
    blanks = [symbol(f"#{k}") for k in range(len(parts))]
    try:
        form = step.assemble(*blanks)
    except (FormulaError, Undecided):
        return None
    if parts and form.free.isdisjoint(blank.key for blank in blanks):
        return None
    return form


def _in_real_terms(
    antiderivative: Term, step: Step, facts: Facts
) -> tuple[Term, Sequence[Stretch]]:
    """With ln|u|, in place of atanh, or where imaginary parts at the limits would cancel."""
    values = [value for stretch in step.stretches for value in stretch[2:]]
    is_complex = antiderivative.has("log") and not all(map(facts.range, values))
    if not (is_complex or antiderivative.has("atanh")):
        return antiderivative, step.stretches
    integrand, var, _ = step.integral
    real = with_moduli(antiderivative, integrand, var, facts)

    def at(point: Term, known: Term) -> Term:
        if not is_infinite(point):
            with suppress(FormulaError):
                return refine(substitute(real, {var: point}), facts)
        return real_imag.parts(known, facts)[0]

    if real == antiderivative:
        return antiderivative, step.stretches
    return real, [Stretch(a, b, at(a, low), at(b, high)) for a, b, low, high in step.stretches]


class _Telling:
    """A definite integral keeps its variable through a substitution; here it gets a new letter."""

    def __init__(self, solution: Solution, style: Style, facts: Facts) -> None:
        self.steps, self.accuracy, self.style = solution.nested, solution.accuracy, style
        self.facts = facts
        self._letters: set[str] = set()

    def _new_letter(self) -> Term:
        taken = self._letters.union(
            *(step.integral.parameters | {step.integral.var} for step in self.steps)
        )
        letter = fresh(next((name for name in NEW_LETTERS if name not in taken), "u"), taken)
        self._letters.add(letter.key)
        return letter

    def records(self, place: int, depth: int, names: dict[str, Term]) -> list[Reply]:
        """Of one step and those below it, which follow in the order of its right side."""
        step, below = self.steps[place], names
        if step.change and step.integral.limits:
            below = {**names, step.integral.var: self._new_letter()}
        records = [{**self._record(place, names, below), "depth": depth}]
        branches, start = list[int](), place + 1
        while start <= place + step.span:
            branches.append(start)
            start += 1 + self.steps[start].span
        if len(step.parts) > 1 and (right := self._equals(step, {}, {})) and right.op == "+":
            shown = [term for _, part in signed_addends(right) for term in part.nodes("Integral")]
            order = {term: k for k, term in enumerate(shown)}
            branches.sort(key=lambda start: order.get(self.steps[start].integral.term, 0))
        return records + [
            each for start in branches for each in self.records(start, depth + 1, below)
        ]

    def _equals(self, step: Step, names: dict[str, Term], below: dict[str, Term]) -> Term | None:
        if step.assemble and (form := _rewritten(step, step.parts)):
            parts = {symbol(f"#{k}"): _renamed(p, below).term for k, p in enumerate(step.parts)}
            return rewrite(form if step.integral.limits else substitute(form, names), parts.get)
        if step.value is None or step.integral.limits:
            return step.value
        integrand, var, _ = step.integral
        is_hidden = step.value.has("atanh") and step is not self.steps[0]
        real = with_moduli(step.value, integrand, var, self.facts) if is_hidden else step.value
        return substitute(real, names)

    def _record(self, place: int, names: dict[str, Term], below: dict[str, Term]) -> Reply:
        step, style, write = self.steps[place], self.style, self.style.write
        record: Reply = {"rule": step.rule, "says": says(step.rule)}
        if step.rule == "reversed limits" and not step.parts:
            is_nil = step.integral.integrand == ZERO
            record["says"] = "The integrand is 0" if is_nil else "The limits are equal"
        record["integral"] = write(_renamed(step.integral, names).term)
        if step.value is None and place and self.steps[place - 1].span:  # the only step below one
            step = step._replace(value=self.steps[place - 1].value)
        if equals := self._equals(step, names, below):
            record["equals"] = style.result(equals, self.accuracy)
        if step.entries:
            used, *others = map(_source, step.entries)
            record |= {**used, "formula": _formula(step.entries[0], style)}
            record |= {"bindings": bindings(step, write), **({"also": others} if others else {})}
            if references := [name for entry in step.entries for name in entry.citation.references]:
                record["references"] = list(dict.fromkeys(references))
        if step.change:
            new = below if step.integral.limits else {}
            record["substitution"] = {
                new.get(name, symbol(name)).key: write(substitute(inner, names))
                for name, inner in step.change.items()
            }
        if step.stretches and (antiderivative := self.steps[place + 1].value):
            antiderivative, stretches = _in_real_terms(antiderivative, step, self.facts)
            record["antiderivative"] = write(substitute(antiderivative, names))
            record["stretches"] = [
                {key: write(term) for key, term in stretch._asdict().items()}
                for stretch in stretches
            ]
        return record


def steps(solution: Solution, style: Style, facts: Facts) -> list[Reply]:
    """Each step is followed, one level deeper, by those for the integrals that it leads to."""
    return _Telling(solution, style, facts).records(0, 0, {})
