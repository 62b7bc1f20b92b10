"""A project that stays open: it holds the measurements, takes new project text, and recalculates."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Self

from ostwald.audit.errors import InputError, Problem, refuse, suggest
from ostwald.audit.evidence import DataFile
from ostwald.audit.figure import Figure
from ostwald.audit.ledger import Ledger
from ostwald.audit.progress import Progress
from ostwald.audit.result import Result
from ostwald.ingest.measurements import Measurements
from ostwald.methods.common.readings import readings_in_force, with_readings
from ostwald.methods.methodology import AnyMethodology
from ostwald.methods.registry import methodology_named
from ostwald.pipeline.calculation import Calculated, calculate
from ostwald.pipeline.justification import WITHOUT_EFFECT, justified
from ostwald.pipeline.loading import parse_project
from ostwald.pipeline.measuring import MeasurementStore, input_problems
from ostwald.pipeline.periods import for_period
from ostwald.pipeline.sensitivity import sensitivity_grid
from ostwald.pipeline.set_aside.table import set_aside_table
from ostwald.project.load import decode, parse_text, project_folder, read_content
from ostwald.project.model import Project
from ostwald.project.places import FILE_NAME, at
from ostwald.quality.intervals import Intervals
from ostwald.quality.production_sheet import production_sheets


@dataclass(frozen=True)
class OpenProject:
    """One text of a project file, on one folder's data. Nothing is parsed or read until it is needed."""

    content: bytes
    store: MeasurementStore
    readings: Mapping[str, str] = field(default_factory=dict)
    """Choices that take the place of those in the text."""
    last_stacks: list[Intervals] = field(default_factory=list, compare=False, repr=False)
    """Of the latest calculation of any text. The next one takes over what its edit has not changed."""

    @classmethod
    def at(cls, path: str | Path, *, cache: bool = True) -> Self:
        """With the project file as it is on disk now. Without `cache`, `.ostwald/` is neither read nor written."""
        folder = project_folder(path)
        return cls(read_content(folder), MeasurementStore(folder, cache))

    def with_text(self, text: str) -> Self:
        """The project as it would be with this text. It shares the measurements, and writes nothing."""
        return replace(self, content=text.encode("utf-8"))

    @property
    def folder(self) -> Path:
        return self.store.folder

    @cached_property
    def text(self) -> str:
        return decode(self.content)

    @cached_property
    def project(self) -> Project:
        return with_readings(parse_project(parse_text(self.text)), self.readings)

    @property
    def methodology(self) -> AnyMethodology:
        return methodology_named(self.project.methodology)

    @property
    def project_file(self) -> DataFile:
        return DataFile(FILE_NAME, hashlib.sha256(self.content).hexdigest(), len(self.content))

    @property
    def is_study(self) -> bool:
        """With an estimate and no data yet, the result is the design study."""
        return self.project.has_estimate and not self.project.source

    def problems(self) -> list[Problem]:
        """What is wrong or missing, as far as that can be told without reading any data."""
        try:
            if self.is_study:
                return []
            self._check_request(None)
        except InputError as error:
            return list(error.problems)
        return list(dict.fromkeys(input_problems(self.folder, self.project)))

    def _check_request(self, period: str | None) -> None:
        if not self.project.source:
            fix = "Add one: 'ostwald init' proposes it from the files."
            if self.methodology.design_study:
                fix += " For a design study, add an [estimate]."
            raise refuse(at("[[source]]"), "The project has no source of measurements.", fix)
        names = [each.name for each in self.project.named_periods]
        if period is not None and period not in names:
            fix = suggest(period, names) if names else "The project has no [[monitoring_period]]. Leave out --period."
            raise refuse("--period", f"No monitoring period is named '{period}'.", fix)

    def measurements(self, progress: Progress | None = None) -> Measurements:
        return self.store.measurements(self.project, progress)

    def calculate(
        self, period: str | None = None, progress: Progress | None = None, *, checks: bool = True
    ) -> Calculated:
        self._check_request(period)
        measurements = self.measurements(progress)
        if progress:
            progress("Calculating", 0, 1)
        try:
            done = calculate(self.project, measurements, checks=checks, earlier=tuple(self.last_stacks))
        except InputError as error:
            raise InputError(*self._likely_causes(measurements), *error.problems) from error
        self.last_stacks[:] = done.stacks
        return done

    def _likely_causes(self, measurements: Measurements) -> list[Problem]:
        """A refusal shows no findings, although one that blocks the reading of a file often explains it."""
        findings = justified(measurements.findings, self.project.justification)
        return [
            Problem(one.subject, one.message, one.remedy, one.key) for one in findings if one.severity == "blocking"
        ]

    def headline(self, period: str | None = None, progress: Progress | None = None) -> Figure:
        """The methodology's outcome alone, with no checks and no second calculations."""
        if self.is_study:
            return self.estimate(progress).outline.answer[0]
        return self.calculate(period, progress, checks=False).outcome(period)

    def result(
        self, period: str | None = None, progress: Progress | None = None, *, sensitivity: bool = False
    ) -> Result:
        """As `ostwald.run`, less the check against sealed packages."""
        if self.is_study and period is None:
            return self.estimate(progress)
        done = self.calculate(period, progress)
        outline = done.outline(period)
        outline = replace(outline, summary=[*outline.summary, *set_aside_table(done, period, progress)])
        if self.project.instrument:
            from ostwald.pipeline.assurance import with_assurance  # Only such a project waits for it.

            outline = with_assurance(done, outline)
        if sensitivity and (grid := sensitivity_grid(done, period, progress)):
            outline = replace(outline, summary=[*outline.summary, grid])
        outline = replace(outline, sheets=[*outline.sheets, *production_sheets(done.stacks)])
        done.ledger.findings = justified(done.ledger.findings, self.project.justification)
        result = Result.of(
            done.ledger,
            self.project.name,
            f"{self.methodology.title}, period {period}" if period else self.methodology.title,
            outline=replace(outline, users_text=self.text),
            readings=readings_in_force(self.project),
            files=(self.project_file, *done.measurements.files),
        )
        return for_period(self.project, result, period)

    def estimate(self, progress: Progress | None = None) -> Result:
        """The design study."""
        project, ledger, files = self.project, Ledger(), [self.project_file]
        if self.methodology.design_study is None:
            cause = f"{project.methodology} has no design study."
            raise refuse(at("methodology"), cause, "Use 'ostwald run' for its emissions.")
        study = self.methodology.design_study()
        if measured := study.rests_on(project):
            done = calculate(measured, self.store.measurements(measured, progress))
            done.outline(None)
            ledger = done.ledger
            files += done.measurements.files
        outline = study.calculate(project, ledger)
        # A justification that answers nothing here may answer a finding of the monitoring.
        ledger.findings = [
            finding
            for finding in justified(ledger.findings, project.justification)
            if not (project.source and finding.code == WITHOUT_EFFECT.code and finding.severity == "info")
        ]
        return Result.of(
            ledger,
            project.name,
            f"{project.methodology} design study",
            outline=replace(outline, users_text=self.text),
            readings=readings_in_force(project) if measured else (),
            files=tuple(files),
        )
