"""The units that Ostwald accepts.

They are a closed list, because a general unit parser reads this trade's spellings wrongly and
silently: `Nm3` as a length or a torque, `mt` as a kilogram, `ton` as a short ton, `ppm` as a bare
number. The tests check the factors against Pint.
"""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from ostwald.plant.gas import N2O_DENSITY, NORMAL_PRESSURE, NORMAL_TEMPERATURE


class Measure(Enum):
    """A kind of quantity: its name in messages, and the unit that calculations use."""

    CONCENTRATION = ("an N2O concentration", "mg/Nm3")
    NORMAL_FLOW = ("a gas flow at normal conditions", "Nm3/h")
    VOLUME_FLOW = ("a volume flow at actual conditions", "m3/h")
    MASS_FLOW = ("a mass flow", "kg/h")
    TEMPERATURE = ("a temperature", "degC")
    PRESSURE = ("a pressure", "Pa")
    MASS = ("a mass", "t")
    VOLUME = ("a volume", "m3")
    YEARLY_MASS = ("a mass per year", "t/yr")
    FACTOR = ("an emission factor", "t/t")
    MASS_RATIO = ("a ratio by mass", "kg/kg")
    VOLUME_RATIO = ("a ratio by volume", "Nm3/Nm3")
    MASS_IN_MIXTURE = ("a share of the mixture by mass", "kg/kg in mixture")
    VOLUME_IN_MIXTURE = ("a share of the mixture by volume", "Nm3/Nm3 in mixture")
    SHARE = ("a share", "1")
    DURATION = ("a duration", "h")
    DENSITY = ("a density", "t/m3")
    LENGTH = ("a length", "mm")
    ELECTRICITY = ("an amount of electricity", "MWh")
    HEAT = ("an amount of heat or fuel", "TJ")
    ELECTRICITY_FACTOR = ("a factor per unit of electricity", "t/MWh")
    HEAT_FACTOR = ("a factor per unit of heat or fuel", "t/TJ")
    NITROGEN_FACTOR = ("a factor per kg of nitrogen", "t/kg N")
    FLAG = ("a state, 0 or 1", "1")

    def __init__(self, noun: str, base: str) -> None:
        self.noun = noun
        self.base = base


@dataclass(frozen=True)
class Unit:
    """`value * factor + offset` is the value in its measure's base unit."""

    symbol: str
    measure: Measure
    factor: float = 1.0
    offset: float = 0.0

    def to_base(self, value: float) -> float:
        return value * self.factor + self.offset

    def from_base(self, value: float) -> float:
        return (value - self.offset) / self.factor

    def same_as(self, other: "Unit") -> bool:
        return (self.measure, self.factor, self.offset) == (other.measure, other.factor, other.offset)


@dataclass(frozen=True)
class Quantity:
    """A number with its unit, as the user wrote it."""

    number: float
    unit: Unit

    @property
    def value(self) -> float:
        """In the base unit of its measure."""
        return self.unit.to_base(self.number)

    def __str__(self) -> str:
        return f"{self.number:.12g} {self.unit.symbol}"


class UnitError(ValueError):
    """The text says what is wrong and how to mend it."""


_POUND = 0.45359237  # kg
_PSI = _POUND * 9.80665 / 0.0254**2  # Pa
_MASSES = {"mg": 1e-6, "g": 1e-3, "kg": 1.0, "t": 1e3, "tonne": 1e3, "tonnes": 1e3, "kt": 1e6, "lb": _POUND}
_PER_TIME = {"h": 1.0, "hr": 1.0, "s": 3600.0, "min": 60.0, "d": 1 / 24, "day": 1 / 24}
_PRESSURES = {"bar": 1e5, "kPa": 1e3, "Pa": 1.0, "psi": _PSI, "hPa": 1e2, "MPa": 1e6, "mbar": 1e2}
_PRESSURES |= {"atm": NORMAL_PRESSURE, "kg/cm2": 98_066.5}
_N2O_MASSES = {"ug": 1e-3, "mg": 1.0, "g": 1e3, "kg": 1e6, "t": 1e9}
_BY_MASS = {"kg/kg": 1.0, "t/t": 1.0, "g/kg": 1e-3, "kg/t": 1e-3, "% w/w": 0.01, "wt%": 0.01, "mass%": 0.01}
_BY_VOLUME = {"Nm3/Nm3": 1.0, "m3/m3": 1.0, "mol/mol": 1.0, "% v/v": 0.01, "vol%": 0.01, "mol%": 0.01}
_IN_MWH = {"MWh": 1.0, "kWh": 1e-3, "GWh": 1e3, "GJ": 1 / 3.6, "TJ": 1e3 / 3.6}
_IN_TJ = {"TJ": 1.0, "GJ": 1e-3, "MJ": 1e-6, "MWh": 3.6e-3, "kWh": 3.6e-6, "GWh": 3.6}


def _tonnes_per(amounts: Mapping[str, float]) -> dict[str, float]:
    tonnes = {"t": 1.0, "kg": 1e-3, "g": 1e-6}
    return {f"{mass}/{name}": weight / size for mass, weight in tonnes.items() for name, size in amounts.items()}


