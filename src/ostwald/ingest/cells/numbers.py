"""Columns of numbers."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ostwald.ingest.cells.marks import Evidence, ExampleCell, Mark
from ostwald.ingest.formats.block import SWAP, kinds_of, swap_marks

_GAP = "[ \u00a0\u202f\u2009'’]"
# The patterns take a point as the decimal mark. A column with decimal commas has its marks swapped first.
_WHOLE = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:(?:,[0-9]{{3}})+|(?:{_GAP}[0-9]{{3}})+|(?:,[0-9]{{2}})+,[0-9]{{3}}))"
_NUMBER = rf"^[-+]?(?:{_WHOLE}(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?$"
_EXPONENT = r"^[-+]?[0-9]+[.,][0-9]+[eE][-+]?[0-9]+$"  # has no thousands, so either mark is a decimal mark
_PROOF = rf"^[-+]?(?:{_WHOLE}?\.[0-9]+|[1-9][0-9]{{0,2}}(?:,[0-9]{{2,3}})+,[0-9]{{3}})$"
_OPEN = r"^[-+]?[1-9][0-9]{0,2}\.[0-9]{3}$"
_IS_PROOF, _IS_OPEN = re.compile(_PROOF).match, re.compile(_OPEN).match
_MAYBE_NUMBER = re.compile(r"""[-+−–\s'=".,]*\d""").match
_GLANCE = 64
_DIGITS = rf"[-+]?[.,]?[0-9](?:[0-9.,]|{_GAP}[0-9]{{3}})*(?:[eE][-+]?[0-9]+)?"
_LABEL_AFTER = rf"^(?P<number>{_DIGITS})\s*[(\[]?(?P<label>[^0-9\s.,:()\[\]/+-][^()\[\]]{{0,19}})[)\]]?$"
_LABEL_BEFORE = rf"^(?P<label>[\p{{L}}*?!]{{1,12}})\s*(?P<number>{_DIGITS})$"
_TRAILING_MINUS = r"^([.,]?[0-9][^-+]*?)\s?[-−–]$"
_HAS_DIGIT = re.compile(r"\d").search

LabelTest = Callable[[str], bool]
"""Whether a text beside a number, in the number's own cell, is a unit or a status."""


@dataclass(frozen=True)
class CellLabels:
    """The cells that hold a number with a label, such as '27.5 G' or '77.1 ppm'."""

    rows: NDArray[np.intp]
    texts: Sequence[str]
    which: NDArray[np.uint32]
    """The different labels, and which of them each of those cells has."""


@dataclass(frozen=True)
class NumberColumn:
    values: NDArray[np.float64]
    """NaN where a cell holds no number."""
    ends: tuple[float, float]
    """The lowest and the highest number."""
    odd: NDArray[np.intp]
    """The positions of the cells without a number."""
    texts: Sequence[str]
    which: NDArray[np.uint32]
    """The different texts in those cells, with '' for an empty one, and which of them each cell has."""
    evidence: Evidence
    labels: CellLabels | None = None
    has_additions: bool = False
    """Some number has a label, or its minus sign at the end."""


def tidied(texts: pl.Series) -> pl.Series:
    """Without padding, typographic minus signs, or the apostrophe and ="..." that force text in a
    spreadsheet.
    """
    narrow = texts.fill_null("").str.replace_many([*"０１２３４５６７８９．－\0"], [*"0123456789.-", " "])
    trimmed = narrow.str.strip_chars().str.replace(r"""^(?:'|="(.*)"$)""", "$1")
    return trimmed.str.replace(r"^[−–]([0-9.,])", "-$1")


def with_either_mark(cells: pl.Series) -> NDArray[np.float64]:
    """Numbers without thousands separators, so that a comma is a decimal mark too. NaN for any other cell."""
    pointed = cells.str.strip_chars().str.replace(",", ".", literal=True)
    return pointed.cast(pl.Float64, strict=False).to_numpy()


def digits_of(pointed: pl.Series) -> pl.Series:
    """Tidied cells as plain digits, such as '1234.50'. Null for what is not a number."""
    cell = pl.first()
    plain = (
        pl.when(cell.str.contains(_EXPONENT))
        .then(cell.str.replace(",", ".", literal=True))
        .when(cell.str.contains(_NUMBER))
        .then(cell.str.replace_all(f",|{_GAP}", ""))
    )
    return pointed.to_frame().select(plain).to_series()


def _examples(pointed: pl.Series, lines: NDArray[np.int64], mark: str) -> Evidence:
    """What the cells say for `mark`, which stands in them as a point."""
    if not pointed.str.contains(r"\.|,.*,").any():
        return {}
    is_open = pointed.str.contains(_OPEN)
    for kind, found in ((mark, pointed.str.contains(_PROOF) & ~is_open), (f"{mark}?", is_open)):
        if len(positions := found.arg_true()):
            cell = pointed.slice(positions[0], 1)
            return {kind: ExampleCell(int(lines[positions[0]]), (swap_marks(cell) if mark == "," else cell)[0])}
    return {}


def proof_in(cells: Iterable[tuple[int, str]], mark: Mark) -> Evidence:
    """The first of a few numbered cells that proves `mark`."""
    for line, text in cells:
        pointed = text.translate(SWAP) if mark == "," else text
        if _IS_PROOF(pointed) and not _IS_OPEN(pointed):
            return {mark: ExampleCell(line, text)}
    return {}


def _evidence_for(pointed: pl.Series, lines: NDArray[np.int64], mark: Mark) -> Evidence:
    """Most columns prove their mark in their first cells, which saves a search of the rest."""
    first = [(text or "").translate(SWAP if mark == "," else {}) for text in pointed.head(_GLANCE).to_list()]
    if proof := proof_in(zip(lines[:_GLANCE].tolist(), first, strict=True), mark):
        return proof
    if not pointed.str.contains(".", literal=True).any():
        return {}
    return _examples(pointed, lines, mark)


def _without_labels(tidy: pl.Series, mark: Mark, is_label: LabelTest) -> tuple[pl.Series, pl.Series]:
    """Cells less their labels, and the labels, with '' for none. A minus sign at the end moves to the front."""
    after, before = (tidy.str.extract_groups(pattern).struct.unnest() for pattern in (_LABEL_AFTER, _LABEL_BEFORE))
    numbers, labels = (after[part].fill_null(before[part]) for part in ("number", "label"))
    labels = (swap_marks(labels) if mark == "," else labels).fill_null("").str.strip_chars()
    accepted = labels.is_in([label for label in labels.unique() if label and is_label(label)])
    accepted &= digits_of(numbers).is_not_null() | digits_of(swap_marks(numbers)).is_not_null()
    signed = tidy.str.replace(_TRAILING_MINUS, "-$1")
    plain = signed.zip_with(digits_of(signed).is_not_null() | digits_of(swap_marks(signed)).is_not_null(), tidy)
    return numbers.zip_with(accepted, plain), labels.set(~accepted, "")


def _with_odd_cells(
    values: NDArray[np.float64], cells: pl.Series, lines: NDArray[np.int64], mark: Mark, is_label: LabelTest | None
) -> NumberColumn:
    """`cells` are those that are not plain numbers: texts, and numbers with padding, thousands separators or labels."""
    odd = np.flatnonzero(np.isnan(values))
    texts, which = kinds_of(cells)
    evidence: Evidence = {}
    found, has_additions = None, False
    if any(map(_HAS_DIGIT if is_label else _MAYBE_NUMBER, texts)):
        tidy, other = tidied(pl.Series(texts, dtype=pl.String)), "," if mark == "." else "."
        bare, labels = _without_labels(tidy, mark, is_label) if is_label else (tidy, None)
        has_additions = bool((bare != tidy).any())
        firsts = lines[odd[np.unique(which, return_index=True)[1]]]
        evidence = _examples(bare, firsts, mark) | _examples(swap_marks(bare), firsts, other)
        values[odd] = digits_of(bare).cast(pl.Float64, strict=False).to_numpy()[which]
        still = np.isnan(values[odd])
        if labels is not None and (labelled := (labels != "").to_numpy()[which] & ~still).any():
            found = CellLabels(odd[labelled], *kinds_of(labels.gather(which[labelled])))
        kept, among = np.unique(which[still], return_inverse=True)
        odd, texts, which = odd[still], tidy.gather(kept).to_list(), among.astype(np.uint32)
    written = [text.strip().translate(SWAP if mark == "," else {}) for text in texts]
    ends = (float(np.fmin.reduce(values, initial=np.inf)), float(np.fmax.reduce(values, initial=-np.inf)))
    return NumberColumn(values, ends, odd, written, which, evidence, found, has_additions)


def read_numbers(
    column: pl.Series,
    lines: NDArray[np.int64],
    mark: Mark,
    swapped: bool = False,
    *,
    rejected: pl.Series | None = None,
    out: NDArray[np.float64] | None = None,
    is_label: LabelTest | None = None,
) -> NumberColumn:
    """Read with `mark` as the decimal mark, and gather what speaks for either mark.

    `swapped` and `rejected` are as in a Block. The values are put in `out`, if that is given.
    With `is_label`, a number may have a label in its cell, or its minus sign at the end.
    """
    evidence: Evidence = {}
    numbers = column
    if column.dtype != pl.Float64:
        column = swap_marks(column.cast(pl.String)) if (mark == ",") != swapped else column.cast(pl.String)
        numbers, evidence = column.cast(pl.Float64, strict=False), _evidence_for(column, lines, mark)
    values = np.concatenate([np.zeros(0), *(chunk.to_numpy() for chunk in numbers.get_chunks())], out=out)
    if not np.isnan(lowest := values.min(initial=np.inf)):
        ends = (float(lowest), float(values.max(initial=-np.inf)))
        return NumberColumn(values, ends, np.zeros(0, np.intp), [], np.zeros(0, np.uint32), evidence)
    cells = column.gather(np.flatnonzero(np.isnan(values))).cast(pl.String) if rejected is None else rejected
    result = _with_odd_cells(values, cells, lines, mark, is_label)
    return replace(result, evidence=result.evidence | evidence)
