"""Reads a table's SQLite file.

Reading uses `sqlite3` alone: importing sqlite-utils takes longer than a whole lookup.
"""

from __future__ import annotations

import json
import os
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path, PurePath
from typing import Any, Self

from .entries import Book, Entry, Page, Source, conditions_field, identity_from_json

APPLICATION_ID = 0x496E7467  # "Intg"
FORMAT = 3
BUSY_SECONDS = 30
OLDEST_SQLITE = (3, 27)  # for the full-text index's tokenizer

Row = dict[str, Any]  # an entry with its source, as stored

_ENTRIES = "SELECT *, {} AS png FROM entries JOIN sources ON sources.entry = entries.number"
_BITMAP = "(SELECT png FROM bitmaps WHERE digest = sources.bitmap)"


class StoreError(Exception):
    """A database cannot be used; the message names the file and the cause."""


def file_uri(path: PurePath) -> str:
    """SQLite allows no host in a URI, so a Windows share's server goes into the path."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else "file:////" + uri.removeprefix("file://")


def connect(path: Path, mode: str) -> tuple[sqlite3.Connection, int]:
    """A connection, and the file's format: 0 if the file is empty.

    Raises StoreError, without touching the file, unless it is ours and no newer than we are.
    """
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        needed = ".".join(map(str, OLDEST_SQLITE))
        raise StoreError(
            f"Integrary needs SQLite {needed}; this Python has {sqlite3.sqlite_version}"
        )
    if path.is_dir():
        raise StoreError(f"{path}: is a folder, not a database")
    if mode != "rwc" and not path.exists():
        raise StoreError(f"{path}: no such database")
    try:
        connection = sqlite3.connect(
            f"{file_uri(path.absolute())}?mode={mode}",
            BUSY_SECONDS,
            uri=True,
            check_same_thread=False,
        )
    except sqlite3.Error as error:
        raise StoreError(f"{path}: {error}") from None
    try:
        owner, version, tables = connection.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master WHERE tbl_name != '_sqlite_migrations')"
            " FROM pragma_application_id, pragma_user_version"
        ).fetchone()
    except sqlite3.Error as error:
        cause = "not an Integrary database" if "not a database" in str(error) else str(error)
    else:
        if owner == APPLICATION_ID and version > FORMAT:
            cause = f"format {version} is newer than this Integrary reads ({FORMAT}); upgrade it"
        elif owner == APPLICATION_ID or (owner, version, tables) == (0, 0, 0):
            return connection, version
        else:
            cause = "not an Integrary database"
    connection.close()
    raise StoreError(f"{path}: {cause}")


class Store:
    """One database, open for reading. Raises StoreError if the file is missing or not ours."""

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        # Not "ro": only a connection that may write can roll back what a killed import left.
        # SQLite opens a write-protected file all the same.
        self.connection, version = connect(self.path, "rw")
        if version == 0:
            self.close()
            raise StoreError(f"{path}: not an Integrary database")
        if version < FORMAT:
            self._migrate()
        self.connection.execute("PRAGMA query_only = ON")

    def _migrate(self) -> None:
        """A file that may not be written is read through a migrated temporary copy."""
        from .writer import Writer, migrated_copy

        if os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK):
            Writer(self.path).close()
            return
        with closing(self.connection) as original:
            try:
                self.connection = migrated_copy(original)
            except sqlite3.Error as error:
                raise StoreError(f"{self.path}: {error}") from None

    def close(self) -> None:
        self.connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def rows(self, query: str, arguments: Sequence[Any] = ()) -> list[Any]:
        try:
            return self.connection.execute(query, arguments).fetchall()
        except sqlite3.Error as error:
            raise StoreError(f"{self.path}: {error}") from None

    def _entries(self, where: str, arguments: Sequence[Any], bitmaps: bool) -> Iterator[Entry]:
        return map(entry_of, self._stored(where, arguments, bitmaps))

    def _stored(self, where: str, arguments: Sequence[Any], bitmaps: bool) -> Iterator[Row]:
        cursor = self.connection.cursor()
        cursor.row_factory = sqlite3.Row  # pyright: ignore[reportAttributeAccessIssue]
        query = f"{_ENTRIES.format(_BITMAP if bitmaps else 'NULL')} {where} ORDER BY number"
        try:
            yield from map(dict, cursor.execute(query, arguments))
        except sqlite3.Error as error:
            raise StoreError(f"{self.path}: {error}") from None

    def entries(self, status: str | None = None, bitmaps: bool = False) -> Iterator[Entry]:
        """In the order they were stored."""
        return self._entries("WHERE ?1 IS NULL OR status = ?1", [status], bitmaps)

    def entry(self, entry_id: str) -> Entry | None:
        """With its bitmap."""
        return next(self._entries("WHERE id = ?", [entry_id], True), None)

    def numbered(self, number: int) -> Entry:
        """The entry that a posting names."""
        return next(self._entries("WHERE number = ?", [number], False))

    def filed(self, numbers: Sequence[int]) -> list[Row]:
        """The verified entries among those that postings name, with their formulas unread."""
        where = "WHERE number IN (SELECT value FROM json_each(?)) AND status = 'verified'"
        return list(self._stored(where, [json.dumps(numbers)], False)) if numbers else []

    def status_counts(self) -> dict[str, Counter[str]]:
        """By book."""
        books: dict[str, Counter[str]] = {}
        query = "SELECT book, status, count(*) FROM entries JOIN sources ON entry = number"
        for book, status, count in self.rows(f"{query} GROUP BY 1, 2 ORDER BY 1"):
            books.setdefault(book, Counter())[status] = count
        return books

    def has_page(self, book: str, digest: str) -> bool:
        return bool(self.rows("SELECT 1 FROM pages WHERE book = ? AND digest = ?", [book, digest]))

    def page_picture(self, book: str, digest: str) -> Page | None:
        query = f"SELECT {', '.join(Page._fields)} FROM pages WHERE book = ? AND digest = ?"
        return next((Page(*row) for row in self.rows(query, [book, digest])), None)

    def book(self, name: str) -> Book:
        query = f"SELECT {', '.join(Book._fields)} FROM books WHERE name = ?"
        return next((Book(*row) for row in self.rows(query, [name])), Book(name))

    def cited(self, reference: str) -> list[Row]:
        """The entries that have this reference, with their formulas unread."""
        where = "WHERE number IN (SELECT entry FROM facets WHERE facet = 'reference' AND value = ?)"
        return list(self._stored(where, [reference], False))

    def glyph_dictionary(self, book: str) -> bytes | None:
        found = self.rows("SELECT glyphs FROM books WHERE name = ?", [book])
        return found[0][0] if found else None

    def revision(self) -> int:
        """Changes whenever another connection has written."""
        return self.rows("PRAGMA data_version")[0][0]

    def size(self) -> int:
        """No less than the number of entries, without counting them."""
        return self.rows("SELECT ifnull(max(number), 0) FROM entries")[0][0]

    def count(self, key: int) -> int:
        """How many entries are filed under the key."""
        return self.rows("SELECT ifnull(max(count), 0) FROM keys WHERE key = ?", [key])[0][0]

    def marked(self, key: int, marks: int) -> list[int]:
        """The numbers of the entries filed under the key with no marks but these."""
        query = "SELECT entry FROM postings WHERE key = ? AND NOT marks & ?"
        return [number for (number,) in self.rows(query, [key, ~marks])]

    def search(self, keys: Iterable[int], most: int = -1) -> list[int]:
        """The numbers of the entries filed under all the keys; the rarest key is taken first."""
        wanted = list(set(keys))
        marks = ",".join("?" * len(wanted))
        ordered = self.rows(f"SELECT key FROM keys WHERE key IN ({marks}) ORDER BY count", wanted)
        if len(ordered) < len(wanted):
            return []
        also = " AND EXISTS (SELECT 1 FROM postings WHERE key = ? AND entry = rarest.entry)"
        query = "SELECT entry FROM postings AS rarest WHERE key = ?" + also * (len(wanted) - 1)
        return [number for (number,) in self.rows(f"{query} LIMIT ?", [*chain(*ordered), most])]


def entry_of(row: Row) -> Entry:
    row = row | {key: json.loads(row[key]) for key in ("conditions", "inferred", "evidence", "box")}
    box = row["box"] and tuple(row["box"])
    place = row["book"], row["page"], row["label"], box
    source = Source(*place, row["printed"], row["png"], row["page_digest"])
    inferred = conditions_field(row, "inferred")
    identity, references = identity_from_json(row), tuple(json.loads(row["refs"]))
    return Entry(row["id"], identity, row["status"], source, inferred, row["evidence"], references)
