"""Reads a query, in any notation, into an integral and the facts assumed of its parameters."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..db.entries import text_field
from ..formula import Facts, FormulaError, Term, call, read, refine, substitute, value
from ..formula.core.conditions import conjuncts, difference
from ..formula.core.construction import fresh, rewrite
from ..formula.core.integral import Integral
from ..formula.core.names import GREEK, is_letter
from ..formula.core.terms import (
    INFINITY,
    TRUE,
    E,
    factors,
    is_infinite,
    split_addends,
    symbol,
)
from ..formula.notations import SYNTAXES, notation_name, printer, read_aside, read_text, respelled
from ..formula.notations.questions.restating import question_text
from ..formula.notations.setting import Reading, declared, distinct_variants
from ..formula.notations.source import Edit, Refusal

MAX_ASSUMPTIONS = 100
ROOT_SAMPLES = 64  # points at which to look for a negative number under an odd root
_USUAL_LIMITS = {text: read(text) for text in ("0", "1", "-1", "oo", "-oo")}
MAX_CORRECTIONS = 5  # one after another, in a suggestion
# Where a text has no x, its variable is the one letter that it has of the first such row.
_USUAL_VARIABLES = ("t", "theta u y z r X", "phi s v w tau omega rho xi")
Asked = tuple[Integral, Reading]


@dataclass(frozen=True)
class Query:
    """A question as it was read."""

    integral: Integral
    facts: Facts
    claim: Term | None = None  # the other side of an equation
    principal_value: bool = False
    notes: tuple[str, ...] = ()  # sentences on choices that the reader made
    asked: Term | None = None  # the integral before the facts simplified it
    syntax: str = "sympy"
    spellings: Mapping[str, str] = field(default_factory=dict[str, str])

    def printer(self, format: str) -> Callable[[Term], str]:
        """Prints terms with the symbols spelled as the query spelled them."""
        write = printer(format)
        if not self.spellings or self.syntax != format.replace("mathml", "latex"):
            return write
        return lambda term: write(respelled(term, self.spellings))

    def understood(self, format: str) -> str:
        """The integral and its assumptions, as one text that asks the same question."""
        spellings = self.spellings if self.syntax == format.replace("mathml", "latex") else {}
        parts = (self.asked or self.integral.term, *self.facts.assumptions)
        integral, *assumptions = (respelled(part, spellings) for part in parts)
        return question_text(integral, assumptions, self.principal_value, format)


def _value(query: Mapping[str, Any], key: str, syntax: str, symbols: Collection[str]) -> Term:
    if (text := text_field(query, key)) in _USUAL_LIMITS:
        return _USUAL_LIMITS[text]
    try:
        term, stated, *_ = read_aside(text, syntax, symbols)
        if stated:
            raise FormulaError("expected a value, not a condition")
    except FormulaError as error:
        raise FormulaError(f"{key}: {error}") from None
    return term


def _variable(query: Mapping[str, Any], syntax: str, symbols: Collection[str]) -> str:
    text = text_field(query, "var").strip() if query.get("var") is not None else ""
    if not text:
        return ""
    if len(text) == 1 and text.isascii() and text.isalpha():
        return text.lower() if syntax == "lisp" else text
    try:
        if (
            term := read_aside(text, "auto" if text.isalnum() else syntax, symbols).term
        ).op == "sym":
            return term.key
    except FormulaError:
        pass
    raise FormulaError(f"var: {text[:30]!r} cannot be a variable")


def _whole(term: Term) -> Integral | None:
    """The integral that a text spells out, with any constant factors taken inside."""
    if not term.has("Integral"):
        return None
    signs = [part for part in factors(term) if part.op == "Integral"]
    if signs and (len(signs) == 1 or all(len(sign.args) == 4 for sign in signs)):
        found, others = Integral.of(signs[0]), term / signs[0]
        if found.var in others.free and found.limits:  # the x outside is another x
            dummy = fresh("t", others.free | found.integrand.free)
            found = Integral(
                substitute(found.integrand, {found.var: dummy}), dummy.key, found.limits
            )
        if found.var not in others.free:
            return found.with_integrand(found.integrand * others)
    raise FormulaError("ask for one integral at a time, with nothing added to it")


def _declared(query: Mapping[str, Any]) -> list[str]:
    """Names that the query's other fields make parameters: e in e > 0, or varphi beside a phi."""
    given = query.get("assume") or []
    texts = given if isinstance(given, list | tuple) else [given]
    texts = [text for text in texts if isinstance(text, str)]
    fields = [str(query.get(key)) for key in ("integrand", "var", "lower", "upper")]
    variants = distinct_variants(" ".join(fields + texts))
    return variants + [name for text in texts for name in declared(text)]


def _integrand(text: str, syntax: str, var: str, symbols: list[str]) -> Asked:
    reading = read_text(text, syntax, var, (var, *symbols))
    if reading.term == TRUE:
        raise FormulaError("expected a value, not a condition")
    return _whole(reading.term) or Integral(reading.term, var), reading


