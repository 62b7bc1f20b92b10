"""A column that is not used, and that looks like a status."""

import numpy as np
import pytest
from ingest.kit import BOTH, HOURLY, N2O, codes, finding, hourly, read, source, values, write

from ostwald.ingest.sources import read_sources

CODE = "status-column-unused"
USUAL = [f"{300 + hour % 5}.5" for hour in range(18)]


def with_marks(header, usual, other, odd=("2.5", "3.5", "2.5")):
    return hourly(header, *(f"{value},{usual}" for value in USUAL), *(f"{value},{other}" for value in odd))


@pytest.mark.parametrize(
    ("header", "usual", "other"),
    [
        ("N2O,Jelző", "jó", "hiba"),
        ("N2O,", "A", "W"),
        ("N2O,x", "", "K"),
        ("N2O,x", "0", "8"),
        ("N2O,状态", "正常", "维修"),
    ],
)
def test_it_blocks_where_the_readings_differ_by_its_value(tmp_path, header, usual, other):
    found = finding(read(tmp_path, with_marks(header, usual, other)), CODE)
    assert (found.severity, found.key) == ("blocking", ("source", 0, "status"))
    assert f"2.833 at '{other}'" in found.message


@pytest.mark.parametrize(
    ("header", "usual", "found"), [("Range", "1", []), ("N2O MB", "1", []), ("Range", "0", [CODE])]
)
def test_the_number_of_the_analysers_range_is_no_status(tmp_path, header, usual, found):
    assert codes(read(tmp_path, with_marks(f"N2O,{header}", usual, "2", ("1500.5", "1510.5")))) == found


@pytest.mark.parametrize("flag", ["Calibration", "N2O Kal", "Wartung aktiv"])
@pytest.mark.parametrize(("status", "found"), [("OK", [CODE]), ("BAD", [])])
def test_a_calibration_flag_is_seen_anywhere_unless_the_status_has_dropped_its_rows(tmp_path, flag, status, found):
    text = with_marks(f"N2O,Status,NOx,{flag}", "OK,40,0", f"{status},40,1")
    assert codes(read(tmp_path, text, status="Status", good="OK")) == found


def test_zero_gas_and_span_gas_do_not_hide_in_their_mean(tmp_path):
    assert finding(read(tmp_path, with_marks("N2O,x", "A", "K", ("0.5", "603.5"))), CODE).severity == "blocking"


def test_it_is_a_warning_where_they_do_not_differ(tmp_path):
    assert finding(read(tmp_path, with_marks("N2O,x", "A", "W", USUAL[:3])), CODE).severity == "warning"


@pytest.mark.parametrize(
    "keys",
    [
        {"status": False},
        {"status": "x", "good": "A"},
        {"signals": {"n2o_concentration": {**N2O["n2o_concentration"], "status": False}}},
    ],
)
def test_a_setting_settles_it(tmp_path, keys):
    assert codes(read(tmp_path, with_marks("N2O,x", "A", "W"), **keys)) == []


def test_a_status_that_first_changes_far_down_the_file_is_seen(tmp_path):
    text = hourly("N2O,x", *(f"{value},A" for value in USUAL * 40), "2.5,W")
    assert finding(read(tmp_path, text), CODE).severity == "blocking"


