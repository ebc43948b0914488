"""The spread of a class's marks."""

from collections.abc import Sequence

from soilgen.drawing.axes import Axis, linear, round_step
from soilgen.drawing.canvas import Figure
from soilgen.drawing.plot import Plot


def histogram(tenths: Sequence[int]) -> Figure:
    """`tenths` counts the students in each tenth of the marks."""
    most = max(*tenths, 1)
    students = linear("Students", 1.0, [0, most], step=max(1.0, round_step(most, 6)))
    plot = Plot(Axis("Mark (%)", 1.0, 0, 100, 10), students)
    for place, count in enumerate(tenths):
        if count:
            (left, top), (right, bottom) = plot.at(10 * place, count), plot.at(10 * place + 10, 0)
            plot.canvas.box((left, top, right, bottom), "#ccc", "thin")
    counts = ", ".join(map(str, tenths))
    return plot.canvas.finished(f"The number of students in each tenth of the marks: {counts}.")
