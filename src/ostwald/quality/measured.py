"""One stack's operating state and interval means, before the instruments' tests act on them.

This is the slow part of a calculation. So a later calculation takes from an earlier one all that cannot differ.
"""

from dataclasses import dataclass, replace

import numpy as np

from ostwald.audit.finding import Finding
from ostwald.audit.ledger import Ledger
from ostwald.ingest.measurements import STATE_BY_STATUS, PartIntervals
from ostwald.quality.frame import Frame
from ostwald.quality.logs import Log, logs_of
from ostwald.quality.means import MEAN_SIGNALS, signal_mean
from ostwald.quality.part_hours import narrowed, shares_on_table
from ostwald.quality.production import production_series
from ostwald.quality.series import Series
from ostwald.quality.state import OperatingState, operating_state

_PRODUCTION_SIGNALS = {"production", "acid_strength", "acid_density"}


@dataclass(frozen=True)
class MeasuredSignals:
    """Nothing in it is changed after it is made."""

    frame: Frame
    parts: PartIntervals | None
    production_logs: dict[int, list[Log]]
    state: OperatingState
    findings: list[Finding]
    """Those of the logs and the state."""
    series: dict[str, Series]


def _settings(frame: Frame) -> tuple[object, ...]:
    """All that the state and the means depend on, beside the readings and the kinds of period."""
    project = frame.project
    declared = (project.source, project.exclusion, project.shutdown, project.minimum_share)
    return frame.stack, frame.table.time, project.operating(frame.stack), declared, replace(frame.rules, periods=())


def _is_alike(frame: Frame, parts: PartIntervals | None, earlier: MeasuredSignals) -> bool:
    other = earlier.frame
    masks = ((frame.accountable, other.accountable), (frame.uses_gas, other.uses_gas), (frame.tests, other.tests))
    return (
        parts is earlier.parts
        and len(frame.channels) == len(other.channels)
        and _settings(frame) == _settings(other)
        and all(np.array_equal(*pair) for pair in masks)
    )


def _changed_signals(frame: Frame, earlier: Frame) -> set[str]:
    return {own.signal for own, other in zip(frame.channels, earlier.channels, strict=True) if own is not other}


def _keeps_state(frame: Frame, changed: set[str]) -> bool:
    rule = frame.project.operating(frame.stack)
    if rule and rule.signal == "operating_hours":  # Logged hours are placed by the other signals.
        return not changed
    return not changed & {STATE_BY_STATUS, *_PRODUCTION_SIGNALS, rule.signal if rule else ""}


def _with_state(frame: Frame, parts: PartIntervals | None) -> MeasuredSignals:
    ledger = Ledger()
    by_source = logs_of(frame, "production", ledger)
    logs = [log for columns in by_source.values() for log in columns]
    state = operating_state(frame, logs, shares_on_table(frame, parts), ledger)
    return MeasuredSignals(frame, parts, by_source, state, ledger.findings, series={})


def _taken_over(frame: Frame, earlier: MeasuredSignals, changed: set[str]) -> MeasuredSignals:
    operating = frame.table.add(replace(earlier.state.operating, rows=frame.table.all))
    series = {name: each for name, each in earlier.series.items() if name not in changed}
    return replace(earlier, frame=frame, state=replace(earlier.state, operating=operating), series=series)


def counted_frame(measured: MeasuredSignals) -> Frame:
    """Under the rule of part hours, its channels hold only the readings of the time that counts."""
    frame = measured.frame
    return narrowed(frame, np.isfinite(measured.state.part_shares), running=True) if frame.rules.part_hours else frame


def measure(frame: Frame, parts: PartIntervals | None, earlier: MeasuredSignals | None) -> MeasuredSignals:
    """The result is the same with and without `earlier`."""
    if (
        earlier
        and _is_alike(frame, parts, earlier)
        and _keeps_state(frame, changed := _changed_signals(frame, earlier.frame))
    ):
        known = _taken_over(frame, earlier, changed)
    else:
        known = _with_state(frame, parts)
    counted, running = counted_frame(known), known.state.operating.values
    means = {name: known.series.get(name) or signal_mean(counted, name, running) for name in MEAN_SIGNALS}
    series = {name: mean for name, mean in means.items() if mean}
    if logs := known.production_logs:
        series["production"] = known.series.get("production") or production_series(counted, logs, known.state)
    return replace(known, series=series)
