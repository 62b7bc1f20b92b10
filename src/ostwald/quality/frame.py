"""The table of intervals, and what the project file declares about each."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ostwald.audit.errors import KeyPath, refuse
from ostwald.audit.finding import Finding, Span
from ostwald.audit.functions import TOLERANCE
from ostwald.audit.labels import Mask
from ostwald.audit.ledger import Ledger
from ostwald.audit.table import Rows, Table
from ostwald.audit.timeline import Timeline, clock
from ostwald.ingest.measurements import Channel, IntervalGrid, Measurements, Records, Tally
from ostwald.project.model import Project
from ostwald.project.periods import OpenPeriod
from ostwald.project.places import at
from ostwald.quality.rules import CountedPeriod, DataRules

MOST_INTERVALS = 12_000_000  # Over twenty years of minutes.


def measured_periods(rules: DataRules) -> list[OpenPeriod]:
    """The periods whose measurements the project rests on."""
    return [each.period for each in rules.periods if each.measured]


def hour_phase(project: Project, rules: DataRules) -> int:
    """When, in a UTC hour, a local hour starts: some zones are half an hour off."""
    starts = [period.start for period in measured_periods(rules)]
    first = min(starts, default=datetime.fromisoformat("2020-01-01T00Z"))
    offset = first.astimezone(project.zone).utcoffset()
    return -round(offset.total_seconds()) % 3600 if offset else 0


def grid_of(project: Project, rules: DataRules) -> IntervalGrid:
    return IntervalGrid(project.length, hour_phase(project, rules) % project.length, project.zone)


def _spans(channel: Channel, length: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    readings = channel.readings
    if isinstance(readings, Tally):
        return readings.start, readings.start + length
    if np.array_equal(readings.start, readings.end):  # A totaliser: what counts lies between its readings.
        return readings.start[:-1], readings.start[1:]
    return readings.start, readings.end


def _end_of_rows(channel: Channel, rules: DataRules, length: int) -> tuple[float, float]:
    """The end of the last interval that has a row, and the end of the last one that its rows fill."""
    readings = channel.readings
    if isinstance(readings, Records):
        # A log that is laid out for the whole year has empty rows for the days to come.
        end = float(readings.end[np.isfinite(readings.value)].max(initial=0))
        return end, end
    if not len(readings.start):
        return 0, 0
    end = float(readings.start[-1] + length)
    found = readings.count[-1] + readings.zeros[-1] + readings.over[-1] + readings.excluded[-1]
    is_filled = found >= rules.minimum_share.get(channel.signal, 1) * readings.expected[-1] * (1 - TOLERANCE)
    return end, end if is_filled else end - length


def _has_day_in_progress(project: Project, channel: Channel, others_end: float) -> bool:
    """Whether the channel's last postings are of the day in which the other sources end. That day is not over yet."""
    readings = channel.readings
    if not (isinstance(readings, Records) and project.source[channel.source].duplicates == "sum"):
        return False
    last = np.flatnonzero(np.isfinite(readings.value))[-1:]
    return bool(((readings.start[last] <= others_end) & (others_end < readings.end[last])).any())


def _after_shutdowns(project: Project, stack: str | None, time: float) -> float:
    """The first moment from `time` on that is in no declared shutdown."""
    for start, end in sorted(entry.span for entry in project.shutdown if entry.concerns(stack)):
        if start <= time < end:
            time = end
    return time


def _after_all_shutdowns(project: Project, time: float) -> float:
    """The first moment from `time` on at which some stack is in no declared shutdown."""
    return min(_after_shutdowns(project, stack, time) for stack in project.stack_names)


