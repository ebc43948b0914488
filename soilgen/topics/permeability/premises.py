"""Premises for flow through soil: Darcy's law, and continuity."""

from collections.abc import Collection

from sympy import Eq, Symbol, evaluate

from soilgen.formulas.symbolic import integral
from soilgen.models.quantities import Sheet
from soilgen.prover.declarations import Cases, Chart, bases_of
from soilgen.prover.premises import Free, Steps, compute, define, law, own, solve
from soilgen.prover.world import World
from soilgen.topics.permeability import relations as p
from soilgen.topics.phase.disc import disc
from soilgen.topics.phase.relations import phase
from soilgen.topics.phase.relations.proportions import e, n

_voids, _level, _flow, _conductance = own("A_v"), own("y"), own("q_y"), own("C")


def _darcy(head: Symbol, gradient: Symbol, velocity: Symbol, flow: Symbol) -> Steps:
    return [
        define(gradient, head / p.L, "The head is lost evenly along the soil."),
        law(
            velocity, p.k * gradient, "Darcy found that slow flow is in proportion to the gradient."
        ),
        define(flow, velocity * p.area, "The discharge velocity is taken over the whole section."),
    ]


with evaluate(False):
    _SOIL: Steps = [
        Free(p.k, 1e-6, 1e-3, 1e-4),
        Free(e, 0.4, 1.2, 0.6),
        Free(p.L, 0.05, 0.4, 0.2),
        Free(p.D, 0.05, 0.15, 0.1),
        disc(p.area, p.D),
        solve(
            [_voids],
            [Eq(_voids, e * (p.area - _voids))],
            "On average, a section cuts through e times as much of voids as of solids.",
        ),
        define(n, _voids / p.area, "The porosity is the share of the section that is voids."),
    ]
    _FLOW: Steps = [
        *_darcy(p.h, p.i, p.v, p.q),
        define(p.v_s, p.q / _voids, "All of the flow passes through the voids."),
    ]
    _STEADY = World(
        p.SHEET,
        [
            *_SOIL,
            Free(p.h, 0.1, 1.5, 0.5),
            Free(p.t, 0.001, 0.02, 0.01),
            *_FLOW,
            define(p.Q, p.q * p.t, "Under a constant head, the flow does not change."),
        ],
    )
    _FALLING = World(
        p.SHEET,
        [
            *_SOIL,
            Free(p.d, 0.004, 0.02, 0.01),
            Free(p.h_1, 0.9, 2, 1),
            Free(p.h_2, 0.2, 0.8, 0.4),
            Free(_level, 0.8, 0.9, 0.8),
            disc(p.a, p.d),
            *_darcy(_level, own("i_y"), own("v_y"), _flow),
            define(
                _conductance, _flow / _level, "At any head y, this is the flow for each unit of it."
            ),
            compute(
                p.t,
                integral(p.a / (_conductance * _level), _level, p.h_2, p.h_1),
                "By continuity, what the standpipe loses is what the soil passes: "
                "a·dy = −C·y·dt. The times of all the small falls add up.",
            ),
            compute(
                p.Q, integral(p.a, _level, p.h_2, p.h_1), "The standpipe loses a·dy in each fall."
            ),
            define(p.h, p.Q / (_conductance * p.t), "This is the mean head over that time."),
            *_FLOW,
        ],
    )


def _for_formula(used: Collection[str]) -> Cases:
    return [_STEADY if bases_of(used) <= _STEADY.known else _FALLING], []


with evaluate(False):
    _FILLED = World(
        Sheet(phase.SHEET, p.SHEET),
        [
            Free(p.area, 0.004, 0.01, 0.005),
            Free(p.L, 0.1, 0.3, 0.2),
            compute(
                phase.V,
                integral(p.area, _level, 0, p.L),
                "The specimen has the same section at every height y.",
            ),
        ],
        proves="permeameter_volume",
    )

CHARTS = [Chart(p.PERMEABILITY, [_STEADY, _FALLING], _for_formula, links=[_FILLED])]
