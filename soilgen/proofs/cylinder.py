"""Premises for a cylinder that is compressed to failure, in the triaxial cell or unconfined."""

from collections.abc import Collection

from sympy import Eq, Symbol, evaluate, sin

from soilgen.formulas.symbolic import deg
from soilgen.proofs.charts import Chart, bases_of
from soilgen.proofs.equilibrium import circle_through
from soilgen.proofs.least_squares import best_fits
from soilgen.proofs.premises import Free, Premise, Steps, define, own, solve
from soilgen.proofs.shapes import disc
from soilgen.proofs.tangency import (
    EFFECTIVE,
    TOTAL,
    Stresses,
    failure_plane,
    free_envelope,
    other_stresses,
    special_cases,
    stresses_named,
    touching,
)
from soilgen.proofs.vane import sensitivity
from soilgen.proofs.world import Special, World
from soilgen.relations import pore_pressure as pore
from soilgen.relations import strength as s
from soilgen.relations import triaxial as cell
from soilgen.relations import undrained as quick
from soilgen.relations.quantities import Sheet
from soilgen.relations.strength import u

_normal, _shear = own("σ_t"), own("τ_t")


def _specimen(stress: Symbol, *, drained: bool) -> Steps:
    return [
        Free(s.D, 0.035, 0.1, 0.05),
        Free(s.L, 0.07, 0.2, 0.1),
        Free(s.strain, 0.1, 30, 10),
        Free(s.delta_V, -2e-6, 4e-6, 4e-6)
        if drained
        else define(s.delta_V, 0, "Undrained, the specimen keeps its volume."),
        disc(s.area_0, s.D),
        define(s.V_0, s.area_0 * s.L, "The specimen is a cylinder."),
        define(s.delta_L, s.strain * s.L, "This is what axial strain means."),
        solve(
            [s.area],
            [Eq(s.area * s.L * (1 - s.strain) + s.delta_V, s.V_0)],
            "It stays a cylinder, and all that it loses is the volume that drains.",
        ),
        define(s.P, stress * s.area, "The load is the axial stress times the area at failure."),
    ]


def _flow(symbol: Symbol, of: Stresses) -> Premise:
    return define(symbol, (1 + sin(of.phi)) / (1 - sin(of.phi)), "This is the flow value.")


def _triaxial(of: Stresses, other: Stresses, *, drained: bool) -> World:
    pairs = [
        (getattr(TOTAL, part), getattr(EFFECTIVE, part))
        for part in ("minor", "major", "centre", "normal")
    ]
    steps: Steps = [
        *free_envelope(of),
        Free(of.minor, 70, 600, 100),
        touching([s.tau_max, of.normal, s.tau_f], of.normal, s.tau_f, of.minor + s.tau_max, of),
        *circle_through(of.major, of.minor, of.centre),
        *other_stresses(of, pairs),
        define(cell.sigma_d, s.sigma_1 - s.sigma_3, "This is the deviator stress."),
        define(s.c_u, cell.sigma_d / 2, "This is the undrained strength."),
        failure_plane(s.theta_f, of, of.normal, of.minor, of.major),
        define(
            s.theta_axis, deg(90) - s.theta_f, "The axis is square to the major principal plane."
        ),
        _flow(cell.N_phi, of),
        define(of.flow, cell.N_phi, "The failure plane follows this envelope."),
        Free(other.phi, 0, 25, 10),
        touching([other.c, _normal, _shear], _normal, _shear, other.centre, other),
        _flow(other.flow, other),
        Free(cell.u_0, 0, 50, 10) if drained else define(cell.u_0, 0, "There is no back pressure."),
        define(
            cell.A_f,
            (s.u - cell.u_0) / cell.sigma_d if drained else s.u / cell.sigma_d,
            "This is the coefficient at failure.",
        ),
        *_specimen(cell.sigma_d, drained=drained),
    ]
    proves = (
        "area_drained* coefficient_with_back_pressure"
        if drained
        else f"*_{of.name} *_{other.name}_apart" + " *" * (of is TOTAL)
    )
    return World(
        cell.SHEET,
        steps,
        proves=proves,
        specials=[*special_cases(of), Special(f"σ{of.prime}₃ = 0", {of.minor: 0})],
        lively=s.tau_max,
    )


def _unconfined(*, drained: bool) -> World:
    steps: Steps = [
        Free(s.c, 5, 200, 50),
        Free(s.phi, 0, 50, 30),
        touching([s.tau_max, s.sigma_n, s.tau_f], s.sigma_n, s.tau_f, s.tau_max, TOTAL),
        solve(
            [quick.q_u],
            [Eq(quick.q_u - s.tau_max, s.tau_max)],
            "With no cell pressure the circle starts at the origin, and the axial stress "
            "is its far end.",
        ),
        define(s.c_u, s.tau_max, "The undrained strength is the radius of the circle."),
        failure_plane(s.theta_f, TOTAL, s.sigma_n, 0, quick.q_u),
        define(
            s.theta_axis, deg(90) - s.theta_f, "The axis is square to the major principal plane."
        ),
        *sensitivity(),
        define(
            quick.q_u_rem,
            quick.q_u / s.S_t,
            "Remoulding shrinks the whole circle by the sensitivity.",
        ),
        *_specimen(quick.q_u, drained=drained),
    ]
    return World(quick.SHEET, steps, specials=[Special("φ = 0", {s.phi: 0})])


def _is_drained(used: Collection[str]) -> bool:
    return bool(bases_of(used) & {s.delta_V.name, cell.u_0.name})


with evaluate(False):
    _CELLS = {
        (of, drained): _triaxial(of, other, drained=drained)
        for of, other in ((EFFECTIVE, TOTAL), (TOTAL, EFFECTIVE))
        for drained in (True, False)
    }
    _UNCONFINED = {drained: _unconfined(drained=drained) for drained in (False, True)}
    _FITS = best_fits(
        cell.SHEET, (cell.p_mean, cell.q_mean), (cell.p_mean_eff, cell.q_mean_eff), circles=True
    )

_FROM_ZERO = World(
    Sheet(pore.SHEET, cell.SHEET),
    [
        step
        for rise, level in (
            (pore.delta_sigma_3, cell.sigma_3),
            (pore.delta_sigma_d, cell.sigma_d),
            (pore.delta_u, u),
        )
        for step in (Free(level, 20, 300, 100), define(rise, level, "It starts from zero."))
    ],
    proves="*_from_zero",
)

CHARTS = [
    Chart(
        cell.TRIAXIAL,
        [*_FITS, *_CELLS.values()],
        lambda used: ([_CELLS[stresses_named(used), _is_drained(used)]], []),
        links=[_FROM_ZERO],
    ),
    Chart(
        quick.UNCONFINED, [_UNCONFINED[False]], lambda used: ([_UNCONFINED[_is_drained(used)]], [])
    ),
]
