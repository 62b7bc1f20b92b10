"""Counts and sums for each interval.

An interval is only ever summed whole, with its rows in order of time. So its sum has the same bits whatever
the order of the rows, their split into files and blocks, and the number of threads.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from ostwald.audit.labels import Mask
from ostwald.ingest.limits import OVERFLOW
from ostwald.ingest.measurements import Numbers
from ostwald.ingest.scan.account import State
from ostwald.ingest.series import dropped
from ostwald.ingest.series.columns import ColumnReadings, columns_of
from ostwald.ingest.series.plan import Plan, Wanted
from ostwald.ingest.series.rows import ReadingRows, Selection, starts_of
from ostwald.ingest.zones import Integers
from ostwald.plant.signals import SIGNALS

SLOTS = 9
COUNT, TOTAL, ZEROS, OVER, OVER_TOTAL, EXCLUDED, VARIES, LOWEST, HIGHEST = range(SLOTS)
CLOSE, FAR = 0.9, 1.5
"""Two rows are close or far where their gap is below or above this many times the declared spacing."""
_EXCLUDED = np.uint8(dropped.EXCLUDED)
_DROPPING_OUT = {name for name, signal in SIGNALS.items() if signal.drops_out}
_SPARSE = ("peaks", "counters", "dropped")


@dataclass(frozen=True)
class IntervalSums:
    key: Integers
    rows: Integers
    first: Integers
    last: Integers
    far_gaps: Integers
    crowded: Mask
    """Some rows are closer than declared."""
    expected: Numbers
    sums: Numbers
    """By interval, column, and COUNT to HIGHEST."""
    peaks: Numbers
    """Rows of key, column, an exclusion's start and end, and the highest number inside it."""
    counters: Numbers
    """Rows of key, column, time and value: the readings of totalisers that are worth keeping."""
    dropped: Numbers
    """Rows of key, column, and what was dropped for one reason. See `dropped.WIDTH`."""

    def __getitem__(self, which: Selection) -> "IntervalSums":
        dense = {name: array[which] for name, array in vars(self).items() if name not in _SPARSE}
        sparse = {name: (table := getattr(self, name))[np.isin(table[:, 0], dense["key"])] for name in _SPARSE}
        return IntervalSums(**dense, **sparse)


def together(parts: Sequence[IntervalSums]) -> IntervalSums:
    """In order of time. An interval that is in several parts is there several times."""
    whole = IntervalSums(*(np.concatenate([getattr(part, one.name) for part in parts]) for one in fields(IntervalSums)))
    return whole if (np.diff(whole.key) >= 0).all() else whole[np.argsort(whole.key, kind="stable")]


def either_side_of_falls(keys: Integers, values: Numbers) -> Mask:
    """The first reading of each interval, and the two around each fall."""
    keep, falls = np.zeros(len(keys), bool), np.flatnonzero(np.diff(values) < 0)
    keep[starts_of(keys)] = keep[falls] = keep[falls + 1] = True
    return keep


def excluded_rows(wanted: Wanted, start: Integers, end: Integers) -> list[tuple[int, int, slice]]:
    """Each exclusion that overlaps some rows, with those rows."""
    if not len(start):
        return []
    near = [(low, high) for low, high in wanted.exclusions if low < end[-1] and high > start[0]]
    found = [(low, high, slice(np.searchsorted(end, low, "right"), np.searchsorted(start, high))) for low, high in near]
    return [one for one in found if one[2].start < one[2].stop]


def _peaks(keys: Integers, values: Numbers, states: NDArray[np.uint8]) -> list[tuple[int, float]]:
    real = ~np.isnan(values) & (states != State.SENTINEL) & (np.abs(values) < OVERFLOW)
    starts = starts_of(keys[real])
    return list(zip(keys[real][starts].tolist(), np.maximum.reduceat(values[real], starts).tolist(), strict=True))


def _sums_without(odd: NDArray[np.intp], values: Numbers, starts: NDArray[np.intp], weights: Numbers | None) -> Numbers:
    """The total, the lowest and the highest value of each interval, without the rows in `odd`.

    Those rows are overwritten and then put back, because a copy of all values takes as long as the sums.
    """
    values = np.require(values, requirements=["C_CONTIGUOUS", "WRITEABLE"])
    odd_values = values[odd]
    try:
        values[odd] = 0
        total = np.add.reduceat(values if weights is None else weights * values, starts)
        values[odd] = np.nan
        return np.array([total, np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)])
    finally:
        values[odd] = odd_values


