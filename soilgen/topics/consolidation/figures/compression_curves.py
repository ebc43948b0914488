"""Void ratio against the logarithm of stress: a test's curve, and a clay's path in the field."""

import numpy as np

from soilgen.drawing.axes import linear, logarithmic
from soilgen.drawing.canvas import Figure
from soilgen.drawing.plot import Plot
from soilgen.drawing.scene import Scene, described
from soilgen.laboratory.bench import Bench
from soilgen.laboratory.curves import through


def compression_curve(bench: Bench, scene: Scene, blank: bool = False) -> Figure:
    drawing, loaded = bench.drawing, bench.columns["sigma"] > 0
    sigma, e = bench.columns["sigma"][loaded], bench.columns["e"][loaded]
    field = np.array(drawing.field_curve * scene.has("C_c_field")).reshape(-1, 2)
    has_knee = scene.has("sigma_knee sigma_p") and drawing.bisector is not None
    plot = Plot(
        logarithmic(*scene.titled("Effective stress", "sigma", sigma.max()), sigma),
        linear("Void ratio", 1.0, [*e, *field[:1, 1]], pad=0.08),
        blank=blank,
        key=[
            f"dashed: Virgin line, {scene.stated('C_c')}" * scene.has("C_c"),
            "thin: Horizontal, bisector and tangent at the knee" * has_knee,
            f"chain: Field curve, {scene.stated('C_c_field')}" * bool(len(field)),
        ],
    )
    if blank:
        return plot.paper()
    first = bench.columns["sigma"][drawing.loading]
    fine, ends = np.log10(np.geomspace(first[0], first[-1], 80)), np.log10(plot.x.across())
    plot.curve(10**fine, drawing.curve(fine))
    is_new = np.isin(np.flatnonzero(loaded), drawing.loading)
    for row in np.flatnonzero(~(is_new[1:] & is_new[:-1])):
        plot.canvas.curve(*plot.at(sigma[row : row + 2], e[row : row + 2]), "rule")
    if scene.has("C_c") and drawing.virgin:
        plot.curve(10**ends, drawing.virgin(ends), "dashed")
    if len(field):
        for start in (0, 1):
            plot.curve(10 ** field[start : start + 2, 0], field[start : start + 2, 1], "chain")
    if has_knee:
        knee = np.log10(scene.of("sigma_knee"))
        run = np.array([knee, knee + 0.3 * np.ptp(ends)])
        for line in (through(knee, drawing.bisector(knee), 0), drawing.bisector, drawing.tangent):
            plot.curve(10**run, line(run), "thin")
        plot.mark(10**knee, drawing.bisector(knee), "Knee", "sw s")
    plot.points(sigma, e)
    if scene.has("sigma_p"):
        height = drawing.virgin(np.log10(scene.of("sigma_p")))
        plot.drop(scene.of("sigma_p"), height)
        plot.mark(scene.of("sigma_p"), height, scene.stated("sigma_p"), "ne n")
    for stress, voids in (("sigma_0", "e_0"), ("sigma_f", "e_f")):
        if scene.has(f"{stress} {voids}"):
            plot.mark(scene.of(stress), scene.of(voids), scene.stated(voids), "sw w")
    opening = "Void ratio against the logarithm of effective stress"
    return plot.canvas.finished(
        described(opening, *scene.all_stated("C_c C_r sigma_p C_c_field")),
        "C_c C_r sigma_p e_0 e_f",
    )


def stress_path(scene: Scene) -> Figure | None:
    state = scene.states[-1]
    if not scene.has("sigma_0 sigma_f e_0 e_f", state):
        return None
    (now, start), (final, end) = (
        (scene.of(s, state), scene.of(e, state))
        for s, e in (("sigma_0", "e_0"), ("sigma_f", "e_f"))
    )
    corners = [(now, start, "sigma_0 e_0"), (final, end, "sigma_f e_f")]
    past = scene.get("sigma_p", state) or now
    if past < now:  # it has yet to take up all of its own weight
        corners[0] = (past, start, "sigma_p e_0")
    elif now < past < final and scene.has("C_r", state):
        line = through(np.log10(now), start, -scene.of("C_r", state))
        corners.insert(1, (past, line(np.log10(past)), "sigma_p"))
    sigma, e, names = zip(*corners, strict=True)
    unreached = []
    if now < final < past and scene.has("C_r", state):
        line = through(np.log10(now), start, -scene.of("C_r", state))
        unreached = [(past, float(line(np.log10(past))))]
    plot = Plot(
        logarithmic(
            *scene.titled("Effective stress", "sigma_f", final),
            [*sigma, *(x for x, _ in unreached)],
        ),
        linear("Void ratio", 1.0, [*e, *(y for _, y in unreached)], 6, pad=0.25),
    )
    for spot in unreached:
        plot.join((final, end), spot, "dashed")
        plot.mark(*spot, scene.stated("sigma_p", state), "sw s")
    plot.canvas.curve(*plot.at(np.array(sigma), np.array(e)), "bold")
    texts = [", ".join(scene.all_stated(each, state)) for each in names]
    for x, y, text in zip(sigma, e, texts, strict=True):
        plot.mark(x, y, text, "ne n" if y > min(e) else "sw s")
    slopes = ("C_r", "C_c") if len(corners) == 3 else ("C_r",) if final <= past else ("C_c",)
    for place, name in enumerate(slopes):
        middle = plot.at(np.sqrt(sigma[place] * sigma[place + 1]), (e[place] + e[place + 1]) / 2)
        plot.canvas.label(scene.stated(name, state), middle, "sw")
    return plot.canvas.finished(
        described("The clay's path on a plot of void ratio against log stress", *texts),
        "delta_e s_c" * (past > now),  # one straight line adds nothing to its formula
    )
