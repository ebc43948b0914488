"""A derivation with its numbers, ready to print: the units and digits of every step.

Values are never rounded on the way. Each is printed with as many figures as the steps that use
it need, so that keying in a printed line gives its printed result within one in the last digit.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from soilgen.formulas.arithmetic import evaluate
from soilgen.formulas.tree import Equality, Tree, names, operands, operation, rebuilt, walk
from soilgen.models.declarations import Model
from soilgen.solver.derivation import Derivation, Link
from soilgen.solver.display import Display, GivenUnits, units_in_use
from soilgen.solver.planning.reference_state import Point
from soilgen.solver.question import quantity_of
from soilgen.solver.working.coherent_units import coherent_units
from soilgen.values.choice import derived_units
from soilgen.values.kinds import KINDS
from soilgen.values.printing import FIGURES, exact, last_place, rounded
from soilgen.values.units import size

_MOST_FIGURES = 11


@dataclass(frozen=True)
class Amount:
    digits: str
    unit: str


@dataclass(frozen=True)
class Line:
    """One step. With no link, it states a default, or else says `how` a value was read."""

    target: str
    value: float
    result: Amount  # in the unit that the quantity is shown in
    link: Link | None = None
    formula: Tree | None = None
    keyed: Mapping[str, Amount] | None = None  # every variable, in the units of the formula
    converted: tuple[tuple[str, Amount], ...] = ()  # inputs as they were, before conversion
    how: str = ""


def lines_of(
    derivation: Derivation, values: Point, assumed: Collection[str], display: Display
) -> list[Line]:
    return _Setter(derivation, values, assumed, display).lines()


class _Setter:
    def __init__(
        self, derivation: Derivation, values: Point, assumed: Collection[str], display: Display
    ) -> None:
        self.values, self.display = values, display
        # A helper that follows from defaults alone, such as g, is as good as a default.
        self.links = [
            link
            for link in derivation.links
            if display.quantity(link.target).listed
            or not link.rule.inputs
            or not set(link.rule.inputs) <= set(assumed)
            or display.quantity(link.target).measured
        ]
        self.implied = {k.target for k in derivation.links} - {k.target for k in self.links}
        self.assumed = {*assumed, *self.implied}
        self.units = {name: display.unit(name, value) for name, value in values.items()}
        self.units |= {
            name: value.unit for name, value in display.given.items() if value.si and name in values
        }
        self.figures: dict[object, int] = {}
        # As they are printed with the figures so far.
        self.amounts: dict[str, Amount] = {}
        self.keyed: dict[str, dict[str, Amount]] = {}
        self.formulas = {link.target: self._resolved(link) for link in self.links}
        self.keyed_units = {link.target: self._keyed_units(link) for link in self.links}

    def lines(self) -> list[Line]:
        while any(self._added_figure(link) for link in reversed(self.links)):
            pass
        lines, stated = [], set()
        for link in self.links:
            for name in (n for n in link.rule.inputs if n in self.assumed and n not in stated):
                stated.add(name)
                lines.append(Line(name, self.values[name], self._shown(name)))
            keyed = self._keyed(link)
            converted = tuple(
                (name, self._shown(name))
                for name, amount in keyed.items()
                if name != link.target
                and amount.unit not in (self.units[name], "")
                and self.values[name]
            )
            target = link.target
            lines.append(
                Line(
                    target,
                    self.values[target],
                    self._shown(target),
                    link,
                    self.formulas[target],
                    keyed,
                    converted,
                )
            )
        unused = sorted((self.implied | self.assumed & set(self.display.asked)) - stated)
        return [Line(name, self.values[name], self._shown(name)) for name in unused] + lines

    def _resolved(self, link: Link) -> Tree | None:
        """The formula with its quadrant written out, as a calculator needs it."""

        def turned(tree: Tree, angle: float) -> Tree:
            degrees = round(math.degrees(angle - float(evaluate(tree, self.values))))
            return (
                ("add" if degrees > 0 else "sub", tree, ("deg", abs(degrees))) if degrees else tree
            )

        def resolve(node: Tree) -> Tree:
            if operation(node) == "wrap":
                return operands(node)[0]
            if operation(node) != "atan2":
                return node
            (rise, run), angle = operands(node), float(evaluate(node, self.values))
            if evaluate(run, self.values) == 0:
                return ("deg", 90) if angle > 0 else ("neg", ("deg", 90))
            return turned(("atan", ("div", rise, run)), angle)

        if link.root.formula is None:
            return None
        formula = link.root.formula
        formula = rebuilt(formula, resolve) if _has_quadrant(formula) else formula
        return (
            turned(formula, self.values[link.target])
            if self.display.quantity(link.target).periodic
            else formula
        )

    def _keyed_units(self, link: Link) -> dict[str, str]:
        formula, display = self.formulas[link.target], self.display
        equalities = (
            tuple(e.sides for e in link.rule.equations)
            if formula is None
            else ((link.target, formula),)
        )
        own = tuple([self.units.get(n) or display.unit(n, 0.0) for n in _variables(equalities)])
        return _keyed_units(display.model, equalities, own, display.given_units)

    def _shown(self, name: str) -> Amount:
        if name not in self.amounts:
            given, unit = self.display.given.get(name), self.units[name]
            self.amounts[name] = Amount(
                given.digits
                if given is not None and given.unit == unit
                else rounded(self.values[name] / size(unit), self.figures.get(name, FIGURES)),
                unit,
            )
        return self.amounts[name]

    def _keyed(self, link: Link) -> dict[str, Amount]:
        if link.target in self.keyed:
            return self.keyed[link.target]
        keyed = self.keyed[link.target] = {}
        for name, unit in self.keyed_units[link.target].items():
            if name in link.rule.unknowns and name != link.target:
                continue
            if unit == (shown := self._shown(name)).unit:
                keyed[name] = shown
                continue
            ratio = size(shown.unit) / size(unit)
            is_decimal = abs(math.log10(ratio) - round(math.log10(ratio))) < 1e-9
            # Moving the point must not pad a result with zeros that a calculator would not show.
            pads = name == link.target and last_place(shown.digits) * ratio > 1.001
            if is_decimal and not pads:
                half = last_place(shown.digits) / 2 * ratio if float(shown.digits) else 0.0
                keyed[name] = Amount(
                    exact(float(shown.digits) * ratio, half if "." in shown.digits else 0.0), unit
                )
            else:
                figures = max(
                    self.figures.get(name, FIGURES), self.figures.get((name, unit), FIGURES)
                )
                keyed[name] = Amount(rounded(self.values[name] / size(unit), figures), unit)
        return keyed

    def _added_figure(self, link: Link) -> bool:
        """Print one more figure of the input that matters most, if the step needs it."""
        formula, target = self.formulas[link.target], link.target
        if formula is None:
            return False
        keyed = self._keyed(link)
        scale = {
            name: size(amount.unit) if amount.unit == "deg" else 1.0
            for name, amount in keyed.items()
        }
        printed = {name: float(amount.digits) * scale[name] for name, amount in keyed.items()}
        allowed = min(
            last_place(keyed[target].digits) * scale[target],
            1.001e-3 * abs(printed[target]) or math.inf,
        )
        if abs(evaluate(formula, printed) - printed[target]) <= 0.999 * allowed:
            return False
        true = {
            name: self.values[name] / size(amount.unit) * scale[name]
            for name, amount in keyed.items()
        }
        effects = {
            name: np.nan_to_num(
                abs(evaluate(formula, true | {name: printed[name]}) - true[target]), nan=np.inf
            )
            for name in keyed
            if name != target and abs(printed[name] - true[name]) > 1e-11 * abs(true[name])
        }
        for name in sorted(effects, key=effects.__getitem__, reverse=True):
            key = (name, keyed[name].unit) if name in self.display.given else name
            if self.figures.get(key, FIGURES) < _MOST_FIGURES:
                self.figures[key] = self.figures.get(key, FIGURES) + 1
                self.amounts.pop(name, None)
                self.keyed = {step: own for step, own in self.keyed.items() if name not in own}
                return True
        return False


@lru_cache(maxsize=4096)
def _has_quadrant(formula: Tree) -> bool:
    return any(operation(node) in ("wrap", "atan2") for node in walk(formula))


@lru_cache(maxsize=4096)
def _variables(equalities: tuple[Equality, ...]) -> tuple[str, ...]:
    return names(*(side for pair in equalities for side in pair))


@lru_cache(maxsize=4096)
def _keyed_units(
    model: Model, equalities: tuple[Equality, ...], shown_in: tuple[str, ...], given: GivenUnits
) -> dict[str, str]:
    system, in_use = units_in_use(model, given)
    own = tuple(
        (name, quantity_of(model, name).kind, unit)
        for name, unit in zip(_variables(equalities), shown_in, strict=True)
    )
    customary = [(kind, u) for kind in KINDS.values() for u in (*kind.units(system), *kind.si)]
    return coherent_units(equalities, own, (*in_use, *derived_units(in_use), *customary))
