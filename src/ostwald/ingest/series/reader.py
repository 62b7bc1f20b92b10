"""The rows of one file, block by block."""

import hashlib
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, islice
from pathlib import Path

import numpy as np

from ostwald.audit.errors import refuse
from ostwald.audit.labels import Mask
from ostwald.ingest import limits
from ostwald.ingest.cells.marks import Evidence
from ostwald.ingest.cells.names import fold_tag
from ostwald.ingest.cells.status import plain
from ostwald.ingest.formats.block import Block, Pending, Request
from ostwald.ingest.formats.text import TextDocument
from ostwald.ingest.scan import rejected_rows
from ostwald.ingest.scan.account import OTHER_TAG, Account, Choices, State
from ostwald.ingest.scan.first_guess import evidence_of_head, first_guess
from ostwald.ingest.scan.layout import ColumnRequest, Layout, find_layout
from ostwald.ingest.scan.readings import Judge
from ostwald.ingest.scan.scanner import Scanned, Scanner
from ostwald.ingest.series.plan import Plan, Wanted
from ostwald.ingest.series.rows import ReadingRows, joined
from ostwald.ingest.zones import Integers
from ostwald.plant.signals import SIGNALS

_SECOND = 1000


@dataclass(frozen=True)
class GroupRows:
    """One group of one block, in the file's order."""

    plain: ReadingRows
    ambiguous: ReadingRows
    """Rows that may lie in either of two equal hours, with the time of the first."""
    later: Integers


def _request(wanted: Wanted) -> ColumnRequest:
    name, columns = wanted.rule.name, wanted.columns
    is_main = SIGNALS[wanted.signal].drops_out
    return ColumnRequest(
        name=name,
        status=columns.status_of(name),
        availability=columns.availability_of(name),
        unit=columns.unit,
        is_main=is_main,
        is_flag=wanted.rule.is_flag,
        missing=wanted.rule.numbers,
    )


def row_ids(block: Block, columns: Sequence[int]) -> Integers:
    """One export may write a document's number with leading zeros, and another without."""
    every = np.arange(len(block.lines))
    ids = np.zeros(len(every), np.int64)
    for row, cells in enumerate(zip(*(block.text(column, every) for column in columns), strict=True)):
        if any(cells):
            text = "\n".join(plain(cell).lstrip("0") for cell in cells)
            ids[row] = int.from_bytes(hashlib.sha256(text.encode()).digest()[:8], signed=True)
    return ids


