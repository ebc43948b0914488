"""Premises for the vane: the shear on the cylinder that it turns, integrated."""

from sympy import Symbol, evaluate, pi

from soilgen.formulas.symbolic import integral
from soilgen.prover.declarations import Chart
from soilgen.prover.premises import Free, Premise, Steps, compute, define
from soilgen.prover.world import Special, World
from soilgen.topics.phase.disc import RADIUS
from soilgen.topics.strength.relations import specimen
from soilgen.topics.strength.relations import undrained as quick


def sensitivity() -> Steps:
    return [
        Free(specimen.S_t, 1, 20, 4),
        define(quick.c_u_rem, specimen.c_u / specimen.S_t, "This is what sensitivity means."),
    ]


def _vane(ends: int, case: str, proves: str) -> World:
    def torque(total: Symbol, shear: Symbol) -> Premise:
        side = shear * pi * specimen.D * quick.H * (specimen.D / 2)
        end = integral(shear * 2 * pi * RADIUS * RADIUS, RADIUS, 0, specimen.D / 2)
        return compute(
            total,
            side + ends * end,
            "The shear on the side has an arm of D/2. That on a ring of an end has an arm of r.",
        )

    steps: Steps = [
        Free(specimen.D, 0.02, 0.1, 0.05),
        Free(quick.H, 0.02, 0.2, 0.1),
        Free(specimen.c_u, 5, 100, 20),
        *sensitivity(),
        torque(quick.T, specimen.c_u),
        torque(quick.T_rem, quick.c_u_rem),
    ]
    return World(quick.SHEET, steps, case, proves, [Special("H = 2D", {quick.H: 2 * specimen.D})])


with evaluate(False):
    _BOTTOM_END = _vane(1, "only the lower end of the vane shears the soil", "vane_bottom*")
    _BOTH_ENDS = _vane(2, "", "*")

CHARTS = [Chart(quick.VANE, [_BOTTOM_END, _BOTH_ENDS], lambda _: ([_BOTH_ENDS], [_BOTTOM_END]))]
