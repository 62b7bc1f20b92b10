"""Which columns hold the time. Tables side by side each have their own."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from ostwald.audit.errors import refuse
from ostwald.audit.labels import Mask
from ostwald.ingest.cells.dateorder import Order
from ostwald.ingest.cells.names import fold, words_of
from ostwald.ingest.cells.times import NO_TIME, TimeColumn, read_times
from ostwald.ingest.cells.timetext import is_clock, is_date, is_time_number
from ostwald.ingest.formats.text import TextDocument
from ostwald.ingest.scan.heading import Heading, is_time_name
from ostwald.ingest.zones import DAY, Integers

Clock = tuple[int, ...]
"""The columns that make up one time."""

_PARTS = ("year", "month", "day", "hour", "minute", "second")
_FIX = 'Name it with time = "..." (--time on the command line).'
_GLANCE = 40
_HOUR_WORDS = {"hour", "hr", "stunde", "std", "heure", "hora", "ora", "godzina"}
_START_WORDS = {"start", "from", "begin", "von", "beginn", "anfang", "début", "debut", "desde", "inicio", "od"}
_END_WORDS = {"end", "ending", "to", "stop", "until", "bis", "ende", "fin", "hasta", "do", "koniec"}
_END_IN_ONE_WORD = re.compile(r"end(time|date|zeit)")
_ZONE_WORDS = {"utc", "gmt", "local", "lokal", "ortszeit", "cet", "mez", "lst"}
_OTHER_CLOCK = re.compile(r"server|logger|archiv|receiv|export|summer|sommer|winter|standard|^dst$")
_FEW_ROWS = 4
_LARGEST_CLOCK_CHANGE = 7_200_000  # milliseconds


@dataclass(frozen=True)
class TimeChoice:
    clocks: Sequence[Clock]
    """One for each table, from left to right."""
    repeats: Sequence[Clock] = ()
    """Other columns that tell the same: the other end of each row's span, or the same time again."""
    rivals: Sequence[tuple[Clock, Clock]] = ()
    """A time that was taken, and another one that could have been."""
    starts: Mapping[Clock, Clock] = field(default_factory=dict)
    """For a span's end that stands beside the date of the span's start: that start. The end may be on the next day."""


def _mostly(heading: Heading, index: int, test: Callable[[str], object]) -> bool:
    cells = [cell for row in heading.sample[:_GLANCE] if (cell := row.cell(index))]
    passed = sum(bool(test(cell)) for cell in cells)
    return 2 * passed >= max(len(cells), 1) or (passed > 0 and is_time_name(heading.names[index]))


def _holds_dates(heading: Heading, index: int) -> bool:
    """Next to a date, 18.00.00 is a time of day."""
    after_date = index > 0 and _mostly(heading, index - 1, is_date)
    return _mostly(heading, index, is_date) and not (after_date and _mostly(heading, index, is_clock))


def _holds_hours(heading: Heading, index: int, date: int) -> bool:
    """Whether a column counts the hours of each date. A daily log's hours of operation do not: its dates differ."""
    rows = [row for row in heading.sample if is_date(row.cell(date))]
    hours = {row.cell(index) for row in rows}
    if not rows or not all(hour.isdecimal() and len(hour) <= 2 and int(hour) <= 24 for hour in hours):
        return False
    times = {(row.cell(date), row.cell(index)) for row in rows}
    is_named = not _HOUR_WORDS.isdisjoint(words_of(heading.names[index]))
    return len(times) >= (3 if is_named else 12) * len({day for day, _ in times}) and (is_named or len(hours) == 24)


def _with_time_of_day(heading: Heading, date: int) -> Clock:
    if any(re.search(r"[1-9]\d?:\d\d|:\d?[1-9]", cell) for cell in heading.cells(date)):
        return (date,)
    beside = [i for i in (date + 1, date - 1, date + 2) if 0 <= i < len(heading.names) and not _holds_dates(heading, i)]
    for index in beside:
        by_name = re.fullmatch(r"time|hour|hourending|he|zeit|uhrzeit|hora|heure", fold(heading.names[index]))
        if _mostly(heading, index, is_clock) if not by_name else heading.cells(index):
            return (date, index)
    return next(((date, index) for index in beside if _holds_hours(heading, index, date)), (date,))


