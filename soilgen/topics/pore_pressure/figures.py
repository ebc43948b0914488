"""A fill that is raised; and the specimen of the strength tests, for the coefficients."""

from soilgen.drawing.canvas import Canvas, Figure
from soilgen.drawing.declarations import Illustration
from soilgen.drawing.scene import Scene, described
from soilgen.topics.pore_pressure.relations import EMBANKMENT, SKEMPTON
from soilgen.topics.strength.figures.apparatus import specimen
from soilgen.topics.stress.figures.ground import TONES


def fill(scene: Scene) -> Figure:
    canvas, base, crest = Canvas(500, 170), 140.0, 26.0
    share = scene.of("H_0") / scene.of("H_f") if scene.has("H_0 H_f") else 0.5
    old = base - (base - crest) * min(share, 1.0)
    inset = 95 * (base - old) / (base - crest)
    canvas.line((110, base), (205, crest), (295, crest), (390, base), fill=TONES[0])
    if share:
        canvas.line((110, base), (110 + inset, old), (390 - inset, old), (390, base), fill="#ddd")
        canvas.line((92, old), (106 + inset, old), stroke="rule")
        canvas.dimension((98, old), (98, base), scene.named("H_0"), "w")
    canvas.line((90, base), (410, base))
    canvas.texture((90, base, 410, base + 10), "rock")
    canvas.line((299, crest), (408, crest), stroke="rule")
    canvas.dimension((402, crest), (402, base), scene.named("H_f"), "e")
    canvas.label("New fill", (250, (crest + old) / 2 + 10 if old - crest > 24 else crest), "n")
    canvas.dot((250, base - 3))
    at_base = scene.all_stated("delta_u sigma_eff")
    canvas.label(",  ".join(at_base) or "Base", (250, base - 4), "n")
    return canvas.finished(
        described("A fill that is raised", *scene.all_stated("H_0 H_f"), *at_base)
    )


FIGURES = [Illustration(SKEMPTON, specimen), Illustration(EMBANKMENT, fill, breadth=1)]
