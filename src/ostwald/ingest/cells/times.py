"""Columns of times. Cells of one shape are read together, digit by digit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ostwald.ingest.cells.dateorder import ORDERS, Order, OrderEvidence
from ostwald.ingest.cells.marks import ExampleCell
from ostwald.ingest.cells.minutes import Characters, Minutes, minutes_in
from ostwald.ingest.cells.numbers import with_either_mark
from ostwald.ingest.cells.periods import LARGEST_OFFSET, Clocks, are_periods, lengths_of
from ostwald.ingest.cells.timetext import LONGEST_TIME, Shape, shape_of
from ostwald.ingest.cells.zone_names import UnclearZoneError, hours_ahead

SECOND, MINUTE, HOUR, DAY = 1000, 60_000, 3_600_000, 86_400_000
NO_TIME = np.iinfo(np.int64).min

Integers = NDArray[np.int64]
Rows = NDArray[np.intp] | slice
Digits = NDArray[np.uint8]
"""One row for each position in the text, and one column for each cell."""

_MONTH_STARTS = np.arange("0000-01", "10000-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int32)
_NO_DATE = "1970-01-01 "
_MOST_HOURS_BEHIND = 12
_FIRST_PACKED_DAY = _MONTH_STARTS[1900 * 12]
_PACKED_YEAR_MONTH_DAY_HOUR = r"^\s*(19[7-9]|20[0-9])[0-9]{7}\s*$"


@dataclass(frozen=True)
class _Settings:
    order: Order
    day_zero: int
    zone: tzinfo | None
    ends: bool
    in_own_column: bool = False
    """Whether the time of day has a column of its own."""
    ignores_offset: bool = False


@dataclass(frozen=True)
class _SameShape:
    """Cells of one shape. With `minutes`, the digits are those of the first cell of each minute."""

    rows: Rows
    shape: Shape
    digits: Digits
    minutes: Minutes | None = None


@dataclass
class TimeColumn:
    """Milliseconds since 1970 on the file's own clock, or in UTC where `absolute`.

    NO_TIME where unreadable.
    """

    time: Integers
    absolute: NDArray[np.bool_]
    evidence: OrderEvidence = field(default_factory=OrderEvidence)


def _text(digits: Digits) -> str:
    return (digits + np.uint8(48)).tobytes().decode()


def _number(digits: Digits, shape: Shape, part: str) -> NDArray[np.int32]:
    number = np.zeros(digits.shape[1], np.int32)
    for position in range(*shape.spans.get(part, (0, 0))):
        number *= 10
        number += digits[position]
    return number


def _days(digits: Digits, shape: Shape, order: Order) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Days since 1970, and whether the date exists."""
    parts = {"y": "year", "m": "month", "d": "day"}
    if "first" in shape.spans:
        parts = dict(zip(order, ("first", "second", "third"), strict=True))
    elif order == "ymd" and shape.month and np.diff(shape.spans["year"]) == 2 and shape.spans["day"][0] < 2:
        parts |= {"y": "day", "d": "year"}
    year, month, day = (_number(digits, shape, parts[part]) for part in "ymd")
    month += shape.month
    if np.diff(shape.spans[parts["y"]]) < 4:
        year += np.where(year < 70, np.int32(2000), np.int32(1900))
    index = year * 12 + np.clip(month, 1, 12) - 1
    days = _MONTH_STARTS[index] + day - 1
    return days, (month >= 1) & (month <= 12) & (day >= 1) & (days < _MONTH_STARTS[index + 1])


def _first_of_each_date(digits: Digits, shape: Shape) -> NDArray[np.intp]:
    """Where the date differs from that of the row before. Thousands of rows may share one."""
    changed = np.zeros(digits.shape[1], bool)
    changed[0] = True
    for part in shape.spans.keys() & {"year", "month", "day", "first", "second", "third"}:
        for row in digits[slice(*shape.spans[part])]:
            changed[1:] |= row[1:] != row[:-1]
    return np.flatnonzero(changed)


def _clock(digits: Digits, shape: Shape, prefix: str = "") -> tuple[Clocks, NDArray[np.bool_]]:
    """Milliseconds since midnight, and whether the time exists. 24:00 does. The prefix of a period's end is 'end_'."""
    hour, minute, second = (_number(digits, shape, prefix + part) for part in ("hour", "minute", "second_"))
    valid = (minute < 60) & (second <= 60)
    if half := shape.end_half if prefix else shape.half:
        valid &= hour <= 12
        hour = hour % 12 + (12 if half == "p" else 0)
    clock = ((hour * 60 + minute) * 60 + second) * SECOND
    valid &= clock <= DAY
    if span := shape.spans.get("fraction"):
        clock += np.rint(_number(digits, shape, "fraction") * 10.0 ** (3 - span[1] + span[0])).astype(np.int32)
    return clock, valid


