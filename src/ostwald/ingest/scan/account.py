"""What makes a reading good, what a pass over a file assumes, and what it sees besides the readings."""

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ostwald.audit.errors import InputError, Problem, refuse
from ostwald.ingest.cells import marks
from ostwald.ingest.cells.dateorder import ORDER_NAMES, Order, OrderEvidence
from ostwald.ingest.cells.heading_words import StatedZone
from ostwald.ingest.cells.marks import MARK_NAMES, Evidence, ExampleCell, Mark
from ostwald.ingest.cells.status import plain
from ostwald.ingest.limits import OVERFLOW
from ostwald.ingest.zones import Integers
from ostwald.project.source import FileForm


class State(IntEnum):
    """Of one reading. From EMPTY on, it is missing."""

    GOOD = 0
    ZERO = 1
    OVER = 2
    EMPTY = 3
    TEXT = 4
    SENTINEL = 5
    OVERFLOW = 6
    FLAGGED = 7
    IMPOSSIBLE = 8
    IDLE = 9
    ABSENT = 10
    """The row is of another tag or table, so this column has no cell in it."""


REASONS = {
    State.EMPTY: "empty",
    State.TEXT: "status text",
    State.SENTINEL: "declared missing",
    State.OVERFLOW: "overflow",
    State.FLAGGED: "flagged bad",
    State.IMPOSSIBLE: "outside physical limits",
    State.IDLE: "plant off",
}

EMPTY, HEADER, WORDS, OTHER_TAG = "empty", "repeated header", "title or footer", "other tag"
NO_TIME, TOO_WIDE, TOO_SHORT, CUT = "unreadable time", "too many cells", "too few cells", "cut short"
DAMAGE = (NO_TIME, TOO_WIDE, TOO_SHORT, CUT)
REPEATED, OVERRULED = "repeated", "overruled duplicate"
HOUR_TWICE, MAYBE_CUT = "autumn", "maybe cut"
STATUS_IN_CELLS, SIDES_DIFFER = "status in cells", "sides differ"
OTHER_OFFSET = "other offset"
GARBLED, OVER_TEXT = "garbled", "over range"
LONGEST_REMARK = 40
MOST_CODES = 20
"""A column with more different values than this holds no status."""

ValueSums = dict[str, list[float]]
"""For each text of a column: its rows, and the count, the sum and the sum of squares of the readings beside it."""


