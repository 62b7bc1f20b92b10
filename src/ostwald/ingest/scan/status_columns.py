"""Which status column speaks for which column of readings."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from ostwald.ingest.cells.names import fold, spellings
from ostwald.ingest.cells.status import Verdict, is_letter, plain, state_of, verdict_of
from ostwald.ingest.scan.clocks import Clock, clock_of
from ostwald.ingest.scan.heading import Heading
from ostwald.project.source import FileForm

Side = Literal["left", "right"]

_OPPOSITE: dict[Side, Side] = {"left": "right", "right": "left"}
_HEADINGS = ("quality", "validity", "status", "qualität", "qual", "statuscode", "qualitycode")
_OPC_GOOD = frozenset(map(str, range(192, 220))) | {"good"}


@dataclass(frozen=True)
class StatusValues:
    good: frozenset[str]
    """Empty where only plain words can tell."""
    idle: frozenset[str]
    bad_letters: frozenset[str] = frozenset()
    """As they are written. A logger may mean good by V and bad by v."""

    @classmethod
    def of(cls, form: FileForm) -> "StatusValues":
        letters = {text for text in form.missing if isinstance(text, str) and is_letter(text)}
        bad_letters = frozenset(letters - {*form.good, *form.idle})
        return cls(frozenset(map(plain, form.good)), frozenset(map(plain, form.idle)), bad_letters)

    def verdict(self, text: str) -> Verdict:
        return "bad" if text in self.bad_letters else verdict_of(text, self.good, self.idle)


@dataclass(frozen=True)
class StatusColumn:
    column: int
    values: StatusValues
    declared: bool
    side: Side | None = None
    """Where its heading is repeated: the side of its reading on which it is taken to stand."""
    rival: int | None = None
    """The status column on the other side, where the headings leave the side in doubt."""


def _is_named_after(name: str, other: str) -> bool:
    stem = re.escape(spellings(other)[1])
    return bool(stem and re.fullmatch(rf"{stem}[.:-]?({'|'.join(_HEADINGS)}|q)", spellings(name)[1]))


def _without_number(name: str) -> str:
    """Some programs make repeated headings unique: Status, Status.1, Status (2)."""
    return re.sub(r"[.(#-]?\d+\)?$", "", fold(name))


@dataclass(frozen=True)
class StatusFinder:
    heading: Heading
    form: FileForm
    clocks: Sequence[Clock]
    taken: Collection[int]
    """The columns that are read as signals."""
    main: Collection[int]
    """Those of N2O and gas flow. Where some columns have a status, these do."""

    def of(self, column: int, own: str | Literal[False] | None) -> tuple[StatusColumn, ...]:
        """`own` is the signal's `status`. It applies together with the source's."""
        if declared := [name for name in (self.form.status, own) if name]:
            found = [self._among(self._named(name), column, declared=True) for name in declared]
        elif False in (self.form.status, own):
            found = []
        else:
            found = [self._detected(column)]
        return tuple(status for status in found if status and (status.declared or status.column not in self.taken))

    def on_other_side(self, column: int, used: Collection[int]) -> tuple[int, ...]:
        """For a reading that `status_side` leaves without a status: its neighbour, if the other side fits the file."""
        if self.form.status_side is None:
            return ()
        names, other_side = self.heading.names, _OPPOSITE[self.form.status_side]
        statuses = [index for index, name in enumerate(names) if name in {names[one] for one in used}]
        owners = [self._neighbour(index, self.form.status_side) for index in statuses]
        neighbour = self._neighbour(column, other_side)
        return (neighbour,) if neighbour in statuses and self._readings(statuses).issuperset(owners) else ()

    def in_a_block(self, used: Collection[int]) -> tuple[int, ...]:
        """Status columns with one heading that stand next to each other, so that their place names no reading."""
        names = self.heading.names
        like = [index for index, name in enumerate(names) if name and name in {names[one] for one in used}]
        return tuple(index for index in like if index - 1 in like or index + 1 in like)

    def _readings(self, statuses: Sequence[int]) -> set[int]:
        others = {*statuses, *(index for clock in self.clocks for index in clock)}
        return {index for index, name in enumerate(self.heading.names) if name and index not in others}

    def _named(self, name: str) -> list[int]:
        """A signal's own `status` is one column, unless `status_side` says that there are several."""
        found = self.heading.all_named(name)
        if len(found) == 1 and (self.form.status_side or name == self.form.status):
            return self._with_numbered(found[0])
        return found

    def _with_numbered(self, column: int) -> list[int]:
        """'Status' with 'Status.1' and 'Status.2', if N2O and gas flow each have one of them beside it."""
        names = self.heading.names
        same = [index for index, name in enumerate(names) if _without_number(name) == fold(names[column])]
        stand_apart = all(later - earlier > 1 for earlier, later in pairwise(same))
        serve_all = any(all(self._neighbour(one, side) in same for one in self.main) for side in _OPPOSITE)
        return same if column in same and ((stand_apart and serve_all) or self.form.status_side) else [column]

    def _detected(self, column: int) -> StatusColumn | None:
        """A column's own status, else the one of its table."""
        names = self.heading.names
        likely = [index for index, name in enumerate(names) if spellings(name)[1].endswith((*_HEADINGS, "q"))]
        if own := [index for index in likely if _is_named_after(names[index], names[column])]:
            return self._status(own[0], declared=False)
        if self.form.status_side and (repeated := self._repeated_beside(column, self.form.status_side)):
            return self._among(repeated, column, declared=False)
        general = self._in_table([index for index in likely if spellings(names[index])[1] in _HEADINGS], column)
        if len(general) == 1 and len(numbered := self._with_numbered(general[0])) > 1:
            return self._among(numbered, column, declared=False)
        if len({fold(names[index]) for index in general}) == len(general):
            general = sorted(general, key=lambda index: _HEADINGS.index(spellings(names[index])[1]))[:1]
        return self._among(general, column, declared=False)

    def _repeated_beside(self, column: int, side: Side) -> list[int]:
        """With a side given, a heading that comes again and again is that of the status, whatever it says."""
        names, neighbour = self.heading.names, self._neighbour(column, side)
        if not 0 <= neighbour < len(names) or neighbour in self.taken or not self.heading.holds_codes(neighbour):
            return []
        same = [index for index, name in enumerate(names) if _without_number(name) == _without_number(names[neighbour])]
        return same if len(same) > 1 else []

    def _in_table(self, columns: Sequence[int], column: int) -> list[int]:
        return [index for index in columns if clock_of(index, self.clocks) == clock_of(column, self.clocks)]

    def _neighbour(self, column: int, side: Side) -> int:
        return self.heading.neighbour(column, 1 if side == "right" else -1)

    def _among(self, columns: Sequence[int], column: int, *, declared: bool) -> StatusColumn | None:
        """A single status column speaks for the whole table. Of several, each speaks for its neighbour."""
        if len(columns) > 1:
            columns = self._in_table(columns, column)
        if len(columns) <= 1:
            return self._status(columns[0], declared=declared) if columns else None
        side, is_sure = (self.form.status_side, True) if self.form.status_side else self._likely_side(columns)
        if (neighbour := self._neighbour(column, side)) not in columns:
            return None
        other = self._neighbour(column, _OPPOSITE[side])
        rival = other if other in columns and not is_sure else None
        return StatusColumn(neighbour, self._values(neighbour), declared, side, rival)

    def _likely_side(self, statuses: Sequence[int]) -> tuple[Side, bool]:
        """The side, and whether the headings leave no doubt of it."""
        readings = self._readings(statuses)
        before, after = ([self._neighbour(index, side) for index in statuses] for side in ("left", "right"))
        if not readings.issuperset(after):
            return "right", True
        if not readings.issuperset(before):
            return "left", True
        # Both fit. One leaves the last reading without a status, and the other the first.
        first, last = before[0], after[-1]
        is_main_first = first in self.main and last not in self.main
        return "right", is_main_first or (self._is_flag(last) and not self._is_flag(first))

    def _is_flag(self, column: int) -> bool:
        return all(cell in ("0", "1") or state_of(cell) is not None for cell in self.heading.distinct(column))

    def _status(self, column: int, *, declared: bool) -> StatusColumn:
        return StatusColumn(column, self._values(column), declared)

    def _values(self, column: int) -> StatusValues:
        values, name = StatusValues.of(self.form), fold(self.heading.names[column])
        if not values.good and name == "validity" and self.heading.first_of(["varname"]) is not None:  # Siemens WinCC
            return replace(values, good=frozenset({"1"}))
        if not values.good and "qual" in name and "192" in self.heading.distinct(column):
            return replace(values, good=_OPC_GOOD)
        return values
