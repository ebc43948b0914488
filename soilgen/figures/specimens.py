"""Sketches of what is loaded: a stressed element, a specimen in a cell, a shear box and a vane."""

import math

import numpy as np

from soilgen.figures.canvas import Canvas, Figure
from soilgen.figures.scene import Scene, described
from soilgen.relations.declarations import State

_SOIL = "#eee"


def element(scene: Scene) -> Figure:
    """Each arrow points the way that its stress acts, so a negative one is labelled by its size."""
    canvas, (x, y), half = Canvas(400, 230), (190.0, 122.0), 52.0
    is_principal = scene.has("sigma_1") and not scene.has("sigma_x sigma_y")
    canvas.box((x - half, y - half, x + half, y + half), _SOIL)
    facts = []

    def sized(name: str) -> tuple[int, str]:
        facts.append(scene.stated(name))
        if (scene.get(name) or 0) < 0:
            return -1, scene.amount(name).removeprefix("−")
        return 1, scene.named(name)

    normals = ("sigma_1", "sigma_3") if is_principal else ("sigma_y", "sigma_x")
    for name, (dx, dy), way in zip(normals, ((0, -1), (1, 0)), ("e", "n e"), strict=True):
        sense, text = sized(name)
        for side in (1, -1):
            far, near = ((x + side * dx * d, y + side * dy * d) for d in (half + 48, half + 14))
            canvas.arrow(*((far, near) if sense > 0 else (near, far)))
        canvas.label(text, (x + dx * (half + 66), y + dy * (half + 42)), way)
    if not is_principal and scene.get("tau_xy") != 0:
        sense, text = sized("tau_xy")
        for side in (1, -1):
            edge, reach = side * (half + 7), side * sense * 36.0
            canvas.arrow((x - reach, y - edge), (x + reach, y - edge))
            canvas.arrow((x + edge, y + reach), (x + edge, y - reach))
        canvas.label(text, (x + half + 8, y - half - 6), "e ne")
    angle = "alpha" if is_principal else "theta"
    for state in [s for s in scene.states if scene.has(angle, s)][:3]:
        turn = math.atan(math.tan(scene.of(angle, state)))
        reach = half / max(abs(math.cos(turn)), abs(math.sin(turn)))
        run, rise = reach * math.cos(turn), reach * math.sin(turn)
        canvas.line((x - run, y + rise), (x + run, y - rise), stroke="bold")
        canvas.line((x, y), (x + 42, y), stroke="dotted")
        facts.append(f"a plane at {scene.stated(angle, state)} from the horizontal")
        shown = turn % math.pi if scene.of(angle, state) > 0 else turn
        canvas.label(scene.amount(angle, state), canvas.arc((x, y), 20, 0, shown), "e ne se")
    return canvas.finished(described("A square element of soil under plane stress", *facts))


def specimen(scene: Scene) -> Figure:
    canvas, (x, top, bottom), half = Canvas(400, 215), (190.0, 52.0, 172.0), 32
    names, state = (
        scene.display.model.quantities,
        scene.states[0] if len(scene.states) == 1 else None,
    )
    canvas.box((x - half, top, x + half, bottom), _SOIL)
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
    if scene.has("theta_f", state):
        rise = min(half * math.tan(scene.of("theta_f", state)), 56)
        canvas.line(
            (x - half, (top + bottom) / 2 + rise),
            (x + half, (top + bottom) / 2 - rise),
            stroke="dashed",
        )
    if scene.has("L", state):
        edge = x - half - (42 if cell else 16)
        canvas.dimension((edge, top), (edge, bottom), scene.stated("L", state), "w")
    if scene.has("D", state):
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
    for shift, top, bottom in ((7, split - 28, split), (0, split, split + 28)):
        canvas.box(
            (left + shift - 9, top - 6 * bool(shift), right + shift + 9, bottom + 8 * (not shift)),
            "#999",
            "thin",
        )
        canvas.box((left + shift, top, right + shift, bottom), _SOIL, "thin")
        canvas.texture((left + shift, top, right + shift, bottom), "sand")
    canvas.line((left - 24, split), (right + 30, split), stroke="dashed")
    canvas.arrow((232, 16), (232, split - 36), "bold")
    canvas.arrow((left - 50, split - 16), (left - 4, split - 16), "bold")
    canvas.arrow((right + 56, split + 18), (right + 11, split + 18), "bold")
    by_force = any(scene.has("N", s) or scene.has("F", s) for s in scene.states)
    normal, shear = (
        scene.named(n, state) for n in (("N", "F") if by_force else ("sigma_n", "tau_f"))
    )
    canvas.label(normal, (235, 28), "e")
    canvas.label(shear, (left - 46, split - 20), "nw w")
    canvas.label("Failure plane", (right + 30, split), "e ne")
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
    canvas, x, top = Canvas(440, 235), 220.0, 96.0
    ratio = scene.of("D", state) / scene.of("H", state) if scene.has("D H", state) else 0.5
    half, bottom = min(max(50 * ratio, 16), 60), top + 100
    is_buried = scene.option("ends", state) != "bottom"
    ground = top - 38 if is_buried else top
    canvas.texture((135, ground, 305, bottom + 9), "clay")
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
    turn = np.linspace(0.75 * np.pi, 2.1 * np.pi, 24)
    across, down = x + 24 * np.cos(turn), 28 - 8 * np.sin(turn)
    canvas.curve(across, down)
    canvas.arrow((across[-4], down[-4] + 3), (across[-1] - 1, down[-1] - 5))
    canvas.label(scene.named("T", state), (x + 28, 26), "e")
    canvas.line((x + half + 3, top), (323, top), stroke="rule")
    canvas.line((x + half + 3, bottom), (323, bottom), stroke="rule")
    canvas.dimension((317, top), (317, bottom), scene.named("H", state), "e")
    canvas.dimension((x - half, bottom + 14), (x + half, bottom + 14), scene.named("D", state), "s")
    canvas.label(scene.stated("c_u", state), (133, top + 50), "w")
    where = (
        "buried in clay"
        if is_buried
        else "pushed into clay until its top is level with the surface"
    )
    return canvas.finished(
        described(f"A four-bladed vane {where}", *scene.all_stated("T H D c_u", state))
    )


def ring(scene: Scene) -> Figure:
    canvas, (left, right, top, bottom) = Canvas(440, 150), (140.0, 300.0, 62.0, 102.0)
    canvas.box((left, top, right, bottom), _SOIL)
    for level in (top - 14, bottom):
        canvas.box((left, level, right, level + 14), "#fff", "thin")
        canvas.texture((left, level, right, level + 14), "sand")
    for edge in (left - 7, right):
        canvas.box((edge, top - 6, edge + 7, bottom), "#999", "thin")
    canvas.arrow((220, 10), (220, top - 16), "bold")
    canvas.label("Porous stone", (right + 8, top - 10), "e")
    canvas.label(scene.stated("H_s"), (right + 8, bottom - 14), "e")
    canvas.dimension(
        (left - 18, top), (left - 18, bottom), scene.stated("H_i") or scene.named("H"), "w"
    )
    canvas.dimension((left, bottom + 23), (right, bottom + 23), scene.named("D"), "s")
    opening = "A specimen in an oedometer ring, between two porous stones"
    return canvas.finished(described(opening, *scene.all_stated("H_i H D H_s")))
