"""How many threads a call may use."""

import operator
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CPUS = os.cpu_count() or 1
_default = ContextVar("twiddle_workers", default=1)
# More threads than CPUs would spin against each other.
_most_threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else _CPUS


def _use_one_thread() -> None:
    """In a forked child, OpenMP would wait for ever for its parent's threads."""
    global _most_threads
    _most_threads = 1


os.register_at_fork(after_in_child=_use_one_thread)


def _counted(workers: int) -> int:
    workers = operator.index(workers)
    if workers == 0:
        raise ValueError("workers must not be zero")
    if workers < -_CPUS:
        raise ValueError(f"workers value out of range: {workers} is below {-_CPUS}")
    return workers if workers > 0 else _CPUS + 1 + workers


def threads_for(workers: int | None) -> int:
    wanted = _default.get() if workers is None else _counted(workers)
    return wanted if wanted < _most_threads else _most_threads


def get_workers() -> int:
    """The number of workers of a call that names none."""
    return _default.get()


@contextmanager
def set_workers(workers: int) -> Iterator[None]:
    """Within the block, and in this thread, calls that name no `workers` use so many. -1 is every CPU."""
    token = _default.set(_counted(workers))
    try:
        yield
    finally:
        _default.reset(token)
