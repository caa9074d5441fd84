"""The entries most like an integral that was not found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ...db import Entry
from ...formula import Term
from ...formula.core.integral import Integral
from ...formula.core.terms import subterms
from ...formula.functions.table import FUNCTIONS
from .index import TableIndex, candidates

MAX_SHOWN = 3
FARTHEST = 0.2  # the share of two integrals' features that only one of them has
MAX_VARIANTS = 12
MAX_CANDIDATES = 20  # of one variant


def _variants(term: Term, var: str) -> Iterator[Term]:
    """The integrand, then with one operand left out, then its parts."""
    yield term
    if term.op in ("+", "*"):
        moving = (arg for arg in term.args if var in arg.free)
        yield from (term - arg if term.op == "+" else term / arg for arg in moving)
    yield from (part for part in subterms(term) if var in part.free and part.op != "Tuple")


def _features(integral: Integral) -> Counter[str]:
    """Each operator that acts on the variable, with those right under it; and the limits."""
    moving = [t for t in subterms(integral.integrand) if integral.var in t.free]
    features = Counter(t.op for t in moving)
    features.update(f"{t.op} {arg.op}" for t in moving for arg in t.args)
    features.update(f"exponent {t.args[1].value < 0}" for t in moving if t.op == "^")
    features.update(f"limit {k} {end.key}" for k, end in enumerate(integral.limits or ()))
    return features


def _functions(integral: Integral) -> set[str]:
    """The named functions of the variable."""
    return {
        t.op for t in subterms(integral.integrand) if t.op in FUNCTIONS and integral.var in t.free
    }


def nearest(shelves: list[TableIndex], integral: Integral) -> list[Entry]:
    """Entries with the same functions and nearly the same build; often there are none."""
    own, distances = _features(integral), dict[str, tuple[float, Entry]]()
    for variant in islice(_variants(integral.integrand, integral.var), MAX_VARIANTS):
        for entry in candidates(shelves, integral.with_integrand(variant), MAX_CANDIDATES):
            if entry.identity and entry.id not in distances:
                other = _features(entry.identity.integral)
                apart = ((own - other) + (other - own)).total() / ((own + other).total() or 1)
                is_akin = _functions(entry.identity.integral) == _functions(integral)
                distances[entry.id] = apart if is_akin else 1, entry
    ranked = sorted(distances.values(), key=lambda pair: pair[0])
    return [entry for apart, entry in ranked[:MAX_SHOWN] if apart <= FARTHEST]
