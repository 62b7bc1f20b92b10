"""Findings about one file, and the account of its rows."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import tzinfo

import numpy as np

from ostwald.audit.evidence import DataFile
from ostwald.ingest import checks
from ostwald.ingest.scan import account as fate
from ostwald.ingest.scan.account import GARBLED, OVER_TEXT, REASONS, Account, State, Statements, choices_in_words
from ostwald.ingest.series.joining import Losses
from ostwald.ingest.series.plan import Plan, Wanted
from ostwald.ingest.series.source_findings import Topic
from ostwald.ingest.series.summary import Summary
from ostwald.ingest.zones import Integers
from ostwald.plant.signals import SIGNALS
from ostwald.plant.units import Measure, units_spelt
from ostwald.project.source import FileForm

_STRENGTH_TOLERANCE = 0.5  # percentage points


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def row_findings(label: str, account: Account) -> Iterator[Topic]:
    seen = account.seen
    for reason in (fate.NO_TIME, fate.TOO_WIDE, fate.TOO_SHORT):
        if count := account.set_aside.get(reason):
            first = f"The first is line {seen[reason].line}: '{seen[reason].text}'."
            message = f"{label}: {counted(count, 'row')} not used ({reason}). {first}"
            yield reason, checks.ROWS_SET_ASIDE.found(message, label)
    for reason in (fate.CUT, fate.MAYBE_CUT):
        if last := seen.get(reason):
            yield reason, checks.truncated(label, last.line, last.text, used=reason == fate.MAYBE_CUT)
    if night := seen.get(fate.HOUR_TWICE):
        message = (
            f"{label}, line {night.line}: {night.text} occurs twice. The first row for a time is taken as the earlier."
        )
        yield "", checks.REPEATED_HOUR.found(message, label, key=("timezone",))
    if offset := seen.get(fate.OTHER_OFFSET):
        message = f"{label}, line {offset.line}: the offset is '{offset.text}', but the source's time zone is used."
        yield "offset", checks.ZONE_CONFLICT.found(message, label)


def statement_findings(
    label: str, statements: Statements, form: FileForm, zone: tzinfo, span: Sequence[int] | None
) -> Iterator[Topic]:
    """`span` is that of the file's rows, in milliseconds."""
    if statements.ends and form.stamp is None:
        message = f"{label}: the stamps look like ends, because {statements.ends}. They are read as starts."
        yield "", checks.END_STAMPS.found(message, label)
    if statements.rival_times:
        sentences = " ".join(statements.rival_times)
        yield sentences, checks.TIME_CHOSEN.found(f"{label}: {sentences}", label)
    if statements.added_cells:
        cells = counted(statements.added_cells, "cell")
        message = f"{label}: each row has {cells} more than the header has names. They are taken to be the last ones."
        yield "", checks.CELLS_UNNAMED.found(message, label)
    stated = statements.zone
    if stated and span and not stated.agrees_with(zone, span, is_declared=bool(form.timezone)):
        message = f"{label} states its time zone as '{stated.text}', but its times are read in {zone}."
        if (setting := stated.setting(zone)) and not stated.has_summer_time:
            message += f' The file means timezone = "{setting}".'
        yield stated.name, checks.ZONE_CONFLICT.found(message, label)


def garbled_findings(label: str, account: Account, name: str) -> Iterator[Topic]:
    if cell := account.seen.get(f"{GARBLED}:{name}"):
        message = f"{label}, line {cell.line}: '{cell.text}' in '{name}' is not a number."
        yield name, checks.GARBLED.found(message, label)


def _unit_findings(label: str, wanted: Wanted, written: str, *, is_hint: bool) -> Iterator[Topic]:
    unit = wanted.columns.unit_for(wanted.signal)
    candidates = units_spelt(written)
    about = f"gives '{wanted.rule.name}' in {written}, but the project gives it in {wanted.columns.unit}."
    key = ("signals", wanted.signal, "unit")
    if written and not candidates and not wanted.rule.is_flag:
        yield about, checks.UNIT_UNKNOWN.found(f"{label} {about}", label, key=key)
    if not candidates or any(unit.same_as(other) for other in candidates):
        return
    if is_hint and not any(other.measure in SIGNALS[wanted.signal].measures for other in candidates):
        return
    # Headings often write m3/h for Nm3/h, bar for barg, or a bare % for a ratio.
    loose = any(other.factor == unit.factor for other in candidates) and unit.measure is not Measure.TEMPERATURE
    loose &= written.replace("³", "3").lower() in wanted.columns.unit.replace("³", "3").lower() and written != "t"
    yield about, checks.UNIT_CONFLICT.found(f"{label} {about}", label, severity="warning" if loose else None, key=key)


def _strength_findings(label: str, wanted: Wanted, stated: Sequence[float], *, is_measured: bool) -> Iterator[Topic]:
    """A measured strength is for weak acid, so it contradicts only a heading that says 100 %."""
    declared = wanted.columns.strength
    if declared is None and is_measured:
        fits, used = 100 not in stated, "multiplies it by the measured strength"
    else:
        percent = declared.value * 100 if declared else 100
        # 'Acid 60 % as 100 %' is pure acid.
        fits, used = abs(max(stated) - percent) <= _STRENGTH_TOLERANCE, f"takes it as {percent:g} % acid"
    if not fits:
        about = f"gives '{wanted.rule.name}' as {max(stated):g} % acid, but the project {used}."
        yield about, checks.UNIT_CONFLICT.found(f"{label} {about}", label, key=("signals", wanted.signal, "strength"))


