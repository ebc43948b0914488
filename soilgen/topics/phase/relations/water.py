"""Water and gravity, which every topic shares."""

from sympy import Eq, Symbol, evaluate

from soilgen.models.chapters import Chapter
from soilgen.models.declarations import Relation
from soilgen.models.mistakes import RoundedConstant
from soilgen.models.quantities import HELPER, POSITIVE, Sheet
from soilgen.values.kinds import ACCELERATION, DENSITY, UNIT_WEIGHT

SHEET = quantity = Sheet()

gamma_w = quantity(
    "gamma_w",
    "γ_w",
    "unit weight of water",
    UNIT_WEIGHT,
    POSITIVE,
    (9.7, 10.3),
    default=9.81,
    yields_to="g",
    listed=False,
    constant=True,
)
rho_w = quantity(
    "rho_w",
    "ρ_w",
    "density of water",
    DENSITY,
    POSITIVE,
    (0.99, 1.03),
    default=1,
    listed=False,
    constant=True,
)
g = quantity(
    "g",
    "g",
    "acceleration of gravity",
    ACCELERATION,
    POSITIVE,
    (9.7, 10.1),
    constant=True,
    **HELPER,
)

CONSTANTS = (gamma_w, rho_w, g)
_TEN = RoundedConstant(
    "gamma_w_as_10",
    "The unit weight of water, or g, is taken as 10, and not as the paper states it.",
    {gamma_w.name: (10, UNIT_WEIGHT.standard), g.name: (10, ACCELERATION.standard)},
)


def by_gravity(weight: Symbol, mass: Symbol) -> Relation:
    return Relation(
        f"{weight.name}_from_{mass.name}",
        Eq(weight, mass * g),
        "Weight is mass times gravity.",
        plain=True,
    )


with evaluate(False):
    GRAVITY = Relation(
        "gravity",
        Eq(g, gamma_w / rho_w),
        "It follows from the unit weight and the density of water.",
        effort=0.1,
    )

CHAPTER = Chapter(0, constants=[_TEN])
