"""An exam set as the data of its key: every student's variant of every question."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from string import ascii_lowercase
from typing import Any

from soilgen.errors import BadFile, located, quoted
from soilgen.exams.codes import paper_codes
from soilgen.exams.key_entries import Shape, concept_entries, numeric_entries
from soilgen.exams.precedent import following
from soilgen.exams.problems.declarations import Concept
from soilgen.exams.sources import digest_of, source_record
from soilgen.exams.spec import Spec, SpecQuestion
from soilgen.exams.students import Student
from soilgen.exams.variants.dealing import fingerprint
from soilgen.exams.variants.draws import draw_variants
from soilgen.exams.variants.recipe import Recipe, recipe_for
from soilgen.exams.variants.wording import wording_of
from soilgen.exams.variants.working_record import working_record
from soilgen.issued.american import SOILS
from soilgen.issued.questions import SetQuestion
from soilgen.records.json_rows import Only, documents, each
from soilgen.records.key import FORMAT
from soilgen.records.key_lines import KeyLines

Data = dict[str, Any]

_GROUP = 4000  # students whose papers are text at one time


@dataclass
class Issued:
    """What the papers that were handed out have, and so a late student cannot."""

    students: dict[str, Student] = field(default_factory=dict)
    codes: set[str] = field(default_factory=set)
    fingerprints: dict[int, set[str]] = field(default_factory=dict)  # by the question's number


def issued_in(papers: Iterable[str]) -> Issued:
    issued = Issued()
    for paper in map(json.loads, papers):
        known_as = {name: str(value) for name, value in paper.get("known_as", {}).items()}
        issued.students[paper["student"]] = Student(paper.get("name", ""), known_as)
        issued.codes.add(paper.get("code", ""))
        for number, entry in enumerate(paper["questions"], 1):
            columns = entry["table"]["columns"].values() if "table" in entry else ()
            mark = fingerprint(
                map(str, entry.get("given", {}).values()),
                (map(str, column["digits"]) for column in columns),
            )
            issued.fingerprints.setdefault(number, set()).add(mark)
    return issued


@dataclass(frozen=True)
class _Papers:
    """The numbers are kept in columns, and become text only while they are written."""

    groups: list[tuple[Shape, int]]

    def __iter__(self) -> Iterator[str]:
        for shape, count in self.groups:
            yield from documents(shape, count)


@dataclass(frozen=True)
class _Sitting:
    """One question, for the students who have no paper yet."""

    number: int
    question: SpecQuestion
    seed: str
    students: Sequence[str]
    taken: Collection[str]  # the fingerprints of the variants that were issued before
    precedent: SetQuestion | None  # as it stands on the first paper that was issued
    warnings: list[str]

    def labels(self, count: int) -> list[str]:
        return [f"{self.number}{letter}" for letter in ascii_lowercase[:count]]

    def marks(self, own: Sequence[float]) -> list[float]:
        """A total is shared out as the problem's own marks are, in halves where that works."""
        if self.precedent:
            return [part.marks for part in self.precedent.parts]
        marks = self.question.marks
        if isinstance(marks, list) and len(marks) != len(own):
            raise BadFile(f"it has {len(own)} parts, and `marks` lists {len(marks)}.")
        if marks is None or isinstance(marks, list):
            return marks or list(own)
        for grain in (2, 10, 1000):
            ends = [round(grain * marks * sum(own[:n]) / sum(own)) / grain for n in range(len(own))]
            shares = [round(b - a, 6) for a, b in zip(ends, [*ends[1:], marks], strict=True)]
            if min(shares) > 0:
                break
        return shares


def key_data(spec: Spec, names: Mapping[str, Student], seed: str, warnings: list[str]) -> Data:
    """With a paper for each of `names`."""
    return drawn_key(spec, names, seed, warnings, Issued()).data()


