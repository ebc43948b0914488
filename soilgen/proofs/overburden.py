"""Premises for stresses in the ground: the weight of a column, and Skempton's two stages."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from sympy import Add, Eq, Rational, Symbol, evaluate, tan

from soilgen.formulas.symbolic import integral
from soilgen.proofs.phase_diagram import WATER, Steps, solids, voids
from soilgen.proofs.premises import Free, compute, define, law, own, solve
from soilgen.proofs.world import Special, World
from soilgen.relations import pore_pressure as k
from soilgen.relations import profile as p
from soilgen.relations.declarations import State, at
from soilgen.relations.phase import S, gamma, gamma_sat, rho
from soilgen.relations.strength import c_eff, phi_eff, tau_f
from soilgen.relations.water import g, gamma_w

DEPTH = own("y")
_STIFFNESS = own("K_s")


def column(weight: Symbol, top: Any, base: Any) -> Any:
    return integral(weight, DEPTH, top, base)


def _ground(layers: Sequence[State], place: float, name: str, case: str) -> World:
    """The point is in the last layer, and the water table is `place` layers down."""
    faces: list[Any] = [
        Add(*(at(p.H, layer) for layer in layers[:count])) for count in range(len(layers))
    ]
    last, dry = len(layers) - 1, place > len(layers)
    depths: dict[float, Any] = {**dict(enumerate(faces)), len(layers): p.z}
    steps: Steps = [
        *WATER,
        Free(p.q, 0, 100, 20),
        Free(p.z, 4 * last + 3, 4 * last + 3.9, 4 * last + 3),
    ]
    for layer in layers:
        steps += [Free(at(p.H, layer), 3.95, 4.05, 4), *solids(layer), *voids(layer)]
    if place in depths:
        steps.append(define(p.z_w, depths[place], "The water table is at the top of a layer."))
    else:
        steps.append(Free(p.z_w, 4 * place - 1.5, 4 * place + 0.5, 4 * place))
        depths |= {} if dry else {place: p.z_w}
    weights = [
        column(
            gamma_w
            if upper < 0
            else at(gamma_sat if upper >= place else gamma, layers[int(upper)]),
            depths[upper],
            depths[lower],
        )
        for upper, lower in pairwise(sorted(depths))
    ]
    steps += [
        compute(
            p.sigma_v,
            Add(p.q, *weights),
            "A column of unit area is in vertical equilibrium, so the stress grows with the "
            "depth y at the rate of the unit weight.",
        ),
        define(p.u, 0, "Suction above the water table is neglected.")
        if dry
        else compute(
            p.u,
            column(gamma_w, p.z_w, p.z),
            "Water at rest carries its own weight, and has no pressure at the water table.",
        ),
        define(p.sigma_v_eff, p.sigma_v - p.u, "This is the effective stress."),
    ]
    return World(
        p.SHEET,
        steps,
        case,
        f"overburden_layer_{len(layers)}_{name} "
        f"{'no_pore_pressure' if dry else 'hydrostatic_pressure effective_sigma_v'}",
        [
            Special(
                "the point is at the base of the last layer",
                {p.z: Add(*(at(p.H, layer) for layer in layers))},
            )
        ],
    )


@cache
def grounds(layers: tuple[State, ...]) -> list[World]:
    """A world for each place of the water table."""

    def places() -> Iterator[tuple[float, str, str]]:
        for i, layer in enumerate(layers):
            named = "the layer" if layer is None else f"layer {layer}"
            yield (
                i + 0.5,
                f"water_in_{i + 1}",
                f"the water table is within {named}, above the point",
            )
            yield i, f"water_at_top_of_{i + 1}", f"the water table is at the top of {named}"
        yield len(layers) + 0.5, "dry", "the point is above the water table"
        yield -0.5, "flooded", "water stands on the ground"

    with evaluate(False):
        return [_ground(layers, *place) for place in places()]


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

    SUBMERGED = World(
        p.SHEET,
        [define(at(S, layer), 1, "Water fills the voids.") for layer in (1, 2, 3)],
        proves="saturated_layer_*",
    )

    CELL = World(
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

    FILL = World(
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
