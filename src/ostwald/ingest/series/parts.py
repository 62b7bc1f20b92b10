"""Intervals in which the plant both ran and stood still.

The tallies show which intervals these may be. Only their rows are read again, from all of the stack's sources.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ostwald.audit.functions import FUNCTIONS
from ostwald.audit.labels import Mask
from ostwald.ingest.cache.store import Store, digest
from ostwald.ingest.measurements import STATE_BY_STATUS, Numbers, StateRule
from ostwald.ingest.scan.account import State
from ostwald.ingest.series import tally as slots
from ostwald.ingest.series.channels import Spans, spans_for
from ostwald.ingest.series.columns import columns_of
from ostwald.ingest.series.files import settings_key, surroundings
from ostwald.ingest.series.joining import WINDOW_READINGS, JoinedGroup
from ostwald.ingest.series.plan import Wanted
from ostwald.ingest.series.rows import ReadingRows, starts_of
from ostwald.ingest.series.tally import IntervalSums, excluded_rows, tally, together
from ostwald.ingest.zones import Integers
from ostwald.plant.signals import SIGNALS

_COMBINED: dict[str, Callable[..., Numbers]] = {"sum": np.sum, "mean": np.nanmean, "median": np.nanmedian}
_HALF = 0.5


@dataclass(frozen=True)
class PartSums:
    keys: Integers
    running_share: Numbers
    running: Sequence[IntervalSums]
    idle: Sequence[IntervalSums]
    """`running` and `idle` have one item for each group whose rows are shorter than an interval."""


@dataclass(frozen=True)
class _StateColumn:
    group: int
    position: int
    wanted: Wanted
    source: int


def is_divisible(group: JoinedGroup) -> bool:
    return group.plan.spacing < group.plan.length


def _state_columns(groups: Sequence[JoinedGroup], signal: str | None) -> list[_StateColumn]:
    return [
        _StateColumn(number, position, wanted, group.source)
        for number, group in enumerate(groups)
        for position, wanted in enumerate(group.plan.tallied(group.columns))
        if wanted.signal == signal and not wanted.is_member
    ]


def _status_columns(groups: Sequence[JoinedGroup]) -> tuple[list[_StateColumn], list[_StateColumn]]:
    """Those whose rows are shorter than an interval, and the others. The first tell the minutes of a start better."""
    columns = _state_columns(groups, STATE_BY_STATUS)
    fine = [one for one in columns if is_divisible(groups[one.group])]
    return fine, [one for one in columns if not is_divisible(groups[one.group])]


def _by_source(columns: Sequence[_StateColumn]) -> list[list[_StateColumn]]:
    return [[one for one in columns if one.source == source] for source in dict.fromkeys(c.source for c in columns)]


def _running(values: Numbers, wanted: Wanted, rule: StateRule) -> Numbers:
    """1 or 0 for readings in the file's unit, and NaN for a missing one."""
    working = SIGNALS[wanted.signal].convert(values, wanted.columns.unit_for(wanted.signal))  # type: ignore[arg-type]
    if rule.threshold is None:
        runs = FUNCTIONS["at_least"](working, _HALF)
    else:
        runs = FUNCTIONS["above"](working, rule.threshold)
    return np.where(np.isnan(values), np.nan, runs)


def _extremes(groups: Sequence[JoinedGroup], columns: Sequence[_StateColumn], keys: Integers) -> Numbers:
    """The lowest reading, the highest reading and the coverage: each by column and interval."""
    found = np.full((3, len(columns), len(keys)), np.nan)
    for number, column in enumerate(columns):
        intervals = groups[column.group].intervals
        sums = intervals.sums[:, column.position]
        coverage = sums[:, [slots.COUNT, slots.ZEROS, slots.OVER]].sum(axis=1) / intervals.expected
        found[:, number, np.searchsorted(keys, intervals.key)] = [
            sums[:, slots.LOWEST],
            sums[:, slots.HIGHEST],
            coverage,
        ]
    return found


def _shutdowns(rule: StateRule) -> Integers:
    """The start and the end of each, in milliseconds."""
    spans: Integers = np.array(rule.shutdowns, np.int64).reshape(-1, 2) * 1000
    return spans


def _candidates(groups: Sequence[JoinedGroup], rule: StateRule) -> Integers:
    """The intervals that have a sign of running and a sign of standing still."""
    keys = np.unique(np.concatenate([group.intervals.key for group in groups]))
    may_run, may_idle, is_told = np.zeros((3, len(keys)), bool)
    for columns in _by_source(_state_columns(groups, rule.signal)):
        lowest, highest, coverage = _extremes(groups, columns, keys)
        wanted = columns[0].wanted
        lower, upper = (np.add, np.add) if wanted.columns.combine == "sum" else (np.fmin, np.fmax)
        may_run |= _running(upper.reduce(highest), wanted, rule) == 1
        may_idle |= _running(lower.reduce(lowest), wanted, rule) == 0
        is_told |= (coverage >= 1).all(axis=0)
    for columns in filter(None, _status_columns(groups)):
        lowest, highest, coverage = _extremes(groups, columns, keys)
        wholly_idle = ((highest == 0) & (coverage >= 1)).any(axis=0)
        may_run |= ~is_told & (highest == 1).any(axis=0) & ~wholly_idle
        may_idle |= ~is_told & (lowest == 0).any(axis=0)
        is_told |= (coverage >= 1).any(axis=0)
    plan = groups[0].plan
    starts = keys * plan.length + plan.phase
    for start, end in _shutdowns(rule):
        may_idle |= ~is_told & (starts < end) & (starts + plan.length > start)
    return keys[may_run & may_idle]


