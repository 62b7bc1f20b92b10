"""The results that a release has corrected, and how to tell that a correction applies to an earlier package."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from ostwald.audit.evidence import DataFile
from ostwald.audit.result import Result
from ostwald.project.model import Project
from ostwald.reports.schema import FileRecord, ResultRecord
from ostwald.sealing.differences import differing_figures
from ostwald.sealing.manifest import Manifest
from ostwald.sealing.versions import sealed_before

LATEST_CHANGE = "1.1.0"
"""The last release that added figures or findings to the results of existing projects."""

ALWAYS_BLOCKING = frozenset(
    """
    allowance-unknown ammonia-while-idle ast-failed ast-too-few-pairs baseline-after-project baseline-incomplete
    baseline-not-representative baseline-outside-range baseline-repeat-unused baseline-state-unknown
    calibration-error-unknown calibration-implausible flow-not-substituted frozen-signal gauze-not-stated
    history-after-start loss-outside-periods ndf-test-invalid ndf-test-short operation-outside-campaign
    production-above-capacity qal2-failed range-exceeds-specification short-campaign-needs-data
    short-campaign-without-baseline time-unaccounted unabated-concentration-unknown yield-above-100
    """.split()  # noqa: SIM905
)
"""No release has sealed a result with one of these, so naming an earlier release does not excuse them."""


@dataclass(frozen=True)
class ThenAndNow:
    """A sealed result beside the one that this release gives."""

    project: Project
    sealed: ResultRecord
    result: Result

    @cached_property
    def differing(self) -> list[str]:
        return differing_figures(self.sealed, self.result)

    def differs(self, *patterns: str) -> bool:
        return any(fnmatchcase(id, pattern) for id in self.differing for pattern in patterns)

    def files(self) -> Iterator[tuple[FileRecord, DataFile]]:
        """The two accounts of each file that has not changed."""
        now = {file.sha256: file for file in self.result.files}
        return ((file, now[file.sha256]) for file in self.sealed.files if file.sha256 in now)

    def sets_aside_otherwise(self, reason: str) -> bool:
        """Whether another number of a file's rows is set aside for this reason."""
        return any(then.set_aside.get(reason) != now.set_aside.get(reason) for then, now in self.files())

    def misses_otherwise(self, reason: str) -> bool:
        """Whether another number of a column's readings is missing for this reason."""
        return any(
            reasons.get(reason) != now.missing[column].get(reason)
            for then, now in self.files()
            for column, reasons in then.missing.items()
            if column in now.missing
        )

    @property
    def has_several_rows_an_interval(self) -> bool:
        return any(source.spacing < self.project.length for source in self.project.source)


@dataclass(frozen=True)
class Correction:
    name: str
    release: str
    what: str
    """One or two sentences on what the release does otherwise."""
    applies: Callable[[ThenAndNow], bool]
    only: tuple[str, ...] = ()
    """Patterns of ids, where the correction changes just these figures and no tonnes rest on them."""
    concerns_reading: bool = False
    """Whether `applies` needs no figures, so that it also tells why a package cannot be calculated at all."""
    earlier_reading: tuple[str, str] | None = None
    """The reading and its choice that give the earlier rule. An earlier package is recomputed with it."""

    def covers(self, id: str) -> bool:
        return any(fnmatchcase(id, pattern) for pattern in self.only)


_MISREAD_TIME = re.compile(
    r"""
    (?<![\d:])\d{1,2}:\d\d\ ?[-–]\ ?\d\d  # 00:00-06:00, 23:00-24:00
    | [T\ ]\d\d-\d\d(:\d\d)?$            # T00-06:00, 00-01
    | [A-Z]{2}T\ ?[-+]\d                 # CET+01:00
    | ^(19|20)\d\d[01]\d[0-3]\d[0-2]\d$  # 2025012123
    | \ \d{1,2}$ | \ 0[.,]\d+$           # a column of times with 15 for 00:15, or 0.25 for 06:00
    """,
    re.VERBOSE,
)


def _times_are_read_otherwise(case: ThenAndNow) -> bool:
    if any(_MISREAD_TIME.search(file.detected.get("time written as", "")) for file in case.sealed.files):
        return True
    return case.sets_aside_otherwise("unreadable time")


def _time_comes_from_other_columns(case: ThenAndNow) -> bool:
    keys = ("time column", "time zone", "offset column", "date belongs to")
    return any(then.detected.get(key) != now.detected.get(key) for then, now in case.files() for key in keys)


def _cells_are_read_otherwise(case: ThenAndNow) -> bool:
    has_codes = any("codes in the file" in file.detected for file in case.result.files)
    return has_codes or case.misses_otherwise("status text")


def _pattern_matches_in_another_case(case: ThenAndNow) -> bool:
    def stem(path: str) -> str:  # The case of an ending has never mattered.
        return path.replace("\\", "/").removeprefix("./").replace("**/", "*").rsplit(".", 1)[0]

    patterns = [stem(pattern) for source in case.project.source for pattern in source.files]
    paths = [stem(file.path) for file in case.sealed.files] + [stem(file.path) for file in case.result.files]
    return any(
        fnmatchcase(path.casefold(), pattern.casefold()) and not fnmatchcase(path, pattern)
        for path in paths
        for pattern in patterns
    )


def _has_part_hours(case: ThenAndNow) -> bool:
    hours = [figure for id, figure in case.result.figures.items() if fnmatchcase(id, "*year.????.OH")]
    in_part = any(figure.value % 1 for figure in hours) or case.differs("*year.????.OH")
    return in_part and case.has_several_rows_an_interval and not case.result.provisional


def _data_ends_early(case: ThenAndNow) -> bool:
    return any(figure.provisional for figure in case.result.outline.answer)


