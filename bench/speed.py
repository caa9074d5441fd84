"""Times lookups beside SymPy's and Maxima's `integrate`, on the same queries in the same run.

Times are CPU times from text to text, misses included. We answer each query once, in a new process
that has been asked nothing beforehand.
"""

from __future__ import annotations

import argparse
import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, closing
from functools import cache
from multiprocessing import get_context
from pathlib import Path

from integrary.lookup import Table
from peers import Maxima, Query, SymPy, Timed, queries

DIRECT_HIT = "x*exp(a*x)"
STARTS = 15
IN_TURNS = 25  # queries that one system answers before the next, so that all meet the same load
PEERS = {"Maxima": Maxima, "SymPy": SymPy}


@cache
def _table() -> Table:
    return Table()


def ours(asked: list[Query]) -> list[Timed]:
    found, table = [], _table()
    for line in map(json.dumps, asked):
        started = time.process_time()
        reply = table.ask(json.loads(line))
        text = json.dumps(reply)
        is_miss = reply["status"] in ("not_found", "error")
        found.append(Timed(time.process_time() - started, None if is_miss else text))
    return found


def percentile(timed: list[Timed], share: float) -> float:
    """In milliseconds, by nearest rank."""
    times = sorted(1000 * one.seconds for one in timed)
    return statistics.median(times) if share == 0.5 else times[int(share * (len(times) - 0.5))]


def compare(path: Path, options: argparse.Namespace) -> None:
    """We answer the whole file; the peers answer the sample, on which medians are compared."""
    every = queries(path, seed=options.seed)
    asked = every[: options.sample]
    whole: list[Timed] = []
    theirs: dict[str, list[Timed]] = {}
    with ExitStack() as stack:
        fresh = stack.enter_context(ProcessPoolExecutor(1, get_context("spawn")))
        peers = {
            name: stack.enter_context(closing(kind(options.limit)))
            for name, kind in PEERS.items()
            if name.lower() in options.peers
        }
        for start in range(0, len(every), IN_TURNS):
            whole += fresh.submit(ours, every[start : start + IN_TURNS]).result()
            for name, peer in peers.items():
                theirs.setdefault(name, []).extend(map(peer.ask, asked[start : start + IN_TURNS]))
    rows = {"Integrary, whole file": whole} if len(asked) < len(whole) else {}
    rows |= {"Integrary": whole[: len(asked)], **theirs}
    print(f"\n{path.name:<24}{'answered':>10}{'median ms':>11}{'90% ms':>10}{'99% ms':>10}")
    for name, timed in rows.items():
        answered = f"{sum(one.answer is not None for one in timed)}/{len(timed)}"
        median, *slow = (percentile(timed, share) for share in (0.5, 0.9, 0.99))
        print(f"{name:<24}{answered:>10}{median:>11.3f}{slow[0]:>10.1f}{slow[1]:>10.1f}")
    medians = {name: percentile(timed, 0.5) for name, timed in rows.items()}
    for peer in sorted(medians.keys() & {"Maxima", "SymPy"}):
        print(f"{peer}'s median over ours: {medians[peer] / medians['Integrary']:.3g}")
    if "SymPy" in rows:
        ratio = medians["SymPy"] / percentile(whole, 0.99)
        print(f"SymPy's median over our 99th percentile: {ratio:.3g}")


def process_seconds(command: list[str], byte_code: str) -> float:
    settings = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": byte_code}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, env=settings)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare_starts() -> None:
    """In turns, after one run of each that compiles the table and the byte code."""
    commands = {
        f"integrary lookup '{DIRECT_HIT}'": ["-m", "integrary.cli", "lookup", DIRECT_HIT],
        "python -c 'import sympy'": ["-c", "import sympy"],
    }
    with tempfile.TemporaryDirectory() as folder:
        runs = [
            [process_seconds([sys.executable, *words], folder) for words in commands.values()]
            for _ in range(1 + STARTS)
        ]
    medians = [1000 * statistics.median(column) for column in zip(*runs[1:], strict=True)]
    print("\nA whole process")
    for name, median in zip(commands, medians, strict=True):
        print(f"{name:<34}{median:>8.0f} ms")
    print(f"SymPy's over ours: {medians[1] / medians[0]:.3g}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="queries, as JSON Lines")
    parser.add_argument("--sample", type=int, help="how many of each file the peers are asked")
    parser.add_argument("--seed", type=int, default=0, help="chooses the sample")
    parser.add_argument("--limit", type=float, default=2, help="a peer's seconds for one query")
    parser.add_argument("--peers", nargs="*", choices=["sympy", "maxima"], help="default: both")
    options = parser.parse_args()
    if options.peers is None:
        options.peers = ["sympy", "maxima"]
    if "maxima" in options.peers and not shutil.which("maxima"):
        print("Maxima is not installed, and is left out.", file=sys.stderr)
        options.peers.remove("maxima")
    if missing := [path for path in options.files if not path.is_file()]:
        parser.error(f"{missing[0]}: no such file")
    for path in options.files:
        compare(path, options)
    compare_starts()


if __name__ == "__main__":
    main()
