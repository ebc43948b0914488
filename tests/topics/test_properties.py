"""Truths of the subject that no one relation states, asked of the solver."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import soilgen
from soilgen.errors import Impossible


def between(low, high):
    return st.integers(1, 9973).map(lambda step: low + (high - low) * step / 9974)


def solved(model, find, options=None, **given):
    solution = soilgen.solve(
        model,
        {n.replace("__1", "[1]").replace("__2", "[2]"): v for n, v in given.items()},
        find.split(),
        options,
    )
    return [solution[name].to_base_units().magnitude for name in find.split()]


def pascals(**stresses):
    return {name: f"{value} Pa" for name, value in stresses.items()}


@given(between(-1e5, 4e5), between(-1e5, 4e5), between(-2e5, 2.1e5), between(-180, 180))
def test_stress_invariants_survive_rotation(x, y, xy, theta):
    faces = {"theta__1": theta, "theta__2": theta + 90}
    one, other, shear = solved(
        "stress",
        "sigma_n[1] sigma_n[2] tau_n[1]",
        **pascals(sigma_x=x, sigma_y=y, tau_xy=xy),
        **faces,
    )
    assert one + other == pytest.approx(x + y, abs=1e-3)
    assert one * other - shear**2 == pytest.approx(x * y - xy**2, abs=100)


@given(between(1e4, 6e5), between(0, 1e5), between(0, 48))
def test_a_failure_circle_touches_its_envelope(cell, c, phi):
    (major,) = solved("triaxial", "sigma_1", phi=phi, **pascals(sigma_3=cell, c=c))
    slope = math.tan(math.radians(phi))
    assert (c + slope * (major + cell) / 2) / math.hypot(1, slope) == pytest.approx(
        (major - cell) / 2
    )


@given(between(1e5, 6e5), between(-5e4, 9e4), between(0, 5e4), between(15, 42))
def test_total_and_effective_circles_have_one_diameter(cell, u, c, phi):
    major, high, low = solved(
        "triaxial",
        "sigma_1 sigma_1_eff sigma_3_eff",
        phi_eff=phi,
        **pascals(sigma_3=cell, u=u, c_eff=c),
    )
    assert major - cell == pytest.approx(high - low)


@given(between(2.5, 2.9), between(0.03, 0.45), between(0.6, 1.2))
def test_no_soil_lies_above_zero_air_voids(Gs, w, share):
    zero_air = 1000 / (1 / Gs + w)
    soil = {"Gs": Gs, "w": w, "rho_d": f"{share * zero_air} kg/m3"}
    if share < 1:
        assert solved("compaction", "rho_zav", **soil) == [pytest.approx(zero_air)]
    else:
        with pytest.raises(Impossible):
            solved("compaction", "rho_zav", **soil)


@given(between(3e4, 2e5), between(1.1, 4), between(0.2, 0.5), between(0.02, 0.08))
def test_settlement_is_continuous_at_the_preconsolidation_pressure(start, ocr, C_c, C_r):
    clay = {"H": "3 m", "e_0": 1.1, "C_c": C_c, "C_r": C_r} | pascals(
        sigma_0=start, sigma_p=start * ocr
    )
    below, at, above = (
        solved("settlement", "s_c", **clay, **pascals(sigma_f=start * ocr * f))[0]
        for f in (1 - 1e-6, 1, 1 + 1e-6)
    )
    assert below < at < above < below * 1.001


@given(
    between(-5, 0.5),
    between(0.001, 0.3),
    st.sampled_from(
        [
            {},
            {"time_factor": "approximate"},
            {"initial": "triangular", "drainage": "single"},
            {"initial": "inverted_triangular", "drainage": "single"},
        ]
    ),
)
def test_consolidation_rises_with_the_time_factor(power, further, options):
    early, late = (
        solved("consolidation", "U", options, T_v=10**p)[0] for p in (power, power + further)
    )
    assert 0 < early < late < 1 or early == late == 0.6  # the gap between the approximations


FOOT, POUND, G = 0.3048, 0.45359237, 9.80665
LENGTHS = st.sampled_from([("m", 1), ("mm", 1e-3), ("in", FOOT / 12), ("ft", FOOT)])
STRESSES = st.sampled_from(
    [("kPa", 1e3), ("kg/cm2", 1e4 * G), ("psf", POUND * G / FOOT**2), ("t/m2", 1e3 * G)]
)
WEIGHTS = st.sampled_from([("kN/m3", 1e3), ("pcf", POUND * G / FOOT**3), ("g/cc", 1e3 * G)])


@given(between(1, 8), between(1e4, 2e5), LENGTHS, STRESSES, STRESSES, WEIGHTS)
def test_answers_do_not_depend_on_the_units_given(H, load, length, stress, other, weight):
    def settlement(*units):
        numbers = {"H": H, "delta_sigma": load, "sigma_top": 4e4, "gamma_sat": 18e3}
        given = {
            name: f"{si / size} {unit}"
            for (name, si), (unit, size) in zip(numbers.items(), units, strict=True)
        }
        return solved("settlement", "s_c m_v", e_0=1.05, C_c=0.3, **given)

    assert settlement(length, stress, other, weight) == pytest.approx(
        settlement(("m", 1), ("Pa", 1), ("Pa", 1), ("N/m3", 1))
    )
