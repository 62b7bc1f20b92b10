"""The sources that are proposed for invented exports."""

from datetime import datetime, timedelta

import pytest
from ingest.kit import write

from ostwald.ingest.proposal.additions import propose_additions
from ostwald.ingest.proposal.proposal import propose
from ostwald.ingest.proposal.starter import ToFill
from ostwald.methods.registry import methodology_named

STARTER = methodology_named("EU-ETS").starter


def table(header, *rows, day=13, minutes=60):
    """The rows are repeated for a day. {n} is a number that goes up and down."""
    lines = [
        f"{datetime(2025, 1, day) + timedelta(minutes=minutes * step):%d.%m.%Y %H:%M};"
        + rows[step % len(rows)].format(n=step * 7 % 40 + 10)
        for step in range(1440 // minutes)
    ]
    return "\n".join([header, *lines]) + "\n"


def proposed(folder, files, starter=STARTER):
    return propose(
        {name: write((folder / name).parent, text, (folder / name).name) for name, text in files.items()}, starter
    )


def only_source(folder, text):
    (source,) = proposed(folder, {"a.csv": text}).sources
    return source


def is_open(value):
    return isinstance(value, ToFill)


@pytest.mark.parametrize(
    ("header", "row", "side"),
    [
        ("Zeit;N2O;Kennz;Abgasmenge;Kennz", "{n};G;9{n};K", "right"),
        ("Zeit;Stan;N2O;Stan;Przepływ", "G;{n};K;9{n}", "left"),
    ],
)
def test_the_side_of_repeated_statuses(tmp_path, header, row, side):
    source = only_source(tmp_path, table(header, row))
    assert source.keys["status_side"] == side
    assert source.status_values == {"G": 24, "K": 24}
    assert is_open(source.keys["good"]) and is_open(source.keys["idle"])


def test_a_side_that_cannot_be_seen_is_left_open(tmp_path):
    source = only_source(tmp_path, table("Time;O2;Status;N2O;Status;Flow", "{n};G;{n};G;9{n}"))
    assert is_open(source.keys["status_side"])


def test_plain_status_words_need_no_question(tmp_path):
    source = only_source(tmp_path, table("Date;N2O;État N2O;Débit", "{n};Valide;9{n}", "{n};Défaut;9{n}"))
    assert source.signals["n2o_concentration"]["status"] == "État N2O"
    assert source.keys["good"] == ["Valide"] and "idle" not in source.keys


def test_a_status_is_found_under_any_heading(tmp_path):
    source = only_source(tmp_path, table("Fecha;N2O;Xy;Planta", "{n};MARCHA;Norte", "{n};PARADA;Norte"))
    assert source.keys["status"] == "Xy"
    assert "'PARADA'" in source.keys["idle"].hint


@pytest.mark.parametrize(
    ("heading", "strength"), [("Acid 60% (t)", "60 %"), ("Kwas 57,5 % [t]", "57.5 %"), ("HNO3 [t]", None)]
)
def test_acid_is_never_taken_for_pure(tmp_path, heading, strength):
    keys = only_source(tmp_path, table(f"Date;{heading}", "{n}")).signals["production"]
    assert keys["strength"] == strength if strength else is_open(keys["strength"])


def test_a_column_of_strength_replaces_the_question(tmp_path):
    signals = only_source(tmp_path, table("Date;Acide [t];Titre acide [%]", "{n};6{n}")).signals
    assert "strength" not in signals["production"] and "acid_strength" in signals


def test_a_meter_that_counts_up_is_not_added_up(tmp_path):
    source = only_source(tmp_path, table("Date;HNO3 [t]", *(str(990 + 3 * step) for step in range(24))))
    assert is_open(source.signals["production"]["totaliser"])


def test_two_ranges_are_read_in_turn(tmp_path):
    keys = only_source(tmp_path, table("Time;N2O high [ppm];N2O low [ppm]", "{n};{n}")).signals["n2o_concentration"]
    assert (keys["columns"], keys["combine"]) == (["N2O low [ppm]", "N2O high [ppm]"], "first_valid")


def test_two_ranges_share_their_one_status(tmp_path):
    text = table("Time;N2O low [ppm];N2O high [ppm];Status N2O;Flow [Nm3/h]", "{n};{n};OK;9{n}", "{n};{n};CAL;9{n}")
    assert only_source(tmp_path, text).signals["n2o_concentration"]["status"] == "Status N2O"


def test_one_basis_in_a_heading_asks_for_the_other(tmp_path):
    signals = only_source(tmp_path, table("Czas;N2O suchy [ppm];Przepływ [Nm3/h]", "{n};9{n}")).signals
    assert signals["n2o_concentration"]["basis"] == "dry" and is_open(signals["stack_flow"]["basis"])


def test_lines_in_the_names_of_folders(tmp_path):
    files = {"ligne A/2025-01.csv": table("Date;N2O", "{n}"), "ligne B/2025-01.csv": table("Date;N2O", "1{n}")}
    proposal = proposed(tmp_path, files)
    assert [(one.keys["stack"], one.keys["files"]) for one in proposal.sources] == [
        ("A", "ligne A/*.csv"),
        ("B", "ligne B/*.csv"),
    ]
    one_line_only = proposed(tmp_path, files, methodology_named("AM0034").starter)
    assert not one_line_only.lines and all(is_open(source.keys["stack"]) for source in one_line_only.sources)


def test_lines_in_headings(tmp_path):
    text = table("Fecha;N2O línea 1;Caudal línea 1;N2O línea 2;Caudal línea 2", "{n};9{n};{n};8{n}")
    first, second = proposed(tmp_path, {"a.csv": text}).sources
    assert (first.keys["stack"], first.signals["stack_flow"]["column"]) == ("1", "Caudal línea 1")
    assert (second.keys["stack"], second.signals["n2o_concentration"]["column"]) == ("2", "N2O línea 2")


def test_files_that_differ_for_one_time_may_be_lines_but_the_user_decides(tmp_path):
    proposal = proposed(tmp_path, {"north.csv": table("Time;N2O", "{n}"), "south.csv": table("Time;N2O", "1{n}")})
    assert proposal.lines == ["NORTH", "SOUTH"]
    assert all(is_open(source.keys["stack"]) for source in proposal.sources)


@pytest.mark.parametrize("day", [13, 14])
def test_a_copy_or_another_day_is_no_second_line(tmp_path, day):
    files = {"log 1.csv": table("Time;N2O", "{n}"), "log 2.csv": table("Time;N2O", "{n}", day=day)}
    assert [source.keys["files"] for source in proposed(tmp_path, files).sources] == ["log *.csv"]


@pytest.mark.parametrize(("later", "aliases"), [("QI1 N2O", [{"N2O": ["QI1 N2O"]}]), ("N2O dry", [None, None])])
def test_a_renamed_column_is_an_alias_unless_its_meaning_changes(tmp_path, later, aliases):
    files = {"a1.csv": table("Time;N2O", "{n}"), "a2.csv": table(f"Time;{later}", "{n}", day=14)}
    assert [source.keys.get("aliases") for source in proposed(tmp_path, files).sources] == aliases


def test_postings_add_up_and_count_once(tmp_path):
    rows = [f"{7000 + n};{13 + n // 4}.01.2025;Kwas linia {n % 2 + 1};{300 + n},5" for n in range(16)]
    sources = proposed(tmp_path, {"a.csv": "\n".join(["Dokument;Data;Materiał;Ilość", *rows, ""])}).sources
    assert [source.signals["production"]["column"] for source in sources] == ["Kwas linia 1", "Kwas linia 2"]
    wanted = {"tag": "Materiał", "value": "Ilość", "duplicates": "sum", "row_id": "Dokument", "interval": "1 d"}
    assert wanted.items() <= sources[0].keys.items()


def test_each_spacing_of_a_long_table_is_a_source(tmp_path):
    text = table("Time;Tag;Value", "N2O;{n}", minutes=10) + table("", "HNO3;{n}").lstrip()
    sources = proposed(tmp_path, {"a.csv": text}).sources
    assert {next(iter(one.signals)): one.keys["interval"] for one in sources} == {
        "n2o_concentration": "10 min",
        "production": "1 h",
    }


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("a2.csv", "time;ams;srm"),
        ("a2.csv", "Zeit;N2O Messwert;N2O Referenz"),
        ("a2.csv", "time;zero;span"),
        ("a2.csv", "Heure;N2O analyseur;N2O laboratoire"),
        ("a2.csv", "time;N2O CEMS;N2O lab"),
        ("a QAL2.csv", "time;N2O;y"),
        ("AST 2025.csv", "time;N2O;y"),
    ],
)
def test_a_laboratory_table_is_no_source(tmp_path, name, header):
    proposal = proposed(tmp_path, {"a1.csv": table("Time;N2O", "{n}"), name: table(header, "{n};{n}")})
    assert [source.files for source in proposal.sources] == [["a1.csv"]]
    assert "laboratory" in proposal.passed_over[name].cause


