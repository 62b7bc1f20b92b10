"""Where a file keeps the time, the readings and their status."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from ostwald.audit.errors import refuse
from ostwald.ingest import limits
from ostwald.ingest.cells.heading_words import codes_in_titles, zone_in
from ostwald.ingest.cells.names import fold, fold_tag, spellings
from ostwald.ingest.cells.unit_words import unit_in_cell, unit_in_name
from ostwald.ingest.formats.block import Document, Record
from ostwald.ingest.formats.opening import open_document
from ostwald.ingest.scan.availability import AvailabilityColumn, find_availability
from ostwald.ingest.scan.cell_labels import LabelMeanings
from ostwald.ingest.scan.clocks import Clock, TimeChoice, choose_times, clock_of
from ostwald.ingest.scan.heading import Heading, find_heading, holds_series
from ostwald.ingest.scan.status_columns import StatusColumn, StatusFinder, StatusValues
from ostwald.ingest.scan.unused_status import free_columns, suspects_for
from ostwald.plant.units import units_spelt
from ostwald.project.source import FileForm

_TAG = (
    "tag",
    "tagname",
    "varname",
    "variable",
    "parameter",
    "pointname",
    "point",
    "signal",
    "channel",
    "itemid",
    "item",
    "sensor",
    "name",
    "field",
)
_VALUE = ("value", "varvalue", "tagvalue", "val", "reading", "wert", "messwert")
_UNIT = ("unit", "units", "uom", "einheit", "unité", "unidad", "jednostka")
_OFFSET_HEADING = re.compile(
    r"(utc|gmt|tz|zone)(offset|diff)|timezone|offset(from|to)?(utc|gmt)|^tz$|zeitzone|fuseau|zonahoraria|strefa"
    r"|(d[ée]calage|desfase|przesuni[eę]cie|versatz).*(utc|gmt|hora)"
)

_ONLY_AS_MINUTES = {60, 120, 180, 240, 360, 420, 480, 540, 660, 720}


@dataclass(frozen=True)
class ColumnRequest:
    """A column or a tag that a project reads."""

    name: str
    status: str | Literal[False] | None = None
    availability: str | None = None
    unit: str | None = None
    is_main: bool = False
    """It is of N2O or of the gas flow."""
    is_flag: bool = False
    missing: Sequence[float] = ()
    """Numbers that the project declares to be no reading."""


@dataclass(frozen=True)
class ColumnPlace:
    """The place of one signal's readings. In a long table, `name` is its tag."""

    name: str
    column: int
    clock: Clock
    statuses: tuple[StatusColumn, ...]
    unit: str
    unit_is_hint: bool
    """The unit is only what a loose spelling or the end of the name suggests."""
    unit_column: int | None
    labels: LabelMeanings
    availability: AvailabilityColumn | None
    twins: Sequence[Mapping[int, int]]
    """For each other name under which the file has the reading: the columns that fill in for its own and its status."""
    codes: Mapping[float, bool]
    """Numbers that the file declares to be no reading, and whether each means above the range."""
    missing: Sequence[float]
    suspects: tuple[int, ...] = ()
    """Unused columns that may hold its status."""

    @property
    def columns(self) -> set[int]:
        statuses = (index for status in self.statuses for index in (status.column, status.rival) if index is not None)
        availability = [self.availability.column] if self.availability else []
        twins = (other for twin in self.twins for other in twin.values())
        return {self.column, *self.clock, *statuses, *availability, *twins}


@dataclass(frozen=True)
class Layout:
    document: Document
    heading: Heading
    times: TimeChoice
    offset: int | None
    """The column with each time's offset from UTC."""
    tag: int | None
    wanted_tags: frozenset[str] | None
    """Folded, with their other names. None if every tag is wanted."""
    fields: Sequence[ColumnPlace]
    row_id: Sequence[int]
    coded: Sequence[int] = ()
    """Where every column is wanted: those of few different values."""

    @property
    def clocks(self) -> Sequence[Clock]:
        return self.times.clocks

    @cached_property
    def columns(self) -> list[int]:
        """Those that the readings, their times and their status come from."""
        used = {index for field in self.fields for index in field.columns}
        used.update(index for start in self.times.starts.values() for index in start)
        return sorted(used | {index for index in (*self.row_id, self.tag, self.offset) if index is not None})

    @cached_property
    def watched(self) -> set[int]:
        """Those that are read only to check the others."""
        own = {i for field in self.fields for i in (*field.suspects, field.unit_column) if i is not None}
        return own | set(self.coded)


