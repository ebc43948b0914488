import csv
import json
import os
import subprocess
import sys

import openpyxl
import pypandoc
import pytest
from lms_checks import assert_both_exports_fit, power_in, right_choice, variant
from lms_readers import canvas_groups, flattened, moodle_questions
from places import SHARED

import soilgen

SAMPLES = SHARED / "lms/samples"
SPEC = """
title = "A/B {1:NUMERICAL:=1} {#1} <b>]]>"
question = [
  { problem = "core-cutter", marks = [1.5, 2, 2, 2], choices = ["b"] },
  { model = "consolidation", given = ["c_v", "m_v"], ask = ["k"] },
  { problem = "reclaimed-sand" },
]
"""
PEOPLE = [
    ("0090001", "Alpha", "s1@example.com", "501"),
    ("0090002", "Bravo", "s2@example.com", "502"),
]


@pytest.fixture
def online(set_exam, tmp_path):
    key = set_exam(SPEC, students=3, format="moodle,canvas")
    return tmp_path / "exam", key


def test_the_concept_questions_export_to_both(set_exam, tmp_path):
    """test_bank.py exports each numeric problem."""
    concepts = [p["id"] for p in soilgen.list()["problems"] if p["kind"] == "concept"]
    spec = "".join(f'[[question]]\nproblem = "{name}"\n' for name in concepts)
    key = set_exam(spec, "concepts", students=1, format="moodle,canvas")
    assert_both_exports_fit(tmp_path / "concepts", key)


def test_qti2latex_reads_a_package(tmp_path):
    """Its reader takes whole marks only, though Canvas takes halves."""
    (tmp_path / "spec.toml").write_text(
        SPEC.replace("[1.5,", "[1,").replace("reclaimed-sand", "field-vane")
    )
    folder = tmp_path / "exam"
    soilgen.exam(tmp_path / "spec.toml", folder, students=2, seed=1, format="canvas")
    key = json.loads((folder / "key.json").read_text(encoding="utf-8"))
    command = [
        sys.executable,
        "-c",
        "import qti2latex; qti2latex.main()",
        "canvas.zip",
        "-o",
        "read.tex",
    ]
    settings = os.environ | {"PYPANDOC_PANDOC": pypandoc.get_pandoc_path()}
    subprocess.run(
        [*command, "--choose-item", "1"], cwd=folder, check=True, capture_output=True, env=settings
    )
    read = (folder / "read.tex").read_text(encoding="utf-8")
    assert read.count(f"Variant {key['papers'][0]['code']}-") == 7
    assert "includegraphics" in read


def test_moodle_names_a_mistake_and_keeps_text_as_text(online):
    folder, key = online
    category, text, gaps, _ = next(moodle_questions(folder / "moodle.xml"))
    assert category.startswith("$course$/top/A//B {1:NUMERICAL:=1} {#1} <b>]]> (export ")
    assert [gap.weight for gap in gaps] == [3, 4, 4, 4]
    assert gaps[0].mark(variant(key, text)[0]["value"] / 4) == (
        0,
        "The diameter is used as the radius.",
    )


def answers(parts, slip):
    """A choice by its words. With a slip, the first answer is low, and the void ratio follows."""
    typed = [right_choice(p) if "choices" in p else f"{p['value']:.4g}" for p in parts]
    if slip and len(parts) == 4:
        typed[0], typed[2] = (
            f"{0.9 * parts[0]['value']:.4g}",
            f"{(1 + parts[2]['value']) / 0.9 - 1:.4g}",
        )
    return typed


def marks(folder, path, **policy):
    result = soilgen.grade(folder, path, feedback="none", **policy)
    return {
        s["student"]: [(p["label"], p["verdict"], p["marks"]) for p in s["parts"]]
        for s in result["students"]
    }


def table(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.reader(file))


@pytest.fixture
def plain(online, sheet):
    """Alpha has paper 1 and slips; Bravo has paper 2."""
    folder, key = online
    labels = [
        part["label"] for question in key["papers"][0]["questions"] for part in question["parts"]
    ]
    rows = [
        [
            person[0],
            paper["code"],
            *(a for q in paper["questions"] for a in answers(q["parts"], person is PEOPLE[0])),
        ]
        for person, paper in zip(PEOPLE, key["papers"], strict=False)
    ]
    expected = marks(folder, sheet([["student", "code", *labels], *rows], "plain.csv"))
    assert [verdict for _, verdict, _ in expected["0090001"][:3]] == [
        "wrong",
        "correct",
        "follow_through",
    ]
    return labels, rows, expected


