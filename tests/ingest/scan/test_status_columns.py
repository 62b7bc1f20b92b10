"""Which status speaks for which reading, and a status in the reading's own cell."""

import pytest
from ingest.kit import BOTH, codes, finding, hourly, read, refusal, values, write


def test_a_status_before_its_reading_is_seen_from_the_headings(tmp_path):
    text = hourly("Status,N2O,Status,Flow", "G,10,G,500", "W,2,G,600", "G,30,W,7")
    result = read(tmp_path, text, signals=BOTH, good="G")
    assert (values(result, 0), values(result, 1)) == ([10, 30], [500, 600])
    assert result.files[0].detected["status side"] == "left of its reading"


EITHER_SIDE = hourly("Temp,Status,N2O,Status,Flow", "1.5,G,10,G,500", "2.5,W,20,G,600", "3.5,G,30,W,700")


@pytest.mark.parametrize(("side", "expected"), [("left", [10, 30]), ("right", [10, 20])])
def test_status_side_settles_a_layout_that_fits_both(tmp_path, side, expected):
    result = read(tmp_path, EITHER_SIDE, status="Status", good="G", status_side=side)
    assert (values(result), codes(result)) == (expected, [])


def test_without_it_the_doubt_blocks_only_if_the_sides_differ(tmp_path):
    assert finding(read(tmp_path, EITHER_SIDE, good="G"), "status-side-unclear").severity == "blocking"
    assert codes(read(tmp_path, EITHER_SIDE.replace("W", "G"), good="G")) == []


def test_a_flag_at_the_end_leaves_no_doubt_of_the_side(tmp_path):
    text = hourly("NO,Status,N2O,Status,Running", "1.5,W,10,G,1", "2.5,G,20,G,1")
    assert codes(read(tmp_path, text, good="G")) == []


@pytest.mark.parametrize("header", ["N2O,Stan,Flow,Stan", "N2O,,Flow,", "N2O,Status,Flow,Status.1"])
def test_with_a_side_any_repeated_heading_is_the_status(tmp_path, header):
    result = read(tmp_path, hourly(header, "10,D,500,Z", "20,Z,600,D"), signals=BOTH, good="D", status_side="right")
    assert (values(result, 0), values(result, 1)) == ([10], [600])


def test_a_column_of_units_may_stand_before_the_status(tmp_path):
    text = hourly("N2O,Unit,Status,Flow,Unit,Status", "10,mg/Nm3,OK,5,Nm3/h,Bad", "20,mg/Nm3,Bad,6,Nm3/h,OK")
    assert values(read(tmp_path, text)) == [10]


@pytest.mark.parametrize("form", ["{} {}", "{}{}", "{} ({})", "{1} {0}"])
def test_a_status_in_the_cell(tmp_path, form):
    cells = [form.format(*pair) for pair in (("1.027,5", "G"), ("900,0", "K"), ("0,0", "X"), ("30,5", "G"))]
    result = read(tmp_path, hourly("N2O", *cells, separator=";"), good="G", idle="X")
    dropped = result.channels[0].readings.dropped
    assert (values(result), codes(result)) == ([1027.5, 30.5], ["status-column-used"])
    assert {str(dropped.reasons[index]) for index in dropped.reason} == {"status 'K'", "status 'X' (plant off)"}
    assert dropped[dropped.by("status", "K")].highest.tolist() == [900]


def test_a_letter_that_no_setting_explains_is_missing_and_names_the_setting(tmp_path):
    result = read(tmp_path, hourly("N2O", "27.5", "1.15 K"))
    assert values(result) == [27.5]
    assert "'good'" in finding(result, "unreadable-numbers").remedy


def test_where_only_bad_readings_are_marked_an_empty_status_is_the_good_one(tmp_path):
    result = read(tmp_path, hourly("N2O", "27.5", "900.5*"), good="")
    assert (values(result), codes(result)) == ([27.5], ["status-column-used"])