class _Timeline:
    """Whether the plant ran, between every two moments at which some row or interval starts or ends."""

    def __init__(self, groups: Sequence[JoinedGroup], rows: Sequence[ReadingRows], bounds: Integers, rule: StateRule):
        self._groups, self._rows = groups, rows
        self.spans = [spans_for(own.time, group.plan) for own, group in zip(rows, groups, strict=True)]
        edges = (edge for spans in self.spans for edge in (spans.start, spans.end))
        self._edges = np.unique(np.concatenate([bounds, _shutdowns(rule).ravel(), *edges]))
        state = np.full(len(self._edges) - 1, np.nan)
        for columns in _by_source(_state_columns(groups, rule.signal)):
            state = np.where(np.isnan(state), _running(self._signal(columns), columns[0].wanted, rule), state)
        for columns in filter(None, _status_columns(groups)):
            state = np.where(np.isnan(state), np.fmin.reduce([self._values(one) for one in columns]), state)
        for start, end in _shutdowns(rule):
            state[np.isnan(state) & (self._edges[:-1] >= start) & (self._edges[:-1] < end)] = 0
        self._idle, self._running = (self._elapsed(state == value) for value in (0, 1))

    def _elapsed(self, during: Mask) -> Integers:
        return np.concatenate([[0], np.cumsum(np.diff(self._edges) * during)])

    def _values(self, column: _StateColumn) -> Numbers:
        group, spans = self._groups[column.group], self.spans[column.group]
        readings = list(columns_of(self._rows[column.group], group.plan, group.columns))[column.position]
        values = np.where(readings.states <= State.OVER, readings.values, np.nan)
        for _, _, inside in excluded_rows(column.wanted, spans.start, spans.end):
            values[inside] = np.nan
        moments = self._edges[:-1]
        row = np.searchsorted(spans.start, moments, "right") - 1
        return np.where(
            moments < np.append(spans.end, np.iinfo(np.int64).min)[row], np.append(values, np.nan)[row], np.nan
        )

    def _signal(self, columns: Sequence[_StateColumn]) -> Numbers:
        values = np.array([self._values(column) for column in columns])
        whole: Numbers = values[0].copy()
        some = np.isfinite(values).any(axis=0)
        if len(columns) > 1:
            whole[some] = _COMBINED[str(columns[0].wanted.columns.combine)](values[:, some], axis=0)
        return whole

    def _between(self, elapsed: Integers, start: Integers, end: Integers) -> Integers:
        return elapsed[np.searchsorted(self._edges, end)] - elapsed[np.searchsorted(self._edges, start)]

    def idle_time(self, start: Integers, end: Integers) -> Integers:
        return self._between(self._idle, start, end)

    def running_time(self, start: Integers, end: Integers) -> Integers:
        """Only the time that is known to be so."""
        return self._between(self._running, start, end)


def _tallies(
    group: JoinedGroup, rows: ReadingRows, spans: Spans, timeline: _Timeline, keys: Integers
) -> tuple[IntervalSums, IntervalSums]:
    """Of the running time and of the idle time. A row counts in each by the part of its span that lies there."""
    own_keys = group.plan.keys(rows.time)
    inside = np.isin(own_keys, keys)
    start, end = spans.start[inside], spans.end[inside]
    idle = timeline.idle_time(start, end) / np.maximum(end - start, 1)
    running, standing = (
        tally(rows[inside], own_keys[inside], group.plan, group.columns, spans=(start, end), weights=weights)
        for weights in (1 - idle, idle)
    )
    return running, standing


def _part_sums(groups: Sequence[JoinedGroup], rule: StateRule, keys: Integers) -> PartSums:
    plan = groups[0].plan
    start = keys * plan.length + plan.phase
    end = start + plan.length
    rows = [group.rows_around(keys) for group in groups]
    timeline = _Timeline(groups, rows, np.concatenate([start, end]), rule)
    idle = timeline.idle_time(start, end)
    mixed = (idle > 0) & (timeline.running_time(start, end) > 0)
    pairs = [
        _tallies(group, own, spans, timeline, keys[mixed])
        for group, own, spans in zip(groups, rows, timeline.spans, strict=True)
        if is_divisible(group)
    ]
    share = (plan.length - idle[mixed]) / plan.length
    return PartSums(keys[mixed], share, [pair[0] for pair in pairs], [pair[1] for pair in pairs])


def _batches(groups: Sequence[JoinedGroup], keys: Integers) -> Iterator[Integers]:
    """So many intervals at a time as fit in memory, each with its two neighbours."""
    readings = sum(int(group.intervals.rows.max(initial=1)) * (len(group.columns) + 3) for group in groups)
    yield from np.split(keys, starts_of(np.arange(len(keys)) * 3 * readings // WINDOW_READINGS)[1:])


def part_sums(groups: Sequence[JoinedGroup], rule: StateRule, store: Store) -> PartSums | None:
    """`groups` are all those of one stack. None if no interval is divided."""
    if not groups or not len(keys := _candidates(groups, rule)):
        return None
    contents = [
        (
            settings_key(group.plan),
            [(f.summary.sha256, f.summary.choices, surroundings(group.plan, f.summary.span)) for f in group.files],
            [(one.columns.unit, one.columns.combine) for one in group.plan.wanted],
        )
        for group in groups
    ]
    name, key = digest("parts", rule.stack), digest(contents, rule)
    found: PartSums | None = store.get(name, key)
    if found is None:
        parts = [_part_sums(groups, rule, batch) for batch in _batches(groups, keys)]
        found = PartSums(
            np.concatenate([part.keys for part in parts]),
            np.concatenate([part.running_share for part in parts]),
            [together(sums) for sums in zip(*(part.running for part in parts), strict=True)],
            [together(sums) for sums in zip(*(part.idle for part in parts), strict=True)],
        )
        store.put(name, key, found)
    return found if len(found.keys) else None