def _reported_until(project: Project, rules: DataRules, channels: Sequence[Channel]) -> float:
    """Where the figures of a period in progress end. It is infinite if the data reaches the end of the period."""
    periods, grid = measured_periods(rules), grid_of(project, rules)
    if not (rules.ends_with_data and periods and channels):
        return math.inf
    ends = [(each, _end_of_rows(each, rules, grid.length)) for each in channels]
    latest = max(end[0] for _, end in ends)
    if _after_all_shutdowns(project, latest) >= max(period.span[1] for period in periods):
        return math.inf
    measured_end = max((end[0] for each, end in ends if isinstance(each.readings, Tally)), default=0)
    finished = [end for each, end in ends if not _has_day_in_progress(project, each, measured_end)]
    last_row, last_filled = map(max, zip(*finished, strict=True))
    until = _after_all_shutdowns(project, last_row)
    if until == last_row:
        until = last_filled  # An export made in the middle of an hour leaves no gap: that hour has yet to end.
    until -= (until - grid.phase) % grid.length
    # With no data in the period at all, the methodology says what is wrong.
    return until if until > min(period.span[0] for period in periods) else math.inf


def _timeline(project: Project, rules: DataRules, channels: Sequence[Channel], until: float) -> Timeline:
    """It covers the measured periods, all data of the further period, and whole production days."""
    grid = grid_of(project, rules)
    spans = [(channel, *_spans(channel, grid.length)) for channel in channels]
    last = max((float(ends.max()) for _, _, ends in spans if len(ends)), default=0.0)
    edges: list[float] = []
    for period in measured_periods(rules):
        edges += [period.span[0], min(period.span[1], until) if period.end else max(last, period.span[0])]
    for _, starts, ends in spans if rules.also_covered else ():
        assert rules.also_covered
        start, end = rules.also_covered.span
        if (inside := (ends > start) & (starts < end)).any():
            edges += [max(start, starts[inside].min()), min(end, ends[inside].max())]
    start, end = min(edges, default=last), max(edges, default=last)
    for channel, starts, ends in spans:
        if isinstance(channel.readings, Records) and (inside := (ends > start) & (starts < end)).any():
            edges += [starts[inside].min(), ends[inside].max()]
    start, end = int(min(edges, default=last)), int(max(edges, default=last))
    start -= (start - grid.phase) % grid.length
    size = -((start - end) // grid.length)
    if size > MOST_INTERVALS:
        cause = f"From {clock(start, grid.zone)} to {clock(end, grid.zone)} there are {size:,} intervals."
        raise refuse(at("interval"), cause, "Check the years of the dates, or choose a longer interval.")
    return Timeline(start, grid.length, size, grid.zone)


@dataclass(frozen=True)
class Frame:
    """One stack's intervals, before any signal is put on them."""

    project: Project
    rules: DataRules
    stack: str | None
    channels: tuple[Channel, ...]
    table: Table
    reported_until: float = math.inf
    """The end of the data, where a period is still in progress. Later time belongs to no period yet."""

    def rows(self, period: OpenPeriod) -> Rows:
        """An interval belongs to the period in which it starts."""
        start, end = period.span
        return self.table.starting(start, min(end, self.table.time.end, self.reported_until))

    def touching(self, period: OpenPeriod) -> Rows:
        return self.table.touching(period.span[0], min(period.span[1], self.table.time.end))

    def mask(self, spans: Iterable[Rows]) -> Mask:
        mask = np.zeros(self.table.size, dtype=bool)
        for rows in spans:
            mask[rows.index] = True
        return mask

    @cached_property
    def _period_rows(self) -> list[Rows]:
        return [self.rows(each.period) for each in self.rules.periods]

    def spans(self, chosen: Callable[[CountedPeriod], bool]) -> list[Rows]:
        return [rows for each, rows in zip(self.rules.periods, self._period_rows, strict=True) if chosen(each)]

    @cached_property
    def counted(self) -> Mask:
        """In any of the methodology's periods."""
        return self.mask(self._period_rows)

    @cached_property
    def checked(self) -> Mask:
        """The data enters a figure, so a fault in it is a finding."""
        return self.mask(self.spans(lambda each: each.checked))

    @cached_property
    def accountable(self) -> Mask:
        """The emissions are the plant's own, so doubt must count toward more emissions, not fewer."""
        return self.mask(self.spans(lambda each: each.role.accountable))

    @cached_property
    def uses_gas(self) -> Mask:
        """N2O and gas flow enter a figure."""
        return self.mask(self.spans(lambda each: each.role.uses_gas))

    @cached_property
    def tests(self) -> Mask:
        return self.mask(self.spans(lambda each: each.role.is_test))

    @cached_property
    def shutdown(self) -> Mask:
        declared = (entry for entry in self.project.shutdown if entry.concerns(self.stack))
        return self.mask(self.rows(entry) for entry in declared)

    @cached_property
    def day(self) -> NDArray[np.int64]:
        """The number of each interval's local calendar day, counted from the first."""
        time, starts = self.table.time, []
        first = datetime.fromtimestamp(time.start, time.zone).toordinal()
        for ordinal in range(first + 1, first + 2 + time.size * time.length // 86_400):
            starts.append(datetime.fromordinal(ordinal).replace(tzinfo=time.zone).timestamp())
        return np.searchsorted(np.array(starts), time.times(), side="right")

    def of(self, signal: str) -> dict[int, list[Channel]]:
        """A signal's columns, by the index of their source."""
        return {
            source: [channel for channel in self.channels if (channel.source, channel.signal) == (source, signal)]
            for source in self.project.mapped(signal, self.stack)
        }

    def signal_key(self, signal: str, *keys: str) -> KeyPath:
        """In the first source that has the signal."""
        return ("source", min(self.project.mapped(signal, self.stack)), "signals", signal, *keys)

    def has_readings(self, signal: str, period: OpenPeriod) -> bool:
        """In the files, whether or not the table covers that time."""
        for channel in (each for channels in self.of(signal).values() for each in channels):
            readings = channel.readings
            found = readings.count > 0 if isinstance(readings, Tally) else readings.value > 0
            if (found & (readings.start >= period.span[0]) & (readings.start < period.span[1])).any():
                return True
        return False

    def finding_subject(self, subject: str = "") -> str:
        """The subject of a finding, which names the stack where there are several."""
        return " ".join(filter(None, (self.stack, subject)))

    def with_stack(self, finding: Finding) -> Finding:
        if not self.stack or f"stack {self.stack}".casefold() in finding.message.casefold():
            return finding
        return replace(finding, message=f"Stack {self.stack}: {finding.message}")

    @contextmanager
    def naming_stack(self, ledger: Ledger) -> Iterator[None]:
        """Each finding that is noted inside this block names the stack, where there are several."""
        first = len(ledger.findings)
        yield
        ledger.findings[first:] = map(self.with_stack, ledger.findings[first:])

    def hours(self, mask: Mask) -> float:
        return np.count_nonzero(mask) * self.table.time.hours

    def span(self, mask: Mask) -> Span:
        """From the first interval of the mask to its last, for a finding."""
        rows = np.flatnonzero(mask)
        return self.table.time.time(int(rows[0])), self.table.time.time(int(rows[-1]) + 1)

    def since(self, mask: Mask) -> str:
        """How long and from when, for a message."""
        return f"{self.hours(mask):,.6g} h, the first at {self.table.time.clock(int(np.argmax(mask)))}"


def frame_of(project: Project, rules: DataRules, measurements: Measurements, stack: str | None) -> Frame:
    channels = tuple(each for each in measurements.channels if project.source[each.source].stack == stack)
    until = _reported_until(project, rules, measurements.channels)
    timeline = _timeline(project, rules, channels, until)
    frame = Frame(project, rules, stack, channels, Table(stack or "Intervals", timeline.size, timeline), until)
    for each in rules.periods:
        if each.campaign:
            frame.table.label("campaign").assign(frame.rows(each.period).index, each.campaign)
    return frame
