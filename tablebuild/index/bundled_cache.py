"""Opens the compiled bundled table. A changed checkout compiles it anew, into the user's cache."""

from __future__ import annotations

import hashlib
import os
import tempfile
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from ...db import Entry, StoreError, bundled, places
from .compiled import CompiledStore, add_prepared
from .keys import entry_keys, entry_shapes
from .net import entry_bits

SHIPPED = bundled.TABLES.parent / "bundled.db"  # in a wheel; never in a checkout
BUILT = bundled.TABLES.parents[1] / "build"  # where an editable install leaves it
_COMPILING_CODE = ("formula", "db", "tablebuild/index")


def keys_of(entry: Entry) -> dict[int, int]:
    """Each with its marks. Only verified entries are filed, so only they answer queries."""
    if entry.identity is None or entry.status != "verified":
        return {}
    integral = entry.identity.integral
    shapes = {shape: entry_bits(integral, shape) for shape in entry_shapes(integral)}
    return dict.fromkeys(entry_keys(integral), 0) | shapes


def _fingerprint() -> str:
    """Changes with the tables and with the code that reads and files them."""
    root = bundled.TABLES.parents[1]
    code = [path for folder in _COMPILING_CODE for path in (root / folder).rglob("*.py")]
    stats = [(path.name, *path.stat()[6:9:2]) for path in sorted(code + bundled.table_files())]
    return hashlib.blake2b(repr((str(root), stats)).encode(), digest_size=8).hexdigest()


def _checksum(path: Path) -> str:
    return f"{zlib.crc32(path.read_bytes()):08x}"


def compile_table(target: Path) -> None:
    """Into a new file, which appears whole or not at all."""
    from ...db.writer import Writer

    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        with Writer(Path(scratch, "table.db")) as writer, writer.transaction():
            shapes: dict[int, list[int]] = {}
            for number, entry in enumerate(bundled.bundled_entries(), 1):
                if not writer.add(entry, keys_of(entry)):
                    raise StoreError(f"the bundled table has two entries named {entry.id}")
                for shape in entry_shapes(entry.identity.integral) if entry.identity else ():
                    shapes.setdefault(shape, []).append(number)
            add_prepared(writer, shapes)
        writer.path.replace(target)


def _compile(folder: Path, stem: str) -> Path:
    """The file's name ends in its checksum, by which damage is found."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        compile_table(made := Path(scratch, "table.db"))
        return made.replace(folder / f"{stem}-{_checksum(made)}.db")


def _cached(folder: Path, stem: str) -> CompiledStore | None:
    for path in folder.glob(f"{stem}-*.db"):
        with suppress(OSError, StoreError):
            if path.stem.endswith(_checksum(path)):
                return CompiledStore(path)
            path.unlink()
    return None


def _forget_old(folder: Path, kept: int = 4) -> None:
    """A few are kept, for other installed versions."""
    try:
        for path in sorted(folder.glob("bundled-*.db"), key=os.path.getmtime)[:-kept]:
            path.unlink()
    except OSError:  # another process was quicker, or has the file open
        pass


@cache
def _private(stem: str) -> Path:
    """Compiled for this process alone."""
    import atexit
    import shutil

    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return _compile(folder, stem)


def compile_for_checkout() -> None:
    """It serves until the tables or the code change."""
    if store := _cached(BUILT, stem := f"bundled-{_fingerprint()}"):
        store.close()
    else:
        _compile(BUILT, stem)
        _forget_old(BUILT, 1)


def bundled_store() -> CompiledStore:
    """Compiles the table if the cache lacks it or is damaged. An unwritable cache is bypassed."""
    with suppress(StoreError):
        return CompiledStore(SHIPPED)
    folder, stem = places.cache_folder(), f"bundled-{_fingerprint()}"
    try:
        if not (store := _cached(BUILT, stem) or _cached(folder, stem)):
            store = CompiledStore(_compile(folder, stem))
            _forget_old(folder)
        return store
    except (OSError, StoreError):
        return CompiledStore(_private(stem))
