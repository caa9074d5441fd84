"""The table that programs ask."""

from __future__ import annotations

import logging
import math
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from ..db import Entry, Store, StoreError, user_table
from ..db.places import is_made
from ..db.records import with_usual_keys
from ..db.references import reference_in
from ..formula import FormulaError, symbol
from ..formula.notations import FORMATS, notation_name
from ..tablebuild.index.bundled_cache import bundled_store
from ..tablebuild.index.prepared import Prepared
from .engine.budget import Budget, OutOfBudget
from .engine.search import Search
from .engine.watchdog import Watchdog
from .matching.index import TableIndex
from .queries import Query, read_query
from .replies import Reply, Style, TypesetReply, outcome
from .replies.remarks import remarks
from .replies.style import PLAIN
from .solutions import Ambiguous, Solution, Step
from .solving import answers, strategy

BUDGET = 10.0  # seconds for one search; counted work ends nearly all long before
LONGEST_REMARK = 3.0  # seconds
OVERRUN, GRACE = 1.1, 0.3  # a share of the budget, and seconds: then a query is stopped by force
LEAST_FOR_REMARKS = 0.1  # seconds; a smaller budget that is used up asks for a quick reply
_FAULT = "the fault is Integrary's, not your query's"
_HINTS = ("column", "suggestion")
_log = logging.getLogger("integrary")


def _answer(
    reply: TypesetReply, query: Query, format: str, shelves: list[TableIndex], budget: Budget
) -> None:
    reply.integral, reply["understood"] = query.integral, query.understood(format)
    if query.notes:
        reply["notes"] = list(query.notes)
    try:
        found = answers(query.integral, query.facts, shelves, budget, query.principal_value)
        reply |= outcome(found, Style(format, query.printer), query.facts)
        reply.solutions = found
    except FormulaError as error:  # the query is sound, but a formula on the way is too large
        reply["message"] = f"the search gave up: {error}"


def _cite(reply: TypesetReply, reference: str, shelves: list[TableIndex], style: Style) -> None:
    """Answers a reference such as DLMF 10.22.43 with the entries that carry it."""
    found: list[Solution] = []
    rows = (row for shelf in shelves for row in shelf.store.cited(reference))
    for entry in (Prepared(row.copy) for row in rows if row["status"] == "verified"):
        if identity := entry.entry.identity:
            integral, result, conditions, accuracy = identity
            names = {name: symbol(name) for name in identity.parameters}
            step = Step("entry", integral, (entry,), names)
            found.append(Solution(result, conditions, (), "exact", (step,), accuracy))
    if not found:
        reply["message"] = f"no entry has the reference {reference}"
        return
    reply.integral, reply.solutions, reply.is_cited = found[0].steps[0].integral, found, True
    reply |= {"understood": style.write(reply.integral.term), **outcome(found, style)}


