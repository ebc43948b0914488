"""Judge each step twice: against the givens, and against what the solution printed before it."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from soilgen.checker.rounding import (
    ROUND_PI,
    ROUND_WATER,
    WATER_AS_TEN,
    Printed,
    result_of,
    rounded_results,
    with_pi,
)
from soilgen.checker.solution_file import PrintedStep, SolutionFile
from soilgen.errors import listed
from soilgen.laboratory.drawings import drawing_band
from soilgen.solver.derivation import Derivation
from soilgen.solver.display import Display
from soilgen.solver.routes import Routes
from soilgen.values.units import size

Verdict = Literal["ok", "rounding", "error", "carried", "unchecked"]

_OFF_A_GRAPH = "It is read off a graph."
_TABLE_ROUNDING = 0.005
_IN_THE_BAND = "Working to three figures explains it."


@dataclass(frozen=True)
class Judged:
    step: PrintedStep
    variable: str
    verdict: Verdict
    reason: str = ""
    printed: Printed | None = None
    unit: str = ""  # that of the printed number
    before: Mapping[str, float] = field(default_factory=dict)  # what had been printed
    right: float = 0.0
    read: Collection[str] = ()  # what comes from a table, and so has no formula to fault


class Examiner:
    """`routes` has the problem as it is set, and then by the other method for T_v if it has one."""

    def __init__(self, routes: Sequence[Routes], solution: SolutionFile) -> None:
        self.routes, self.setting, self.read = routes, routes[0].answer.setting, solution.read
        self.state = routes[0].state | {name: value for name, (value, _) in self.read.items()}
        display = routes[0].answer.display
        given = {name: value for name, value in display.given.items() if name not in self.read}
        self.display = Display(solution.names, given, display.wanted)
        self._printed: dict[str, float] = {}
        self._tainted: set[str] = set()

    def judged(self, step: PrintedStep) -> Judged:
        variable = (
            step.name if step.name in self.read else self.setting.system.layout.variable(step.name)
        )
        if variable not in self.state:
            return Judged(step, variable, "unchecked", "The givens do not determine it.")
        unit = step.value.unit if step.value else self._likeliest_unit(step, variable)
        quantity = self.display.quantity(variable)
        last_digit = 2 * step.numeral.half_unit or 1e-9 * abs(step.numeral.value)
        printed = Printed(
            step.numeral.value * size(unit), last_digit * size(unit), np.pi * quantity.periodic
        )
        before = dict(self._printed)
        verdict, reason = self._verdict(step, variable, printed)
        self._printed = {variable: printed.value} | {
            n: v for n, v in self._printed.items() if n != variable
        }
        self._tainted = self._tainted - {variable} | (
            {variable} if verdict in ("error", "carried") else set()
        )
        if step.unit_fault and step.numeral.value:
            verdict, reason = "error", "The digits are right." * (verdict in ("ok", "rounding"))
        right = self.state[variable]
        return Judged(step, variable, verdict, reason, printed, unit, before, right, self.read)

    def _likeliest_unit(self, step: PrintedStep, variable: str) -> str:
        """For a number with no usable unit: the customary one that brings it nearest."""
        right, kind = self.state[variable], self.display.quantity(variable).kind
        units = [self.display.unit(variable, right), *kind.units(self.display.system)]
        return min(
            units,
            key=lambda unit: abs(
                np.log((abs(step.numeral.value) * size(unit) + 1e-300) / (abs(right) + 1e-300))
            ),
        )

    def _verdict(self, step: PrintedStep, variable: str, printed: Printed) -> tuple[Verdict, str]:
        if printed.is_rounding_of(self.state[variable]):
            return "ok", ""
        if variable in self.read:
            return self._reading(variable, printed)
        if variable in self.setting.known:
            for words, water in self._round_waters().items():
                if printed.is_rounding_of(water.get(variable, np.nan)):
                    return "rounding", f"It takes {words}."
            return "error", ""
        excuse = next(self._excuses(step, variable, printed), "")
        if excuse not in ("", _IN_THE_BAND):  # the band is wide, so an earlier error comes first
            return "rounding", excuse
        for routes in self.routes if self._tainted else ():
            for route in routes.each(
                variable, sorted(self._printed, key=lambda n: n not in self._tainted)
            ):
                if (wrong := [n for n in route.inputs if n in self._tainted]) and self._follows(
                    route, routes, printed, step
                ):
                    return "carried", f"It follows from the printed {listed(wrong)}."
        if excuse:
            return "rounding", excuse
        self._note_water_as_ten(variable, printed)
        return "error", ""

    def _reading(self, variable: str, printed: Printed) -> tuple[Verdict, str]:
        value, band = self.read[variable]
        if band and abs(printed.off(value)) <= band + printed.unit / 2:
            return "rounding", _OFF_A_GRAPH
        if not band and (
            printed.is_one_unit_from(value)
            or abs(printed.off(value)) <= _TABLE_ROUNDING * abs(value)
        ):
            return "rounding", _IN_THE_BAND
        if variable in self.routes[0].state and variable not in self.setting.known:
            for route in self.routes[0].each(variable, list(self._printed)):
                wrong = [name for name in route.inputs if name in self._tainted]
                if wrong and printed.is_one_unit_from(result_of(route, self.state | self._printed)):
                    return "carried", f"It follows from the printed {listed(wrong)}."
        if band and value:
            return "error", f"A sound drawing gives it to within about {abs(band / value):.0%}."
        return "error", "The table gives another value."

    def _note_water_as_ten(self, variable: str, printed: Printed) -> None:
        """An author who takes γw as 10 will do so again: that is one slip, and is carried."""
        for route in self.routes[0].each(variable, list(self._printed)):
            values = self.state | self._printed | {"gamma_w": WATER_AS_TEN}
            if "gamma_w" in route.inputs and printed.is_one_unit_from(result_of(route, values)):
                self._printed["gamma_w"] = WATER_AS_TEN
                self._tainted.add("gamma_w")

    def _excuses(self, step: PrintedStep, variable: str, printed: Printed) -> Iterator[str]:
        """The reasons why the step may be off, the most particular first."""
        own, right = self.routes[0], self.state[variable]
        best = own.best(variable)
        if step.is_off_a_graph and abs(printed.off(right)) <= self._graph_band(variable):
            yield _OFF_A_GRAPH
        unprinted = [n for n in best.inputs if n in self.read and n not in self._printed]
        moved = (result_of(best, self.state | {n: sum(self.read[n])}) for n in unprinted)
        if abs(printed.off(right)) < sum(abs(each - right) for each in moved):
            yield "It rests on a value that is read off a graph."
        sound = [name for name in self._printed if name not in self._tainted]
        from_printed = [
            (routes, route)
            for routes in self.routes
            if variable in routes.state
            for route in routes.each(variable, sound)
        ]
        for routes, route in from_printed:
            if printed.is_rounding_of(
                result_of(route, routes.state | self._printed_of(sound))
            ) and (used := [n for n in route.inputs if n in sound]):
                yield f"It follows from the rounded {listed(used)} printed above."
        for written, pi in ROUND_PI.items():
            if printed.is_rounding_of(result_of(with_pi(best, pi), self.state)):
                yield f"It takes π as {written}."
        for words, water in self._round_waters().items():
            if printed.is_rounding_of(result_of(best, self.state | water)):
                yield f"It takes {words}."
        for other in self.routes[1:]:
            if variable in other.state and printed.is_rounding_of(other.state[variable]):
                yield _BY_OTHER_METHOD[other.answer.setting.system.layout.options["time_factor"]]
        if _is_padded(step, printed, right):
            yield "Its trailing zeros are not significant."
        if printed.is_one_unit_from(right):
            yield "It is one unit out in the last digit."
        customary = [(r, r.best(variable), True) for r in self.routes if variable in r.state]
        # An unusual route, with no sign that it was taken, gets less benefit of the doubt.
        unusual = [(r, route, any(n in sound for n in route.inputs)) for r, route in from_printed]
        for routes, route, is_likely in customary + unusual:
            if self._follows(route, routes, printed, step, sound, truncating=is_likely):
                yield _IN_THE_BAND

    def _printed_of(self, names: Sequence[str]) -> dict[str, float]:
        return {name: self._printed[name] for name in names}

    def _follows(
        self,
        route: Derivation,
        routes: Routes,
        printed: Printed,
        step: PrintedStep,
        usable: Sequence[str] | None = None,
        *,
        truncating: bool = True,
    ) -> bool:
        used = [n for n in route.inputs if n in (self._printed if usable is None else usable)]
        values = routes.state | self._printed_of(used)
        results = [rounded_results(route, values, used, self.display, truncating=truncating)]
        customs = [(with_pi(route, pi), values) for pi in ROUND_PI.values()]
        customs += [(route, values | water) for water in self._round_waters().values()]
        exact = result_of(route, values)
        for changed, start in customs:
            if not np.isclose(result_of(changed, start), exact, rtol=1e-12, atol=0, equal_nan=True):
                results.append(
                    rounded_results(changed, start, used, self.display, truncating=truncating)
                )
        if step.is_off_a_graph:
            results.append(exact + self._graph_band(route.links[-1].target) * np.array([-1, 1]))
        return (
            printed.is_within(np.concatenate(results))
            or _is_padded(step, printed, exact)
            or printed.is_one_unit_from(exact)
        )

    def _round_waters(self) -> dict[str, dict[str, float]]:
        """None, if the problem says what the unit weight of water is."""
        return {
            words: {"gamma_w": number * size(unit)}
            for words, (number, unit, systems) in ROUND_WATER.items()
            if "gamma_w" in self.setting.assumed - self._tainted and self.display.system in systems
        }

    def _graph_band(self, variable: str) -> float:
        quantity, given = self.display.quantity(variable), self.display.given
        alike = [v.si for n, v in given.items() if self.display.quantity(n).kind is quantity.kind]
        return float(drawing_band(quantity, self.state[variable], alike))


_BY_OTHER_METHOD = {
    "approximate": "It uses the approximations for the time factor.",
    "series": "It uses the series for the time factor.",
}


def _is_padded(step: PrintedStep, printed: Printed, si: float) -> bool:
    """Whether a whole number that ends in zeros is this value, rounded to two figures or more."""
    digits = re.sub(r"[ ,]", "", re.split(r"[^\d ,.]", step.result.lstrip("~-− ") + "/")[0])
    if (
        not digits.isdigit()
        or not digits.endswith("0")
        or float(digits) != abs(step.numeral.value)
        or not printed.value
    ):
        return False
    number = si * step.numeral.value / printed.value
    figures = range(max(2, len(digits.rstrip("0"))), len(digits))
    return any(float(f"{number:.{count - 1}e}") == step.numeral.value for count in figures)
