"""Working on a few blocks at a time. Polars, NumPy and hashlib all release the interpreter's lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

Item = TypeVar("Item")
Done = TypeVar("Done")

WORKERS = 3
"""One more than two cores can serve, as a worker waits while Polars' own threads parse its block."""


@cache
def _pool(workers: int, process: int) -> ThreadPoolExecutor:
    """The same threads serve every file, because glibc holds on to freed memory for each new one.

    A forked process has none of them, and so gets a pool of its own.
    """
    return ThreadPoolExecutor(workers)


def in_order(work: Callable[[Item], Done], items: Iterable[Item]) -> Iterator[Done]:
    """Like `map`. Only a few items are taken ahead, which bounds the memory."""
    waiting: deque[Future[Done]] = deque()
    pool = _pool(WORKERS, os.getpid())
    try:
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) > WORKERS:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        wait([future for future in waiting if not future.cancel()])
