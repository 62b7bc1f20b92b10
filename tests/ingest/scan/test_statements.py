"""What a file says of itself is used, or is contradicted by a finding."""

from zoneinfo import ZoneInfo

import pytest
from ingest.kit import HOURLY, N2O, codes, csv, finding, hourly, means, read, refusal, values, write

from ostwald.ingest.cells.heading_words import strengths_in
from ostwald.ingest.cells.unit_words import unit_in_name
from ostwald.ingest.measurements import IntervalGrid

BERLIN = IntervalGrid(3600, 0, ZoneInfo("Europe/Berlin"))


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("N2O_ppb", "ppb"),
        ("N2O PPM", "ppm"),
        ("N2O_mg_Nm3_Avg", "mg/Nm3"),
        ("Flow_Nm3_per_h", "Nm3/h"),
        ("Stack temp Deg F", "degF"),
        ("Stack [Deg C]", "degC"),
        ("Duct, °F (S/N: 42)", "degF"),
        ("N2O (mg/Nm3, dry)", "mg/Nm3"),
        ("Temp_F", "degF"),
        ("Burner C", ""),
        ("N2O_min", ""),
        ("N2O_1", ""),
        ("Acid 60 %", ""),
        ("Flow 1000 Nm3/h", ""),
    ],
)
def test_a_unit_in_a_name(name, unit):
    assert unit_in_name(name, [name]) == unit


def test_a_letter_that_counts_thermocouples_is_no_unit():
    assert unit_in_name("Temp_F", ["Temp_A", "Temp_F"]) == ""


@pytest.mark.parametrize(
    ("column", "text"),
    [
        ("N2O_ppm", hourly("N2O_ppm", "1.5")),
        ("N2O", hourly("N2O,Unit", "1.5,ppm")),
        ("N2O", hourly("N2O,x", *["1.5,mg/Nm3"] * 600, "1.5,ppm")),
        ("N2O", hourly("N2O", "1.5 ppm", "2.5 ppm")),
        ("N2O", "time,N2O\n,PPM\n2024-01-13 00:00,1.5\n"),
        ("N2O", hourly("tag,value,Jednostka", "N2O,1.5,ppm")),
    ],
    ids=["suffix", "column", "column, far down", "cells", "row", "long table"],
)
def test_another_unit_than_the_projects_blocks(tmp_path, column, text):
    result = read(tmp_path, text, signals={"n2o_concentration": {"column": column, "unit": "mg/Nm3"}})
    found = finding(result, "unit-conflict")
    assert (found.severity, found.key) == ("blocking", ("source", 0, "signals", "n2o_concentration", "unit"))


def test_the_signals_own_unit_may_stand_in_each_cell(tmp_path):
    result = read(tmp_path, hourly("N2O", "1.5 mg/Nm3", "2.5 mg/Nm³"))
    assert (values(result), codes(result)) == ([1.5, 2.5], [])


@pytest.mark.parametrize(
    ("text", "strengths"),
    [
        ("Acid 60% (t)", [60]),
        ("HNO3 62,5 %ig", [62.5]),
        ("HNO3_58pct", [58]),
        ("Säure60%", [60]),
        ("Acide 68 wt%", [68]),
        ("HNO3 (t)", []),
        ("FQ1160", []),
    ],
)
def test_a_strength_in_a_heading(text, strengths):
    assert strengths_in(text) == strengths


@pytest.mark.parametrize(
    ("name", "keys", "conflict"),
    [
        ("Acid 60%", {}, True),
        ("Acid 60%", {"strength": "60 %"}, False),
        ("Acid 60%", {"strength": "65 %"}, True),
        ("Acid 100%", {}, False),
        ("Acid 100%", {"strength": "60 %"}, True),
        ("Acid 60% as 100%", {}, False),
    ],
)
def test_a_stated_strength_is_held_against_the_projects(tmp_path, name, keys, conflict):
    result = read(tmp_path, hourly(name, "20.5"), signals={"production": {"column": name, "unit": "t", **keys}})
    assert codes(result) == (["unit-conflict"] if conflict else [])


