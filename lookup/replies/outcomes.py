"""The keys of a reply that the search's answers decide."""

from __future__ import annotations

from collections.abc import Sequence

from ...db import Entry
from ...formula import Facts, to_latex
from ...formula.core.conditions import all_of
from ...formula.core.integral import Integral
from ...formula.numeric.constants import decimal_text
from ...formula.simplify.moduli import with_moduli
from ..definite.cases import NO_VALUE, diverges
from ..solutions import Solution
from .reasons import reason
from .steps import bindings, steps
from .style import Reply, Style


class TypesetReply(Reply):
    """A reply that a notebook shows as a formula."""

    integral: Integral | None = None
    solutions: Sequence[Solution] = ()
    is_cited = False  # whether the query was a reference, so that each answer has its own integral

    @property
    def http_status(self) -> int:
        return 500 if self.get("fault") else 400 if self["status"] == "error" else 200

    def _repr_latex_(self) -> str | None:
        if self.integral is None:
            return None
        asked = to_latex(self.integral.term)
        if numeric := self.get("numeric"):
            return rf"$\displaystyle {asked} \approx \text{{{numeric['value']}}}$"
        if self["status"] != "found":
            return rf"$\displaystyle {asked} \quad \text{{{self['status'].replace('_', ' ')}}}$"
        lines: list[str] = []
        for solution, answer in zip(self.solutions, self["answers"], strict=True):
            needs = solution.conditions + solution.provisos
            where = rf" \quad \text{{if }} {to_latex(all_of(*needs))}" if needs else ""
            lines.append((r"&\approx " if solution.accuracy else "&= ") + answer["latex"] + where)
        body = r" \\ ".join(lines)
        return rf"$\displaystyle \begin{{aligned}} {asked} {body} \end{{aligned}}$"


def _extras(solution: Solution, style: Style, facts: Facts) -> Reply:
    """The keys that only some answers have."""
    result, (integrand, var, limits) = solution.result, solution.steps[0].integral
    if solution.accuracy:
        return {"accuracy": solution.accuracy}
    if diverges(solution):
        return {"reason": why} if (why := reason(solution, style.say)) else {}
    if limits:
        return {"value": text} if not result.free and (text := decimal_text(result)) else {}
    if not result.has("log", "atanh"):
        return {}
    real = with_moduli(result, integrand, var, facts)
    return {"real_form": style.write(real)} if real != result else {}


def answer(solution: Solution, style: Style, facts: Facts | None = None) -> Reply:
    result, accuracy, write = solution.result, solution.accuracy, style.write
    facts = facts or Facts.of()
    if solution.conditions and result.has("log", "atanh"):
        facts = facts.given(*solution.conditions)
    return {
        "result": style.result(result, accuracy),
        "latex": Style("latex", style.printer).result(result, accuracy),
        **_extras(solution, style, facts),
        "conditions": [write(condition) for condition in solution.conditions],
        "provisos": [write(proviso) for proviso in solution.provisos],
        "match": solution.match,
        "bindings": bindings(solution.steps[0], write),
        "steps": steps(solution, style, facts),
    }


def outcome(solutions: Sequence[Solution], style: Style, facts: Facts | None = None) -> Reply:
    if not solutions:
        return {}
    first = solutions[0]
    if diverges(first) and not first.conditions:
        limit = {} if first.result == NO_VALUE else {"limit": style.write(first.result)}
        return {"status": "diverges", **limit, **_extras(first, style, Facts.of())}
    return {"status": "found", "answers": [answer(s, style, facts) for s in solutions]}


def near_miss(entry: Entry, style: Style) -> Reply:
    assert entry.identity
    return {
        "entry": entry.id,
        "source": str(entry.source),
        "integral": style.write(entry.identity.integral.term),
        "result": style.result(entry.identity.result, entry.identity.accuracy),
    }
