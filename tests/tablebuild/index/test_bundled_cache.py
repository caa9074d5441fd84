import pytest
from integrary.db import StoreError, bundled, places
from integrary.db.writer import Writer
from integrary.tablebuild.index import bundled_cache


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """Of a table with one entry."""
    only = bundled.parse_entry("only: x = x**2/2", "test")
    monkeypatch.setattr(bundled, "bundled_entries", lambda: [only])
    monkeypatch.setattr(places, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(bundled_cache, "_fingerprint", lambda: tmp_path.name)
    return tmp_path / "cache"


def opened():
    with bundled_cache.bundled_store() as store:
        assert [entry.id for entry in store.entries()] == ["only"]
        return store.path


@pytest.mark.parametrize("kept", [0, 50, 8192])
def test_a_damaged_cache_is_rebuilt(cache, kept):
    sound = opened().read_bytes()
    opened().write_bytes(sound[:kept].ljust(len(sound), b"\xff"))
    assert [opened()] == list(cache.iterdir())


def test_a_cache_that_cannot_be_made_is_bypassed(cache):
    cache.write_text("a file in the folder's place")
    assert opened().parent != cache


def test_a_cache_on_a_full_disk_is_bypassed(cache, monkeypatch):
    def add(writer, *given, add=Writer.add):
        if cache in writer.path.parents:
            raise StoreError("database or disk is full")
        return add(writer, *given)

    monkeypatch.setattr(Writer, "add", add)
    assert opened().parent != cache


def test_a_shipped_table_needs_no_cache(cache, tmp_path, monkeypatch):
    bundled_cache.compile_table(shipped := tmp_path / "bundled.db")
    monkeypatch.setattr(bundled_cache, "SHIPPED", shipped)
    assert opened() == shipped and not cache.exists()


def test_an_editable_install_serves_until_the_checkout_changes(cache, tmp_path, monkeypatch):
    monkeypatch.setattr(bundled_cache, "BUILT", built := tmp_path / "build")
    bundled_cache.compile_for_checkout()
    assert opened().parent == built and not cache.exists()
    monkeypatch.setattr(bundled_cache, "_fingerprint", lambda: "changed")
    assert opened().parent == cache
