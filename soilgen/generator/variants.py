"""Draw each student's variant. The givens are rounded first, and the key follows from them."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from soilgen.errors import Impossible
from soilgen.generator.candidates import OTHER_CASE, Candidates, Variant, chances_for
from soilgen.generator.chance import uniforms
from soilgen.generator.recipe import Recipe
from soilgen.generator.record import as_issued
from soilgen.issued.questions import value_text
from soilgen.solver.numeric import Array

_ROUNDS, _STUDENTS_AT_ONCE = 40, 500
_MOST_LOST = 0.25
_REPEATED = "the numbers repeat another paper's"
# The least share of good draws that keeping a mistake off an answer may leave.
_LEFT_FOR_THE_FIRST, _LEFT_FOR_THE_REST = 0.08, 0.3


@dataclass(frozen=True)
class Survey:
    """What a trial draw shows of a problem."""

    candidates: Candidates
    kept_off: list[tuple[int, str]]  # each misstep, with an answer that it must not land on
    too_slight: list[tuple[str, str]]  # each mistake that hardly moves the first answer it bears on


def _per_round(recipe: Recipe) -> int:
    """A table is simulated and reduced a row at a time, so it is not drawn on the off chance."""
    return 1 if recipe.problem.table else 16


def drawn(recipe: Recipe, students: Sequence[str], count: int, *purpose: object) -> Candidates:
    width = chances_for(recipe)
    chances = np.concatenate([uniforms(count * width, *purpose, student) for student in students])
    return Candidates(recipe, chances.reshape(-1, width))


@lru_cache(maxsize=256)
def survey_of(recipe: Recipe) -> Survey:
    trial = drawn(recipe, [""], 40 if recipe.problem.table else 600, "survey")
    good = trial.possible & ~np.any(list(trial.flaws.values()) or [False], axis=0)
    good = good if good.any() else trial.possible
    asked = [part.quantity for part in recipe.parts if not part.verdicts]
    bearing = []
    for place, values in enumerate(trial.mistaken):
        moved = [
            n
            for n in asked
            if not np.allclose(values[n][good], trial.values[n][good], rtol=1e-7, atol=0)
        ]
        bearing += [
            (name != moved[0], place, name, trial.is_clear_of(name, values[name])) for name in moved
        ]
    left, kept_off, too_slight = good, [], []
    for is_later, place, name, clear in sorted(bearing, key=lambda b: (b[0], -b[3][good].mean())):
        least = _LEFT_FOR_THE_REST * left.sum() if is_later else _LEFT_FOR_THE_FIRST * good.sum()
        if (left & clear).sum() >= max(
            least, min(_LEFT_FOR_THE_FIRST * trial.size, left.sum()) * is_later
        ):
            left = left & clear
            kept_off.append((place, name))
        elif not is_later:
            too_slight.append((as_issued(recipe).missteps[place].name, name))
    return Survey(trial, kept_off, list(dict.fromkeys(too_slight)))


def judged(candidates: Candidates) -> Candidates:
    """With the flaw, too, of a declared mistake that lands on the right answer."""
    missteps = as_issued(candidates.recipe).missteps
    for place, name in survey_of(candidates.recipe).kept_off:
        flaw = f"the mistake {missteps[place].name} lands on the right {name}"
        lands = ~candidates.is_clear_of(name, candidates.mistaken[place][name])
        candidates.flaws[flaw] = candidates.flaws.get(flaw, False) | lands
    return candidates


def fingerprint(given: Collection[str], table: object) -> str:
    return f"{list(given)}{table}"


def draw_variants(
    recipe: Recipe,
    students: Sequence[str],
    purpose: object,
    warnings: list[str],
    taken: Collection[str] = (),
) -> list[Variant]:
    """A variant depends on the student, and on the others only in that it is not theirs."""
    if recipe.problem.text and (lost := _share_in_other_cases(recipe)) > _MOST_LOST:
        warnings.append(
            f"{recipe.problem.id}: {lost:.0%} of its draws fall in another case of the model "
            "than the middle of its ranges, and are not used. Narrow the ranges to one case."
        )
    found, used, concessions = {}, set(taken), Counter[str]()
    for start in range(0, len(students), _STUDENTS_AT_ONCE):
        group = students[start : start + _STUDENTS_AT_ONCE]
        for student, variant, concession in _settled(recipe, group, purpose, used):
            found[student] = variant
            concessions[concession] += 1
    warnings += [
        f"{recipe.problem.id}: in {count} of {len(students)} papers, {what}. "
        "Widen or mend its ranges."
        for what, count in concessions.items()
        if what
    ]
    return [found[student] for student in students]


def _settled(
    recipe: Recipe, students: Sequence[str], purpose: object, used: set[str]
) -> Iterator[tuple[str, Variant, str]]:
    """The first candidate with no flaw; failing that, the first that is a possible soil."""
    waiting, each, reasons = list(students), _per_round(recipe), Counter[str]()
    fallbacks: dict[str, list[tuple[Candidates, int, str]]] = {student: [] for student in students}
    for attempt in range(_ROUNDS * (1 if each > 1 else 4)):
        batch = judged(drawn(recipe, waiting, each, purpose, attempt))
        flawed = np.any(list(batch.flaws.values()) or [np.zeros(batch.size)], axis=0)
        needs_solving, unsettled = batch.needs_solving(), []
        for place, student in enumerate(waiting):
            for row in range(place * each, (place + 1) * each):
                if not batch.possible[row] or flawed[row]:
                    if place == 0 or (batch.possible[row] and len(fallbacks[student]) < 8):
                        reasons[why := batch.reason(row)] += 1
                        fallbacks[student] += [(batch, row, why)] * bool(batch.possible[row])
                    continue
                variant = batch.variant(row)
                if (mark := _mark_of(variant)) in used:
                    fallbacks[student][:1] = [(batch, row, _REPEATED)]
                elif needs_solving and (why := batch.disagreement(row)):
                    reasons[why] += 1
                else:
                    used.add(mark)
                    yield student, variant, ""
                    break
            else:
                unsettled.append(student)
        if not (waiting := unsettled):
            return
    for student in waiting:
        usable = (
            f for f in fallbacks[student] if not (f[0].needs_solving() and f[0].disagreement(f[1]))
        )
        if (fallback := next(usable, None)) is None:
            raise Impossible(
                f"No draw could be set: {reasons.most_common(1)[0][0].rstrip('.')}. "
                "Mend its ranges."
            )
        yield student, fallback[0].variant(fallback[1]), fallback[2]


def _mark_of(variant: Variant) -> str:
    columns = variant.table and [
        list(column.digits) for column in variant.table.readings.columns.values()
    ]
    return fingerprint([value_text(value) for value in variant.given.values()], columns)


def _share_in_other_cases(recipe: Recipe) -> float:
    trial = survey_of(recipe).candidates
    lost: Array = trial.faults.get(OTHER_CASE, False) & ~trial.faults.get(
        "the table is flagged", np.False_
    )
    return float(np.mean(lost))
