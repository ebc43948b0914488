"""A specimen in the ring of an oedometer."""

from soilgen.drawing.canvas import PALE, Canvas, Figure
from soilgen.drawing.scene import Scene, described


def ring(scene: Scene) -> Figure:
    canvas, (left, right, top, bottom) = Canvas(440, 150), (140.0, 300.0, 62.0, 102.0)
    canvas.box((left, top, right, bottom), PALE)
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