def test_what_a_file_leaves_in_doubt_is_left_open(tmp_path):
    source = only_source(tmp_path, "time;N2O\n01/02/2024 00:00;1,234\n01/02/2024 01:00;-999\n")
    assert all(is_open(source.keys[key]) for key in ("date_order", "decimal", "missing"))


def test_new_files_extend_a_source_or_add_one(tmp_path):
    write(tmp_path, table("Time;N2O", "{n}"), "n2o-2025-01-13.csv")
    write(tmp_path, table("Time;QI1 N2O", "{n}", day=14), "n2o-2025-01-14.csv")
    write(tmp_path, table("Time;HNO3", "{n}"), "acid.csv")
    write(tmp_path, "a note", "note.txt")
    document = {"source": [{"files": "n2o-2025-01-13.csv"}]}
    additions = propose_additions(tmp_path, ["n2o-2025-01-14.csv", "acid.csv", "note.txt"], document, STARTER)
    assert additions.extended == {0: {"files": ["n2o-2025-01-13.csv", "n2o-*.csv"], "aliases": {"N2O": ["QI1 N2O"]}}}
    assert [source["files"] for source in additions.sources] == ["acid.csv"]
    assert list(additions.skipped) == ["note.txt"]


def test_a_file_that_a_source_reads_adds_nothing(tmp_path):
    write(tmp_path, table("Time;N2O", "{n}"), "a1.csv")
    write(tmp_path, table("Time;N2O", "{n}", day=14), "a2.csv")
    additions = propose_additions(tmp_path, ["a2.csv"], {"source": [{"files": "a*.csv"}]}, STARTER)
    assert (additions.sources, additions.extended, additions.notes) == ([], {}, [])


