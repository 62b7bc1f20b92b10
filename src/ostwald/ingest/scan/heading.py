"""The rows that head a time series: names, and maybe tags, descriptions and units around them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from ostwald.audit.errors import refuse, suggest
from ostwald.ingest.cells.names import fold, matches, name_and_unit, spellings
from ostwald.ingest.cells.status import state_of
from ostwald.ingest.cells.timetext import is_date, is_time_number
from ostwald.ingest.cells.unit_words import has_multiplier, unit_in_cell, unit_in_name
from ostwald.ingest.formats.block import Document, Record, place
from ostwald.ingest.header import is_units, is_value, names_in, stated_row, unit_in
from ostwald.ingest.scan.account import MOST_CODES
from ostwald.plant.units import unit_written, units_spelt
from ostwald.project.source import FileForm

_TIME_NAME = re.compile(
    r"time|date|stamp|datum|zeit|fecha|hora|heure|epoch|unix|^(ts|t|utc|day|hour|data|ora|he|czas)$"
)
_ROWS_OF_UNITS = 6
_UNIT_HEADING = re.compile(r"(.*(units?|einheit|unité|unidad|unità|jednostka)|uom|me|bme|engunits?)\d?")
_WHOLE_NUMBER = re.compile(r"(-?\d{1,10})([.,]0)?").fullmatch
_NUMBER_WITH_LABEL = re.compile(r"[-+]?\d(?:[\d.,]|\s\d)*(?:[eE][-+]?\d+)?\s*(.*)").fullmatch
_ANNOTATIONS = ("#group", "#datatype", "#default")
"""InfluxDB writes such rows above its header."""
_NEARLY_ALL = 0.9


def is_time_name(name: str) -> bool:
    return len(name) < 40 and bool(_TIME_NAME.search(spellings(name)[1]))


def is_dated(row: Record) -> bool:
    return len(row.cells) > 1 and any(is_date(cell) for cell in row.filled[:12])


def holds_series(head: Sequence[Record]) -> bool:
    rows = [row for row in head if len(row.filled) > 1]
    return 2 * sum(is_dated(row) or any(map(is_time_number, row.filled[:3])) for row in rows) >= max(len(rows), 1)


def _is_wording(row: Record) -> bool:
    """Whether a row can be part of a heading. A unit may be '1', and a tag may be a number."""
    filled = row.filled
    if not filled or is_dated(row) or is_value(filled[0]):
        return False
    if is_time_name(filled[0]):
        return True
    return 2 * sum(map(is_value, filled)) < len(filled) and not any(map(is_time_number, filled[:3]))


@dataclass(frozen=True)
class Heading:
    label: str
    header: Record
    names: tuple[str, ...]
    others: Sequence[Record]
    """Rows of words next to the header."""
    after: int
    """The last line of the heading."""
    titles: Sequence[Record]
    sample: Sequence[Record]
    """The first rows below it."""
    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def spellings_of(self, name: str) -> list[str]:
        """A name and the other names that the source gives it."""
        groups = ([key, *others] for key, others in self.aliases.items())
        others = (other for group in groups if fold(name) in map(fold, group) for other in group)
        return [name, *dict.fromkeys(other for other in others if fold(other) != fold(name))]

    def find_as_written(self, name: str) -> list[int]:
        for names in (self.names, *map(names_in, self.others)):
            if found := [index for index in matches(name, names) if index < len(self.names)]:
                return found
        # Findings call a column without a name of its own by its place, and so may the project.
        return [index for index in range(len(self.names)) if self.title_of(index) == name] if "column " in name else []

    def find(self, name: str) -> list[int]:
        return next(filter(None, map(self.find_as_written, self.spellings_of(name))), [])

    def title_of(self, index: int) -> str:
        """A name that no other column has."""
        name = self.names[index]
        if not name:
            return f"column {index + 1}"
        return name if self.names.count(name) == 1 else f"{name} (column {index + 1})"

    def columns_with_tag(self, name: str) -> list[int]:
        """Those that have this name in one of their first cells."""
        return [index for index in range(len(self.names)) if name in self.cells(index)]

    def all_named(self, name: str) -> list[int]:
        if found := self.find(name):
            return found
        where = f"{self.label}, line {self.header.line}"
        fix = f"{suggest(name, filter(None, self.names))} If it was renamed, list its other name under 'aliases'."
        if tags := [self.names[index] for index in self.columns_with_tag(name) if self.names[index]]:
            fix = f"It is a tag in the column '{tags[0]}'. Name that column with 'tag', and the readings with 'value'."
        raise refuse(where, f"There is no column '{name}'.", fix)

    def column(self, name: str) -> int:
        found = self.all_named(name)
        if len(found) > 1:
            raise refuse(
                f"{self.label}, line {self.header.line}",
                f"Columns {found[0] + 1} and {found[1] + 1} both answer to the name '{name}'.",
                "Export the file with a name of its own for each column.",
            )
        return found[0]

    def cells(self, index: int) -> list[str]:
        if index not in self._cells:
            self._cells[index] = [cell for row in self.sample if (cell := row.cell(index))]
        return self._cells[index]

    @cached_property
    def _cells(self) -> dict[int, list[str]]:
        return {}

    @cached_property
    def folded_names(self) -> list[str]:
        return [fold(name) for name in self.names]

    @property
    def title_lines(self) -> list[str]:
        return [" ".join(row.filled) for row in self.titles]

    def texts_over(self, index: int) -> list[str]:
        """A column's name, and its cells in the other rows of the heading."""
        rows = (row for row in self.others if row.line > self.header.line or len(row.cells) >= len(self.header.cells))
        return [
            self.names[index],
            *(row.cell(index) for row in rows if len(row.filled) > 1 or row.line > self.header.line),
        ]

    def neighbour(self, index: int, step: int) -> int:
        """The next column to the right (1) or to the left (-1). A column of units is passed over."""
        return index + (2 * step if self.holds_units(index + step) else step)

    def distinct(self, index: int) -> set[str]:
        return set(self.cells(index))

    def first_of(self, names: Iterable[str]) -> int | None:
        """The column of the first of some folded names that the header has."""
        folded = [spellings(name)[1] for name in self.names]
        return next((folded.index(name) for name in names if name in folded), None)

    @cached_property
    def timed_sample(self) -> list[Record]:
        """The first rows, less footers and repeated headers."""
        return [row for row in self.sample if any(cell[0].isdigit() for cell in row.filled[:6])]

    def holds_codes(self, index: int) -> bool:
        """Whether a column's first cells are a few different words or whole numbers, or are empty."""
        cells = {cell for row in self.timed_sample if (cell := row.cell(index))}
        return len(cells) <= MOST_CODES and all(_WHOLE_NUMBER(cell) or not is_value(cell) for cell in cells)

    def holds_words(self, index: int) -> bool:
        """Whether a column's first cells are words, and not only those for on and off."""
        cells = {cell for row in self.timed_sample if (cell := row.cell(index))}
        words = (cell for cell in cells if any(map(str.isalpha, cell)))
        return not any(map(is_value, cells)) and any(state_of(word) is None for word in words)

    def holds_units(self, index: int) -> bool:
        if not 0 <= index < len(self.names):
            return False
        if _UNIT_HEADING.fullmatch(fold(self.names[index])):
            return any(unit_in_cell(cell) and cell != "1" for cell in self.distinct(index))
        first = next(filter(None, (row.cell(index) for row in self.sample)), "")
        return (len(first) > 1 or first == "%") and bool(unit_written(first))

    def unit_in_cells(self, index: int) -> str:
        """The unit that follows each of a column's first numbers, or ''."""
        found = None
        for match in filter(None, (_NUMBER_WITH_LABEL(row.cell(index)) for row in self.sample)):
            if not match[1] or found not in (None, match[1]):
                return ""
            found = match[1]
        return unit_written(found or "")

    def unit(self, index: int) -> str:
        """The unit that the heading gives a column, if it is one that Ostwald knows."""
        if has_multiplier(self.names[index]):
            return ""
        rows = (row for row in self.others if row.line > self.header.line or is_units(row.cells))
        texts = [name_and_unit(self.names[index])[1], *(unit_in(row.cell(index)) for row in rows)]
        return next((text for text in texts if units_spelt(text)), "")

    def unit_hint(self, index: int) -> str:
        """A unit that is written more loosely: in another spelling, with a multiplier, or as the end of the name."""
        in_name = unit_in_name(self.names[index], self.names)
        if in_name and has_multiplier(self.names[index]):
            return in_name
        texts = [unit_in(text) for text in self.texts_over(index)[1:]]
        return next(filter(None, [*map(unit_written, texts), in_name, *map(unit_in_cell, texts)]), "")


