"""Readings from a known soil, with scatter. Written apart from soilgen's own simulations."""

import math

SCHEDULES = {
    "doubling": [0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 1440],
    "squares": [0.25, 1, 2.25, 4, 6.25, 9, 12.25, 16, 25, 36, 49, 64, 100, 144, 225, 400, 1440],
}


def degree(T):
    roots = ((2 * m + 1) * math.pi / 2 for m in range(200))
    return 1 - sum(2 / M**2 * math.exp(-M * M * T) for M in roots)


def load_step(random, schedule, scatter=0.003, creep=0.05):
    """c_v in m²/yr for a 20 mm specimen drained both ways, and rows of minutes and mm.

    `scatter` and `creep` (for each log cycle) are shares of the primary compression.
    """
    c_v, primary = math.exp(random.uniform(math.log(0.6), math.log(6))), random.uniform(0.5, 1.5)
    bedding, sense = random.uniform(0, 0.1), random.choice([1, -1])
    creep *= random.random()
    rows = [(0, 5.0)]
    for minutes in SCHEDULES[schedule]:
        T = c_v * minutes / 525960 / 0.01**2
        moved = bedding + degree(T) + creep * math.log10(max(T, 1)) + random.gauss(0, scatter)
        rows.append((minutes, round(5 + sense * primary * moved, 3)))
    return c_v, rows


def compaction(random, scatter=0.006):
    """w_opt in per cent, and rows of w and ρd on a curve that is steeper on one side."""
    optimum, count = random.uniform(9, 22), random.choice([5, 6, 7])
    peak, step = 2.7 / (1 + optimum * 0.027 / 0.82), random.uniform(1.8, 2.8)
    dry, wet = random.uniform(0.003, 0.005), random.uniform(0.0035, 0.006)
    first = optimum - step * ((count - 1) / 2 + random.uniform(-0.5, 0.5))
    rows = []
    for w in (first + step * place + random.gauss(0, 0.2) for place in range(count)):
        fall = (dry if w < optimum else wet) * 50 * (math.hypot(1, (w - optimum) / 5) - 1)
        rows.append((round(w, 1), round(peak - fall + random.gauss(0, scatter), 3)))
    return optimum, rows
