"""Readings that share their times: the columns of one table, or one tag of a long table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ostwald.ingest.scan.account import State
from ostwald.ingest.zones import Integers

Selection = slice | NDArray[np.intp] | NDArray[np.bool_]


@dataclass(frozen=True)
class ReadingRows:
    """The last axis of every array runs over the rows."""

    time: Integers
    line: Integers
    file: NDArray[np.int32]
    values: NDArray[np.float64]
    states: NDArray[np.uint8]
    remarks: NDArray[np.uint32]
    """`values`, `states` and `remarks` have one line for each column. See `Account.code_of` for the remarks."""
    availability: NDArray[np.float64]
    """From 0 to 1. It has one line for each column, or no line if the source has no column of availability."""
    ids: Integers
    """A hash of the row's `row_id`, or 0. It has one line, or no line if the source has no such key."""

    def __len__(self) -> int:
        return len(self.time)

    @property
    def arrays(self) -> list[NDArray[Any]]:
        return list(vars(self).values())

    def __getitem__(self, which: Selection) -> "ReadingRows":
        if isinstance(which, slice):
            return ReadingRows(*(array[..., which] for array in self.arrays))
        which = np.flatnonzero(which) if which.dtype == bool else which
        return ReadingRows(*(array.take(which, axis=-1) for array in self.arrays))

    def state_counts(self) -> Integers:
        """For each column, the number of readings in each State."""
        counts = np.array([np.bincount(states[states != 0], minlength=len(State)) for states in self.states])
        counts[:, State.GOOD] = len(self) - counts.sum(axis=1)
        return counts

    def of_file(self, number: int) -> "ReadingRows":
        return replace(self, file=np.full(len(self), number, np.int32))

    def in_order(self) -> "ReadingRows":
        """By time, then by file and line."""
        if (self.time[1:] > self.time[:-1]).all():
            return self
        return self[np.lexsort((self.line, self.file, self.time))]


def joined(parts: Sequence[ReadingRows]) -> ReadingRows:
    return ReadingRows(*(np.concatenate(arrays, axis=-1) for arrays in zip(*(p.arrays for p in parts), strict=True)))


def starts_of(keys: Integers) -> NDArray[np.intp]:
    """Where each run of equal keys starts."""
    return np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]])[: len(keys)])
