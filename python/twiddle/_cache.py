"""The plans that are kept between calls."""

from typing import NamedTuple

from . import _core


class CacheInfo(NamedTuple):
    """What the plan cache holds, and its bounds. Bytes are scratch plus an estimate of the tables."""

    plans: int
    most_plans: int
    bytes: int
    most_bytes: int


def cache_info() -> CacheInfo:
    """What the plan cache holds now."""
    return CacheInfo(*_core.cache_info())


def clear_cache() -> None:
    """Frees every cached plan. Calls that are running keep theirs until they end."""
    _core.clear_cache()
