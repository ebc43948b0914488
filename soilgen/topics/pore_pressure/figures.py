"""A fill that is raised; and the specimen of the strength tests, for the coefficients."""

from soilgen.drawing.canvas import Canvas, Figure
from soilgen.drawing.declarations import Illustration
from soilgen.drawing.scene import Scene, described
from soilgen.topics.pore_pressure.relations import EMBANKMENT, SKEMPTON
from soilgen.topics.strength.figures.apparatus import specimen
from soilgen.topics.stress.figures.ground import TONES


def fill(scene: Scene) -> Figure:
    canvas, base, crest, run = Canvas(620, 140), 110.0, 26.0, 130
    left, right, middle = 90, 530, 310
    share = scene.of("H_0") / scene.of("H_f") if scene.has("H_0 H_f") else 0.5
    old = base - (base - crest) * min(share, 1.0)
    inset = run * (base - old) / (base - crest)
    canvas.line(
        (left, base), (left + run, crest), (right - run, crest), (right, base), fill=TONES[0]
    )
    if share:
        canvas.line(
            (left, base), (left + inset, old), (right - inset, old), (right, base), fill="#ddd"
        )
        canvas.line((left - 12, old), (left - 4 + inset, old), stroke="rule")
        canvas.dimension((left - 8, old), (left - 8, base), scene.named("H_0"), "w")
    canvas.line((left - 15, base), (right + 15, base))
    canvas.texture((left - 15, base, right + 15, base + 10), "rock")
    canvas.line((right - run + 4, crest), (right + 12, crest), stroke="rule")
    canvas.dimension((right + 8, crest), (right + 8, base), scene.named("H_f"), "e")
    canvas.label("New fill", (middle, (crest + old) / 2 + 10 if old - crest > 24 else crest), "n")
    canvas.dot((middle, base - 3))
    at_base = scene.all_stated("delta_u sigma_eff")
    canvas.label(",  ".join(at_base) or "Point at the base", (middle, base - 4), "n")
    return canvas.finished(
        described("A fill that is raised", *scene.all_stated("H_0 H_f"), *at_base)
    )


FIGURES = [Illustration(SKEMPTON, specimen), Illustration(EMBANKMENT, fill, breadth=1)]
