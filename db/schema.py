"""The file format. A change is a new migration at the end; a released one is never edited."""

from __future__ import annotations

from sqlite_utils import Database, Migrations

from .bundled import BOOK
from .naming import bundled_ids, own_book
from .store import APPLICATION_ID

migrations = Migrations("integrary")

_BROWSING_1 = (
    "CREATE TABLE facets (entry INTEGER, facet TEXT, value TEXT,"
    " PRIMARY KEY (entry, facet, value)) WITHOUT ROWID",
    "CREATE INDEX facets_by_value ON facets (facet, value)",
    "CREATE VIRTUAL TABLE texts USING fts5"
    " (book, page, label, topics, tokenize = 'unicode61 remove_diacritics 2')",
    "CREATE TRIGGER unfile AFTER DELETE ON entries BEGIN"
    " DELETE FROM facets WHERE entry = old.number; DELETE FROM texts WHERE rowid = old.number; END",
)


@migrations()
def format_1(db: Database) -> None:
    texts = ("integrand", "var", "lower", "upper", "result", "conditions", "inferred", "evidence")
    db.table("entries").create(
        {"number": int, "id": str, "status": str, **dict.fromkeys(texts, str), "accuracy": float},
        pk="number",
        not_null=["id", "status"],
    )
    db.table("entries").create_index(["id"], unique=True)
    db.table("bitmaps").create({"digest": str, "png": bytes}, pk="digest")
    place = ("book", "page", "page_digest", "label", "box", "printed", "bitmap")
    db.table("sources").create(
        {"entry": int, **dict.fromkeys(place, str)},
        pk="entry",
        foreign_keys=[("entry", "entries", "number"), ("bitmap", "bitmaps", "digest")],
    )
    db.table("sources").create_index(["book", "page"])
    db.table("sources").create_index(["bitmap"])
    shape = dict.fromkeys(("width", "height", "turns"), int)
    db.table("pages").create(
        {"book": str, "digest": str, "name": str, **shape, "picture": bytes}, pk=("book", "digest")
    )
    db.table("books").create({"name": str, "glyphs": bytes}, pk="name")
    db.table("keys").create({"key": int, "count": int}, pk="key")
    db.execute(
        "CREATE TABLE postings (key INTEGER, entry INTEGER, PRIMARY KEY (key, entry)) WITHOUT ROWID"
    )
    for statement in _BROWSING_1:
        db.execute(statement)
    progress = {"book": str, "state": str, "pages": int, "reports": str, "started": float}
    db.table("uploads").create({"number": int, **progress, "beat": float}, pk="number")
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute("PRAGMA user_version = 1")


def _set_apart_from_bundled(db: Database) -> None:
    """Format 1 let a user's book or id take a bundled name, and so hide the bundled one."""
    columns = {"sources": "book", "pages": "book", "texts": "book", "books": "name"}
    for table, column in columns.items():
        db.execute(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", [own_book(BOOK), BOOK])
    db.execute(
        "UPDATE facets SET value = ? WHERE facet = 'book' AND value = ?", [own_book(BOOK), BOOK]
    )
    for (name,) in db.execute("SELECT id FROM entries").fetchall():
        if name in bundled_ids():
            db.execute("UPDATE OR IGNORE entries SET id = id || '-own' WHERE id = ?", [name])


@migrations()
def format_2(db: Database) -> None:
    """References, what a book says of itself, and the order and context of its pages."""
    db.execute("ALTER TABLE entries ADD COLUMN refs TEXT NOT NULL DEFAULT '[]'")
    for column in ("author", "title", "edition", "year", "conventions"):
        db.execute(f"ALTER TABLE books ADD COLUMN {column} TEXT NOT NULL DEFAULT ''")
    db.execute("ALTER TABLE pages ADD COLUMN place INTEGER NOT NULL DEFAULT 0")
    for column in ("printed", "context"):
        db.execute(f"ALTER TABLE pages ADD COLUMN {column} TEXT NOT NULL DEFAULT ''")
    # It covers the lists of pages, which would otherwise read past every picture.
    columns = ["book", "digest", "place", "printed", "name", "turns", "width"]
    db.table("pages").create_index(columns, "page_list")
    db.table("sources").create_index(["book", "page_digest"])
    db.table("sign_ins").create({"digest": str, "started": float}, pk="digest")
    _set_apart_from_bundled(db)
    db.execute("PRAGMA user_version = 2")


@migrations()
def format_3(db: Database) -> None:
    """The numbers that an entry fixes, as bits. An older entry has none, and is never ruled out."""
    db.execute("ALTER TABLE postings ADD COLUMN marks INTEGER NOT NULL DEFAULT 0")
    db.execute("PRAGMA user_version = 3")
