"""Columns that no setting names, and that may hold a status. No heading in any language is needed to see one."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from ostwald.audit.labels import Mask
from ostwald.ingest.cells.names import fold, spellings, words_of
from ostwald.ingest.formats.block import Block
from ostwald.ingest.scan.account import LONGEST_REMARK, MOST_CODES, Account, ValueSums
from ostwald.ingest.scan.heading import Heading, is_time_name
from ostwald.ingest.scan.unused_status_rules import sounds_like_remark, sounds_like_service, sounds_like_status

_CALENDAR = {"month", "year", "week", "weekday", "shift", "monat", "jahr", "woche", "schicht", "mois", "mes", "turno"}


def may_hold_status(heading: Heading, index: int) -> bool:
    """By its heading and its first cells."""
    name = heading.names[index]
    is_calendar = (is_time_name(name) or not _CALENDAR.isdisjoint(words_of(name))) and not sounds_like_status(name)
    return heading.holds_codes(index) and not (is_calendar or heading.holds_units(index) or heading.unit(index))


def _owner(heading: Heading, index: int) -> int | None:
    """The column after which this one is named, as 'N2O Kennung' is after 'N2O [ppm]'."""
    stems = [spellings(name)[1] for name in heading.names]
    owners = [i for i, stem in enumerate(stems) if len(stem) > 1 and stem != stems[index] and stem in stems[index]]
    owners = [i for i in owners if not sounds_like_status(heading.names[i]) and not is_time_name(heading.names[i])]
    return max(owners, key=lambda i: len(stems[i]), default=None)


def suspects_for(
    heading: Heading, column: int, statuses: Collection[int], free: Sequence[int], *, is_long: bool
) -> tuple[int, ...]:
    """Those of the `free` columns that may hold the status of `column`, which has the status columns `statuses`."""
    if is_long:
        return tuple(free)
    beside = {column - 1, column + 1, heading.neighbour(column, 1)}
    beside.update(own + 1 if own > column else own - 1 for own in statuses)
    found = []
    for index in free:
        owner, is_named = _owner(heading, index), sounds_like_status(heading.names[index])
        is_beside = index in beside
        is_service = sounds_like_service(heading.names[index])
        has_words = heading.holds_words(index) and not sounds_like_remark(heading.names[index])
        if owner is not None:
            fits = owner == column and (is_named or is_service or has_words or not statuses)
        elif is_service:  # Such a flag stands anywhere, and beside any other status.
            fits = True
        elif statuses:
            has_no_own = all(abs(own - column) > 1 for own in statuses)
            fits = is_beside and ((is_named and has_no_own) or has_words)
        else:
            ends_the_row = index == len(heading.names) - 1 and has_words
            fits = is_beside or is_named or ends_the_row
        if fits:
            found.append(index)
    return tuple(found)


def free_columns(heading: Heading, used: Collection[int], statuses: Collection[int]) -> list[int]:
    """The unused columns that may hold a status. One headed like a status in use belongs to an unused reading."""
    known = {fold(heading.names[index]) for index in statuses} - {""}
    unused = (i for i, name in enumerate(heading.names) if i not in used and fold(name) not in known)
    return [index for index in unused if may_hold_status(heading, index)]


def sums_by_value(block: Block, column: int, rows: Mask, values: NDArray[np.float64], usable: Mask) -> ValueSums:
    """For each text in a column: its rows, and the count, sum and sum of squares of the usable readings beside it."""
    texts, which = block.kinds(column)
    counted, readings = which[rows & usable], values[rows & usable]
    parts = [np.bincount(which[rows], minlength=len(texts))]
    parts += [np.bincount(counted, weights, len(texts)) for weights in (None, readings, readings * readings)]
    sums: ValueSums = {}
    for index in np.flatnonzero(parts[0])[: 2 * MOST_CODES].tolist():
        Account.add_sums(sums, {texts[index][:LONGEST_REMARK]: [float(part[index]) for part in parts]})
    return sums
