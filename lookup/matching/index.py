"""Finds the entries that might match an integral, in one or more stores."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial

from ...db import Entry, Store
from ...db.store import Row, entry_of
from ...formula.core.integral import Integral
from ...tablebuild.index.compiled import CompiledStore, arranged
from ...tablebuild.index.keys import form_key, query_keys, shape_key
from ...tablebuild.index.net import Net, passing, query_bits
from .patterns import Pattern

KEPT_PATTERNS = 6000
KEPT_SEARCHES = 2048
KEPT_COUNTS = 1 << 14
LARGE = 5000  # entries; in a larger store, those of the query's own form are tried first
CROWD = 50  # entries of one shape in such a store, beyond which its special cases are not sought

Keys = frozenset[int]


class TableIndex:
    """One store, with its recent searches and patterns kept until the file changes."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.revision = store.revision()
        self.is_large = store.size() > LARGE and not isinstance(store, CompiledStore)
        self.count = lru_cache(KEPT_COUNTS)(store.count)
        self.fitting = lru_cache(KEPT_SEARCHES)(self._fitting)
        self._net = lru_cache(KEPT_SEARCHES)(
            store.net if isinstance(store, CompiledStore) else self._made_net
        )
        self._patterns: dict[int, Pattern] = {}

    def _made_net(self, shape: int, keys: Keys) -> tuple[list[int], Net]:
        return self._arranged(self.store.search(keys), shape)

    def _arranged(self, numbers: list[int], shape: int) -> tuple[list[int], Net]:
        unknown = [number for number in numbers if number not in self._patterns]
        self._patterns.update((r["number"], Pattern(r.copy)) for r in self.store.filed(unknown))
        return arranged({n: self._patterns[n] for n in numbers if n in self._patterns}, shape)

    def _row(self, number: int) -> Row:
        return self.store.filed([number])[0]

    def _pattern(self, number: int) -> Pattern:
        if (pattern := self._patterns.get(number)) is None:
            assert isinstance(self.store, CompiledStore)  # others' are read with their net
            stored = self.store.prepared(number)
            pattern = self._patterns[number] = Pattern(partial(self._row, number), stored)
        return pattern

    def _fitting(self, integral: Integral, narrowly: bool) -> list[Pattern]:
        if len(self._patterns) > KEPT_PATTERNS:
            self._forget()
        shape = shape_key(integral)
        if isinstance(self.store, CompiledStore):
            numbers, net = self._net(shape)
        elif not (count := self.count(shape)):
            return []
        elif narrowly:
            numbers, net = self._net(shape, frozenset([form_key(integral)]))
        elif self.is_large and (count > CROWD or not integral.parameters):
            numbers, net = self._arranged(self.store.marked(shape, query_bits(integral)), shape)
        else:
            numbers, net = self._net(shape, query_keys(integral))
        return [self._pattern(numbers[place]) for place in passing(net, integral)]

    def _forget(self) -> None:
        for cache in (self.count, self._net, self.fitting):
            cache.cache_clear()
        self._patterns.clear()  # last, so that no net outlives its patterns if this is cut short

    def refresh(self) -> None:
        if (revision := self.store.revision()) != self.revision:
            self.revision, self.is_large = revision, self.store.size() > LARGE
            self._forget()


def candidates(shelves: list[TableIndex], integral: Integral, most: int) -> Iterator[Entry]:
    """The first of those that are filed under the integral's keys."""
    keys = query_keys(integral)
    for shelf in shelves:
        rows = shelf.store.filed(shelf.store.search(keys, most))
        most -= len(rows)
        yield from map(entry_of, rows)


def has_more(shelves: list[TableIndex], integral: Integral) -> bool:
    """Whether a large store has entries of the integral's shape."""
    return any(shelf.is_large and shelf.count(shape_key(integral)) for shelf in shelves)


def fitting(shelves: list[TableIndex], integral: Integral, narrowly: bool) -> list[Pattern]:
    """The candidates worth matching; if `narrowly`, of a large store only the same form."""
    found: list[Pattern] = []
    for shelf in shelves:
        found += shelf.fitting(integral, narrowly and shelf.is_large)
    return found
