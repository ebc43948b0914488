"""A section through layered ground with its water table, and the parts of any such section."""

import numpy as np

from soilgen.drawing.canvas import Canvas, Figure
from soilgen.drawing.scene import Scene, described
from soilgen.models.declarations import State

LEFT, RIGHT, SURFACE = 108.0, 372.0, 52.0
_LINE = 21
_UNDER_A_LOAD = np.linspace(LEFT + 8, RIGHT - 8, 11).tolist()
TONES = ("#fafafa", "#e9e9e9")
_PROPERTIES = "gamma gamma_sat gamma_d rho rho_sat e w Gs S"


def draw_load(canvas: Canvas, level: float, text: str) -> None:
    if text:
        for x in _UNDER_A_LOAD:
            canvas.arrow((x, level - 20), (x, level - 1), "thin")
        canvas.line((LEFT + 8, level - 20), (RIGHT - 8, level - 20), stroke="thin")
        canvas.label(text, ((LEFT + RIGHT) / 2, level - 20), "n")


def list_facts(canvas: Canvas, facts: list[str], top: float, bottom: float) -> None:
    """Two to a line, in the middle of a layer."""
    lines = [",  ".join(facts[start : start + 2]) for start in range(0, len(facts), 2)]
    lines = lines[: max(1, int((bottom - top) // _LINE))]
    for row, line in enumerate(lines):
        canvas.label(
            line, (LEFT + 4, (top + bottom) / 2 + _LINE * (row - (len(lines) - 1) / 2)), "e"
        )


def draw_face(canvas: Canvas, level: float, outward: int, *, drains: bool) -> str:
    top, bottom = sorted((level, level + outward * (20 if drains else 11)))
    canvas.box((LEFT, top, RIGHT, bottom), "#fff", "")
    canvas.texture((LEFT, top, RIGHT, bottom), "sand" if drains else "rock")
    canvas.line((LEFT, level), (RIGHT, level))
    canvas.label("Drains" if drains else "Impermeable", (RIGHT + 2, (top + bottom) / 2), "e")
    return f"its {'top' if outward < 0 else 'base'} {'drains' if drains else 'is impermeable'}"


def profile(scene: Scene) -> Figure:
    """To scale where it can be, but no layer is drawn too thin to write in."""
    layers: list[State] = [*range(1, (scene.states[-1] or 1) + 1)]
    known = [h for layer in layers if (h := scene.get("H", layer)) is not None]
    reach = max(scene.get("z") or 0, scene.get("z_w") or 0)
    spare = max(1.25 * reach - sum(known), 0.4 * sum(known), 1e-3) if reach or known else 1.0
    depths = np.cumsum([0, *(scene.get("H", layer) or spare for layer in layers)])
    properties = [
        [
            scene.stated(n, layer)
            for n in _PROPERTIES.split()
            if scene.display.given.keys() & {n, f"{n}[{layer}]"}
        ]
        for layer in layers
    ]
    kinds = [soil.rpartition("_")[2] for soil in scene.soils] * (len(scene.soils) == len(layers))
    kinds = [kind for kind in kinds if kind in ("sand", "silt", "clay", "fill")]
    for own, kind in zip(properties, kinds, strict=False):
        own.insert(0, kind.capitalize())
    least = [24 + _LINE * max(1, -(-len(each) // 2)) for each in properties]
    levels = SURFACE + np.r_[0, np.cumsum(np.maximum(least, 175 * np.diff(depths) / depths[-1]))]
    levels += 22 * ((scene.get("z_w") or 0) < 0)
    levels = levels.tolist()
    canvas, facts = Canvas(500, levels[-1] + 28), []
    for place, (layer, top, bottom) in enumerate(zip(layers, levels, levels[1:], strict=False)):
        canvas.box((LEFT, top, RIGHT, bottom), TONES[place % 2], "")
        canvas.line((LEFT, top), (RIGHT, top))
        if place < len(kinds):
            canvas.texture(
                (RIGHT - 52, top, RIGHT, bottom), "sand" if kinds[place] == "sand" else "clay"
            )
        if scene.has("H", layer):
            canvas.line((LEFT, bottom), (RIGHT, bottom))
            canvas.dimension((LEFT - 10, top), (LEFT - 10, bottom), scene.amount("H", layer), "w")
        own = properties[place]
        list_facts(canvas, own, top, bottom)
        facts.append(", ".join([f"layer {layer}", *scene.all_stated("H", layer), *own]))
    loads = scene.all_stated("q " * bool(scene.get("q")) + "delta_sigma")
    draw_load(canvas, levels[0], ",  then ".join(loads))
    if (table := scene.get("z_w")) is not None:
        level = float(
            np.interp(
                table, [-1e-9, *depths, 2 * depths[-1]], [levels[0] - 22, *levels, levels[-1] + 16]
            )
        )
        canvas.line((LEFT, level), (RIGHT + 24, level), stroke="dashed")
        canvas.line(
            (RIGHT + 8, level - 9),
            (RIGHT + 18, level - 9),
            (RIGHT + 13, level),
            fill="#fff",
            stroke="thin",
        )
        canvas.label(scene.stated("z_w"), (RIGHT + 24, level - 2), "e ne")
        facts.append(f"the water table at {scene.stated('z_w')}")
    if drainage := scene.option("drainage"):
        canvas.label("Drains", (RIGHT + 2, levels[-2] - 2), "e")
        facts.append(
            "the clay drains at its top, and "
            + draw_face(canvas, levels[-1], 1, drains=drainage == "double")
        )
    if scene.has("z"):
        spot = RIGHT - 22, float(np.interp(scene.of("z"), depths, levels))
        canvas.dot(spot)
        canvas.line(spot, (RIGHT + 8, spot[1]), stroke="rule")
        canvas.label(scene.stated("z"), (RIGHT + 8, spot[1]), "e")
        canvas.label(scene.stated("sigma_v_eff"), (RIGHT + 8, spot[1] + 18), "e se")
        facts += [f"a point at {scene.stated('z')}", scene.stated("sigma_v_eff")]
    return canvas.finished(described("A section through level ground", *facts, *loads))
