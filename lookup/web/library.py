"""What the routes share: the table that answers, and the stores behind it for browsing."""

from __future__ import annotations

import threading
from collections import Counter, defaultdict
from collections.abc import Callable
from difflib import SequenceMatcher
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Concatenate, NamedTuple, ParamSpec, TypeVar

from flask import abort, current_app

from ...db import Entry, Page, Store, browsing, entries
from ...db.browsing import Selection
from ...tablebuild.index.bundled_cache import bundled_store
from ...tablebuild.index.keys import entry_keys
from ...tablebuild.runtime.worker_process import WorkerProcess
from . import limits
from .lanes import Lanes

if TYPE_CHECKING:
    from ...db.writer import Writer

Arguments = ParamSpec("Arguments")
Made = TypeVar("Made")

KEPT_TALLIES, KEPT_LISTS = 256, 16
RELATED = 5
COMPARED = 200  # characters of two integrals; the comparison takes quadratic time
# Each serves all the applications of a process. Readers have their own, and so hold up no reviewer.
apart = WorkerProcess(limits.APART_SECONDS)  # for corrections
for_pictures, for_pages = (WorkerProcess(limits.APART_SECONDS) for _ in range(2))


class Book(NamedTuple):
    name: str
    statuses: Counter[str]
    to_review: int
    errata: int
    pages: list[browsing.PageRow]
    about: entries.Book


class Library:
    """The own store, if there is one, comes before the bundled one. Threads may share a library."""

    def __init__(self, db: Path | None, bundled: bool) -> None:
        self.db = db
        self.lanes = Lanes(db, bundled)
        self.table = self.lanes.last
        self._own = Store(db) if db else None
        self._stores = [*filter(None, [self._own]), *([bundled_store()] if bundled else [])]
        self._lock = threading.RLock()
        self._ids = lru_cache(KEPT_LISTS)(
            lambda store, _revision, selection: browsing.ids(store, selection)
        )
        self._tally = lru_cache(KEPT_TALLIES)(
            lambda store, _revision, selection: browsing.tally(store, selection)
        )

    def close(self) -> None:
        self.lanes.close()
        for store in self._stores:
            store.close()

    def in_own(
        self,
        query: Callable[Concatenate[Store, Arguments], Made],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> Made | None:
        """None if the server has no database of its own."""
        with self._lock:
            return query(self._own, *args, **kwargs) if self._own else None

    def _in_each(self, query: Callable[[Store], Made]) -> list[Made]:
        with self._lock:
            return [query(store) for store in self._stores]

    def entry(self, entry_id: str) -> Entry:
        """With its bitmap. Aborts with 404."""
        return self.find(entry_id) or abort(404, "no entry has that id")

    def find(self, entry_id: str) -> Entry | None:
        return next(filter(None, self._in_each(lambda store: store.entry(entry_id))), None)

    def writer(self) -> Writer:
        """Only for a request that the guards have let write."""
        from ...db.writer import Writer

        assert self.db
        return Writer(self.db)

    def page(self, book: str, digest: str) -> Page | None:
        page = self.in_own(Store.page_picture, book, digest)
        return page if page and page.picture else None

    def has_bitmap(self, entry_id: str) -> bool:
        return bool(self.in_own(browsing.has_bitmap, entry_id))

    def count(self, selection: Selection) -> int:
        return sum(self._in_each(lambda store: browsing.count(store, selection)))

    def _parts(self, selection: Selection) -> list[tuple[Store, Selection]]:
        """A list's stretches in their order: what the words name exactly comes first."""
        is_split = selection.words and selection.is_named is None
        kinds = (True, False) if is_split else (selection.is_named,)
        return [(s, selection._replace(is_named=kind)) for kind in kinds for s in self._stores]

    def listed(self, selection: Selection, offset: int, limit: int) -> list[Entry]:
        found: list[Entry] = []
        with self._lock:
            for store, part in self._parts(selection):
                if offset < (total := browsing.count(store, part)):
                    found += browsing.listed(store, part, offset, limit - len(found))
                offset = max(0, offset - total)
        return found

    def tally(self, selection: Selection) -> dict[str, Counter[str]]:
        """By facet, then by value."""
        tallies = defaultdict[str, Counter[str]](Counter)
        for found in self._in_each(lambda store: self._tally(store, store.revision(), selection)):
            for (facet, value), total in found.items():
                tallies[facet][value] += total
        return tallies

    def neighbours(self, selection: Selection, entry_id: str) -> tuple[str | None, str | None]:
        """The ids before and after an entry's place in a list, which it may have just left."""
        with self._lock:
            parts = self._parts(selection)
            ids = [name for s, part in parts for name in self._ids(s, s.revision(), part)]
            if entry_id not in ids and not selection.words:
                ids = [name for s, part in parts for name in browsing.ids(s, part, entry_id)]
        if entry_id not in ids:
            return None, None
        before, _, after = [None, *ids, None][(place := ids.index(entry_id)) : place + 3]
        return before, after

    def related(self, entry: Entry) -> list[Entry]:
        """Verified entries whose integrals have most in common with this one's."""
        if not entry.identity:
            return []
        keys, spelled = entry_keys(entry.identity.integral), entry.identity.integral.term.key

        def unlikeness(other: Entry) -> float:
            assert other.identity
            theirs, integral = entry_keys(other.identity.integral), other.identity.integral
            letters = SequenceMatcher(None, spelled[:COMPARED], integral.term.key[:COMPARED], False)
            return -len(keys & theirs) / len(keys | theirs) - letters.ratio()

        found = self._in_each(lambda store: browsing.sharing_keys(store, keys, 4 * RELATED))
        others = (other for some in found for other in some if other.id != entry.id)
        return sorted(others, key=unlikeness)[:RELATED]

    def book(self, name: str) -> Book:
        """Aborts with 404."""
        tally = self.tally(Selection().within("book", name))
        pages = self.in_own(browsing.pages, name) or []
        if not (tally["status"] or pages):
            abort(404, "no book has that name")
        lists = tally["list"]
        return Book(
            name, tally["status"], lists["review"], lists["errata"], pages, self.about(name)
        )

    def about(self, book: str) -> entries.Book:
        return self.in_own(Store.book, book) or entries.Book(book)

    def cited(self, reference: str) -> list[str]:
        """The ids of the entries that have this reference."""
        return [row["id"] for some in self._in_each(lambda s: s.cited(reference)) for row in some]

    def books(self) -> list[Book]:
        names = sorted(self.tally(Selection())["book"], key=str.casefold)
        return [self.book(name) for name in names]


def library() -> Library:
    return current_app.extensions["integrary.library"]
