"""Starts and stops within an hour, and the state that status values give.

The simulated plant stands still until 01:40, and then runs for the rest of four hours. It emits 900 mg/Nm3 in its
first 20 minutes and 100 mg/Nm3 after them, at 100,000 Nm3/h. While it stands still it reads 6 mg/Nm3 at 1,000 Nm3/h.
"""

from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from ostwald.audit.errors import InputError
from ostwald.pipeline.open_project import OpenProject

START = datetime(2025, 1, 1)
STARTS_AT = 100
ETS = """
format = 1
name = "Simulated plant"
methodology = "EU-ETS"
timezone = "UTC"
reporting_period = { start = 2025-01-01T00:00:00, end = 2025-01-01T04:00:00 }
"""
CDM = """
format = 1
name = "Simulated plant"
methodology = "AM0034"
timezone = "UTC"
gwp = "AR5"
crediting_period = { start = 2025-01-01, end = 2032-01-01 }
uncertainty = { overall = "4 %" }
stated = { source = "Simulated", CL_normal = "10 t", gauzes = [{ composition = { Pt = 100 } }] }
[[campaign]]
name = "B"
role = "baseline"
start = 2024-06-01
end = 2024-12-15
stated = { source = "Simulated", EF_BL = "7 kg/t" }
[[campaign]]
name = "P"
role = "project"
start = 2025-01-01T00:00:00
end = 2025-01-01T04:00:00
"""
GAS = """
n2o_concentration = { column = "N2O", unit = "mg/Nm3" }
stack_flow = { column = "Flow", unit = "Nm3/h" }
"""
FLAG = 'operating = { column = "Run" }\n'
GAUZES = 'oxidation_temperature = { columns = ["T1", "T2"], combine = "mean", unit = "K" }\n'
THRESHOLD = '[plant]\noperating = { signal = "oxidation_temperature", above = "600 degC" }\n'
BY_STATUS = 'status = "Code"\ngood = "G"\nidle = "X"\n'


def cells(minute):
    if minute < STARTS_AT:
        return {"N2O": 6, "Flow": 1000, "Run": 0, "T1": 900, "T2": 300, "Acid": 0, "Code": "X"}
    concentration = 900 if minute < STARTS_AT + 20 else 100
    return {"N2O": concentration, "Flow": 100_000, "Run": 1, "T1": 1150, "T2": 1160, "Acid": 30, "Code": "G"}


