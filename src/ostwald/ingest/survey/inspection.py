"""Everything that can be said of one file by itself."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo
from pathlib import Path

from ostwald.audit.errors import InputError, refuse
from ostwald.audit.finding import Finding
from ostwald.audit.progress import Progress
from ostwald.ingest import checks, zones
from ostwald.ingest.cells.status import state_of
from ostwald.ingest.cells.unit_words import unit_in_name
from ostwald.ingest.formats.block import shown
from ostwald.ingest.header import is_value
from ostwald.ingest.scan import account as fate
from ostwald.ingest.scan.account import Account, choices_in_words, settle
from ostwald.ingest.scan.first_guess import evidence_of_head, first_guess
from ostwald.ingest.scan.layout import Layout, described, find_layout, tag_unit
from ostwald.ingest.scan.scanner import Scanner
from ostwald.ingest.scan.statements import stated_zone, statements_of
from ostwald.ingest.scan.unused_status_rules import sounds_like_status
from ostwald.ingest.series.reporting import counted, garbled_findings, row_findings, statement_findings
from ostwald.ingest.series.source_findings import status_findings, unused_status_findings
from ostwald.ingest.series.vetting import check_readable
from ostwald.ingest.survey.columns import ColumnSummary
from ostwald.ingest.survey.repeats import Repeats, repeats_in
from ostwald.ingest.survey.row_spacing import RowSpacing, row_spacing_of
from ostwald.ingest.survey.uses import ColumnUse, uses_of
from ostwald.ingest.survey.walk import FilePass, walk_through
from ostwald.plant.units import are_one_unit
from ostwald.project.fields import zone_named
from ostwald.project.source import FileForm

_HEAD_ROWS = 8


@dataclass(frozen=True)
class Inspection:
    """The spacing is that of the first table, or of the tag with the most rows."""

    layout: Layout
    zone: tzinfo
    detected: Mapping[str, str]
    rows: int
    """Those that are used."""
    set_aside: Mapping[str, int]
    start: datetime
    end: datetime
    """Of the span that the rows stand for. The end is excluded."""
    row_spacing: RowSpacing
    columns: Mapping[str, ColumnSummary]
    findings: Sequence[Finding]
    uses: Sequence[ColumnUse]
    """One for each column of the file, from left to right."""
    stated_zone: str | None
    """The time zone that the file's heading states, as a source's `timezone` is written."""

    @property
    def head(self) -> list[list[str]]:
        """The first rows, with a text for each of `uses`."""
        rows = self.layout.heading.sample[:_HEAD_ROWS]
        return [[shown(row.cell(use.column)) for use in self.uses] for row in rows]


def _settled_walk(
    layout: Layout, form: FileForm, zone: tzinfo, advance: Callable[[float], None]
) -> tuple[Scanner, FilePass]:
    document, evidence = layout.document, evidence_of_head(layout)
    scanner, names = (Scanner(layout, form, first_guess(layout, form, evidence), zone), [f.name for f in layout.fields])
    walk = walk_through(scanner, Account(other_marks=evidence), {}, advance)
    for _ in range(3):
        choices = settle(
            walk.account, scanner.choices, form, label=document.label, separator=document.separator, names=names
        )
        if choices == scanner.choices:
            break
        scanner = replace(scanner, choices=choices)
        walk = walk_through(scanner, Account(other_marks=evidence), {}, advance)
    if walk.account.problem:
        raise InputError(walk.account.problem)
    check_readable(document.label, walk.account)
    return scanner, walk


def _is_signal(title: str, values: Iterable[str]) -> bool:
    """Without a project, a column of numbers or of ON and OFF may well be meant as a signal."""
    return not sounds_like_status(title) and all(
        is_value(text) or state_of(text) is not None for text in values if text
    )


def _column_findings(layout: Layout, walk: FilePass, columns: Mapping[str, ColumnSummary]) -> Iterator[Finding]:
    label, account = layout.document.label, walk.account
    for field in layout.fields:
        if layout.tag is not None or columns[field.name].is_numeric:
            yield from (finding for _, finding in garbled_findings(label, account, field.name))
    for name, units in account.cell_units.items():
        if name in columns and not all(are_one_unit(unit, min(units)) for unit in units):
            message = f"{label} gives '{name}' in {' and in '.join(sorted(units))}."
            yield checks.UNIT_CONFLICT.found(message, label, severity="warning")
    values = {title: {text for sums in by_name.values() for text in sums} for title, by_name in account.beside.items()}
    signals = [title for title in values if layout.tag is None and _is_signal(title, values[title])]
    yield from unused_status_findings(label, account, signals, blocks=False)


def _findings(scanner: Scanner, walk: FilePass, repeats: Sequence[Repeats], span: Sequence[int]) -> Iterator[Finding]:
    layout, form = scanner.layout, scanner.form
    label, statements = layout.document.label, statements_of(layout)
    topics = [*row_findings(label, walk.account), *statement_findings(label, statements, form, scanner.zone, span)]
    yield from (finding for _, finding in topics)
    has_status = any(field.statuses for field in layout.fields)
    yield from status_findings(label, walk.account, form, has_status=has_status, has_sides=statements.has_sides)
    pairs = [pair for one in repeats for pair in one.differing.tolist()]
    if pairs and form.duplicates == "refuse":
        where = f"such as lines {min(pairs)[0]} and {min(pairs)[1]}"
        yield checks.CONFLICTS.found(
            f"{label}: {counted(len(pairs), 'pair')} of rows differ for one time, {where}.", label
        )
    if any(one.wall_clock for one in repeats):
        yield checks.WALL_CLOCK.found(f"{label}: times repeat on a Sunday night. Both rows are counted.", label)


def _span(tables: Sequence[Repeats], spacings: Sequence[RowSpacing], form: FileForm) -> tuple[int, int]:
    """From the start of the first row to the end of the last. Each table or tag has its own spacing."""
    steps = [next(iter(spacing.spacings), 0) for spacing in spacings]
    before, after = (steps, [0] * len(steps)) if form.stamp == "end" else ([0] * len(steps), steps)
    start = min(int(one.times[0]) - step for one, step in zip(tables, before, strict=True))
    return start, max(int(one.times[-1]) + step for one, step in zip(tables, after, strict=True))


def _columns(layout: Layout, walk: FilePass) -> dict[str, ColumnSummary]:
    """A tag between dollar signs is the logger's note on itself."""
    if layout.tag is None:
        return {field.name: replace(walk.columns[field.name], unit=field.unit) for field in layout.fields}
    tags = [tag for tag in walk.columns if not (tag.startswith("$") and tag.endswith("$"))]
    if not tags:
        cause = f"The file holds no measurement, only the logger's own marks: {', '.join(walk.columns)}."
        raise refuse(layout.document.label, cause, "Export a span of time in which the logger ran.")
    units = {tag: min(walk.account.cell_units.get(tag) or [unit_in_name(tag, tags)]) for tag in tags}
    return {
        tag: replace(walk.columns[tag], unit=tag_unit(layout.heading, layout.tag, tag) or units[tag]) for tag in tags
    }


