"""An exam set in memory: every student's variant of every question, and its key."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

from soilgen.errors import located
from soilgen.generator.recipe import Recipe, recipe_for
from soilgen.generator.roster import Student, enrolled
from soilgen.generator.spec import Spec
from soilgen.generator.variants import Variant, draw_variants
from soilgen.generator.wording import Wording, wording_of
from soilgen.solver.bending import with_each_mistake
from soilgen.solver.question import quantity_of
from soilgen.values.printing import exact
from soilgen.values.units import size


@dataclass(frozen=True)
class ExamQuestion:
    number: int
    recipe: Recipe
    wording: Wording
    variants: list[Variant]  # one for each student

    @property
    def labels(self) -> list[str]:
        return [f"{self.number}{letter}" for letter in ascii_lowercase[: len(self.recipe.parts)]]


@dataclass(frozen=True)
class ExamSet:
    spec: Spec
    seed: str
    students: list[Student]
    questions: list[ExamQuestion]

    def key(self) -> dict[str, Any]:
        return {
            "title": self.spec.title,
            "units": self.spec.units,
            "seed": self.seed,
            "problems": [_problem_entry(question) for question in self.questions],
            "papers": [
                {
                    "student": student.id,
                    "name": student.name,
                    "code": student.code,
                    "questions": [_variant_entry(q, q.variants[place]) for q in self.questions],
                }
                for place, student in enumerate(self.students)
            ],
        }


def exam_set(spec: Spec, names: Mapping[str, str], seed: str, warnings: list[str]) -> ExamSet:
    questions = []
    for number, problem in enumerate(spec.problems, 1):
        with located(f"question {number} ({problem.id})"):
            recipe = recipe_for(problem, spec.units)
            variants = draw_variants(recipe, list(names), (seed, number), warnings)
        questions.append(ExamQuestion(number, recipe, wording_of(recipe), variants))
    return ExamSet(spec, seed, enrolled(names, seed), questions)


def _problem_entry(question: ExamQuestion) -> dict[str, Any]:
    recipe, problem = question.recipe, question.recipe.problem
    derivation = recipe.answer.derivation
    variables = dict.fromkeys(
        [*derivation.inputs, *(n for link in derivation.links for n in link.rule.unknowns)]
    )
    quantities = {name: quantity_of(problem.model, name) for name in variables}
    return {
        "question": question.number,
        "id": problem.id,
        "title": problem.title,
        "model": problem.model.name,
        "text": question.wording.text,
        "parts": dict(zip(question.labels, question.wording.parts, strict=True)),
        "quantities": {
            name: {
                "symbol": q.symbol,
                "meaning": q.meaning,
                "kind": q.kind.name,
                "limits": q.interval,
                "unit": q.kind.standard,
            }
            for name, q in quantities.items()
        },
        "derivation": derivation.as_data(),
        "mistakes": [
            {
                "name": mistake.name,
                "feedback": mistake.feedback,
                "quantity": link.target,
                "formula": link.root.formula,
            }
            for mistake, target, bent in with_each_mistake(
                recipe.answer.outcome.path.system, derivation
            )
            for link in bent.links
            if link.target == target and set(bent.inputs) <= variables.keys()
        ],
    }


def _variant_entry(question: ExamQuestion, variant: Variant) -> dict[str, Any]:
    recipe, parts = question.recipe, []
    for label, part in zip(question.labels, recipe.parts, strict=True):
        unit = part.unit or ""
        entry = {
            "label": label,
            "quantity": part.quantity,
            "value": variant.values[part.quantity] / size(unit),
            "unit": unit,
            "marks": part.marks,
            "tolerance": round(variant.tolerances[part.quantity], 4),
        }
        if quantity_of(recipe.problem.model, part.quantity).periodic:
            entry["period"] = float(exact(180 * size("deg") / size(unit)))
        parts.append(entry)
    return {
        "problem": recipe.problem.id,
        "model": recipe.problem.model.name,
        "options": dict(recipe.options),
        "given": {
            name: f"{value.digits} {value.unit}".strip() for name, value in variant.given.items()
        },
        "parts": parts,
    }