def moodle_rows(folder, key, *, with_text=True):
    questions = [flattened(text) for _, text, _, _ in moodle_questions(folder / "moodle.xml")]
    header = [
        "Last name",
        "First name",
        "ID number",
        "Email address",
        "Status",
        "Started",
        "Completed",
        "Duration",
        "Grade/10.00",
    ]
    slots = (3, 1, 2)  # the quiz need not have the exam's order
    rows = [
        [
            *header,
            *(f"{word} {n}" for n in (1, 2, 3) for word in ["Question"] * with_text + ["Response"]),
        ]
    ]

    def attempt(person, place, started, slip):
        cells = []
        for text in (questions[3 * (slot - 1) + place] for slot in slots):
            typed = answers(variant(key, text), slip)
            cells += [text] * with_text + [
                "; ".join(f"part {n}: {a}" for n, a in enumerate(typed, 1))
            ]
        return [
            "Sample",
            person[1],
            person[0],
            person[2],
            "Finished",
            started,
            started,
            "1 min",
            "0",
            *cells,
        ]

    return [
        *rows,
        attempt(PEOPLE[0], 0, "10 March 2026  1:15 PM", True),
        attempt(PEOPLE[0], 2, "10 March 2026  9:15 AM", False),
        attempt(PEOPLE[1], 1, "2 March 2026  9:15 AM", False),
        [
            "Sample",
            "Delta",
            "0090004",
            "s4@example.com",
            "In progress",
            "2 March 2026  9:15 AM",
            *"-" * (len(rows[0]) - 6),
        ],
    ]


def test_moodles_responses(online, plain, sheet):
    folder, key = online
    path = sheet(moodle_rows(folder, key))
    assert marks(folder, path) == plain[2]
    rows = table(folder / "marks" / "moodle-import.csv")
    assert rows[0][::2] == ["ID number", "Feedback"]
    assert [row[:2] for row in rows[1:]] == [["0090002", "14.5"], ["0090001", "13"]]
    assert "follows from your answer to 1a" in rows[2][2]
    assert {verdict for _, verdict, _ in marks(folder, path, attempt="first")["0090001"]} == {
        "correct"
    }


def test_canvas_student_analysis(online, plain, sheet):
    folder, key = online
    items = [item for group in canvas_groups(folder / "canvas.zip") for item in group]
    header = [
        "name",
        "id",
        "sis_id",
        "section",
        "section_id",
        "section_sis_id",
        "submitted",
        "attempt",
    ]
    header += [
        cell
        for n, item in enumerate(items)
        for cell in (f"{7000 + n}: {flattened(item.text)}", "2.0")
    ]
    cells = []
    for n, item in enumerate(items):
        (part,) = variant(key, item.text)
        typed = item.right or f"{part['value'] / 10 ** power_in(item.text):.4f}"
        cells += (
            [typed, "2.0"] if n % 3 == n // 3 % 3 else ["", ""]
        )  # each part is of another variant
    first = ["" if n % 2 == 0 else cell for n, cell in enumerate(cells)]
    rows = [
        ["Bravo Sample", "502", "0090002", "A", "41", "", "", n, *each, 0, 0, 0]
        for n, each in ((2, cells), (1, first))
    ]
    assert marks(folder, sheet([[*header, "n correct", "n incorrect", "score"], *rows])) == {
        "0090002": plain[2]["0090002"]
    }
    rows = table(folder / "marks" / "canvas-import.csv")
    assert rows[0][:5] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    assert rows[1:] == [
        ["    Points Possible", "", "", "", "", "14.5"],
        ["Bravo Sample", "502", "0090002", "", "A", "14.5"],
    ]


