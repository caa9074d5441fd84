"""Reads the records of a user's file: JSON Lines, a JSON array, CSV, or one formula a line.

Batches of queries and files of entries both come through here.
"""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product
from typing import Any, NamedTuple

from ..formula import FormulaError
from ..formula.core.decoding import decoded_lines

SEPARATORS = ",;\t|"
TITLE_LINES = 30  # may stand above a table's header
_KEYS = frozenset(
    "id integrand var lower upper assume syntax format principal_value result conditions accuracy"
    " label book page status references".split()
)
_SYNONYMS = {
    "from": "lower", "lower_limit": "lower", "to": "upper", "upper_limit": "upper",
    "variable": "var", "assumptions": "assume",
}  # fmt: skip
# Only in a header. In JSON these are among the other keys that a record may carry.
_COLUMNS = {
    "integral": "integrand", "assumption": "assume", "condition": "conditions",
    "answer": "result", "reference": "references",
}  # fmt: skip
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_JSON_OBJECT = re.compile(r"""\[?\s*\{\s*(["'}]|$)""")
_JSON_ARRAY = re.compile(r"""\[\s*([{"\]]|$)""")
_COMMENTS = ("#", "//", "```")  # the last as around a table pasted from a chat
_UNDECODED = "\N{REPLACEMENT CHARACTER}"


class Record(NamedTuple):
    """`fields` is a dict, unless the file holds some other JSON value there or has a fault."""

    place: str  # such as "line 3"
    fields: Any
    fault: str = ""  # a whole message, with the place


@lru_cache(256)
def _usual(key: str) -> str:
    name = re.sub(r"[\s-]+", "_", key.strip().casefold())
    return name if name in _KEYS else _SYNONYMS.get(name, key)


def with_usual_keys(fields: Any) -> Any:
    """`From` becomes `lower`, and so on. Raises FormulaError if two keys then disagree."""
    if not isinstance(fields, Mapping):
        return fields
    renamed: dict[str, Any] = {}
    for key, given in fields.items():
        if renamed.get(name := _usual(key)) is None:
            renamed[name] = given
        elif given is not None and given != renamed[name]:
            raise FormulaError(f"{name} is given twice, with different values")
    return renamed


def _faulty(place: str, fault: str) -> Record:
    return Record(place, None, f"{place} {fault}")


def _record(place: str, fields: Any) -> Record:
    try:
        return Record(place, with_usual_keys(fields))
    except FormulaError as error:
        return Record(place, None, f"{place}: {error}")


def _undecoded(place: str) -> Record:
    return _faulty(place, "is not UTF-8 or UTF-16 text; save it as UTF-8")


def _loaded(text: str) -> Any:
    return json.loads(text, parse_constant=str)  # Python writes Infinity


def _numbered(lines: list[str], skipped: int = 0) -> Iterator[tuple[str, str]]:
    for number, line in enumerate(lines[skipped:], skipped + 1):
        if (text := line.strip()) and not text.startswith(_COMMENTS):
            yield f"line {number}", text


def _json_line(place: str, text: str) -> Record:
    if _UNDECODED in text:
        return _undecoded(place)
    try:
        return _record(place, _loaded(text.removesuffix(",")))
    except (ValueError, RecursionError) as error:
        return _faulty(place, f"is not JSON: {getattr(error, 'msg', error)}")


def _json_document(text: str) -> list[Record]:
    """An array, an object that holds one as the API's bodies do, or one object."""
    whole = _loaded(text)
    if isinstance(whole, dict):
        lists = (whole[key] for key in ("queries", "entries") if isinstance(whole.get(key), list))
        if (listed := next(lists, None)) is None:
            return [_record("line 1", whole)]
        whole = listed
    items = ({"integrand": item} if isinstance(item, str) else item for item in whole)
    return [_record(f"item {number}", item) for number, item in enumerate(items, 1)]


def _json(lines: list[str], first: str) -> list[Record]:
    text = "\n".join(lines)
    try:
        if first.startswith(("[", "{")) and _UNDECODED not in text:
            return _json_document(text)
    except json.JSONDecodeError as error:
        if first == "{" or (first.startswith("[") and error.msg != "Extra data"):
            return [_faulty(f"line {error.lineno}", f"is not JSON: {error.msg}")]
    except (ValueError, RecursionError):
        pass
    return [_json_line(*line) for line in _numbered(lines)]


