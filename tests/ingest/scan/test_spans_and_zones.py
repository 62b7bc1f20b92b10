"""Two columns of times in one table, and time zones in words."""

from zoneinfo import ZoneInfo

import pytest
from ingest.kit import codes, csv, hourly, means, read

from ostwald.ingest.measurements import IntervalGrid

AROUND_MIDNIGHT = {"2025-01-21 22:00": 1, "2025-01-21 23:00": 2, "2025-01-22 00:00": 3}


def spans(date_at_midnight="21", midnight="00:00"):
    rows = ["2025-01-21,22:00,23:00,1", f"2025-01-{date_at_midnight},23:00,{midnight},2", "2025-01-22,00:00,01:00,3"]
    return csv(rows, "Date,Start,End,N2O")


@pytest.mark.parametrize("keys", [{}, {"stamp": "end"}, {"stamp": "end", "time": ["Date", "End"]}])
@pytest.mark.parametrize("midnight", ["00:00", "24:00"])
def test_a_start_and_an_end_share_one_date(tmp_path, keys, midnight):
    measurements = read(tmp_path, spans(midnight=midnight), **keys)
    assert (means(measurements), codes(measurements)) == (AROUND_MIDNIGHT, [])


@pytest.mark.parametrize("stamp", ["start", "end"])
@pytest.mark.parametrize("order", [(0, 2, 1, 3), (1, 2, 0, 3), (3, 2, 1, 0)])
def test_the_order_of_date_start_and_end_does_not_matter(tmp_path, order, stamp):
    lines = (line.split(",") for line in spans().splitlines())
    text = "".join(",".join(cells[index] for index in order) + "\n" for cells in lines)
    assert means(read(tmp_path, text, stamp=stamp)) == AROUND_MIDNIGHT


@pytest.mark.parametrize("keys", [{}, {"time": ["Date", "End"]}])
def test_the_date_may_be_that_of_the_end(tmp_path, keys):
    assert means(read(tmp_path, spans(date_at_midnight="22"), stamp="end", **keys)) == AROUND_MIDNIGHT


@pytest.mark.parametrize("stamp", ["start", "end"])
def test_a_night_shift_ends_on_the_next_day(tmp_path, stamp):
    rows = [
        "2025-01-21,06:00,18:00,1",
        "2025-01-21,18:00,06:00,2",
        "2025-01-22,06:00,18:00,3",
        "2025-01-22,18:00,06:00,4",
    ]
    measurements = read(tmp_path, csv(rows, "Date,From,To,N2O"), stamp=stamp, interval="12 h")
    assert (means(measurements)["2025-01-22 05:00"], codes(measurements)) == (2, [])


def test_a_running_time_is_not_the_end_of_a_span(tmp_path):
    text = csv([f"2025-01-2{day},00:00,24:00,{day}" for day in range(1, 6)], "Date,Time,Runtime,N2O")
    measurements = read(tmp_path, text, stamp="end", interval="1 d")
    assert (means(measurements)["2025-01-20 00:00"], codes(measurements)) == (1, [])


@pytest.mark.parametrize(
    ("names", "found"),
    [
        ("Logger time,Server time", ["time-column-chosen"]),
        ("Zeit Winterzeit,Zeit Sommerzeit", ["time-column-chosen"]),
        ("Başlangıç,Bitiş", []),
    ],
)
def test_two_clocks_an_hour_apart_are_no_span(tmp_path, names, found):
    rows = [f"2025-01-21 {hour:02}:00,2025-01-21 {hour + 1:02}:00,10" for hour in range(6)]
    assert codes(read(tmp_path, csv(rows, f"{names},N2O"))) == found


def test_two_times_of_one_date_that_are_no_span_give_a_warning(tmp_path):
    rows = [f"2025-01-21,{hour:02}:00,{hour + 6:02}:00,10" for hour in range(6)]
    assert codes(read(tmp_path, csv(rows, "Date,Local time,Server time,N2O"))) == ["time-column-chosen"]


@pytest.mark.parametrize(
    ("stated", "zone", "agrees"),
    [
        ("Central Standard Time", "America/Chicago", True),
        ("Central Standard Time", "Europe/Berlin", False),
        ("W. Europe Standard Time", "Europe/Berlin", True),
        ("Central European Summer Time", "Europe/Berlin", True),
        ("Central European Time", "Europe/Berlin", True),
        ("Coordinated Universal Time", "Europe/Berlin", False),
        ("Tokyo Standard Time", "Asia/Tokyo", True),
        ("Arab Standard Time", "Europe/Berlin", False),
        ("Local Standard Time", "Europe/Berlin", True),
        ("UTC+5.5", "Europe/Berlin", False),
        ("UTC+1.0", "Europe/Berlin", True),
    ],
)
def test_a_zone_in_words_is_held_against_the_one_in_use(tmp_path, stated, zone, agrees):
    grid, table = IntervalGrid(3600, 0, ZoneInfo(zone)), hourly("N2O", "10", "11")
    for text in (f"Time zone: {stated}\n{table}", table.replace("time", f"time ({stated})")):
        assert codes(read(tmp_path, text, grid=grid)) == ([] if agrees else ["time-zone-conflict"])


def test_a_timezone_of_the_source_settles_an_unknown_name(tmp_path):
    text = "Time zone: Arab Standard Time\n" + hourly("N2O", "10", "11")
    assert codes(read(tmp_path, text, timezone="+03:00")) == []


def test_an_offset_may_have_decimals(tmp_path):
    text = csv(["2025-01-21 05:30,5.5,10"], "time,Décalage UTC,N2O")
    assert means(read(tmp_path, text)) == {"2025-01-21 00:00": 10}
