"""One input table, read into typed columns, with all its bad cells gathered."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ostwald.audit.errors import Problem
from ostwald.audit.finding import Finding
from ostwald.audit.text import listing
from ostwald.ingest.table import TextTable
from ostwald.inventory import cells, checks
from ostwald.inventory.columns import Field
from ostwald.inventory.headers import Header, find_headers


class Sheet:
    def __init__(self, table: TextTable, fields: Sequence[Field]) -> None:
        self.table = table
        self._problems: list[tuple[int, Problem]] = []
        headers, self._ignored = find_headers(table, fields)
        self._columns = {field.name: self._read(field, header) for field, header in headers.items()}

    def complain(self, line: int, cause: str, fix: str) -> None:
        self._problems.append((line, Problem(self.table.place(line), cause, fix)))

    @property
    def problems(self) -> list[Problem]:
        return [problem for _, problem in sorted(self._problems, key=lambda item: item[0])]

    def _parser(self, field: Field, header: Header) -> Callable[[int, str], Any]:
        if field.kind == "amount":
            amounts = self.table.numbers(header.name)
            return lambda row, text: cells.amount(_filled(amounts[row], text), header.scale)
        if field.kind == "share":
            shares = self.table.numbers(header.name, suffix="%")
            return lambda row, text: cells.share(_filled(shares[row], text), text.endswith("%"), header.in_percent)
        if field.kind in ("day", "change"):
            # Where only their year is known, a change may have come after any sample in it.
            day = cells.days(self.table.texts(header.name), (1, 1) if field.kind == "day" else (12, 31))
            return lambda row, text: day(text)
        parsers: dict[str, Callable[[str], Any]] = {
            "text": lambda text: " ".join(text.split()),
            "choice": cells.choice(field),
            "year": cells.year,
        }
        return lambda row, text: parsers[field.kind](text)

    def _read(self, field: Field, header: Header) -> list[Any]:
        parse = self._parser(field, header)
        values: list[Any] = [None] * len(self.table)
        for row, (line, text) in enumerate(zip(self.table.lines, self.table.texts(header.name), strict=True)):
            if text and (text.casefold() not in cells.EMPTY or field.name == "plant"):
                try:
                    values[row] = parse(row, text)
                except cells.CellError as error:
                    self.complain(line, f"{field.name} '{text[:60]}' {error.args[0]}", error.args[1])
            elif field.required:
                self.complain(line, f"{field.name} is empty.", "Fill it in on every row.")
        return values

    def rows(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """The line and the filled cells of each row that has no bad cell."""
        bad = {line for line, _ in self._problems}
        names = list(self._columns)
        for line, *values in zip(self.table.lines, *self._columns.values(), strict=True):
            if line not in bad:
                yield line, {name: one for name, one in zip(names, values, strict=True) if one is not None}

    def findings(self) -> Iterator[Finding]:
        yield from self.table.findings
        for row in self.table.set_aside:
            if row.doubtful:
                message = f"{self.table.place(row.line)} was taken for a {row.reason} and left out: '{row.text[:80]}'."
                yield checks.ROW_SET_ASIDE.found(message, self.table.place(row.line))
        if self._ignored:
            message = f"These columns of {self.table.file.path} were not used: {listing(self._ignored, 20)}."
            yield checks.COLUMN_IGNORED.found(message, self.table.file.path)


def _filled(value: float | str | None, text: str) -> float | str:
    return text if value is None else value
