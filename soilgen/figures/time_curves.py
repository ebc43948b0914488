"""Consolidation against time: the root-time and log-time constructions, and isochrones."""

from dataclasses import replace
from functools import cache

import numpy as np

from soilgen.figures.axes import Axis, linear, logarithmic
from soilgen.figures.canvas import Figure
from soilgen.figures.plot import Plot
from soilgen.figures.scene import Scene, described
from soilgen.laboratory.bench import Bench
from soilgen.laboratory.time_curve import TAYLOR_RATIO, TimeCurve
from soilgen.relations.consolidation import CONSOLIDATION
from soilgen.solver.formulary import computed
from soilgen.solver.numeric import Array

_FAMILY = (0.05, 0.2, 0.5, 1.0)


def time_curve(bench: Bench, scene: Scene, blank: bool = False) -> Figure:
    drawing: TimeCurve = bench.drawing
    by_root = drawing.method == "root_time"
    title, unit = scene.titled("Time", "t", drawing.t[-1])
    # A day of creep would squeeze Taylor's construction into a corner.
    last = min(drawing.t[-1], 9 * scene.of("t_90")) if by_root and scene.has("t_90") else np.inf
    shown = drawing.t <= 1.0001 * last
    if by_root:
        across = linear(
            f"√{title.replace('(', '(√')}",
            np.sqrt(unit),
            [0, np.sqrt(drawing.t[shown][-1])],
            10,
            pad=0.02,
        )
    else:
        across = logarithmic(title, unit, drawing.t)
    readings = [
        drawing.zero,
        *drawing.reading(drawing.moved[shown]),
        *filter(None, [scene.get("d_0")]),
    ]
    down = linear(
        *scene.titled("Dial reading", "dial", max(map(abs, readings))), readings, 9, pad=0.03
    )
    lines = (
        ("The early straight line", f"{TAYLOR_RATIO} times as far along")
        if by_root
        else ("Tangent at the steepest part", "Secondary compression")
    )
    plot = Plot(
        across,
        replace(down, reverse=drawing.sense > 0),
        blank=blank,
        key=[f"thin: {lines[0]}", f"dashed: {lines[1]}" * bool(drawing.second)],
    )
    if blank:
        return plot.paper()
    along, ends = np.sqrt if by_root else np.asarray, across.across()
    plot.curve(along(drawing.fine), drawing.reading(drawing.curve))
    for line, stroke in ((drawing.first, "thin"), (drawing.second, "dashed")):
        if line:
            plot.curve(ends, drawing.reading(line(ends if by_root else np.log10(ends))), stroke)
    plot.points(along(drawing.t[shown]), drawing.reading(drawing.moved[shown]))
    degree = 90 if by_root else 50
    if scene.has(f"t_{degree} d_{degree}"):
        spot = float(along(scene.of(f"t_{degree}"))), scene.of(f"d_{degree}")
        plot.drop(*spot)
        plot.mark(*spot, scene.stated(f"t_{degree}"), "ne e")
    for name in ("d_0", f"d_{degree}", "d_100"):
        if scene.has(name):
            spots = plot.curve(ends, [scene.of(name)] * 2, "dotted")
            plot.canvas.label(
                scene.stated(name), spots[:: -1 if name == "d_100" and not by_root else 1], "nw sw"
            )
    opening = f"Dial reading against the {'square root' if by_root else 'logarithm'} of time"
    return plot.canvas.finished(described(opening, *scene.all_stated(f"d_0 d_100 t_{degree}")))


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
    now = ", ".join(scene.all_stated("T_v U", state))
    plot = Plot(
        Axis("Excess pore pressure ÷ its greatest initial value", 1.0, 0, 1.1, 0.2),
        Axis(depth_title, 1.0, 0, 1, 0.2, reverse=True),
        key=[f"bold: {now}; the shaded part has drained away", "dotted: Other time factors"],
    )
    layer = (drainage or "single", shape, top, base)
    depth, pressure = _isochrone(scene.of("T_v", state), *layer)
    plot.canvas.curve(*plot.at(np.r_[pressure, base, top], np.r_[depth, 1, 0]), "", "#e9e9e9")
    plot.curve([top, base], [0, 1], "thin")
    plot.curve(pressure, depth, "bold")
    if scene.has("Z", state) and (at := scene.of("Z", state) / (1 + (drainage == "double"))) <= 1:
        text = ", ".join(scene.all_stated("z u_z", state)) or scene.stated("U_z", state)
        plot.mark(float(np.interp(at, depth, pressure)), at, text, "e ne se")
    for T_v in _FAMILY:
        spots = plot.curve(
            *(_isochrone if shape == "trapezoidal" else _standard_isochrone)(T_v, *layer)[::-1],
            "dotted",
        )
        plot.canvas.label(f"{T_v:g}", spots[2:5] if drainage == "double" else spots[1:4], "e w")
    return plot.canvas.finished(
        described("Isochrones of excess pore pressure through the clay", now)
    )