def test_a_row_of_totals_has_no_say(tmp_path):
    source = only_source(tmp_path, table("Zeit;N2O;Status;Betrieb", "{n};OK;1") + "Summe;700;24;24\n")
    assert source.status_values == {"OK": 24} and "operating" in source.signals


def test_the_order_of_columns_does_not_matter(tmp_path):
    files = {"a1.csv": table("Time;N2O;Flow", "{n};9{n}"), "a2.csv": table("Time;Flow;N2O", "9{n};{n}", day=14)}
    (source,) = proposed(tmp_path, files).sources
    assert source.remarks["n2o_concentration"] == "10 to 49"


def test_what_a_heading_says_of_the_time_is_written_down(tmp_path):
    source = only_source(tmp_path, table("End time (UTC+03:00);N2O", "{n}"))
    assert (source.keys["timezone"], source.keys["stamp"]) == ("+03:00", "end")


def test_a_status_letter_behind_the_number_is_asked_about(tmp_path):
    source = only_source(tmp_path, table("Zeit;N2O [ppm]", "{n},5 G", "{n},5 G", "{n},5 W"))
    assert "'G', 'W'" in source.keys["good"].hint


def test_the_status_of_n2o_is_found_under_the_name_of_the_gas(tmp_path):
    header = "Date;Qualité N2O;Protoxyde d'azote (ppm);Disponibilité N2O (%);Débit cheminée (Nm3/h);Marche"
    signals = only_source(tmp_path, table(header, "V;{n},5;100;9{n}00;OUI", "E;2,5;90;9{n}00;NON")).signals
    keys = signals["n2o_concentration"]
    assert (keys["status"], keys["availability"]) == ("Qualité N2O", "Disponibilité N2O (%)")
    assert "availability" not in signals["stack_flow"]
    assert signals["operating"] == {"column": "Marche"}


