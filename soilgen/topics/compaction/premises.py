"""Premises for compaction and earthwork: the same solids, packed more or less closely."""

from collections.abc import Collection

from sympy import evaluate, factor, fraction

from soilgen.formulas.symbolic import tidy_tree
from soilgen.models.declarations import at
from soilgen.prover.declarations import Cases, Chart, bases_of
from soilgen.prover.findings import Finding, written
from soilgen.prover.identities import sign_of
from soilgen.prover.premises import Free, Steps, define
from soilgen.prover.results import Result
from soilgen.prover.world import Special, World
from soilgen.topics.compaction import relations as c
from soilgen.topics.phase.premises import SAMPLE, WATER, packed, solids, voids, weight_of
from soilgen.topics.phase.relations import phase as p
from soilgen.topics.phase.relations import proportions as soil
from soilgen.topics.phase.relations.water import rho_w

with evaluate(False):
    _COMPACTING: Steps = [
        *packed(
            c.rho_zav,
            c.gamma_zav,
            p.V_s + p.V_w,
            "All the air is squeezed out, and the solids and water stay.",
        ),
        define(c.RC, soil.rho_d / p.rho_d_max, "This is the relative compaction."),
        Free(c.w_opt, 5, 15, 12),
        define(c.delta_w, soil.w - c.w_opt, "The water content is compared with the optimum."),
        define(
            c.S_opt,
            (c.w_opt * p.M_s / rho_w) / (p.e_min * p.V_s),
            "At the optimum, this is the volume of water over that of the voids.",
        ),
        define(c.e_opt, p.e_min, "At the optimum, the soil is at its densest."),
        Free(c.M_hammer, 2, 5, 2.5),
        Free(c.drop, 0.3, 0.5, 0.3),
        Free(c.blows, 10, 60, 25),
        Free(c.layers, 2, 5, 3),
        weight_of(c.W_hammer, c.M_hammer),
        define(
            c.E,
            c.blows * c.layers * c.W_hammer * c.drop / p.V,
            "The work of all the blows is shared over the volume.",
        ),
    ]

    _SHARED = c.EARTHWORK.shared
    _MOVED: Steps = [
        *WATER,
        *solids(),
        *voids(1, _SHARED, water=0.75),
        *voids(2, _SHARED),
        define(
            c.volume_loss, (at(p.V, 1) - at(p.V, 2)) / at(p.V, 1), "This is the loss of volume."
        ),
        *(
            define(added, at(held, 2) - at(held, 1), "This is the water that is added.")
            for added, held in ((c.M_w_added, p.M_w), (c.W_w_added, p.W_w), (c.V_w_added, p.V_w))
        ),
    ]

_COMPACTED = World(c.SHEET, [*SAMPLE.steps, *_COMPACTING], specials=SAMPLE.specials)
_TWO_STATES = World(
    c.SHEET,
    _MOVED,
    proves="volume_loss* water_added* W_w_added*",
    lively=c.volume_loss,
    specials=(
        Special("no water is added or lost", {at(p.V_w, 2): at(p.V_w, 1)}),
        Special("the soil is saturated in both states", {at(p.V_a, 1): 0, at(p.V_a, 2): 0}),
    ),
)


def _for_earthwork(used: Collection[str]) -> Cases:
    """A formula from the tests on one sample is judged on one sample."""
    return [_TWO_STATES if bases_of(used) <= bases_of(_TWO_STATES.known) else _COMPACTED], []


def _no_denser_than_zero_air_voids() -> Finding:
    world, difference = _COMPACTED, _COMPACTED.put_into(c.gamma_zav - soil.gamma_d)
    if sign_of(difference, world.domain) != 1:
        return Finding("failed", "The difference was not shown to be positive.")
    gap = written(tidy_tree(*fraction(factor(difference))), world)
    detail = f"By the steps below, γ_zav − γ_d = {gap}, which cannot be negative."
    steps = world.behind([c.gamma_zav.name, soil.gamma_d.name])
    return Finding("proved", detail, world, tuple(steps))


CHARTS = [
    Chart(c.COMPACTION, [_COMPACTED]),
    Chart(c.EARTHWORK, [_TWO_STATES], _for_earthwork),
]
RESULTS = [
    Result(
        "zero_air_voids_bound",
        "No soil is denser than zero air voids at its water content.",
        _no_denser_than_zero_air_voids,
    )
]