class Reader:
    def __init__(self, layout: Layout, plan: Plan, choices: Choices | None) -> None:
        self.layout, self.plan = layout, plan
        self.choices = choices or first_guess(layout, plan.source, self.head_evidence)
        self._scanner = Scanner(layout, plan.source, self.choices, plan.zone, plan.day_start)

    @classmethod
    def of(
        cls, path: Path, label: str, plan: Plan, choices: Choices | None = None, like: Path | None = None
    ) -> "Reader":
        """With `like`, the layout is that of another file with the same heading."""
        layout = find_layout(like or path, label, plan.source, [_request(wanted) for wanted in plan.wanted])
        if like and isinstance(layout.document, TextDocument):
            layout = replace(layout, document=layout.document.for_file(path, label))
        return cls(layout, plan, choices)

    def with_choices(self, choices: Choices) -> "Reader":
        return Reader(self.layout, self.plan, choices)

    @cached_property
    def head_evidence(self) -> Evidence:
        return evidence_of_head(self.layout)

    @property
    def request(self) -> Request:
        return self._scanner.request

    def _table_of(self, index: int) -> Hashable:
        """A field's table or tag. Fields of one table have their readings in the same rows."""
        field = self.layout.fields[index]
        return field.clock if self.layout.tag is None else field.name

    @cached_property
    def groups(self) -> list[list[int]]:
        """The fields of each table or tag. Those whose columns are compared row by row are one group."""
        owners = [self._table_of(index) for index in range(len(self.plan.wanted))]
        first_of_signal: dict[str, int] = {}
        for index, wanted in enumerate(self.plan.wanted):
            if wanted.is_member or self.plan.source.idle:
                own, other = owners[index], owners[first_of_signal.setdefault(wanted.signal, index)]
                owners = [other if owner == own else owner for owner in owners]
        return [[index for index, owner in enumerate(owners) if owner == one] for one in dict.fromkeys(owners)]

    def every_block(self) -> Iterator[Pending]:
        return self._scanner.blocks()

    def blocks(self, numbers: Sequence[int], index: Integers) -> Iterator[Pending]:
        """The blocks with these numbers, which rise. `index` is the `blocks` of the file's summary."""
        lines, offsets = index[:, 0], index[:, -1]
        nearest_start = np.maximum.accumulate(np.where(offsets > 0, np.arange(len(index)), 0))
        for first, some in groupby(numbers, key=lambda number: int(nearest_start[number])):
            wanted = {number - first for number in some}
            blocks = self._scanner.blocks((int(offsets[first]), int(lines[first])) if first else None)
            yield from (pending for at, pending in enumerate(islice(blocks, max(wanted) + 1)) if at in wanted)

    def no_rows(self, group: Sequence[int]) -> ReadingRows:
        return self._blank(group, np.zeros(0, np.int64), np.zeros(0, np.int64))

    def _blank(self, group: Sequence[int], time: Integers, lines: Integers) -> ReadingRows:
        shape = (len(group), len(time))
        has_availability = any(wanted.columns.availability for wanted in self.plan.wanted)
        return ReadingRows(
            time=time,
            line=lines,
            file=np.zeros(len(time), np.int32),
            values=np.empty(shape),
            states=np.empty(shape, np.uint8),
            remarks=np.zeros(shape, np.uint32),
            availability=np.ones(shape if has_availability else (0, len(time))),
            ids=np.zeros((1 if self.layout.row_id else 0, len(time)), np.int64),
        )

    def rows(self, block: Block) -> tuple[list[GroupRows], Account]:
        scanned = self._scanner.scan(block)
        if self.layout.tag is None:
            masks: dict[Hashable, Mask] = {clock: stamps.used for clock, stamps in scanned.stamps.items()}
        else:
            masks = self._by_tag(scanned, self.layout.tag)
        ids = row_ids(block, self.layout.row_id) if self.layout.row_id else None
        return [self._group(scanned, group, masks, ids) for group in self.groups], scanned.account

    def _by_tag(self, scanned: Scanned, column: int) -> dict[Hashable, Mask]:
        tags, which = scanned.block.kinds(column)
        if len(tags) > limits.TAGS:
            cause = f"The file has more than {limits.TAGS:,} tags."
            raise refuse(self.layout.document.label, cause, "Check the 'tag' setting, or export fewer tags.")
        used = scanned.stamps[self.layout.fields[0].clock].used
        scanned.account.tags = {tags[index] for index in np.flatnonzero(np.bincount(which[used]))}
        masks: dict[Hashable, Mask] = {}
        for field in self.layout.fields:
            names = set(map(fold_tag, self.layout.heading.spellings_of(field.name)))
            masks[field.name] = used & np.array([fold_tag(tag) in names for tag in tags], bool)[which]
        others = np.flatnonzero(used & ~np.logical_or.reduce(list(masks.values())))
        rejected_rows.set_aside(scanned.account, OTHER_TAG, scanned.block, others)
        return masks

    def _group(
        self, scanned: Scanned, group: Sequence[int], masks: dict[Hashable, Mask], ids: Integers | None
    ) -> GroupRows:
        tables = {self._table_of(index): self.layout.fields[index].clock for index in group}
        parts, laters = [], []
        for table, clock in tables.items():
            stamps, used = scanned.stamps[clock], masks[table]
            mine = slice(None) if used is stamps.used else used[stamps.used]
            parts.append(self._table(scanned, group, table, used, stamps.time[mine]))
            laters.append(stamps.later[mine])
            if ids is not None:
                parts[-1].ids[0] = ids[used]
        rows, later = parts[0], laters[0]
        if len(parts) > 1:  # Rows of one time become one row later, as duplicates do. Jitter must not keep them apart.
            rows, later = joined(parts), self.plan.snapped(np.concatenate(laters))
            rows = replace(rows, time=self.plan.snapped(rows.time))
        twice = later != rows.time
        return GroupRows(rows[~twice] if twice.any() else rows, rows[twice], later[twice])

    def _table(
        self, scanned: Scanned, group: Sequence[int], table: Hashable, used: Mask, time: Integers
    ) -> ReadingRows:
        lines, which = scanned.block.lines, slice(None) if used.all() else np.flatnonzero(used)
        rows = self._blank(group, time, lines[which])
        own = [index for index in group if self._table_of(index) == table]
        if len(own) == len(self.layout.fields) and rows.values.shape == scanned.values.shape:
            rows = replace(rows, values=scanned.values)  # The values are in place, so NumPy skips their assignment.
        for column, index in enumerate(group):
            if index not in own:
                rows.values[column], rows.states[column] = np.nan, State.ABSENT
                continue
            field = self.layout.fields[index]
            judge = Judge(field, self.plan.wanted[index].rule, lines, used, scanned.account)
            in_place = rows.remarks[column] if len(rows) == len(lines) else None
            judged = judge.readings(scanned.numbers[index], scanned.flags[index], in_place)
            judge.watch(scanned.block, self.layout.heading.title_of, judged)
            rows.values[column], rows.states[column] = judged.values[which], judged.states[which]
            rows.remarks[column] = judged.remarks[which]
            if field.availability:
                rows.availability[column] = field.availability.shares(scanned.block, self.plan.spacing / _SECOND)[which]
        return rows
