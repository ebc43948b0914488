"""What is on file after a marking states the policy, has clean numbers, and agrees with itself."""

import csv
import json
import re
import shutil

import openpyxl
import pytest
from pypdf import PdfReader

import soilgen
from soilgen.commands import marks_folder

VANE = 'question = [{ problem = "field-vane", marks = [2, 2] }]'


@pytest.fixture
def grade(set_exam, sheet, tmp_path):
    """Marks students who have both parts right, unless their answers are given."""
    papers = set_exam(VANE, students=2)["papers"]
    right = [f"{part['value']:.4g}" for part in papers[0]["questions"][0]["parts"]]

    def run(students=("001",), answers=right, **more):
        rows = [[student, papers[0]["code"], *answers] for student in students]
        path = sheet([["student", "code", "1a", "1b"], *rows])
        return soilgen.grade(tmp_path / "exam", path, tmp_path / "marks", **more)

    return run


def feedback_in(tmp_path):
    return sorted(path.name for path in tmp_path.glob("marks/feedback/*"))


def test_the_report_and_the_feedback_give_the_policy(grade, tmp_path):
    policy = {"tolerance": 2, "follow_through": "75%", "void": ["1b"], "accept": ["1a:sign"]}
    grade(**policy, require_units=False, attempt="first", figures=3)
    report = (tmp_path / "marks/report.html").read_text(encoding="utf-8")
    html = (tmp_path / "marks/feedback/001.html").read_text(encoding="utf-8")
    pdf = " ".join(PdfReader(tmp_path / "marks/feedback/001.pdf").pages[0].extract_text().split())
    for words in ("within 2 % of the key", "count for no one: 1b", "figures required are 3"):
        assert all(words in text for text in (report, html, pdf))
    for words in ("earns 75 % of the marks", "sign in 1a", "the first counts", "earn half marks"):
        assert words in report
        assert words not in html
    grade(answers=["1", "1"], follow_through="half", feedback="html")
    html = (tmp_path / "marks/feedback/001.html").read_text(encoding="utf-8")
    assert "same question earns half marks" in html


@pytest.mark.parametrize(
    ("marks", "total"), [([0.1, 0.2, 0.3, 0.7], 1.3), ([10 / 3, 10 / 3, 10 / 3, 1], 11)]
)
def test_totals_carry_no_dust(set_exam, sheet, tmp_path, marks, total):
    key = set_exam(f'question = [{{ problem = "core-cutter", marks = {marks} }}]', students=3)
    rows = [
        [p["student"], *(f"{a['value']:.4g}" for a in p["questions"][0]["parts"])]
        for p in key["papers"]
    ]
    path, out = sheet([["student", "1a", "1b", "1c", "1d"], *rows]), tmp_path / "exam/marks"
    result = soilgen.grade(tmp_path / "exam", path, feedback="html", unit_slip="33.3%")
    assert {(s["total"], s["out_of"]) for s in result["students"]} == {(total, total)}
    assert (result["report"]["mean"], result["report"]["deviation"]) == (total, 0)
    assert not re.search(r"\.\d{10}", json.dumps(result | {"files": [], "warnings": []}))
    assert openpyxl.load_workbook(out / "gradebook.xlsx").active["D2"].value == total
    for name, column in (("gradebook.csv", 3), ("moodle-import.csv", 1), ("canvas-import.csv", 5)):
        lines = (out / name).read_text(encoding="utf-8-sig").splitlines()
        assert {row[column] for row in csv.reader(lines[1:])} == {str(total)}
    assert f">{total} of {total} marks<" in (out / "feedback/001.html").read_text(encoding="utf-8")


def test_marks_entered_as_thirds_add_up(grade, sheet, tmp_path):
    (tmp_path / "marks").mkdir()
    rows = [["student", "label", "marks"], ["001", "1a", "1/3"], ["001", "1b", "5/3"]]
    sheet(rows, "marks/review.csv")
    assert [grade(feedback="none")["students"][0]["total"] for _ in range(2)] == [2, 2]


def test_a_regrade_leaves_no_stale_feedback(grade, tmp_path):
    grade(["001", "zoë@x.org", "Дарья"])
    assert len(feedback_in(tmp_path)) == 6
    grade(void=["1b"], feedback="html")
    assert feedback_in(tmp_path) == ["001.html"]
    grade(void=["1b"], feedback="none")  # the same marks, so it still holds
    assert feedback_in(tmp_path) == ["001.html"]
    grade(feedback="none")
    assert not (tmp_path / "marks/feedback").exists()


def test_a_regrade_removes_nothing_of_the_instructors(grade, tmp_path):
    grade()
    folder = tmp_path / "marks/feedback"
    shutil.copy(folder / "001.pdf", folder / "001-appeal.pdf")
    own = {folder / "002.html": "<p>Mine</p>", folder / "003.pdf": "Typst", folder / "a.txt": ""}
    own[tmp_path / "marks/canvas-import.csv"] = "Student,ID\r\n"
    for path, text in own.items():
        path.write_text(text)
    warnings = " ".join(grade(answers=["", ""], feedback="none")["warnings"])
    assert feedback_in(tmp_path) == ["001-appeal.pdf", "002.html", "003.pdf", "a.txt"]
    assert [path.name for path in tmp_path.glob("marks/*-import.csv")] == ["canvas-import.csv"]
    assert "'001-appeal.pdf'" in warnings
    assert "canvas-import.csv is not from this marking" in warnings


def test_a_regrade_that_stops_leaves_nothing_stale_to_send_out(grade, tmp_path, monkeypatch):
    write_whole = marks_folder.write_whole

    def until_the_reasons(path, content):
        if path.name == "reasons.csv":
            raise KeyboardInterrupt
        write_whole(path, content)

    grade(feedback="html")
    monkeypatch.setattr(marks_folder, "write_whole", until_the_reasons)
    with pytest.raises(KeyboardInterrupt):
        grade(void=["1b"], feedback="html")
    assert feedback_in(tmp_path) == list(tmp_path.glob("marks/*-import.csv")) == []


def test_a_late_student_gets_a_row_and_an_absent_one_does_not(set_exam, sheet, tmp_path):
    people = [["student", "name"], ["1", "Ann"], ["2", "Bo"], ["3", "Zoë"]]
    set_exam(VANE, roster=sheet(people[:3], "roster.csv"), format="md,moodle")
    path = tmp_path / "exam/responses.csv"
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:2]))
    (warning,) = set_exam(VANE, roster=sheet(people, "roster.csv"))["warnings"]
    assert "--format md,moodle" in warning
    (warning,) = set_exam(VANE, roster=tmp_path / "roster.csv", format="md,moodle")["warnings"]
    assert "no row for 2." in warning
    rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    assert [row[:2] for row in rows] == [people[0], people[1], people[3]]
