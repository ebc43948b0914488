"""A value that is taken off a plot: how finely it can be read, and the step that tells of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from soilgen.formulas.tree import Tree
from soilgen.models.declarations import Model, Relation
from soilgen.solver.derivation import Derivation, Link
from soilgen.solver.display import Display
from soilgen.solver.planning.equations import Equation
from soilgen.solver.planning.rules import Root, Rule
from soilgen.solver.working.steps import Amount, Line, lines_of
from soilgen.values.printing import place_of, rounded
from soilgen.values.units import size


@dataclass(frozen=True)
class Reading:
    name: str
    how: str
    after: tuple[str, ...] = ()  # the results that it rests on
    formula: Tree | None = None  # in those, and in its points
    # The coordinates of points on the plot, each named as its quantity and a letter: `e_A`.
    points: Mapping[str, float] = field(default_factory=dict)

    def told(self, values: Mapping[str, float], display: Display) -> tuple[Line, Display]:
        name, value, formula = self.name, values[self.name], self.formula
        if formula is None:
            unit = display.unit(name, value)
            return Line(
                name, value, Amount(rounded(value / size(unit)), unit), how=self.how
            ), display
        model = _with_points(display.model, tuple(self.points))
        units = {n: display.unit(quantity_at(n), si) for n, si in self.points.items()}
        display = Display(model, display.given, units | display.wanted)
        equation = Equation(Relation(name, None, self.how), None, name, formula)
        link = Link(Rule(name, (equation,), (name,), (formula,)), Root(value, formula))
        known = {n: values[n] for n in (name, *self.after) if n in values} | dict(self.points)
        (line,) = lines_of(Derivation((link,), model.quantities), known, (), display)
        return replace(line, how=self.how), display


def quantity_at(point: str) -> str:
    return point.rpartition("_")[0]


def legible(number: float, band: float = 0.0) -> float:
    """To a round step of at most a third of the band; and to three figures, or four from a 1."""
    if not number:
        return 0.0
    step = place_of(number / 2, 3)
    if band:
        power = place_of(band / 3, 1)
        step = max(step, 5 * power if 5 * power <= band / 3 else power)
    return float(f"{math.floor(number / step + 0.5) * step:.12g}")


@lru_cache(maxsize=64)
def _with_points(model: Model, points: tuple[str, ...]) -> Model:
    own = {}
    for name in points:
        like = model.quantities[quantity_at(name)]
        own[name] = replace(like, name=name, symbol=f"{like.symbol.partition('_')[0]}_{name[-1]}")
    return replace(model, extra={**model.extra, **own})