def _sums(
    column: ColumnReadings,
    states: NDArray[np.uint8],
    odd: NDArray[np.intp],
    starts: NDArray[np.intp],
    weights: Numbers | None,
) -> Numbers:
    """By interval, COUNT to HIGHEST. `odd` holds the rows whose state is not GOOD."""
    out, values, size = np.zeros((len(starts), SLOTS)), column.values, len(starts)
    interval, kinds = np.searchsorted(starts, odd, "right") - 1, states[odd]
    odd_weights = np.ones(len(odd)) if weights is None else weights[odd]
    if weights is None:
        out[:, COUNT] = np.diff(starts, append=len(values)) - np.bincount(interval, minlength=size)
    else:
        out[:, COUNT] = np.add.reduceat(weights * (states == State.GOOD.value), starts)
    out[:, TOTAL], out[:, LOWEST], out[:, HIGHEST] = _sums_without(odd, values, starts, weights)
    out[:, VARIES] = (out[:, HIGHEST] > out[:, LOWEST]) & (column.wanted.signal in _DROPPING_OUT)
    for slot, state in ((ZEROS, State.ZERO.value), (OVER, State.OVER.value), (EXCLUDED, _EXCLUDED)):
        if not (own := kinds == state).any():
            continue
        out[:, slot] = np.bincount(interval[own], odd_weights[own], size)
        if slot != EXCLUDED:
            np.fmin.at(out[:, LOWEST], interval[own], values[odd[own]])
            np.fmax.at(out[:, HIGHEST], interval[own], values[odd[own]])
        if slot == OVER:
            out[:, OVER_TOTAL] = np.bincount(interval[own], odd_weights[own] * values[odd[own]], size)
    return out


def _counters(time: Integers, keys: Integers, values: Numbers, states: NDArray[np.uint8], number: int) -> Numbers:
    good = np.flatnonzero(states <= State.ZERO)
    keep = either_side_of_falls(keys[good], values[good])
    keep[starts_of(keys[good]) - 1] = True
    kept = good[keep]
    return np.column_stack([keys[kept], np.full(len(kept), number), time[kept], values[kept]])


def spans_of(rows: ReadingRows, plan: Plan, span: Integers | int) -> tuple[Integers, Integers]:
    """The start and end of each row, in rising order. Jitter must not push a row into an exclusion."""
    stamp = np.maximum.accumulate(np.where(span == plan.spacing, plan.snapped(rows.time), rows.time))
    if plan.ends:
        return np.minimum.accumulate((stamp - span)[::-1])[::-1], stamp
    return stamp, np.maximum.accumulate(stamp + span)


def tally(
    rows: ReadingRows,
    keys: Integers,
    plan: Plan,
    group: Sequence[int],
    spans: tuple[Integers, Integers] | None = None,
    weights: Numbers | None = None,
) -> IntervalSums:
    """`rows` are in order of time, and hold the columns `group` of the plan.

    With `weights`, each row counts only for that part of a reading.
    """
    starts = starts_of(keys)
    sums = np.zeros((len(starts), len(plan.tallied(group)), SLOTS))
    peaks, counters, lost = [], [np.zeros((0, 4))], [np.zeros((0, dropped.WIDTH))]
    if len(rows) and any(plan.exclusions_near(rows.time[0], rows.time[-1])):
        spans = spans or spans_of(rows, plan, plan.spacing)
    for number, column in enumerate(columns_of(rows, plan, group) if len(rows) else ()):
        states, excluded = column.states, None
        if spans and (found := excluded_rows(column.wanted, *spans)):
            excluded = np.zeros(len(rows), bool)
            for low, high, inside in found:
                highest = _peaks(keys[inside], column.values[inside], states[inside])
                peaks += [(key, number, low, high, value) for key, value in highest]
                excluded[inside] = True
            states = np.where(excluded, _EXCLUDED, states)
        if weights is not None:
            states = np.where(weights > 0, states, np.uint8(State.ABSENT))
        odd = np.flatnonzero(states != State.GOOD.value)  # The enum itself would widen every state.
        shares = weights if column.availability is None else column.availability * (1 if weights is None else weights)
        sums[:, number] = _sums(column, states, odd, starts, shares)
        if len(odd) or column.availability is not None:
            lost.append(dropped.dropped_table(column, number, keys, odd, excluded, weights))
        if column.wanted.columns.totaliser:
            counters.append(_counters(rows.time, keys, column.values, states, number))
    counts, gaps = np.diff(starts, append=len(rows)), np.diff(rows.time)

    def inner(found: Mask) -> Integers:
        before = np.flatnonzero(found)
        interval = np.searchsorted(starts, before[keys[before] == keys[before + 1]], "right") - 1
        return np.bincount(interval, minlength=len(starts))

    return IntervalSums(
        keys[starts],
        counts,
        rows.time[starts],
        rows.time[starts + counts - 1],
        inner(gaps > FAR * plan.spacing),
        inner(gaps < CLOSE * plan.spacing) > 0,
        np.maximum(counts, plan.length / plan.spacing),
        sums,
        np.array(peaks, np.float64).reshape(-1, 5),
        np.concatenate(counters),
        np.concatenate(lost),
    )