def _column_findings(summary: Summary, plan: Plan, index: int, states: Integers) -> Iterator[Topic]:
    wanted, label = plan.wanted[index], summary.label
    name, signal = wanted.rule.name, ("signals", wanted.signal)
    yield from _unit_findings(label, wanted, summary.units[index], is_hint=summary.unit_hints[index])
    for unit in sorted(summary.account.cell_units.get(name, set()) - {summary.units[index]}):
        yield from _unit_findings(label, wanted, unit, is_hint=True)
    yield from garbled_findings(label, summary.account, name)
    cell = summary.account.seen.get(f"{OVER_TEXT}:{name}")
    if cell and Measure.CONCENTRATION in SIGNALS[wanted.signal].measures:
        message = f"{label}, line {cell.line}: '{name}' reads '{cell.text}'."
        yield name, checks.OVER_RANGE.found(message, label, key=(*signal, "range"))
    if impossible := int(states[State.IMPOSSIBLE]):
        limits = f"{wanted.rule.lowest:.6g} to {wanted.rule.highest:.6g} {wanted.columns.unit}"
        message = f"{label}: '{name}' has {counted(impossible, 'number')} outside {limits}."
        if wanted.columns.adds_up(wanted.signal) and plan.spacing > plan.length and not plan.has_postings:
            message += ' If they are reversals of postings, set duplicates = "sum".'
            yield name, checks.IMPOSSIBLE.found(message, label, key=("duplicates",))
        elif 10 * impossible > impossible + states[: State.EMPTY].sum():
            yield name, checks.IMPOSSIBLE.found(message, label, key=(*signal, "unit"))


def _states(summary: Summary, losses: Sequence[Sequence[Losses]]) -> dict[int, Integers]:
    """By wanted column, the states of the readings in used rows."""
    states: dict[int, Integers] = {}
    for group, lost in zip(summary.groups, losses, strict=True):
        states |= dict(
            zip(group.columns, group.states - np.sum([one.states for one in lost], axis=0, dtype=np.int64), strict=True)
        )
    return states


def _duplicates(summary: Summary, losses: Sequence[Sequence[Losses]]) -> list[Losses]:
    """Tables side by side share their rows, so only the first counts."""
    return [one for lost in (losses if summary.is_long else losses[:1]) for one in lost]


def _topics(
    summary: Summary, plan: Plan, losses: Sequence[Sequence[Losses]], signals: Collection[str]
) -> Iterator[Topic]:
    label, states = summary.label, _states(summary, losses)
    yield from row_findings(label, summary.account)
    yield from statement_findings(label, summary.statements, plan.source, plan.zone, summary.span)
    for index, wanted in enumerate(plan.wanted):
        yield from _column_findings(summary, plan, index, states[index])
        if wanted.signal == "production" and (stated := summary.statements.strengths[index]):
            yield from _strength_findings(label, wanted, stated, is_measured="acid_strength" in signals)
    unnamed = (i for i, one in enumerate(plan.wanted) if not (one.columns.status or plan.source.status))
    if flagged := int(sum(states[index][State.FLAGGED] for index in unnamed)):
        columns = summary.detected.get("status column")
        marker = f"'{columns}'" if columns else "a status in the cells"
        yield marker, checks.STATUS_USED.found(f"{label}: {marker} marks {counted(flagged, 'reading')} as bad.", label)
    if repeated := sum(one.repeated for one in _duplicates(summary, losses)):
        yield "", checks.REPEATED.found(f"{label}: {counted(repeated, 'repeated row')} counted once.", label)
    if overruled := [one for lost in losses for one in lost if one.overruled]:
        count, line = sum(one.overruled for one in overruled), min(one.first_overruled for one in overruled)
        message = f"{label}: {counted(count, 'row')} overruled by others with the same time. The first is line {line}."
        yield "", checks.OVERRULED.found(message, label, key=("duplicates",))


def file_findings(
    summary: Summary, plan: Plan, losses: Sequence[Sequence[Losses]], signals: Collection[str]
) -> Iterator[Topic]:
    """`losses` has this file's for each group. `signals` are all those of the source's stack."""
    for topic, finding in _topics(summary, plan, losses, signals):
        span = summary.span
        yield topic, replace(finding, span=span and (span[0] / 1000, (span[1] + plan.spacing) / 1000))


def data_file(summary: Summary, plan: Plan, losses: Sequence[Sequence[Losses]]) -> DataFile:
    set_aside = Counter(summary.account.set_aside)
    for one in _duplicates(summary, losses):
        set_aside += Counter({fate.REPEATED: one.repeated, fate.OVERRULED: one.overruled})
    missing = {
        plan.wanted[index].rule.name: {why: int(states[state]) for state, why in REASONS.items() if states[state]}
        for index, states in sorted(_states(summary, losses).items())
    }
    names = [one.rule.name for one in plan.wanted]
    words = choices_in_words(summary.account, summary.choices, names, plan.zone)
    rows, detected = summary.account.rows, {**summary.detected, **words}
    fates = dict(sorted(set_aside.items()))
    return DataFile(
        path=summary.label,
        sha256=summary.sha256,
        size=summary.size,
        rows=rows,
        used=rows - set_aside.total(),
        set_aside=fates,
        detected=detected,
        missing=missing,
        unused=tuple(summary.statements.unused),
    )
