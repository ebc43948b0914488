"""Each chain, forwards and backwards, against arithmetic done here."""

from math import asin, degrees, log10, pi, radians, sqrt, tan

import pytest
from oracle import unit_of

import soilgen

GROUND = {"H[1]": 4, "H[2]": 5, "z_w": 1.5, "gamma[1]": 17, "gamma_sat[1]": 20, "gamma_sat[2]": 18}
CLAY = {"e_0": 1.1, "C_c": 0.3, "delta_sigma": 80}
MIDDLE = 17 * 1.5 + 20 * 2.5 + 18 * 2.5 - 9.81 * 5
SETTLES = 0.3 * 5 / 2.1 * log10(1 + 80 / MIDDLE)
SO_FAR = SETTLES * sqrt(4 / pi * 0.005 * 200 / 2.5**2)
RATE = {"c_v": 0.005, "t": 200}
RISE = 0.9 * (200 + 0.2 * 60)
SINE = (250 - 150) / ((2 * 115 + 250) - (2 * 60 + 150))
COHESION = (75 - (60 + 75) * SINE) / sqrt(1 - SINE**2)
AT_BASE = 19 * 6 - 0.9 * 57 * (0.5 + 0.4 * 0.5)
SPECIMENS = {
    "sigma_3[1]": 100,
    "sigma_d[1]": 150,
    "u[1]": 40,
    "sigma_3[2]": 200,
    "sigma_d[2]": 250,
    "u[2]": 85,
}

CASES = [
    ("profile+settlement", GROUND | CLAY, "s_c", SETTLES, "delta_sigma"),
    ("profile+settlement+consolidation", GROUND | CLAY | RATE, "s_t", SO_FAR, "c_v"),
    ("settlement+consolidation", {"H": 5, "sigma_0": MIDDLE} | CLAY | RATE, "s_t", SO_FAR, "C_c"),
    (
        "profile+strength",
        GROUND | {"z": 6.5, "c_eff": 5, "phi_eff": 25},
        "tau_f",
        5 + MIDDLE * tan(radians(25)),
        "phi_eff",
    ),
    (
        "compaction+earthwork",
        {"rho_d_max": 1.8, "RC": 0.95, "V[2]": 1000, "rho[1]": 1.7, "w[1]": 0.1},
        "V[1]",
        1710 * 1.1 / 1.7,
        "RC",
    ),
    (
        "skempton+triaxial",
        {"A": 0.2, "B": 0.9, "sigma_3": 200, "sigma_d": 60, "c_eff": 0},
        "phi_eff",
        degrees(asin(30 / (230 - RISE))),
        "A",
    ),
    (
        "triaxial+embankment",
        SPECIMENS | {"A": 0.4, "B": 0.9, "K": 0.5, "H_0": 3, "H_f": 6, "gamma": 19},
        "tau_f",
        COHESION + AT_BASE * tan(asin(SINE)),
        "A",
    ),
]


@pytest.mark.parametrize(
    ("model", "given", "asked", "value", "withheld"), CASES, ids=[case[0] for case in CASES]
)
def test_both_ways(model, given, asked, value, withheld):
    options = (
        {"drainage": "double", "time_factor": "approximate"} if "consolidation" in model else {}
    )

    def found(known, name):
        typed = {n: f"{number!r} {unit_of(n)}" for n, number in known.items()}
        return soilgen.solve(model, typed, [name], options)[name].m_as(unit_of(name))

    assert found(given, asked) == pytest.approx(value)
    rest = {name: number for name, number in given.items() if name != withheld}
    assert found(rest | {asked: value}, withheld) == pytest.approx(given[withheld])