def _long_columns(heading: Heading, form: FileForm, wanted: Iterable[str]) -> tuple[int, int] | None:
    """The tag and value columns, if this is a long table."""
    tag = heading.column(form.tag) if form.tag else heading.first_of(_TAG)
    value = heading.column(form.value) if form.value else heading.first_of(_VALUE)
    if tag is not None and value is not None:
        is_wide = not (form.tag or form.value) and any(heading.find(name) for name in wanted)
        return None if is_wide else (tag, value)
    if form.tag or form.value:
        raise refuse(heading.label, "A long table needs a tag and a value column.", "Set both 'tag' and 'value'.")
    return None


def _units_beside(heading: Heading, column: int, clock: Clock, statuses: Sequence[StatusColumn]) -> int | None:
    """They follow their reading or its status. They come first if the table starts with a column of units.

    One that is named after the reading, like 'N2O unit', may stand anywhere.
    """
    stem = spellings(heading.names[column])[1]
    named_after = {form for word in _UNIT for form in (stem + word, word + stem)}
    for index, name in enumerate(heading.folded_names):
        if stem and name in named_after and heading.holds_units(index):
            return index
    step = -1 if heading.holds_units(max(clock) + 1) else 1
    beside = column + step
    if any(status.column == beside for status in statuses):
        beside += step
    return beside if heading.holds_units(beside) else None


def _unit_column(heading: Heading, column: int, tag: int) -> int | None:
    """Of a long table."""
    named = heading.first_of(_UNIT)
    others = (index for index in range(len(heading.names)) if index not in (tag, column) and heading.holds_units(index))
    return next(others, None) if named is None else named


def tag_unit(heading: Heading, tag_column: int, tag: str) -> str:
    column = _unit_column(heading, tag_column, tag_column)
    rows = (row for row in heading.sample if fold(row.cell(tag_column)) == fold(tag))
    return "" if column is None else next((r.cell(column) for r in rows if units_spelt(r.cell(column))), "")


def _offset_column(heading: Heading, clock: Clock) -> int | None:
    """A column of offsets or zones, by its heading or because it follows the time. Times in UTC need none."""
    if any(zone_in(heading.names[index]) for index in clock):
        return None
    for index, name in enumerate(heading.names):
        is_named = bool(_OFFSET_HEADING.search(fold(name)))
        if index in clock or not (is_named or index == max(clock) + 1):
            continue
        cells = {cell for row in heading.timed_sample if (cell := row.cell(index))}
        is_plain = all(
            re.fullmatch(r"(UTC|GMT)?[-+]\d\d:\d\d|UTC|GMT|MES?Z|[CEW]ES?T|[ECMP][SD]T", cell) for cell in cells
        )
        if cells and (is_named or is_plain) and all(zone_in(offset_text(cell, name)) for cell in cells):
            return index
    return None


def offset_text(cell: str, heading: str) -> str:
    """A bare number gets its sign. It is in minutes if the heading says so, or if it makes sense in no other way."""
    if re.fullmatch(r"[-+]?\d{1,3}", cell) and ("min" in heading.lower() or abs(int(cell)) in _ONLY_AS_MINUTES):
        hours, minutes = divmod(abs(int(cell)), 60)
        return f"{'-' if int(cell) < 0 else '+'}{hours:02}:{minutes:02}"
    return f"+{cell}" if cell[:1].isdigit() else cell


