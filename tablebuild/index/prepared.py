"""An entry made ready for matching, in stages. The compiled table has every stage stored."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Sequence, Set
from functools import cached_property
from typing import NamedTuple

from ...db import Entry, Source
from ...db.bundled import BOOK, BY_NUMBER
from ...db.entries import term_field
from ...db.store import Row, entry_of
from ...formula import Term, substitute, symbol
from ...formula.assumptions.sectors import on_the_real_axis
from ...formula.core.conditions import complex_names, conjuncts, relation
from ...formula.core.integral import Integral
from ...formula.core.packing import packed, unpacked
from ...formula.core.terms import ONE, ZERO, count_roots, split_factors
from .keys import as_asked, shape_key

VARIABLE = "$"  # an entry's variable; its parameters are renamed $a, $b, ...
SERIES = ("hyper", "uppergamma", "appellf1")  # elementary at many values of their orders
_GENERAL = (
    {"hyper", "appellf1"},
    {"meijerg"},
    {"uppergamma"},
    {"elliptic_" + kind for kind in ("k", "e", "f", "pi")},
    {"I"},
)
_SPEAKS_OF_COMPLEX = re.compile(r"\b(re|im|arg)\(")
_PARTS = ("re", "im", "arg", "conjugate", "Abs")
_NAME = re.compile(r"(?<![\w'])(?:\w+(?=\()|I(?![\w']))")  # of a function in a row's text, or I


def brings_general_form(result: Set[str], integrand: Set[str]) -> bool:
    """Whether the result has a function so general that it may hide a simpler form."""
    return any(result & kind and not integrand & kind for kind in _GENERAL)


class Outline(NamedTuple):
    """What decides whether an entry is worth matching, and how early."""

    id: str
    book: str
    is_formula: bool  # a reduction formula, or an antiderivative that is a long sum
    accuracy: float
    is_second_choice: bool  # listed for its number; any other entry is likely to be plainer
    parameter_count: int
    length: int  # of the result's text
    is_cited: bool
    is_last_resort: bool
    is_series: bool
    has_inequality: bool
    shape: int  # its key, with no part dropped by a parameter that is 0

    @property
    def order(self) -> tuple[float, ...]:
        """Closed forms first, and among them the most special."""
        kind = self.is_formula, self.accuracy, self.is_second_choice
        return *kind, self.parameter_count, self.length


class Left(NamedTuple):
    """An entry's left side: `coefficient` times `integral`."""

    coefficient: Term
    integral: Integral


class Claim(NamedTuple):
    """An entry's right side, for its integrand less the coefficient."""

    result: Term
    conditions: tuple[Term, ...]
    real_conditions: tuple[Term, ...]  # the conditions where all parameters are real
    parameters: list[str]
    real: list[str]  # the parameters that must be real
    ordered: list[str]  # those that must be so even in an antiderivative of a complex integrand
    has_roots: bool


class Citation(NamedTuple):
    """An entry as a reply quotes it, in SymPy's notation."""

    source: str
    references: list[str]
    integral: str
    result: str
    conditions: list[str]


def _renamed(term: Term, var: str = "") -> Term:
    return substitute(term, {n: symbol(VARIABLE + n * (n != var)) for n in term.free})


def _left_of(row: Row) -> Left:
    whole = term_field(row, "integrand", row["var"])
    is_real = not (whole.has(*_PARTS) and _SPEAKS_OF_COMPLEX.search(row["conditions"]))
    whole = _renamed(as_asked(whole) if is_real else whole, row["var"])
    coefficient, moving = (ONE, ZERO) if whole is ZERO else split_factors(whole, VARIABLE)
    if row["lower"] is None:
        return Left(coefficient, Integral(moving, VARIABLE))
    limits = _renamed(term_field(row, "lower")), _renamed(term_field(row, "upper"))
    return Left(coefficient, Integral(moving, VARIABLE, limits))


