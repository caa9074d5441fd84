"""Reads the books that make_pages.py made, and compares the entries with their truth.

    python bench/read_pages.py FOLDER [--faults]

Prints the share read, the fate of the misprints, the gain from each book's glyph dictionary, the
processor time of each stage and the peak memory.
"""

from __future__ import annotations

import argparse
import cmath
import json
import resource
from collections import Counter, defaultdict
from pathlib import Path
from random import Random
from statistics import mean, median

from integrary.db import Entry
from integrary.db.entries import identity_from_json
from integrary.formula import Term, value
from integrary.formula.core.integral import Identity
from integrary.formula.core.terms import is_infinite
from integrary.recognizer.detector.glyph_dictionary import Dictionary
from integrary.recognizer.image.files import pages_of
from integrary.recognizer.model.conventions import load_conventions
from integrary.tablebuild.pages.page_reading import PageTask, read_page
from integrary.tablebuild.verify.trials import closed_part


def _parts(identity: Identity) -> list[Term]:
    integrand, _, limits = identity.integral
    return [integrand, *(limits or ()), *(closed_part(identity) or [identity.result])]


def _equal(one: Term, other: Term) -> bool:
    if one == other or is_infinite(one) or is_infinite(other):
        return one == other
    points = [
        {n: Random(f"{n}{k}").uniform(0.2, 0.9) for n in one.free | other.free} for k in "abc"
    ]
    return all(cmath.isclose(value(one, p), value(other, p), rel_tol=1e-9) for p in points)


def _says(entry: Entry, printed: Identity) -> bool:
    ours, theirs = _parts(entry.identity) if entry.identity else [], _parts(printed)
    return len(ours) == len(theirs) and all(map(_equal, ours, theirs))


def fates(entries: list[Entry], truth: list[dict]) -> list[tuple[str, str]]:
    """What became of each printed formula, then each verified entry that the page does not say."""
    found: list[tuple[str, str]] = []
    matched: set[str] = set()
    for record in truth:
        printed = identity_from_json(record)
        assert printed
        saying = [entry for entry in entries if _says(entry, printed)]
        matched.update(entry.id for entry in saying)
        status = saying[0].status if saying else "missed"
        kind = "true" if record["holds"] else "misprint"
        found.append((f"{kind} {status}", f"{record['integrand']} = {record['result']}"))
        if saying and not record["holds"] and "repair" in saying[0].evidence:
            found.append(("repair", ""))
    strays = (e for e in entries if e.status == "verified" and e.id not in matched)
    return found + [("stray", f"{e.identity.integral.term} = {e.identity.result}") for e in strays]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--faults", action="store_true", help="list what went wrong")
    options = parser.parse_args()
    dictionaries: dict[str, Dictionary] = defaultdict(Dictionary)
    without, counts = Counter[str](), Counter[str]()
    timings: list[tuple[int, dict[str, float]]] = []
    for path in sorted(options.folder.glob("*.png")):
        truth = list(map(json.loads, path.with_suffix(".truth.jsonl").read_text().splitlines()))
        book = path.stem.partition("-")[0]
        result = read_page(PageTask(pages_of(path)[0], book, load_conventions()))
        without.update(fate for fate, _ in fates(result.entries, truth))
        result.learn(dictionaries[book])
        for fate, formula in fates(result.entries, truth):
            counts[fate] += 1
            if options.faults and fate not in ("true verified", "misprint suspect", "repair"):
                print(f"{path.stem}: {fate}: {formula}", flush=True)
        timings.append((len(truth), result.seconds))
    true, wrong = (sum(n for f, n in counts.items() if f.startswith(k)) for k in ("true", "mis"))
    print(f"{len(timings)} pages, {true} true formulas, {wrong} misprints")
    for title, tally in (("with", counts), ("without", without)):
        read = tally["true verified"]
        print(f"read {title} the glyph dictionary: {read} ({read / true:.1%})")
    print(f"verified, but not what the page says: {counts['stray']}")
    print(f"true, but held suspect: {counts['true suspect']}")
    print(f"misprints suspect: {counts['misprint suspect']}, with a repair: {counts['repair']}")
    print(f"misprints verified: {counts['misprint verified']}")
    for stage in dict.fromkeys(stage for _, seconds in timings for stage in seconds):
        print(f"  {stage}: {mean(seconds.get(stage, 0) for _, seconds in timings):.2f} s a page")
    totals = [sum(seconds.values()) for _, seconds in timings]
    print(f"processor seconds a page: median {median(totals):.1f}, most {max(totals):.1f}")
    if full := [total for total, (size, _) in zip(totals, timings, strict=True) if size >= 25]:
        print(f"  of 25 formulas or more: median {median(full):.1f}, most {max(full):.1f}")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
