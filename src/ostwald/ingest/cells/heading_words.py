"""What the words of a heading or a title state: an acid's strength, a time zone, a code for no reading."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, timedelta, tzinfo

from ostwald.ingest import zones
from ostwald.ingest.cells.zone_names import MEANINGS, abbreviation_of, hours_ahead
from ostwald.project.fields import zone_named

_STRENGTH = re.compile(
    r"(?<![\d.,])(?<!HNO)(?:(?<=HNO3)|\b|(?<=[^\W\d])|(?<=_))(\d{2,3}(?:[.,]\d+)?)[\s_-]?"
    r"(?:(?:wt|gew|ma)[.-]*\s?)?(?:%|pct|percent|pro[zc])",
    re.IGNORECASE,
)
_WEAKEST_ACID = 20  # %

_ZONE_LINE = re.compile(
    r"time.?zone|zeitzone|zeitbasis|fuseau|zona horaria|huso horario|strefa czas|fuso orario|\btz\b|(utc|gmt).offset"
    r"|\ball (times|data)\b|\btime(s|.?stamps)? (are )?in\b|\bzeit(en|angaben) in\b"
    r"|\b(heures?|horas?) en\b|\bczas w\b|^\W*(time|zeit|heure|hora|czas)\s*[:=](?=\s*(utc|gmt))",
    re.IGNORECASE,
)
_REGION = re.compile(r"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)/[\w/+-]+")
_MINUTES_OF_DECIMALS = {"0": 0, "00": 0, "5": 30, "50": 30, "30": 30, "75": 45, "45": 45}
_OFFSET = re.compile(
    r"(?:UTC|GMT|\bTU|^|[\s:=(\[])\s*([-+−])\s?(\d\d?)"
    rf"(?::?([0-5]\d)|[.,]({'|'.join(_MINUTES_OF_DECIMALS)}))?(?![\d.,])",
    re.IGNORECASE,
)
_LONG_NAME = re.compile(r"(?:[A-Z][\w.]* )+?(?:(?:Standard|Daylight|Summer|Mean|Universal|European) )+Time\b")
_ABBREVIATION = re.compile(r"(?<![A-Za-z])(?:[A-Z]{3,4}|utc|gmt|cet|mez)(?![A-Za-z])|(?<=[a-z])(?:UTC|Utc|GMT)\b")
_SUMMER = re.compile(r"\((UTC|GMT)[^)]*\)\s*[A-Z]|daylight|\bdst\b|sommerzeit", re.IGNORECASE)
_MOST_HOURS = 14
_COMPARISONS = 25

_OVER = r"over|über|d[ée]passement|sobre.?rango|przekrocz"
_NO_READING = r"under|unter|miss|fehl|no.?data|inv[aá]lid|ungültig|error|burn|fill|manqu|sin dato|brak"
_MEANING = rf"(?P<meaning>{_OVER}|{_NO_READING})"
_NUMBER = r"(?P<whole>[-+]?\d+)(?P<decimals>\.\d*)?(?!\d)"
_CODES = (
    re.compile(rf"{_MEANING}[^\d+-]{{0,24}}{_NUMBER}", re.IGNORECASE),
    re.compile(rf"{_NUMBER}\s*(=|means\b)[^\d=,;]{{0,12}}?{_MEANING}", re.IGNORECASE),
)
"""'Over range: 99999' and '99999 = over range'. In a list of the second form, the first finds wrong pairs."""


def strengths_in(text: str) -> list[float]:
    """The strengths of acid, in percent, that a heading such as 'Acid 60% (t)' states."""
    found = (float(match[1].replace(",", ".")) for match in _STRENGTH.finditer(re.sub("(?i)HNO[3₃]", " ", text)))
    return [strength for strength in found if _WEAKEST_ACID <= strength <= 100]


@dataclass(frozen=True)
class StatedZone:
    text: str
    """As the file writes it."""
    name: str
    """As a source's `timezone` is written, or an abbreviation in small letters. Empty for an unknown name."""
    has_summer_time: bool = False
    """The text gives only the standard time of a place whose clocks may change."""

    def setting(self, near: tzinfo | None) -> str | None:
        """What to write as `timezone`. None for an abbreviation whose meaning the zone `near` does not settle."""
        if self.name not in MEANINGS:
            return self.name or None
        hours = hours_ahead(self.name, near)
        return None if hours is None else _offset_name(round(hours * 60))

    def agrees_with(self, zone: tzinfo, span: Sequence[int], *, is_declared: bool) -> bool:
        """Over a span in milliseconds. Many files write CET all year, so a user may declare that it has summer time."""
        if not self.name:
            return is_declared or str(zone).rpartition("/")[2].replace("_", " ") in self.text
        if (setting := self.setting(zone)) is None:
            return False
        stated = zone_named(setting)
        is_loose = self.has_summer_time or (is_declared and self.name in MEANINGS and stated is not UTC)
        for step in range(_COMPARISONS + 1):
            used = zones.moment(span[0] + (span[1] - span[0]) * step // _COMPARISONS, zone)
            offset, wanted = used.utcoffset() or timedelta(), used.astimezone(stated).utcoffset()
            if wanted != offset and not (is_loose and wanted == offset - (used.dst() or timedelta())):
                return False
        return True


def _offset_name(minutes: int) -> str:
    hours, rest = divmod(abs(minutes), 60)
    return f"{'-' if minutes < 0 else '+'}{hours:02}:{rest:02}" if minutes else "UTC"


def zone_in(text: str) -> StatedZone | None:
    """The time zone that a heading, a cell or a title names."""
    shown = text.strip()[:80]
    for region in _REGION.findall(text):
        with suppress(ValueError):
            zone_named(region)
            return StatedZone(shown, region)
    if (offset := _OFFSET.search(text)) and int(offset[2]) <= _MOST_HOURS:
        minutes = int(offset[2]) * 60 + int(offset[3] or _MINUTES_OF_DECIMALS.get(offset[4], 0))
        return StatedZone(shown, _offset_name(minutes if offset[1] == "+" else -minutes), bool(_SUMMER.search(text)))
    names = [name for word in _ABBREVIATION.findall(text) if (name := word.lower()) in MEANINGS]
    names.sort(key=lambda name: MEANINGS[name][0])
    if names:
        return StatedZone(shown, names[0], len(set(names)) > 1)
    long_name = _LONG_NAME.search(text)
    if long_name is None or "Local" in long_name[0]:
        return None
    name = abbreviation_of(long_name[0])
    return StatedZone(shown, name, has_summer_time=name not in ("utc", "gmt") or "Standard" in long_name[0])


def zone_in_titles(lines: Iterable[str]) -> StatedZone | None:
    """The time at which a file was exported may carry a zone too, so only a line about the zone counts."""
    for line in lines:
        if (about := _ZONE_LINE.search(line)) and (zone := zone_in(line[about.start() :])):
            return zone
    return None


def codes_in_titles(lines: Iterable[str]) -> dict[float, bool]:
    """Numbers such as 99999 that a title declares to be no reading, and whether each means above the range."""
    codes = {}
    for match in (match for line in lines for form in _CODES for match in form.finditer(line)):
        if re.fullmatch(r"-9{3,}|\+?9{4,}|[-+]?3276[78]|65535", match["whole"]):
            code = float(match["whole"] + (match["decimals"] or ""))
            codes[code] = code > 0 and bool(re.fullmatch(_OVER, match["meaning"].lower()))
    return codes
