"""Mohr's circles: a state of stress with its pole, and specimens at failure with envelopes."""

import math
from collections.abc import Iterator

import numpy as np

from soilgen.figures.axes import linear, round_step
from soilgen.figures.canvas import Figure, Spot
from soilgen.figures.plot import Plot
from soilgen.figures.scene import Scene, described
from soilgen.relations.declarations import State
from soilgen.relations.direct_shear import DIRECT_SHEAR
from soilgen.solver.formulary import computed

_ENVELOPES = (("Total", "c", "phi", "solid"), ("Effective", "c_eff", "phi_eff", "dashed"))


def _plot(scene: Scene, sigma: list[float], tau: list[float], blank: bool, key: list[str]) -> Plot:
    name = next(n for n in ("sigma_1", "q_u", "sigma_n") if n in scene.display.model.quantities)
    across, unit = scene.titled("Normal stress", name, max(sigma))
    # The origin is left out only where it would shrink a lone circle to a speck.
    start = (
        0.0 if key != [""] or min(sigma) < 2 * np.ptp(sigma) or not np.ptp(sigma) else min(sigma)
    )
    width = max(np.ptp([start, *sigma]), 1.2 * np.ptp(tau), 1e-9)
    step = round_step(1.12 * width / unit, 8)
    tall = [*tau, 0.0, (0.45 if blank else 0.22) * width, -0.22 * width * (min(tau) < 0)]
    return Plot(
        linear(across, unit, [start, *sigma, min(start, *sigma) + width], pad=0.1, step=step),
        linear(across.replace("Normal", "Shear"), unit, tall, pad=0.12, step=step),
        blank=blank,
        equal=True,
        key=key,
    )


def _circle(plot: Plot, low: float, high: float, stroke: str, *, half: bool) -> None:
    (left, level), (right, _) = plot.at(low, 0.0), plot.at(high, 0.0)
    plot.canvas.circle(((left + right) / 2, level), (right - left) / 2, stroke, half=half)


def _envelope(plot: Plot, c: float, phi: float, stroke: str, sign: int = 1) -> None:
    sigma = plot.x.across()
    sigma[0] = max(sigma[0], -c / math.tan(phi)) if phi > 0 else sigma[0]
    strength = computed(DIRECT_SHEAR, "tau_f", {"sigma_n": sigma, "c": c, "phi": phi})
    plot.curve(sigma, sign * strength, stroke)


def _angle(plot: Plot, pole: Spot, end: Spot, turn: float, text: str = "") -> None:
    """A line from the pole, and its angle from the horizontal."""
    plot.join(pole, end, "thin")
    (x, y), turn = plot.at(*pole), math.fmod(turn, math.pi)
    arms = [(x + 25 * math.cos(a), y - 25 * math.sin(a)) for a in (0, turn)]
    plot.canvas.line(arms[0], (x, y), arms[1], stroke="thin")
    plot.canvas.label(text, plot.canvas.arc((x, y), 17, 0, turn), "e ne se")


def stress_circle(scene: Scene, blank: bool = False) -> Figure | None:
    if not scene.has("sigma_1 sigma_3"):
        return None
    major, minor = scene.of("sigma_1"), scene.of("sigma_3")
    radius, strong = (major - minor) / 2, scene.has("c phi")
    envelope = ", ".join(scene.all_stated("c phi"))
    reach = max(radius, scene.of("c") if strong else 0)
    plot = _plot(
        scene, [minor, major], [-reach, reach], blank, [f"dashed: Envelope: {envelope}" * strong]
    )
    if blank:
        return plot.paper()
    plot.curve(plot.x.across(), [0, 0], "thin")
    _circle(plot, minor, major, "solid", half=False)
    for sign in (1, -1) if strong else ():
        _envelope(plot, scene.of("c"), scene.of("phi"), "dashed", sign)
    plot.mark(major, 0, scene.stated("sigma_1"), "ne se")
    plot.mark(minor, 0, scene.stated("sigma_3"), "nw sw")
    has_pole = scene.has("pole_sigma pole_tau")
    pole = (scene.of("pole_sigma"), scene.of("pole_tau")) if has_pole else (minor, 0.0)
    if has_pole and radius:
        for name, face, sign in (("sigma_y", "Horizontal", -1), ("sigma_x", "Vertical", 1)):
            spot = scene.of(name), sign * scene.of("tau_xy")
            plot.join(pole, spot, "dotted")
            if scene.of("tau_xy"):
                plot.mark(
                    *spot,
                    f"{face} plane",
                    ("n" if spot[1] > 0 else "s") + "ew"[spot[0] < minor + radius],
                )
        plot.canvas.label("Pole", plot.at(*pole), "nw sw ne se")
    planes = []
    for state in (s for s in scene.states if scene.has("sigma_n tau_n", s)):
        spot = scene.of("sigma_n", state), scene.of("tau_n", state)
        if scene.has(angle := "theta" if has_pole else "alpha", state):
            _angle(plot, pole, spot, scene.of(angle, state), scene.stated(angle, state))
        planes.append(", ".join(scene.all_stated("sigma_n tau_n", state)))
        plot.mark(*spot, planes[-1], "ne n" if spot[1] >= 0 else "se s")
    if has_pole or planes:
        plot.canvas.dot(plot.at(*pole), "#fff", 3.5)
    if planes and not has_pole:  # as it lies when the major principal plane is horizontal
        plot.canvas.label("Pole", plot.at(*pole), "sw")
    facts = [*scene.all_stated("sigma_1 sigma_3"), *planes, envelope]
    return plot.canvas.finished(described("Mohr's circle" + " and its pole" * has_pole, *facts))


