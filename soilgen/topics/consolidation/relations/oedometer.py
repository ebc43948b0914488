"""The specimen in an oedometer: from its thickness to its void ratio, by the height of solids."""

from sympy import Eq, Symbol, evaluate

from soilgen.models.chapters import Chapter
from soilgen.models.declarations import Item, Model, Offer, Relation, Supply
from soilgen.models.mistakes import Mistake
from soilgen.models.quantities import POSITIVE, Sheet
from soilgen.topics.phase.relations import phase, proportions
from soilgen.topics.phase.relations.circles import diameter_for_radius, round_area
from soilgen.topics.phase.relations.phase import D, M_s
from soilgen.topics.phase.relations.proportions import Gs, e
from soilgen.topics.phase.relations.water import rho_w
from soilgen.topics.strength.relations import specimen
from soilgen.values.kinds import LENGTH

SHEET = quantity = Sheet(specimen.SHEET, phase.SHEET)
like = SHEET.like

H = quantity("H", "H", "thickness of the specimen", LENGTH, POSITIVE, (0.005, 0.1), "thickness")
H_i = like(H, "H_i", "H_i", "thickness at the start", "H_0")
H_end = like(H, "H_end", "H_end", "thickness at the end", "H_final H_f")
H_s = quantity("H_s", "H_s", "height of the solids", LENGTH, POSITIVE, (0.001, 0.08))
e_i = like(e, "e_i", "e_i", "void ratio at the start")
e_end = like(e, "e_end", "e_end", "void ratio at the end")
w = like(proportions.w, "w", "w", "water content at the end", "w_f w_final w_end")
area = like(specimen.area, "area", "A", "area of the ring")


def _voids(when: str, voids: Symbol, thickness: Symbol) -> Relation:
    return Relation(
        f"voids_by_height{when}",
        Eq(voids, (thickness - H_s) / H_s),
        "The solids keep their height, and the rest of the thickness is voids.",
    )


with evaluate(False):
    _ITEMS: list[Item] = [
        round_area("ring_area", area, D, "ring"),
        Relation(
            "height_of_solids",
            Eq(H_s, M_s / (Gs * rho_w * area)),
            "Pressed into a disc with no voids, the solids would be this high.",
        ),
        Relation(
            "void_ratio_at_end",
            Eq(e_end, w * Gs),
            "At the end the specimen is saturated, so its voids are the volume of its water.",
            condition="saturated",
        ),
        _voids("", e, H),
        _voids("_at_start", e_i, H_i),
        _voids("_at_end", e_end, H_end),
        Relation(
            "voids_lost_in_test",
            Eq(e_end, e_i - (H_i - H_end) / H_s),
            "All the loss of thickness is from the voids.",
            effort=3.0,
        ),
    ]
    MISTAKES = [
        diameter_for_radius("ring_area", D),
        Mistake(
            "void_ratio_for_porosity",
            "Void ratio and porosity are mixed up.",
            "voids_by_height",
            right_side=(H - H_s) / H,
        ),
    ]

_TYPICAL = {
    H_i: (0.019, 0.021),
    e_i: (0.95, 1.2),
    e_end: (0.7, 0.85),
    e: (0.6, 0.9),
    Gs: (2.66, 2.76),
    D: (0.05, 0.075),
}

VOIDS_UNDER_LOAD = Supply(SHEET, (e,))

OEDOMETER = Model(
    "oedometer",
    "Void ratios of an oedometer specimen",
    "consolidation",
    "A specimen of saturated clay is tested in an oedometer.",
    SHEET,
    _ITEMS,
    _TYPICAL,
    shared=(rho_w, Gs, M_s, D, area, H_s, H_i, e_i, H_end, e_end, w),
    state_word="load step",
    stresses_of="element",
    apparatus={D: "75 mm"},
    offers=(
        Offer(
            VOIDS_UNDER_LOAD,
            scene="A specimen of saturated clay is tested in an oedometer. Its first load step is "
            "at the initial effective stress in the ground, and its last at the final one.",
            # The stresses in the ground set the void ratios at the load steps.
            typical={symbol: ends for symbol, ends in _TYPICAL.items() if symbol != e},
        ),
    ),
)

CHAPTER = Chapter(120, [OEDOMETER], MISTAKES)
