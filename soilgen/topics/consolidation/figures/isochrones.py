"""Isochrones: the excess pore pressure through a layer of clay, at one time."""

from functools import cache

import numpy as np

from soilgen.drawing.axes import Axis
from soilgen.drawing.canvas import Figure
from soilgen.drawing.plot import Plot
from soilgen.drawing.scene import Scene, described
from soilgen.solver.planning.numeric_roots import Array
from soilgen.solver.relation_functions import computed
from soilgen.topics.consolidation.relations.rate import CONSOLIDATION

_FAMILY = (0.05, 0.2, 0.5, 1.0)


def _isochrone(
    T_v: float, drainage: str, shape: str, top: float, base: float
) -> tuple[Array, Array]:
    """Depth as a share of the thickness, and the pressure there."""
    depth = np.sin(np.linspace(0, np.pi / 2, 49)) ** 2  # close together at the faces
    start = (
        {"u_0": 1.0}
        if shape == "uniform"
        else {"u_top": top}
        if shape == "inverted_triangular"
        else {"u_base": base}
        if shape == "triangular"
        else {"u_top": top, "u_base": base}
    )
    state = {"z": depth, "H": 1.0, "T_v": max(T_v, 1e-6)} | start
    return depth, computed(CONSOLIDATION, "u_z", state, {"drainage": drainage, "initial": shape})


_standard_isochrone = cache(_isochrone)


def isochrones(scene: Scene) -> Figure | None:
    state = next((s for s in reversed(scene.states) if scene.has("T_v", s)), scene.states[0])
    if not scene.has("T_v", state):
        return None
    shape, drainage = scene.option("initial", state) or "uniform", scene.option("drainage", state)
    top, base = {"triangular": (0.0, 1.0), "inverted_triangular": (1.0, 0.0)}.get(shape, (1.0, 1.0))
    if shape == "trapezoidal":
        if not scene.has("u_top u_base", state):
            return None
        ends = np.array([scene.of("u_top", state), scene.of("u_base", state)])
        top, base = (ends / ends.max()).tolist()
    depth_title = "Depth ÷ thickness" if drainage else "Depth ÷ drainage path"
    now = ", ".join(scene.all_stated("T_v U" if scene.uses("U") else "T_v", state))
    point = ", ".join(scene.all_stated("z U_z u_z", state))
    plot = Plot(
        Axis("Excess pore pressure ÷ its greatest initial value", 1.0, 0, 1.1, 0.2),
        Axis(depth_title, 1.0, 0, 1, 0.2, reverse=True),
        key=[
            f"bold: {now}; the shaded part has drained away",
            "dotted: Other time factors",
            f": At the dot, {point}" * bool(point),
        ],
    )
    layer = (drainage or "single", shape, top, base)
    depth, pressure = _isochrone(scene.of("T_v", state), *layer)
    plot.canvas.curve(*plot.at(np.r_[pressure, base, top], np.r_[depth, 1, 0]), "", "#e9e9e9")
    plot.curve([top, base], [0, 1], "thin")
    plot.curve(pressure, depth, "bold")
    if scene.has("Z", state) and (at := scene.of("Z", state) / (1 + (drainage == "double"))) <= 1:
        plot.mark(float(np.interp(at, depth, pressure)), at, "")
    for T_v in _FAMILY:
        spots = plot.curve(
            *(_isochrone if shape == "trapezoidal" else _standard_isochrone)(T_v, *layer)[::-1],
            "dotted",
        )
        plot.canvas.label(f"{T_v:g}", spots[2:5] if drainage == "double" else spots[1:4], "e w")
    return plot.canvas.finished(
        described("Isochrones of excess pore pressure through the clay", now), "u_z U_z"
    )
