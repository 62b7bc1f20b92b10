"""A logger's column that says how much of each row's span lies behind its mean."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ostwald.audit.errors import refuse
from ostwald.ingest.cells.numbers import with_either_mark
from ostwald.ingest.formats.block import Block
from ostwald.ingest.measurements import Numbers
from ostwald.ingest.scan.heading import Heading

Scale = Literal["percent", "fractions", "minutes", "seconds"]

_DURATIONS: dict[str, Scale] = {"min": "minutes", "s": "seconds", "sec": "seconds"}
_MINUTES = re.compile(r"(?<!\d )\bminut(es|en|os|y)\b|[\[(]min\.?[\])]", re.IGNORECASE)
_FULLEST = 1.02
"""A logger's clock may fit one more reading into an hour. A number that is higher still is a code."""


@dataclass(frozen=True)
class AvailabilityColumn:
    column: int
    scale: Scale

    def shares(self, block: Block, seconds: float) -> Numbers:
        """From 0 to 1, of rows that are so many seconds long. A cell that holds no share vouches for no reading."""
        texts = block.text(self.column, np.arange(len(block.lines))).str.strip_suffix("%")
        whole = {"percent": 100, "fractions": 1, "minutes": seconds / 60, "seconds": seconds}[self.scale]
        shares = with_either_mark(texts) / whole
        return np.where((shares >= 0) & (shares <= _FULLEST), np.minimum(shares, 1), 0)


def find_availability(heading: Heading, name: str, *, is_text: bool) -> AvailabilityColumn:
    """A workbook stores 83 % as 0.83, whatever its heading says."""
    if not heading.find(name) and heading.columns_with_tag(name):
        cause = f"The availability '{name}' is a tag with rows of its own, and Ostwald reads it only from a column."
        raise refuse(heading.label, cause, "Export it as a column beside the readings.")
    column = heading.column(name)
    cells = heading.distinct(column)
    says_percent = any("%" in text for text in (heading.names[column], heading.unit(column), *cells))
    unit = heading.unit(column) or ("min" if _MINUTES.search(heading.names[column]) else "")
    if unit in _DURATIONS and not says_percent:
        return AvailabilityColumn(column, _DURATIONS[unit])
    numbers = [float(cell.replace(",", ".")) for cell in cells if re.fullmatch(r"\d+([.,]\d+)?(e\+0)?", cell)]
    is_fraction = 0 < max(numbers, default=0) <= _FULLEST and not (says_percent and is_text)
    return AvailabilityColumn(column, "fractions" if is_fraction else "percent")
