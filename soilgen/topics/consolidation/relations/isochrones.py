"""Terzaghi's series, for an initial excess pore pressure that is linear with depth.

`top` and `base` are the initial pressures at the faces of the layer, or any numbers in the same
proportion. Each series comes with the error-function form that equals it at early times.
"""

from typing import Any

from sympy import Symbol, cos, erfc, exp, pi, sin, sqrt

from soilgen.formulas.symbolic import COUNTER, ROOT, series


def _odd_modes(amplitude: Any, T_v: Symbol, early: Any) -> Any:
    return series(amplitude * exp(-(ROOT**2) * T_v), (2 * COUNTER + 1) * pi / 2, T_v, early)


def _drained(distance: Any, T_v: Symbol) -> Any:
    """The share of a uniform pressure that is lost, early on, at a distance from a drained face."""
    return erfc(distance / (2 * sqrt(T_v)))


def _spread(T_v: Symbol) -> Any:
    return 2 * sqrt(T_v / pi)


def uniform_remainder(T_v: Symbol) -> Any:
    """1 − U for a uniform pressure, and for any linear one that drains at both faces."""
    return _odd_modes(2 / ROOT**2, T_v, 1 - _spread(T_v))


def sloping_remainder(T_v: Symbol, top: Any, base: Any) -> Any:
    """1 − U for a layer that drains at its top alone."""
    early = 1 - (top * _spread(T_v) + (base - top) * T_v) * 2 / (top + base)
    if top == 0:
        return _odd_modes(4 * sin(ROOT) / ROOT**3, T_v, early)
    if base == 0:
        return _odd_modes(4 * (ROOT - sin(ROOT)) / ROOT**3, T_v, early)
    amplitude = 4 * (top * ROOT + (base - top) * sin(ROOT)) / ((top + base) * ROOT**3)
    return _odd_modes(amplitude, T_v, early)


def uniform_pressure(Z: Symbol, T_v: Symbol) -> Any:
    """The share of a uniform pressure that is left at Z drainage paths below the top."""
    early = 1 - _drained(Z, T_v) - _drained(2 - Z, T_v)
    return _odd_modes(2 / ROOT * sin(ROOT * Z), T_v, early)


def sloping_pressure_one_face(Z: Symbol, T_v: Symbol, top: Any, base: Any) -> Any:
    sealed = _spread(T_v) * exp(-((1 - Z) ** 2) / (4 * T_v)) - (1 - Z) * _drained(1 - Z, T_v)
    early = top * (1 - _drained(Z, T_v) - _drained(2 - Z, T_v)) + (base - top) * (Z - sealed)
    amplitude = 2 * (top * ROOT + (base - top) * sin(ROOT)) / ROOT**2
    return _odd_modes(amplitude * sin(ROOT * Z), T_v, early)


def sloping_pressure_two_faces(Z: Symbol, T_v: Symbol, top: Any, base: Any) -> Any:
    early = top * (1 - Z / 2 - _drained(Z, T_v)) + base * (Z / 2 - _drained(2 - Z, T_v))
    term = (top - base * cos(2 * ROOT)) / ROOT * sin(ROOT * Z) * exp(-(ROOT**2) * T_v)
    return series(term, (COUNTER + 1) * pi / 2, T_v, early)
