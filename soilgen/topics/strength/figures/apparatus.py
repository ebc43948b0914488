"""Sketches of the strength tests: a specimen in a cell, a shear box and a vane."""

import math

import numpy as np

from soilgen.drawing.canvas import PALE, Canvas, Figure
from soilgen.drawing.scene import Scene, described
from soilgen.models.declarations import State


def specimen(scene: Scene) -> Figure:
    canvas, (x, top, bottom), half = Canvas(400, 215), (190.0, 52.0, 172.0), 32
    names, state = (
        scene.display.model.quantities,
        scene.states[0] if len(scene.states) == 1 else None,
    )
    canvas.box((x - half, top, x + half, bottom), PALE)
    for level in (top - 7, bottom):
        canvas.box((x - half - 3, level, x + half + 3, level + 7), "#999", "thin")
    canvas.arrow((x, top - 45), (x, top - 9), "bold")
    canvas.arrow((x, bottom + 38), (x, bottom + 9), "bold")
    loads = [
        n
        for n in ("P", "sigma_d", "delta_sigma_d", "delta_sigma_1", "sigma_1", "q_u")
        if n in names
    ]
    axial = next(
        (n for n in loads if scene.has(n, state)),
        loads[min(1, len(loads) - 1)] if "P" in names else loads[0],
    )
    facts = [scene.named(axial, state)]
    canvas.label(facts[0], (x + 3, top - 32), "e")
    cells = [n for n in ("sigma_3", "delta_sigma_3", "sigma_3_eff") if n in names]
    if cell := next((n for n in cells if scene.has(n, state)), "".join(cells[:1])):
        for level in np.linspace(top + 15, bottom - 15, 4):
            for side in (1, -1):
                canvas.arrow(
                    (x + side * (half + 26), level), (x + side * (half + 2), level), "thin"
                )
        for side in (22, -22):
            canvas.arrow((x + side, top - 24), (x + side, top - 9), "thin")
        facts.append(scene.named(cell, state))
        canvas.label(facts[-1], (x + half + 28, top + 45), "e")
    if scene.has("theta_f", state) or scene.has("theta_axis", state):
        angle = scene.get("theta_f", state) or math.pi / 2 - scene.of("theta_axis", state)
        rise = min(half * math.tan(angle), 56)
        if not scene.has("theta_f", state):
            middle = x, (top + bottom) / 2
            canvas.line(middle, (x, top), stroke="chain")
            canvas.label(
                scene.amount("theta_axis", state),
                canvas.arc(middle, 30, angle, math.pi / 2),
                "n ne",
            )
        canvas.line(
            (x - half, (top + bottom) / 2 + rise),
            (x + half, (top + bottom) / 2 - rise),
            stroke="dashed",
        )
    if scene.has("L", state):
        edge = x - half - (42 if cell else 16)
        canvas.dimension((edge, top), (edge, bottom), scene.stated("L", state), "w")
    if scene.has("D", state) and (scene.has("theta_f", state) or scene.has("theta_axis", state)):
        canvas.label(scene.stated("D", state), (x + half + 6, bottom - 14), "e")
    elif scene.has("D", state):
        canvas.dimension(
            (x - half, bottom - 26), (x + half, bottom - 26), scene.amount("D", state), "n"
        )
    pore = scene.stated("u", state) or scene.stated("delta_u", state)
    canvas.label(pore, (x + half + 6, bottom + 8), "se e")
    opening = "A cylindrical specimen " + ("in a triaxial cell" if cell else "under an axial load")
    return canvas.finished(described(opening, *facts, pore, *scene.all_stated("L D", state)))