def _per_time(amounts: Mapping[str, float]) -> dict[str, float]:
    return {f"{name}/{time}": size * rate for name, size in amounts.items() for time, rate in _PER_TIME.items()}


_FACTORS: dict[Measure, dict[str, float]] = {
    Measure.CONCENTRATION: {
        "mg/Nm3": 1.0,
        **dict.fromkeys(("ppm", "ppmv", "vppm"), N2O_DENSITY),
        **dict.fromkeys(("ppb", "ppbv"), N2O_DENSITY / 1e3),
        **dict.fromkeys(("vol%", "% v/v"), N2O_DENSITY * 1e4),
        **{f"{mass}/{volume}": size for mass, size in _N2O_MASSES.items() for volume in ("Nm3", "m3")},
    },
    Measure.NORMAL_FLOW: _per_time({"Nm3": 1.0, "kNm3": 1e3}),
    Measure.VOLUME_FLOW: _per_time({"m3": 1.0, "L": 1e-3}),
    Measure.MASS_FLOW: {"kg/h": 1.0, "t/h": 1e3, "t/d": 1e3 / 24, **_per_time(_MASSES)},
    Measure.TEMPERATURE: {},
    Measure.PRESSURE: {
        **_PRESSURES,
        **{f"{name}{mark}": size for name, size in _PRESSURES.items() for mark in ("a", "(a)", " abs")},
    },
    Measure.MASS: {
        "t": 1.0,
        "kg": 1e-3,
        "kt": 1e3,
        "lb": _POUND / 1e3,
        **{name: size / 1e3 for name, size in _MASSES.items()},
    },
    Measure.VOLUME: {"m3": 1.0, "L": 1e-3},
    Measure.YEARLY_MASS: {
        f"{name}/{year}": _MASSES[name] / 1e3 for year in ("yr", "year", "a", "y") for name in ("t", "kt", "kg")
    },
    Measure.FACTOR: {"kg/t": 1e-3, "t/t": 1.0, "g/kg": 1e-3, "kg/kg": 1.0, "g/t": 1e-6},
    Measure.MASS_RATIO: _BY_MASS,
    Measure.VOLUME_RATIO: _BY_VOLUME,
    Measure.MASS_IN_MIXTURE: {f"{name} in mixture": size for name, size in _BY_MASS.items()},
    Measure.VOLUME_IN_MIXTURE: {f"{name} in mixture": size for name, size in _BY_VOLUME.items()},
    Measure.SHARE: {"%": 0.01, "1": 1.0, "vol%": 0.01, "% v/v": 0.01, "wt%": 0.01, "% w/w": 0.01},
    Measure.DURATION: {"h": 1.0, "min": 1 / 60, "s": 1 / 3600, "d": 24.0, "hr": 1.0, "day": 24.0, "days": 24.0},
    Measure.DENSITY: {"t/m3": 1.0, "kg/m3": 1e-3, "kg/L": 1.0, "g/cm3": 1.0, "g/mL": 1.0},
    Measure.LENGTH: {"mm": 1.0, "cm": 10.0, "m": 1e3, "um": 1e-3},
    Measure.ELECTRICITY: _IN_MWH,
    Measure.HEAT: _IN_TJ,
    Measure.ELECTRICITY_FACTOR: _tonnes_per(_IN_MWH),
    Measure.HEAT_FACTOR: _tonnes_per(_IN_TJ),
    Measure.NITROGEN_FACTOR: _tonnes_per({"kg N": 1.0, "t N": 1e3}),
    Measure.FLAG: {"1": 1.0},
}
_WITH_OFFSET = [
    *(Unit(name, Measure.TEMPERATURE) for name in ("degC", "°C", "C")),
    Unit("K", Measure.TEMPERATURE, 1.0, -NORMAL_TEMPERATURE),
    *(Unit(name, Measure.TEMPERATURE, 5 / 9, -160 / 9) for name in ("degF", "°F", "F")),
    *(
        Unit(f"{name}{mark}", Measure.PRESSURE, size, NORMAL_PRESSURE)
        for name, size in _PRESSURES.items()
        for mark in ("g", "(g)")
    ),
]
_SUBSTANCE = re.compile(r"(?<=[gt])(N2O|HNO3|NH3)")


