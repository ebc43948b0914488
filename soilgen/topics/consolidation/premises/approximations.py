"""The customary formulas and figures for the time factor, measured against Terzaghi's series."""

from collections.abc import Callable
from functools import cache

import numpy as np

from soilgen.formulas.arithmetic import Numbers, Values
from soilgen.prover.approximations import Claim
from soilgen.prover.results import customary_figure
from soilgen.prover.samples import at_parameters
from soilgen.topics.consolidation.premises.rate import UNIFORM


def _degree(T_v: Numbers) -> Numbers:
    return at_parameters(UNIFORM.value("U"), {"T_v": T_v, "u_0": 1.0})


def _root(rising: Callable[[Numbers], Numbers], low: float, high: float) -> float:
    for _ in range(8):
        grid = np.linspace(low, high, 33)
        above = int(np.argmax(rising(grid) >= 0))
        low, high = grid[above - 1], grid[above]
    return float(high)


@cache
def _time_factor(U: float) -> float:
    return _root(lambda T_v: _degree(T_v) - U, 1e-4, 4.0)


def _between(low: float, high: float) -> Values:
    T_v = np.geomspace(_time_factor(low), _time_factor(high), 2001)
    return {"T_v": T_v, "U": _degree(T_v)}


def _later_isochrones(low: float, high: float) -> Values:
    T_v, Z = (
        a.ravel()
        for a in np.meshgrid(
            np.geomspace(_time_factor(low), _time_factor(high), 60), np.linspace(0.02, 1, 50)
        )
    )
    U_z = at_parameters(UNIFORM.value("U_z"), {"T_v": T_v, "Z": Z, "u_0": 1.0})
    return {"T_v": T_v, "Z": Z, "U_z": U_z, "U": _degree(T_v)}


def _taylor_ratio() -> float:
    early_slope = float(_degree(np.array([1e-3]))[0] / np.sqrt(1e-3))
    return float(np.sqrt(_time_factor(0.9)) / (0.9 / early_slope))


CLAIMS = {
    "time_factor_parabola": Claim("U", 0.012, 0.6, 0.013, _between),
    "time_factor_logarithm": Claim("U", 0.6, 0.999, 0.001, _between),
    "isochrone_first_term": Claim("U", 0.504, 0.999, 0.03, _later_isochrones),
    "time_factor_gap": Claim("U", 0.596, 0.6, 0.007, _between),
}
RESULTS = [
    customary_figure(
        "time_factor_at_half", "The time factor at U = 50 %", 0.197, lambda: _time_factor(0.5)
    ),
    customary_figure(
        "time_factor_at_ninety", "The time factor at U = 90 %", 0.848, lambda: _time_factor(0.9)
    ),
    customary_figure(
        "taylor_ratio",
        "At U = 90 %, the root of the time factor over that on the early straight line",
        1.15,
        _taylor_ratio,
    ),
]
