"""Premises for a cylinder that is compressed to failure, in the triaxial cell or unconfined."""

from collections.abc import Collection

from sympy import Eq, Symbol, evaluate, sin

from soilgen.formulas.symbolic import deg
from soilgen.prover.declarations import Chart, bases_of
from soilgen.prover.premises import Free, Premise, Steps, define, own, solve
from soilgen.prover.world import Special, World
from soilgen.topics.phase.disc import disc
from soilgen.topics.strength.premises.least_squares import best_fits
from soilgen.topics.strength.premises.tangency import (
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
from soilgen.topics.strength.premises.vane import sensitivity
from soilgen.topics.strength.relations import specimen
from soilgen.topics.strength.relations import triaxial as cell
from soilgen.topics.strength.relations import undrained as quick
from soilgen.topics.stress.premises.equilibrium import circle_through
from soilgen.topics.stress.relations import mohr_coulomb as s

_normal, _shear = own("σ_t"), own("τ_t")


def _specimen(stress: Symbol, *, drained: bool) -> Steps:
    return [
        Free(specimen.D, 0.035, 0.1, 0.05),
        Free(specimen.L, 0.07, 0.2, 0.1),
        Free(specimen.strain, 0.1, 30, 10),
        Free(specimen.delta_V, -2e-6, 4e-6, 4e-6)
        if drained
        else define(specimen.delta_V, 0, "Undrained, the specimen keeps its volume."),
        disc(specimen.area_0, specimen.D),
        define(specimen.V_0, specimen.area_0 * specimen.L, "The specimen is a cylinder."),
        define(specimen.delta_L, specimen.strain * specimen.L, "This is what axial strain means."),
        solve(
            [specimen.area],
            [
                Eq(
                    specimen.area * specimen.L * (1 - specimen.strain) + specimen.delta_V,
                    specimen.V_0,
                )
            ],
            "It stays a cylinder, and all that it loses is the volume that drains.",
        ),
        define(
            specimen.P,
            stress * specimen.area,
            "The load is the axial stress times the area at failure.",
        ),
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
        define(specimen.c_u, cell.sigma_d / 2, "This is the undrained strength."),
        failure_plane(s.theta_f, of, of.normal, of.minor, of.major),
        define(
            s.theta_axis,
            deg(90) - s.theta_f,
            "The axis is perpendicular to the major principal plane.",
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
        define(specimen.c_u, s.tau_max, "The undrained strength is the radius of the circle."),
        failure_plane(s.theta_f, TOTAL, s.sigma_n, 0, quick.q_u),
        define(
            s.theta_axis,
            deg(90) - s.theta_f,
            "The axis is perpendicular to the major principal plane.",
        ),
        *sensitivity(),
        define(
            quick.q_u_rem,
            quick.q_u / specimen.S_t,
            "Remoulding shrinks the whole circle by the sensitivity.",
        ),
        *_specimen(quick.q_u, drained=drained),
    ]
    return World(quick.SHEET, steps, specials=[Special("φ = 0", {s.phi: 0})])


def _is_drained(used: Collection[str]) -> bool:
    return bool(bases_of(used) & {specimen.delta_V.name, cell.u_0.name})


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

CHARTS = [
    Chart(
        cell.TRIAXIAL,
        [*_FITS, *_CELLS.values()],
        lambda used: ([_CELLS[stresses_named(used), _is_drained(used)]], []),
    ),
    Chart(
        quick.UNCONFINED, [_UNCONFINED[False]], lambda used: ([_UNCONFINED[_is_drained(used)]], [])
    ),
]