@lru_cache(maxsize=4096)
def _spelling(text: str) -> str:
    """One spelling for `Nm³/h`, `Nm^3 / h` and the like, and for `kg N2O/t HNO3` and `kg/t`."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°")).replace("μ", "u")
    return _SUBSTANCE.sub("", re.sub(r"[\s^]", "", plain))


UNITS = [
    *(Unit(symbol, measure, factor) for measure, table in _FACTORS.items() for symbol, factor in table.items()),
    *_WITH_OFFSET,
]
_BY_SPELLING: dict[str, list[Unit]] = {}
for _unit in UNITS:
    _BY_SPELLING.setdefault(_spelling(_unit.symbol), []).append(_unit)


def units_spelt(text: str) -> list[Unit]:
    """Every unit with this spelling: `t/m3` is both a concentration and a density. Letter case matters."""
    return _BY_SPELLING.get(_spelling(text), [])


def are_one_unit(first: str, second: str) -> bool:
    return any(one.same_as(other) for one in units_spelt(first) for other in units_spelt(second))


def _loose_spelling(text: str) -> str:
    return re.sub(r"[_/.-]", "", _spelling(text).casefold())


_SHORTEST_LOOSE = 3
"""In shorter spellings, such as ts for t/s, the letter case and the slash carry the meaning."""
_OTHER_WORDS = {
    "degC": ("°c", "degree C", "degrees C", "Grad C", "grd C", "Celsius", "oC"),
    "degF": ("°f", "degree F", "degrees F", "Fahrenheit"),
    "K": ("Kelvin", "deg K"),
    "%": ("percent", "pct", "Prozent"),
    "vol%": ("%vol", "vol pct"),
    "wt%": ("Gew%", "%wt", "Ma%"),
    "ppm": ("ppmvd", "ppmvw", "ppm(v)", "ppm vol", "vol ppm", "vpm", "umol/mol"),
    "ppb": ("nmol/mol",),
    "lb": ("lbs",),
    "lb/h": ("lbs/h", "lbs/hr"),
    "t": ("Tonnen", "toneladas"),
    "t/h": ("tph", "mtph"),
    "t/d": ("tpd", "mtpd"),
    "Nm3/h": ("m3N/h", "m3/h iN"),
    "mg/Nm3": ("mg/m3N", "mg/m3 iN"),
}
_OTHER_PARTS = [
    (r"(?i)/(hour|std\.?|stunde|heure|hora|godz\.?)(?=$|i\.)", "/h"),
    (r"(?i)/(tag|j|jour|d[ií]a|dob[aę])$", "/d"),
    (r"^(Mg(?=$|/[hd]$)|(?i:tons?|to|mt|tonnen)(?=/))", "t"),
    (r"^[ABab]m3", "m3"),
    (r"(?i)\bum3|m3(n|u|\(n\))(?!\w)", "Nm3"),
    (r"(?i)(?<!n)m3(.*)i\.n\.?", r"Nm3\1"),
]
"""Other ways to write an hour, a day, a tonne, an actual cubic metre and a normal one, with our way."""
_BY_LOOSE_SPELLING = {
    **{key: unit.symbol for unit in reversed(UNITS) if len(key := _loose_spelling(unit.symbol)) >= _SHORTEST_LOOSE},
    **{_loose_spelling(word): symbol for symbol, words in _OTHER_WORDS.items() for word in words},
}


@lru_cache(maxsize=4096)
def unit_written(text: str) -> str:
    """The unit that a file means by a text such as 'Deg F', 'PPM' or 'Nm3_h', as a project writes it. Else ''."""
    if units_spelt(text):
        return text
    usual = _spelling(text)
    for other, ours in _OTHER_PARTS:
        usual = re.sub(other, ours, usual)
    if usual != _spelling(text) and units_spelt(usual):
        return usual
    return _BY_LOOSE_SPELLING.get(_loose_spelling(usual), "")


def _examples(measures: Sequence[Measure]) -> str:
    most = 4 if len(measures) == 1 else 2
    names = [unit.symbol for m in measures for unit in [u for u in UNITS if u.measure is m][:most]]
    return ", ".join(dict.fromkeys(names))


def parse_unit(text: str, measures: Sequence[Measure]) -> Unit:
    candidates = units_spelt(text)
    for unit in candidates:
        if unit.measure in measures:
            return unit
    if text.strip() == "%" and Measure.MASS_RATIO in measures:
        raise UnitError(
            "A bare '%' is ambiguous here. Write '% w/w' (NH3 / air by mass), '% v/v' (NH3 / air by volume), "
            "or '% v/v in mixture' (NH3 / (NH3 + air))."
        )
    wanted = " or ".join(measure.noun for measure in measures)
    cause = f"'{text}' is the unit of {candidates[0].measure.noun}" if candidates else f"The unit '{text}' is unknown"
    raise UnitError(f"{cause}, and this needs {wanted}. Use a unit such as {_examples(measures)}.")


_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(.*)", re.ASCII | re.DOTALL)


def parse_quantity(text: str, measures: Sequence[Measure]) -> Quantity:
    """Read a number and its unit, such as `88238 Nm3/h`."""
    example = f'"12.5 {_examples(measures[:1]).split(", ")[0]}"'
    match = _QUANTITY.fullmatch(text)
    if not match or not match[2].strip():
        raise UnitError(f"'{text}' is not a number with a unit. Write it like {example}.")
    if re.match(r"[,.'_]\d|\s\d\d", match[2]):
        raise UnitError(f"The number in '{text}' has a comma or a thousands separator. Write it like {example}.")
    quantity = Quantity(float(match[1]), parse_unit(match[2].strip(), measures))
    if not math.isfinite(quantity.value) or abs(quantity.value) > 1e15:
        raise UnitError(f"'{text}' is too large to be real. Check its exponent.")
    return quantity
