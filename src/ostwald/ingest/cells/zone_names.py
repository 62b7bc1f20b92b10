"""The abbreviations of time zones that stand after a time."""

from datetime import UTC, datetime, timedelta, tzinfo

from ostwald.ingest.cells.marks import ExampleCell

_NAMES_BY_HOURS = {
    -10: "hst",
    -9: "akst",
    -8: "pst akdt",
    -7: "mst pdt",
    -6: "cst mdt",
    -5: "est cdt cot pet",
    -4: "ast edt clt",
    -3.5: "nst",
    -3: "adt art brt clst",
    -2.5: "ndt",
    -2: "brst",
    0: "z utc gmt wet",
    1: "cet mez west bst ist wat",
    2: "cest mesz eet oez ist sast cat",
    3: "eest oesz msk trt idt ast eat",
    3.5: "irst",
    4: "gst",
    5: "pkt uzt",
    5.5: "ist",
    6: "bst",
    7: "ict wib",
    8: "cst pst pht awst hkt sgt myt wita",
    9: "jst kst",
    9.5: "acst",
    10: "aest est",
    10.5: "acdt",
    11: "aedt edt",
    12: "nzst",
    13: "nzdt",
}
_USUAL_HOURS = {"est": -5, "edt": -4, "bst": 1}
"""For names whose other meaning is rare."""
_LONG_NAMES = {
    "cet": ("Central Europe", "W. Europe", "Romance"),
    "eet": ("Eastern Europe", "E. Europe", "FLE ", "GTB "),
    "wet": ("Western Europe", "British"),
    "utc": ("Coordinated Universal",),
    "gmt": ("Greenwich",),
    "est": ("Eastern Standard", "Eastern Daylight"),
    "cst": ("Central Standard", "Central Daylight", "China"),
    "mst": ("Mountain",),
    "pst": ("Pacific Standard", "Pacific Daylight"),
    "ist": ("India",),
}
"""How names in words begin, as Windows writes them. Each stands for the standard time of its place."""
_NEAR_HOURS = 2
_RECENT_YEAR = 2020


def _meanings() -> dict[str, list[float]]:
    meanings: dict[str, list[float]] = {}
    for hours, names in _NAMES_BY_HOURS.items():
        for name in names.split():
            meanings.setdefault(name, []).append(hours)
    return meanings


MEANINGS = _meanings()
"""For each abbreviation, the hours ahead of UTC that it can mean. CST is in America or in China."""


def abbreviation_of(long_name: str) -> str:
    """'W. Europe Standard Time' is 'cet'. An unknown name gives ''."""
    name = long_name.removeprefix("Time ").removeprefix("Zone ")
    return next((short for short, starts in _LONG_NAMES.items() if name.startswith(starts)), "")


def hours_ahead(name: str, zone: tzinfo | None) -> float | None:
    """Of several meanings, the one near the standard time of `zone`. None if that does not settle it."""
    meanings = MEANINGS[name]
    if len(meanings) == 1:
        return meanings[0]
    if zone is None or zone is UTC:  # UTC stands for a zone that nobody has given.
        return _USUAL_HOURS.get(name)
    winter_and_summer = (datetime(_RECENT_YEAR, month, 15, tzinfo=zone).utcoffset() or timedelta() for month in (1, 7))
    standard = min(winter_and_summer) / timedelta(hours=1)
    near = [hours for hours in meanings if abs(hours - standard) < _NEAR_HOURS]
    if not near:
        return _USUAL_HOURS.get(name)
    return min(near, key=lambda hours: abs(hours - standard))


class UnclearZoneError(ValueError):
    """A time ends in an abbreviation with several meanings, and the source's time zone fits none of them."""

    def __init__(self, cell: ExampleCell, name: str) -> None:
        self.line = cell.line
        self.choices = [_as_offset(hours) for hours in MEANINGS[name]]
        super().__init__(f"In the time '{cell.text}', {name.upper()} may mean UTC{' or UTC'.join(self.choices)}.")


def _as_offset(hours: float) -> str:
    whole, minutes = divmod(round(abs(hours) * 60), 60)
    return f"{'-' if hours < 0 else '+'}{whole:02}:{minutes:02}"
