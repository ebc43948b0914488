"""The students of a class, each with a short code for the paper and a safe name for its file."""

import re
from collections.abc import Collection, Iterable
from itertools import count
from pathlib import Path

from soilgen.errors import BadFile, SoilgenError, quoted
from soilgen.generator.chance import uniforms
from soilgen.records.tables import read_class_table

MOST_STUDENTS = 100_000

# No vowels, so no words and no 1E23; nothing that handwriting confuses.
_LETTERS, _DIGITS = "CDFHJKMNPQRTVWXY", "23479"
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)")


def numbered(students: int) -> dict[str, str]:
    if not isinstance(students, int) or not 1 <= students <= MOST_STUDENTS:
        raise SoilgenError(
            f"The number of students must be from 1 to {MOST_STUDENTS}, not {students}."
        )
    return {f"{number:03}": "" for number in range(1, students + 1)}


def read_roster(path: Path, warnings: list[str]) -> dict[str, str]:
    """Each student's id, with the name."""
    found: dict[str, str] = {}
    lines: dict[str, int] = {}
    table = read_class_table(path, ("student",), warnings)
    for line, row in table.rows:
        student = row.get("student", "")
        if not student:
            raise BadFile(
                f"{table.place(line)}: the student's id is empty. Fill it in, or remove the row."
            )
        if lines.setdefault(student, line) != line:
            raise BadFile(
                f"{table.place(line)}: the id {quoted(student)} is on {table.row_word} "
                f"{lines[student]} too. "
                "Give each student one row."
            )
        in_parts = " ".join(row.get(part, "") for part in ("first_name", "last_name"))
        found[student] = " ".join((row.get("name") or in_parts).split())
    if not 1 <= len(found) <= MOST_STUDENTS:
        raise BadFile(f"{path}: has {len(found)} students, and needs from 1 to {MOST_STUDENTS}.")
    return found


def paper_codes(students: Iterable[str], seed: str, taken: Collection[str]) -> list[str]:
    codes, used = [], set(taken)
    for student in students:
        codes.append(
            next(c for attempt in count() if (c := _code(seed, student, attempt)) not in used)
        )
        used.add(codes[-1])
    return codes


def file_stems(students: Iterable[tuple[str, str]]) -> list[str]:
    """For each id and code, a name that is safe on any system, and is no other's."""
    stems, used = list[str](), {"formula-sheet", "figures"}
    for student, code in students:
        stem = re.sub(r"[^A-Za-z0-9_-]|^-", "_", student)[:60]
        if stem != student or stem.lower() in used or _DEVICES.fullmatch(stem):
            stem = f"{stem}.{re.sub(r'[^A-Za-z0-9]', '', code)[:12] or len(stems)}"
        used.add(stem.lower())
        stems.append(stem)
    return stems


def _code(seed: str, student: str, attempt: int) -> str:
    alphabets = [_LETTERS, _DIGITS, _LETTERS, _LETTERS + _DIGITS] + [_LETTERS] * (attempt // 8)
    draws = uniforms(len(alphabets), seed, "code", student, attempt)
    return "".join(
        letters[int(draw * len(letters))] for letters, draw in zip(alphabets, draws, strict=True)
    )