def _column(cell: str) -> str:
    return _COLUMNS.get(cell.strip().casefold()) or _usual(cell.strip())


def _header(lines: list[str]) -> tuple[int, str, list[str]] | None:
    """How many lines it ends after, the separator, and the columns' keys."""
    numbered = enumerate(islice(lines, TITLE_LINES), 1)
    for (number, line), separator in product(numbered, SEPARATORS):
        with suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            if "integrand" in (columns := list(map(_column, cells))):
                return number, separator, columns
    return None


def _cell(key: str, text: str) -> Any:
    if key in ("assume", "conditions", "references"):
        with suppress(ValueError, RecursionError):
            if isinstance(listed := json.loads(text), list):
                return listed
        return [part.strip() for part in re.split("[;\n]", text) if part.strip()]
    if key == "principal_value":
        return TRUTHS.get(text.casefold(), text)
    if key in ("lower", "upper", "result", "accuracy") and re.fullmatch(r"[-−]?\d+,\d+", text):
        if re.fullmatch(r"[-−]?[1-9]\d{0,2},\d{3}", text):
            raise FormulaError(f"{key}: {text} is ambiguous; write it with a point, or no comma")
        text = text.replace(",", ".")
    if key in ("lower", "upper") and text.lstrip("+-").casefold() == "oo":
        return text.casefold()
    if key == "accuracy":
        with suppress(ValueError):
            return float(text)
    return text


def _row(place: str, columns: list[str], cells: list[str]) -> Record:
    if _UNDECODED in "".join(cells):
        return _undecoded(place)
    if any(cells[len(columns) :]):
        return _faulty(place, "has more cells than the header; put a formula with commas in quotes")
    fields: dict[str, Any] = {}
    try:
        for key, text in zip(columns, cells, strict=False):
            if key and text and fields.setdefault(key, given := _cell(key, text)) != given:
                raise FormulaError(f"{key} is given twice, with different values")
    except FormulaError as error:
        return Record(place, None, f"{place}: {error}")
    if stated := fields.get("assume", []) + fields.get("conditions", []):
        fields["assume"] = fields["conditions"] = stated  # a query's word, and an entry's
    return Record(place, fields)


def _table(lines: list[str], skipped: int, separator: str, columns: list[str]) -> Iterator[Record]:
    separator = separator if columns[1:] else "\x1f"  # with one column, commas need no quotes
    body = (line + "\n" for line in lines[skipped:])
    rows, start = csv.reader(body, delimiter=separator, skipinitialspace=True), skipped + 1
    try:
        for row in rows:
            cells = [cell.strip() for cell in row]
            is_comment = lines[start - 1].startswith(_COMMENTS) and not any(cells[1:])
            if any(cells) and not is_comment and list(map(_column, cells)) != columns:
                yield _row(f"line {start}", columns, cells)
            start = skipped + rows.line_num + 1
    except csv.Error as error:
        yield _faulty(f"line {start}", f"is not CSV: {error}")


def _lines(data: bytes) -> list[str]:
    # Files that were joined keep a byte-order mark each; DOS ends a file with Ctrl-Z.
    return [line.strip("\ufeff\x1a") for line in decoded_lines(data, "replace")]


def _is_json(lines: list[str]) -> bool:
    first = [text for _, text in islice(_numbered(lines), TITLE_LINES)]
    return any(map(_JSON_OBJECT.match, first)) or any(map(_JSON_ARRAY.match, first[:1]))


def has_fields(start: bytes) -> bool:
    """Whether a file that starts so is JSON, or CSV with an `integrand` column."""
    lines = _lines(start)
    is_text = not any("\0" in line for line in lines[:TITLE_LINES])
    return is_text and not start.startswith(b"%PDF") and bool(_header(lines) or _is_json(lines))


def read_records(data: bytes) -> list[Record]:
    """In the file's order. A faulty line is a record too, so that none is dropped in silence.

    A line of plain text becomes `{"integrand": line}`. Blank lines and comments are passed over.
    """
    lines = _lines(data)
    if (header := _header(lines)) and not _is_json(lines[: header[0]]):
        return list(_table(lines, *header))
    if _is_json(lines):
        return _json(lines, next(_numbered(lines))[1])
    return [
        _undecoded(place) if _UNDECODED in text else Record(place, {"integrand": text})
        for place, text in _numbered(lines)
    ]