def _times_of_date(heading: Heading, date: int) -> list[Clock]:
    """One date may have two times of day beside it, such as a span's start and end. A running time is not one."""
    first = _with_time_of_day(heading, date)
    column = first[-1] + (1 if first[-1] > date else -1)
    if len(first) == 1 or not 0 <= column < len(heading.names):
        return [first]
    if not _mostly(heading, column, lambda cell: ":" in cell and is_clock(cell)):
        return [first]
    times = len(heading.distinct(first[-1]))
    moves_along = times >= _FEW_ROWS and 3 * len(heading.distinct(column)) > 2 * times
    has_end = says_end(heading, (column,)) or says_end(heading, first[1:])
    return [first, (date, column)] if moves_along or has_end else [first]


def says_end(heading: Heading, clock: Clock) -> bool:
    """Whether a time's heading calls it the end of something."""
    words = {word for index in clock for word in words_of(heading.names[index])}
    is_end = not _END_WORDS.isdisjoint(words) or any(map(_END_IN_ONE_WORD.fullmatch, words))
    return is_end and _START_WORDS.isdisjoint(words)


def _variety(heading: Heading, clock: Clock) -> int:
    """How many different times the first rows have. A row's own time changes with every row."""
    return len({tuple(map(row.cell, clock)) for row in heading.timed_sample if row.cell(clock[0])})


def _stands_still(heading: Heading, clock: Clock, beside: Clock) -> bool:
    """Whether a column such as the date of the last calibration repeats itself while the other time goes on."""
    filled = len(heading.cells(clock[0]))
    return filled >= _FEW_ROWS and 2 * _variety(heading, clock) <= min(filled, _variety(heading, beside))


def _read_sample(heading: Heading, clock: Clock, order: Order) -> TimeColumn:
    columns = [pl.Series([row.cell(index) for row in heading.sample], dtype=pl.String) for index in clock]
    return read_times(columns, np.arange(len(heading.sample)), order, TextDocument.day_zero)


def _sample_times(heading: Heading, clock: Clock) -> Integers:
    orders = _read_sample(heading, clock, "dmy").evidence.possible()
    return _read_sample(heading, clock, orders[0] if orders else "dmy").time


def _shows_its_order(heading: Heading, clock: Clock) -> bool:
    evidence = _read_sample(heading, clock, "dmy").evidence
    return evidence.example is None or len(evidence.possible()) == 1


def _both_times(heading: Heading, one: Clock, other: Clock) -> tuple[Integers, Integers]:
    first, second = _sample_times(heading, one), _sample_times(heading, other)
    known = (first != NO_TIME) & (second != NO_TIME)
    return first[known], second[known]


def _is_span(heading: Heading, start: Clock, end: Clock) -> bool:
    """Hourly times in UTC and in local time may look like a span too, so their headings must not name a clock."""
    starts, ends = _both_times(heading, start, end)
    if start[0] == end[0]:
        ends = ends + DAY * passes_midnight(starts, ends)
    words = {word for index in (*start, *end) for word in words_of(heading.names[index])}
    if not len(starts) or (length := np.median(ends - starts)) <= 0:
        return False
    if says_end(heading, end) and not says_end(heading, start):
        return True
    if end < start or not _ZONE_WORDS.isdisjoint(words) or any(map(_OTHER_CLOCK.search, words)):
        return False
    steps = np.diff(np.unique(starts))
    return bool(len(steps) and 0.9 * np.median(steps) <= length <= np.median(steps))


def _start_that_owns_the_date(heading: Heading, end: Clock, *, needs_proof: bool) -> Clock | None:
    """In '21.01., 23:00, 00:00' the date is that of the start, unless the rows above have the day before."""
    pair = _times_of_date(heading, end[0]) if len(end) == 2 else []
    if len(pair) != 2 or end not in pair:
        return None
    start = pair[1] if end == pair[0] else pair[0]
    if not _is_span(heading, start, end):
        return None
    starts, ends = _both_times(heading, start, end)
    steps = np.abs(np.diff(starts))[passes_midnight(starts, ends)[1:]]
    if not steps.any():
        return None if needs_proof else start
    return start if steps[steps > 0].min() <= DAY / 2 else None


def passes_midnight(starts: Integers, ends: Integers) -> Mask:
    """For a start and an end that were read with one date. A smaller step back is a clock change."""
    passes: Mask = (ends != NO_TIME) & (starts > ends + _LARGEST_CLOCK_CHANGE)
    return passes


