"""Findings about a source as a whole: its settings, its unused columns, and what its files have in common."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from ostwald.audit.finding import Finding, Severity
from ostwald.audit.text import listing
from ostwald.ingest import checks
from ostwald.ingest.cells.names import fold
from ostwald.ingest.scan.account import SIDES_DIFFER, STATUS_IN_CELLS, Account
from ostwald.ingest.scan.unused_status_rules import AVAILABILITY, suspicion
from ostwald.ingest.series.plan import Plan
from ostwald.ingest.series.summary import Summary
from ostwald.plant.signals import SIGNALS
from ostwald.project.source import FileForm

Topic = tuple[str, Finding]
"""A finding about one file, with a text that is the same wherever the same thing is found."""

_ONLY_FOR = {"sheet": "workbook", "separator": "text", "encoding": "text"}


def grouped(topics: Iterable[Topic]) -> Iterator[Finding]:
    """One finding for each kind, with the first file as its example, and the count of the others."""
    kinds: dict[tuple[str, str, str], list[Finding]] = {}
    for topic, finding in topics:
        kinds.setdefault((finding.code, finding.severity, topic), []).append(finding)
    for first, *others in kinds.values():
        if not others:
            yield first
            continue
        files = listing([one.subject for one in others], 3)
        spans = [one.span for one in (first, *others) if one.span]
        span = (min(start for start, _ in spans), max(end for _, end in spans)) if spans else None
        yield replace(
            first,
            message=f"{first.message} The like is found in {1 + len(others):,} files, also in {files}.",
            span=span,
        )


def status_findings(
    subject: str, account: Account, form: FileForm, *, has_status: bool, has_sides: bool
) -> Iterator[Finding]:
    """`account` is of all the files."""
    for name, values in account.statuses.items():
        if len(values) > 1:
            listed = ", ".join(f"'{value}'" for value in sorted(values - {"good"})[:8])
            yield checks.STATUS_UNCLEAR.found(f"{subject}: the status column '{name}' holds {listed}.", subject)
    for letter in sorted(account.letters - {*form.good, *form.idle}):
        if letter.swapcase() in account.letters:
            message = f"{subject}: the status '{letter}' is taken to mean the same as '{letter.swapcase()}'."
            yield checks.STATUS_CASE.found(message, subject)
    for key in ("good", "idle"):
        if getattr(form, key) and not has_status and STATUS_IN_CELLS not in account.seen:
            message = f"{subject}: '{key}' is set, but no status column is used. Name it with 'status'."
            yield checks.SETTING_UNUSED.found(message, subject, key=(key,))
    if has_status and all(form.good) and form.good and not any(account.statuses.values()):
        message = f"{subject}: no row has a status that is listed under 'good'. Check the spelling and the encoding."
        yield checks.SETTING_UNUSED.found(message, subject, key=("good",))
    if form.status_side and not has_sides:
        message = (
            f"{subject}: 'status_side' is set, but no reading has one of several like status columns on that side."
        )
        yield checks.SETTING_UNUSED.found(message, subject, key=("status_side",))
    if SIDES_DIFFER in account.seen:
        message = (
            f"{subject}: a reading has a status column on each side, and the two differ in some rows. "
            "The one on the right is used."
        )
        yield checks.STATUS_SIDE.found(message, subject)


def unused_status_findings(
    subject: str, account: Account, known: Collection[str], *, blocks: bool
) -> Iterator[Finding]:
    """One for each column. `known` holds the titles of columns that have a use after all."""
    for title, by_name in account.beside.items():
        found = [one for name, sums in by_name.items() if title not in known and (one := suspicion(title, name, sums))]
        if worst := max(found, key=lambda one: one.matters, default=None):
            severity: Severity = "blocking" if worst.matters and blocks else "warning"
            yield checks.STATUS_UNUSED.found(f"{subject}: {worst.message}", subject, severity=severity)


def _idle_settings(subject: str, summaries: Sequence[Summary], plan: Plan) -> Iterator[Finding]:
    source, formats = plan.source, {summary.detected["format"] for summary in summaries}
    for key, kind in _ONLY_FOR.items():
        if getattr(source, key) and kind not in formats:
            message = f"{subject}: '{key}' is set, but it has no meaning for this kind of file."
            yield checks.SETTING_UNUSED.found(message, subject, severity="info", key=(key,))
    names = [*source.time, *source.row_id, source.tag, source.value, source.status]
    for one in plan.wanted:
        names += [one.rule.name, one.columns.status_of(one.rule.name), one.columns.availability_of(one.rule.name)]
    used = {fold(name) for name in names if name}
    for name in (name for name, others in source.aliases.items() if used.isdisjoint(map(fold, (name, *others)))):
        message = f"{subject}: 'aliases' has other names for '{name}', but the source uses no column of that name."
        yield checks.SETTING_UNUSED.found(message, subject, key=("aliases",))


def _unused_availability(subject: str, summaries: Sequence[Summary], plan: Plan) -> Iterator[Finding]:
    """A source that names an availability has the others for readings that it does not use."""
    if plan.source.status is False or any(one.columns.availability for one in plan.wanted):
        return
    judged = [one.signal for one in plan.wanted if SIGNALS[one.signal].drops_out and one.columns.status is not False]
    titles = [title for title in summaries[0].statements.unused if re.search(AVAILABILITY, title.casefold())]
    if judged and titles:
        message = f"{subject}: the column '{titles[0]}' looks like an availability, but is not used as such."
        yield checks.AVAILABILITY_UNUSED.found(message, subject, key=("signals", judged[0], "availability"))


def _availability_scales(subject: str, summaries: Sequence[Summary]) -> Iterator[Finding]:
    files = {one.detected["availability in"]: one.label for one in summaries if "availability in" in one.detected}
    if len(files) > 1:
        scales = listing([f"in {scale} in {label}" for scale, label in files.items()])
        yield checks.AVAILABILITY_SCALES.found(f"{subject}: the availability is read {scales}.", subject)


def source_findings(summaries: Sequence[Summary], plan: Plan, used_elsewhere: Collection[str]) -> Iterator[Finding]:
    """`used_elsewhere` holds the columns of these files that other sources read."""
    subject = summaries[0].label if len(summaries) == 1 else ", ".join(plan.source.files)
    account = Account()
    for summary in summaries:
        account.add(summary.account)
    has_status = any("status column" in summary.detected for summary in summaries)
    has_sides = any(summary.statements.has_sides for summary in summaries)
    yield from status_findings(subject, account, plan.source, has_status=has_status, has_sides=has_sides)
    if has_status and (without := [one.label for one in summaries if "status column" not in one.detected]):
        yield checks.STATUS_ABSENT.found(f"{subject}: there is no status column in {listing(without, 3)}.", subject)
    yield from unused_status_findings(subject, account, used_elsewhere, blocks=True)
    yield from _unused_availability(subject, summaries, plan)
    yield from _availability_scales(subject, summaries)
    yield from _idle_settings(subject, summaries, plan)