def _as_variable(name: str, text: str, syntax: str, symbols: list[str]) -> Asked | None:
    """None unless the integrand then has it, and no limit or condition does."""
    try:
        integral, reading = _integrand(text, syntax, name, symbols)
    except FormulaError:
        if re.search(rf"(?<![A-Za-z\\]){name}(?![A-Za-z(])", text):
            raise
        return None
    outside = (*(integral.limits or ()), *(c for c in reading.conditions if c.op != "Eq"))
    is_used = name in integral.integrand.free and not reading.names_variable
    if not is_used or any(name in part.free for part in outside):
        return None
    return integral, reading._replace(
        notes=(*reading.notes, f"The variable is taken to be {name}.")
    )


def _implied(text: str, syntax: str, symbols: list[str], has_limits: bool) -> Asked:
    """The variable is x, unless the text names another, or asks without an x and implies one."""
    first: Asked | FormulaError
    try:
        first = integral, reading = _integrand(text, syntax, "x", symbols)
        is_formula = not (has_limits or reading.term.has("Integral"))
        defined = (c.free for c in reading.conditions if c.op == "Eq")
        if "x" in integral.integrand.free.union(*defined) or reading.names_variable or is_formula:
            return first
        others = sorted(filter(is_letter, integral.integrand.free - set("abckn")))
    except FormulaError as error:
        if "x" in re.sub("exp|max|text", "", text):
            raise
        first, others = error, []
    written = {*text, *re.findall("[a-z]+", text), *map(GREEK.get, text)}
    for row in (*map(str.split, _USUAL_VARIABLES), others * (not has_limits)):
        tried = (_as_variable(name, text, syntax, symbols) for name in row if name in written)
        if len(found := list(filter(None, tried))) == 1:
            return found[0]
        if found:
            names, end = [integral.var for integral, _ in found], len(text.rstrip()) + 1
            edit = Edit(end, end, f" with respect to {names[0]}")
            raise Refusal(f"say whether the variable is {' or '.join(names)}", None, [edit])
    if isinstance(first, FormulaError):
        raise first
    return first


def _assumptions(query: Mapping[str, Any], syntax: str, symbols: Collection[str]) -> list[Term]:
    given = query.get("assume") or []
    texts = [given] if isinstance(given, str) else given
    if not isinstance(texts, list | tuple) or not all(isinstance(text, str) for text in texts):
        raise FormulaError("assume must be a list of texts")
    stated: list[Term] = []
    try:
        for text in texts:
            reading = read_aside(text, syntax, symbols)
            if reading.term != TRUE:
                raise FormulaError(f"expected a condition, such as a > 0, but found {text[:30]!r}")
            stated += reading.conditions
    except FormulaError as error:
        raise FormulaError(f"assume: {error}") from None
    return stated


def with_real_roots(integrand: Term, var: str, limits: tuple[Term, Term]) -> Term:
    """An odd root of what turns negative between the limits, written with its sign and modulus."""
    ones = dict.fromkeys(integrand.free | limits[0].free | limits[1].free, 1.0)
    low, high = (math.atan(value(end, ones).real) for end in limits)
    points = [math.tan(low + (high - low) * (k + 0.5) / ROOT_SAMPLES) for k in range(ROOT_SAMPLES)]

    def real(term: Term) -> Term | None:
        if term.op != "^" or var not in term.free:
            return None
        base, exponent = term.args
        if exponent.value.denominator == 1 or not exponent.value.denominator % 2:
            return None
        values = [value(base, {**ones, var: point}) for point in points]
        if any(z.imag for z in values if z == z) or not any(z.real < 0 for z in values):
            return None
        return call("sign", base) ** (exponent.value.numerator % 2) * call("Abs", base) ** exponent

    return rewrite(integrand, real)


def _with_definitions(integral: Integral, stated: Iterable[Term]) -> tuple[Integral, list[Term]]:
    """A "where r = sqrt(x**2 + 1)" is put into the integrand; the other conditions are kept."""
    kept: list[Term] = []
    for condition in stated:
        names = integral.integrand.free & condition.free - {integral.var}
        is_definition = condition.op == "Eq" and integral.var in condition.free
        sides = [
            (name, *split_addends(difference(condition), name))
            for name in sorted(names)
            if is_definition
        ]
        solved = [
            {n: -rest / (own / symbol(n))}
            for n, rest, own in sides
            if (own / symbol(n)).op == "num"
        ]
        if len(solved) > 1:
            raise FormulaError(f"write out what {' and '.join(sorted(names))} stand for")
        if solved:
            integral = integral.with_integrand(substitute(integral.integrand, solved[0]))
        else:
            kept.append(condition)
    return integral, kept