@dataclass(frozen=True)
class Rule:
    name: str
    numbers: tuple[float, ...] = ()
    texts: tuple[str, ...] = ()
    """`numbers` and `texts` are declared to mean that there is no reading."""
    lowest: float = -math.inf
    highest: float = math.inf
    top: float | None = None
    is_flag: bool = False

    def admits(self, values: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Whether numbers are physically possible."""
        return (values >= self.lowest) & (values <= self.highest) & (np.abs(values) < OVERFLOW)


def sentinels(declared: Iterable[float | str]) -> tuple[tuple[float, ...], tuple[str, ...]]:
    """Numbers and texts. "-999" means the number, also where the file writes -999.0 or -999,0."""
    numbers, texts = [], []
    for sentinel in declared:
        texts.append(plain(str(sentinel)))
        try:
            numbers.append(float(str(sentinel).replace(",", ".").replace("−", "-")))
        except ValueError:
            continue
    return tuple(number for number in numbers if not math.isnan(number)), tuple(texts)


@dataclass(frozen=True)
class Choices:
    """What only a whole file can settle.

    A pass guesses from the first rows, and is repeated if that was wrong.
    """

    order: Order
    marks: Sequence[Mark]
    """For each field."""
    short_rows: bool
    """Whether the file leaves out empty cells at the end of a row."""
    reads_additions: bool = True
    """Whether a number with a label, or with its minus sign at the end, is read. Otherwise such a cell is text."""


@dataclass(frozen=True)
class Statements:
    """What a file's heading says."""

    zone: StatedZone | None
    ends: str
    """Why the stamps look like the ends of their rows' spans, or ''."""
    rival_times: Sequence[str]
    """For each time column that was passed over, a sentence that says so."""
    added_cells: int
    """How many more cells each row has than the header has names."""
    has_sides: bool
    """Some status column's heading is repeated."""
    strengths: Sequence[Sequence[float]]
    """For each field, the strengths of acid in its heading."""
    unused: Sequence[str]
    used: Sequence[str]
    """The titles of the columns."""


@dataclass
class Account:
    rows: int = 0
    short_rows: int = 0
    set_aside: dict[str, int] = field(default_factory=dict)
    seen: dict[str, ExampleCell] = field(default_factory=dict)
    """The first example of each thing that may deserve a finding."""
    statuses: dict[str, set[str]] = field(default_factory=dict)
    """By status column, the values that are neither known as good nor as bad, and 'good' if any is."""
    letters: set[str] = field(default_factory=set)
    """The status values of one letter that were taken as good or as idle, as they are written."""
    tags: set[str] = field(default_factory=set)
    remarks: dict[int, str] = field(default_factory=dict)
    """The status values and texts for which readings were dropped, by their code."""
    cell_units: dict[str, set[str]] = field(default_factory=dict)
    """By field's name, the units that stand in its cells or in its column of units."""
    beside: dict[str, dict[str, ValueSums]] = field(default_factory=dict)
    """By the title of a column that may hold a status, and by the name of the readings that it may be of."""
    has_additions: bool = False
    """See `Choices.reads_additions`."""
    worded_rows: int = 0
    """Rows with readings whose time is a word such as NULL. They are among those with an unreadable time."""
    rows_aside: dict[str, list[Integers]] = field(default_factory=dict)
    """The positions of the rows that `set_aside` counts. Only the account of one block has them."""
    order: OrderEvidence = field(default_factory=OrderEvidence)
    marks: dict[int, Evidence] = field(default_factory=dict)
    """By field."""
    other_marks: Evidence = field(default_factory=dict)
    """From the first rows of all columns."""
    problem: Problem | None = None
    """Held back until the choices are known to be right, as a wrong guess may have caused it."""

    def add(self, later: "Account") -> None:
        self.rows += later.rows
        self.short_rows += later.short_rows
        for reason, count in later.set_aside.items():
            self.set_aside[reason] = self.set_aside.get(reason, 0) + count
        for column, values in later.statuses.items():
            self.statuses[column] = set(sorted(self.statuses.get(column, set()) | values)[:50])
        for index, evidence in later.marks.items():
            self.marks[index] = evidence | self.marks.get(index, {})
        self.seen = later.seen | self.seen
        self.letters |= later.letters
        self.tags |= later.tags
        self.remarks |= later.remarks
        self.has_additions |= later.has_additions
        self.worded_rows += later.worded_rows
        for title, by_name in later.beside.items():
            for name, sums in by_name.items():
                self.note_beside(title, name, sums)
        for name, units in later.cell_units.items():
            self.cell_units[name] = self.cell_units.get(name, set()) | units
        self.order.add(later.order)
        self.problem = self.problem or later.problem

    @staticmethod
    def add_sums(whole: ValueSums, more: ValueSums) -> None:
        """One value more than MOST_CODES is enough to show that there are too many."""
        for text, sums in more.items():
            if text in whole:
                whole[text] = [one + other for one, other in zip(whole[text], sums, strict=True)]
            elif len(whole) <= MOST_CODES:
                whole[text] = list(sums)

    def note_beside(self, title: str, name: str, sums: ValueSums) -> None:
        self.add_sums(self.beside.setdefault(title, {}).setdefault(name, {}), sums)

    def code_of(self, text: str) -> int:
        """A number that stands for a status value or a text in every block and file. It is 0 for no text."""
        code = zlib.crc32(text[:LONGEST_REMARK].encode("utf-8", "replace"))
        self.remarks[code] = text[:LONGEST_REMARK]
        return code

    @property
    def used(self) -> int:
        return self.rows - sum(self.set_aside.values())

    @property
    def evidence(self) -> list[Evidence]:
        return [self.other_marks, *self.marks.values()]

    @property
    def omits_cells(self) -> bool:
        """A few short rows are damage. Many are the file's habit."""
        return self.short_rows >= max(2, self.rows / 200)


def _contradiction(label: str, example: ExampleCell, setting: str, meaning: str) -> InputError:
    cause = f"'{example.text}' cannot be read with {meaning}, as '{setting}' demands."
    return refuse(f"{label}, line {example.line}", cause, f"Correct '{setting}', or export the file again.")


def _order(account: Account, form: FileForm, label: str, siblings: Sequence[Account]) -> Order | None:
    if form.date_order:
        if against := account.order.against.get(form.date_order):
            raise _contradiction(label, against, "date_order", f"the {ORDER_NAMES[form.date_order]}")
        return form.date_order
    possible = account.order.possible()
    if account.order.example and len(possible) > 1:
        pooled = OrderEvidence()
        for sibling in siblings:
            pooled.add(sibling.order)
        if len(common := [order for order in pooled.possible() if order in possible]) == 1:
            return common[0]
    return account.order.settle(label)


def _mark(evidence: Evidence, others: Mark | None, form: FileForm, separator: str, label: str, name: str) -> Mark:
    if form.decimal is None:
        return marks.settle(evidence, others, separator, label, name)
    if against := evidence.get("," if form.decimal == "." else "."):
        raise _contradiction(label, against, "decimal", f"a decimal {MARK_NAMES[form.decimal]}")
    return form.decimal


def settle(
    account: Account,
    guess: Choices,
    form: FileForm,
    *,
    label: str,
    separator: str,
    names: Sequence[str],
    siblings: Sequence[Account] = (),
) -> Choices:
    """The choices that the whole file demands.

    Where it leaves doubt, the source's other files may settle it.
    """
    others = marks.proven(account.evidence)
    if others is None and not any(mark in evidence for evidence in account.evidence for mark in MARK_NAMES):
        others = marks.proven(evidence for sibling in siblings for evidence in sibling.evidence)
    decided = [
        _mark(evidence, others, form, separator, label, name) if (evidence := account.marks.get(index)) else mark
        for index, (name, mark) in enumerate(zip(names, guess.marks, strict=True))
    ]
    short_rows = account.omits_cells if account.short_rows else guess.short_rows
    return Choices(_order(account, form, label, siblings) or guess.order, decided, short_rows, guess.reads_additions)


def choices_in_words(account: Account, choices: Choices, names: Sequence[str], zone: tzinfo) -> dict[str, str]:
    words = {"time zone": f"{zone}, where a time has no offset"}
    if used := {name: choices.marks[index] for index, name in enumerate(names) if account.marks.get(index)}:
        words["decimal mark"] = marks.in_words(used)
    if account.order.example:
        words["date order"] = ORDER_NAMES[choices.order]
    return words
