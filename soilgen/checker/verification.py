"""`soilgen verify`: the status of every relation, and a trial run of every problem."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from soilgen.errors import SoilgenError
from soilgen.generator.bank import read_bank
from soilgen.generator.problems import Problem
from soilgen.generator.recipe import recipe_for
from soilgen.generator.variants import draw_variants
from soilgen.proofs.findings import Finding, finding_for
from soilgen.proofs.results import further_results
from soilgen.relations.catalogue import all_relations

_VARIANTS = 50


def verified(bank: Path | None, progress: Callable[[int, int], None]) -> dict[str, Any]:
    problems, relations = read_bank(bank), all_relations()
    entries = []
    for done, (name, (relation, models)) in enumerate(relations.items(), 1):
        entries.append(
            {
                "name": name,
                "models": [model.name for model in models],
                **status_of(finding_for(relation)),
            }
        )
        progress(done, len(relations))
    results = [
        {"name": name, "statement": statement, **status_of(check())}
        for name, (statement, check) in further_results().items()
    ]
    tried = [_tried(problem) for problem in problems.values()]
    is_sound = all(entry["status"] != "failed" for entry in (*entries, *results)) and all(
        p["ok"] for p in tried
    )
    return {"ok": is_sound, "relations": entries, "results": results, "problems": tried}


def status_of(finding: Finding) -> dict[str, Any]:
    return {
        "status": finding.status,
        "detail": finding.detail,
        "worst_error": finding.worst_error,
        "rearrangements": finding.rearrangements,
    }


def _tried(problem: Problem) -> dict[str, Any]:
    notes: list[str] = []
    try:
        draw_variants(
            recipe_for(problem, "SI"), [str(n) for n in range(_VARIANTS)], "verify", notes
        )
    except SoilgenError as refusal:
        return {"id": problem.id, "ok": False, "notes": [f"{problem.id}: {refusal}"]}
    return {"id": problem.id, "ok": True, "notes": notes}
