"""Packages that release 1.0.0 sealed."""

import json
import re
import shutil
from dataclasses import replace

import pytest
from support.packages import RELEASE_1_0_0, RESULT, edit, entries_of, pack, rehashed, with_json

import ostwald
from ostwald.audit.clause import OWN_RULE
from ostwald.audit.finding import Check
from ostwald.sealing.recomputing import recompute
from ostwald.sealing.verdict import verdict

METHODOLOGIES = ["am0034", "am0051", "eu-ets"]
CORRECTED = RELEASE_1_0_0 / "corrected"


def subjects(package, code):
    return {finding.subject for finding in package.result.findings if finding.code == code}


def listing_itself(path, folder):
    """The project of a package, with that package listed as sealed."""
    shutil.unpack_archive(path, folder)
    shutil.copy(path, folder / "earlier.zip")
    edit(folder / "ostwald.toml", "methodology =", 'sealed = "earlier.zip"\nmethodology =')
    return [finding for finding in ostwald.run(folder).findings if finding.code.startswith("sealed-")]


@pytest.mark.parametrize("name", METHODOLOGIES)
def test_it_verifies_with_the_fingerprint_on_its_signed_report(name):
    path = RELEASE_1_0_0 / f"{name}.zip"
    package = ostwald.verify(path, fingerprint=json.loads(entries_of(path)[RESULT])["fingerprint"])
    assert [finding.message for finding in package.result.blocking] == []
    assert "reports were NOT CHECKED" in " ".join(verdict(package, fingerprint_given=True))


@pytest.mark.parametrize("name", METHODOLOGIES)
def test_a_project_that_lists_it_keeps_its_tonnes(name, tmp_path):
    assert listing_itself(RELEASE_1_0_0 / f"{name}.zip", tmp_path) == []


@pytest.mark.parametrize(
    ("name", "correction"),
    [
        ("offset-west", "time cells"),
        ("offset-column", "time columns"),
        ("unit-in-cell", "readings with text"),
        ("status-on-the-left", "status columns"),
        ("part-hour", "part hours"),
        ("five-rows-of-six", "minimum readings"),
        ("production-days", "production days"),
    ],
)
def test_a_package_fails_with_the_name_of_its_correction(name, correction):
    package = ostwald.verify(CORRECTED / f"{name}.zip")
    assert package.result.blocking
    assert subjects(package, "package-result-corrected") - {"annual means"} == {correction}


@pytest.mark.parametrize(
    ("path", "name", "old", "new", "correction"),
    [
        (
            "corrected/flow-follows-n2o.zip",
            "ostwald.toml",
            rb"end = 2025-01-22",
            b"end = 2025-02-01",
            "year in progress",
        ),
        ("eu-ets.zip", "data/minutes.csv", rb"(03-03 01:..,[^,]*,[^,]*),[^,]*", rb"\1,", "oxygen substitute"),
        ("corrected/other-case.zip", "stack-1.csv", rb",90000,", b",80000,", "letter case of patterns"),
    ],
)
def test_a_correction_is_told_by_its_marks(path, name, old, new, correction, tmp_path):
    """No package of release 1.0.0 is at hand that these corrections fail, so one is edited to have their marks."""
    entries = entries_of(RELEASE_1_0_0 / path)
    entries[name] = re.sub(old, new, entries[name])
    package = ostwald.verify(pack(tmp_path / "p.zip", rehashed(entries)))
    assert correction in subjects(package, "package-result-corrected")


@pytest.mark.parametrize("name", ["zone-in-heading", "end-stamps", "acid-strength", "other-case"])
def test_a_new_finding_about_its_files_does_not_fail_it(name):
    package = ostwald.verify(CORRECTED / f"{name}.zip")
    assert package.result.blocking == ()
    assert subjects(package, "package-result-corrected") <= {"annual means"}


def test_a_project_that_lists_a_corrected_package_is_told_the_correction(tmp_path):
    (finding,) = listing_itself(CORRECTED / "offset-west.zip", tmp_path)
    assert "Since it was sealed: release 1.1.0 has the correction 'time cells'" in finding.message


@pytest.mark.parametrize(
    ("name", "id", "correction"),
    [
        ("flow-follows-n2o", "year.2025.mean_concentration", "annual means"),
        ("above-capacity", "comparison.total.NAP", "actual production"),
    ],
)
def test_a_corrected_figure_that_moves_no_tonnes_is_named_and_does_not_fail(name, id, correction, tmp_path):
    entries = entries_of(CORRECTED / f"{name}.zip")
    entries = with_json(entries, RESULT, lambda result: result["figures"][id].update(value=1.0))
    package = ostwald.verify(pack(tmp_path / "p.zip", rehashed(entries)))
    assert package.result.blocking == ()
    (finding,) = (each for each in package.result.findings if each.code == "package-result-corrected")
    assert finding.subject == correction
    assert f"{id} is sealed as 1 " in finding.message


def test_changed_tonnes_fail_and_no_correction_is_blamed(tmp_path):
    entries = entries_of(CORRECTED / "flow-follows-n2o.zip")
    entries = with_json(entries, RESULT, lambda result: result["figures"]["total.CO2e"].update(value=1.0))
    package = ostwald.verify(pack(tmp_path / "p.zip", rehashed(entries)))
    assert [finding.subject for finding in package.result.blocking] == ["total.CO2e"]
    assert subjects(package, "package-result-corrected") <= {"annual means"}


def test_a_check_that_came_later_warns_and_does_not_fail(monkeypatch):
    later = Check("added-later", "blocking", OWN_RULE, "A check that release 1.0.0 lacked.", "Mend it.")

    def with_later_check(*arguments):
        result = recompute(*arguments)
        return replace(result, findings=(later.found("The acid is not pure."), *result.findings))

    monkeypatch.setattr("ostwald.sealing.verification.recompute", with_later_check)
    package = ostwald.verify(CORRECTED / "acid-strength.zip")
    assert package.result.blocking == ()
    assert "added-later" in subjects(package, "package-newly-blocking")
    assert "would refuse to seal" in " ".join(verdict(package, fingerprint_given=False))


def test_a_package_from_a_system_that_ignores_letter_case_verifies(tmp_path):
    """Windows found DATA.csv for the name data.csv, and sealed it under either spelling."""

    def rename(result):
        next(file for file in result["files"] if file["path"] == "data.csv")["path"] = "DATA.csv"

    entries = with_json(entries_of(CORRECTED / "flow-follows-n2o.zip"), RESULT, rename)
    entries["DATA.csv"] = entries.pop("data.csv")
    assert ostwald.verify(pack(tmp_path / "p.zip", rehashed(entries))).result.blocking == ()


def test_naming_release_1_0_0_does_not_excuse_what_it_would_have_refused(tmp_path):
    entries = entries_of(CORRECTED / "above-capacity.zip")
    entries["ostwald.toml"] = entries["ostwald.toml"].replace(b'max = "840 degC"', b'max = "812 degC"')
    package = ostwald.verify(pack(tmp_path / "p.zip", rehashed(entries)))
    assert "baseline-outside-range" in {finding.code for finding in package.result.blocking}


def test_a_package_is_held_to_its_own_rule_where_that_is_still_a_reading():
    path = CORRECTED / "late-calibration.zip"
    package, sealed = ostwald.verify(path), json.loads(entries_of(path)[RESULT])["figures"]
    assert package.result.blocking == ()
    assert "late calibration" in subjects(package, "package-result-corrected")
    assert package.result.figures["total.CO2e"].value == pytest.approx(sealed["total.CO2e"]["value"])
