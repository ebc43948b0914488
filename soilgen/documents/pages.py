"""Questions and steps of working, as data for a template."""

from collections.abc import Iterator
from typing import Any

from soilgen.formulas.notation import Notation
from soilgen.generator.exams import ExamQuestion
from soilgen.generator.variants import Variant
from soilgen.generator.wording import filled
from soilgen.solver.display import Display
from soilgen.solver.narration import narrated
from soilgen.solver.working import Line, lines_of
from soilgen.values.printing import rounded
from soilgen.values.units import pretty, size


def question_page(
    question: ExamQuestion, variant: Variant, style: Notation, *, solved: bool
) -> dict[str, Any]:
    recipe, model = question.recipe, question.recipe.problem.model
    display = Display(model, variant.given, {part.quantity: part.unit for part in recipe.parts})
    parts: list[dict[str, Any]] = [
        {
            "label": label,
            "letter": label[-1],
            "text": filled(text, model, variant.given),
            "symbol": style.label(display.label(part.quantity)),
            "unit": "degrees" if part.unit == "deg" else pretty(part.unit or ""),
            "marks": part.marks,
        }
        for label, part, text in zip(
            question.labels, recipe.parts, question.wording.parts, strict=True
        )
    ]
    if solved:
        lines = lines_of(recipe.answer.derivation, variant.values, (), display)
        remaining = iter(lines)
        done: set[str] = set()
        for page, part in zip(parts, recipe.parts, strict=True):
            steps = _up_to(part.quantity, remaining, done)
            page["steps"] = [step_page(line, display, style) for line in steps]
            unit = part.unit or ""
            page["answer"] = style.amount(rounded(variant.values[part.quantity] / size(unit)), unit)
    return {
        "number": question.number,
        "title": recipe.problem.title,
        "marks": sum(part.marks for part in recipe.parts),
        "text": [
            filled(text, model, variant.given) for text in question.wording.text.split("\n\n")
        ],
        "parts": parts,
    }


def step_page(line: Line, display: Display, style: Notation) -> dict[str, Any]:
    told = narrated(line, display, style)
    return {
        "title": told.title,
        "reason": told.reason,
        "before": [*told.sources, *told.conversions, *(() if told.formula else told.substitution)],
        "subject": told.subject,
        "chain": told.chain if told.formula else list(told.results),
    }


def _up_to(target: str, lines: Iterator[Line], done: set[str]) -> Iterator[Line]:
    """The steps that a part adds to those of the parts before it."""
    while target not in done and (line := next(lines, None)):
        done.add(line.target)
        yield line
