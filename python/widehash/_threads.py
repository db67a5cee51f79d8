"""The limit on the threads of one call."""

import operator
import os
import sys
from typing import SupportsIndex

_VARIABLE = "WIDEHASH_THREADS"


def limit(threads: SupportsIndex | None) -> int | None:
    """The argument, or else the environment's setting. None stands for every core."""
    if threads is None:
        return _default()
    try:
        count = operator.index(threads)
    except TypeError:
        raise TypeError(f"threads must be an int or None, not {type(threads).__name__}") from None
    if count < 1:
        raise ValueError("threads must be 1 or more")
    return min(count, sys.maxsize)


def _default() -> int | None:
    if setting := os.environ.get(_VARIABLE, "").strip():
        if not setting.isdecimal() or int(setting) < 1:
            raise ValueError(f"{_VARIABLE} must be a whole number of 1 or more, not {setting!r}")
        return limit(int(setting))
    # Spark already runs a task on each core.
    context = getattr(sys.modules.get("pyspark.taskcontext"), "TaskContext", None)
    return None if context is None or context.get() is None else 1
