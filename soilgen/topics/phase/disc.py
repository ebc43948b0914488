"""The area of a circle, by integration, for every test that has a round specimen."""

from sympy import Symbol, pi

from soilgen.formulas.symbolic import integral
from soilgen.prover.premises import Premise, compute, own

RADIUS = own("r")


def disc(area: Symbol, diameter: Symbol) -> Premise:
    rings = integral(2 * pi * RADIUS, RADIUS, 0, diameter / 2)
    return compute(area, rings, "A disc is a nest of thin rings of radius r.")
