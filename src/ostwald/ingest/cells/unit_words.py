"""The unit that a name or a cell states. One that Ostwald does not know is given as written, so that it is seen."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from ostwald.ingest.cells.names import name_and_unit
from ostwald.plant.units import UNITS, Measure, unit_written, units_spelt

_NOT_IN_NAMES = (Measure.DURATION, Measure.LENGTH, Measure.FLAG)
"""In a name, 'min' is a minimum and '1' is a number."""
_STATISTIC = re.compile(r"([\s_,.-]+(avg|mean|tot|total|sum|max|min|dry|wet|tr|raw|pv)\.?)+$", re.IGNORECASE)
_UNIT_AMONG_WORDS = re.compile(r"(?<![^\s(\[{])(?<!\d\s)(pp[mb]v?|\w{2,}/\w+)(?![^\s,)\]}])", re.IGNORECASE)
"""As in 'ppm N2O' and 'N2O [mg/Nm3 sec]'. After a number, it is the unit of that number."""
_BEFORE_A_UNIT = re.compile(r"[\s_,;/-]+|(?=°)|(?<=N2O)(?=pp[mb])")
_UNKNOWN_UNIT = re.compile(
    r"(?<![^\s_(\[{])([A-Za-z][A-Za-z3³^]{0,6}/(h|hr|s|sec|min|d|day|[A-Z]?m[3³]|d?scm|d?scf|ft3)"
    r"|(?i:k?[ad]?s?cf[mh]|mm?scf[dh]|gpm|(mm|in)\s?(hg|h2o|ws|wc)|torr|stp[dh]|short tons?|klbs?))(?![^\s_,)\]}])"
)
"""What is surely a unit: an amount for each time or volume, or a customary unit of the United States."""
_IN_BRACKETS = r"(?=[^\[(]*[\])])"
_TIMES = rf"(?:(?<![^\W_])(?:(?-i:x)|x{_IN_BRACKETS})|[×*·])"
"""A capital X outside brackets may be part of a tag."""
_THOUSAND = rf"(?:1[ .,]?000|10[ ]?(?:\^[ ]?3|³|\*\*3)|1e\+?0?3{_IN_BRACKETS})(?![\d.,])"
_MULTIPLIER = re.compile(
    rf"""
    (?P<thousand>
        (?<![^\W_]) (tsd|tausend|tys|milliers?|miles|thousands?) (?![^\W_]) \.? (\ de\b|\ of\b)?
      | ({_TIMES}|(?<=/h)\ ?/) \s? {_THOUSAND}
      | (?<![\w.,-]) {_THOUSAND} \s? (x\b|[×*·])
    )
    | (?P<bare> (?:(?<=[\[(])|(?<=\bin\ )) {_THOUSAND} (?=\s?[^\W\d]) )
    | {_TIMES} \s? (100?|0[.,]0*1) (?![\w.,^])
    """,
    re.IGNORECASE | re.VERBOSE,
)
_COUNTED_IN_THOUSANDS = (Measure.NORMAL_FLOW, Measure.VOLUME_FLOW, Measure.MASS_FLOW, Measure.MASS, Measure.VOLUME)
"""'[1000 Nm3/h]' is in thousands, but '[1000 ppm]' is an analyser's range."""


def _usual_spelling(unit: str) -> str:
    return unit.replace("°", "deg").replace("º", "deg")


def _temperature_letter(name: str, others: Sequence[str]) -> str:
    """'Temp_F' is in degrees Fahrenheit, unless there is a 'Temp_A' or a 'Temp_B' too."""
    match = re.fullmatch(r"(.*temp.*[_,] ?)([CFK])", name, re.IGNORECASE)
    if not match or any(match[1] + letter in others for letter in "ABab"):
        return ""
    return {"C": "degC", "F": "degF", "K": "K"}[match[2].upper()]


def _known_unit(name: str, others: Sequence[str]) -> str:
    stem, bracket = name_and_unit(name)
    texts = [_STATISTIC.sub("", text).replace("_per_", "/") for text in (f"_{bracket.split(',')[0]}", stem)]
    for text in texts:
        for gap in _BEFORE_A_UNIT.finditer(text):
            ending, is_after_number = text[gap.end() :], re.search(r"(^|[\s_])[\d.,]{2,}$", text[: gap.start()])
            unit = "" if is_after_number or (len(ending) == 1 and ending != "%") else unit_written(ending)
            if unit and all(one.measure not in _NOT_IN_NAMES for one in units_spelt(unit)):
                return _usual_spelling(unit)
    for match in _UNIT_AMONG_WORDS.finditer(name):
        unit = unit_written(match[1])
        if unit and all(one.measure not in _NOT_IN_NAMES for one in units_spelt(unit)):
            return unit
    return _temperature_letter(texts[-1], others)


def _unknown_unit(name: str) -> str:
    found = _UNKNOWN_UNIT.search(name)
    return found[0] if found and not unit_written(found[0]) else ""


def _in_thousands(written: str) -> str:
    """The unit that is a thousand times as large, or '' if there is none."""
    for unit in units_spelt(written):
        for larger in UNITS:
            if larger.measure is unit.measure and math.isclose(larger.factor, 1000 * unit.factor):
                return larger.symbol
    return ""


def has_multiplier(name: str) -> bool:
    """Whether a name says something like 'x 1000' or 'Tsd.'."""
    return bool(_MULTIPLIER.search(name))


def unit_in_name(name: str, others: Sequence[str]) -> str:
    """As in 'N2O_ppb', 'Duct, °F (no. 42)' or 'Flow [1000 Nm3/h]'. `others` are the file's other names."""
    multiplier = _MULTIPLIER.search(name)
    if multiplier is None:
        return _known_unit(name, others) or _unknown_unit(name)
    rest = f"{name[: multiplier.start()]} {name[multiplier.end() :]}".strip()
    unit = unit_written(name_and_unit(rest)[1]) or _known_unit(rest, others) or _unknown_unit(rest)
    if multiplier["bare"] and not any(one.measure in _COUNTED_IN_THOUSANDS for one in units_spelt(unit)):
        return ""
    is_thousand = multiplier["thousand"] or multiplier["bare"]
    return (is_thousand and _in_thousands(unit)) or f"{multiplier[0]} {unit}".strip()


@lru_cache(maxsize=4096)
def unit_in_cell(text: str) -> str:
    """Of a cell in a row or a column of units."""
    return unit_written(text) or unit_in_name(f"cell [{text}]", ())
