"""One object for each distinct term, and the results of pure functions of terms.

The same small terms are built, split and printed again and again, in one query and in the next.
Such steps are remembered, within a bound on memory; the answer to an integral never is.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeVar, cast
from weakref import ref

if TYPE_CHECKING:
    from .terms import Term

Function = TypeVar("Function", bound=Callable[..., Any])
MAX_RESULTS = 1 << 14  # of one function
MAX_BYTES = 30_000_000  # of new terms and what is remembered of them; then all is forgotten
TERM_BYTES = 1000  # for each, beside three times its key

living: dict[str, ref[Term]] = {}
_caches: list[Any] = []
_lock = threading.RLock()
_spent = 0

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


def memoized(function: Function) -> Function:
    """For a function of hashable arguments, whose result nobody changes."""
    _caches.append(lru_cache(MAX_RESULTS)(function))
    return cast(Function, _caches[-1])


def interned(term: Term) -> Term:
    """The term, or its twin if there is one."""
    global _spent
    if living.setdefault(term.key, own := ref(term)) is not own:
        with _lock:
            if (twin := living.setdefault(term.key, own)()) is not None:
                return twin
            living[term.key] = own
    _spent += TERM_BYTES + 3 * len(term.key)
    if _spent > MAX_BYTES:
        forget()
    return term


def forget() -> None:
    """Drops all that is remembered. No result changes; the next few queries are slower."""
    global _spent
    with _lock:
        for cache in _caches:
            cache.cache_clear()
        for key in [key for key, known in living.copy().items() if known() is None]:
            del living[key]
        _spent = 0