def test_in_a_long_table_it_may_stand_anywhere(tmp_path):
    rows = [*(f"A,P1,N2O,{value}" for value in USUAL), "W,P1,N2O,2.5", "A,P2,CO,1.5"]
    result = read(tmp_path, hourly("x,point,tag,value", *rows))
    assert "'x'" in finding(result, CODE).message
    assert result.files[0].unused == ("x", "point")


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("Line", lambda hour: "A"),
        ("Crew", lambda hour: "ABC"[hour // 8 % 3]),
        ("NOx", lambda hour: 40 + hour % 7),
        ("Pump", lambda hour: hour // 30 % 2),
        ("Note", lambda hour: "filter changed" if hour == 5 else ""),
        ("Record", lambda hour: hour),
    ],
)
def test_other_columns_beside_a_signal_are_only_listed(tmp_path, name, cell):
    readings = np.random.default_rng(1).normal(300, 10, 96)
    result = read(tmp_path, hourly(f"N2O,{name}", *(f"{one:.1f},{cell(hour)}" for hour, one in enumerate(readings))))
    assert (codes(result), result.files[0].unused) == ([], (name,))


def test_the_status_of_an_unused_reading_is_not_that_of_its_neighbour(tmp_path):
    rows = [f"1.5,{'W' if hour == 3 else 'A'},{value}" for hour, value in enumerate(USUAL)]
    assert codes(read(tmp_path, hourly("NO,NO Kennung,N2O", *rows))) == []


def test_a_column_that_another_source_reads_is_used(tmp_path):
    write(tmp_path, with_marks("N2O,Run", "ON", "OFF"))
    result = read_sources(tmp_path, [source(), source(signals={"operating": {"column": "Run"}})], HOURLY, cache=False)
    assert (codes(result), result.files[0].unused) == ([], ())


@pytest.mark.parametrize(
    "keys", [{"good": "G"}, {"idle": "X"}, {"status_side": "left"}, {"aliases": {"NO": "QI1"}}, {"sheet": "Data"}]
)
def test_a_setting_that_applies_to_nothing_is_a_finding(tmp_path, keys):
    found = finding(read(tmp_path, hourly("N2O", "1.5"), **keys), "setting-without-effect")
    assert found.key == ("source", 0, *keys)


@pytest.mark.parametrize(
    ("header", "usual", "other"),
    [("N2O,Temp,Run,Appareil", "80.5,1,mesure", "80.5,1,étal"), ("N2O,Temp,Run,", "80.5,1,A", "80.5,1,W")],
)
def test_words_at_the_end_of_the_row_may_be_its_status(tmp_path, header, usual, other):
    assert finding(read(tmp_path, with_marks(header, usual, other)), CODE).severity == "blocking"


def test_a_reading_with_a_status_may_have_a_second_one(tmp_path):
    rows = [*(f"Prod,{value},OK" for value in USUAL), "Purge,2.5,OK"]
    assert finding(read(tmp_path, hourly("Régime,N2O,N2O status", *rows)), CODE).severity == "blocking"


def test_zero_gas_does_not_hide_in_the_spread_of_start_ups(tmp_path):
    rows = [*(f"{value}," for value in USUAL * 10), *["3000.5,"] * 8, *["2.5,kal"] * 40]
    assert finding(read(tmp_path, hourly("N2O,Uwagi", *rows)), CODE).severity == "blocking"


def test_a_column_without_a_heading_is_named_as_the_finding_calls_it(tmp_path):
    text = with_marks("N2O,", "A", "W")
    assert "'column 3'" in finding(read(tmp_path, text), CODE).message
    result = read(tmp_path, text, status="column 3", good="A")
    assert (codes(result), len(values(result))) == ([], len(USUAL))


def test_an_availability_that_is_not_used_is_a_finding(tmp_path):
    text = hourly("N2O,Dostępność [%]", "100.5,40")
    assert codes(read(tmp_path, text)) == ["availability-unused"]
    assert codes(read(tmp_path, text, status=False)) == []


def test_the_name_of_the_analysers_range_is_no_status(tmp_path):
    assert codes(read(tmp_path, with_marks("N2O,Gamme", "basse", "haute", ("1500.5", "1510.5")))) == []


def test_statuses_in_a_block_behind_their_readings_are_not_passed_over(tmp_path):
    result = read(tmp_path, with_marks("N2O,Flow,Status,Status", "9.5,G,G", "9.5,K,G"), signals=BOTH, good="G")
    assert finding(result, CODE).severity == "blocking"


def test_a_file_that_lacks_the_status_of_the_others_is_named(tmp_path):
    write(tmp_path, "time,N2O\n2024-01-14 00:00,2.5\n", "b.csv")
    assert "b.csv" in finding(read(tmp_path, hourly("N2O,Status", "1.5,OK")), "status-column-absent").message


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Tag,Value,Quality,Mode", "N2O,{value},Good,{mode}"),
        ("N2O,Quality,Mode,Other", "{value},Good,{mode},1.5"),
        ("N2O,N2O Status,Other,N2O Modus,Last", "{value},OK,1.5,{mode},1.5"),
    ],
)
def test_a_second_status_is_seen_beside_the_first(tmp_path, header, row):
    rows = [row.format(value=300 + hour, mode="meas") for hour in range(10)] + [row.format(value=2, mode="null")] * 3
    assert finding(read(tmp_path, hourly(header, *rows)), "status-column-unused").severity == "blocking"
