import csv
import json
from functools import partial

import pytest
from places import SHARED

import soilgen

grade = partial(soilgen.grade, feedback="none")


def key_of(folder, *parts, **more):
    """A key with no more than the interface promises."""
    parts = [
        {"label": f"1{'abc'[i]}", "quantity": "x", "value": value, "unit": unit, "marks": 2} | more
        for i, (value, unit) in enumerate(parts)
    ]
    papers = [
        {
            "student": student,
            "code": code,
            "questions": [{"parts": [p | {"value": p["value"] * scale} for p in parts]}],
        }
        for student, code, scale in (("007", "K7Q2", 1), ("008", "M3XD", 2))
    ]
    (folder / "key.json").write_text(json.dumps({"format": 1, "papers": papers}))
    return folder


def totals(result):
    return {student["student"]: student["total"] for student in result["students"]}


@pytest.fixture
def exam(tmp_path):
    return key_of(tmp_path, (100, "kPa"), (0.5, ""))


@pytest.mark.parametrize(
    ("value", "unit", "typed", "verdict"),
    [
        (100, "kPa", "101", "correct"),
        (100, "kPa", "101.1", "wrong"),
        (100, "kPa", "99", "correct"),
        (100, "kPa", "98.9", "wrong"),
        (-25, "kPa", "−25 kPa", "correct"),
        (-19.6, "kPa", "19.6 kPa", "wrong"),
        (-12.5, "kPa", "'-12.5", "correct"),
        *(
            (1250, "kPa", typed, "correct")
            for typed in (
                "1 250 kPa",
                "1,250",
                "1.25 MPa",
                "sigma1 = 1250 KN/m2",
                "σ₁′ ≈ 1250",
                "1250 kPa.",
            )
        ),
        (1250, "kPa", "1250 Pa", "partial"),
        (98.07, "kPa", "1.0 kg/cm2", "correct"),
        (18.5, "kN/m^3", "18,5 kN/m³", "correct"),
        (18.5, "kN/m^3", "117.8 pcf", "correct"),
        (18.5, "kN/m^3", "18.5 kPa", "partial"),
        (1.6, "g/cm^3", "1.6 Mg/m3", "correct"),
        (2.5e-6, "m/s", "2.5 x 10^-6 m/s", "correct"),
        (3e-7, "m/s", "3 e-7", "correct"),
        (2e-9, "m/s", "0", "wrong"),
        (2e-9, "m/s", "5e-9", "wrong"),
        (138, "mm", "138*10^-3 m", "correct"),
        (3.2, "m^2/year", "3.2 m2/yr", "correct"),
        (30, "%", "0.30", "correct"),
        (30, "%", "0.3 %", "wrong"),
        (0.65, "", "65%", "correct"),
        (25.9, "deg", "25°54'", "correct"),
        (32, "deg", "32 %", "partial"),
        (0, "kPa", "0", "correct"),
        (1.4e-14, "kPa", "0", "correct"),
        (85, "kPa", "0 kPa*m/nm", "wrong"),
        *(
            (85, "kPa", typed, "review")
            for typed in (
                "80 or 85",
                "see my sheet",
                "2^30^5 kPa",
                "print(85)",
                "c = 80 or c = 85",
                "85 kilopaskal",
            )
        ),
        (1.91, "g/cm^3", "rho = 1950/1021 = 1.91", "correct"),
        (85, "kPa", "-", "blank"),
        (85, "kPa", "", "blank"),
    ],
)
def test_verdicts(tmp_path, sheet, value, unit, typed, verdict):
    result = grade(key_of(tmp_path, (value, unit)), sheet([["student", "1a"], ["007", typed]]))
    (part,) = result["students"][0]["parts"]
    assert (part["verdict"], part["marks"]) == (
        verdict,
        {"correct": 2, "partial": 1}.get(verdict, 0),
    )


def test_the_published_typed_answers(tmp_path, sheet):
    cases = SHARED / "cases/typed-answers.csv"
    if not cases.is_file():
        pytest.skip("the published answers are not here")
    for case in csv.DictReader(cases.read_text(encoding="utf-8").splitlines()):
        value, _, unit = case["key"].partition(" ")
        key = key_of(tmp_path, (float(value), unit))
        (part,) = grade(key, sheet([["student", "1a"], ["007", case["typed"]]]))["students"][0][
            "parts"
        ]
        assert part["verdict"] == case["verdict"], case


def test_a_plane_is_the_same_after_half_a_turn(tmp_path, sheet):
    key = key_of(tmp_path, (-10.9, "deg"), (-10.9, "deg"), period=180)
    assert totals(grade(key, sheet([["student", "1a", "1b"], ["007", "169.1", "79.1"]]))) == {
        "007": 2
    }


def test_the_instructor_can_set_the_tolerance(exam, sheet):
    assert totals(grade(exam, sheet([["student", "1a"], ["007", "104"]]), tolerance=5)) == {
        "007": 2
    }


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("student,1a,1b\n007,100,0.5\n008,100,1\n", "utf-8"),
        ("student,question,answer\n007,1a,100\n008,1b,1\n007,1b,0.5\n", "utf-8-sig"),
        (
            "Marks for the quiz\r\n\r\nStudent ID;Q1(a);1B;\r\n7;100;0,5;\r\n;;;\r\n8;100;1;\r\n",
            "utf-16",
        ),
        ("student\t1a\t1b\n007\t100 kN/m²\t0.5\n008\t\t1\n", "cp1252"),
        ("code,1a,1b\nk7q2,100,0.5\nM3XD,100,1\n", "utf-8"),
    ],
)
def test_layouts_and_encodings(exam, text, encoding):
    (exam / "sheet.csv").write_bytes(text.encode(encoding))
    assert totals(grade(exam, exam / "sheet.csv")) == {"007": 4, "008": 2}


