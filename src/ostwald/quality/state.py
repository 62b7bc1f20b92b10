"""Whether the plant ran in each interval."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ostwald.audit.clause import OWN_RULE
from ostwald.audit.finding import Check
from ostwald.audit.functions import FUNCTIONS
from ostwald.audit.labels import Mask
from ostwald.audit.ledger import Ledger
from ostwald.audit.table import Column
from ostwald.audit.text import number
from ostwald.ingest.measurements import STATE_BY_STATUS, Numbers
from ostwald.quality.frame import Frame
from ostwald.quality.logs import Log, logs_of
from ostwald.quality.means import minimum_share, on_table, signal_mean
from ostwald.quality.series import Series, merged

_HALF = 0.5
_ROUNDING = 1e-9

STATE = OWN_RULE.at("operating state")

HOURS_PLACED = Check(
    "operating-hours-placed",
    "warning",
    STATE,
    "The log gives a number of operating hours for a day or shift, but not which hours they were.",
    "The hours with the highest ammonia flow, temperature or gas flow were taken. Map a state signal to be exact.",
)
HOURS_ROUNDED = Check(
    "operating-time-rounded-up",
    "info",
    STATE,
    "A log of operating time shows a part of an interval. It does not say which minutes, so the whole interval counts.",
    "To count only the running minutes, map a state signal with shorter rows.",
)
SHUTDOWN_CONTRADICTED = Check(
    "operating-during-shutdown",
    "warning",
    STATE,
    "The measurements show the plant running during a declared shutdown. The measurements count.",
    "Correct the dates of the [[shutdown]].",
)


@dataclass(frozen=True)
class OperatingState:
    operating: Column
    unmeasured: Mask
    """The state signal is missing."""
    unknown: Mask
    """Neither a measurement, nor a declared shutdown, nor a day of zero production tells the state."""
    running_share: Numbers
    part_shares: Numbers
    """The share in which the plant ran, for each interval in which it started or stopped. NaN for every other."""


def _activity(frame: Frame) -> Numbers:
    """Something that is higher when the plant runs."""
    for signal in ("ammonia_flow", "oxidation_temperature", "stack_flow", "air_flow"):
        if series := signal_mean(frame, signal):
            # A gap in the signal must not pass for the time that the plant stood still.
            return np.where(series.known, series.values, np.where(frame.accountable, np.inf, -np.inf))
    return np.zeros(frame.table.size)


def _from_hours(frame: Frame, ledger: Ledger) -> Series:
    """1 or 0 for each interval. Part of an interval counts as a whole one only where that credits less."""
    parts, activity, placed = [], _activity(frame), np.zeros(frame.table.size, dtype=bool)
    added = np.zeros(frame.table.size)
    for source, logs in logs_of(frame, "operating_hours", ledger).items():
        log, series = logs[0], Series.blank(frame.table.size, source, logs[0].origins)
        logged = log.amount / frame.table.time.hours
        wanted = np.where(frame.accountable[log.start], np.ceil(logged - _ROUNDING), np.floor(logged + _ROUNDING))
        added[log.start] = np.maximum(wanted - logged, 0) * frame.table.time.hours
        entries, rows = log.cells()
        ranked = rows[np.lexsort((rows, -activity[rows], entries))]
        series.values[ranked] = rows - log.start[entries] < wanted[entries]
        placed[rows] |= ((wanted > 0) & (wanted < log.stop - log.start))[entries]
        series.keep(series.values)
        parts.append(series)
    if placed.any():
        message = f"The log shows part-time operation in spans of {frame.since(placed)}."
        ledger.note(
            HOURS_PLACED.found(
                message, frame.finding_subject(), span=frame.span(placed), key=frame.signal_key("operating_hours")
            )
        )
    if frame.rules.part_hours and (rounded := added > _ROUNDING).any():
        message = f"{number(added.sum(), 3)} h more count as operating than the log shows."
        key = frame.signal_key("operating_hours")
        ledger.note(HOURS_ROUNDED.found(message, frame.finding_subject(), span=frame.span(rounded), key=key))
    return merged(frame, "operating_hours", parts)


def logged_zero(frame: Frame, logs: Sequence[Log]) -> Mask:
    """Intervals with a record, of a day or a shift for which nothing but zero production is logged."""
    recorded, positive = np.zeros((2, frame.table.size), dtype=bool)
    for log in logs:
        entries, rows = log.cells()
        brief = (log.stop - log.start) * frame.table.time.length < 23 * 3600
        made = log.amount > 0
        recorded[rows] = True
        positive[rows] |= made[entries]
        producing_days = np.unique(frame.day[rows[(made & brief)[entries]]])
        positive[rows] |= brief[entries] & np.isin(frame.day[rows], producing_days)
    result: Mask = recorded & ~positive
    return result


def _by_signal(frame: Frame, ledger: Ledger) -> tuple[Series, Mask, list[str]]:
    """The state signal, where it says that the plant runs, and that rule in words."""
    rule = frame.project.operating(frame.stack)
    if rule is None:
        return Series.blank(frame.table.size), np.zeros(frame.table.size, bool), []
    series = _from_hours(frame, ledger) if rule.signal == "operating_hours" else signal_mean(frame, rule.signal)
    assert series is not None
    if rule.threshold is None:
        return series, FUNCTIONS["at_least"](series.values, _HALF), [f"by the signal '{rule.signal}'"]
    return series, FUNCTIONS["above"](series.values, rule.threshold), [f"{rule.signal} above {rule.above}"]


def _by_status(frame: Frame) -> Series | None:
    """The share of each interval's rows whose status is not listed as `idle`. Of several signals, the lowest."""
    channels = [channel for channel in frame.channels if channel.signal == STATE_BY_STATUS]
    if not channels:
        return None
    origins = tuple(dict.fromkeys(origin for channel in channels for origin in channel.origins))
    series = Series.blank(frame.table.size, origins=origins)
    for tally in (on_table(frame, channel) for channel in channels):
        told = tally.count + tally.zeros
        valid = (told > 0) & (told >= minimum_share(frame, "operating") * tally.expected - _ROUNDING)
        series.keep(np.fmin(series.values, tally.count / np.where(valid, told, np.nan)))
    return series


