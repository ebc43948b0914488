"""What there is to browse, as data."""

from pathlib import Path
from typing import Any

from soilgen.catalogue.laboratory import TESTS
from soilgen.catalogue.models import MODELS, all_relations
from soilgen.exams.problems.bank import Bank
from soilgen.exams.problems.declarations import Concept, Problem


def listing(bank: Path | None) -> dict[str, Any]:
    warnings: list[str] = []
    return {
        "problems": [problem_summary(problem) for problem in Bank(bank, warnings).values()],
        "models": [{"name": m.name, "title": m.title, "topic": m.topic} for m in MODELS.values()],
        "tests": [{"name": test.name, "title": test.title} for test in TESTS.values()],
        "relations": [
            {"name": name, "models": [m.name for m in models]}
            for name, (_, models) in all_relations().items()
        ],
        "warnings": warnings,
    }


def problem_summary(problem: Problem | Concept) -> dict[str, Any]:
    summary = {
        "id": problem.id,
        "title": problem.title,
        "topic": problem.topic,
        "difficulty": problem.difficulty,
    }
    if isinstance(problem, Concept):
        return summary | {
            "model": "concept",
            "kind": "concept",
            "parts": 1,
            "table": False,
            "figure": False,
        }
    return summary | {
        "model": problem.model.name,
        "kind": "numeric",
        "parts": len(problem.parts),
        "table": bool(problem.table or problem.tabled),
        "figure": bool(problem.figure),
    }
