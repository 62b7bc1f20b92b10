"""A unit that a file states is used, or is contradicted by a finding, however it is written."""

import pytest
from ingest.kit import codes, finding, hourly, read

from ostwald.ingest.cells.unit_words import unit_in_name


def flow_in(unit, column="Flow"):
    return {"stack_flow": {"column": column, "unit": unit}}


@pytest.mark.parametrize(
    "bracket",
    ["Tsd. Nm³/h", "tys. Nm3/h", "milliers de Nm3/h", "1000 Nm3/h", "X1000 Nm3/h", "10³ Nm³/h", "Nm3/h x 1000"],
)
def test_a_flow_in_thousands_fits_only_the_unit_in_thousands(tmp_path, bracket):
    for text in (hourly(f"Flow [{bracket}]", "99"), hourly("Flow", "99").replace("\n", f"\n,[{bracket}]\n", 1)):
        assert codes(read(tmp_path, text, signals=flow_in("kNm3/h"))) == []
        assert finding(read(tmp_path, text, signals=flow_in("Nm3/h")), "unit-conflict").severity == "blocking"


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("Flow x1000 [Nm3/h]", "kNm3/h"),
        ("Acid [1000 kg]", "t"),
        ("Acid [Tsd. t]", "kt"),
        ("N2O/ppm", "ppm"),
        ("N2O-ppm", "ppm"),
        ("N2Oppm", "ppm"),
        ("N2O [Vol.-ppm]", "ppm"),
        ("N2O [vpm]", "ppm"),
        ("N2O [g/m³ i.N.]", "g/Nm3"),
        ("Flow [m³ i.N./Std]", "Nm3/h"),
        ("Flow (Am3/h)", "m3/h"),
        ("Kwas [Mg/h]", "t/h"),
        ("Acide [t/j]", "t/d"),
        ("N2O [1000 ppm]", ""),
        ("N2O MB 200/1000 ppm", "ppm"),
        ("NOx 1000", ""),
        ("FT-X1000 [Nm3/h]", "Nm3/h"),
        ("FT/1000 [Nm3/h]", "Nm3/h"),
        ("Line 1E3 flow", ""),
        ("N2O (dry)", ""),
        ("NH3/air", ""),
    ],
)
def test_a_unit_in_a_name(name, unit):
    assert unit_in_name(name, [name]) == unit


@pytest.mark.parametrize("name", ["Flow (scfm)", "Flow [Sm3/h]", "Flow_kscfh", "Flow [Nm3/h x10]", "Flow x1000"])
def test_a_unit_that_is_not_known_is_not_passed_over(tmp_path, name):
    assert codes(read(tmp_path, hourly(name, "99"), signals=flow_in("Nm3/h", name))) == ["unit-unknown"]


def test_a_column_of_units_is_read_in_every_row(tmp_path):
    text = hourly("Flow,Unit", "99,Nm3/h", "98,scfm")
    assert "in scfm" in finding(read(tmp_path, text, signals=flow_in("Nm3/h")), "unit-unknown").message


def test_a_column_of_units_that_is_named_after_its_reading_may_stand_anywhere(tmp_path):
    assert codes(read(tmp_path, hourly("N2O,Flow,N2O unit", "10,99,ppm"))) == ["unit-conflict"]