def _production_day_is_divided(case: ThenAndNow) -> bool:
    logs = (source for source in case.project.source if "production" in source.signals)
    has_days = any(source.spacing > case.project.length for source in logs)
    return has_days and case.differs("*year.????.production") and not _data_ends_early(case)


def _oxygen_is_substituted(case: ThenAndNow) -> bool:
    has_substitute = any("substitute_oxygen" in id for id in case.result.figures)
    return has_substitute and case.differs("*.provisional_flow*", "*.N2O_substituted")


def _readings_are_too_few(case: ThenAndNow) -> bool:
    """The earlier rule is still there as another reading, which then gives other tonnes."""
    changes = [figure for id, figure in case.result.figures.items() if fnmatchcase(id, "*.minimum_readings.*.change")]
    if changes:
        return any(figure.value for figure in changes)
    counted = any(reading.name == "minimum_readings" for reading in case.result.readings)
    return counted and case.has_several_rows_an_interval and case.differs("*.OH_?", "*.OH_uncounted")


def _late_calibration_is_only_reported(case: ThenAndNow) -> bool:
    is_read_so = any((each.name, each.choice) == ("late_calibration", "report") for each in case.result.readings)
    return is_read_so and case.differs("instrument.*.late.*.direction")


def _substitute_is_dry(case: ThenAndNow) -> bool:
    has_water = any(id.endswith(("mean_water", "stack_water")) for id in case.result.figures)
    return has_water and case.differs("*.substitute_concentration", "*.provisional_flow")


_MEANS = ("*year.????.mean_concentration", "*year.????.mean_flow")
_COMPARISON = tuple(f"comparison.*.{symbol}" for symbol in ("NAP", "ER_adjusted", "difference", "deviation"))

CORRECTIONS = (
    Correction(
        "time cells",
        "1.1.0",
        "A time cell is read whole. In 00:00-06:00, for example, the offset or the end of a span was read as seconds.",
        _times_are_read_otherwise,
        concerns_reading=True,
    ),
    Correction(
        "time columns",
        "1.1.0",
        "A column with the hour or with the offset from UTC is used, and of two time columns the first is taken.",
        _time_comes_from_other_columns,
    ),
    Correction(
        "readings with text",
        "1.1.0",
        "A reading with a unit, a status letter or a trailing minus is read, and a code that the file declares is not.",
        _cells_are_read_otherwise,
    ),
    Correction(
        "last lines",
        "1.1.0",
        "A last line without a line end is used where it is whole. It was set aside.",
        lambda case: case.sets_aside_otherwise("cut short"),
    ),
    Correction(
        "status columns",
        "1.1.0",
        "A status column is found under any heading, and on either side of its value. Bad readings were counted.",
        lambda case: case.misses_otherwise("flagged bad"),
    ),
    Correction(
        "letter case of patterns",
        "1.1.0",
        "A file pattern ignores letter case on every system. Before, that depended on the system.",
        _pattern_matches_in_another_case,
        concerns_reading=True,
    ),
    Correction(
        "part hours",
        "1.1.0",
        "An hour in which the plant starts or stops counts for the minutes in which it ran, not whole or not at all.",
        _has_part_hours,
    ),
    Correction(
        "year in progress",
        "1.1.0",
        "The figures end with the data, and are provisional. The time after it was counted as operating.",
        _data_ends_early,
    ),
    Correction(
        "production days",
        "1.1.0",
        "A production day across the edge of the reporting period counts in part. It could count whole.",
        _production_day_is_divided,
    ),
    Correction(
        "oxygen substitute",
        "1.1.0",
        "A missing oxygen value is replaced by its mean plus two standard deviations. The whole flow was replaced.",
        _oxygen_is_substituted,
    ),
    Correction(
        "dry substitute",
        "1.1.0",
        "Where a wet analyser and a wet flow meter have a known water content, the substitutes are for dry gas.",
        _substitute_is_dry,
    ),
    Correction(
        "laboratory times",
        "1.1.0",
        "A test's table takes times in the same forms as an export. Some were passed over, or read in another zone.",
        lambda case: case.differs("instrument.*.downtime.hours", "instrument.*.days") and not _has_part_hours(case),
    ),
    Correction(
        "late calibration",
        "1.1.0",
        'A late calibration is reported, and changes no reading. late_calibration = "correct" gives the earlier rule.',
        _late_calibration_is_only_reported,
        earlier_reading=("late_calibration", "correct"),
    ),
    Correction(
        "uncertainty of air and oxygen",
        "1.1.0",
        "Where the flow comes from air and oxygen, their QAL1 enters the uncertainty. It was only reported.",
        lambda case: case.differs("*UNC") and any(id.endswith("uncertainty.V_flue") for id in case.result.figures),
        only=("*UNC", "*tier"),
    ),
    Correction(
        "minimum readings",
        "1.1.0",
        "A mean needs the number of readings an hour that the methodology asks for. Two thirds of the rows sufficed.",
        _readings_are_too_few,
    ),
    Correction(
        "annual means",
        "1.1.0",
        "The mean concentration is weighted by flow, and both means are dry, so that they multiply out to the total.",
        lambda case: case.differs(*_MEANS),
        only=_MEANS,
    ),
    Correction(
        "actual production",
        "1.1.0",
        "The comparison takes the acid that was made, and gives the difference from the estimate itself. "
        "It took the acid that was credited, and the difference from the estimate for that acid.",
        lambda case: case.differs(*_COMPARISON),
        only=_COMPARISON,
    ),
)


def corrections_for(manifest: Manifest, case: ThenAndNow) -> list[Correction]:
    """Those that came after the package was sealed and apply to it. None where all its figures come out again."""
    if not case.differing:
        return []
    return [each for each in CORRECTIONS if sealed_before(manifest, each.release) and each.applies(case)]
