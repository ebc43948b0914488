"""How a given is printed: its unit, and the step that it is rounded to."""

import math
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from soilgen.generator.problems import Range
from soilgen.relations.quantities import Quantity
from soilgen.solver.numeric import Array
from soilgen.values.choice import fitting_unit
from soilgen.values.kinds import ANGLE, COUNT, MASS, UnitSystem
from soilgen.values.reading import Value
from soilgen.values.units import size


@dataclass(frozen=True)
class Scale:
    unit: str
    step: float

    def rounded(self, si: Array) -> Array:
        step = self.step * size(self.unit)
        return np.round(si / step) * step + 0.0

    def value(self, si: float) -> Value:
        step = Decimal(f"{self.step:.11e}").normalize()
        number = float(round(si / size(self.unit) / self.step) * step)
        return Value(number, self.unit, 0.5 * 10.0 ** min(0, int(step.as_tuple().exponent)))


def scale_of(quantity: Quantity, span: Range, typical: float, system: UnitSystem) -> Scale:
    """Problem files are written in SI. Other systems get their own units and round steps."""
    written = span.step or span.low
    if written is not None and (system == "SI" or not quantity.kind.has_dimension):
        if span.step or span.is_fixed:
            return Scale(
                written.unit,
                written.number
                if span.step
                else 2 * written.half_unit or 1e-6 * abs(written.number) or 1.0,
            )
        unit = written.unit
    else:
        unit = fitting_unit(quantity.kind, typical, system)
    if span.step:
        return Scale(unit, 10.0 ** round(math.log10(span.step.si / size(unit))))
    if quantity.kind in (COUNT, ANGLE) or not typical:
        return Scale(unit, 1.0)
    figures = 4 if quantity.kind is MASS else 3  # masses are often taken from each other
    return Scale(unit, 10.0 ** (math.floor(math.log10(abs(typical) / size(unit))) + 1 - figures))


def answer_unit(quantity: Quantity, written: str | None, system: UnitSystem) -> str | None:
    """The problem's own unit for an answer, unless the exam is in another system."""
    same_everywhere = quantity.kind.si == quantity.kind.us
    return written if system == "SI" or same_everywhere else None
