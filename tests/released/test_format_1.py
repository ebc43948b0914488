"""Files that were written for format 1 open in every later release, and give the same marks.

Never write the fixture again: a new format gets a folder of its own.
"""

import csv
import json
import shutil

from places import FIXTURES

import soilgen

FIXTURE = FIXTURES / "format-1"


def test_the_key_gives_the_marks_that_were_worked_out_apart(tmp_path):
    shutil.copy(FIXTURE / "review.csv", tmp_path)
    result = soilgen.grade(FIXTURE, FIXTURE / "responses.csv", tmp_path, feedback="html")
    with (FIXTURE / "expected.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    assert [
        (student["student"], part["label"], part["verdict"], part["marks"], part["mistake"] or "")
        for student in result["students"]
        for part in student["parts"]
    ] == [(*row[:3], float(row[3]), row[4]) for row in rows]
    assert [student["total"] for student in result["students"]] == [15, 4.5, 6.5, 6]
    assert result["warnings"] == []
    assert "Give one value." in (tmp_path / "feedback" / "009.html").read_text(encoding="utf-8")


def test_the_spec_and_its_problems_add_a_late_student_to_the_key(tmp_path, sheet):
    shutil.copy(FIXTURE / "key.json", tmp_path)
    roster, bank = sheet([["student"], ["011"]]), FIXTURE / "problems"
    soilgen.exam(FIXTURE / "spec.toml", tmp_path, roster=roster, bank=bank, format="json")
    issued, (*kept, late) = (
        json.loads((folder / "key.json").read_bytes())["papers"] for folder in (FIXTURE, tmp_path)
    )
    assert (kept, late["student"]) == (issued, "011")


def test_the_solution_goes_wrong_at_its_second_step():
    (report,) = soilgen.check(FIXTURE / "solution.toml")["solutions"]
    assert [step["verdict"] for step in report["steps"]] == ["ok", "error", "carried"]
