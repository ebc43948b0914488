"""Write an exam set into its folder, without harming one that was issued from there."""

import json
import secrets
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from soilgen.errors import BadFile, SoilgenError, quoted, unknown
from soilgen.generator.bank import read_bank
from soilgen.generator.exams import ExamSet, exam_set
from soilgen.generator.roster import numbered, read_roster
from soilgen.generator.spec import SAMPLE_EXAM, read_spec
from soilgen.records.files import write_whole
from soilgen.records.key import FILE_NAME, Key, read_key, write_key
from soilgen.records.tables import write_table

_FORMATS = ("pdf", "json")
_DEFAULT_CLASS = 30


def write_exam(
    spec_path: Path | None,
    out: Path,
    *,
    roster: Path | None,
    students: int | None,
    seed: str | None,
    formats: Iterable[str],
    bank: Path | None,
    progress: Callable[[int, int], None],
) -> dict[str, Any]:
    formats = [name.strip().lower() for name in formats]
    for name in formats:
        if name not in _FORMATS:
            raise unknown("format named", name, _FORMATS)
    if roster is not None and students is not None:
        raise SoilgenError("Give a roster or a number of students, not both.")
    warnings: list[str] = []
    issued = read_key(out) if (out / FILE_NAME).exists() else None
    names = {paper.student: paper.name for paper in issued.papers} if issued else {}
    if roster is not None:
        names |= read_roster(roster, warnings)
    elif students is not None or not issued:
        names = names | numbered(_DEFAULT_CLASS if students is None else students) | names
    if seed is None:  # the bank is public, so a guessable seed would give the answers away
        seed = str(issued.data.get("seed", "")) if issued else secrets.token_hex(12)
    spec = read_spec(spec_path or SAMPLE_EXAM, read_bank(bank), seed, warnings)
    exam = exam_set(spec, names, seed, warnings)
    key = exam.key()
    if issued:
        _check_unchanged(issued, key, out)
    write_key(out, key)  # first, so that no paper exists without its answers
    files = [out / FILE_NAME]
    if "pdf" in formats:
        files += _write_pdfs(exam, out, progress, warnings)
        files += _write_blank_sheet(exam, out / "responses.csv")
    return {
        "title": spec.title,
        "students": len(names),
        "questions": len(exam.questions),
        "files": list(map(str, files)),
        "warnings": warnings,
    }


def _check_unchanged(issued: Key, key: dict[str, Any], out: Path) -> None:
    def as_printed(paper: dict[str, Any]) -> object:
        questions = [
            (
                q["problem"],
                q.get("given"),
                [(p["label"], p.get("quantity"), p["unit"], p["marks"]) for p in q["parts"]],
            )
            for q in paper["questions"]
        ]
        return paper.get("code"), questions

    for old, new in zip(issued.data["papers"], json.loads(json.dumps(key["papers"])), strict=False):
        if as_printed(old) != as_printed(new):
            raise BadFile(
                f"{out / FILE_NAME}: holds an exam that this run would change, starting with the "
                f"paper of {quoted(old['student'])}. "
                "Choose another folder with --out, or delete this one if its papers were "
                "never handed out."
            )


def _write_pdfs(
    exam: ExamSet, out: Path, progress: Callable[[int, int], None], warnings: list[str]
) -> list[Path]:
    from soilgen.documents.pdf import Typesetter

    typesetter, paths = Typesetter(exam), []
    for text in typesetter.unprintable():
        warnings.append(
            f"No font here can set all of {quoted(text)}, so it prints with boxes. "
            "Install a font for that script, and run this again."
        )
    for place, student in enumerate(exam.students):
        for folder, solved in (("papers", False), ("solutions", True)):
            paths.append(out / folder / student.file_name)
            write_whole(paths[-1], typesetter.pdf(place, solved=solved))
        progress(place + 1, len(exam.students))
    return paths


def _write_blank_sheet(exam: ExamSet, path: Path) -> list[Path]:
    """A sheet that is there already may have answers in it, and is left alone."""
    if path.exists():
        return []
    labels = [label for question in exam.questions for label in question.labels]
    rows = ([s.id, s.name, s.code, *[""] * len(labels)] for s in exam.students)
    write_table(path, [["student", "name", "code", *labels], *rows])
    return [path]
