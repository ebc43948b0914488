"""The area of a circle, and the slip that goes with it, for every test with a round specimen."""

from sympy import Eq, Symbol, evaluate, pi

from soilgen.models.declarations import Relation
from soilgen.models.mistakes import Mistake


def round_area(name: str, area: Symbol, diameter: Symbol, noun: str = "specimen") -> Relation:
    with evaluate(False):
        return Relation(name, Eq(area, pi / 4 * diameter**2), f"The {noun} is round.", plain=True)


def diameter_for_radius(relations: str, *diameters: Symbol) -> Mistake:
    with evaluate(False):
        doubled = {diameter: 2 * diameter for diameter in diameters}
    return Mistake("diameter_for_radius", "The diameter is used as the radius.", relations, doubled)