def drawn_key(
    spec: Spec,
    names: Mapping[str, Student],
    seed: str,
    warnings: list[str],
    issued: Issued,
    precedents: Mapping[int, SetQuestion] | None = None,
) -> KeyLines:
    """Every variant is drawn by the time that this returns, so no refusal comes later."""
    problems, entries, students = [], [], list(names)
    for number, question in enumerate(spec.questions, 1):
        taken, problem = issued.fingerprints.get(number, ()), question.problem
        precedent = precedents.get(number) if precedents else None
        sitting = _Sitting(number, question, seed, students, taken, precedent, warnings)
        with located(f"question {number} ({problem.id})"):
            record, groups = (
                _concept(sitting, problem)
                if isinstance(problem, Concept)
                else _numeric(sitting, recipe_for(problem, spec.units))
            )
        heading = {
            "question": number,
            "id": problem.id,
            "title": problem.title,
            "topic": problem.topic,
        }
        problems.append(heading | source_record(problem, question.entry) | record)
        entries.append(groups)
    digest = digest_of(seed, dict(spec.heading), spec.units, [each["digest"] for each in problems])
    codes, papers = paper_codes(students, digest, issued.codes), []
    for group, own, *questions in zip(_grouped(students), _grouped(codes), *entries, strict=True):
        shape: Shape = {
            "student": each(group),
            "name": each([names[student].name for student in group]),
            "code": each(own),
        }
        if any(known_as := [names[student].known_as for student in group]):
            shape["known_as"] = Only(list(map(bool, known_as)), each(list(map(dict, known_as))))
        papers.append((shape | {"questions": questions}, len(group)))
    more = {"digest": digest, "marking": dict(spec.marking), "problems": problems}
    return KeyLines({"format": FORMAT} | settings_of(spec, seed) | more, _Papers(papers))


def settings_of(spec: Spec, seed: str) -> Data:
    """What the key holds of the whole exam, and no later run may change."""
    return {**spec.heading, "units": spec.units, "seed": seed}


def _grouped(items: Sequence[str]) -> Iterator[Sequence[str]]:
    return (items[start : start + _GROUP] for start in range(0, len(items), _GROUP))


def _concept(sitting: _Sitting, concept: Concept) -> tuple[Data, list[Shape]]:
    (label,), (marks,) = sitting.labels(1), sitting.marks([concept.marks])
    groups = [
        concept_entries(concept, group, sitting.seed, label, marks)
        for group in _grouped(sitting.students)
    ]
    record = {
        "model": "concept",
        "text": concept.text.strip(),
        "parts": {label: ""},
        "explanation": concept.explanation,
    }
    return record, groups


def _numeric(sitting: _Sitting, recipe: Recipe) -> tuple[Data, list[Shape]]:
    if sitting.precedent:
        recipe = following(recipe, sitting.precedent)
    labels, marks = (
        sitting.labels(len(recipe.parts)),
        sitting.marks([p.marks for p in recipe.parts]),
    )
    drawn = draw_variants(
        recipe, sitting.students, (sitting.seed, sitting.number), sitting.warnings, sitting.taken
    )
    batches = iter(lambda: list(islice(drawn, _GROUP)), [])
    groups = [
        numeric_entries(variants, group, sitting.seed, labels, marks)
        for variants, group in zip(batches, _grouped(sitting.students), strict=True)
    ]
    if sitting.precedent:  # the key has its record
        return {}, groups
    problem, wording = recipe.problem, wording_of(recipe)
    is_american = recipe.customs.system == "US"
    record = {
        "text": wording.text,
        "parts": dict(zip(labels, wording.parts, strict=True)),
        "words": {n: SOILS.get(w, w) if is_american else w for n, w in problem.words.items()},
        "customs": recipe.customs.system,
        "figure": problem.figure,
        "soils": list(problem.soils),
        "tabled": list(problem.tabled),
        "read": dict(problem.read),
    }
    working = working_record(recipe)
    if problem.method and "method" not in working and recipe.also_right is None:
        sitting.warnings.append(
            f"{problem.id}: the method {quoted(problem.method)} finds nothing that it asks for, "
            "so the solution takes the usual route."
        )
    return record | working, groups
