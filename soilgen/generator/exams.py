"""An exam set as the data of its key: every student's variant of every question."""

import hashlib
import json
from bisect import bisect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from soilgen.errors import BadFile, located
from soilgen.generator import choices
from soilgen.generator.candidates import Variant
from soilgen.generator.chance import uniforms
from soilgen.generator.problems import Concept, Part, Problem
from soilgen.generator.recipe import Recipe, recipe_for
from soilgen.generator.record import working_record
from soilgen.generator.roster import Student, paper_codes
from soilgen.generator.spec import Spec, SpecQuestion
from soilgen.generator.variants import draw_variants, fingerprint
from soilgen.generator.wording import wording_of
from soilgen.issued.questions import table_data, value_text
from soilgen.records.key import FORMAT
from soilgen.values.printing import exact, to_figures, with_unit
from soilgen.values.units import size

Data = dict[str, Any]


@dataclass(frozen=True)
class _Sitting:
    """One question, for the students who have no paper yet."""

    number: int
    question: SpecQuestion
    seed: str
    students: Sequence[str]
    earlier: Sequence[Data]  # the variants that were issued before
    warnings: list[str]

    def labels(self, count: int) -> list[str]:
        return [f"{self.number}{letter}" for letter in ascii_lowercase[:count]]

    def marks(self, own: Sequence[float]) -> list[float]:
        """A total is shared out as the problem's own marks are, in halves where that works."""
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


def key_data(
    spec: Spec,
    names: Mapping[str, Student],
    seed: str,
    warnings: list[str],
    issued: Sequence[Data] = (),
) -> Data:
    """With a paper for each of `names`. Their codes and numbers differ from those of `issued`."""
    problems, variants = [], []
    for number, question in enumerate(spec.questions, 1):
        earlier = [q for paper in issued for q in paper["questions"][number - 1 : number]]
        sitting, problem = (
            _Sitting(number, question, seed, list(names), earlier, warnings),
            question.problem,
        )
        with located(f"question {number} ({problem.id})"):
            record, each = (
                _concept(sitting, problem)
                if isinstance(problem, Concept)
                else _numeric(sitting, recipe_for(problem, spec.units))
            )
        source = json.dumps([problem.source, question.entry], sort_keys=True, default=str)
        digest = hashlib.sha256(source.encode()).hexdigest()[:16]
        problems.append(
            {
                "question": number,
                "id": problem.id,
                "title": problem.title,
                "topic": problem.topic,
                "digest": digest,
            }
            | record
        )
        variants.append(each)
    codes = paper_codes(names, seed, {paper.get("code", "") for paper in issued})
    papers = [
        {"student": student, "name": names[student].name, "code": code}
        | ({"known_as": dict(known)} if (known := names[student].known_as) else {})
        | {"questions": questions}
        for student, code, *questions in zip(names, codes, *variants, strict=True)
    ]
    return {
        "format": FORMAT,
        **spec.heading,
        "units": spec.units,
        "seed": seed,
        "marking": dict(spec.marking),
        "problems": problems,
        "papers": papers,
    }


def _concept(sitting: _Sitting, concept: Concept) -> tuple[Data, list[Data]]:
    (label,), (marks,), texts = (
        sitting.labels(1),
        sitting.marks([concept.marks]),
        [concept.right, *concept.wrong],
    )
    variants = []
    for student in sitting.students:
        order = choices.shuffled(len(texts), uniforms(len(texts), sitting.seed, label, student))
        part = {
            "label": label,
            "quantity": "",
            "value": ascii_uppercase[order.index(0)],
            "unit": "",
            "marks": marks,
            "choices": [texts[item] for item in order],
        }
        variants.append(
            {"problem": concept.id, "model": "concept", "options": {}, "given": {}, "parts": [part]}
        )
    record = {
        "model": "concept",
        "text": concept.text.strip(),
        "parts": {label: ""},
        "explanation": concept.explanation,
    }
    return record, variants


def _numeric(sitting: _Sitting, recipe: Recipe) -> tuple[Data, list[Data]]:
    problem, wording = recipe.problem, wording_of(recipe)
    labels, marks = (
        sitting.labels(len(recipe.parts)),
        sitting.marks([p.marks for p in recipe.parts]),
    )
    taken = [
        fingerprint(
            q.get("given", {}).values(),
            [c["digits"] for c in q["table"]["columns"].values()] if "table" in q else None,
        )
        for q in sitting.earlier
    ]
    drawn = draw_variants(
        recipe, sitting.students, (sitting.seed, sitting.number), sitting.warnings, taken
    )
    variants = []
    for student, variant in zip(sitting.students, drawn, strict=True):
        entry: Data = {
            "problem": problem.id,
            "model": problem.model.name,
            "options": dict(recipe.options),
            "given": {name: value_text(value) for name, value in variant.given.items()},
            "parts": [
                {"label": label, "quantity": part.quantity}
                | _answer(problem, part, variant, (sitting.seed, label, student))
                | {"marks": each}
                for label, part, each in zip(labels, recipe.parts, marks, strict=True)
            ],
        }
        if problem.table and (table := variant.table):
            entry["table"] = table_data(
                problem.table.test.name, table.readings, table.given, table.options
            ) | {"read": dict(table.read)}
        variants.append(entry)
    record = {
        "text": wording.text,
        "parts": dict(zip(labels, wording.parts, strict=True)),
        "words": problem.words,
        "figure": problem.figure,
        "soils": list(problem.soils),
        "tabled": list(problem.tabled),
        "read": dict(problem.read),
    }
    return record | working_record(recipe), variants


def _answer(problem: Problem, part: Part, variant: Variant, purpose: object) -> Data:
    name, unit = part.quantity, part.unit or ""
    value, quantity = variant.values[name], problem.quantity(name)
    if part.verdicts:
        limits = [variant.values[each] if isinstance(each, str) else each for each in part.limits]
        against = [each if isinstance(each, str) else "" for each in part.limits]
        return {
            "value": ascii_uppercase[bisect(limits, value)],
            "unit": "",
            "choices": list(part.verdicts),
            "limits": limits,
            "against": against,
        }
    entry: Data = {
        "value": value / size(unit),
        "unit": unit,
        "tolerance": round(variant.tolerances[name], 4),
    }
    if name in variant.allowances:
        entry["allowance"] = variant.allowances[name] / size(unit)
    if name in variant.drawn:
        entry |= {"graph": True, "close": round(variant.close[name], 4)}
    if quantity.periodic:
        entry["period"] = float(exact(180 * size("deg") / size(unit)))
    if part.offered:
        chances = uniforms(choices.CHANCES, purpose)
        offered = choices.offered(
            value, variant.tolerances[name], variant.mistaken[name], quantity, part.offered, chances
        )
        order = choices.shuffled(len(offered), uniforms(len(offered), purpose, "order"))
        entry |= {
            "value": ascii_uppercase[order.index(0)],
            "choices": [
                with_unit(to_figures(offered[item][0] / size(unit), 3), unit) for item in order
            ],
            "numbers": [offered[item][0] / size(unit) for item in order],
            "mistakes": [offered[item][1] for item in order],
        }
    return entry
