"""Inputs that once gave a traceback, a hang or a wrong reading."""

import shutil

import pytest
from fuzz_targets import FIXTURE, TABLE_SOLUTION

import soilgen
from soilgen.checker.solutions.file import solution_from
from soilgen.records.fields import Fields

MOODLE = ["ID number", "Completed", "Grade/10", "Question 1", "Response 1"]
CANVAS = ["name", "id", "sis_id", "attempt", "n correct", "7: Variant N2DK-1a"]


def grade(sheet, rows, **policy):
    path = sheet(rows)
    return soilgen.grade(FIXTURE, path, path.parent / "marks", feedback="none", **policy)


@pytest.mark.parametrize(
    ("test", "rows", "says"),
    [
        ("triaxial", "sigma_d (kPa),u (kPa)" + " | 150,40" * 20, "needs sigma_3, with sigma_d"),
        ("direct_shear", "sigma_n (kPa),u (kPa)" + " | 150,40" * 20, "needs sigma_n and tau_f"),
        (
            "time",
            "t (min),dial (mm) | 0,2 | 1,2.2 | 4,2.4 | 9,2.6 | 16,2.7 | 25,2",
            "cannot be drawn",
        ),
        ("time", f"t,dial (mm) | 0:00:00,2 | {'9' * 400}:00:00,3", "under 't'"),
        ("proctor", f"w (%),rho_d (g/cc),{'-' * 9000}x | 1,1,1", "three different"),
        ("proctor", "w (%),rho_d (g/cc) | 0e999,1", "three different"),
    ],
    ids=range(6),
)
def test_readings_that_give_nothing(sheet, test, rows, says):
    with pytest.raises(soilgen.SoilgenError, match=says):
        soilgen.lab(test, sheet(row.split(",") for row in rows.split(" | ")))


def test_a_formula_that_overflows_gives_no_warning():
    assert (
        soilgen.check(model="phase", formula="n = e^(99999999999999999999 w)")["verdict"] == "wrong"
    )


def test_one_early_reading_gives_a_secant_for_the_initial_modulus(sheet):
    rows = [["strain (%)", "sigma_d (kPa)"], [0, 0], [1, 80], [2, 60], [4, 100], [8, 90]]
    assert soilgen.lab("stress_strain", sheet(rows))["E_i"].m_as("kPa") == pytest.approx(80 / 0.01)


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("title = 1".encode("utf-16")[:-1], "cut short at byte"),
        (b'title = "a"\ncourse = "b\0"', "line 2 has a NUL"),
        ('title =\xa0"a"'.encode(), "no-break spaces"),
        (b"```toml\n```", "backticks"),
    ],
)
def test_the_cause_is_named_where_a_file_is_not_plain_text(tmp_path, content, says):
    (tmp_path / "a.toml").write_bytes(content)
    with pytest.raises(soilgen.SoilgenError, match=says):
        soilgen.exam(tmp_path / "a.toml", tmp_path)


def test_one_stray_byte_does_not_spoil_the_other_names(tmp_path):
    rows = "student,name,1a\n007,Zoë Дарья,1\n".encode() + "008,René,1".encode("cp1252")
    (tmp_path / "a.csv").write_bytes(rows)
    result = soilgen.grade(FIXTURE, tmp_path / "a.csv", tmp_path, feedback="none")
    assert result["students"][0]["name"] == "Zoë Дарья"
    assert "line 3 has a letter that is not" in result["warnings"][0]


def test_a_row_of_totals_from_moodle_is_no_student(sheet):
    rows = [MOODLE, ["007", "x", 0, "Variant N2DK-1", "part 1: 1.92"], ["Total", "", 0, "", ""]]
    assert [student["student"] for student in grade(sheet, rows)["students"]] == ["007"]


def test_a_solution_in_no_folder_opens_no_file():
    fields = TABLE_SOLUTION | {"table": {"test": "proctor", "file": str(FIXTURE / "roster.csv")}}
    with pytest.raises(soilgen.SoilgenError, match="in no folder"):
        solution_from(Fields(fields), None, [])


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        (
            [MOODLE, ["007", "x", 0, "Variant N2DK-1", f"part 1: 1.92; part {'9' * 5000}: 1"]],
            "review",
        ),
        ([CANVAS, ["Zoë", "5", "007", "²", "1", "1.92"]], "correct"),
        ([CANVAS, ["Zoë", "5", "007", "9" * 5000, "1", "1.92"]], "correct"),
        ([["student", "1a"], ["007", "0e999"]], "wrong"),
    ],
    ids=range(4),
)
def test_odd_numbers_in_a_sheet(sheet, rows, verdict):
    assert grade(sheet, rows)["students"][0]["parts"][0]["verdict"] == verdict


