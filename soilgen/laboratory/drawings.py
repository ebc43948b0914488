"""How closely a value can be scaled off a drawing, such as Mohr's circle."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from soilgen.formulas.arithmetic import Numbers
from soilgen.relations.quantities import Quantity
from soilgen.values.kinds import ANGLE
from soilgen.values.units import size

_OF_ITSELF, _OF_THE_SHEET, _DEGREES = 0.03, 0.01, 1.0


def drawing_band(quantity: Quantity, value: Numbers, alike: Sequence[Numbers]) -> Numbers:
    """`alike` are the values of the same kind, which set the scale of the drawing."""
    if quantity.kind is ANGLE:
        return _DEGREES * size("deg") + 0 * value
    scales = (_OF_THE_SHEET * abs(other) for other in alike if quantity.kind.has_dimension)
    return reduce(np.maximum, scales, _OF_ITSELF * abs(value))