def test_a_status_cannot_be_both_good_and_idle(tmp_path):
    with pytest.raises(ValueError, match="both 'good' and 'idle'"):
        read(tmp_path, good=["G", "x"], idle="X")


def test_a_renamed_column_is_found_by_its_alias(tmp_path):
    write(tmp_path, hourly("N2O", "10"), "a.csv")
    write(tmp_path, "time,QI47 [mg/Nm3]\n2024-01-13 01:00,20\n", "b.csv")
    assert "'aliases'" in refusal(tmp_path)
    assert values(read(tmp_path, aliases={"N2O": "QI47"})) == [10, 20]


def test_a_column_renamed_within_a_file_is_read_under_both_names(tmp_path):
    text = hourly("N2O,Status,QI47,Status", "10.5,OK,,", ",,20.5,OK", ",,900.5,CAL")
    assert values(read(tmp_path, text, aliases={"N2O": "QI47"})) == [10.5, 20.5]


def test_a_renamed_tag(tmp_path):
    assert values(read(tmp_path, hourly("tag,value", "N2O,10", "QI47,20"), aliases={"N2O": "qi47"})) == [10, 20]


def test_a_side_that_leaves_the_n2o_without_its_status_is_not_silent(tmp_path):
    text = hourly("Run,Status,Flow,Status,N2O", *["1,G,500,G,300.5"] * 5, "1,G,500,K,2.5")
    result = read(tmp_path, text, signals=BOTH, status="Status", good="G", status_side="right")
    assert finding(result, "status-column-unused").severity == "blocking"


def test_status_values_show_the_code_page(tmp_path):
    text = hourly("tag,Code,value", "223.0,正常值,10", "223.0,維修,20").encode("cp950")
    signals = {"n2o_concentration": {"column": "223", "unit": "ppm"}}
    assert values(read(tmp_path, text, signals=signals, status="Code", good="正常值")) == [10]


def test_a_good_value_that_never_occurs_is_a_finding(tmp_path):
    assert "setting-without-effect" in codes(read(tmp_path, hourly("N2O,Status", "10,G"), good="Gut"))


@pytest.mark.parametrize("keys", [{}, {"status": "Status"}])
@pytest.mark.parametrize(
    ("header", "row"),
    [("Flow,Status,N2O,Status.1", "9.5,G,{},{}"), ("Status,Flow,Status2,N2O", "G,9.5,{1},{0}")],
)
def test_numbered_headings_are_the_statuses_of_their_neighbours(tmp_path, header, row, keys):
    text = hourly(header, row.format(100.5, "G"), row.format(2.5, "K"))
    assert values(read(tmp_path, text, signals=BOTH, good="G", **keys)) == [100.5]


def test_a_numbered_heading_does_not_take_the_status_from_the_table(tmp_path):
    text = hourly("N2O,Flow,Status,NO,Status2", "100.5,9.5,G,1.5,K", "2.5,9.5,K,1.5,G")
    assert values(read(tmp_path, text, signals=BOTH, good="G")) == [100.5]


@pytest.mark.parametrize("text", [hourly("N2O,Status", "10,V", "20,v"), hourly("N2O", "10 V", "20 v")])
def test_a_letter_in_both_cases_must_be_explained(tmp_path, text):
    assert "status-in-both-cases" in codes(read(tmp_path, text, good=["V"]))
    for keys, kept in (({"good": ["V", "v"]}, [10, 20]), ({"good": ["V"], "missing": ["v"]}, [10])):
        measurements = read(tmp_path, text, **keys)
        assert values(measurements) == kept
        assert "status-in-both-cases" not in codes(measurements)


def test_a_letter_in_one_case_fits_the_other_in_the_project(tmp_path):
    measurements = read(tmp_path, hourly("N2O,Status", "10,v", "20,v"), good=["V"])
    assert (values(measurements), codes(measurements)) == ([10, 20], [])
