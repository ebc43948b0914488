"""Premises for the oedometer: a disc of solids, under voids that close."""

from sympy import evaluate, pi

from soilgen.prover.declarations import Chart
from soilgen.prover.premises import Free, define
from soilgen.prover.world import World
from soilgen.topics.consolidation.relations import oedometer as o
from soilgen.topics.phase.relations.phase import D, M_s
from soilgen.topics.phase.relations.proportions import Gs, e
from soilgen.topics.phase.relations.water import rho_w

with evaluate(False):
    _SPECIMEN = World(
        o.SHEET,
        [
            Free(rho_w, 1, 1, 1),
            Free(D, 0.05, 0.1, 0.075),
            Free(o.H_s, 0.008, 0.013, 0.01),
            Free(Gs, 2.4, 2.95, 2.5),
            Free(e, 0.5, 1.5, 1),
            Free(o.e_i, 0.5, 1.5, 1.2),
            Free(o.e_end, 0.5, 1.5, 0.8),
            define(o.area, pi / 4 * D**2, "The ring is round."),
            define(M_s, Gs * rho_w * o.area * o.H_s, "This is the mass of a disc of solids."),
            *(
                define(H, o.H_s + voids * o.H_s, "Over the solids lie e times as much of voids.")
                for H, voids in ((o.H, e), (o.H_i, o.e_i), (o.H_end, o.e_end))
            ),
            define(
                o.w,
                rho_w * o.area * (o.H_end - o.H_s) / M_s,
                "At the end, water fills the voids; this is its mass over that of the solids.",
            ),
        ],
    )

CHARTS = [Chart(o.OEDOMETER, [_SPECIMEN])]