def test_a_measured_strength_suits_weak_acid(tmp_path):
    signals = {"production": {"column": "Acid 60%", "unit": "t"}, "acid_strength": {"column": "w", "unit": "%"}}
    assert codes(read(tmp_path, hourly("Acid 60%,w", "20.5,59.5"), signals=signals)) == []


@pytest.mark.parametrize(
    ("head", "keys", "conflict"),
    [
        ("Time (UTC),N2O", {}, True),
        ("Time (UTC),N2O", {"timezone": "UTC"}, False),
        ("timestamp_utc,N2O", {"timezone": "Europe/Berlin"}, True),
        ("Time GMT+01:00,N2O", {}, True),
        ("Time GMT+02:00,N2O", {}, False),
        ("Zeit MEZ,N2O", {}, True),
        ("Zeit MEZ,N2O", {"timezone": "Europe/Berlin"}, False),
        ("Zeit MEZ/MESZ,N2O", {}, False),
        ("Timezone: Asia/Kolkata\ntime,N2O", {}, True),
        ("Zeitzone: Europe/Paris\ntime,N2O", {}, False),
        ("Time zone: (UTC+01:00) Amsterdam\ntime,N2O", {}, False),
        ("Exported 2024-08-01 10:00 UTC\ntime,N2O", {}, False),
    ],
)
def test_a_stated_zone_is_held_against_the_one_in_use_in_summer(tmp_path, head, keys, conflict):
    result = read(tmp_path, csv(["2024-07-13 00:00,1.5"], head), grid=BERLIN, **keys)
    assert codes(result) == (["time-zone-conflict"] if conflict else [])


AUTUMN = csv(["2024-10-27 02:00,+01:00,2.5", "2024-10-27 02:00,+02:00,1.5"], "time,x,N2O")


@pytest.mark.parametrize(
    "text", [AUTUMN, AUTUMN.replace(",x", ",UTC offset").replace("+01:00", "1").replace("+02:00", "2")]
)
def test_a_column_of_offsets_is_used(tmp_path, text):
    result = read(tmp_path, text)
    assert (means(result), codes(result)) == ({"2024-10-27 00:00": 1.5, "2024-10-27 01:00": 2.5}, [])


def test_a_source_with_a_zone_of_its_own_overrules_the_offsets_aloud(tmp_path):
    result = read(tmp_path, hourly("TZ,N2O", "+01:00,1.5"), timezone="UTC")
    assert (means(result), codes(result)) == ({"2024-01-13 00:00": 1.5}, ["time-zone-conflict"])


@pytest.mark.parametrize("head", ['"TOA5","A"\n"TIMESTAMP","N2O"\n"TS",""\n"","Avg"', "End time,N2O", "Zeit bis,N2O"])
def test_stamps_that_the_file_shows_to_be_ends(tmp_path, head):
    assert codes(read(tmp_path, csv(["2024-01-13 01:00,1.5"], head))) == ["stamps-may-be-ends"]
    assert codes(read(tmp_path, stamp="end")) == []


@pytest.mark.parametrize("header", ["von,bis,N2O", "a,b,N2O"])
@pytest.mark.parametrize("stamp", [None, "end"])
def test_a_start_and_an_end_need_no_setting(tmp_path, header, stamp):
    rows = [f"2024-01-13 0{hour}:00,2024-01-13 0{hour + 1}:00,{hour + 1}" for hour in range(2)]
    result = read(tmp_path, csv(rows, header), stamp=stamp)
    assert (means(result), codes(result)) == ({"2024-01-13 00:00": 1, "2024-01-13 01:00": 2}, [])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time local,Time server,N2O", "2024-01-13 0{0}:00,2024-01-13 0{1}:00,{1}"),
        ("Time local,Last calibration,N2O", "2024-01-13 0{0}:00,2024-01-02 09:00,{1}"),
        ("Time local,NO,Calibration time,N2O", "2024-01-13 0{0}:00,5,2024-01-02 09:00,{1}"),
    ],
)
def test_of_other_time_columns_the_one_taken_is_named(tmp_path, header, row):
    result = read(tmp_path, csv([row.format(hour, hour + 1) for hour in range(4)], header))
    assert means(result) == {f"2024-01-13 0{hour}:00": hour + 1 for hour in range(4)}
    assert "'Time local' is taken" in finding(result, "time-column-chosen").message
    assert codes(read(tmp_path, time="Time local")) == []


