"""Each chain, forwards and backwards, against arithmetic done here."""

from itertools import combinations
from math import asin, degrees, log10, pi, radians, sqrt, tan

import pytest
from oracle import unit_of

import soilgen
from soilgen.catalogue.models import MODELS, model_if_any
from soilgen.solver.planning.system import setting_of
from soilgen.solver.question import read_question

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


def solved(model, given, asked, **options):
    return soilgen.solve(model, dict(each.split("=") for each in given.split()), asked, options)


LAYERS = "H[1]=4m H[2]=5m z_w=1.5m gamma[1]=17kN/m3 gamma_sat[1]=20kN/m3 gamma_sat[2]=18kN/m3"
LOADED = "e_0=1.1 C_c=0.3 delta_sigma=80kPa"
EARLY = {"drainage": "double", "time_factor": "approximate"}


def test_layers_and_times_keep_their_own_indices():
    given = f"{LAYERS} {LOADED} c_v=0.005m2/day t[1]=50day t[2]=100day t[3]=200day"
    found = solved("profile+settlement+consolidation", given, ["s_t"], **EARLY)
    assert [found[f"s_t[{time}]"].m_as("m") for time in (1, 2, 3)] == pytest.approx(
        [SO_FAR / 2, SO_FAR / sqrt(2), SO_FAR]
    )


def test_layers_and_specimens_keep_their_own_indices():
    specimens = "sigma_3_eff[1]=60kPa sigma_d[1]=150kPa sigma_3_eff[2]=115kPa sigma_d[2]=250kPa"
    found = solved("triaxial+profile", f"{LAYERS} z=6.5m {specimens}", ["tau_f"])
    assert found["tau_f"].m_as("kPa") == pytest.approx(COHESION + MIDDLE * tan(asin(SINE)))


def test_a_name_that_two_members_have_is_kept_apart():
    test = "Q=2cm3 t_permeability=1day L=2cm area=50cm2 h=1m"
    given = f"{test} m_v=0.5m2/MN H=4m t=30day"
    found = solved("permeability+consolidation", given, ["T_v"], **EARLY)
    k = 2e-6 * 0.02 / (50e-4 * 1)  # m/day
    assert found["T_v"].magnitude == pytest.approx(k / (0.5e-3 * 9.81) * 30 / 2**2)


def test_four_models_with_no_entry_anywhere():
    samples = "Gs=2.7 e[1]=0.6 S[1]=0.5 w[2]=40%"
    given = f"H[1]=4m H[2]=5m z_w=4m {samples} C_c=0.3 delta_sigma=80kPa c_v=0.005m2/day t=200day"
    found = solved("consolidation+phase+settlement+profile", given, ["s_t"], **EARLY)
    stress = (2.7 + 0.3) / 1.6 * 9.81 * 4 + 1.7 / 2.08 * 9.81 * 2.5
    final = 0.3 * 5 / 2.08 * log10(1 + 80 / stress)
    assert found["s_t"].m_as("m") == pytest.approx(final * SO_FAR / SETTLES)


def test_an_oedometer_gives_the_void_ratios_of_a_layer():
    given = "H_i=20mm e_i=1.0 H_oedometer[1]=19.5mm H_oedometer[2]=18mm H=3m"
    found = solved("oedometer+settlement", given, ["s_c"])
    assert found["s_c"].m_as("m") == pytest.approx(3 * 1.5 / 19.5)


def test_a_shear_box_gives_the_envelope_of_an_element():
    given = "sigma_n_direct_shear=100kPa tau_f_direct_shear=100kPa c=0kPa"
    found = solved("direct_shear+stress", f"{given} sigma_1=300kPa sigma_3=100kPa", ["FS"])
    assert found["FS"].magnitude == pytest.approx(sqrt(300 * 100) / 100)


@pytest.mark.parametrize(
    ("model", "says"),
    [
        ("profile+consolidation", r"nothing passes between.*profile\+settlement\+consolidation"),
        ("vane+permeability", "nothing passes between"),
        ("profile+profile", "named twice"),
        ("profile+triaxial+direct_shear", "would both give"),
        ("profile+setlement", "settlement"),
    ],
)
def test_what_makes_no_chain_is_refused(model, says):
    with pytest.raises(soilgen.SoilgenError, match=says):
        soilgen.show(model)


def test_a_chain_that_is_in_no_list_is_set_and_marked(set_exam, sheet, tmp_path):
    key = set_exam(
        """
        [[question]]
        model = "phase+settlement+consolidation"
        given = ["w", "Gs", "H", "sigma_0", "delta_sigma", "C_c", "c_v", "t"]
        ask = ["s_c:mm", "s_t:mm"]
        options = { drainage = "double" }
        """,
        format="md",
    )
    paper = key["papers"][0]
    final, so_far = (part["value"] for part in paper["questions"][0]["parts"])
    rows = [["student", "1a", "1b"], [paper["student"], 1.2 * final, 1.2 * so_far]]
    student = soilgen.grade(tmp_path / "exam", sheet(rows), feedback="none")["students"][0]
    assert [part["verdict"] for part in student["parts"]] == ["wrong", "follow_through"]


@pytest.mark.sweep
def test_every_chain_of_three_has_an_ordinary_state():
    """The solver takes its Jacobian there, so without one it would misjudge what is determined."""
    plain = [name for name in MODELS if "+" not in name]
    chains = list(filter(None, (model_if_any("+".join(c)) for c in combinations(plain, 3))))
    assert len(chains) > 20
    for chain in chains:
        options = {"drainage": "double"} if "consolidation" in chain.name else {}
        system = setting_of(read_question(chain, {}, [], options)).system
        point = system.planner(()).point
        assert not [e for e in system.equations if e.is_broken(point, system.quantities)]