def test_postings_whose_tags_are_the_lines(tmp_path):
    rows = [
        f"{day}{line}{n};{day}.01.2025;Linia {line};5{day},{n}" for day in range(13, 20) for line in "12" for n in "12"
    ]
    text = "\n".join(["Nr dokumentu;Data;Linia;Ilość kwasu 60% [t]", *rows, ""])
    sources = proposed(tmp_path, {"a.csv": text}).sources
    assert [(source.line, source.signals["production"]) for source in sources] == [
        (line, {"column": f"Linia {line}", "unit": "t", "strength": "60 %"}) for line in "12"
    ]


@pytest.mark.parametrize(("skipped", "is_noticed"), [((), True), ((26,), False)])
def test_a_logger_without_summer_time_is_noticed(tmp_path, skipped, is_noticed):
    hours = (hour for hour in range(72) if hour not in skipped)
    rows = [f"{datetime(2025, 3, 29) + timedelta(hours=hour)};{hour},5" for hour in hours]
    source = only_source(tmp_path, "\n".join(["Time;N2O [ppm]", *rows, ""]))
    assert ("no jump" in source.remarks.get("time", "")) == is_noticed


def test_lines_with_names_of_their_own_and_an_instrument_that_was_replaced(tmp_path):
    files = {
        "KW1_01.csv": table("Czas;N2O [ppm]", "{n},5"),
        "KW2_01.csv": table("Czas;KW2_AI201_N2O [ppm];KW2_AI201_STAT", "1{n},5;0", "2,5;4"),
        "KW2_02.csv": table("Czas;KW2_QT2201_N2O [ppm];KW2_AI201_STAT", "1{n},5;0", "2,5;4", day=14),
        "Produkcja.csv": table("Czas;KW1 kwas [t];KW1 stężenie [%]", "{n},5;58,{n}"),
    }
    first, acid, second = proposed(tmp_path, files).sources
    assert (first.line, acid.line, second.line) == ("KW1", "KW1", "KW2")
    assert set(acid.signals) == {"production", "acid_strength"}
    assert second.keys["aliases"] == {"KW2_AI201_N2O [ppm]": ["KW2_QT2201_N2O [ppm]"]}
    assert second.signals["n2o_concentration"]["status"] == "KW2_AI201_STAT"


def test_an_instrument_number_in_a_name_is_no_test(tmp_path):
    assert proposed(tmp_path, {"AST-4711_202501.csv": table("Time;N2O", "{n}")}).passed_over == {}


def test_a_flow_in_thousands_is_proposed_so_and_an_unknown_unit_is_left_open(tmp_path):
    assert only_source(tmp_path, table("Zeit;Abgas [Tsd. Nm³/h]", "{n}")).signals["stack_flow"]["unit"] == "kNm3/h"
    assert is_open(only_source(tmp_path, table("Time;Stack flow (scfm)", "{n}")).signals["stack_flow"]["unit"])
