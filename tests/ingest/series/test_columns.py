"""Columns that are chosen row by row, availability, and what was dropped."""

import numpy as np
import pytest
from ingest.kit import HOURLY, N2O, at, bits, codes, csv, hourly, read, refusal, rows_at, source, values, write

from ostwald.ingest.formats import text
from ostwald.ingest.measurements import ExcludedSpan
from ostwald.ingest.rawrows import readings_between
from ostwald.ingest.sources import read_sources

DUAL = {
    "n2o_concentration": {
        "columns": ["Low", "High"],
        "combine": "first_valid",
        "range": ["200 ppm", "2000 ppm"],
        "unit": "ppm",
    }
}
PAIRS = [("100", "110"), ("250", "400"), ("CAL", "120"), ("0", "130"), ("250", "2500"), ("250", "CAL"), ("", "")]


def minutes(header, *cells):
    return csv([rows_at([60 * minute], cell)[0] for minute, cell in enumerate(cells)], f"time,{header}")


def test_first_valid_takes_the_first_column_that_is_good_and_in_range(tmp_path):
    result = read(tmp_path, minutes("Low,High", *map(",".join, PAIRS)), interval="1 min", signals=DUAL)
    (channel,) = result.channels
    tally = channel.readings
    assert (tally.count[0], tally.total[0]) == (4, 100 + 400 + 120 + 130)
    assert (tally.over[0], tally.over_total[0]) == (2, 2500 + 250)
    assert [member.readings.total[0] for member in channel.members] == [100, 110 + 400 + 120 + 130]


@pytest.mark.parametrize("by_tag", [False, True])
@pytest.mark.parametrize("interval", [1, 10])
def test_first_valid_joins_the_tags_of_a_long_table(tmp_path, by_tag, interval):
    stamps = [60 * interval * step for step in range(len(PAIRS))]
    wide = csv(
        [rows_at([stamp], ",".join(pair))[0] for stamp, pair in zip(stamps, PAIRS, strict=True)], "time,Low,High"
    )
    rows = [
        rows_at([stamp], f"{tag},{cell}")[0]
        for stamp, pair in zip(stamps, PAIRS, strict=True)
        for tag, cell in zip(("Low", "High"), pair, strict=True)
    ]
    rows = rows[::2] + rows[1::2] if by_tag else rows
    keys = {"interval": f"{interval} min", "signals": DUAL}
    result = read(tmp_path, csv(rows, "time,tag,value"), **keys)
    assert (result.files[0].used, codes(result)) == (len(rows), [])
    assert bits(result) == bits(read(tmp_path, wide, **keys))


def test_a_list_of_ranges_needs_one_for_each_column():
    with pytest.raises(ValueError, match="one entry for each column"):
        source(signals={"n2o_concentration": {**DUAL["n2o_concentration"], "range": ["200 ppm"]}})


@pytest.mark.parametrize(
    ("name", "cells"),
    [("A [%]", ["100", "80"]), ("A", ["100 %", "80 %"]), ("A", ["1", "0.8"]), ("A [min]", ["60", "48"])],
)
def test_availability_is_the_share_of_a_reading(tmp_path, name, cells):
    signals = {"n2o_concentration": {**N2O["n2o_concentration"], "availability": "A"}}
    result = read(tmp_path, hourly(f"N2O,{name}", *(f"10.5,{cell}" for cell in [*cells, ""])), signals=signals)
    assert result.channels[0].readings.count.tolist() == [1, 0.8, 0]
    assert values(result) == pytest.approx([10.5, 10.5])


