"""How lookup bears a large table: the time of a query, a worker's memory, and what keys save.

The tables are made up. Each entry is a random function with its derivative, so it is true by
construction; as in books, a few shapes are common and most are rare. Times are CPU times.
"""

from __future__ import annotations

import argparse
import json
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import cache
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from random import Random

from integrary.db import Entry, Source, Store
from integrary.formula import Facts, Term, derivative, read, substitute, symbol, to_text
from integrary.formula.core.conditions import defined
from integrary.formula.core.integral import Identity, Integral
from integrary.formula.core.terms import split_factors
from integrary.lookup import Table
from integrary.lookup.matching.patterns import Pattern
from integrary.tablebuild.index.bundled_cache import keys_of
from integrary.tablebuild.index.keys import form_key, query_keys

FUNCTIONS = (
    "z**K sin(z) cos(z) exp(z) log(z) sqrt(z) 1/z tan(z) atan(z) sinh(z) cosh(z) asin(z) tanh(z) "
    "erf(z) asinh(z) Si(z) Ei(z) besselj(0,z)"
).split()
ARGUMENTS = "C*x C*x+D C*x**K C*x**K+D x**2+C*x+D".split()
JOINTS = "f*g f f+g f/g".split()
OTHER_LETTERS = {"x": symbol("t"), "a": symbol("p"), "b": symbol("q")}
Query = dict[str, str]
HITS = 300
SCANNED = 10_000  # entries, from which the time of a scan of all is estimated
IN_TURNS = 10  # queries that one table answers before the next, so that all meet the same load


def _skewed(rng: Random, texts: list[str]) -> Term:
    """By Zipf's law, with its constants drawn."""
    text = rng.choices(texts, [1 / rank for rank in range(1, len(texts) + 1)])[0]
    drawn = [rng.choice(["a", *"123456789"]), rng.choice(["b", *"123456789"]), rng.choice("23456")]
    return substitute(read(text), dict(zip("CDK", map(read, drawn), strict=True)))


def identities(seed: int) -> Iterator[Identity]:
    """Without end, and no two of one form."""
    rng, seen = Random(seed), set[int]()

    def applied(inner: Term) -> Term:
        return substitute(_skewed(rng, FUNCTIONS), {"z": inner})

    while True:
        f, g = (applied(_skewed(rng, ARGUMENTS)) for _ in "fg")
        joined = substitute(_skewed(rng, JOINTS), {"f": f, "g": g})
        result = applied(joined) if rng.random() < 0.5 else joined
        factor, integrand = split_factors(derivative(result, "x"), "x")
        if "x" in integrand.free and (form := form_key(Integral(integrand, "x"))) not in seen:
            seen.add(form)
            yield Identity(Integral(integrand, "x"), result / factor, defined(1 / factor))


def build(path: Path, size: int, seed: int) -> None:
    from integrary.db.writer import Writer

    partial = path.with_suffix(".partial")
    partial.unlink(missing_ok=True)
    with Writer(partial) as writer, writer.transaction():
        for k, identity in enumerate(islice(identities(seed), size)):
            entry = Entry(f"made-up-{k}", identity, "verified", Source("Made up", label=str(k)))
            writer.add(entry, keys_of(entry))
    partial.rename(path)


def seconds(work: Callable[..., object], *arguments: object) -> float:
    started = time.process_time()
    work(*arguments)
    return time.process_time() - started


@cache
def _table(path: Path) -> Table:
    return Table(path)


def answered(path: Path, queries: list[Query], must_hit: bool) -> list[float]:
    def answer(query: Query) -> None:
        reply = json.loads(json.dumps(_table(path).ask(query)))
        if must_hit and not any(answer["match"] == "exact" for answer in reply["answers"]):
            raise SystemExit(f"{query} is no direct hit in {path}")

    return [seconds(answer, query) for query in queries]


