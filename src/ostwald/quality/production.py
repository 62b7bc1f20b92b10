"""Tonnes of 100 % acid in each interval."""

from collections.abc import Mapping, Sequence

import numpy as np

from ostwald.ingest.measurements import Numbers
from ostwald.plant.signals import SIGNALS
from ostwald.plant.units import Quantity
from ostwald.project.signal import SignalColumns
from ostwald.quality.frame import Frame
from ostwald.quality.logs import BY_VOLUME, Log
from ostwald.quality.means import combined, signal_mean
from ostwald.quality.series import Series, merged
from ostwald.quality.state import OperatingState, logged_zero


def amount_per_logged_unit(frame: Frame, spec: SignalColumns) -> float:
    """The tonnes or m3 that an interval holds where its logged amount, or its logged rate, is 1."""
    amount = SIGNALS["production"].convert(1.0, spec.unit_for("production"))
    return amount if spec.is_amount("production") else amount * frame.table.time.hours


def _scale(frame: Frame, series: Series, fixed: Quantity | None, signal: str) -> None:
    """By a fixed value where the source gives one, else by the measured one, if there is any."""
    if fixed:
        series.values = series.values * fixed.value
    elif measured := signal_mean(frame, signal):
        series.drop(~measured.known & (series.values > 0), f"no {signal.replace('_', ' ')}")
        series.values = series.values * np.nan_to_num(measured.values)
        series.origins += measured.origins


def _producing_share(frame: Frame, state: OperatingState) -> Numbers:
    """A plant does not stop where its reporting period does, so unknown time beyond it takes its part of a day."""
    if not frame.rules.ends_with_data:
        return state.running_share
    is_beyond = ~frame.counted & (frame.table.time.times() < frame.reported_until)
    return np.where(is_beyond & state.unknown, 1.0, state.running_share)


def production_series(frame: Frame, logs: Mapping[int, Sequence[Log]], state: OperatingState) -> Series:
    """What is logged for a span with no operating interval stays in that span's intervals."""
    parts, producing_share = [], _producing_share(frame, state)
    for source, columns in logs.items():
        spec = frame.project.source[source].signals["production"]
        spread = [Series.blank(frame.table.size, source, log.origins) for log in columns]
        for series, log in zip(spread, columns, strict=True):
            series.gaps.assign(slice(None), "no record")
            series.gaps.adopt(np.ones(frame.table.size, bool), log.gaps)
            series.keep(log.spread(producing_share))
        part = combined(spread, spec.combine)
        part.logged = part.values / amount_per_logged_unit(frame, spec)
        if spec.unit_for("production").measure in BY_VOLUME:
            _scale(frame, part, spec.density, "acid_density")
        _scale(frame, part, spec.strength, "acid_strength")
        part.drop((state.running_share > 0) & logged_zero(frame, columns), "zero logged for an operating day")
        parts.append(part)
    return merged(frame, "production", parts)