def _every_column(heading: Heading, form: FileForm, choice: TimeChoice) -> list[tuple[ColumnRequest, int]]:
    """Each column that may hold readings, under a name that no other has."""
    clocks = choice.clocks
    times = {index for clock in (*clocks, *choice.repeats) for index in clock}
    columns = [index for index, name in enumerate(heading.names) if name and index not in times]
    statuses = {s.column for i in columns for s in StatusFinder(heading, form, clocks, [i], ()).of(i, None)}
    renamed = {found[0]: name for name in form.aliases if (found := heading.find(name))}
    return [
        (
            ColumnRequest(renamed.get(i, heading.title_of(i)), unit=heading.unit_in_cells(i) or None),
            i,
        )
        for i in columns
        if i not in statuses
    ]


def _twins(finder: StatusFinder, request: ColumnRequest, column: int) -> list[dict[int, int]]:
    heading, twins = finder.heading, []
    others = {index for name in heading.spellings_of(request.name) for index in heading.find_as_written(name)}
    for other in sorted(others - {column}) if finder.form.aliases else ():
        statuses = zip(finder.of(column, request.status), finder.of(other, request.status), strict=False)
        twins.append({column: other} | {a.column: b.column for a, b in statuses if a.column != b.column})
    return twins


def _unit_of_tag(heading: Heading, tag_column: int, value_column: int, name: str) -> tuple[str, bool]:
    """The unit that the first rows give a tag, and whether it is only a hint."""
    unit = tag_unit(heading, tag_column, name)
    return unit or unit_in_name(name, ()) or heading.unit(value_column), not unit


def _unit(heading: Heading, column: int, unit_column: int | None, form: FileForm) -> tuple[str, bool]:
    """The unit that the first rows give a column, and whether it is only a hint."""
    if unit := heading.unit(column):
        return unit, False
    in_cells = heading.unit_in_cells(column)
    if len(in_cells) == 1 and (form.good or form.idle):  # The letter is a status.
        in_cells = ""
    beside = [] if unit_column is None else heading.cells(unit_column)
    return in_cells or next(filter(None, map(unit_in_cell, beside)), "") or heading.unit_hint(column), True


def _field(finder: StatusFinder, request: ColumnRequest, column: int, tag: int | None, separator: str) -> ColumnPlace:
    heading, statuses = finder.heading, finder.of(column, request.status)
    availability, clock = request.availability, clock_of(column, finder.clocks)
    if tag is None:
        unit_column = _units_beside(heading, column, clock, statuses)
        unit, is_hint = _unit(heading, column, unit_column, finder.form)
    else:
        unit_column = _unit_column(heading, column, tag)
        unit, is_hint = _unit_of_tag(heading, tag, column, request.name)
    return ColumnPlace(
        name=request.name,
        column=column,
        clock=clock,
        statuses=statuses,
        unit=unit,
        unit_is_hint=is_hint,
        unit_column=unit_column,
        labels=LabelMeanings(StatusValues.of(finder.form), bool(statuses), request.unit),
        availability=find_availability(heading, availability, is_text=bool(separator)) if availability else None,
        twins=_twins(finder, request, column) if tag is None else (),
        codes=codes_in_titles(heading.title_lines),
        missing=request.missing,
    )


def _with_suspects(layout: Layout, requests: Sequence[ColumnRequest], finder: StatusFinder, *, every: bool) -> Layout:
    """With `every`, each column is a field, so those that hold codes are suspects of the others."""
    heading, is_long = layout.heading, layout.tag is not None
    statuses = {status.column for field in layout.fields for status in field.statuses}
    times = {index for clock in (*layout.clocks, *layout.times.repeats) for index in clock}
    readings = {field.column for field in layout.fields} if every and not is_long else set()
    free = free_columns(heading, (set(layout.columns) - readings) | times, statuses)
    fields = []
    for field, request in zip(layout.fields, requests, strict=True):
        own = [status.column for status in field.statuses]
        in_table = [index for index in free if clock_of(index, layout.clocks) == field.clock or is_long]
        is_settled = False in (finder.form.status, request.status) or request.is_flag or field.column in free
        suspects = () if is_settled else suspects_for(heading, field.column, own, in_table, is_long=is_long)
        if request.is_main and not (is_settled or own):
            suspects += finder.on_other_side(field.column, statuses) or finder.in_a_block(statuses)
        fields.append(replace(field, suspects=suspects))
    return replace(layout, fields=fields, coded=free if every else ())


