"""Disguises the bundled definite integrals, asks for them, and compares with quadrature."""

from __future__ import annotations

import argparse
import cmath
import sys
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from random import Random
from typing import Any, NamedTuple

from integrary.db.bundled import bundled_entries
from integrary.formula import (
    FormulaError,
    Term,
    holds,
    number,
    precise,
    read,
    read_condition,
    substitute,
    symbol,
    to_text,
)
from integrary.formula.core.integral import Identity, Integral
from integrary.formula.core.terms import factors, is_infinite
from integrary.formula.numeric.quadrature import integrate
from integrary.lookup import Table
from integrary.tablebuild.verify.sampling import Sampler

LETTERS = "abcdfghjkmnpqrsvw"
SCALES = (1, 1, 2, -1, Fraction(1, 3), Fraction(-3, 2))
SHIFTS = (0, 0, 0, 1, Fraction(-1, 2))
OUTSIDE_SHARE = 0.25  # of the tries have a parameter negated, whatever the entry's conditions say
INFINITE = ("oo", "-oo", "zoo")


class Disguise(NamedTuple):
    query: dict[str, Any]
    integral: Integral
    point: dict[str, Fraction]


def disguised(identity: Identity, rng: Random) -> Disguise | None:
    """With new letters or numbers for the parameters, and the variable scaled and shifted."""
    sampler = Sampler(identity.parameters, identity.conditions, rng.randrange(10**6))
    if (drawn := sampler.generic(negative=0.3, spread=True)) is None:
        return None
    rounded = {name: Fraction(round(2 * given), 2) for name, given in drawn.items()}
    drawn = rounded if rng.random() < 0.4 and not sampler.broken(rounded) else drawn
    if drawn and rng.random() < OUTSIDE_SHARE:
        drawn[rng.choice(sorted(drawn))] *= -1
    values, point, assumed = dict[str, Term](), dict[str, Fraction](), list[str]()
    for (name, given), letter in zip(drawn.items(), rng.sample(LETTERS, len(drawn)), strict=True):
        if rng.random() < (0.7 if given.denominator < 3 else 0.2):
            values[name] = number(given)
            continue
        way = rng.choice((1, 1, -1, 2))
        values[name], point[letter] = way * symbol(letter), given / way
        if given and rng.random() < 0.7:
            assumed.append(f"{letter} {'>' if given / way > 0 else '<'} 0")
    values |= {name: substitute(term, values) for name, term in sampler.solved.items()}
    var, scale, shift = rng.choice("xtuyz"), Fraction(rng.choice(SCALES)), rng.choice(SHIFTS)
    integrand, old, limits = identity.integral
    integrand = substitute(integrand, {**values, old: scale * symbol(var) + shift})
    integrand *= rng.choice((1, 1, 3, Fraction(-2, 5)))
    low, high = (
        end * (1 if scale > 0 else -1)
        if is_infinite(end)
        else (substitute(end, values) - shift) / scale
        for end in limits or ()
    )
    shuffled = rng.sample(factors(integrand), len(factors(integrand)))
    text = "*".join(f"({to_text(factor)})" for factor in shuffled)
    query = {"integrand": text, "var": var, "lower": to_text(low), "upper": to_text(high)}
    return Disguise(query | {"assume": assumed}, Integral(integrand, var, (low, high)), point)


def verdict(table: Table, disguise: Disguise) -> str:
    """right, wrong, missed, or unjudged where quadrature cannot tell."""
    reply, point = table.ask({**disguise.query, "syntax": "sympy"}), disguise.point
    results = [
        answer["result"]
        for answer in reply["answers"]
        if all(holds(read_condition(c), point) for c in answer["conditions"] + answer["provisos"])
    ] + ["zoo"] * (reply["status"] == "diverges")
    if not results:
        return "missed"
    integrand, var, limits = disguise.integral
    assert limits
    try:
        truth = integrate(integrand, var, *limits, point)
    except (OverflowError, MemoryError):  # of mpmath, on a number such as exp(exp(100))
        return "unjudged"
    if truth.diverges:
        return "right" if all(result in INFINITE for result in results) else "wrong"
    if not cmath.isfinite(truth.value):
        return "unjudged"
    allowed = 1e-6 * abs(truth.value) + 1e-8 * truth.mass + 1e-40  # the integrand may be 0
    gaps = (
        cmath.inf if result in INFINITE else complex(precise(read(result), point, 60)) - truth.value
        for result in results
    )
    return "right" if all(abs(gap) <= allowed for gap in gaps) else "wrong"


@cache
def definite_identities() -> list[Identity]:
    return [e.identity for e in bundled_entries() if e.identity and e.identity.integral.limits]


def tries(table: Table, count: int, first_seed: int = 0) -> Iterator[tuple[str, Disguise]]:
    identities = definite_identities()
    seed = first_seed
    while count:
        rng, seed = Random(seed), seed + 1
        try:
            disguise = disguised(rng.choice(identities), rng)
        except FormulaError:  # the integrand has no value at these parameters
            continue
        if disguise:
            count -= 1
            yield verdict(table, disguise), disguise


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tries", nargs="?", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=0, help="of the first try")
    parser.add_argument("--misses", action="store_true", help="list them too")
    options = parser.parse_args()
    totals: Counter[str] = Counter()
    with Table() as table:
        for found, disguise in tries(table, options.tries, options.seed):
            totals[found] += 1
            if sys.stderr.isatty() or not totals.total() % 500:
                print(f"{totals.total()} tried", end="\r", file=sys.stderr)
            if found == "wrong" or (found == "missed" and options.misses):
                print(found, disguise.query, disguise.point, flush=True)
    print(dict(totals))
    raise SystemExit(totals["wrong"] > 0)


if __name__ == "__main__":
    main()