def _period_clock(digits: Digits, shape: Shape, *, ends: bool) -> tuple[Clocks, NDArray[np.bool_]]:
    """The start or the end of each period. 00:00-00:59 includes its last minute, so it ends at 01:00."""
    (start, is_start), (end, is_end) = _clock(digits, shape), _clock(digits, shape, "end_")
    if not ends:
        return start, is_start & is_end
    length, last_step = lengths_of(start, end), SECOND if "second_" in shape.spans else MINUTE
    includes_last = (length > last_step) & ((length + last_step) % (5 * last_step) == 0)
    return np.where(includes_last, start + length + last_step, start + length), is_start & is_end


def _written_offset(digits: Digits, shape: Shape) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Milliseconds ahead of UTC, and whether such an offset exists."""
    minutes = _number(digits, shape, "zone_minute")
    offset = _number(digits, shape, "zone_hour") * HOUR + minutes * MINUTE
    return shape.sign * offset, (minutes < 60) & (offset <= LARGEST_OFFSET)


def _order_evidence(digits: Digits, shape: Shape, lines: Integers) -> OrderEvidence:
    def first(found: NDArray[np.bool_]) -> ExampleCell:
        return ExampleCell(int(lines[found.argmax()]), _text(digits[:, found.argmax()]).strip())

    valid: dict[str, NDArray[np.bool_]] = {order: _days(digits, shape, order)[1] for order in ORDERS}
    dates = valid["dmy"] | valid["mdy"] | valid["ymd"]
    if not dates.any():
        return OrderEvidence()
    against = {order: first(dates & ~fits) for order, fits in valid.items() if (dates & ~fits).any()}
    evidence = OrderEvidence(first(dates), against)
    if np.diff(shape.spans["third"]) == 2:
        evidence.firsts = set(np.unique(_number(digits, shape, "first")[dates]).tolist())
        evidence.thirds = set(np.unique(_number(digits, shape, "third")[dates]).tolist())
    return evidence


def _digits(characters: Characters) -> Digits:
    digits: Digits = np.subtract(characters.T, np.uint8(48), order="C")
    return digits


def _by_shape(digits: Digits) -> list[Rows]:
    """Cells of one length have one shape where all but their digits are the same."""
    varying = (digits.max(axis=1) >= 10) & (digits.min(axis=1) != digits.max(axis=1))
    if not varying.any():
        return [slice(None)]
    shape = np.zeros(digits.shape[1], np.uint64)
    for characters in digits[varying]:
        shape = shape * np.uint64(1_099_511_628_211) + np.maximum(characters, 9)
    order = np.argsort(shape, kind="stable")
    return list(np.split(order, np.flatnonzero(np.diff(shape[order])) + 1))


def _by_length(cells: pl.Series) -> Iterator[tuple[Rows, Characters]]:
    """The rows of each length that a time can have, with their bytes."""

    def fixed(some: pl.Series, length: int) -> pl.Series:
        """Null for a cell of another length."""
        return some.cast(pl.Binary).bin.reinterpret(dtype=pl.Array(pl.UInt8, length))

    if (
        0 < (length := len((cells[0] or "").encode())) < LONGEST_TIME
        and not (whole := fixed(cells, length)).has_nulls()
    ):
        yield slice(None), np.ascontiguousarray(whole.to_numpy())
        return
    lengths = cells.str.len_bytes().fill_null(0).to_numpy()
    for length in np.unique(lengths[(lengths > 0) & (lengths < LONGEST_TIME)]).tolist():
        rows = np.flatnonzero(lengths == length)
        yield rows, np.ascontiguousarray(fixed(cells.gather(rows), length).to_numpy())


def _groups(cells: pl.Series) -> Iterator[_SameShape]:
    """Mostly all cells have the same shape."""
    for rows, characters in _by_length(cells):
        minutes = minutes_in(characters)
        if minutes and not minutes.shape.is_period and not minutes.shape.as_period:
            few = _digits(characters[minutes.firsts])
            if len(_by_shape(few)) == 1:
                yield _SameShape(rows, minutes.shape, few, minutes)
                continue
        digits = _digits(characters)
        for alike in _by_shape(digits):
            own = digits[:, alike]
            if shape := shape_of(_text(own[:, 0])):
                yield _SameShape(alike if isinstance(rows, slice) else rows[alike], shape, own)


def _with_periods_settled(groups: Sequence[_SameShape], settings: _Settings) -> Sequence[_SameShape]:
    """All cells that may be periods are read as periods, or none is."""
    doubtful = [(group.digits, group.shape.as_period) for group in groups if group.shape.as_period]
    if not doubtful:
        return groups
    starts = np.concatenate([_clock(digits, shape)[0] for digits, shape in doubtful])
    ends = np.concatenate([_clock(digits, shape, "end_")[0] for digits, shape in doubtful])
    first = next(group.shape for group in groups if group.shape.as_period)
    if not are_periods(starts, ends, first, in_own_column=settings.in_own_column):
        return list(map(_with_hour_offset, groups))
    return [replace(group, shape=group.shape.as_period or group.shape) for group in groups]


def _with_hour_offset(group: _SameShape) -> _SameShape:
    """In ISO 8601, T15-06 is an hour with its offset. File names write 15:06 so, but then the last number moves."""
    shape, spans = group.shape, dict(group.shape.spans)
    if not (shape.has_iso_mark and shape.as_period) or shape.has_offset or "second_" in spans or "minute" not in spans:
        return group
    hours, offsets = (np.unique(_number(group.digits, shape, part)) for part in ("hour", "minute"))
    stays = len(offsets) == 1 or (len(offsets) == 2 and np.ptp(offsets) == 1 and len(hours) > len(offsets))
    if not (stays and offsets[0] > 0 and offsets[-1] <= _MOST_HOURS_BEHIND):
        return group
    spans["zone_hour"] = spans.pop("minute")
    return replace(group, shape=replace(shape, spans=spans, sign=-1))


def _from_numbers(numbers: NDArray[np.float64], day_zero: int) -> TimeColumn:
    """Serial dates to the second, as they are seldom printed with more digits; seconds or milliseconds in
    UTC.
    """
    serial = (numbers >= 18_000) & (numbers < 110_000)
    seconds, milliseconds = (numbers >= 3e8) & (numbers < 7.3e9), (numbers >= 3e11) & (numbers < 7.3e12)
    safe = np.where(serial | seconds | milliseconds, numbers, 0)
    choices = [np.rint((safe - day_zero) * 86_400) * 1000, np.rint(safe * 1000), np.rint(safe)]
    time = np.select([serial, seconds, milliseconds], choices, NO_TIME).astype(np.int64)
    return TimeColumn(time, seconds | milliseconds)


def _from_stored(column: pl.Series) -> TimeColumn:
    absolute = getattr(column.dtype, "time_zone", None) is not None
    time = column.dt.epoch("ms").fill_null(int(NO_TIME)).to_numpy(writable=True)
    return TimeColumn(time, np.full(len(time), absolute))


def _one_shape(group: _SameShape, lines: Integers, settings: _Settings, evidence: OrderEvidence) -> Integers:
    digits, shape = group.digits, group.shape
    clock, valid = _period_clock(digits, shape, ends=settings.ends) if shape.is_period else _clock(digits, shape)
    firsts = _first_of_each_date(digits, shape)
    days, is_day = _days(digits[:, firsts], shape, settings.order)
    if (digits[:, 0] < 10).all():  # 1705011200000 is milliseconds since 1970, and not a day in the year 1705.
        is_day &= days >= _FIRST_PACKED_DAY
    if shape.sign and not settings.ignores_offset:
        offset, is_offset = _written_offset(digits, shape)
        clock -= offset
        valid &= is_offset
    elif shape.zone_name and not settings.ignores_offset:
        if (hours := hours_ahead(shape.zone_name, settings.zone)) is not None:
            clock -= round(hours * HOUR)
        elif settings.zone is None:
            valid[:] = False
        else:
            cell = _text(digits[:, 0]).removeprefix(_NO_DATE if settings.in_own_column else "")
            raise UnclearZoneError(ExampleCell(int(lines[0]), cell.strip()), shape.zone_name)
    repeats = np.diff(firsts, append=len(clock))
    time = np.repeat(days.astype(np.int64) * DAY, repeats)
    time += clock
    time[~(np.repeat(is_day, repeats) & valid)] = NO_TIME
    if "first" in shape.spans:
        evidence.add(_order_evidence(digits[:, firsts], shape, lines[firsts]))
    return time


def _from_texts(cells: pl.Series, lines: Integers, settings: _Settings) -> TimeColumn:
    result = TimeColumn(np.full(len(cells), NO_TIME), np.zeros(len(cells), bool))
    for group in _with_periods_settled(list(_groups(cells)) if len(cells) else [], settings):
        rows, minutes = group.rows, group.minutes
        own_lines = lines[rows][minutes.firsts] if minutes else lines[rows]
        time = _one_shape(group, own_lines, settings, result.evidence)
        result.time[rows] = minutes.spread(time, NO_TIME) if minutes else time
        result.absolute[rows] = group.shape.has_offset
    return result


def _from_bare_numbers(cells: pl.Series, lines: Integers, settings: _Settings) -> TimeColumn:
    """2025012100 is an hour of 21 January 2025 if all such cells are hours. Else it is seconds since 1970."""
    numbers = _from_numbers(with_either_mark(cells), settings.day_zero)
    rows = np.flatnonzero(numbers.time != NO_TIME)
    if len(rows) and re.search(_PACKED_YEAR_MONTH_DAY_HOUR, cells[int(rows[0])]):
        hours = _from_texts(cells.str.strip_chars() + "00", lines, settings)
        if (hours.time[rows] != NO_TIME).all():
            return hours
    return numbers


def _one_column(column: pl.Series, lines: Integers, settings: _Settings) -> TimeColumn:
    if column.dtype == pl.Datetime:
        return _from_stored(column.dt.replace_time_zone(None) if settings.ignores_offset else column)
    cells = column if column.dtype == pl.String else column.cast(pl.String).str.strip_suffix(".0")
    result = _from_texts(cells, lines, settings)
    if len(rest := np.flatnonzero(result.time == NO_TIME)):
        numeric = _from_bare_numbers(cells.gather(rest), lines[rest], settings)
        result.time[rest], result.absolute[rest] = numeric.time, numeric.absolute
    return result


def _with_leading_zeros(texts: pl.Series) -> pl.Series:
    """In a column that has 130 for 01:30, 15 means 00:15 and not 15:00."""
    short = texts.str.len_bytes() <= len("HHMMSS")
    if not short.any():
        return texts
    bare = short & texts.str.contains(r"^[0-9]+$")
    lengths = texts.filter(bare).str.len_bytes().to_numpy()
    for width in (len("HHMMSS"), len("HHMM")):
        if 2 * np.count_nonzero(lengths >= width - 1) > len(lengths):
            return texts.str.zfill(width).zip_with(bare.fill_null(False), texts)
    return texts


def _rows_of_day_fractions(texts: pl.Series) -> NDArray[np.uint32]:
    """Beside 0.2083333, 0.25 is a quarter of the day and not 00:25."""
    rows = texts.str.contains(r"^0[.,]([0-9]{3,}|[0-9]+e\+0)$").arg_true().to_numpy()
    return texts.str.contains(r"^0[.,][0-9]+(e\+0)?$").arg_true().to_numpy() if len(rows) else rows


def _date_and_clock(date: pl.Series, clock: pl.Series, lines: Integers, settings: _Settings) -> TimeColumn:
    """The date counts as it is written. The time of day is text, or the fraction of a day that a spreadsheet stores."""
    dates = _one_column(date, lines, replace(settings, ignores_offset=True))
    texts = clock.cast(pl.String).str.strip_suffix(".0").str.replace(r"^(1899-12-3[01]|1900-01-01)[ T]", "")
    texts = _with_leading_zeros(texts.str.strip_chars().replace("", None))
    clocks = _from_texts(_NO_DATE + texts, lines, replace(settings, in_own_column=True))
    if len(rows := _rows_of_day_fractions(texts)):
        clocks.time[rows] = np.rint(with_either_mark(texts.gather(rows)) * 86_400) * SECOND
    known = (dates.time != NO_TIME) & (clocks.time != NO_TIME)
    time = np.where(known, np.where(known, dates.time, 0) // DAY * DAY + clocks.time, NO_TIME)
    return TimeColumn(time, clocks.absolute, dates.evidence)


def _joined(columns: Sequence[pl.Series], between: Sequence[str]) -> pl.Series:
    texts = [column.cast(pl.String).str.strip_chars().str.strip_suffix(".0") for column in columns]
    whole = texts[0]
    for text, mark in zip(texts[1:], between, strict=False):
        whole = whole + mark + text.str.zfill(2)
    return whole


def read_times(
    columns: Sequence[pl.Series],
    lines: Integers,
    order: Order,
    day_zero: int,
    form: str | None = None,
    *,
    zone: tzinfo | None = None,
    ends: bool = False,
) -> TimeColumn:
    """From one column, from a date and a time, or from year, month, day and so on. `form` is for strptime.

    A period such as 23:00-24:00 gives its start, or with `ends` its end.
    `zone` says which meaning an abbreviation such as CST has. If it fits none, UnclearZoneError is raised.
    Without a zone, such a cell is unreadable.
    """
    settings = _Settings(order, day_zero, zone, ends)
    if form is not None and columns[0].dtype != pl.Datetime:
        times = _from_stored(_joined(columns, " " * 5).str.to_datetime(form, time_unit="ms", strict=False))
    elif len(columns) > 2:
        times = _one_column(_joined(columns, "-- ::"), lines, settings)
    elif len(columns) == 2:
        times = _date_and_clock(columns[0], columns[1], lines, settings)
    else:
        times = _one_column(columns[0], lines, settings)
    # Spreadsheets keep times as fractions of a day, which fall a millisecond beside the second.
    fractional = np.flatnonzero(times.time // 1000 * 1000 != times.time)  # Faster than a remainder.
    beside = (times.time[fractional] + 2) % 1000
    times.time[fractional[beside <= 4]] -= beside[beside <= 4] - 2
    return times