def find_layout(path: Path, label: str, form: FileForm, wanted: Sequence[ColumnRequest] | None) -> Layout:
    """None for `wanted` asks for every column."""
    names = [request.name for request in wanted or ()]
    other_names = [other for others in form.aliases.values() for other in others]
    expect = [*names, *other_names, *form.time, *filter(None, (form.tag, form.value))]
    words = [word for word in (*form.good, *form.idle) if not word.isascii()]  # They too show the code page.
    document = open_document(
        path,
        label,
        [*expect, *words],
        sheet=form.sheet,
        encoding=form.encoding,
        separator=form.separator,
        is_table=holds_series,
    )
    heading = find_heading(document, expect, form)
    if not heading.sample and len(document.head) < limits.HEAD_ROWS:
        raise refuse(label, "The file has a header but no rows.", "Export it again, or leave it out.")
    times = choose_times(heading, form.time, ends=form.stamp == "end")
    clocks = times.clocks
    tag, value = _long_columns(heading, form, names) or (None, None)
    if value is not None:
        places = [(request, value) for request in wanted or [ColumnRequest(heading.names[value])]]
    elif wanted:
        places = [(request, heading.column(request.name)) for request in wanted]
    else:
        places = _every_column(heading, form, times)
    if not places:
        raise refuse(label, "The file has times but no named column of readings.", "Export it with its readings.")
    main = {column for request, column in places if request.is_main}
    finder = StatusFinder(heading, form, clocks, {column for _, column in places}, main)
    fields = [_field(finder, request, column, tag, document.separator) for request, column in places]
    layout = Layout(
        document=document,
        heading=heading,
        times=times,
        offset=_offset_column(heading, clocks[0]) if len(clocks) == 1 else None,
        tag=tag,
        wanted_tags=frozenset(fold_tag(other) for name in names for other in heading.spellings_of(name)) or None,
        fields=fields,
        row_id=[heading.column(name) for name in form.row_id],
    )
    return _with_suspects(layout, [request for request, _ in places], finder, every=not wanted)


def time_as_written(layout: Layout, row: Record) -> str:
    return " ".join(map(row.cell, layout.fields[0].clock))[:60]


def described(layout: Layout) -> Mapping[str, str]:
    """What was detected, in words for a person."""
    names, sample = layout.heading.names, layout.heading.sample
    clocks = list(dict.fromkeys(field.clock for field in layout.fields))
    words = layout.document.detected | {
        "header": f"line {layout.heading.header.line}",
        "time column": "; ".join(" + ".join(names[i] or f"column {i + 1}" for i in clock) for clock in clocks),
        "time written as": time_as_written(layout, sample[0]) if sample else "",
    }
    if layout.tag is not None:
        words["long table"] = f"tags in {names[layout.tag]}, readings in {names[layout.fields[0].column]}"
    columns = (status.column for field in layout.fields for status in field.statuses)
    if statuses := dict.fromkeys(names[index] or layout.heading.title_of(index) for index in columns):
        words["status column"] = ", ".join(statuses)
    if scales := dict.fromkeys(field.availability.scale for field in layout.fields if field.availability):
        words["availability in"] = ", ".join(scales)
    if layout.times.starts:
        words["date belongs to"] = ", ".join(layout.heading.title_of(one[-1]) for one in layout.times.starts.values())
    if layout.offset is not None:
        words["offset column"] = layout.heading.title_of(layout.offset)
    if codes := layout.fields[0].codes:
        words["codes in the file"] = ", ".join(f"{code:.15g}" for code in codes) + ", for no reading"
    if sides := {status.side for field in layout.fields for status in field.statuses if status.side}:
        words["status side"] = f"{min(sides)} of its reading"
    return words
