"""Premises for the phase relations: the three volumes of the diagram."""

from collections.abc import Callable

from sympy import Eq, Symbol, evaluate, pi

from soilgen.formulas.symbolic import integral
from soilgen.models.declarations import State, at
from soilgen.prover.declarations import Chart
from soilgen.prover.premises import Free, Premise, Steps, define, own, solve
from soilgen.prover.world import Special, World
from soilgen.topics.phase.disc import RADIUS
from soilgen.topics.phase.relations import phase as p
from soilgen.topics.phase.relations import proportions as soil
from soilgen.topics.phase.relations.water import g, gamma_w, rho_w

_share = own("f")


def weight_of(weight: Symbol, mass: Symbol) -> Premise:
    return define(weight, mass * g, "Weight is mass times gravity.")


def _in_state(state: State, shared: tuple[Symbol, ...]) -> Callable[[Symbol], Symbol]:
    return lambda symbol: symbol if symbol in shared else at(symbol, state)


def solids(state: State = None) -> Steps:
    V_s, Gs, M_s = (at(symbol, state) for symbol in (p.V_s, soil.Gs, p.M_s))
    return [
        Free(V_s, 0.8, 1.2, 1),
        Free(Gs, 2.4, 2.95, 2.5),
        define(M_s, Gs * rho_w * V_s, "The solids are Gs times as dense as water."),
        weight_of(at(p.W_s, state), M_s),
    ]


def voids(state: State = None, shared: tuple[Symbol, ...] = (), water: float = 0.25) -> Steps:
    s = _in_state(state, shared)
    V, V_s, V_v, V_w, V_a = map(s, (p.V, p.V_s, p.V_v, p.V_w, p.V_a))
    M, M_s, M_w, W, W_s, W_w = map(s, (p.M, p.M_s, p.M_w, p.W, p.W_s, p.W_w))
    return [
        Free(V_w, 0.01, 4, water),
        Free(V_a, 0.005, 1.5, 0.25),
        define(V_v, V_w + V_a, "Water and air fill the voids."),
        define(V, V_s + V_v, "Solids and voids make up the volume."),
        define(M_w, rho_w * V_w, "The mass of the water is its density times its volume."),
        define(M, M_s + M_w, "Air has no mass."),
        weight_of(W_w, M_w),
        weight_of(W, M),
        define(s(soil.e), V_v / V_s, "This is the void ratio."),
        define(s(soil.n), V_v / V, "This is the porosity."),
        define(s(soil.S), V_w / V_v, "This is the degree of saturation."),
        define(s(soil.n_a), V_a / V, "These are the air voids."),
        define(s(soil.a_c), V_a / V_v, "This is the air content."),
        define(s(soil.w), M_w / M_s, "This is the water content."),
        define(s(soil.rho), M / V, "This is the bulk density."),
        define(s(soil.rho_d), M_s / V, "This is the dry density."),
        define(s(soil.rho_sat), (M_s + rho_w * V_v) / V, "Saturated, the voids are full of water."),
        define(s(soil.gamma), W / V, "This is the bulk unit weight."),
        define(s(soil.gamma_d), W_s / V, "This is the dry unit weight."),
        define(
            s(soil.gamma_sat), (W_s + gamma_w * V_v) / V, "Saturated, the voids are full of water."
        ),
        define(
            s(soil.gamma_sub),
            (W_s - gamma_w * V_s) / V,
            "Under water, the solids lose the weight of the water that they displace.",
        ),
    ]


def packed(density: Symbol, weight: Symbol, volume: object, how: str) -> Steps:
    return [define(density, p.M_s / volume, how), define(weight, p.W_s / volume, how)]


with evaluate(False):
    WATER: Steps = [Free(rho_w, 1, 1, 1), Free(g, 9.81, 9.81, 9.81), weight_of(gamma_w, rho_w)]

    _TESTS: Steps = [
        Free(p.D, 0.5, 2, 1),
        solve(
            [p.L],
            [Eq(p.V, p.L * integral(2 * pi * RADIUS, RADIUS, 0, p.D / 2))],
            "A cylinder is a nest of thin tubes of radius r.",
        ),
        Free(p.M_empty, 500, 2000, 1000),
        define(p.M_full, p.M_empty + p.M, "The container is weighed with the soil in it."),
        Free(p.M_tin, 0.01, 0.03, 0.02),
        Free(_share, 1e-5, 5e-5, 2e-5),
        define(p.M_tin_wet, p.M_tin + _share * p.M, "The tin holds some share f of the soil."),
        define(
            p.M_tin_dry, p.M_tin + _share * p.M_s, "The oven leaves only the solids of that share."
        ),
        Free(p.rho_sand, 1.3, 1.7, 1.5),
        Free(p.M_cone, 300, 600, 500),
        Free(p.M_jar_after, 2000, 4000, 3000),
        define(p.M_sand, p.rho_sand * p.V, "The sand fills the hole that the soil left."),
        define(p.M_jar_before, p.M_jar_after + p.M_cone + p.M_sand, "No sand is lost."),
        Free(p.e_max, 0.8, 1.2, 1),
        Free(p.e_min, 0.25, 0.55, 0.4),
        define(p.D_r, (p.e_max - soil.e) / (p.e_max - p.e_min), "This is the relative density."),
        *packed(
            p.rho_d_max,
            p.gamma_d_max,
            p.V_s + p.e_min * p.V_s,
            "The same solids are packed as densely as they can be.",
        ),
        *packed(
            p.rho_d_min,
            p.gamma_d_min,
            p.V_s + p.e_max * p.V_s,
            "The same solids are packed as loosely as they can be.",
        ),
    ]

    _WET_OR_DRY = (
        Special("the soil is saturated (S = 1)", {p.V_a: 0}),
        Special("the soil is dry (w = 0)", {p.V_w: 0}),
    )
    SAMPLE = World(p.SHEET, [*WATER, *solids(), *voids(), *_TESTS], specials=_WET_OR_DRY)

CHARTS = [Chart(p.PHASE, [SAMPLE])]
