"""A sheet of responses, wide or long, matched to the papers that were issued."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from soilgen.errors import BadFile, listed, quoted, some
from soilgen.records.key import Key, KeyPaper
from soilgen.records.tables import read_class_table

_IDENTITY = ("student", "name", "code")


@dataclass
class Script:
    """One student's answers."""

    student: str
    name: str
    paper: KeyPaper
    answers: dict[str, str] = field(default_factory=dict)


def read_scripts(path: Path, key: Key, warnings: list[str]) -> list[Script]:
    table = read_class_table(path, ("student", "code"), warnings)
    labels = {part.label for paper in key.papers for part in paper.parts}
    is_long = {"question", "answer"} <= set(table.columns)
    columns = [column for column in table.columns if column not in _IDENTITY]
    if not is_long:
        _check_columns(path, columns, labels, warnings)
    papers, scripts = _Papers(key), dict[str, Script]()
    for line, row in table.rows:
        place = table.place(line)
        answers = (
            {row.get("question", ""): row.get("answer", "")}
            if is_long
            else {c: row.get(c, "") for c in columns}
        )
        if (found := papers.script(row, place, warnings)) is None:
            continue
        script = scripts.setdefault(found.student, found)
        if script.paper is not found.paper and row.get("code"):
            raise BadFile(
                f"{place}: {quoted(script.student)} has another paper's code higher up. "
                "Keep the right one."
            )
        changed = []
        for heading, answer in answers.items():
            if (label := _label(heading, labels)) is None:
                if is_long:
                    warnings.append(
                        f"{place}: there is no part {quoted(heading)}, so the row is not marked."
                    )
            elif answer:
                changed += [label] * (script.answers.get(label, answer) != answer)
                script.answers[label] = answer
        if changed:
            warnings.append(
                f"{place}: {quoted(script.student)} answers {listed(changed)} again. "
                "The later answer counts."
            )
    if not scripts:
        raise BadFile(
            f"{path}: no row belongs to a paper in the key. {''.join(warnings[-1:])}".strip()
        )
    _check_scripts(list(scripts.values()), warnings)
    return list(scripts.values())


def _check_scripts(scripts: list[Script], warnings: list[str]) -> None:
    holders: dict[str, list[str]] = {}
    for script in scripts:
        holders.setdefault(script.paper.code, []).append(script.student)
    for code, students in holders.items():
        if len(students) > 1:
            warnings.append(f"{some(students)} are all marked on paper {code}. Check their codes.")
    if empty := [script.student for script in scripts if not script.answers]:
        warnings.append(
            f"There are no answers for {some(empty)}. They get 0; "
            "remove the rows of any who were absent."
        )


def _label(heading: str, labels: set[str]) -> str | None:
    """`Q1(a)` is 1a, and so is `1` if the question has no other part."""
    plain = re.sub(r"^q(uestion)?|[\s_().]", "", heading.lower())
    if plain + "b" not in labels and plain + "a" in labels:
        return plain + "a"
    return plain if plain in labels else None


def _check_columns(path: Path, columns: list[str], labels: set[str], warnings: list[str]) -> None:
    found = [label for column in columns if (label := _label(column, labels))]
    if not found:
        raise BadFile(
            f"{path}: no column is a part of this exam. "
            "Head them 1a, 1b and so on, or use the three columns student, question and answer."
        )
    if twice := sorted({label for label in found if found.count(label) > 1}):
        raise BadFile(f"{path}: more than one column is part {twice[0]}. Keep one.")
    if others := [quoted(column) for column in columns if not _label(column, labels)]:
        warnings.append(
            f"{path.name}: these columns match no part, and are not marked: {listed(others)}."
        )
    if absent := sorted(labels - set(found), key=lambda label: (len(label), label)):
        warnings.append(
            f"{path.name}: no column is headed {listed(absent, 'or')}, so all count as blank there."
        )


class _Papers:
    def __init__(self, key: Key) -> None:
        self.by_code = {paper.code.upper(): paper for paper in key.papers}
        self.by_student = {paper.student: paper for paper in key.papers}
        self.alike: dict[str, list[KeyPaper]] = {}
        for paper in key.papers:
            self.alike.setdefault(_loose(paper.student), []).append(paper)
        self.coded: dict[str, KeyPaper] = {}  # a long sheet may give each student's code once

    def script(self, row: Mapping[str, str], place: str, warnings: list[str]) -> Script | None:
        student, code = row.get("student", ""), row.get("code", "").upper()
        alike = self.alike.get(_loose(student), []) if student else []
        own = self.by_student.get(student) or (alike[0] if len(alike) == 1 else None)
        paper = self.by_code.get(code) if code else self.coded.get(student, own)
        if paper is None:
            what = f"the code {quoted(code)}" if code else f"the student {quoted(student)}"
            warnings.append(f"{place}: no paper in the key has {what}, so the row is not marked.")
            return None
        if code and student and student not in self.coded:
            self.coded[student] = paper
            if own is not None and own is not paper and own.name:
                warnings.append(
                    f"{place}: {quoted(student)} was issued paper {own.code}, and is marked on "
                    f"{code} as the sheet says."
                )
        if own is paper or not student:
            return Script(paper.student, row.get("name") or paper.name, paper)
        if own is not None and own.name:
            return Script(own.student, row.get("name") or own.name, paper)
        return Script(student, row.get("name", ""), paper)


def _loose(student: str) -> str:
    """An id as a spreadsheet may leave it: with no leading zeros, or with `.0` after it."""
    return re.sub(r"^0+(?=.)|\.0$", "", student.casefold())