def test_a_code_says_which_paper_a_student_had(exam, sheet):
    rows = [
        ["student", "code", "question", "answer"],
        ["S1", "M3XD", "1a", "200"],
        ["S1", "", "1b", "1"],
        ["008", "K7Q2", "1a", "100"],
    ]
    assert totals(grade(exam, sheet(rows))) == {"S1": 4, "008": 2}


def test_nothing_is_dropped_in_silence(exam, sheet):
    result = grade(
        exam,
        sheet([["student", "1a", "9z"], ["007", "1", ""], ["007", "100", ""], ["999", "100", ""]]),
    )
    assert totals(result) == {"007": 2}
    assert result["missing"] == ["008"]
    for words in ("'9z'", "headed 1b", "answers 1a again", "student '999'", "no row for 008"):
        assert words in " ".join(result["warnings"])


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("student,1a,1b\n007,100,0,5\n", "line 2: '5' is under no heading"),
        ("who,1a\n007,1\n", "heading student"),
        ("student,1a,1a\n", "stands twice"),
        ("student,x\n007,1\n", "no column is a part"),
        ('student,1a\n007,"100\n008,200\n', "quotation"),
        ("student,1a\n", "no row belongs"),
        ("PK\x03\x04", "workbook"),
    ],
)
def test_a_bad_sheet_is_refused(exam, text, says):
    (exam / "sheet.csv").write_text(text)
    with pytest.raises(soilgen.SoilgenError, match=says):
        grade(exam, exam / "sheet.csv")


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ('"format": 1', '"format": 2', "Upgrade"),
        ("}]}]}]}", "", "damaged"),
        ('"kPa"', '"9**9**9"', "the unit"),
        ('"value": 100', '"value": NaN', "must be a number"),
    ],
)
def test_a_bad_key_is_refused(exam, sheet, old, new, says):
    (exam / "key.json").write_text((exam / "key.json").read_text().replace(old, new))
    with pytest.raises(soilgen.SoilgenError, match=says):
        grade(exam, sheet([["student", "1a"], ["007", "1"]]))


def test_students_text_is_inert_in_the_marks(exam, sheet):
    grade(exam, sheet([["student", "name", "1a"], ["007", "@SUM(A1)", "=cmd|x"]]))
    with (exam / "marks" / "reasons.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["answer"] == "'=cmd|x"
    with (exam / "marks" / "gradebook.csv").open(encoding="utf-8-sig") as file:
        row = next(csv.DictReader(file))
    assert (row["name"], row["total"], row["to_review"]) == ("'@SUM(A1)", "0", "1a")


def test_the_sheet_is_never_written_over(exam, sheet):
    answers = sheet([["student", "1a"], ["007", "100"]], "gradebook.csv")
    with pytest.raises(soilgen.SoilgenError, match="written over"):
        grade(exam, answers, exam)
    assert answers.read_text().startswith("student,1a")


@pytest.mark.parametrize(("factor", "figures", "total"), [(1, 17, 100), (1, 3, 100)])
def test_the_sample_exam_against_its_own_key(tmp_path, sheet, factor, figures, total):
    soilgen.exam(out=tmp_path, students=30, seed=5, format="json")
    rows = [
        [paper["student"], part["label"], f"{factor * part['value']:.{figures}g} {part['unit']}"]
        for paper in json.loads((tmp_path / "key.json").read_text())["papers"]
        for question in paper["questions"]
        for part in question["parts"]
    ]
    result = grade(tmp_path, sheet([["student", "question", "answer"], *rows]))
    assert list(totals(result).values()) == [total] * 30


def test_a_swapped_paper_keeps_the_name_and_shows_who_is_absent(set_exam, sheet, tmp_path):
    roster = sheet([["student", "name"], ["1", "Ann"], ["2", "Bo"], ["3", "Cy"]], "roster.csv")
    papers = set_exam('question = [{ problem = "field-vane" }]', roster=roster)["papers"]
    result = grade(
        tmp_path / "exam", sheet([["student", "code", "1a"], ["1", papers[1]["code"], "9"]])
    )
    assert [(s["student"], s["name"]) for s in result["students"]] == [("1", "Ann")]
    assert result["missing"] == ["2", "3"]


def test_a_code_used_twice_and_an_empty_row_are_flagged(exam, sheet):
    result = grade(exam, sheet([["student", "code", "1a"], ["A", "K7Q2", "1"], ["B", "K7Q2", ""]]))
    assert "A and B are all marked on paper K7Q2" in " ".join(result["warnings"])
    assert "no answers for B" in " ".join(result["warnings"])


def test_the_reason_names_a_sign_or_a_power_of_ten(exam, sheet):
    result = grade(exam, sheet([["student", "1a", "1b"], ["007", "0.1", "-0.5"]]))
    first, second = (part["reason"] for part in result["students"][0]["parts"])
    assert "factor of 1000" in first
    assert "sign" in second