def worker_megabytes(path: Path, queries: list[Query]) -> float:
    """The peak resident size of the web application, once it has answered the queries."""
    from integrary.lookup.web import create_app

    client = create_app(path).test_client()
    for query in queries:
        if (status := client.post("/api/v1/lookup", json=query).status_code) != 200:
            raise SystemExit(f"status {status} for {query}")
    if (own := Path("/proc/self/status")).exists():  # on Linux, ru_maxrss counts the parent too
        return int(own.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def in_order(store: Store, keys: list[int]) -> list[object]:
    """As `Store.search`, but with the keys as they come."""
    also = " AND EXISTS (SELECT 1 FROM postings WHERE key = ? AND entry = first.entry)"
    query = "SELECT entry FROM postings AS first WHERE key = ?" + also * (len(keys) - 1)
    return store.rows(query, keys)


def scan(store: Store, size: int, integral: Integral) -> list[object]:
    """Without keys: every entry's integrand is read and matched."""
    chunks = (range(start, start + 1000) for start in range(1, size + 1, 1000))
    patterns = (Pattern(row.copy) for chunk in chunks for row in store.filed(list(chunk)))
    return [binding for pattern in patterns for binding in pattern.bindings(integral, Facts())]


def compare_orders(path: Path, size: int, asked: list[Integral], rng: Random) -> None:
    part = min(size, SCANNED)
    with Store(path) as store:
        every = [rng.sample(sorted(keys), len(keys)) for keys in map(query_keys, asked)]
        shared = sorted(len(store.search(keys)) for keys in every)
        rows = {
            "rarest key first": [seconds(store.search, keys) for keys in every],
            "keys in arbitrary order": [seconds(in_order, store, keys) for keys in every],
            "a plain scan (estimated)": [seconds(scan, store, part, asked[0]) * size / part],
        }
    print(f"\nFinding candidates among {size:,} entries")
    print(f"entries of a query's shape: median {statistics.median(shared):g}, most {shared[-1]}")
    for name, times in rows.items():
        median, mean = 1000 * statistics.median(times), 1000 * statistics.mean(times)
        print(f"{name:<26}median {median:>10.3f} ms   mean {mean:>10.3f} ms")


def compare_sizes(paths: dict[int, Path], queries: list[Query], must_hit: bool) -> None:
    times: dict[int, list[float]] = {size: [] for size in paths}
    with ExitStack() as stack:
        pools = {size: stack.enter_context(fresh_process()) for size in paths}
        for start in range(0, len(queries), IN_TURNS):
            for size, pool in pools.items():
                some = queries[start : start + IN_TURNS]
                times[size] += pool.submit(answered, paths[size], some, must_hit).result()
    print(f"\n{len(queries)} {'direct hits' if must_hit else 'other queries'}, each asked once")
    for size, own in times.items():
        median, slow = statistics.median(own), statistics.quantiles(own, n=10)[-1]
        ratio = median / statistics.median(times[min(times)])
        print(f"{size:>9,} entries: median {1000 * median:.2f} ms ({ratio:.2f}×)", end="")
        print(f", 90% {1000 * slow:.2f} ms, file {paths[size].stat().st_size / 2**20:.0f} MB")


def fresh_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, get_context("spawn"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="other queries to time, as JSON Lines")
    parser.add_argument("--sizes", type=int, nargs="+", default=[1000, 100_000])
    parser.add_argument("--served", type=int, default=3000, help="entries that the worker is asked")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the tables, or use them")
    options = parser.parse_args()
    sizes, rng = sorted(options.sizes), Random(options.seed)
    if sizes[0] < 2:
        parser.error("a table needs two entries or more")
    more = [json.loads(line) for path in options.files for line in path.open() if line.strip()]
    first = islice(identities(options.seed), min(max(sizes[0], options.served), sizes[-1]))
    integrals = [identity.integral for identity in first]
    texts = (to_text(substitute(integral.integrand, OTHER_LETTERS)) for integral in integrals)
    hits = [{"integrand": text, "var": "t"} for text in texts]
    chosen = rng.sample(range(sizes[0]), min(HITS, sizes[0]))
    with tempfile.TemporaryDirectory() as scratch:
        (folder := options.keep or Path(scratch)).mkdir(parents=True, exist_ok=True)
        paths = {size: folder / f"made-up-{options.seed}-{size}.db" for size in sizes}
        for size, path in paths.items():
            if not path.exists():
                print(f"Making {size:,} entries", file=sys.stderr)
                build(path, size, options.seed)
        compare_sizes(paths, [hits[k] for k in chosen], must_hit=True)
        if more:
            compare_sizes(paths, more, must_hit=False)
        compare_orders(paths[sizes[-1]], sizes[-1], [integrals[k] for k in chosen], rng)
        queries = [*hits[: options.served], *more]
        with fresh_process() as pool:
            peak = pool.submit(worker_megabytes, paths[sizes[-1]], queries).result()
        print(f"\nA worker with {sizes[-1]:,} entries, after {len(queries):,} queries: ", end="")
        print(f"{peak:.0f} MB at most")


if __name__ == "__main__":
    main()
