"""Premises for stresses in the ground: the weight of a column."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from sympy import Add, Symbol, evaluate, tan

from soilgen.formulas.symbolic import integral
from soilgen.models.declarations import State, at
from soilgen.models.names import split_index
from soilgen.models.quantities import Sheet
from soilgen.prover.declarations import Cases, Chart
from soilgen.prover.premises import Free, Steps, compute, define, law, own
from soilgen.prover.world import Special, World
from soilgen.topics.phase.premises import WATER, solids, voids
from soilgen.topics.phase.relations.proportions import S, gamma, gamma_sat
from soilgen.topics.phase.relations.water import gamma_w
from soilgen.topics.stress.relations import mohr_coulomb
from soilgen.topics.stress.relations import profile as p

_DEPTH = own("y")


def column(weight: Symbol, top: Any, base: Any) -> Any:
    return integral(weight, _DEPTH, top, base)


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
    if place < 0:
        steps.append(define(p.h_w, -p.z_w, "The water stands this deep over the ground."))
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
        f"{'no_pore_pressure' if dry else 'hydrostatic_pressure effective_sigma_v'}"
        + " standing_water"
        * (place < 0),
        [
            Special(
                "the point is at the base of the last layer",
                {p.z: Add(*(at(p.H, layer) for layer in layers))},
            )
        ],
    )


@cache
def _grounds(layers: tuple[State, ...]) -> list[World]:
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


def _for_formula(used: Collection[str]) -> Cases:
    deepest = max(split_index(name)[1] or 0 for name in used)
    return _grounds(tuple(range(1, deepest + 1)) or (None,)), []


with evaluate(False):
    _SUBMERGED = World(
        p.SHEET,
        [define(at(S, layer), 1, "Water fills the voids.") for layer in (1, 2, 3)],
        proves="saturated_layer_*",
    )
    _ON_A_PLANE = World(
        Sheet(mohr_coulomb.SHEET, p.SHEET),
        [
            Free(p.sigma_v_eff, 20, 300, 100),
            Free(mohr_coulomb.c_eff, 0, 40, 10),
            Free(mohr_coulomb.phi_eff, 20, 40, 30),
            law(
                mohr_coulomb.tau_f,
                mohr_coulomb.c_eff + p.sigma_v_eff * tan(mohr_coulomb.phi_eff),
                "Tests show that strength is close to linear in the effective normal stress.",
            ),
        ],
        proves="coulomb_at_depth",
    )

_LAYERED = [*_grounds((1,)), *_grounds((1, 2)), *_grounds((1, 2, 3))]

CHARTS = [Chart(p.PROFILE, [_SUBMERGED, *_LAYERED], _for_formula, links=[_ON_A_PLANE])]
