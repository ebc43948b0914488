"""Draw each student's variant. The givens are rounded first, and the key follows from them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from soilgen.errors import Impossible, SoilgenError
from soilgen.generator.chance import uniforms
from soilgen.generator.recipe import Recipe
from soilgen.generator.tolerance import WIDEST_FAIR_BAND, method_gaps, rounding_bands, tolerance
from soilgen.solver.answers import answers_to
from soilgen.solver.numeric import Array
from soilgen.solver.question import quantity_of
from soilgen.solver.reference import Point
from soilgen.values.kinds import COUNT
from soilgen.values.reading import Value

_CANDIDATES, _ROUNDS = 16, 32
_STUDENTS_AT_ONCE = 2000
_SWAMPED = 1.0
_MOST_LOST = 0.25
_OTHER_CASE = "it falls in another case of the model than the others"


@dataclass(frozen=True)
class Variant:
    given: Mapping[str, Value]  # as the paper prints them
    values: Point  # of every variable in the working, in SI
    tolerances: Mapping[str, float]


def draw_variants(
    recipe: Recipe, students: Sequence[str], purpose: object, warnings: list[str]
) -> list[Variant]:
    """A variant depends on the student, and on those before only in that it is not theirs."""
    found: list[Variant] = []
    taken: set[tuple[float, ...]] = set()
    concessions: Counter[str] = Counter()
    for start in range(0, len(students), _STUDENTS_AT_ONCE):
        group = students[start : start + _STUDENTS_AT_ONCE]
        first = _Batch(recipe, group, purpose, 0, 1)
        if (
            start == 0
            and recipe.problem.text
            and (lost := first.share_in_other_cases()) > _MOST_LOST
        ):
            warnings.append(
                f"{recipe.problem.id}: {lost:.0%} of its draws fall in another case of the model "
                "than the middle of its ranges, and are not used. Narrow the ranges to one case."
            )
        for place, student in enumerate(group):
            variant, concession = _first_fit(recipe, first, place, student, purpose, taken)
            taken.add(tuple(value.number for value in variant.given.values()))
            found.append(variant)
            concessions[concession] += 1
    warnings += [
        f"{recipe.problem.id}: in {count} of {len(students)} papers, {what}. "
        "Widen or mend its ranges."
        for what, count in concessions.items()
        if what
    ]
    return found


def _first_fit(
    recipe: Recipe,
    first: "_Batch",
    place: int,
    student: str,
    purpose: object,
    taken: set[tuple[float, ...]],
) -> tuple[Variant, str]:
    """The first candidate with no flaw; failing that, the first that is a possible soil."""
    batch, rows = first, range(place * _CANDIDATES, (place + 1) * _CANDIDATES)
    fallbacks: list[tuple[_Batch, int, str]] = []
    for attempt in (1, 2):
        for row in (row for row in rows if batch.possible[row]):
            flaw = batch.flaw(row) or (
                "the numbers repeat another paper's" if batch.numbers(row) in taken else ""
            )
            if flaw:
                fallbacks.append((batch, row, flaw))
            elif batch.is_confirmed(row):
                return batch.variant(row), ""
        if attempt == 1:
            batch, rows = (
                _Batch(recipe, [student], purpose, 1, _ROUNDS),
                range(_ROUNDS * _CANDIDATES),
            )
    for earlier, row, flaw in sorted(fallbacks, key=lambda fallback: "repeat" not in fallback[2]):
        if earlier.is_confirmed(row):
            return earlier.variant(row), flaw
    raise Impossible(
        f"No draw of {_ROUNDS * _CANDIDATES} could be set: {batch.commonest_fault()}. "
        "Mend its ranges."
    )


class _Batch:
    """Candidate variants, a row each."""

    def __init__(
        self, recipe: Recipe, students: Sequence[str], purpose: object, attempt: int, rounds: int
    ) -> None:
        self.recipe, answer = recipe, recipe.answer
        count = rounds * _CANDIDATES * len(recipe.drawn)
        shares = np.concatenate(
            [uniforms(count, purpose, student, attempt) for student in students]
        )
        self.hidden = self._soils(shares.reshape(-1, len(recipe.drawn)))
        self.size = len(shares) // len(recipe.drawn)
        self.given = {
            name: np.broadcast_to(scale.rounded(self.hidden[name]), self.size)
            for name, scale in recipe.scales.items()
        }
        known = (
            answer.setting.values
            | {name: value.si for name, value in recipe.constants.items()}
            | self.given
        )
        self.state = answer.outcome.path.derivation.evaluate(known)
        self.values = answer.derivation.evaluate(known)
        self.bands = rounding_bands(recipe, known, self.values)
        self.gaps = method_gaps(recipe, known, self.values)
        with np.errstate(invalid="ignore"):
            self.faults = {
                fault: np.broadcast_to(~np.asarray(holds), self.size)
                for fault, holds in self._needs()
            }
            self.flaws = {
                flaw: np.broadcast_to(~np.asarray(holds), self.size)
                for flaw, holds in self._wishes()
            }
        self.possible = ~np.any(list(self.faults.values()), axis=0)

    def _soils(self, shares: Array) -> dict[str, Array]:
        recipe, soils = self.recipe, {}
        for (name, (low, high)), share in zip(recipe.drawn.items(), shares.T, strict=True):
            soils[name] = low + share * (high - low)
            if name in recipe.scales:
                soils[name] = recipe.scales[name].rounded(soils[name])
            elif quantity_of(recipe.problem.model, name).kind is COUNT:
                soils[name] = np.round(soils[name])
        if recipe.source is None:
            return soils
        return recipe.source.derivation.evaluate(recipe.source.setting.values | soils)

    def _needs(self) -> Iterator[tuple[str, Array]]:
        """What every variant must meet."""
        path, problem = self.recipe.answer.outcome.path, self.recipe.problem
        system, state = path.system, self.state | self.values
        for name in (name for name in state if name in path.values or name in self.values):
            quantity = system.quantities[name]
            holds = quantity.limits.holds(state[name])
            is_optional = name in system.layout.exists and name not in self.values
            yield (
                f"{name} is beyond its physical limits",
                holds | (is_optional & np.isnan(state[name])),
            )
        statements = [(b.conditions, f"it is not so that {b.text}") for b in system.layout.bounds]
        statements += [(b.conditions, _OTHER_CASE) for b in system.branches]
        for number, (conditions, fault) in enumerate(statements):
            for condition in (c for c in conditions if all(name in state for name in c.names)):
                yield (
                    f"{fault} ({number}, {condition.names[0]} {condition.sign})",
                    condition.holds(state),
                )
        for name, span in {**problem.given, **problem.hidden}.items():
            value = (
                (self.hidden | state).get(name)
                if name in problem.given
                else (state | self.hidden).get(name)
            )
            if span.low and span.high and not span.is_fixed and value is not None:
                slack = 1e-9 * (span.high.si - span.low.si)
                yield (
                    f"{name} is outside its range",
                    (value >= span.low.si - slack) & (value <= span.high.si + slack),
                )
        for name, band in self.bands.items():
            yield f"rounding the steps swamps {name}", band + self.gaps[name] < _SWAMPED

    def _wishes(self) -> Iterator[tuple[str, Array]]:
        """What a variant should meet."""
        path, problem = self.recipe.answer.outcome.path, self.recipe.problem
        chosen = {name for name, span in {**problem.given, **problem.hidden}.items() if span.low}
        for name in (name for name in path.values if name not in chosen):
            quantity = path.system.quantities[name]
            if quantity.listed:
                yield (
                    f"{name} is unusual",
                    quantity.is_usual(self.state[name]) | np.isnan(self.state[name]),
                )
        for name, band in self.bands.items():
            yield (
                f"steps rounded to three figures can put {name} beyond its tolerance",
                band <= WIDEST_FAIR_BAND,
            )

    def flaw(self, row: int) -> str:
        return next((flaw for flaw, rows in self.flaws.items() if rows[row]), "")

    def share_in_other_cases(self) -> float:
        rows = [rows for fault, rows in self.faults.items() if fault.startswith(_OTHER_CASE)]
        return float(np.any(rows, axis=0).mean())

    def commonest_fault(self) -> str:
        fault = max(self.faults, key=lambda fault: self.faults[fault].sum())
        return (
            fault.partition(" (")[0]
            if self.faults[fault].any()
            else "the rounded givens conflict, or allow more than one answer"
        )

    def printed(self, row: int) -> dict[str, Value]:
        given = {
            name: scale.value(float(self.given[name][row]))
            for name, scale in self.recipe.scales.items()
        }
        return given | dict(self.recipe.constants)

    def numbers(self, row: int) -> tuple[float, ...]:
        return tuple(value.number for value in self.printed(row).values())

    def is_confirmed(self, row: int) -> bool:
        """Where other numbers could take another root or case, solve the variant in full."""
        outcome = self.recipe.answer.outcome
        route = outcome.path.derivation.leading_to(self.bands)
        if not (
            outcome.has_spare_givens
            or outcome.was_contested
            or any(len(link.rule.formulas) != 1 for link in route.links)
        ):
            return True
        try:
            answer, *others = answers_to(self.recipe.question(self.printed(row)))
        except SoilgenError:
            return False
        agrees = all(
            np.isclose(answer.values[name], _at(self.values[name], row), rtol=1e-6, atol=0)
            for name in self.bands
        )
        return agrees and not others and not answer.outcome.warnings

    def variant(self, row: int) -> Variant:
        tolerances = {
            name: tolerance(_at(band, row), _at(self.gaps[name], row))
            for name, band in self.bands.items()
        }
        return Variant(
            self.printed(row),
            {name: _at(value, row) for name, value in self.values.items()},
            tolerances,
        )


def _at(values: Array, row: int) -> float:
    return float(values[row] if np.size(values) > 1 else np.ravel(values)[0])
