"""Mark a whole sheet, and write the marks with the reason for each."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from soilgen.errors import BadFile, SoilgenError, some
from soilgen.grader.marking import expected, mark
from soilgen.grader.responses import Script, read_scripts
from soilgen.records.key import read_key
from soilgen.records.tables import write_table


def graded(
    folder: Path, responses: Path, out: Path | None, tolerance: float | None
) -> dict[str, Any]:
    """`tolerance`, in per cent, takes the place of those in the key."""
    if tolerance is not None and not 0 <= tolerance <= 50:
        raise SoilgenError(f"The tolerance is in per cent, from 0 to 50, not {tolerance}.")
    key, warnings = read_key(folder), list[str]()
    scripts = read_scripts(responses, key, warnings)
    students = [_marked(script, tolerance) for script in scripts]
    # An unnamed paper is back if anyone handed it in; a named student has to have a row.
    returned = {script.student for script in scripts}
    returned |= {script.paper.student for script in scripts if not script.paper.name}
    missing = [paper.student for paper in key.papers if paper.student not in returned]
    if missing:
        warnings.append(f"The sheet has no row for {some(missing)}. They get no mark.")
    out = out or (folder.parent if folder.is_file() else folder) / "marks"
    files = _written(students, out, responses)
    return {"students": students, "missing": missing, "warnings": warnings, "files": files}


def _marked(script: Script, tolerance: float | None) -> dict[str, Any]:
    parts: list[dict[str, Any]] = []
    for part in script.paper.parts:
        typed = script.answers.get(part.label, "")
        result = mark(
            typed, part if tolerance is None else replace(part, tolerance=tolerance / 100)
        )
        parts.append(
            {
                "label": part.label,
                "verdict": result.verdict,
                "marks": result.marks,
                "mistake": None,
                "out_of": part.marks,
                "answer": typed,
                "expected": expected(part),
                "reason": result.reason,
            }
        )
    return {
        "student": script.student,
        "name": script.name,
        "code": script.paper.code,
        "total": round(sum(part["marks"] for part in parts), 9),
        "out_of": round(sum(part["out_of"] for part in parts), 9),
        "parts": parts,
    }


def _written(students: list[dict[str, Any]], out: Path, responses: Path) -> list[str]:
    labels = list(dict.fromkeys(part["label"] for student in students for part in student["parts"]))
    gradebook: list[list[Any]] = [
        ["student", "name", "code", "total", "out_of", "to_review", *labels]
    ]
    details = ("label", "answer", "expected", "verdict", "marks", "out_of", "reason")
    reasons: list[list[Any]] = [["student", *details]]
    for student in students:
        marks = {part["label"]: part["marks"] for part in student["parts"]}
        held = " ".join(part["label"] for part in student["parts"] if part["verdict"] == "review")
        gradebook.append(
            [
                *(student[k] for k in gradebook[0][:5]),
                held,
                *(marks.get(label, "") for label in labels),
            ]
        )
        reasons += [[student["student"], *(part[k] for k in details)] for part in student["parts"]]
    tables = {out / "gradebook.csv": gradebook, out / "reasons.csv": reasons}
    if any(path.exists() and path.samefile(responses) for path in tables):
        raise BadFile(
            f"{responses}: the marks would be written over it. Choose another folder with --out."
        )
    for path, rows in tables.items():
        write_table(path, rows)
    return [str(path) for path in tables]
