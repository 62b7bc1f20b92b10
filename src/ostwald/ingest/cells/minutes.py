"""Runs of time cells that differ only in their seconds. One cell of each run needs to be read as a time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ostwald.ingest.cells.timetext import Shape, shape_of

Characters = NDArray[np.uint8]
"""One row of bytes for each cell."""

_WORD = 8


@dataclass(frozen=True)
class Minutes:
    shape: Shape
    """Of the first cell."""
    firsts: NDArray[np.intp]
    """Where each run starts."""
    lengths: NDArray[np.intp]
    seconds: NDArray[np.uint8]
    """Of each cell."""

    def spread(self, times: NDArray[np.int64], unreadable: int) -> NDArray[np.int64]:
        """The milliseconds of all cells, from those of each run's first."""
        every = np.repeat(times - self.seconds[self.firsts].astype(np.int64) * 1000, self.lengths)
        every += self.seconds.astype(np.uint16) * np.uint16(1000)
        if (lost := times == unreadable).any():
            every[np.repeat(lost, self.lengths)] = unreadable
        return every


def _starts_of_runs(cells: Characters, ignored: slice) -> NDArray[np.intp]:
    """Compares each cell with the one before, eight bytes at a step."""
    count, length = cells.shape
    compared = np.full(length, 255, np.uint8)
    compared[ignored] = 0
    changed = np.zeros(count, bool)
    changed[0] = True
    for start in (*range(0, length - _WORD, _WORD), length - _WORD):
        words = cells[:, start : start + _WORD].view(np.uint64)[:, 0]
        words = words & compared[start : start + _WORD].view(np.uint64)
        changed[1:] |= words[1:] != words[:-1]
    return np.flatnonzero(changed)


def minutes_in(cells: Characters) -> Minutes | None:
    """None unless the first cell has seconds, and all have 00 to 59 in that place, and the runs are long."""
    shape = shape_of(cells[0].tobytes().decode())
    if shape is None or "second_" not in shape.spans:
        return None
    start, end = shape.spans["second_"]
    tens, ones = cells[:, start] - np.uint8(48), cells[:, start + 1] - np.uint8(48)
    if tens.max() > 5 or ones.max() > 9:
        return None
    firsts = _starts_of_runs(cells, slice(start, end))
    if 3 * len(firsts) > len(cells):
        return None
    hours = cells[firsts, slice(*shape.spans["hour"])]
    if ((hours[:, 0] == ord("2")) & (hours[:, -1] == ord("4"))).any():  # 24:00:00 exists, and 24:00:02 does not
        return None
    return Minutes(shape, firsts, np.diff(firsts, append=len(cells)), tens * np.uint8(10) + ones)
