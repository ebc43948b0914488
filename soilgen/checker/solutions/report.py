"""Check worked solutions: each file's steps, their causes, and the problem itself."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from soilgen.catalogue.models import MISTAKES
from soilgen.checker.solutions.causes import causes_of
from soilgen.checker.solutions.changed_given import changed_given
from soilgen.checker.solutions.file import SolutionFile, read_solution
from soilgen.checker.solutions.shown_working import ShownWorking
from soilgen.checker.solutions.verdicts import Examiner, Judged
from soilgen.errors import BadFile, Impossible, Inconsistent, SoilgenError, Underdetermined, located
from soilgen.models.names import split_index
from soilgen.records.files import files_in, is_folder
from soilgen.solver.answers import Answer, answers_to
from soilgen.solver.planning.system import setting_of
from soilgen.solver.question import Question, read_givens, read_question
from soilgen.solver.routes import Routes
from soilgen.values.printing import rounded, with_unit
from soilgen.values.reading import Value
from soilgen.values.units import size

_ERRORS_FIRST = ("error", "carried", "rounding")


@dataclass(frozen=True)
class Checked:
    report: dict[str, Any]
    answer: Answer | None = None  # for the corrected working


def checked_files(locations: Iterable[Path], warnings: list[str]) -> Iterator[Checked]:
    """A file that cannot be read is reported like any other, so that the rest are still checked."""
    for location in locations:
        found = files_in(location, "**/*", "toml") if is_folder(location) else [location]
        if not found:
            yield _unread(location, BadFile(f"{location}: has no solution files (*.toml) in it."))
        for path in found:
            try:
                solution = read_solution(path, warnings)
                with located(path):
                    checked = checked_solution(solution)
                yield replace(
                    checked,
                    report={
                        "file": str(path),
                        **checked.report,
                        "summary": _summary(checked.report),
                    },
                )
            except SoilgenError as refusal:
                yield _unread(path, refusal)


def _unread(path: Path, refusal: SoilgenError) -> Checked:
    return Checked(
        {
            "file": str(path),
            "status": "unreadable",
            "problem": _problem(refusal),
            "steps": [],
            "summary": f"It could not be read. {refusal}",
        }
    )


def _summary(report: dict[str, Any]) -> str:
    sentences = (
        [f"The problem itself is faulty. {report['problem']['message']}"]
        if report["problem"]
        else []
    )
    errors = [
        number for number, step in enumerate(report["steps"], 1) if step["verdict"] == "error"
    ]
    if errors:
        count = "One error, at" if len(errors) == 1 else f"{len(errors)} errors. The first is at"
        sentences.append(f"{count} step {errors[0]} ({report['first_error']}).")
    if changed := report["changed_given"]:
        sentences.append(
            f"Every printed value would be right if {changed['quantity']} were {changed['fits']}, "
            f"not {changed['printed']}."
        )
    return " ".join(sentences) or "No error."


def _problem(refusal: SoilgenError) -> dict[str, str]:
    return {"code": refusal.code, "message": str(refusal)}


def checked_solution(solution: SolutionFile) -> Checked:
    report: dict[str, Any] = {
        "title": solution.title,
        "model": solution.model.name,
        "given": [" = ".join(pair) for pair in solution.given],
    }
    fault: SoilgenError | None = None
    try:
        question = _question(solution)
        try:
            routes, steps = _examined(question, solution)
        except Underdetermined as shortfall:
            fault, missing = shortfall, shortfall.details.get("missing", question.asked)
            question = replace(
                question, asked={n: None for n in question.asked if n not in missing}
            )
            if not question.asked:
                raise
            routes, steps = _examined(question, solution)
    except (Impossible, Inconsistent, Underdetermined) as refusal:
        unchecked = [_entry(Judged(step, step.name, "unchecked"), None) for step in solution.steps]
        return Checked(
            report
            | {
                "status": "faulty",
                "problem": _problem(fault or refusal),
                "first_error": None,
                "changed_given": None,
                "steps": unchecked,
            }
        )

    def is_clean_with(name: str, value: Value) -> bool:
        with suppress(SoilgenError):
            _, again = _examined(replace(question, given={**question.given, name: value}), solution)
            return not any(step.verdict == "error" for step in again)
        return False

    entries = [_entry(step, routes) for step in steps]
    first = next((entry for entry in entries if entry["verdict"] == "error"), None)
    declared = {mistake.name for mistake in MISTAKES}
    is_explained = (
        first is None
        or solution.read
        or first["fault"] in ("arithmetic", "unit", "formula")
        or declared & set(first["mistakes"])
    )
    changed = None if is_explained else changed_given(steps, routes[0], is_clean_with)
    report |= {
        "status": "faulty" if fault else "errors" if first else "sound",
        "problem": fault and _problem(fault),
        "first_error": first and first["quantity"],
        "changed_given": changed
        and {
            "quantity": changed[0],
            "printed": str(question.given[changed[0]]),
            "fits": str(changed[1]),
        },
        "steps": entries,
    }
    return Checked(report, routes[0].answer)


def _question(solution: SolutionFile) -> Question:
    """What is read from a table is as good as given, unless the givens settle it already."""
    model = solution.model
    question = read_question(model, [], [], solution.options)
    given = read_givens(solution.names, solution.given)
    given = {
        name: value for name, value in given.items() if split_index(name)[0] in model.quantities
    }
    asked = [step.name for step in solution.steps if step.name not in solution.read]
    printed = {step.name for step in solution.steps}
    for name in sorted(solution.read, key=lambda name: name not in printed):
        if (quantity := model.quantities.get(split_index(name)[0])) is not None:
            value = Value(solution.read[name][0], quantity.kind.base)
            setting = setting_of(replace(question, given=given, asked={name: None}))
            known = setting.system.determined(setting.known, setting.pins)
            given |= {} if name in known else {name: value}
    for name in (name for name in asked if split_index(name)[0] not in model.quantities):
        raise Underdetermined(f"The table and the givens do not determine {name}.")
    return replace(question, given=given, asked=dict.fromkeys(asked or list(given)[:1]))


def _examined(question: Question, solution: SolutionFile) -> tuple[list[Routes], list[Judged]]:
    """Where the problem has several solutions, the author is judged on the nearest."""
    steps = solution.steps
    units = {
        step.name: step.value.unit for step in steps if step.value and step.name in question.asked
    }
    question = replace(question, asked={name: units.get(name) for name in question.asked})
    others: list[Routes] = []
    for option in (option for option in question.model.options if option.on_exams):
        current = question.options.get(option.name, option.default)
        for value in (value for value in option.values if value != current):
            by_other = replace(question, options={**question.options, option.name: value})
            with suppress(SoilgenError):
                others.append(Routes(answers_to(by_other)[0]))
    found = []
    for answer in answers_to(question):
        examiner = Examiner(routes := [Routes(answer), *others], solution)
        found.append((routes, [examiner.judged(step) for step in steps]))
    return min(
        found, key=lambda pair: [sum(s.verdict == v for s in pair[1]) for v in _ERRORS_FIRST]
    )


def _entry(judged: Judged, routes: list[Routes] | None) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "quantity": judged.step.name,
        "verdict": judged.verdict,
        "printed": judged.step.result,
        "right": None,
        "difference": None,
        "size": "",
        "fault": None,
        "mistakes": [],
        "reason": judged.reason,
    }
    if routes is None or judged.printed is None:
        return entry
    right, printed, sentences = judged.right, judged.printed, [judged.reason]
    figures = min(8, max(4, len(str(round(abs(printed.value) / (printed.unit or 1))))))
    entry["right"] = with_unit(rounded(right / size(judged.unit), figures), judged.unit)
    entry["difference"] = float(printed.off(right) / abs(right)) if right else None
    if judged.verdict != "ok" and entry["difference"] is not None and not judged.step.unit_fault:
        entry["size"] = "+" * (entry["difference"] > 0) + with_unit(
            rounded(100 * entry["difference"], 2), "%"
        )
    if judged.variable in judged.read:
        return entry
    if judged.verdict == "error":
        causes = causes_of(judged, routes)
        entry["mistakes"] = [cause.name for cause in causes]
        is_declared = any(cause.is_declared for cause in causes)
        entry["fault"], where = ShownWorking(judged, routes[0]).fault(
            is_declared_mistake=is_declared
        )
        sentences += [where, *(cause.feedback for cause in causes)]
    elif judged.verdict in ("ok", "rounding") and judged.step.shown:
        sentences.append(ShownWorking(judged, routes[0]).misprint())
    return entry | {"reason": " ".join(filter(None, sentences))}