def shear_box(scene: Scene) -> Figure:
    canvas, (left, right, split) = Canvas(440, 170), (160.0, 290.0, 98.0)
    state = scene.states[0] if len(scene.states) == 1 else None
    for shift, top, bottom in ((-7, split - 28, split), (0, split, split + 28)):
        canvas.box(
            (left + shift - 9, top - 3 * bool(shift), right + shift + 9, bottom + 8 * (not shift)),
            "#999",
            "thin",
        )
        canvas.box((left + shift, top, right + shift, bottom), PALE, "thin")
        canvas.texture((left + shift, top, right + shift, bottom), "sand")
    canvas.box((left - 6, split - 38, right - 8, split - 28), "#ccc", "thin")  # the platen
    canvas.line((left - 30, split), (right + 24, split), stroke="dashed")
    canvas.arrow((218, 14), (218, split - 40), "bold")
    # Pushed this way, the shear on the failure plane is positive, as Mohr's circle has it.
    canvas.arrow((right + 50, split - 16), (right + 4, split - 16), "bold")
    canvas.arrow((left - 56, split + 18), (left - 11, split + 18), "bold")
    by_force = any(scene.has("N", s) or scene.has("F", s) for s in scene.states)
    normal, shear = (
        scene.named(n, state) for n in (("N", "F") if by_force else ("sigma_n", "tau_f"))
    )
    canvas.label(normal, (221, 28), "e")
    canvas.label(shear, (right + 46, split - 20), "ne e")
    canvas.label("Failure plane", (left - 30, split), "w nw")
    width = scene.stated("side") or scene.stated("D")
    if width:
        canvas.dimension((left, split + 45), (right, split + 45), width, "s")
    return canvas.finished(
        described(
            "A section through a shear box, split on a horizontal plane", normal, shear, width
        )
    )


def vane(scene: Scene) -> Figure:
    state: State = scene.states[0]
    canvas, x, top = Canvas(440, 290), 220.0, 130.0
    ratio = scene.of("D", state) / scene.of("H", state) if scene.has("D H", state) else 0.5
    half, bottom = min(max(50 * ratio, 16), 60), top + 100
    is_buried = scene.option("ends", state) != "bottom"
    ground = top - 72 if is_buried else top
    canvas.texture((135, ground, 305, bottom + 56), "clay")
    canvas.line((135, ground), (305, ground))
    canvas.box((x - half, top, x + half, bottom), "#fff")
    canvas.line(
        (x, top),
        (x + 0.45 * half, top + 7),
        (x + 0.45 * half, bottom + 7),
        (x, bottom),
        fill="#ccc",
        stroke="thin",
    )
    canvas.box((x - 2.5, 10, x + 2.5, top), "#999", "thin")
    if is_buried:  # a break in the rod, which is longer than it is drawn
        canvas.line((x - 8, 92), (x + 8, 86), (x + 8, 92), (x - 8, 98), stroke="", fill="#fff")
        for level in (92, 98):
            canvas.line((x - 8, level), (x + 8, level - 6), stroke="thin")
    turn = np.linspace(0.75 * np.pi, 2.1 * np.pi, 24)
    across, down = x + 24 * np.cos(turn), 28 - 8 * np.sin(turn)
    canvas.curve(across, down)
    canvas.arrow((across[-4], down[-4] + 3), (across[-1] - 1, down[-1] - 5))
    canvas.label(scene.named("T", state), (x + 28, 26), "e")
    canvas.line((x + half + 3, top), (323, top), stroke="rule")
    canvas.line((x + half + 3, bottom), (323, bottom), stroke="rule")
    canvas.dimension((317, top), (317, bottom), scene.named("H", state), "e")
    canvas.box((x - 46, bottom + 11, x + 46, bottom + 40), "#fff", "")
    canvas.dimension((x - half, bottom + 16), (x + half, bottom + 16), scene.named("D", state), "s")
    canvas.label(scene.stated("c_u", state), (133, top + 50), "w")
    where = (
        "buried in clay"
        if is_buried
        else "pushed into clay until its top is level with the surface"
    )
    return canvas.finished(
        described(f"A four-bladed vane {where}", *scene.all_stated("T H D c_u", state))
    )
