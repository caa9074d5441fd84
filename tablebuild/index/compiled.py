"""What the compiled bundled table holds beyond any database: prepared entries, and their nets.

Both depend on this version's normal form, so they are no part of the file format, and are never
read from a user's file.
"""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...db import Store
from .net import Net, net_of
from .prepared import Prepared

_TABLES = (
    "CREATE TABLE prepared (number INTEGER PRIMARY KEY, outline, left_side, claim, citation)",
    "CREATE TABLE nets (shape INTEGER PRIMARY KEY, numbers, net)",
)


def arranged(entries: Mapping[int, Prepared], shape: int) -> tuple[list[int], Net]:
    """The entries' numbers in the order in which they are tried, and the net of that list."""
    numbers = sorted(entries, key=lambda number: (entries[number].outline.order, number))
    return numbers, net_of([entries[number].left.integral for number in numbers], shape)


def add_prepared(store: Store, shapes: Mapping[int, Sequence[int]]) -> None:
    """Within a transaction. `shapes` has the numbers of the entries under each shape's key."""
    rows = store.filed(sorted({number for numbers in shapes.values() for number in numbers}))
    entries = {row["number"]: Prepared(row.copy) for row in rows}
    for statement in _TABLES:
        store.connection.execute(statement)
    store.connection.executemany(
        "INSERT INTO prepared VALUES (?, ?, ?, ?, ?)",
        ((number, *entry.encoded()) for number, entry in entries.items()),
    )
    for shape, numbers in shapes.items():
        parts = arranged({number: entries[number] for number in numbers}, shape)
        texts = (json.dumps(part, separators=(",", ":")) for part in parts)
        store.connection.execute("INSERT INTO nets VALUES (?, ?, ?)", (shape, *texts))


class CompiledStore(Store):
    def __init__(self, path: Path | str) -> None:
        super().__init__(path)
        self.rows("PRAGMA locking_mode = EXCLUSIVE")  # nobody writes, so one read lock will do

    def net(self, shape: int) -> tuple[list[int], Net]:
        """As `arranged`, for the entries filed under a shape's key."""
        found = self.rows("SELECT numbers, net FROM nets WHERE shape = ?", [shape])
        return (json.loads(found[0][0]), json.loads(found[0][1])) if found else ([], [[]])

    def prepared(self, number: int) -> Sequence[str]:
        query = "SELECT outline, left_side, claim, citation FROM prepared WHERE number = ?"
        return self.rows(query, [number])[0]
