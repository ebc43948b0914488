"""What can be scaled off the topics' diagrams, and how closely."""

from collections.abc import Collection, Sequence
from functools import reduce

import numpy as np

from soilgen.catalogue.models import DIAGRAMS
from soilgen.formulas.arithmetic import Numbers
from soilgen.models.names import split_index
from soilgen.models.quantities import Quantity
from soilgen.solver.derivation import Derivation
from soilgen.values.kinds import ANGLE
from soilgen.values.units import size

_OF_ITSELF, _OF_THE_SHEET, _DEGREES = 0.03, 0.01, 2.0
_INTERCEPT_OF_THE_SHEET = 0.015  # a line is ruled beyond its points, so its error grows
_RULED = {name for diagram in DIAGRAMS for name in diagram.ruled}
_MEASURED = {name for diagram in DIAGRAMS for name in diagram.measured}


def scaled_off(working: Derivation, asked: Collection[str]) -> list[str]:
    """What a student who draws would measure, in place of working it out.

    What a line is fitted to is not: it has to be known before it can be plotted.
    """
    found = [link.target for link in working.links]
    lines = [name for name in found if split_index(name)[0] in _RULED]
    plotted = {link.target for link in working.leading_to(lines).links}
    return lines + [
        name
        for name in found
        if name in asked and name not in plotted and split_index(name)[0] in _MEASURED
    ]


def drawing_band(quantity: Quantity, value: Numbers, alike: Sequence[Numbers]) -> Numbers:
    """`alike` are the values of the same kind, which set the scale of the drawing."""
    if quantity.kind is ANGLE:
        return _DEGREES * size("deg") + 0 * value
    share = _INTERCEPT_OF_THE_SHEET if quantity.name in _RULED else _OF_THE_SHEET
    scales = (share * abs(other) for other in alike if quantity.kind.has_dimension)
    return reduce(np.maximum, scales, _OF_ITSELF * abs(value))
