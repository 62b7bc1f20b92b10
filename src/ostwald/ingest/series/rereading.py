"""The rows of some intervals, read from their files again."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import fields
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from ostwald.ingest.series.files import File
from ostwald.ingest.series.plan import Plan
from ostwald.ingest.series.rows import Rows, joined
from ostwald.ingest.zones import Integers

Advance = Callable[[float], None]

_IN_MEMORY = 32_000_000
"""More bytes than this wait in a temporary file."""


def _blocks_with(file: File, keys: Integers, plan: Plan) -> list[int]:
    _, earliest, latest = file.summary.blocks.T
    holds = np.searchsorted(keys, plan.keys(latest), "right") > np.searchsorted(keys, plan.keys(earliest))
    numbers: list[int] = np.flatnonzero(holds & (earliest <= latest)).tolist()
    return numbers


def _parts(file: File, lane: int, keys: Integers, plan: Plan) -> Iterator[Rows]:
    """Block by block, at least the rows that one file has in some intervals."""
    own = file.summary.lanes[lane]
    yield own.edge if plan.keeps_rows else own.autumn
    if not plan.keeps_rows and (numbers := _blocks_with(file, keys, plan)):
        from ostwald.ingest.scan.parallel import in_order
        from ostwald.ingest.series.reader import Reader

        reader = Reader(file.path, file.summary.label, plan, file.summary.choices)
        yield from in_order(lambda pending: reader.rows(pending.load())[0][lane].plain, reader.blocks(numbers))
        file.check_unchanged()


def rows_in(file: File, lane: int, keys: Integers, plan: Plan) -> Rows:
    """The rows of one file in some intervals."""
    return joined([rows[np.isin(plan.keys(rows.time), keys)] for rows in _parts(file, lane, keys, plan)])


class _Shelves:
    """Rows that are put aside in any order, and taken back by shelf."""

    def __init__(self, space: IO[bytes], count: int) -> None:
        self._space = space
        self._places: list[list[int]] = [[] for _ in range(count)]

    def put(self, shelf: int, rows: Rows) -> None:
        self._places[shelf].append(self._space.tell())
        for field in fields(Rows):
            np.save(self._space, getattr(rows, field.name))

    def take(self, shelf: int) -> Iterator[Rows]:
        for start in self._places[shelf]:
            self._space.seek(start)
            yield Rows(*(np.load(self._space) for _ in fields(Rows)))


def _shelved(
    space: IO[bytes], files: Sequence[File], lane: int, groups: Sequence[Integers], plan: Plan, advance: Advance
) -> _Shelves:
    shelves, wanted = _Shelves(space, len(groups)), np.unique(np.concatenate(groups))
    done, blocks = 0, sum(len(_blocks_with(file, wanted, plan)) + 1 for file in files)
    for number, file in enumerate(files):
        for rows in filter(len, _parts(file, lane, wanted, plan)):
            keys = plan.keys(rows.time)
            low, high = keys.min(), keys.max()
            for shelf, group in enumerate(groups):
                if group[0] <= high and group[-1] >= low:
                    shelves.put(shelf, rows[np.isin(keys, group)].of_file(number))
            advance((done := done + 1) / blocks)
    return shelves


def rows_by_group(
    files: Sequence[File], lane: int, groups: Sequence[Integers], plan: Plan, advance: Advance
) -> Generator[Rows, None, None]:
    """For each group of intervals, the rows of all files. A group's keys rise.

    One pass serves all groups, and `advance` hears which share of it is done. Without room for a temporary file,
    each group takes a pass of its own.
    """
    nothing, done = files[0].summary.lanes[lane].edge[:0], 0
    with suppress(OSError), SpooledTemporaryFile(_IN_MEMORY) as space:
        shelves = _shelved(space, files, lane, groups, plan, advance)
        while done < len(groups):
            yield joined([nothing, *shelves.take(done)])
            done += 1
    for keys in groups[done:]:
        yield joined([rows_in(file, lane, keys, plan).of_file(number) for number, file in enumerate(files)])
