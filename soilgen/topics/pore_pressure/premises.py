"""Premises for pore pressure: Skempton's two stages of loading, in the cell and under a fill."""

from sympy import Eq, Rational, evaluate, tan

from soilgen.models.declarations import Relation
from soilgen.models.quantities import Sheet
from soilgen.prover.declarations import Chart
from soilgen.prover.premises import Free, Steps, compute, define, law, own, solve
from soilgen.prover.results import theorem
from soilgen.prover.world import Special, World
from soilgen.topics.phase.premises import WATER
from soilgen.topics.phase.relations.proportions import gamma, rho
from soilgen.topics.phase.relations.water import g
from soilgen.topics.pore_pressure import relations as k
from soilgen.topics.strength.relations import triaxial as cell
from soilgen.topics.stress.premises.overburden import column
from soilgen.topics.stress.relations.mohr_coulomb import c_eff, phi_eff, sigma_3, tau_f, u

_STIFFNESS = own("K_s")

with evaluate(False):
    _STAGES: Steps = [
        Free(k.A, -0.5, 1.5, 0.5),
        Free(k.B, 0.05, 1, 0.8),
        define(
            k.delta_sigma_d,
            k.delta_sigma_1 - k.delta_sigma_3,
            "The loading splits into an all-round stress and a deviator stress.",
        ),
        define(
            k.delta_u_1,
            k.B * k.delta_sigma_3,
            "B is the share of an all-round stress that the pore water takes.",
        ),
        define(
            k.A_bar,
            k.A * k.B,
            "A compares the effect of a deviator stress with that of an all-round one.",
        ),
        define(
            k.delta_u_2,
            k.A_bar * k.delta_sigma_d,
            "Ā is the share of a deviator stress that the pore water takes.",
        ),
        define(k.delta_u, k.delta_u_1 + k.delta_u_2, "The two stages add up."),
    ]
    _LOADS: Steps = [Free(k.delta_sigma_3, 10, 200, 100), Free(k.delta_sigma_1, 210, 600, 300)]
    _SATURATED = Special("the soil is saturated (B = 1)", {k.B: 1})

    _CELL = World(
        k.SHEET,
        [*_LOADS, *_STAGES],
        specials=[
            _SATURATED,
            Special("the cell pressure is held steady", {k.delta_sigma_3: 0}),
            Special("there is no deviator stress", {k.delta_sigma_1: k.delta_sigma_3}),
            Special("the skeleton is elastic (A = 1/3)", {k.A: Rational(1, 3)}),
        ],
        lively=k.delta_u,
    )

    _FILL = World(
        k.SHEET,
        [
            *WATER,
            Free(rho, 1.5, 2.2, 2),
            define(gamma, rho * g, "Weight is mass times gravity."),
            Free(k.H_0, 0.5, 5, 3),
            Free(k.H_f, 5.5, 15, 8),
            Free(k.K, 0.2, 1, 0.5),
            compute(
                k.sigma_0,
                column(gamma, 0, k.H_0),
                "The base carries a column of the old fill, with no pore pressure.",
            ),
            compute(
                k.delta_sigma_1, column(gamma, k.H_0, k.H_f), "The new fill adds its own column."
            ),
            define(k.delta_sigma_3, k.K * k.delta_sigma_1, "This is what K means."),
            *_STAGES,
            compute(
                k.sigma_eff,
                column(gamma, 0, k.H_f) - k.delta_u,
                "Effective stress is the weight of the whole column, less the pore pressure.",
            ),
            Free(c_eff, 0, 60, 10),
            Free(phi_eff, 0, 50, 30),
            law(
                tau_f,
                c_eff + k.sigma_eff * tan(phi_eff),
                "Tests show that strength is close to linear in the normal stress.",
            ),
        ],
        specials=[
            _SATURATED,
            Special("the fill is new (H₀ = 0)", {k.H_0: 0}),
            Special("c′ = 0", {c_eff: 0}),
        ],
    )

    ELASTIC = World(
        k.SHEET,
        [
            *_LOADS,
            Free(_STIFFNESS, 1e6, 1e7, 1e6),
            solve(
                [k.delta_u],
                [
                    Eq(
                        ((k.delta_sigma_1 - k.delta_u) + 2 * (k.delta_sigma_3 - k.delta_u))
                        / (3 * _STIFFNESS),
                        0,
                    )
                ],
                "An elastic skeleton changes volume with the mean effective stress. "
                "Saturated and undrained, it cannot change volume.",
            ),
            solve(
                [k.A],
                [Eq(k.delta_u, k.delta_sigma_3 + k.A * (k.delta_sigma_1 - k.delta_sigma_3))],
                "This is Skempton's equation with B = 1.",
            ),
        ],
    )

_FROM_ZERO = World(
    Sheet(k.SHEET, cell.SHEET),
    [
        step
        for rise, level in (
            (k.delta_sigma_3, sigma_3),
            (k.delta_sigma_d, cell.sigma_d),
            (k.delta_u, u),
        )
        for step in (Free(level, 20, 300, 100), define(rise, level, "It starts from zero."))
    ],
    proves="*_from_zero",
)

CHARTS = [Chart(k.SKEMPTON, [_CELL], links=[_FROM_ZERO]), Chart(k.EMBANKMENT, [_FILL])]


with evaluate(False):
    _THIRD = Relation(
        "elastic_coefficient",
        Eq(3 * k.A, 1),
        "A is 1/3 for a saturated soil with an elastic skeleton.",
    )

RESULTS = [theorem(_THIRD, ELASTIC)]
