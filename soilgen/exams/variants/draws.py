"""Draw each student's variant. The givens are rounded first, and the key follows from them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from soilgen.exams.chance import Lottery
from soilgen.exams.variants.candidates import OTHER_CASE, Candidates, chances_for, trial_of
from soilgen.exams.variants.dealing import Dealer, Variant
from soilgen.exams.variants.recipe import Recipe
from soilgen.exams.variants.working_record import as_issued
from soilgen.solver.planning.numeric_roots import Array

_MOST_LOST = 0.25
# The least share of good draws that keeping a mistake off an answer may leave.
_LEFT_FOR_THE_FIRST, _LEFT_FOR_THE_REST = 0.08, 0.3


@dataclass(frozen=True)
class Survey:
    """What a trial draw shows of a problem."""

    candidates: Candidates
    kept_off: list[tuple[int, str]]  # each misstep, with an answer that it must not land on
    too_slight: list[tuple[str, str]]  # each mistake that hardly moves the first answer it bears on


@lru_cache(maxsize=256)
def survey_of(recipe: Recipe) -> Survey:
    trial = trial_of(recipe)
    good = trial.flawless if trial.flawless.any() else trial.possible
    asked = [part.quantity for part in recipe.parts if not part.verdicts]
    bearing = []
    for place in range(len(as_issued(recipe).missteps)):
        values = trial.mistaken(place)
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
        lands = ~candidates.is_clear_of(name, candidates.mistaken(place)[name])
        candidates.flaws[flaw] = candidates.flaws.get(flaw, False) | lands
    return candidates


def draw_variants(
    recipe: Recipe,
    students: Sequence[str],
    purpose: object,
    warnings: list[str],
    taken: Iterable[str] = (),
) -> Iterator[Variant]:
    """A variant depends on the student, and on the others only in that it is not theirs."""
    if recipe.problem.text and (lost := _share_in_other_cases(recipe)) > _MOST_LOST:
        warnings.append(
            f"{recipe.problem.id}: {lost:.0%} of its draws fall in another case of the model "
            "than the middle of its ranges, and are not used. Narrow the ranges to one case."
        )
    width = chances_for(recipe)

    def draw(attempt: int, waiting: Sequence[str], some: range) -> Candidates:
        chances = Lottery(purpose, attempt, Lottery.STUDENT).rows(some.stop * width, waiting)
        return judged(Candidates(recipe, chances[:, some.start * width :].reshape(-1, width)))

    # A table is simulated and reduced a row at a time, so it is not drawn on the off chance.
    rounds, each, at_once = (160, 1, 500) if recipe.problem.table else (40, 16, 4000)
    dealer = Dealer(draw, rounds, each, taken)
    for start in range(0, len(students), at_once):
        yield from dealer.dealt(students[start : start + at_once])
    warnings += [
        f"{recipe.problem.id}: in {count} of {len(students)} papers, {what}. "
        "Widen or mend its ranges."
        for what, count in dealer.concessions.items()
    ]


def _share_in_other_cases(recipe: Recipe) -> float:
    trial = survey_of(recipe).candidates
    lost: Array = trial.faults.get(OTHER_CASE, False) & ~trial.faults.get(
        "the table is flagged", np.False_
    )
    return float(np.mean(lost))