def test_each_dropped_reading_keeps_its_reason(tmp_path):
    cells = ["10,G", "500,K", "700,K", "-999,K", "1850,G", "-5,G", "Fault,G", ",S", ",G", "900,G", "800,K"]
    excluded = ExcludedSpan(at("2024-01-13 00:09"), at("2024-01-13 00:11"), frozenset(N2O))
    result = read(
        tmp_path, minutes("N2O,Status", *cells), interval="1 min", good="G", missing=[-999, 1850], exclusions=[excluded]
    )
    channel = result.channels[0]
    dropped = channel.readings.dropped
    found = {
        str(dropped.reasons[reason]): row
        for reason, *row in zip(dropped.reason, dropped.count, dropped.usable, dropped.total, strict=True)
    }
    assert found == {
        "status 'K'": [4, 2, 1200],
        "status 'S'": [1, 0, 0],
        "code '1850' for no reading": [1, 1, 1850],
        "outside physical limits": [1, 1, -5],
        "text 'Fault' in place of a number": [1, 0, 0],
        "excluded": [1, 1, 900],
    }
    restored = channel.restored("status", "K").readings
    assert (restored.count[0], restored.total[0], restored.highest[0]) == (3, 1210, 700)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_raw_readings_come_from_the_blocks_in_view(tmp_path, monkeypatch, encoding):
    monkeypatch.setattr(text, "BLOCK_BYTES", 2000)
    cells = [f"{minute}.5,{'CAL' if minute == 901 else 'OK'}" for minute in range(1440)]
    write(tmp_path, minutes("N2O,Status", *cells).encode(encoding))
    one = source(interval="1 min")
    read_sources(tmp_path, [one], HOURLY)
    (found,) = readings_between(tmp_path, one, HOURLY, at("2024-01-13 15:00"), at("2024-01-13 15:03"))
    assert (found.values.tolist(), found.good.tolist()) == ([900.5, 901.5, 902.5], [True, False, True])
    assert found.fates[1] == "status 'CAL'"
    assert np.array_equal(found.time, (at("2024-01-13 15:00") + np.array([0, 60, 120])) * 1000)


@pytest.mark.parametrize(("cells", "highest"), [("100,110", 100), ("210,1900", 1900), ("210,2100", 2100)])
def test_a_flagged_row_of_a_dual_range_shows_the_reading_that_would_have_counted(tmp_path, cells, highest):
    result = read(tmp_path, hourly("Low,High,Status", f"{cells},CAL"), signals=DUAL)
    assert result.channels[0].readings.dropped.highest.tolist() == [highest]


@pytest.mark.parametrize("stop", ["200", "199.9"])
def test_a_low_range_that_stops_at_its_top_blocks_until_its_range_is_lowered(tmp_path, stop):
    text = minutes("Low,High", "100,104", f"{stop},900")
    assert codes(read(tmp_path, text, interval="1 min", signals=DUAL)) == ["low-range-saturated"]
    lowered = {"n2o_concentration": DUAL["n2o_concentration"] | {"range": ["195 ppm", "2000 ppm"]}}
    result = read(tmp_path, interval="1 min", signals=lowered)
    assert (codes(result), values(result)) == ([], [500])


@pytest.mark.parametrize("rows", [["200,204"], ["200,204", "205,900"]])
def test_a_reading_that_only_touches_the_top_is_within_the_range(tmp_path, rows):
    assert codes(read(tmp_path, minutes("Low,High", *rows), interval="1 min", signals=DUAL)) == []


def with_availability(name):
    return {"n2o_concentration": {"column": "N2O", "unit": "mg/Nm3", "availability": name}}


@pytest.mark.parametrize(
    ("name", "cells"), [("A", "100.3 50 999"), ("A", "1.02 0.5 -1"), ("A (Min.)", "61 30 99"), ("A [s]", "3600 1800 x")]
)
def test_an_availability_a_little_above_the_whole_is_the_whole(tmp_path, name, cells):
    text = hourly(f"N2O,{name}", *(f"10,{cell}" for cell in cells.split()))
    (channel,) = read(tmp_path, text, signals=with_availability(name)).channels
    assert channel.readings.count.tolist() == [1, 0.5, 0]


def test_files_whose_availability_seems_to_have_two_scales_give_a_warning(tmp_path):
    write(tmp_path, "time,N2O,A\n2024-01-14 00:00,10,1\n", "b.csv")
    measurements = read(tmp_path, hourly("N2O,A", "10,100"), signals=with_availability("A"))
    assert codes(measurements) == ["availability-scales-differ"]


def test_an_availability_in_rows_of_its_own_is_refused_with_the_true_cause(tmp_path):
    text = "time,Tag,Value\n2024-01-14 00:00,N2O,10\n2024-01-14 00:00,A,100\n"
    assert "reads it only from a column" in refusal(tmp_path, text, signals=with_availability("A"))