def _find_header(document: Document, expect: Sequence[str]) -> Record:
    rows = [row for row in document.head if row.filled]
    wanted = {fold(name) for name in expect}
    wording = [_is_wording(row) for row in rows]

    def merit(index: int) -> tuple[int, bool, bool, bool, int]:
        row, names = rows[index], names_in(rows[index])
        below = (rows[i] for i in range(index + 1, min(index + 1 + _ROWS_OF_UNITS, len(rows))) if not wording[i])
        data = next(below, Record(0, ()))
        over_data = (is_dated(data) or any(map(is_time_number, data.filled[:3]))) and len(row.cells) > 1
        named = len(wanted.intersection(form for name in names for form in spellings(name)))
        return named, over_data, not is_units(names), any(map(is_time_name, names)), len(row.filled)

    if candidates := [
        i for i, row in enumerate(rows) if wording[i] and len(row.cells) > 1 and row.cell(0) not in _ANNOTATIONS
    ]:
        return rows[max(candidates, key=merit)]
    raise refuse(
        document.label,
        "No row of column names was found, with a time column and at least one other.",
        "Export the file with a header, or set 'header_row' and 'separator'. A space as separator must be set.",
    )


def _names(document: Document, header: Record, sample: Sequence[Record], form: FileForm) -> tuple[str, ...]:
    """Where each row has more cells than the header, the last ones get empty names.

    Not so where decimal commas may have split the numbers, or where the names seem to start in a later column.
    """
    names = names_in(header)
    widths = Counter(len(row.cells) for row in sample if "".join(row.cells[len(names) :]).strip(" ,;\t"))
    width, count = max(widths.items(), key=lambda pair: pair[1], default=(0, 0))
    if not count or count < _NEARLY_ALL * len(sample):
        return names
    cells = [cell for row in sample for cell in row.filled]
    has_points = form.decimal == "." or any(re.fullmatch(r"-?\d+\.\d+", cell) for cell in cells)
    row = next(row for row in sample if len(row.cells) == width)
    is_in_line = any(is_date(row.cell(i)) and (is_time_name(name) or name in form.time) for i, name in enumerate(names))
    if is_in_line and (has_points or document.separator != ","):
        return names + ("",) * (width - len(names))
    return names


def find_heading(document: Document, expect: Sequence[str], form: FileForm) -> Heading:
    header_row = form.header_row
    header = _find_header(document, expect) if header_row is None else stated_row(document, header_row)
    titles = [row for row in document.head if row.line < header.line]
    if header_row is None and sum(is_dated(row) and is_date(row.filled[0]) for row in titles) > 2:
        raise refuse(
            place(document, header.line),
            "This seems to be the header, but there are rows of data above it.",
            "Give those rows the same header, or set 'header_row' to leave them out.",
        )
    rest = [row for row in document.head if row.line > header.line]
    nearest = [row for row in rest if row.filled][:_ROWS_OF_UNITS]
    below = list(takewhile(lambda row: _is_wording(row) and not row.cell(0)[:1].isdigit(), nearest))
    above = list(takewhile(_is_wording, reversed(titles[-_ROWS_OF_UNITS:])))
    after = (below[-1] if below else header).last_line
    sample = [row for row in rest if row.line > after and row.filled]
    return Heading(
        document.label,
        header,
        _names(document, header, sample, form),
        [*below, *above],
        after,
        titles,
        sample,
        form.aliases,
    )
