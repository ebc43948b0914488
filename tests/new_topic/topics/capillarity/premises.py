from soilgen.topics.capillarity.relations import CAPILLARITY, SHEET, T, d, h
from sympy import Eq, evaluate, pi

from soilgen.prover.declarations import Chart
from soilgen.prover.premises import Free, own, solve
from soilgen.prover.world import World
from soilgen.topics.phase.disc import disc
from soilgen.topics.phase.relations.water import gamma_w

_bore = own("A")

with evaluate(False):
    _STEPS = [
        Free(gamma_w, 9.81, 9.81, 9.81),
        Free(T, 0.07, 0.075, 0.07),
        Free(d, 1e-4, 5e-4, 2e-4),
        disc(_bore, d),
        solve([h], [Eq(gamma_w * _bore * h, pi * d * T)], "The column hangs from its rim."),
    ]

CHARTS = [Chart(CAPILLARITY, [World(SHEET, _STEPS)])]
