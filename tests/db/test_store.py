import shutil
import sqlite3
from pathlib import PureWindowsPath

import pytest
from integrary.db import Page, Store, StoreError, from_json, schema
from integrary.db.store import file_uri
from integrary.db.writer import Writer
from sqlite_utils import Database, Migrations


def entry(name, book="B"):
    return from_json({"id": name, "integrand": "x", "result": "x**2/2", "label": "'; --"}, book)


@pytest.fixture
def writer(tmp_path):
    with Writer(tmp_path / "a ?#% name.db") as opened:
        with opened.transaction():
            for name, keys in (("a", [1, 2]), ("b", [1, 3]), ("c", [1, 2, 3])):
                opened.add(entry(name), keys)
        yield opened


def found(store, keys):
    return [store.numbered(number).id for number in store.search(keys)]


def test_a_search_intersects_its_keys(writer):
    with Store(writer.path) as store:
        assert [found(store, keys) for keys in ([1, 2], [3, 2], [1, 4])] == [["a", "c"], ["c"], []]
        assert store.entry("b") == entry("b")


def test_replacing_an_entry_keeps_its_place_and_refiles_it(writer):
    with writer.transaction():
        assert not writer.add(entry("a", "Other"), [9])
        writer.replace(entry("a", "Other"), [3])
    assert [(e.id, e.source.book) for e in writer.entries()][:2] == [("a", "Other"), ("b", "B")]
    assert (found(writer, [2]), found(writer, [3])) == (["c"], ["a", "b", "c"])


def test_removing_a_book_leaves_nothing_of_it(writer):
    with writer.transaction():
        writer.mark_page(Page("B", "digest", "name"))
        writer.keep_glyph_dictionary("B", b"[]")
        assert writer.remove_book("B") == 3
    for table in ("entries", "sources", "keys", "postings", "pages", "books", "facets", "texts"):
        assert not writer.rows(f"SELECT * FROM {table}"), table


def test_a_failed_transaction_changes_nothing(writer):
    with pytest.raises(KeyError), writer.transaction():
        writer.add(entry("d"), [2])
        raise KeyError
    assert found(writer, [2]) == ["a", "c"]


def test_a_reader_undoes_what_a_killed_writer_left(writer, tmp_path):
    writer.connection.executescript("PRAGMA cache_spill = ON; PRAGMA cache_size = 1")
    with writer.transaction():
        writer.remove_book("B")
        writer.mark_page(Page("B", "digest", "name", bytes(1_000_000)))
        shutil.copy(writer.path, tmp_path / "cut.db")
        shutil.copy(f"{writer.path}-journal", tmp_path / "cut.db-journal")
    assert (tmp_path / "cut.db").stat().st_size > 500_000
    with Store(tmp_path / "cut.db") as store:
        assert found(store, [1]) == ["a", "b", "c"]


def test_an_older_format_is_migrated_when_it_is_opened(writer, monkeypatch):
    later = Migrations("integrary")
    later()(schema.format_1)

    @later()
    def format_99(db):
        db.table("entries").add_column("remark", str)
        db.execute("PRAGMA user_version = 99")

    monkeypatch.setattr("integrary.db.writer.migrations", later)
    for module in ("store", "writer"):
        monkeypatch.setattr(f"integrary.db.{module}.FORMAT", 99)
    with Store(writer.path) as store:
        assert store.rows("SELECT id, remark FROM entries") == [(name, None) for name in "abc"]


@pytest.mark.parametrize("opener", [Store, Writer])
def test_other_files_are_refused_untouched(tmp_path, opener):
    (text := tmp_path / "notes.db").write_text("These are notes, not a database. " * 9)
    with sqlite3.connect(foreign := tmp_path / "foreign.db") as connection:
        connection.execute("CREATE TABLE entries (name)")
    for path in (text, foreign):
        before = path.read_bytes()
        with pytest.raises(StoreError, match=f"{path.name}: not an Integrary database"):
            opener(path)
        assert path.read_bytes() == before


def test_a_full_disk_leaves_no_empty_file(tmp_path, monkeypatch):
    def full(db):
        raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(schema.migrations, "apply", full)
    with pytest.raises(StoreError, match="disk is full"):
        Writer(tmp_path / "table.db")
    assert not list(tmp_path.iterdir())


@pytest.fixture
def released(tmp_path):
    """A database of format 1, whose one entry has a bundled id and the bundled book's name."""
    db = Database(tmp_path / "old.db")
    first = Migrations("integrary")
    first()(schema.format_1)
    first.apply(db)
    lists = dict.fromkeys(("conditions", "inferred"), "[]")
    formula = {"integrand": "x", "var": "x", "result": "x**2/2", "evidence": "{}", **lists}
    db["entries"].insert({"number": 1, "id": "power", "status": "verified", **formula})
    db["sources"].insert({"entry": 1, "book": "Integrary", "box": "null"})
    db.close()
    return tmp_path / "old.db"


@pytest.mark.parametrize("is_protected", [False, True])
def test_a_released_file_opens_and_hides_nothing_bundled(released, monkeypatch, is_protected):
    before = released.read_bytes()
    monkeypatch.setattr("os.access", lambda *_: not is_protected)
    with Store(released) as store:
        (only,) = store.entries()
    assert (only.id, only.source.book) == ("power-own", "Integrary (imported)")
    assert (released.read_bytes() == before) == is_protected


def test_a_windows_share_is_a_uri_without_a_host(writer):
    assert file_uri(PureWindowsPath(r"\\files\my books\t.db")) == "file:////files/my%20books/t.db"
    assert file_uri(PureWindowsPath(r"C:\t.db")) == "file:///C:/t.db"


def test_too_old_an_sqlite_is_named(writer, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 22, 0))
    with pytest.raises(StoreError, match=r"needs SQLite 3\.27"):
        Store(writer.path)