def _outline_of(row: Row, integral: Integral) -> Outline:
    result = row["result"]
    names, given = (set(_NAME.findall(row[key])) for key in ("result", "integrand"))
    return Outline(
        id=row["id"],
        book=row["book"],
        is_formula="Integral" in names or (not integral.limits and "Sum" in names),
        accuracy=row["accuracy"] or 0.0,
        is_second_choice=row["book"] == BOOK and row["page"].startswith(BY_NUMBER),
        parameter_count=len(integral.parameters),
        length=len(result),
        is_cited=row["refs"] != "[]",
        is_last_resort=not integral.limits and brings_general_form(names, given),
        is_series=not names.isdisjoint(SERIES),
        has_inequality=">" in row["conditions"] or "<" in row["conditions"],
        shape=shape_key(integral),
    )


def _claim_of(entry: Entry, coefficient: Term) -> Claim:
    identity = entry.identity
    assert identity
    var = "" if identity.integral.limits else identity.integral.var
    stated = [_renamed(condition, var) for condition in identity.conditions]
    conditions = conjuncts([*stated, relation("Ne", coefficient)])
    parameters = [VARIABLE + name for name in identity.parameters]
    real = sorted(set(parameters) - complex_names(conditions))
    # An analytic antiderivative carries over to complex values; it is differentiated again.
    orders = [c for c in conditions if c.has(">", "<", ">=", "<=")]
    has_modulus = identity.result.has("Abs")
    ordered = [name for name in real if has_modulus or any(name in c.free for c in orders)]
    result = _renamed(identity.result, var) / coefficient
    on_axis = conditions if len(real) == len(parameters) else on_the_real_axis(conditions)
    return Claim(result, conditions, on_axis, parameters, real, ordered, count_roots(result) > 0)


def _citation_of(row: Row) -> Citation:
    span = row["var"] if row["lower"] is None else "({var}, {lower}, {upper})".format_map(row)
    return Citation(
        str(Source(row["book"], row["page"], row["label"])),
        json.loads(row["refs"]),
        f"Integral({row['integrand']}, {span})",
        row["result"],
        json.loads(row["conditions"]),
    )


class Prepared:
    """Each stage is decoded from `stored` when it is first needed, or else made from the row."""

    def __init__(self, row: Callable[[], Row], stored: Sequence[str] = ()) -> None:
        self._row, self._stored = row, stored
        self.outline = (
            Outline(*json.loads(stored[0])) if stored else _outline_of(row(), self.left.integral)
        )

    @cached_property
    def entry(self) -> Entry:
        return entry_of(self._row())

    @cached_property
    def left(self) -> Left:
        if not self._stored:
            return _left_of(self._row())
        coefficient, integrand, *ends = map(unpacked, json.loads(self._stored[1]))
        limits = (ends[0], ends[1]) if ends else None
        return Left(coefficient, Integral(integrand, VARIABLE, limits))

    @cached_property
    def claim(self) -> Claim:
        if not self._stored:
            return _claim_of(self.entry, self.left.coefficient)
        result, stated, on_axis, *rest = json.loads(self._stored[2])
        conditions = tuple(map(unpacked, stated))
        real = conditions if on_axis == stated else tuple(map(unpacked, on_axis))
        return Claim(unpacked(result), conditions, real, *rest)

    @cached_property
    def citation(self) -> Citation:
        stored = self._stored
        return Citation(*json.loads(stored[3])) if stored else _citation_of(self._row())

    def encoded(self) -> list[str]:
        """What `stored` takes."""
        coefficient, (integrand, _, limits) = self.left
        left = [packed(term) for term in (coefficient, integrand, *(limits or ()))]
        result, conditions, real, *rest = self.claim
        claim = [packed(result), list(map(packed, conditions)), list(map(packed, real)), *rest]
        stages = self.outline, left, claim, self.citation
        return [json.dumps(stage, separators=(",", ":")) for stage in stages]
