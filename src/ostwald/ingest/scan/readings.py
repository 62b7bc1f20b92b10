"""The state of each reading: good, zero, above the range, or missing for a reason."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ostwald.audit.errors import Problem
from ostwald.audit.labels import Mask
from ostwald.ingest import limits
from ostwald.ingest.cells.marks import ExampleCell
from ostwald.ingest.cells.numbers import CellLabels, NumberColumn
from ostwald.ingest.cells.status import Verdict, is_letter, is_over_range, plain, state_of
from ostwald.ingest.cells.unit_words import unit_in_cell
from ostwald.ingest.formats.block import Block, place
from ostwald.ingest.header import unit_in
from ostwald.ingest.measurements import Numbers
from ostwald.ingest.scan.account import (
    GARBLED,
    LONGEST_REMARK,
    MOST_CODES,
    OVER_TEXT,
    SIDES_DIFFER,
    STATUS_IN_CELLS,
    Account,
    Rule,
    State,
)
from ostwald.ingest.scan.layout import ColumnPlace, Layout
from ostwald.ingest.scan.status_columns import StatusColumn, StatusValues
from ostwald.ingest.scan.unused_status import sums_by_value

States = NDArray[np.uint8]
Remarks = NDArray[np.uint32]
"""For each reading, the code of the status value or text for which it is dropped. See `Account.code_of`."""

_STATES = {"bad": State.FLAGGED, "over": State.OVER, "idle": State.IDLE}
_MOST_REMARKS = 1000
"""A column with more different texts than this in one block holds no status values, so they are not named."""


@dataclass(frozen=True)
class Flags:
    """The rows whose status is not good, and what it says of each."""

    rows: NDArray[np.intp]
    states: States
    remarks: Remarks


@dataclass(frozen=True)
class Judged:
    values: Numbers
    states: States
    remarks: Remarks


def _codes(texts: Sequence[str], account: Account) -> Remarks:
    if len(texts) > _MOST_REMARKS:
        return np.full(len(texts), account.code_of("various"), np.uint32)
    return np.array([account.code_of(text) for text in texts], np.uint32)


def _flags(
    texts: Sequence[str],
    verdicts: Sequence[Verdict],
    rows: NDArray[np.intp],
    which: NDArray[np.uint32],
    account: Account,
) -> Flags:
    """`which` tells the text of each of `rows`."""
    states = np.array([_STATES.get(verdict, State.GOOD) for verdict in verdicts], np.uint8)[which]
    odd = np.flatnonzero(states)
    return Flags(rows[odd], states[odd], _codes(texts, account)[which[odd]])


def _note_other_side(block: Block, status: StatusColumn, rival: int, is_good: Mask, account: Account) -> None:
    texts, which = block.kinds(rival)
    rival_is_good = np.array([status.values.verdict(text) not in _STATES for text in texts])[which]
    if (differs := is_good != rival_is_good).any():
        account.seen.setdefault(SIDES_DIFFER, ExampleCell(int(block.lines[differs.argmax()]), ""))


def read_status(layout: Layout, block: Block, status: StatusColumn, used: Mask, account: Account) -> Flags:
    texts, which = block.kinds(status.column)
    verdicts = [status.values.verdict(text) for text in texts]
    others = np.flatnonzero(which != 0)  # Nearly all rows have the first text.
    present = np.bincount(which[others[used[others]]], minlength=len(texts)) > 0
    present[:1] = (used & (which == 0)).any()
    name = layout.heading.names[status.column] or layout.heading.title_of(status.column)
    for index in np.flatnonzero(present).tolist():
        text, verdict = texts[index][:LONGEST_REMARK], verdicts[index]
        if verdict in ("good", "unknown") and text:
            account.statuses.setdefault(name, set()).add("good" if verdict == "good" else text)
        if verdict in ("good", "idle") and is_letter(text):
            account.letters.add(text)
        if verdict == "unknown" and status.declared and text and not account.problem:
            account.problem = Problem(
                place(layout.document, int(block.lines[np.argmax(used & (which == index))])),
                f"It is not clear whether the status '{text}' in column '{name}' is good or bad.",
                'List the values that mean good, like good = ["OK", 0] (--good on the command line).',
                key=("good",),
            )
    if status.declared:
        verdicts = ["bad" if verdict == "unknown" else verdict for verdict in verdicts]
    if status.rival is not None:
        is_good = np.array([verdict not in _STATES for verdict in verdicts])[which]
        _note_other_side(block, status, status.rival, is_good, account)
    rows = np.arange(len(which)) if verdicts[0] in _STATES else others
    return _flags(texts, verdicts, rows, which[rows], account)


def _judge_numbers(column: NumberColumn, rule: Rule, judged: Judged, account: Account) -> None:
    """Later tests overrule earlier ones. Most columns pass them all by their lowest and highest value."""
    values, states, (low, high) = column.values, judged.states, column.ends
    if low <= 0 <= high:
        states[values == 0] = State.ZERO
    if rule.top is not None and high > rule.top:
        states[values > rule.top] = State.OVER
    if low < rule.lowest or high > rule.highest:
        states[(values < rule.lowest) | (values > rule.highest)] = State.IMPOSSIBLE
    if max(-low, high) >= limits.OVERFLOW:
        states[np.abs(values) >= limits.OVERFLOW] = State.OVERFLOW
    for sentinel in rule.numbers:
        if low <= sentinel <= high:
            rows = values == sentinel
            states[rows] = State.SENTINEL
            judged.remarks[rows] = account.code_of(f"{sentinel:.15g}")


def _judge_text(text: str, rule: Rule, statuses: StatusValues) -> tuple[State, float, str]:
    """The state, the value, and what there is to tell the user. A status value may stand in place of the reading."""
    if not text:
        return State.EMPTY, np.nan, ""
    if plain(text) in rule.texts:
        return State.SENTINEL, np.nan, ""
    if rule.is_flag and (state := state_of(text)) is not None:
        return State.GOOD if state else State.ZERO, state, ""
    if plain(text) in statuses.idle:
        return State.IDLE, np.nan, STATUS_IN_CELLS
    if is_over_range(text):
        return (State.TEXT, np.nan, OVER_TEXT) if rule.top is None else (State.OVER, rule.top, "")
    return State.TEXT, np.nan, GARBLED if text.lstrip("-+<.,(")[:1].isdigit() and "#" not in text else ""


@dataclass(frozen=True)
class Judge:
    """Judges one field's readings in one block. Only the rows in `used` can give rise to a finding."""

    field: ColumnPlace
    rule: Rule
    lines: NDArray[np.int64]
    used: Mask
    account: Account

    def readings(self, column: NumberColumn, flags: Sequence[Flags], remarks: Remarks | None = None) -> Judged:
        """Of all rows of the block. The remarks are put in `remarks`, if that is given. It must hold zeros."""
        size = len(column.values)
        remarks = np.zeros(size, np.uint32) if remarks is None else remarks
        judged = Judged(column.values, np.zeros(size, np.uint8), remarks)
        _judge_numbers(column, self.rule, judged, self.account)
        if self.field.codes:
            judged = self._with_codes(judged)
        if len(column.odd):
            judged = self._with_texts(column, judged)
        if column.labels:
            flags = [*flags, self._label_flags(column.labels)]
        for flag in flags:
            judged = self._with_over_range(flag, judged)
            # An empty cell stays empty, and keeps its status as the reason.
            bad = flag.states == State.FLAGGED.value
            rows = flag.rows[bad]
            judged.remarks[rows] = flag.remarks[bad]
            judged.states[rows[judged.states[rows] != State.EMPTY.value]] = State.FLAGGED
        for flag in flags:
            idle = flag.states == State.IDLE.value
            judged.states[flag.rows[idle]] = State.IDLE
            judged.remarks[flag.rows[idle]] = flag.remarks[idle]
        return judged

    def _note(self, note: str, row: int, text: str) -> None:
        example = ExampleCell(int(self.lines[row]), text[:LONGEST_REMARK])
        self.account.seen.setdefault(note if note == STATUS_IN_CELLS else f"{note}:{self.rule.name}", example)

    def _label_flags(self, labels: CellLabels) -> Flags:
        """A label in a reading's own cell is its unit or its status."""
        meanings = self.field.labels
        verdicts: list[Verdict] = []
        for index, text in enumerate(labels.texts):
            unit = meanings.unit_in(text)
            verdict: Verdict = "good" if unit else meanings.statuses.verdict(text)
            verdicts.append("bad" if verdict == "unknown" else verdict)
            if not len(rows := labels.rows[(labels.which == index) & self.used[labels.rows]]):
                continue
            if unit:
                self.account.cell_units.setdefault(self.field.name, set()).add(unit)
            elif not meanings.is_known(text):  # It suits another tag of a long table.
                self._note(GARBLED, rows[0], text)
            elif verdict in ("good", "idle") or "" in meanings.statuses.good:
                self._note(STATUS_IN_CELLS, rows[0], text)
            if not unit and verdict in ("good", "idle") and is_letter(text):
                self.account.letters.add(text)
        return _flags(labels.texts, verdicts, labels.rows, labels.which, self.account)

    def _with_codes(self, judged: Judged) -> Judged:
        """A code that the file declares is read as the text that it stands for."""
        values = judged.values.copy()
        for code, is_over in self.field.codes.items():
            rows = np.flatnonzero((judged.values == code) & (judged.states != State.SENTINEL))
            text = "over range" if is_over else "no reading"
            judged.states[rows], values[rows], note = _judge_text(text, self.rule, self.field.labels.statuses)
            judged.remarks[rows] = self.account.code_of(f"{code:.15g}")
            for row in rows[self.used[rows]][:1] if note else ():
                self._note(note, row, f"{code:.15g}")
        return Judged(values, judged.states, judged.remarks)

    def watch(self, block: Block, titles: Callable[[int], str], judged: Judged) -> None:
        """Note the field's column of units, and the unused columns that may hold its status."""
        for column in self.field.suspects:
            sums = sums_by_value(block, column, self.used, judged.values, judged.states <= State.OVER.value)
            self.account.note_beside(titles(column), self.field.name, sums)
        if self.field.unit_column is not None:
            texts, which = block.kinds(self.field.unit_column)
            present = np.unique(which[self.used & (judged.states <= State.OVER.value)])
            units = {unit_in_cell(unit_in(texts[index])) for index in present[:MOST_CODES]} - {""}
            self.account.cell_units.setdefault(self.field.name, set()).update(units)

    def _with_texts(self, column: NumberColumn, judged: Judged) -> Judged:
        texts, which, values = column.texts, column.which, judged.values
        verdicts = (_judge_text(text, self.rule, self.field.labels.statuses) for text in texts)
        states, numbers, notes = map(np.array, zip(*verdicts, strict=True))
        judged.states[column.odd] = states[which]
        judged.remarks[column.odd] = _codes(texts, self.account)[which]
        if not np.isnan(numbers).all():
            values = values.copy()
            values[column.odd] = numbers[which]
        for note in set(notes.tolist()) - {""}:
            for first in np.flatnonzero((notes == note)[which] & self.used[column.odd])[:1].tolist():
                self._note(note, column.odd[first], texts[which[first]])
        return Judged(values, judged.states, judged.remarks)

    def _with_over_range(self, flag: Flags, judged: Judged) -> Judged:
        over = (flag.states == State.OVER.value) & self.used[flag.rows]
        if not len(rows := flag.rows[over]):
            return judged
        has_number = judged.states[rows] <= State.OVER
        if self.rule.top is None:
            judged.states[rows[has_number]] = State.FLAGGED
            judged.remarks[rows] = flag.remarks[over]
            self._note(OVER_TEXT, rows[0], "over range")
            return judged
        values = judged.values.copy()
        values[rows] = np.fmax(np.where(has_number, values[rows], np.nan), self.rule.top)
        judged.states[rows] = State.OVER
        return Judged(values, judged.states, judged.remarks)
