"""Stress against strain, with the peak, the ultimate strength and the moduli."""

import numpy as np

from soilgen.drawing.axes import linear
from soilgen.drawing.canvas import Figure
from soilgen.drawing.plot import Plot
from soilgen.drawing.scene import Scene, described
from soilgen.laboratory.bench import Bench


def shear_curve(bench: Bench, scene: Scene, blank: bool = False) -> Figure:
    along, up, stem = bench.drawing.along, bench.drawing.up, bench.drawing.stem
    x, y = bench.columns[along], bench.columns[up]
    moduli = [
        (n, s) for n, s in (("E_i", "thin"), ("E_50", "dashed"), ("E_sec", "chain")) if scene.has(n)
    ]
    titles = [
        scene.titled(scene.display.quantity(name).meaning.capitalize(), name, values.max())
        for name, values in ((along, x), (up, y))
    ]
    plot = Plot(
        linear(*titles[0], [0, *x], 9, pad=0.02),
        linear(*titles[1], [0, *y], pad=0.12),
        blank=blank,
        key=[
            f"{stroke}: {scene.display.quantity(n).meaning.capitalize()}, {scene.stated(n)}"
            for n, stroke in moduli
        ],
    )
    if blank:
        return plot.paper()
    plot.canvas.curve(*plot.at(x[:: 1 + len(x) // 300], y[:: 1 + len(x) // 300]))
    for name, stroke in moduli:
        plot.curve([0, y.max() / scene.of(name)], [0, y.max()], stroke)
    plot.points(x, y)
    for name, _ in moduli:
        letter, strain, stress = bench.drawing.points[name]
        plot.mark(strain, stress, letter, "nw w" if name == "E_i" else "se e")
    peak = scene.of(f"{along}_peak"), scene.of(f"{stem}_peak")
    plot.drop(*peak)
    plot.mark(*peak, scene.stated(f"{stem}_peak"), "ne n nw")
    if scene.has(f"{stem}_ult") and not np.isclose(scene.of(f"{stem}_ult"), peak[1], rtol=0.03):
        plot.mark(x[-1], scene.of(f"{stem}_ult"), scene.stated(f"{stem}_ult"), "sw")
    facts = scene.all_stated(f"{stem}_peak {along}_peak {stem}_ult E_i E_50")
    return plot.canvas.finished(
        described(f"{titles[1][0]} against {titles[0][0].lower()}", *facts), f"{stem}_peak"
    )
