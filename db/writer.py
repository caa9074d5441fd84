"""Writes to a table's SQLite file, creating or migrating it first."""

from __future__ import annotations

import hashlib
import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from sqlite_utils import Database

from ..formula import to_text
from .entries import PARTICULARS, Book, Entry, Page, identity_to_json
from .facets import file_entry
from .schema import migrations
from .store import FORMAT, Store, StoreError, connect


def migrated_copy(original: sqlite3.Connection) -> sqlite3.Connection:
    """In a temporary file, which SQLite removes when the connection closes."""
    original.backup(copy := sqlite3.connect("", check_same_thread=False))
    migrations.apply(Database(copy, execute_plugins=False))
    copy.commit()
    return copy


class Writer(Store):
    """Change the file inside `transaction()` only."""

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        is_new = not self.path.exists()
        self.connection, version = connect(self.path, "rwc")
        self.db = Database(self.connection, execute_plugins=False)
        # Readers are locked out from the first write to the file; put that off until the commit.
        self.connection.execute("PRAGMA cache_spill = OFF")
        try:
            if version < FORMAT:
                with self.transaction():
                    migrations.apply(self.db)
        except StoreError:
            self.close()
            with suppress(OSError):  # as on a full disk: leave no empty file behind
                if is_new and not self.path.stat().st_size:
                    self.path.unlink()
            raise

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. Raises StoreError if the disk is full or the file stays locked."""
        is_outermost = not self.connection.in_transaction
        try:
            if is_outermost:  # a deferred transaction would fail, not wait, beside another writer
                self.connection.execute("BEGIN IMMEDIATE")
            with self.db.atomic():
                yield
            if is_outermost:
                self.connection.commit()
        except sqlite3.Error as error:
            raise StoreError(f"{self.path}: {error}") from None
        finally:
            if is_outermost:
                self.connection.rollback()

    def _number(self, entry_id: str) -> int | None:
        found = self.rows("SELECT number FROM entries WHERE id = ?", [entry_id])
        return found[0][0] if found else None

    def add(self, entry: Entry, keys: Iterable[int]) -> bool:
        """False, and nothing changes, if an entry with that id is there already.

        `keys` may map each key to the marks that are filed with it.
        """
        if self._number(entry.id) is not None:
            return False
        self._put(entry, keys, None)
        return True

    def replace(self, entry: Entry, keys: Iterable[int]) -> None:
        """Store an entry in the place of the one with its id. Pass it with its bitmap."""
        gone = self._remove("SELECT number FROM entries WHERE id = ?", entry.id)
        self._put(entry, keys, gone[0] if gone else None)

    def remove(self, entry_id: str) -> None:
        self._remove("SELECT number FROM entries WHERE id = ?", entry_id)

    def remove_book(self, book: str) -> int:
        """With its pages and its glyph dictionary. Returns the number of its entries."""
        gone = self._remove("SELECT entry FROM sources WHERE book = ?", book)
        self.connection.execute("DELETE FROM pages WHERE book = ?", [book])
        self.connection.execute("DELETE FROM books WHERE name = ?", [book])
        return len(gone)

    def _remove(self, chosen: str, argument: str) -> list[int]:
        """`chosen` is a query for entries' numbers; returns them."""
        numbers = [number for (number,) in self.rows(chosen, [argument])]
        among, listed = "IN (SELECT value FROM json_each(?))", [json.dumps(numbers)]
        bitmaps = self.rows(f"SELECT DISTINCT bitmap FROM sources WHERE entry {among}", listed)
        keys = self.rows(f"SELECT key FROM postings WHERE entry {among}", listed)
        self.connection.execute(f"DELETE FROM postings WHERE entry {among}", listed)
        self.connection.executemany("UPDATE keys SET count = count - 1 WHERE key = ?", keys)
        self.connection.executemany("DELETE FROM keys WHERE key = ? AND count = 0", set(keys))
        self.connection.execute(f"DELETE FROM sources WHERE entry {among}", listed)
        self.connection.execute(f"DELETE FROM entries WHERE number {among}", listed)
        unused = "NOT EXISTS (SELECT 1 FROM sources WHERE bitmap = ?1)"
        self.connection.executemany(f"DELETE FROM bitmaps WHERE digest = ?1 AND {unused}", bitmaps)
        return numbers

    def _put(self, entry: Entry, keys: Iterable[int], number: int | None) -> None:
        source, row = entry.source, identity_to_json(entry.identity)
        row |= {
            "number": number,
            "id": entry.id,
            "status": entry.status,
            "conditions": json.dumps(row["conditions"]),
            "inferred": json.dumps([to_text(condition) for condition in entry.inferred]),
            "evidence": json.dumps(dict(entry.evidence)),
            "refs": json.dumps(entry.references),
        }
        number = self._insert("entries", row)
        digest = source.bitmap and hashlib.blake2b(source.bitmap, digest_size=16).hexdigest()
        if digest:
            self._insert("bitmaps", {"digest": digest, "png": source.bitmap}, "OR IGNORE")
        place = {"entry": number, "box": json.dumps(source.box), "bitmap": digest}
        self._insert("sources", {**source._asdict(), **place})
        file_entry(self.connection, number, entry)
        marks = keys if isinstance(keys, Mapping) else dict.fromkeys(keys, 0)
        postings = [(key, number, bits) for key, bits in marks.items()]
        self.connection.executemany("INSERT INTO postings VALUES (?, ?, ?)", postings)
        self.connection.executemany(
            "INSERT INTO keys VALUES (?, 1) ON CONFLICT (key) DO UPDATE SET count = count + 1",
            [posting[:1] for posting in postings],
        )

    def _insert(self, table: str, row: dict[str, object], policy: str = "") -> int | None:
        """`Table.insert` inspects the schema at every call, which large imports cannot afford."""
        marks = ", ".join("?" * len(row))
        query = f"INSERT {policy} INTO {table} ({', '.join(row)}) VALUES ({marks})"
        return self.db.execute(query, list(row.values())).lastrowid

    def mark_page(self, page: Page) -> None:
        self._insert("pages", page._asdict(), "OR REPLACE")

    def keep_glyph_dictionary(self, book: str, glyphs: bytes) -> None:
        self._insert("books", {"name": book}, "OR IGNORE")
        self.connection.execute("UPDATE books SET glyphs = ? WHERE name = ?", [glyphs, book])

    def keep_book(self, book: Book) -> None:
        """Its glyph dictionary stays."""
        row = {**book._asdict(), "glyphs": self.glyph_dictionary(book.name)}
        self._insert("books", row, "OR REPLACE")

    def describe(self, name: str, particulars: Mapping[str, str | None]) -> None:
        """Set a book's author, title, edition or year; what is None stays as it is."""
        given = {key: text for key in PARTICULARS if (text := particulars.get(key)) is not None}
        with self.transaction():
            self.keep_book(self.book(name)._replace(**given))
