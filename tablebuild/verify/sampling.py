"""Parameter values at which to try an identity, all within its conditions."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from random import Random
from typing import Any

from ...formula import Facts, Term, holds, precise
from ...formula.assumptions.sectors import sector_bound
from ...formula.core.conditions import complex_names, relation
from ...formula.core.terms import subterms

Values = dict[str, Any]

SPECIAL = (1, 0, -1, 2, Fraction(1, 2), Fraction(-1, 2), -2, 3)
EDGE_DISTANCE = Fraction(1, 19)  # nearer to an edge of convergence, quadrature cannot decide
FAR = 7  # added to a drawn value: past 2*pi, where many formulas change
REPAIRS = 60
COMPLEX_POINTS = 8
TURNS = (0.85, 0.42, 0.2)  # of a half turn


class Sampler:
    """Seeded. Values are Fractions, or complex where the conditions allow that."""

    def __init__(
        self, names: Sequence[str], conditions: Sequence[Term], seed: int = 0, real: bool = True
    ) -> None:
        """Unless `real`, plain points too leave the axis where a condition needs that."""
        self.real = real
        self.rng = Random(seed)
        self.facts = Facts.of(*conditions)
        subjects = (found[0] for found in map(sector_bound, conditions) if found)
        self.conditions = [*conditions, *(relation("Ne", z) for z in subjects)]  # 0 has no argument
        self.solved = self.facts.fixed_values()
        self.names = [name for name in names if name not in self.solved]
        self.whole = {c.args[0].key for c in conditions if c.op == "Contains"}
        self.complex = complex_names(conditions) & set(self.names)

    def _draw(self, name: str, negative: float = 0.0, spread: bool = False) -> Any:
        rng = self.rng
        sign = -1 if rng.random() < negative else 1
        if name in self.whole:
            return Fraction(sign * rng.randint(0 if spread else 1, 7 if spread else 4))
        low, high = rng.choice(
            [(0.05, 1), (0.2, 1), (1, 3), (2, 6)] if spread else [(0.2, 1), (1, 3)]
        )
        return Fraction(sign * (round(rng.uniform(low, high) * 1009) // 2 * 2 + 1), 1018)

    def _completed(self, point: Values) -> Values:
        return {**point, **{name: precise(term, point, 40) for name, term in self.solved.items()}}

    def broken(self, point: Values) -> Term | None:
        point = self._completed(point) if self.solved else point
        return next((c for c in self.conditions if not holds(c, point)), None)

    def generic(
        self, pinned: Values | None = None, negative: float = 0.0, spread: bool = False
    ) -> Values | None:
        """A random point, mended by redrawing the symbols of whichever condition it breaks."""
        pinned = pinned or {}
        point = {name: self._draw(name, negative, spread) for name in self.names} | pinned
        for attempt in range(REPAIRS):
            if (condition := self.broken(point)) is None:
                return point
            names = self.names if condition.free & self.solved.keys() else sorted(condition.free)
            if not (loose := [name for name in names if name not in pinned]):
                return None
            name, late = self.rng.choice(loose), attempt > REPAIRS // 4
            point[name] = self._draw(name, 0.5 if late else negative, spread or attempt > 4)
            if not self.real and name in self.complex and (late or condition.has("im")):
                point[name] = complex(self._draw(name, 0.3), self._draw(name, 0.5))
            elif late and self.rng.random() < 0.2:  # conditions such as "2*n is whole"
                point[name] = Fraction(round(2 * point[name]), 2)
        return None

    def _edge(self, name: str, direction: int) -> Iterator[Values]:
        """Just inside the first boundary that the symbol meets in that direction, and on it."""
        if not (start := self.generic()) or isinstance(start[name], complex):
            return

        def broken(given: Any) -> Term | None:
            return self.broken({**start, name: given})

        step = Fraction(direction, 1 if name in self.whole else 2)
        strides = (start[name] + k * step for k in range(1, 16))
        if (outside := next((given for given in strides if broken(given)), None)) is None:
            return
        inside, condition = outside - step, broken(outside)
        if name in self.whole:
            yield {**start, name: inside}
            return
        is_closed = condition is not None and any(p.op in ("<=", ">=") for p in subterms(condition))
        for _ in range(38 if is_closed else 4):
            middle = (inside + outside) / 2
            inside, outside = (inside, middle) if broken(middle) else (middle, outside)
        yield {**start, name: (inside - direction * EDGE_DISTANCE).limit_denominator(10**4)}
        if is_closed and abs((exact := inside.limit_denominator(10**5)) - inside) < 2e-11:
            yield {**start, name: exact}

    def _candidates(self) -> Iterator[Values | None]:
        yield from (self.generic() for _ in range(4))
        yield from (self.generic(spread=True) for _ in range(2 + len(self.names)))
        for name in self.names:
            yield self.generic({name: -self._draw(name)})
        yield from (self.generic(negative=0.5, spread=True) for _ in range(2 + 2 * len(self.names)))
        yield self.generic(negative=1.0)
        for name in self.names:
            yield from (point for direction in (-1, 1) for point in self._edge(name, direction))
            yield from (self.generic({name: Fraction(value)}) for value in SPECIAL)
            yield from (self.generic({name: sign * (FAR + self._draw(name))}) for sign in (1, -1))
        for one, other in combinations(self.names, 2):
            shared = self._draw(one if one in self.whole else other)
            yield from (self.generic({one: shared, other: sign * shared}) for sign in (1, -1))
        for _ in range(2 * len(self.names)):
            some = [name for name in self.names if self.rng.random() < 0.7]
            yield self.generic({name: Fraction(self.rng.randint(1, 4)) for name in some}, 0.2)
        yield from self.complex_points()

    def complex_points(self) -> Iterator[Values]:
        """Shifted off the axis, and then turned as far from it as the conditions allow."""
        for k in range(COMPLEX_POINTS * bool(self.complex)):
            if not (point := self.generic(negative=0.3)):
                continue
            for name in self.rng.sample(sorted(self.complex), len(self.complex)):
                way = (1, -1, self.rng.choice((1, -1)))[k % 3]
                moves = [point[name] * cmath.exp(1j * math.pi * way * turn) for turn in TURNS]
                shifted = complex(point[name]) + 0.6j * way * float(self._draw(""))
                moves = [*moves * (2 * k >= COMPLEX_POINTS), shifted]
                point = next((p for z in moves if not self.broken(p := point | {name: z})), point)
            yield point

    def points(self) -> Iterator[Values]:
        """Plain positive points; then signs, edges, integers, large, tied and complex values."""
        seen: set[tuple[Any, ...]] = set()
        for point in self._candidates():
            if point is not None and (mark := tuple(point[n] for n in self.names)) not in seen:
                seen.add(mark)
                if not self.broken(point):
                    yield self._completed(point)
