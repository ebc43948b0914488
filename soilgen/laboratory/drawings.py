"""What can be scaled off a drawing of Mohr's circles, and how closely."""

from collections.abc import Collection, Sequence
from functools import reduce

import numpy as np

from soilgen.formulas.arithmetic import Numbers
from soilgen.relations.names import split_index
from soilgen.relations.quantities import Quantity
from soilgen.solver.derivation import Derivation
from soilgen.values.kinds import ANGLE
from soilgen.values.units import size

_OF_ITSELF, _OF_THE_SHEET, _DEGREES = 0.03, 0.01, 2.0
_INTERCEPT_OF_THE_SHEET = 0.015  # an envelope is ruled beyond its circles, so its error grows
_ENVELOPES = {"c", "phi", "c_eff", "phi_eff"}
_ON_THE_DIAGRAM = {
    *("sigma_1", "sigma_3", "sigma_1_eff", "sigma_3_eff", "sigma_d", "sigma_x", "sigma_y"),
    *("centre", "centre_eff", "tau_max", "c_u", "tau_xy", "pole_sigma", "pole_tau"),
    *("sigma_n", "sigma_n_eff", "tau_n", "tau_f", "sigma_r"),
    *("theta", "theta_p", "theta_f", "alpha", "beta", "beta_max"),
}


def scaled_off(working: Derivation, asked: Collection[str]) -> list[str]:
    """What a student who draws would measure, in place of working it out.

    What an envelope is fitted to is not: it has to be known before it can be plotted.
    """
    found = [link.target for link in working.links]
    envelopes = [name for name in found if split_index(name)[0] in _ENVELOPES]
    plotted = {link.target for link in working.leading_to(envelopes).links}
    return envelopes + [
        name
        for name in found
        if name in asked and name not in plotted and split_index(name)[0] in _ON_THE_DIAGRAM
    ]


def drawing_band(quantity: Quantity, value: Numbers, alike: Sequence[Numbers]) -> Numbers:
    """`alike` are the values of the same kind, which set the scale of the drawing."""
    if quantity.kind is ANGLE:
        return _DEGREES * size("deg") + 0 * value
    share = _INTERCEPT_OF_THE_SHEET if quantity.name in _ENVELOPES else _OF_THE_SHEET
    scales = (share * abs(other) for other in alike if quantity.kind.has_dimension)
    return reduce(np.maximum, scales, _OF_ITSELF * abs(value))