@pytest.mark.parametrize(
    "lead", [["Timestamp", "Email Address", "Score"], ["Timestamp", "Username", "Total score"]]
)
def test_google_forms(online, plain, sheet, lead):
    labels, rows, expected = plain
    header = [*lead, "Student ID", "Variant", *(f"{label} Your answer" for label in labels)]
    filled = [
        ["3/2/2026 9:10:05", p[2], "0 / 4", *row] for p, row in zip(PEOPLE, rows, strict=True)
    ]
    assert marks(online[0], sheet([header, *filled])) == expected


def test_microsoft_forms(online, plain, tmp_path):
    labels, rows, expected = plain
    book, titles = openpyxl.Workbook(), ["Student ID", "Variant", *labels]
    own = [
        "ID",
        "Start time",
        "Completion time",
        "Email",
        "Name",
        "Total points",
        "Quiz feedback",
        "Last modified time",
    ]
    book.active.append(
        [*own, *(lead + title for title in titles for lead in ("", "Points - ", "Feedback - "))]
    )
    for n, row in enumerate(rows, 1):
        book.active.append(
            [n, "", "", "anonymous", "", 0, "", "", *(c for cell in row for c in (cell, 0, ""))]
        )
    book.save(tmp_path / "forms.xlsx")
    assert marks(online[0], tmp_path / "forms.xlsx") == expected


def test_the_wrong_download_says_which_to_make(online, sheet):
    folder, key = online
    grades = [
        ["Last name", "First name", "Email address", "Grade/10.00", "Q. 1 /3.33"],
        ["A", "B", "c@example.com", 1, 1],
    ]
    for rows in (grades, moodle_rows(folder, key, with_text=False)):
        with pytest.raises(soilgen.SoilgenError, match=r"choose Responses, tick .* question text"):
            marks(folder, sheet(rows))
    with pytest.raises(soilgen.SoilgenError, match="Student Analysis"):
        marks(folder, sheet([["Student", "ID", "Section", "Quiz (81)"], ["A, B", 1, "", 2]]))


ROSTERS = {
    "moodle": (
        "First name,Last name,ID number,Email "
        "address,Groups\nAlpha,Sample,0090001,s1@example.com,A\nBravo,Sample,,s2@example.com,\n"
    ),
    "canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (1),Quiz (1)\n,,,,,,Manual Posting\n   "
        " Points Possible,,,,,1,1\n"
        '"Sample, Alpha",501,0090001,s1,A,,EX\n"Sample, Bravo",502,,s2,B,,\n"Student, '
        'Test",599,,0f,A,,\n'
    ),
}


@pytest.mark.parametrize(
    ("lms", "second", "back"),
    [
        ("moodle", "s2@example.com", ["s2@example.com", "0"]),
        ("canvas", "502", ["Bravo Sample", "502", "", "s2", "B", "0"]),
    ],
)
def test_rosters_and_the_marks_back(set_exam, sheet, tmp_path, lms, second, back):
    (tmp_path / "roster.csv").write_text(ROSTERS[lms], encoding="utf-8-sig")
    key = set_exam(SPEC, roster=tmp_path / "roster.csv")
    assert [(p["student"], p["name"]) for p in key["papers"]] == [
        ("0090001", "Alpha Sample"),
        (second, "Bravo Sample"),
    ]
    marks(tmp_path / "exam", sheet([["student", "1a"], ["0090001", ""], [second, "9"]]))
    rows = table(tmp_path / "exam" / "marks" / f"{lms}-import.csv")
    assert rows[-1][: len(back)] == back
    assert "0090001" not in str(rows)


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample files are not here")
def test_the_samples_are_each_recognised(online, set_exam):
    for name, count in (("moodle-participants.csv", 5), ("canvas-gradebook-export.csv", 3)):
        assert len(set_exam(SPEC, name, roster=SAMPLES / name)["papers"]) == count
    for name, says in {
        "moodle-grades-report.csv": "Grades report",
        "moodle-responses.csv": "no question text",
        "moodle-responses.xlsx": "no question text",
        "moodle-responses-with-question-text.csv": "no question in it has the code",
        "canvas-student-analysis.csv": "no question in it has the code",
        "google-forms-sheet.csv": "has the code 'V001'",
        "google-forms-download.csv": "has the code 'V001'",
        "microsoft-forms.xlsx": "has the code 'V001'",
    }.items():
        with pytest.raises(soilgen.SoilgenError, match=says):
            marks(online[0], SAMPLES / name)