def operating_state(frame: Frame, production: Sequence[Log], part_shares: Numbers, ledger: Ledger) -> OperatingState:
    """`part_shares` are those that the rows show."""
    series, running, bases = _by_signal(frame, ledger)
    known, origins = series.known, series.origins
    rule = frame.project.operating(frame.stack)
    if rule and rule.signal == "operating_hours":  # The log comes before the status values.
        part_shares = np.where(known, np.nan, part_shares)
    if status := _by_status(frame):
        running = np.where(known, running, FUNCTIONS["at_least"](status.values, _HALF))
        known, origins = known | status.known, origins + status.origins
        bases.append("by the status values")
    divided = np.isfinite(part_shares) & frame.rules.part_hours
    if (contradicted := running & frame.shutdown & ~divided).any():
        message = f"The plant runs during a declared shutdown for {frame.since(contradicted)}."
        ledger.note(
            SHUTDOWN_CONTRADICTED.found(
                message, frame.finding_subject(), span=frame.span(contradicted), key=("shutdown",)
            )
        )
    # The rows of such an interval tell the running time, and the declared shutdown tells the rest.
    declared = (entry for entry in frame.project.shutdown if entry.concerns(frame.stack))
    known = known | (divided & frame.mask(map(frame.touching, declared)))
    unknown = ~known & ~frame.shutdown & ~logged_zero(frame, production)
    running = running | divided | (unknown & frame.accountable)
    operating = frame.table.all.data(
        "operating",
        running,
        "",
        f"The plant runs: {', or else '.join(bases)}. "
        "An unknown state counts as running where the plant's own emissions are counted",
        clause=STATE,
        reason="not operating",
        origins=origins,
    )
    return OperatingState(operating, ~known, unknown, np.where(divided, part_shares, running), part_shares)
