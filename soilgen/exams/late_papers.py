"""An issued key, with papers added for late students. What was issued is copied, never redrawn."""

from collections.abc import Mapping
from typing import Any

from soilgen.errors import BadFile, SoilgenError, located, quoted, some
from soilgen.exams.drawn_key import Issued, drawn_key, settings_of
from soilgen.exams.precedent import check_form
from soilgen.exams.problems.bank import Bank
from soilgen.exams.sources import digest_of
from soilgen.exams.spec import Spec
from soilgen.exams.students import Student
from soilgen.issued.questions import SetExam
from soilgen.issued.soundness import sound_exam
from soilgen.records.key import key_from
from soilgen.records.key_lines import KeyLines

_CHECKED = 200  # late papers that are read back and worked again


def check_unchanged(old: KeyLines, spec: Spec, seed: str, bank: Bank) -> None:
    if change := _change(old.data(1), spec, seed, bank):
        raise BadFile(
            f"holds an exam that this run would change: {change}. Choose another folder with "
            "--out; or, if its papers were never handed out, add --replace."
        )


def with_late_students(
    old: KeyLines,
    issued: Issued,
    spec: Spec,
    names: Mapping[str, Student],
    seed: str,
    warnings: list[str],
) -> KeyLines:
    if renamed := [
        quoted(s)
        for s, each in names.items()
        if issued.students.get(s, each).name != each.name != ""
    ]:
        warnings.append(f"The papers of {some(renamed)} keep the names that they were issued with.")
    head = settings_of(spec, seed) | old.head | {"marking": dict(spec.marking)}
    late = {student: name for student, name in names.items() if student not in issued.students}
    if not late and "problems" in head:
        return KeyLines(head, old.papers)
    first = old.data(1)
    exam = SetExam(key_from(first))
    precedents = {q.number: q for q in exam.questions(exam.key.papers[0]) if q.problem.is_worked}
    with located("this release cannot set a late paper like those of the class"):
        # A key with no working takes that of a stand-in's paper, so that it can be printed.
        sitters, told = (late, warnings) if late else ({"": Student()}, [])
        new = drawn_key(spec, sitters, seed, told, issued, precedents)
        head.setdefault("problems", new.head["problems"])
        _check_alike(KeyLines(head, new.papers).data(_CHECKED), first["papers"][0])
    return KeyLines(head, [*old.papers, *(new.papers if late else ())])


def _change(old: dict[str, Any], spec: Spec, seed: str, bank: Bank) -> str:
    for name, value in settings_of(spec, seed).items():
        if old.get(name, value) != value:
            return f"its {name.replace('_', ' ')} is not the same"
    before = old["papers"][0]["questions"] if old["papers"] else []
    if len(before) != len(spec.questions):
        return f"it has {len(before)} questions, not {len(spec.questions)}"
    records = old.get("problems", [])
    for place, (entry, question) in enumerate(zip(before, spec.questions, strict=True)):
        record, problem = records[place] if place < len(records) else {}, question.problem
        digest, differs = digest_of(problem.source, question.entry), f"question {place + 1}"
        if entry.get("problem") != problem.id:
            return f"{differs} is not the same"
        if record.get("digest", digest) != digest:
            return f"{differs} is not the same{_where(record, problem.id, problem.source, bank)}"
    return ""


def _where(record: Mapping[str, Any], name: str, source: object, bank: Bank) -> str:
    """Where the change was made, as far as the key can tell."""
    if name in bank.own and "source" not in record:
        return f", in the spec or in {bank.own[name]}"
    if name in bank.own and digest_of(record["source"]) != digest_of(source):
        return f", since {bank.own[name]} has changed"
    if source is not None and "source" not in record:
        return " (if it was a problem of your own, give its folder with --bank)"
    return " in the spec"


def _check_alike(late: dict[str, Any], first: Mapping[str, Any]) -> None:
    """As `grade` will read them: with the working that the key holds already."""
    pairs = zip(late["papers"][0]["questions"], first["questions"], strict=True)
    for number, (entry, issued) in enumerate(pairs, 1):
        with located(f"question {number}"):
            check_form(entry, issued)
    misfits: list[str] = []
    sound_exam(key_from(late), misfits)
    if misfits:
        raise SoilgenError("its answers would not be what the key's working gives.")