def _tells_the_same(heading: Heading, taken: Clock, other: Clock) -> bool:
    times, others = _both_times(heading, taken, other)
    return bool(len(times) and ((times == others) | (times // DAY * DAY == others)).all())


def _choose_among(heading: Heading, clocks: Sequence[Clock], *, ends: bool) -> TimeChoice:
    """One table's time. The likeliest by its heading comes first in `clocks`."""
    if len(clocks) == 1:
        return TimeChoice(clocks)
    usable = clocks
    if _shows_its_order(heading, clocks[0]):  # Then it does not give way to dates that would need a setting.
        usable = [clock for clock in clocks if _shows_its_order(heading, clock)]
    most = max(_variety(heading, clock) for clock in usable)
    taken = next(clock for clock in usable if 3 * _variety(heading, clock) > 2 * most or not most)
    repeats: list[Clock] = []
    for other in (clock for clock in usable if clock != taken):
        if span := next((pair for pair in ((taken, other), (other, taken)) if _is_span(heading, *pair)), None):
            taken, repeats = (span[1], [span[0]]) if ends else (span[0], [span[1]])
            break
    others = [clock for clock in clocks if clock != taken and clock not in repeats]
    repeats += [clock for clock in others if _tells_the_same(heading, taken, clock)]
    return TimeChoice([taken], repeats, [(taken, clock) for clock in others if clock not in repeats])


def _by_table(heading: Heading, dates: Sequence[int]) -> list[list[Clock]]:
    """The times that could be each table's. A time starts a table if it is headed as one, and readings follow it."""
    names, likely = heading.names, dates
    if any(is_time_name(names[index]) for index in dates):
        likely = [i for i in dates if is_time_name(names[i]) or not names[i] or (i and not names[i - 1])]
    tables: list[list[Clock]] = []
    for clock in (clock for index in likely for clock in _times_of_date(heading, index)):
        has_readings = tables and max(tables[-1][-1]) + 1 < min(clock) and max(clock) < len(names) - 1
        if not tables or (has_readings and not _stands_still(heading, clock, tables[-1][0])):
            tables.append([])
        tables[-1].append(clock)
    for index in (index for index in dates if index not in likely):
        table = next((table for table in reversed(tables) if table[0][0] < index), tables[0])
        table.append(_with_time_of_day(heading, index))
    return tables


def _detected(heading: Heading, *, ends: bool) -> TimeChoice:
    names, every = heading.names, range(len(heading.names))
    dates = [index for index in every if _holds_dates(heading, index)]
    dates = dates or [i for i in every if is_time_name(names[i]) and _mostly(heading, i, is_time_number)]
    parts = [found[0] for part in _PARTS if (found := heading.find(part))]
    if not dates and all(heading.find(part) for part in _PARTS[: max(len(parts), 3)]):
        return TimeChoice([tuple(parts)])
    if not dates:
        fix = f"{_FIX} If its form is unusual, add 'time_format'."
        raise refuse(f"{heading.label}, line {heading.header.line}", "No column of dates and times was found.", fix)
    choices = [_choose_among(heading, table, ends=ends) for table in _by_table(heading, dates)]
    return TimeChoice(
        [choice.clocks[0] for choice in choices],
        [clock for choice in choices for clock in choice.repeats],
        [pair for choice in choices for pair in choice.rivals],
    )


def _named(heading: Heading, names: Sequence[str]) -> TimeChoice:
    found = [heading.all_named(name) for name in names]
    if len({len(columns) for columns in found}) > 1:
        return TimeChoice([tuple(heading.column(name) for name in names)])
    clocks: list[Clock] = list(zip(*found, strict=True))
    if len(names) == 2 and _mostly(heading, found[1][0], is_date) and not _mostly(heading, found[0][0], is_date):
        return TimeChoice([clock[::-1] for clock in clocks])
    return TimeChoice(clocks)


def choose_times(heading: Heading, names: Sequence[str], *, ends: bool = False) -> TimeChoice:
    """Of a span's start and end the start is taken, or with `ends` the end."""
    choice = _named(heading, names) if names else _detected(heading, ends=ends)
    starts = {clock: _start_that_owns_the_date(heading, clock, needs_proof=bool(names)) for clock in choice.clocks}
    return replace(choice, starts={clock: start for clock, start in starts.items() if start})


def find_clocks(heading: Heading, names: Sequence[str]) -> Sequence[Clock]:
    """From left to right."""
    return choose_times(heading, names).clocks


def clock_of(column: int, clocks: Sequence[Clock]) -> Clock:
    """The nearest time to the left."""
    return next((clock for clock in reversed(clocks) if min(clock) < column), clocks[0])
