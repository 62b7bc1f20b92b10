"""Columns of times. Cells of one shape are read together, digit by digit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ostwald.ingest.cells.dateorder import ORDERS, Order, OrderEvidence
from ostwald.ingest.cells.marks import Sighting
from ostwald.ingest.cells.minutes import Characters, Minutes, minutes_in
from ostwald.ingest.cells.timetext import Shape, shape_of

DAY = 86_400_000
NO_TIME = np.iinfo(np.int64).min

Integers = NDArray[np.int64]
Rows = NDArray[np.intp] | slice
Digits = NDArray[np.uint8]
"""One row for each position in the text, and one column for each cell."""

_MONTH_STARTS = np.arange("0000-01", "10000-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int32)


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


def _clock(digits: Digits, shape: Shape) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Milliseconds since midnight, less any offset, and whether the time exists. 24:00 does."""
    hour, minute, second = (_number(digits, shape, part) for part in ("hour", "minute", "second_"))
    valid = (minute < 60) & (second <= 60)
    if shape.half:
        valid &= hour <= 12
        hour = hour % 12 + (12 if shape.half == "p" else 0)
    clock = ((hour * 60 + minute) * 60 + second) * 1000
    valid &= clock <= DAY
    if span := shape.spans.get("fraction"):
        clock += np.rint(_number(digits, shape, "fraction") * 10.0 ** (3 - span[1] + span[0])).astype(np.int32)
    if shape.has_offset:
        offset = _number(digits, shape, "zone_hour") * 60 + _number(digits, shape, "zone_minute")
        valid &= offset <= 14 * 60
        clock -= (shape.sign * offset + (shape.zone_hours or 0) * 60) * 60_000
    return clock, valid


def _order_evidence(digits: Digits, shape: Shape, lines: Integers) -> OrderEvidence:
    def first(found: NDArray[np.bool_]) -> Sighting:
        return Sighting(int(lines[found.argmax()]), _text(digits[:, found.argmax()]).strip())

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

    if 0 < (length := len((cells[0] or "").encode())) < 80 and not (whole := fixed(cells, length)).has_nulls():
        yield slice(None), np.ascontiguousarray(whole.to_numpy())
        return
    lengths = cells.str.len_bytes().fill_null(0).to_numpy()
    for length in np.unique(lengths[(lengths > 0) & (lengths < 80)]).tolist():
        rows = np.flatnonzero(lengths == length)
        yield rows, np.ascontiguousarray(fixed(cells.gather(rows), length).to_numpy())


def _groups(cells: pl.Series) -> Iterator[tuple[Rows, Shape, Digits, Minutes | None]]:
    """The rows of each shape. Mostly all have the same. With Minutes, the digits are those of its first cells."""
    for rows, characters in _by_length(cells):
        if (minutes := minutes_in(characters)) and len(_by_shape(few := _digits(characters[minutes.firsts]))) == 1:
            yield rows, minutes.shape, few, minutes
            continue
        digits = _digits(characters)
        for alike in _by_shape(digits):
            own = digits[:, alike]
            if shape := shape_of(_text(own[:, 0])):
                yield alike if isinstance(rows, slice) else rows[alike], shape, own, None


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


def _as_numbers(cells: pl.Series) -> NDArray[np.float64]:
    pointed = cells.str.strip_chars().str.replace(",", ".", literal=True)
    return pointed.cast(pl.Float64, strict=False).to_numpy()


def _from_stored(column: pl.Series) -> TimeColumn:
    absolute = getattr(column.dtype, "time_zone", None) is not None
    time = column.dt.epoch("ms").fill_null(int(NO_TIME)).to_numpy(writable=True)
    return TimeColumn(time, np.full(len(time), absolute))


def _one_shape(digits: Digits, shape: Shape, lines: Integers, order: Order, evidence: OrderEvidence) -> Integers:
    firsts, (clock, is_clock) = _first_of_each_date(digits, shape), _clock(digits, shape)
    (days, is_day), repeats = _days(digits[:, firsts], shape, order), np.diff(firsts, append=len(clock))
    time = np.repeat(days.astype(np.int64) * DAY, repeats)
    time += clock
    time[~(np.repeat(is_day, repeats) & is_clock)] = NO_TIME
    if "first" in shape.spans:
        evidence.add(_order_evidence(digits[:, firsts], shape, lines[firsts]))
    return time


def _one_column(column: pl.Series, lines: Integers, order: Order, day_zero: int) -> TimeColumn:
    if column.dtype == pl.Datetime:
        return _from_stored(column)
    cells = column if column.dtype == pl.String else column.cast(pl.String).str.strip_suffix(".0")
    result = TimeColumn(np.full(len(cells), NO_TIME), np.zeros(len(cells), bool))
    if not len(cells):
        return result
    for rows, shape, digits, minutes in _groups(cells):
        own = lines[rows][minutes.firsts] if minutes else lines[rows]
        time = _one_shape(digits, shape, own, order, result.evidence)
        result.time[rows] = minutes.spread(time, NO_TIME) if minutes else time
        result.absolute[rows] = shape.has_offset
    if len(rest := np.flatnonzero(result.time == NO_TIME)):
        numeric = _from_numbers(_as_numbers(cells.gather(rest)), day_zero)
        result.time[rest], result.absolute[rest] = numeric.time, numeric.absolute
    return result


def _add_clock(dates: TimeColumn, column: pl.Series, lines: Integers) -> TimeColumn:
    """The time of day as text, or as the fraction of a day that a spreadsheet stores."""
    texts = column.cast(pl.String).str.strip_suffix(".0").str.replace(r"^(1899-12-3[01]|1900-01-01)[ T]", "")
    clocks = _one_column("1970-01-01 " + texts.str.strip_chars().replace("", None), lines, "ymd", 0)
    if len(rows := texts.str.contains(r"^0[.,]([0-9]{3,}|[0-9]+e\+0)$").arg_true().to_numpy()):
        clocks.time[rows] = np.rint(_as_numbers(texts.gather(rows)) * 86_400) * 1000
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
    columns: Sequence[pl.Series], lines: Integers, order: Order, day_zero: int, form: str | None = None
) -> TimeColumn:
    """From one column, from a date and a time, or from year, month, day and so on. `form` is for strptime."""
    if form is not None and columns[0].dtype != pl.Datetime:
        times = _from_stored(_joined(columns, " " * 5).str.to_datetime(form, time_unit="ms", strict=False))
    elif len(columns) > 2:
        times = _one_column(_joined(columns, "-- ::"), lines, order, day_zero)
    else:
        times = _one_column(columns[0], lines, order, day_zero)
        times = _add_clock(times, columns[1], lines) if len(columns) == 2 else times
    # Spreadsheets keep times as fractions of a day, which fall a millisecond beside the second.
    fractional = np.flatnonzero(times.time // 1000 * 1000 != times.time)  # Faster than a remainder.
    beside = (times.time[fractional] + 2) % 1000
    times.time[fractional[beside <= 4]] -= beside[beside <= 4] - 2
    return times
