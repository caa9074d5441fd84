"""Breaks circular reasoning, so that an answer does not depend on what was asked before it."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable
from typing import TypeVar

Answer = TypeVar("Answer")


class _Reasoning(threading.local):
    def __init__(self) -> None:
        self.open: set[Hashable] = set()  # the questions that this thread is working on
        self.breaks = 0


_reasoning = _Reasoning()


def circles_broken() -> int:
    """An answer may be remembered only if this count stood still while it was worked out."""
    return _reasoning.breaks


def unless_circular(question: Hashable, work: Callable[[], Answer], otherwise: Answer) -> Answer:
    """The work's answer, or `otherwise` if the question has come up within its own work."""
    if question in (pending := _reasoning.open):
        _reasoning.breaks += 1
        return otherwise
    try:
        pending.add(question)
        return work()
    finally:
        pending.discard(question)