def _e_is_euler(integral: Integral, assumptions: Iterable[Term], texts: str) -> bool:
    """It is in "from 1 to e", unless the text treats it as one of a row of parameters."""
    if not any("e" in end.free for end in integral.limits or ()) or "'e'" in texts:
        return False
    free = integral.integrand.free
    return not any("e" in c.free for c in assumptions) and not ("e" in free and free & {"d", "f"})


def _read(query: Mapping[str, Any]) -> Query:
    syntax = notation_name(query.get("syntax"), SYNTAXES, "syntax")
    text, named = text_field(query, "integrand"), _declared(query)
    var = _variable(query, syntax, named)
    if query.get("principal_value") not in (None, True, False):
        raise FormulaError("principal_value must be true or false")
    try:
        asked, reading = (
            _integrand(text, syntax, var, named)
            if var
            else _implied(text, syntax, named, query.get("lower") is not None)
        )
    except FormulaError as error:
        error.args = (f"integrand: {error}",)
        raise
    symbols, notes, claim = asked.integrand.free.union(named), list(reading.notes), reading.claim
    if (query.get("lower") is None) != (query.get("upper") is None):
        raise FormulaError("a definite integral needs both a lower and an upper limit")
    if query.get("lower") is not None:
        given = _value(query, "lower", syntax, symbols), _value(query, "upper", syntax, symbols)
        if asked.limits and asked.limits != given:
            raise FormulaError("the integral has limits of its own; leave out the others")
        asked = asked._replace(limits=given)
    symbols = symbols.union(*(end.free for end in asked.limits or ()))
    stated = conjuncts([*reading.conditions, *_assumptions(query, syntax, symbols)])
    if len(stated) > MAX_ASSUMPTIONS:
        raise FormulaError(f"assume: there are more than {MAX_ASSUMPTIONS} conditions")
    asked, assumptions = _with_definitions(asked, stated)
    if reading.syntax == "sympy":
        if _e_is_euler(asked, assumptions, f"{text} {query.get('lower')} {query.get('upper')}"):
            asked = Integral.of(substitute(asked.term, {"e": E}))
        if claim and "e" not in asked.term.free:
            claim = substitute(claim, {"e": E})
    if asked.limits and reading.real_roots:
        real = with_real_roots(asked.integrand, asked.var, asked.limits)
        notes += ["Odd roots of negative numbers are read as real."] * (real != asked.integrand)
        asked = asked.with_integrand(real)
    if asked.var not in asked.integrand.free and "x" in asked.integrand.free:
        notes.append(f"The variable is {asked.var}, so x is read as a constant.")
    integral, facts = _prepared(asked, tuple(assumptions))
    is_principal = reading.principal_value or query.get("principal_value") is True
    claim = claim and substitute(claim, facts.fixed_values())
    spelled = reading.syntax, reading.spellings
    return Query(integral, facts, claim, is_principal, tuple(notes), asked.term, *spelled)


def _suggestion(query: Mapping[str, Any], refusal: FormulaError) -> str | None:
    """The text with the reader's corrections, if these lead to a text that reads."""
    text = query["integrand"]
    for _ in range(MAX_CORRECTIONS):
        if not (isinstance(refusal, Refusal) and refusal.edits and isinstance(text, str)):
            break
        text = re.sub(r" {2,}", " ", refusal.corrected(text)).strip()
        try:
            _read({**query, "integrand": text})
        except FormulaError as error:
            refusal = error
        else:
            return text
    return None


def read_query(query: Mapping[str, Any]) -> Query:
    """Raises FormulaError, naming the key. A Refusal has a column, and may have a suggestion."""
    try:
        return _read(query)
    except Refusal as refusal:
        refusal.suggestion = _suggestion(query, refusal)
        raise


def _prepared(integral: Integral, assumptions: tuple[Term, ...]) -> tuple[Integral, Facts]:
    integrand, var, limits = integral
    facts = Facts.of(*assumptions)
    if assumptions and facts.contradictory:
        raise FormulaError("assume: the assumptions contradict each other")
    if integrand.has(INFINITY) and not integrand.has("Sum", "Product", "Integral"):
        raise FormulaError("integrand: oo can only be a limit")
    fixed = facts.fixed_values()
    if var in fixed and not limits:
        raise FormulaError(f"assume: {var} is the variable, and cannot have one value")
    if limits:
        if any(end.has(INFINITY) and not is_infinite(end) for end in limits):
            raise FormulaError("an infinite limit must be oo or -oo")
        lower, upper = (refine(substitute(end, fixed), facts) for end in limits)
        outside = (lower.free | upper.free).union(*(assumption.free for assumption in assumptions))
        if var in outside:  # the x of "from 0 to x" is not the x under the integral sign
            dummy = fresh("t", outside | integrand.free)
            integrand, var = substitute(integrand, {var: dummy}), dummy.key
        limits = lower, upper
    return Integral(refine(substitute(integrand, fixed), facts), var, limits), facts