def test_an_hour_column_under_any_name_belongs_to_the_date(tmp_path):
    result = read(tmp_path, csv([f"2024-01-13,{hour},{hour + 1}" for hour in range(24)], "Nap,Óra,N2O"))
    assert values(result) == list(range(1, 25))


def test_a_daily_logs_hours_are_no_time_of_day(tmp_path):
    text = csv(["2024-01-13,24,1.5", "2024-01-14,12,2.5"], "Date,Op hour,N2O")
    assert read(tmp_path, text, interval="1 d").files[0].detected["time column"] == "Date"


def test_dates_without_their_hours_get_advice_that_helps(tmp_path):
    assert 'time = ["Date", "Hour"]' in refusal(tmp_path, csv(["2024-01-13,1.5", "2024-01-13,2.5"]))


def test_a_declared_over_range_code_counts_as_the_top_of_the_range(tmp_path):
    signals = {"n2o_concentration": {**N2O["n2o_concentration"], "range": "500 mg/Nm3"}}
    text = "Over range: 99999 Missing: -9999\n" + hourly("N2O", "1.5", "99999", "-9999")
    tally = read(tmp_path, text, signals=signals).channels[0].readings
    assert (tally.total.tolist(), tally.over_total.tolist()) == ([1.5, 0, 0], [0, 500, 0])


@pytest.mark.parametrize(
    ("word", "after", "expected"),
    [("NULL", 2, ["rows-set-aside"]), ("Fehler", 3, ["rows-set-aside"]), ("Mittel", 2, [])],
)
def test_a_reading_with_a_word_for_its_time(tmp_path, word, after, expected):
    rows = [f"2024-01-13 0{hour}:00,1.5" for hour in (0, 1, after, after + 1, after + 2)]
    assert codes(read(tmp_path, csv([*rows[:2], f"{word},2.5", *rows[2:]]))) == expected


def test_rows_with_more_cells_than_names_are_read_and_block(tmp_path):
    result = read(tmp_path, hourly("N2O", "1.5,0,0", "2.5,1,0"))
    assert (values(result), codes(result)) == ([1.5, 2.5], ["cells-without-heading"])


def test_runs_of_spaces_are_one_separator_only_in_a_padded_file(tmp_path):
    padded = "DATE        TIME   NO    N2O  \n2024-01-13  00:00  0     1.5  \n2024-01-13  01:00  12.5  2.5  \n"
    assert values(read(tmp_path, padded, separator=" ")) == [1.5, 2.5]
    single = "DATE TIME NO N2O\n2024-01-13 00:00  1.5\n2024-01-13 01:00  2.5\n"
    assert values(read(tmp_path, single, separator=" ")) == [1.5, 2.5]


def test_like_findings_of_many_files_are_one(tmp_path):
    for day in (13, 14, 15):
        write(tmp_path, csv([f"2024-01-{day} 00:00,1.5", f"2024-01-{day} 01:00,1..5"]), f"{day}.csv")
    message = finding(read(tmp_path, grid=HOURLY), "unreadable-numbers").message
    assert message.startswith("13.csv, line 3") and "3 files" in message


@pytest.mark.parametrize("cell", ["1,234 mg/Nm3", "1.234-"])
def test_a_doubtful_mark_in_a_cell_with_an_addition_refuses_nothing(tmp_path, cell):
    result = read(tmp_path, hourly("N2O", "12", cell, separator=";"))
    assert (values(result), codes(result)) == ([12], ["unreadable-numbers"])


def test_a_clear_time_does_not_give_way_to_dates_of_doubtful_order(tmp_path):
    text = csv([f"2024-01-13 00:00,0{day}/02/2024,1.5" for day in (1, 2, 3)], "time,seen,N2O")
    assert means(read(tmp_path, text)) == {"2024-01-13 00:00": 1.5}
