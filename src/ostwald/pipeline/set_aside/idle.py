"""Lines for N2O that is measured in time which counts as not operating. Their tonnes are always estimates."""

from collections.abc import Iterator

import numpy as np

from ostwald.ingest.measurements import Numbers
from ostwald.pipeline.set_aside.dropped import DroppedColumn, dropped_columns, dropped_share, in_working_unit, key_of
from ostwald.pipeline.set_aside.estimate import PlainModel
from ostwald.pipeline.set_aside.line import SetAsideLine, highest_mean, line_id, telling_reading
from ostwald.quality.intervals import Intervals


def _means_with(intervals: Intervals, columns: list[DroppedColumn]) -> dict[str, Numbers]:
    """The means of the dropped readings. Where a signal has none, it has the mean of its valid readings.

    In an interval with a start or a stop, those are the readings of the idle minutes.
    """
    frame, dropped = intervals.frame, dict[str, Numbers]()
    for column in columns:
        entries, signal = column.entries, column.channel.signal
        means = np.full(frame.table.size, np.nan)
        means[column.rows] = entries.total / np.where(entries.usable > 0, entries.usable, np.nan)
        means = in_working_unit(frame, column.channel, means)
        adds_up = frame.project.source[column.channel.source].signals[signal].combine == "sum"
        dropped[signal] = (np.add if adds_up else np.fmax)(dropped[signal], means) if signal in dropped else means
    is_divided = (intervals.running_share > 0) & (intervals.running_share < 1)
    of_idle_minutes = intervals.uncounted().signals if columns and is_divided.any() else {}
    valid = {
        name: np.where(is_divided, of_idle_minutes.get(name, np.nan), series.values)
        for name, series in intervals.measured.items()
    }
    return valid | {name: np.where(np.isnan(own), valid.get(name, np.nan), own) for name, own in dropped.items()}


def _by_status(model: PlainModel) -> Iterator[SetAsideLine]:
    intervals, frame = model.intervals, model.intervals.frame
    # The frame before part hours are divided still has the readings of their idle minutes.
    for reason, columns in dropped_columns(intervals.as_read.frame).items():
        if reason.route != "idle":
            continue
        columns = [column.within(frame.accountable) for column in columns]
        if (share := dropped_share(frame, columns)).any():
            readings = [column.highest(frame) for column in columns]
            readings += filter(None, [highest_mean(intervals, (share > 0) & ~intervals.running)])
            yield SetAsideLine(
                id=line_id(intervals, "idle", reason.value),
                what=f"Not operating, by the status '{reason.value}'",
                key=key_of(frame, reason, columns),
                intervals=intervals,
                affected=share > 0,
                highest=telling_reading(readings),
                without=None,
                warns=True,
                estimate=model.uncounted(_means_with(intervals, columns), share),
            )


def _by_state(model: PlainModel) -> Iterator[SetAsideLine]:
    intervals = model.intervals
    idle = ~intervals.running & intervals.frame.accountable
    tonnes = model.uncounted(_means_with(intervals, []), idle.astype(float))
    if tonnes > 0:
        yield SetAsideLine(
            id=line_id(intervals, "not_operating"),
            what="Not operating, with N2O measured",
            key=("plant", "operating"),
            intervals=intervals,
            affected=idle,
            highest=highest_mean(intervals, idle),
            without=None,
            warns=False,  # The finding `emissions-while-idle` does that, from a smaller share on.
            estimate=tonnes,
        )


def idle_lines(model: PlainModel) -> Iterator[SetAsideLine]:
    yield from _by_status(model)
    yield from _by_state(model)
