"""One block of a file as times and readings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from polars.exceptions import PolarsError

from ostwald.audit.errors import KeyPath, Problem, refuse
from ostwald.audit.labels import Mask
from ostwald.ingest import limits, zones
from ostwald.ingest.cells.doubt import AmbiguousError
from ostwald.ingest.cells.heading_words import zone_in
from ostwald.ingest.cells.marks import Evidence, ExampleCell, Mark
from ostwald.ingest.cells.numbers import LabelTest, NumberColumn, proof_in, read_numbers
from ostwald.ingest.cells.times import NO_TIME, TimeColumn, read_times
from ostwald.ingest.cells.zone_names import UnclearZoneError
from ostwald.ingest.formats.block import SWAP, Block, Pending, Request, place, swap_marks
from ostwald.ingest.scan import rejected_rows
from ostwald.ingest.scan.account import OTHER_OFFSET, Account, Choices
from ostwald.ingest.scan.clocks import Clock, passes_midnight
from ostwald.ingest.scan.heading import is_dated
from ostwald.ingest.scan.layout import Layout, offset_text
from ostwald.ingest.scan.readings import Flags, read_status
from ostwald.ingest.scan.twins import with_twins_joined
from ostwald.project.fields import zone_named
from ostwald.project.source import FileForm


@dataclass(frozen=True)
class Stamps:
    """Milliseconds since 1970 UTC, for the rows in `used`."""

    used: Mask
    time: zones.Integers
    later: zones.Integers
    """What the time would be if it lay in the second of two equal hours. Else the same as `time`."""


@dataclass(frozen=True)
class Scanned:
    block: Block
    account: Account
    stamps: Mapping[Clock, Stamps]
    numbers: Sequence[NumberColumn]
    flags: Sequence[list[Flags]]
    """`numbers` and `flags` have an item for each field."""
    values: NDArray[np.float64]
    """Where `numbers` keep their values: a row for each column of the file, in the order of the fields."""


@dataclass(frozen=True)
class Scanner:
    layout: Layout
    form: FileForm
    choices: Choices
    zone: tzinfo
    day_start: int = 0

    @cached_property
    def proofs(self) -> dict[int, Evidence]:
        """By field, what its first rows prove of the chosen decimal mark."""
        rows = [row for row in self.layout.heading.sample[:100] if is_dated(row)]
        return {
            index: proof_in(((row.line, row.cell(field.column)) for row in rows), mark)
            for index, (field, mark) in enumerate(zip(self.layout.fields, self.choices.marks, strict=True))
        }

    def blocks(self, start: tuple[int, int] | None = None) -> Iterator[Pending]:
        return self.layout.document.blocks(replace(self.request, start=start))

    @cached_property
    def request(self) -> Request:
        layout, marks = self.layout, self.choices.marks
        between_commas = layout.document.separator == ","
        comma = 2 * marks.count(",") > len(marks) and not between_commas
        known = self.form.decimal or (between_commas and not any('"' in row.raw for row in layout.heading.sample))
        words = {layout.tag, layout.offset, *layout.row_id, *layout.watched}
        words.update(index for field in layout.fields for index in field.columns - {field.column})
        words.update(field.column for field in layout.fields if field.twins)
        numbers = {
            field.column
            for index, field in enumerate(layout.fields)
            if (marks[index] == ",") == comma and (known or self.proofs[index]) and field.column not in words
        }
        columns = sorted({*layout.columns, *layout.watched})
        return Request(layout.heading.after, len(layout.heading.names), columns, comma, sorted(numbers))

    def scan(self, block: Block) -> Scanned:
        layout, account = self.layout, Account(rows=len(block.lines))
        block = with_twins_joined(block, layout)
        times = {clock: self._times(block, clock) for clock in dict.fromkeys(f.clock for f in layout.fields)}
        marks = {field.column: mark for field, mark in zip(layout.fields, self.choices.marks, strict=True)}
        values = np.empty((len(marks), len(block.lines)))
        columns = {i: self._numbers(block, i, mark, out) for (i, mark), out in zip(marks.items(), values, strict=True)}
        account.has_additions = any(column.has_additions for column in columns.values())
        timed = np.logical_or.reduce([column.time != NO_TIME for column in times.values()])
        if len(untimed := np.flatnonzero(~timed)):
            has_number = np.logical_or.reduce([~np.isnan(column.values[untimed]) for column in columns.values()])
            rejected_rows.sort_untimed(layout, block, untimed, has_number, next(iter(times.values())).time, account)
        used = rejected_rows.whole_rows(layout, block, timed, self.choices.short_rows, account)
        for column in times.values():
            account.order.add(column.evidence)
        account.marks = {
            i: self._evidence(block, columns[f.column], f.column, used) | self.proofs[i]
            for i, f in enumerate(layout.fields)
        }
        statuses = {status for field in layout.fields for status in field.statuses}
        flags = {status: read_status(layout, block, status, used, account) for status in statuses}
        return Scanned(
            block,
            account,
            {clock: self._stamps(block, clock, column, used, account) for clock, column in times.items()},
            [columns[field.column] for field in layout.fields],
            [[flags[status] for status in field.statuses] for field in layout.fields],
            values,
        )

    def _label_test(self, column: int) -> LabelTest | None:
        if not self.choices.reads_additions:
            return None
        meanings = {field.labels for field in self.layout.fields if field.column == column}
        return lambda label: any(one.is_known(label) for one in meanings)

    def _numbers(self, block: Block, column: int, mark: Mark, out: NDArray[np.float64]) -> NumberColumn:
        cells, rejected = block.columns[column], block.rejected.get(column)
        return read_numbers(
            cells, block.lines, mark, block.swapped, rejected=rejected, out=out, is_label=self._label_test(column)
        )

    def _evidence(self, block: Block, column: NumberColumn, index: int, used: Mask) -> Evidence:
        """A footer or a damaged row has no say in the decimal mark."""
        lines = [example.line for example in column.evidence.values()]
        if used[np.searchsorted(block.lines, lines)].all():
            return column.evidence
        cells = block.strings(index).filter(used)
        return read_numbers(cells, block.lines[used], ".", block.swapped, is_label=self._label_test(index)).evidence

    def _times(self, block: Block, clock: Clock) -> TimeColumn:
        columns, form = [block.columns[index] for index in clock], self.form.time_format
        if form is not None and block.swapped:
            columns = [swap_marks(column) for column in columns]
        document, ends = self.layout.document, self.form.stamp == "end"
        try:
            times = read_times(
                columns, block.lines, self.choices.order, document.day_zero, form, zone=self.zone, ends=ends
            )
        except UnclearZoneError as error:
            raise AmbiguousError(place(document, error.line), str(error), "timezone", error.choices) from error
        except PolarsError as error:
            cause = f"The time_format '{form}' cannot be used."
            raise refuse(self.layout.document.label, cause, 'Write it like "%d.%m.%Y %H:%M:%S".') from error
        if block.swapped and form is None:
            times.evidence.reword(lambda text: text.translate(SWAP))
        if start := self.layout.times.starts.get(clock):
            times.time[passes_midnight(self._times(block, start).time, times.time)] += zones.DAY
        return times

    def _with_offsets(self, block: Block, index: int, column: TimeColumn, used: Mask, account: Account) -> TimeColumn:
        """A column of offsets counts like an offset in the time's own cell, unless the source names a zone."""
        texts, which = block.kinds(index)
        time, absolute = column.time.copy(), column.absolute.copy()
        for number, text in enumerate(texts):
            stated = zone_in(offset_text(text, self.layout.heading.names[index]))
            setting = stated.setting(self.zone) if stated and not stated.has_summer_time else None
            rows = np.flatnonzero((which == number) & used & ~column.absolute)
            if setting is None or not len(rows):
                continue
            zone = zone_named(setting)
            own = zones.to_utc(time[rows], zone).before
            if self.form.timezone:
                if (differs := zones.to_wall(own, self.zone) != time[rows]).any():
                    account.seen.setdefault(OTHER_OFFSET, ExampleCell(int(block.lines[rows[differs.argmax()]]), text))
            elif str(zone) != str(self.zone):
                time[rows], absolute[rows] = own, True
        return TimeColumn(time, absolute, column.evidence)

    def _stamps(self, block: Block, clock: Clock, column: TimeColumn, used: Mask, account: Account) -> Stamps:
        def problem(position: int, cause: str, fix: str, key: KeyPath = ()) -> None:
            text = " ".join(block.text(index, np.array([position]))[0] for index in clock)
            where = place(self.layout.document, int(block.lines[position]))
            account.problem = account.problem or Problem(where, f"The time '{text}' {cause}", fix, key=key)

        used = used & (column.time != NO_TIME)
        if (stray := used & ((column.time < zones.EARLIEST) | (column.time >= zones.LATEST))).any():
            years = f"{limits.FIRST_YEAR} to {limits.LAST_YEAR}"
            problem(int(stray.argmax()), f"is outside the years {years}.", "Correct that row, or delete it.")
            used &= ~stray
        if self.layout.offset is not None and not self.day_start:
            column = self._with_offsets(block, self.layout.offset, column, used, account)
        time, absolute = (column.time, column.absolute) if used.all() else (column.time[used], column.absolute[used])
        if absolute.all():
            return Stamps(used, time, time)
        local = zones.to_utc(time + self.day_start * (time % zones.DAY == 0) if self.day_start else time, self.zone)
        if local.before is local.after and not absolute.any():
            return Stamps(used, local.before, local.before)
        before, after = np.where(absolute, time, local.before), np.where(absolute, time, local.after)
        # The moment of the change has two names: a span may end at it, and a day may start at it.
        at_change = local.at_change & ((self.form.stamp == "end") | (time % zones.DAY == 0))
        if (skipped := (before > after) & ~at_change).any():
            problem(
                int(np.flatnonzero(used)[skipped.argmax()]),
                f"does not exist in {self.zone}, as the clocks go forward.",
                'If the logger keeps one time all year, give its offset, like timezone = "+01:00".',
                ("timezone",),
            )
        return Stamps(used, before, np.maximum(before, after))