def test_a_row_from_canvas_that_names_no_one(sheet):
    result = grade(sheet, [CANVAS, ["Zoë", "5", "007", "1", "1", "1.92"], ["", "", "", "1"]])
    assert [student["student"] for student in result["students"]] == ["007"]
    assert "line 3: names no student" in " ".join(result["warnings"])


def test_marks_in_per_cent_are_refused_for_what_they_are(tmp_path, sheet):
    sheet([["student", "label", "marks"], ["007", "1a", "50 %"]], "Review.CSV")
    with pytest.raises(soilgen.SoilgenError, match="'50 %' is not a number of marks"):
        soilgen.grade(FIXTURE, FIXTURE / "responses.csv", tmp_path)


@pytest.mark.parametrize(
    ("heading", "later", "earlier", "another"),
    [
        ("Timestamp", "3/2/2026 10:00:00", "3/2/2026 9:10:05", ""),
        ("Timestamp", "2026/03/02 1:05:00 PM GMT+1", "2026/03/02 12:10:05 PM GMT+1", ""),
        ("Timestamp", "2026/10/25 2:10:00 AM GMT+1", "2026/10/25 2:50:00 AM GMT+2", ""),
        ("Timestamp", "01.03.2026 08:00:00", "02.02.2026 09:00:00", "27.02.2026 09:00:00"),
        ("Timestamp", "3/1/26 8:00", "2/2/26 9:00", "2/27/26 9:00"),
        ("Timestamp", "1 Apr 2026 08:00", "March 14, 2026 9:10 PM", ""),
        ("Timestamp", "46095.42", "46083.38", ""),
        ("Completion time", "2026-03-02 10:00:00.120000", "2026-03-02", ""),
    ],
)
def test_the_last_submission_is_the_latest(sheet, heading, later, earlier, another):
    rows = [[heading, "student", "1a"], [later, "007", "1.92"], [earlier, "007", "9"]]
    for attempt, answer in (("last", "1.92"), ("first", "9")):
        result = grade(sheet, [*rows, [another, "008", "2"]], attempt=attempt)
        assert result["students"][0]["parts"][0]["answer"] == answer
        assert "do not settle" not in " ".join(result["warnings"])


@pytest.mark.parametrize("stamps", [("3/1/2026 8:00", "2/2/2026 9:00"), ("3/1/2026 8:00", "late")])
def test_times_that_are_in_doubt_leave_the_order_of_the_sheet(sheet, stamps):
    rows = [[stamp, "007", answer] for stamp, answer in zip(stamps, "12", strict=True)]
    result = grade(sheet, [["Timestamp", "student", "1a"], *rows])
    assert result["students"][0]["parts"][0]["answer"] == "2"
    assert "do not settle the order of '007'" in " ".join(result["warnings"])


def test_endings_in_capitals_and_accents_kept_apart(tmp_path):
    shutil.copy(FIXTURE / "problems" / "sand-fill.toml", tmp_path / "de\u0301blai.TOML")
    assert "d\u00e9blai" in [problem["id"] for problem in soilgen.list(bank=tmp_path)["problems"]]


def test_a_folder_of_solutions_with_an_ending_in_capitals(tmp_path):
    shutil.copy(FIXTURE / "solution.toml", tmp_path / "A.TOML")
    assert soilgen.check(tmp_path)["solutions"][0]["status"] == "errors"


def test_a_mean_of_a_fit_that_is_not_made():
    given = {f"sigma_{n}[{i}]": f"{100 * i + i * i} kPa" for n in "3d" for i in (1, 2, 3)}
    with pytest.raises(soilgen.SoilgenError, match="do not determine p_mean_eff"):
        soilgen.solve("triaxial", given, ["p_mean_eff"])


def test_a_table_named_as_on_windows(tmp_path, sheet):
    (tmp_path / "data").mkdir()
    sheet([TABLE_SOLUTION["table"]["columns"], *TABLE_SOLUTION["table"]["rows"]], "data/a.csv")
    fields = TABLE_SOLUTION | {"table": {"test": "proctor", "file": "data\\a.csv"}}
    assert 0.142 < solution_from(Fields(fields), tmp_path, []).read["w_opt"][0] < 0.164