def export(folder, name, seconds=60, *, ends=False, long=False, change=lambda minute, row: row):
    lines = ["time,tag,value,Code" if long else ",".join(["time", *cells(0)])]
    for second in range(0, 4 * 3600, seconds):
        row, stamp = change(second // 60, cells(second // 60)), START + timedelta(seconds=second + seconds * ends)
        if long:
            lines += [f"{stamp},{tag},{row[tag]},{row['Code']}" for tag in ("N2O", "Flow")]
        else:
            lines.append(",".join(map(str, [stamp, *row.values()])))
    (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def source(name, signals, keys="status = false\n", interval="1 min"):
    return f'[[source]]\nfiles = "{name}"\ninterval = "{interval}"\n{keys}[source.signals]\n{signals}'


def intervals_of(folder, *tables, head=ETS):
    (folder / "ostwald.toml").write_text(head + "".join(tables), encoding="utf-8")
    (intervals,) = OpenProject.at(folder).calculate().stacks
    return intervals


WAYS = {
    "flag": [source("a.csv", GAS + FLAG)],
    "threshold": [THRESHOLD, source("a.csv", GAS + GAUZES)],
    "status": [source("a.csv", GAS, BY_STATUS)],
    "status in a long table": [source("long.csv", GAS, BY_STATUS)],
    "another source": [source("a.csv", GAS), source("ends.csv", FLAG, 'status = false\nstamp = "end"\n', "10 s")],
    "another, slower source": [THRESHOLD, source("a.csv", GAS), source("slow.csv", GAUZES, interval="10 min")],
}


@pytest.mark.parametrize("way", WAYS)
def test_an_hour_counts_for_the_time_that_the_plant_ran(tmp_path, way):
    export(tmp_path, "a.csv")
    export(tmp_path, "long.csv", long=True)
    export(tmp_path, "ends.csv", 10, ends=True)
    export(tmp_path, "slow.csv", 600)
    for _ in ("read", "from the cache"):
        intervals = intervals_of(tmp_path, *WAYS[way])
        assert intervals.running_share == approx([0, 1 / 3, 1, 1])
        assert intervals.signals["n2o_concentration"].values[1:] == approx([900, 100, 100])
        assert intervals.signals["stack_flow"].values[1] == approx(100_000)


@pytest.mark.parametrize(("lost", "mean"), [(4, 900), (5, np.nan)])
def test_four_fifths_of_the_running_time_make_it_valid(tmp_path, lost, mean):
    export(tmp_path, "a.csv", change=lambda minute, row: row | {"Code": "K"} if 120 - lost <= minute < 120 else row)
    measured = intervals_of(tmp_path, *WAYS["status"]).measured["n2o_concentration"]
    assert measured.values[1] == approx(mean, nan_ok=True)
    assert measured.gaps[1] == ("" if lost == 4 else "status 'K'")


def test_minutes_of_unknown_state_in_a_part_hour_count_as_running(tmp_path):
    export(tmp_path, "a.csv", change=lambda minute, row: row | {"Run": ""} if 94 <= minute < 100 else row)
    assert intervals_of(tmp_path, *WAYS["flag"]).running_share[1] == approx(26 / 60)


def test_status_values_give_the_state_only_where_the_signal_does_not(tmp_path):
    export(tmp_path, "a.csv")
    export(tmp_path, "flag.csv", change=lambda minute, row: row | {"Run": 1 if minute < 60 else ""})
    intervals = intervals_of(tmp_path, source("a.csv", GAS, BY_STATUS), source("flag.csv", FLAG))
    assert intervals.running_share == approx([1, 1 / 3, 1, 1])
    assert not intervals.unknown.any()


def test_the_idle_minutes_of_a_part_hour_stay_in_view(tmp_path):
    export(tmp_path, "a.csv")
    uncounted = intervals_of(tmp_path, *WAYS["flag"]).uncounted()
    assert uncounted.share == approx([0, 2 / 3, 0, 0])
    assert (uncounted.signals["n2o_concentration"][1], uncounted.signals["stack_flow"][1]) == approx((6, 1000))


def test_a_row_for_the_whole_hour_stands_for_its_running_time(tmp_path):
    export(tmp_path, "hours.csv", 3600, change=lambda minute, row: row | {"N2O": 200 + minute})
    export(tmp_path, "a.csv")
    intervals = intervals_of(tmp_path, source("hours.csv", GAS, interval="1 h"), source("a.csv", FLAG))
    assert (intervals.running_share[1], intervals.signals["n2o_concentration"].values[1]) == approx((1 / 3, 260))
    assert np.isnan(intervals.uncounted().signals["n2o_concentration"]).all()


def test_production_while_the_status_is_idle_is_zero(tmp_path):
    export(tmp_path, "a.csv")
    intervals = intervals_of(
        tmp_path, source("a.csv", GAS + 'production = { column = "Acid", unit = "t/h" }', BY_STATUS)
    )
    assert intervals.signals["production"].values == approx([0, 10, 30, 30])


def test_without_part_hours_the_running_minutes_of_an_idle_hour_are_told_apart(tmp_path):
    export(tmp_path, "a.csv")
    acid = 'production = { column = "Acid", unit = "t/h" }\n'
    intervals = intervals_of(
        tmp_path, '[plant]\ndesign_capacity = "1 kt/yr"\n', source("a.csv", GAS + FLAG + acid), head=CDM
    )
    uncounted = intervals.uncounted()
    assert intervals.running_share.tolist() == [0, 0, 1, 1]
    assert intervals.signals["n2o_concentration"].values[1] == approx((40 * 6 + 20 * 900) / 60)
    assert uncounted.share == approx([0, 1 / 3, 0, 0])
    assert uncounted.signals["n2o_concentration"][1] == approx(900)


def test_order_blocks_and_overlapping_files_change_no_bit(tmp_path, monkeypatch):
    random = np.random.default_rng(7)
    export(tmp_path, "a.csv", 10, change=lambda minute, row: row | {"N2O": round(random.uniform(50, 900), 2)})
    plain = intervals_of(tmp_path, source("a.csv", GAS + FLAG, interval="10 s"))
    header, *rows = (tmp_path / "a.csv").read_text(encoding="utf-8").splitlines()
    for name, some in (("b1.csv", rows[:650]), ("b2.csv", rows[550:])):
        (tmp_path / name).write_text("\n".join([header, *random.permutation(some), ""]), encoding="utf-8")
    monkeypatch.setattr("ostwald.ingest.formats.text.BLOCK_BYTES", 3000)
    mixed = intervals_of(tmp_path, source("b?.csv", GAS + FLAG, interval="10 s"))
    assert mixed.running_share.tolist() == plain.running_share.tolist()
    assert mixed.signals["n2o_concentration"].values.tolist() == plain.signals["n2o_concentration"].values.tolist()


N2O_ALONE, FLOW_ALONE = (line + "\n" for line in GAS.strip().splitlines())


def result_of(folder, *tables, head=ETS):
    (folder / "ostwald.toml").write_text(head + "".join(tables), encoding="utf-8")
    return OpenProject.at(folder).result()


def test_the_status_of_each_minute_comes_before_that_of_the_hour(tmp_path):
    export(tmp_path, "a.csv")
    export(tmp_path, "hours.csv", 3600)
    intervals = intervals_of(
        tmp_path, source("a.csv", N2O_ALONE, BY_STATUS), source("hours.csv", FLOW_ALONE, BY_STATUS, "1 h")
    )
    assert intervals.running_share == approx([0, 1 / 3, 1, 1])


def test_good_n2o_beside_a_flow_that_says_idle_shows_its_tonnes(tmp_path):
    """The first hour has 2,000 mg/Nm3 at 60,000 Nm3/h, which is 0.12 t. Both are idle in the second."""
    rows = ["2000,G,60000,X", "0,X,0,X", "100,G,100000,G", "110,G,100100,G"]
    lines = [f"{START + timedelta(hours=hour)},{row}\n" for hour, row in enumerate(rows)]
    (tmp_path / "a.csv").write_text("".join(["time,N2O,Code,Flow,Code\n", *lines]), encoding="utf-8")
    result = result_of(tmp_path, source("a.csv", GAS, BY_STATUS, "1 h"))
    assert abs(result.figures["set_aside.idle.X.cost"].value) == approx(0.12 * 265, rel=1e-3)
    assert result.figures["set_aside.idle.X.highest"].value == 2000
    assert "set-aside-gains" in [finding.code for finding in result.findings]


def test_a_log_of_minutes_counts_whole_hours_and_says_so(tmp_path):
    export(tmp_path, "a.csv", 3600, change=lambda minute, row: row | {"Run": {0: 0, 60: 20}.get(minute, 60)})
    minutes = 'operating_hours = { column = "Run", unit = "min" }\n'
    result = result_of(tmp_path, source("a.csv", GAS + minutes, interval="1 h"))
    (note,) = [finding for finding in result.findings if finding.code == "operating-time-rounded-up"]
    assert (result.figures["year.2025.OH"].value, note.message[:7]) == (3, "0.667 h")


def test_a_production_day_beyond_the_period_counts_in_part(tmp_path):
    """The day from 06:00 to 06:00 has 18 h before the period, 2 h 20 min of running in it, and 2 h after it."""
    export(tmp_path, "a.csv")
    (tmp_path / "acid.csv").write_text("time,Acid\n2024-12-31,670\n", encoding="utf-8")
    acid = source("acid.csv", 'production = { column = "Acid", unit = "t" }\n', 'day_start = "06:00"\n', "1 d")
    assert result_of(tmp_path, *WAYS["flag"], acid).figures["year.2025.production"].value == approx(70)


def test_a_posting_of_this_morning_adds_no_operating_hours(tmp_path):
    export(tmp_path, "a.csv")
    (tmp_path / "acid.csv").write_text("time,Acid\n2025-01-01 02:00,30\n2025-01-01 03:00,40\n", encoding="utf-8")
    acid = source("acid.csv", 'production = { column = "Acid", unit = "t" }\n', 'duplicates = "sum"\n', "1 d")
    year = ETS.replace("end = 2025-01-01T04", "end = 2026-01-01T00")
    figures = result_of(tmp_path, *WAYS["flag"], acid, head=year).figures
    assert (figures["year.2025.OH"].value, figures["year.2025.production"].value) == approx((7 / 3, 70))


def test_a_refusal_names_the_finding_that_explains_it(tmp_path):
    export(tmp_path, "a.csv", change=lambda minute, row: row | {"N2O": f"{row['N2O']} ppm"})
    with pytest.raises(InputError) as refusal:
        result_of(tmp_path, *WAYS["flag"])
    assert refusal.value.problems[0].key == ("source", 0, "signals", "n2o_concentration", "unit")
