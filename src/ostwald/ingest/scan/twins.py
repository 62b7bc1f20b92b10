"""A column that was renamed within a file is there twice. Each row takes the one that has a reading."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ostwald.ingest.cells.numbers import with_either_mark
from ostwald.ingest.formats.block import Block
from ostwald.ingest.scan.layout import ColumnPlace, Layout

_EMPTY, _TEXT, _FLAGGED, _GOOD = range(4)


def _worth(block: Block, field: ColumnPlace, columns: Mapping[int, int]) -> NDArray[np.int64]:
    """Of each row's reading. `columns` says where to look in place of the field's own column and its status."""
    texts = block.strings(columns.get(field.column, field.column)).fill_null("").str.strip_chars()
    is_code = np.isin(with_either_mark(texts), [*field.missing, *field.codes])
    has_reading = texts.str.contains("[0-9]").to_numpy() & ~is_code
    is_bad = np.zeros(len(texts), bool)
    for status in field.statuses:
        values, which = block.kinds(columns.get(status.column, status.column))
        is_bad |= np.array([status.values.verdict(value) == "bad" for value in values])[which]
    return np.select([(texts == "").to_numpy(), ~has_reading, is_bad], [_EMPTY, _TEXT, _FLAGGED], _GOOD)


def with_twins_joined(block: Block, layout: Layout) -> Block:
    for field in layout.fields:
        for twin in field.twins:
            own = _worth(block, field, {})
            takes_twin = pl.Series((own == _EMPTY) | (_worth(block, field, twin) > own))
            joined = {one: block.strings(other).zip_with(takes_twin, block.strings(one)) for one, other in twin.items()}
            block = replace(block, columns={**block.columns, **joined})
    return block