class Table:
    """A user's database together with the bundled table. Threads may share one.

    Without `db`, the table in the user's data directory is used, once it exists.
    Raises StoreError if `db` is missing or is not an Integrary database.
    """

    def __init__(
        self, db: Path | str | None = None, bundled: bool = True, budget: float = BUDGET
    ) -> None:
        self.budget = budget
        self._lock = threading.Lock()
        self._watchdog = Watchdog()
        self._awaited = user_table() if db is None else None
        self._own = None if db is None else TableIndex(Store(db))
        self._bundled = [TableIndex(bundled_store())] if bundled else []
        self._shelves()

    def _shelves(self) -> list[TableIndex]:
        if self._awaited and not self._own and is_made(self._awaited):
            self._own = TableIndex(Store(self._awaited))
        if not self._own:
            return self._bundled
        self._own.refresh()
        return [self._own, *self._bundled]

    def lookup(
        self,
        integrand: str,
        var: str | None = None,
        lower: str | float | None = None,
        upper: str | float | None = None,
        assume: Iterable[str] = (),
        *,
        syntax: str = "auto",
        format: str = "sympy",
        principal_value: bool = False,
    ) -> TypesetReply:
        """The reply to one query; bad input gives the status "error", and raises nothing."""
        ends = [end if end is None else str(end) for end in (lower, upper)]
        assumed = assume if isinstance(assume, str) else [str(condition) for condition in assume]
        query = {"integrand": str(integrand), "var": var and str(var), "assume": assumed}
        notations = {"syntax": syntax, "format": format, "principal_value": principal_value}
        return self.ask({**query, **notations, "lower": ends[0], "upper": ends[1]})

    def ask(self, query: Any, *, for_people: bool = False) -> TypesetReply:
        """As `lookup`, for a query that came as JSON.

        With `for_people`, SymPy's text is written to be read: Q, and not Symbol('Q').
        """
        started = time.perf_counter()
        reply = TypesetReply(id=query.get("id") if isinstance(query, dict) else None)
        reply |= {"status": "not_found", "ms": 0.0, "answers": []}
        try:
            if not isinstance(query, dict):
                raise FormulaError("a query must be a JSON object")
            with self._lock:
                self._fill(reply, with_usual_keys(query), for_people)
        except FormulaError as error:
            reply |= {"status": "error", "message": str(error)}
            reply |= {key: hint for key in _HINTS if (hint := getattr(error, key, None))}
        except OutOfBudget as error:
            reply["message"] = str(error)
        except StoreError:
            raise
        except Exception as error:  # a fault of ours costs one query, not a batch or a server
            if os.environ.get("INTEGRARY_RAISE"):
                raise
            _log.exception("fault while answering %.500r", query)
            message = f"{_FAULT}: {type(error).__name__}: {error}"
            reply |= {"status": "error", "answers": [], "fault": True, "message": message}
        reply["ms"] = round(1000 * (time.perf_counter() - started), 3)
        return reply

    def _watched(self, work: Callable[[], None], most: float = math.inf) -> None:
        self._watchdog.run(work, OVERRUN * min(self.budget, most) + GRACE)

    def _fill(self, reply: TypesetReply, fields: dict[str, Any], for_people: bool) -> None:
        """The search has one budget, and each remark on its outcome has its own."""
        format = notation_name(fields.get("format"), FORMATS, "format")
        format = PLAIN if for_people and format == "sympy" else format
        shelves, text = self._shelves(), fields.get("integrand")
        if isinstance(text, str) and (reference := reference_in(text)):
            _cite(reply, reference, shelves, Style(format))
            return
        budget, queries = Budget(self.budget), list[Query]()

        def search() -> None:
            queries.append(read_query(fields))
            _answer(reply, queries[0], format, shelves, budget)

        try:
            self._watched(search)
        except OutOfBudget as error:
            reply["message"] = str(error)
        except Ambiguous as error:
            reply["message"] = str(error)
            return
        if not queries or (self.budget < LEAST_FOR_REMARKS and "message" in reply):
            return
        query, style = queries[0], Style(format, queries[0].printer)
        further = Search(shelves, query.facts, budget, strategy)
        for remark in remarks(query, further, reply.solutions, style):
            further.budget = Budget(self.budget)
            self._remark(reply, remark)
        if query.claim:
            from .replies.claims import UNDECIDED, accuracy_of, verdicts

            reply["claim"] = dict(UNDECIDED)
            told = verdicts(
                query, accuracy_of(str(text)), reply.solutions, reply.get("numeric"), style
            )
            self._remark(reply, ({"claim": verdict} for verdict in told))

    def _remark(self, reply: TypesetReply, remark: Iterator[Reply]) -> None:
        """Adds its keys as they come, until it ends or its time is up."""

        def add() -> None:
            for keys in remark:
                notes = [*reply.get("notes", ()), *keys.get("notes", ())]
                reply.update(keys, **({"notes": notes} if notes else {}))

        with suppress(OutOfBudget, FormulaError, Ambiguous):
            self._watched(add, LONGEST_REMARK)

    def entry(self, entry_id: str) -> Entry | None:
        """An entry that an answer names, with its source bitmap."""
        with self._lock:
            return next(
                filter(None, (shelf.store.entry(entry_id) for shelf in self._shelves())), None
            )

    def close(self) -> None:
        for shelf in filter(None, [self._own, *self._bundled]):
            shelf.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