def inspect_file(path: Path, form: FileForm, label: str | None = None, progress: Progress | None = None) -> Inspection:
    """Times without an offset are in the form's time zone, or else in the one that the file states, or else in UTC."""
    name = label or path.as_posix()

    def advance(share: float) -> None:
        if progress:
            progress(name, round(share * 1000), 1000)

    layout = find_layout(path, name, form, None)
    stated = stated_zone(layout)
    setting = stated.setting(None) if stated and not stated.has_summer_time else None
    zone = zone_named(zone_name) if (zone_name := form.timezone or setting) else UTC
    scanner, walk = _settled_walk(layout, form, zone, advance)
    repeats = {
        group: repeats_in(walk.rows.pop(group), has_zone=bool(zone_name) or layout.offset is not None)
        for group in list(walk.rows)
    }
    if skipped := {group: one.equal for group, one in repeats.items() if len(one.equal)}:
        walk.columns = walk_through(scanner, Account(), skipped, advance).columns
    columns = _columns(layout, walk)
    tables = [one for group, one in repeats.items() if group in columns and len(one.times)]
    spacings = [row_spacing_of(one.times) for one in tables]
    counted_tables = tables[:1] if layout.tag is None else tables  # Tables side by side share their rows.
    repeated = sum(len(one.equal) for one in counted_tables)
    set_aside = Counter(walk.account.set_aside) + Counter({fate.REPEATED: repeated})
    main = max(range(len(counted_tables)), key=lambda index: len(tables[index].times))
    # A tag that is logged only now and then has no spacing of its own.
    start, end = _span(tables, spacings if layout.tag is None else [spacings[main]] * len(tables), form)
    words = choices_in_words(walk.account, scanner.choices, [field.name for field in layout.fields], zone)
    findings = [
        *_findings(scanner, walk, list(repeats.values()), (start, end)),
        *_column_findings(layout, walk, columns),
    ]
    return Inspection(
        layout=layout,
        zone=zone,
        detected={**described(layout), **words},
        rows=walk.account.rows - set_aside.total(),
        set_aside=dict(set_aside),
        start=zones.moment(start, zone),
        end=zones.moment(end, zone),
        row_spacing=spacings[main],
        columns=columns,
        findings=findings,
        uses=uses_of(layout, columns, walk.codes),
        stated_zone=setting,
    )
