"""Dry density against water content, with lines of constant saturation."""

import numpy as np

from soilgen.drawing.axes import linear
from soilgen.drawing.canvas import Figure
from soilgen.drawing.declarations import Construction, Illustration
from soilgen.drawing.plot import Plot
from soilgen.drawing.scene import Scene, described
from soilgen.laboratory.bench import Bench
from soilgen.models.names import split_index
from soilgen.solver.planning.numeric_roots import Array
from soilgen.solver.relation_functions import computed
from soilgen.topics.compaction.laboratory import PROCTOR
from soilgen.topics.compaction.relations import COMPACTION, EARTHWORK
from soilgen.topics.phase.figures import phase_diagram, schematic


def _plot(
    scene: Scene, dry: str, w: Array, heights: Array, key: list[str], blank: bool = False
) -> Plot:
    words = "Dry density" if dry == "rho_d" else "Dry unit weight"
    tall = [*heights, max(heights) + 0.25 * np.ptp(heights)]
    plot = Plot(
        linear("Water content (%)", 0.01, w, 9, pad=0.1),
        linear(*scene.titled(words, dry, max(heights)), tall, pad=0.1),
        blank=blank,
        key=key,
    )
    if scene.has("Gs") and not blank:
        soil = {name: scene.of(name) for name in ("Gs", "gamma_w") if scene.has(name)}
        across = plot.x.across(90)
        own = [(split_index(n)[0], v.si) for n, v in scene.display.given.items()]
        guides = [each for each in own if each[0] in ("S", "n_a")] or [("S", 0.9), ("S", 0.8)]
        for name, share in dict.fromkeys([("S", 1.0), *guides]):
            is_full = (name, share) == ("S", 1.0)
            line = computed(COMPACTION, dry, soil | {"w": across, name: share})
            spots = plot.curve(across, line, "dashed" if is_full else "dotted")
            text = "Zero air voids" if is_full else f"{scene.symbol(name)} = {100 * share:.3g} %"
            plot.canvas.label(text, spots[::-1], "ne e" if is_full else "sw w")
    return plot


def compaction_curve(bench: Bench, scene: Scene, blank: bool = False) -> Figure:
    drawing, dry = bench.drawing, bench.drawing.dry
    peak = ", ".join(scene.all_stated(f"w_opt {dry}_max"))
    heights = [*bench.columns[dry], drawing.curve.max()]
    if (limit := bench.columns.get(dry.replace("_d", "_zav"))) is not None:
        heights += [*np.sort(limit)[: len(limit) // 2 + 1]]  # room for that line over the peak
    plot = _plot(scene, dry, drawing.w, heights, [f": Peak: {peak}" * bool(peak)], blank)
    if blank:
        return plot.paper()
    plot.curve(drawing.w, drawing.curve)
    plot.points(bench.columns["w"], bench.columns[dry])
    if scene.has(f"w_opt {dry}_max"):
        plot.drop(scene.of("w_opt"), scene.of(f"{dry}_max"))
        plot.mark(scene.of("w_opt"), scene.of(f"{dry}_max"), "Peak", "nw n")
    for name, ways in (("w_min", "nw w"), ("w_max", "sw s")):
        if scene.has(name):
            level = float(np.interp(scene.of(name), drawing.w, drawing.curve))
            plot.curve([scene.of(name), scene.of("w_opt")], [level, level], "thin")
            plot.mark(scene.of(name), level, scene.stated(name), ways)
    opening = f"A compaction curve among {len(bench.readings)} points"
    return plot.canvas.finished(
        described(opening, peak or "it has no peak", *scene.all_stated("w_min w_max")),
        f"w_opt {dry}_max",
    )


def compacted_soil(scene: Scene) -> Figure | None:
    """Samples and the laboratory's optimum, against the lines of saturation."""
    dry = (
        "gamma_d"
        if any(
            n.startswith(("gamma", "W")) and n != "gamma_w"
            for n in (*scene.display.given, *scene.asked)
        )
        else "rho_d"
    )
    points = {
        (scene.of(x, s), scene.of(y, s)): (
            (scene.state_words("w", s) or word) if word == "Soil" else word,
            scene.all_stated(f"{x} {y}", s),
        )
        for s in scene.states
        for word, x, y in (
            ("Soil", "w", dry),
            ("Optimum", "w_opt", f"{dry}_max"),
            ("No air", "w", dry.replace("_d", "_zav")),
        )
        if scene.has(f"{x} {y}", s) and (word != "No air" or scene.uses(y))
    }
    if not points or not scene.has("Gs") or not scene.uses("gamma_zav rho_zav S_opt"):
        return None
    w, heights = zip(*points, strict=True)
    texts = [f"{word}: {', '.join(facts)}" for word, facts in points.values()]
    across, tall = [0.6 * min(w), 1.3 * max(w) + 0.01], [0.95 * min(heights), max(heights)]
    plot = _plot(scene, dry, across, tall, [f": {text}" for text in texts])
    for (x, y), (word, _) in points.items():
        plot.mark(x, y, word, "ne" if word.startswith("No") else "sw w")
    return plot.canvas.finished(
        described("The soil against the line of zero air voids", *texts),
        "gamma_zav rho_zav S_opt gamma_d rho_d",
    )


FIGURES = [
    Illustration(COMPACTION, schematic, [compacted_soil, phase_diagram]),
    Illustration(EARTHWORK, schematic, [phase_diagram], breadth=1),
]
CONSTRUCTIONS = [Construction(PROCTOR, compaction_curve)]
