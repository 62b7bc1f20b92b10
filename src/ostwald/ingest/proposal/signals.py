"""Which signal a column is likely to hold, by its heading and its unit."""

import re

from ostwald.ingest.cells.names import name_and_unit
from ostwald.ingest.proposal import words
from ostwald.ingest.proposal.starter import HeadingRule, Starter
from ostwald.plant.signals import SIGNALS
from ostwald.plant.units import Measure, units_spelt

_NOT_A_FLOW = (words.TEMPERATURE, words.PRESSURE, words.OTHER_MEDIUM)
_OTHER_GAS = r"\b(no|nox|no2|co|co2|so2|ch4|dust|staub)\b"
_OTHER_WORD = rf"\b(?!(gas|gaz|gases|gazu|de|du|tot|total|\w|\d+)\b|\w*({words.FLOW})|{words.DRY}|{words.WET}|norm)\w"
"""A flow with no other word in its heading is the stack's."""
_RULES = (
    HeadingRule("n2o_concentration", (words.N2O,), (words.UPSTREAM, words.TEMPERATURE, words.PRESSURE, "mass|fracht")),
    HeadingRule("ammonia_air_ratio", (rf"({words.AMMONIA}).*({words.AIR})|\baifr\b",), (*_NOT_A_FLOW, "mix|gemisch")),
    HeadingRule("ammonia_air_ratio", (words.AMMONIA, words.RATIO)),
    HeadingRule("ammonia_flow", (words.AMMONIA,), (*_NOT_A_FLOW, words.NOX_REMOVAL, words.TAIL_GAS, words.AIR)),
    HeadingRule("acid_density", (words.ACID, words.DENSITY)),
    HeadingRule("acid_strength", (words.ACID, words.STRENGTH), (words.PRODUCTION,)),
    HeadingRule("production", (f"{words.ACID}|{words.PRODUCTION}",), (*_NOT_A_FLOW, words.HOURS)),
    HeadingRule("operating_hours", (words.RUNNING, words.HOURS), (words.COUNTER,)),
    HeadingRule("stack_oxygen", (words.OXYGEN,), ("ref|bezug",)),
    HeadingRule("stack_water", (words.WATER,), (*_NOT_A_FLOW, words.FLOW, words.AIR, "rel")),
    HeadingRule("stack_temperature", (words.TAIL_GAS, words.TEMPERATURE)),
    HeadingRule("stack_pressure", (words.TAIL_GAS, words.PRESSURE), ("diff",)),
    HeadingRule("oxidation_temperature", (words.BURNER, words.TEMPERATURE), (words.UPSTREAM, words.ABATEMENT)),
    HeadingRule("oxidation_pressure", (words.BURNER, words.PRESSURE), ("diff", words.ABATEMENT)),
    HeadingRule("oxidation_pressure", ("^pressure$",)),
    HeadingRule("air_flow", (words.AIR,), (*_NOT_A_FLOW, words.WATER, words.AMMONIA, "abluft")),
    HeadingRule("substitute_flow", (words.BALANCE, words.FLOW), _NOT_A_FLOW),
    HeadingRule("stack_flow", (words.TAIL_GAS, words.FLOW), (*_NOT_A_FLOW, _OTHER_GAS)),
    HeadingRule("stack_flow", (words.FLOW,), (_OTHER_WORD, "^menge$", *_NOT_A_FLOW, "erdgas")),
)
_FLAG_RULES = (
    HeadingRule("abatement", (words.ABATEMENT,), (words.NEGATION,)),
    HeadingRule("operating", (words.RUNNING,), (words.NEGATION, words.N2O, "analy|pump", words.NOX_REMOVAL)),
)
_WORD_FOR_MEASURE = {
    Measure.TEMPERATURE: "temp",
    Measure.PRESSURE: "press",
    Measure.NORMAL_FLOW: "flow",
    Measure.VOLUME_FLOW: "flow",
    Measure.DENSITY: "density",
    Measure.SHARE: "percent",
}


def suits(unit: str, signal: str) -> bool:
    return any(one.measure in SIGNALS[signal].measures for one in units_spelt(unit))


def _fits(rule: HeadingRule, text: str) -> bool:
    return all(re.search(word, text) for word in rule.words) and not any(re.search(word, text) for word in rule.without)


def likely_signal(heading: str, unit: str, starter: Starter) -> str | None:
    """For a column of numbers. The unit counts as a word, so that 'Stack [degC]' is the stack's temperature."""
    name = words.plain_words(name_and_unit(heading)[0] if unit else heading)
    if re.search(f"{words.NOT_A_READING}|{words.AVAILABILITY}", re.sub(r"\d+ min\b", "", name)):
        return None
    unit_words = [_WORD_FOR_MEASURE.get(one.measure, "") for one in units_spelt(unit)]
    text = " ".join([name, *dict.fromkeys(filter(None, unit_words))])
    for rule in (*starter.headings, *_RULES):
        is_vague_ratio = unit == "%" and rule.signal == "ammonia_air_ratio"
        if _fits(rule, text) and (not units_spelt(unit) or is_vague_ratio or suits(unit, rule.signal)):
            return rule.signal
    return None


def likely_flag(heading: str) -> str | None:
    """For a column that holds only on and off."""
    return next((rule.signal for rule in _FLAG_RULES if _fits(rule, words.plain_words(heading))), None)