def _circles(scene: Scene) -> Iterator[tuple[float, float, str, State]]:
    is_box = "side" in scene.display.model.quantities
    for state in scene.states if len(scene.states) == 1 or not is_box else ():
        if scene.has("q_u", state):
            yield 0.0, scene.of("q_u", state), "solid", state
        if is_box and scene.has("sigma_3 sigma_1 u", state) and (u := scene.of("u", state)):
            yield scene.of("sigma_3", state) - u, scene.of("sigma_1", state) - u, "dashed", state
        for suffix, stroke in (("", "solid"), ("_eff", "dashed")):
            if scene.has(f"sigma_3{suffix} sigma_1{suffix}", state):
                yield (
                    scene.of(f"sigma_3{suffix}", state),
                    scene.of(f"sigma_1{suffix}", state),
                    stroke,
                    state,
                )


def failure_circles(scene: Scene, blank: bool = False) -> Figure | None:
    circles, is_box = list(_circles(scene)), "side" in scene.display.model.quantities
    points = [
        (scene.of(name, state), scene.of("tau_f", state), fill)
        for state in scene.states
        for name, fill in (("sigma_n", "#000"), ("sigma_n_eff", "#fff"))
        if is_box and scene.has(f"{name} tau_f", state)
    ]
    if not circles and not points:
        return None
    lines = [
        (words, c, phi, stroke) for words, c, phi, stroke in _ENVELOPES if scene.has(f"{c} {phi}")
    ]
    strokes = {stroke for *_, stroke, _ in circles} | {stroke for *_, stroke in lines}
    key = [
        f"{stroke}: {words} stress"
        + "".join(f", {fact}" for fact in scene.all_stated(f"{c} {phi}"))
        for words, c, phi, stroke in _ENVELOPES
        if stroke in strokes
    ]
    if circles and scene.has("theta_f"):
        key.append(
            f"thin: Failure plane, drawn from the pole (the open dot), {scene.stated('theta_f')}"
        )
    sigma = [end for low, high, *_ in circles for end in (low, high)] + [p[0] for p in points]
    tau = [0.0, *((high - low) / 2 for low, high, *_ in circles), *(p[1] for p in points)]
    plot = _plot(scene, sigma, tau, blank, key)
    if blank:
        return plot.paper()
    for low, high, stroke, _ in circles:
        _circle(plot, low, high, stroke, half=True)
    for _, c, phi, stroke in lines:
        _envelope(plot, scene.of(c), scene.of(phi), stroke)
    for x, y, fill in points:
        plot.points([x], [y], fill)
    if circles:
        _failure_plane(scene, plot, circles, is_box)
    opening = (
        "Failure points"
        if not circles
        else "Mohr's circles"
        if len(circles) > 1
        else "Mohr's circle"
    )
    facts = (entry.partition(": ")[2] for entry in key)
    return plot.canvas.finished(described(f"{opening} at failure" if circles else opening, *facts))


def _failure_plane(
    scene: Scene, plot: Plot, circles: list[tuple[float, float, str, State]], is_box: bool
) -> None:
    """On the largest circle of the envelope that the plane follows."""
    followed = (
        "dashed" if scene.has("phi_eff") and any(c[2] == "dashed" for c in circles) else "solid"
    )
    low, high, stroke, state = max(circles, key=lambda c: (c[2] == followed, c[1] - c[0]))
    centre, radius = (low + high) / 2, (high - low) / 2
    if len({circle[3] for circle in circles}) == 1:
        suffix = "_eff" * (stroke == "dashed")
        plot.mark(
            high, 0, scene.stated(f"sigma_1{suffix}", state) or scene.stated("q_u", state), "ne nw"
        )
        plot.mark(low, 0, scene.stated(f"sigma_3{suffix}", state), "nw")
    if is_box and scene.has("sigma_n tau_f theta_p", state):
        touch = (
            scene.of("sigma_n_eff" if stroke == "dashed" else "sigma_n", state),
            scene.of("tau_f", state),
        )
        pole = 2 * centre - touch[0], touch[1]
        plot.join(touch, pole, "bold")
        for end in (low, high):
            plot.join(pole, (end, 0.0), "dotted")
        plot.mark(*pole, "Pole", "ne")
        plot.canvas.label("Failure plane", plot.at(centre, touch[1]), "s n")
    elif scene.has("theta_f", state):
        turn = 2 * scene.of("theta_f", state)
        touch = centre + radius * math.cos(turn), radius * math.sin(turn)
        _angle(plot, (low, 0.0), touch, turn / 2)
        plot.mark(*touch, "")
        plot.canvas.dot(plot.at(low, 0.0), "#fff", 3.5)

    elif scene.has("c_u", state):
        plot.curve([plot.x.across()[0], centre], [radius, radius], "dotted")
        plot.mark(centre, radius, scene.stated("c_u", state), "n ne")
