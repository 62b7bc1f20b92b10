"""A column with several names."""

import pytest
from ingest.kit import BOTH, codes, hourly, read, source, values


def test_the_signal_may_use_any_of_the_names(tmp_path):
    result = read(tmp_path, hourly("AT-12", "1.5"), aliases={"AT-12": ["N2O"]})
    assert (values(result), codes(result)) == ([1.5], [])


def test_a_text_under_the_old_name_gives_way_to_a_reading_under_the_new(tmp_path):
    text = hourly("N2O,AT-12", "1.5,Pt Created", "Bad Input,2.5")
    assert values(read(tmp_path, text, aliases={"N2O": ["AT-12"]})) == [1.5, 2.5]


def test_the_columns_of_two_signals_cannot_be_one():
    with pytest.raises(ValueError, match="makes one column of 'Flow' and 'N2O'"):
        source(signals=BOTH, aliases={"N2O": ["Flow"]})


def test_a_code_or_a_bad_reading_under_one_name_gives_way_to_a_good_one_under_the_other(tmp_path):
    text = hourly("N2O,Status,QI1,Status", "10,G,-9999,G", "-9999,G,20,G", "0,S,30,G", "40,G,41,G")
    keys = {"aliases": {"N2O": ["QI1"]}, "missing": [-9999], "status": "Status", "status_side": "right", "good": "G"}
    assert values(read(tmp_path, text, **keys)) == [10, 20, 30, 40]
