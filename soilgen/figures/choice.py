"""Which figure fits a question, its solution, or a laboratory test."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from soilgen.figures import circles, ground, specimens
from soilgen.figures.canvas import Figure
from soilgen.figures.compaction_curves import compacted_soil, compaction_curve
from soilgen.figures.compression_curves import compression_curve, stress_path
from soilgen.figures.phases import phase_diagram
from soilgen.figures.scene import Scene
from soilgen.figures.shear_curves import shear_curve
from soilgen.figures.time_curves import isochrones, time_curve
from soilgen.laboratory.bench import Bench
from soilgen.solver.answers import Answer

Drawing = Callable[[Scene], Figure | None]
_SCHEMATIC = partial(phase_diagram, to_scale=False)

# For each model: the sketch for a question, and the plots for a solution, the likeliest first.
_FIGURES: dict[str, tuple[Drawing, tuple[Drawing, ...]]] = {
    "phase": (_SCHEMATIC, (phase_diagram,)),
    "compaction": (_SCHEMATIC, (compacted_soil, phase_diagram)),
    "earthwork": (_SCHEMATIC, (phase_diagram,)),
    "compaction+earthwork": (_SCHEMATIC, (phase_diagram,)),
    "stress": (specimens.element, (circles.stress_circle,)),
    "direct_shear": (specimens.shear_box, (circles.failure_circles,)),
    "triaxial": (specimens.specimen, (circles.failure_circles,)),
    "unconfined": (specimens.specimen, (circles.failure_circles,)),
    "vane": (specimens.vane, ()),
    "skempton": (specimens.specimen, ()),
    "skempton+triaxial": (specimens.specimen, (circles.failure_circles,)),
    "embankment": (ground.fill, ()),
    "triaxial+embankment": (ground.fill, (circles.failure_circles,)),
    "profile": (ground.profile, ()),
    "profile+strength": (ground.profile, ()),
    "profile+settlement": (ground.profile, (stress_path,)),
    "profile+settlement+consolidation": (ground.profile, (isochrones, stress_path)),
    "settlement": (ground.clay_layer, (stress_path,)),
    "settlement+consolidation": (ground.clay_layer, (isochrones, stress_path)),
    "consolidation": (ground.clay_layer, (isochrones,)),
    "oedometer": (specimens.ring, ()),
}
_NEEDED_BY = {
    "C_c": {"C_c", "sigma_p", "OCR", "C_c_field"},
    "sigma_p": {"sigma_p", "OCR", "C_c_field"},
    "C_c_field": {"C_c_field"},
    "E_i": {"E_i"},
    "E_50": {"E_50"},
}
_OF_TESTS = {
    "proctor": compaction_curve,
    "oedometer": compression_curve,
    "time": time_curve,
    "stress_strain": shear_curve,
}


def sketch(scene: Scene) -> Figure | None:
    model = scene.display.model.name
    return _FIGURES[model][0](scene) if model in _FIGURES else None


def solved_figure(scene: Scene) -> Figure | None:
    """A plot if there is enough to plot, and else the sketch with what was found."""
    scene = replace(scene, values={n: v for n, v in scene.values.items() if math.isfinite(v)})
    plots = _FIGURES.get(scene.display.model.name, (None, ()))[1]
    return next((figure for plot in plots if (figure := plot(scene))), None) or sketch(scene)


def mohr_paper(scene: Scene) -> Figure | None:
    is_element = scene.display.model.name == "stress"
    return (circles.stress_circle if is_element else circles.failure_circles)(scene, blank=True)


def answer_figure(answer: Answer) -> Figure | None:
    return solved_figure(Scene(answer.state, answer.display, answer.setting.system.layout.options))


def bench_figure(
    bench: Bench, *, blank: bool = False, used: Collection[str] | None = None
) -> Figure | None:
    """With `used`, a construction is left out unless one of those results needs it."""
    unused = [
        name for name, users in _NEEDED_BY.items() if used is not None and not users & set(used)
    ]
    values = {name: value for name, value in bench.values.items() if name not in unused}
    scene = Scene(values, bench.display, bench.options)
    if bench.test.name not in _OF_TESTS:
        return circles.failure_circles(scene, blank)
    return _OF_TESTS[bench.test.name](bench, scene, blank)
