"""A topic that soilgen does not have, with a kind of quantity that it does not have."""

from sympy import Eq, evaluate

from soilgen.models.chapters import Chapter
from soilgen.models.declarations import Model, Relation
from soilgen.models.mistakes import Mistake
from soilgen.models.quantities import POSITIVE, Sheet
from soilgen.topics.phase.relations import water
from soilgen.values.kinds import LENGTH, declare_kind

TENSION = declare_kind("surface tension", "N/m", "N/m", us="lbf/ft")
SHEET = Sheet(water.SHEET)

T = SHEET("T", "T", "surface tension", TENSION, POSITIVE, (0.05, 0.08))
d = SHEET("d", "d", "diameter of the tube", LENGTH, POSITIVE, (1e-6, 0.01))
h = SHEET("h", "h", "capillary rise", LENGTH, POSITIVE, (0.001, 30))

with evaluate(False):
    _RISE = Relation("capillary_rise", Eq(h, 4 * T / (water.gamma_w * d)), "The film lifts it.")
    _SLIP = Mistake("tube_radius_for_diameter", "That is the radius.", _RISE.name, {d: d / 2})

CAPILLARITY = Model(
    "capillarity",
    "Capillary rise",
    "capillarity",
    "Water rises in a clean glass tube.",
    SHEET,
    [_RISE],
    {T: (0.07, 0.075), d: (1e-4, 5e-4)},
)
CHAPTER = Chapter(500, [CAPILLARITY], [_SLIP])
