"""Set the exam, have each kind of student sit it, and have it marked."""

import csv
import json
import random
import tempfile
from dataclasses import dataclass
from pathlib import Path

import soilgen

from .pad import WORKINGS, Plan
from .students import KINDS, Attempt, distance, work

DRAWS = 200  # a question that gives no student of a kind in so many draws is left blank


@dataclass(frozen=True)
class Case:
    """One student's attempt at one question, and what the marker made of it."""

    kind: str
    student: str
    question: dict
    attempt: Attempt
    marked: list  # the parts, as `grade` returns them

    @property
    def problem(self):
        return self.question["problem"]

    def __str__(self):
        attempt, pad = self.attempt, self.attempt.pad
        about = filter(None, (self.kind, attempt.detail, attempt.step))
        given = ", ".join(f"{name} = {text}" for name, text in self.question["given"].items())
        lines = [f"{self.problem}, student {self.student}: {'; '.join(about)}", f"  given: {given}"]
        if pad:
            steps = ", ".join(f"{name} = {value:g}" for name, value in pad.steps.items())
            lines.append(f"  route: {'; '.join([*pad.routes, f'rounding: {pad.plan.habit}'])}")
            lines.append(f"  steps: {steps}")
        for part, mark in zip(self.question["parts"], self.marked, strict=True):
            lines.append(
                f"  {mark['label']} {part['quantity']} = {mark['answer']}: {mark['verdict']}, "
                f"{mark['marks']:g}/{mark['out_of']:g}. {mark['reason']}"
            )
        return "\n".join(lines)


def set_exam(folder, students, seed, problems=None):
    """Set an exam of the problems, or of all that have a working, unless the folder has one."""
    folder = Path(folder)
    if (folder / "key.json").exists():
        return folder
    questions = (f'[[question]]\nproblem = "{name}"\n' for name in problems or sorted(WORKINGS))
    with tempfile.TemporaryDirectory() as scratch:
        spec = Path(scratch) / "exam.toml"
        spec.write_text('title = "Textbook class"\n' + "".join(questions), encoding="utf-8")
        soilgen.exam(spec, folder, students=students, seed=seed, format="json")
    return folder


def questions_in(folder, students=None, problems=None):
    papers = json.loads((Path(folder) / "key.json").read_text(encoding="utf-8"))["papers"]
    return [
        (paper["student"], question)
        for paper in papers[:students]
        for question in paper["questions"]
        if question["problem"] in (problems or WORKINGS)
    ]


def disagreements(folder, students=None, problems=None, draws=6):
    """Where a right student who rounds nothing misses the key. There should be none."""
    found = {}
    for student, question in questions_in(folder, students, problems):
        allowed = WORKINGS[question["problem"]].agreement
        for draw in range(draws):
            attempt = work(question, Plan(f"{student} {draw}", "exact"))
            for part, answer in zip(question["parts"], attempt.answers, strict=True):
                if distance(part, answer, part["value"]) > allowed:
                    found[student, part["label"]] = (
                        f"{question['problem']}, student {student}: {part['quantity']} is "
                        f"{answer} by {attempt.pad.routes}, and {part['value']} in the key"
                    )
    return list(found.values())


def typed(answer, unit):
    return answer if isinstance(answer, str) else f"{answer:.12g} {unit}".strip()


def marks_for(folder, rows):
    with tempfile.TemporaryDirectory() as scratch:
        sheet = Path(scratch) / "responses.csv"
        with sheet.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([("student", "question", "answer"), *rows])
        result = soilgen.grade(folder, sheet, Path(scratch) / "marks", feedback="none")
    return {
        (student["student"], part["label"]): part
        for student in result["students"]
        for part in student["parts"]
    }


def sit(folder, seed, students=None, problems=None, kinds=None):
    """Every paper is sat once by each kind of student. Half of the attempts type their units."""
    questions, cases = questions_in(folder, students, problems), []
    for kind in kinds or KINDS:
        attempts, rows = [], []
        for student, question in questions:
            rng = random.Random(f"{seed} {kind} {student} {question['problem']}")
            attempt = next(filter(None, (KINDS[kind](question, rng) for _ in range(DRAWS))), None)
            if attempt is None:
                continue
            attempts.append((student, question, attempt))
            units = rng.random() < 0.5
            for part, answer in zip(question["parts"], attempt.answers, strict=True):
                unit = part.get("unit", "") if units else ""
                rows.append((student, part["label"], typed(answer, unit)))
        marks = marks_for(folder, rows) if rows else {}
        for student, question, attempt in attempts:
            marked = [marks[student, part["label"]] for part in question["parts"]]
            cases.append(Case(kind, student, question, attempt, marked))
    return cases
