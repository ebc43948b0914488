import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soilgen.errors import UnreadableValue
from soilgen.values import kinds as k
from soilgen.values.printing import exact, rounded, with_unit
from soilgen.values.reading import read_value

G, POUND, FOOT, YEAR = 9.80665, 0.45359237, 0.3048, 365.25 * 86400


@pytest.mark.parametrize(
    ("text", "kind", "si"),
    [
        *(
            (f"18 {unit}", k.STRESS, 18e3)
            for unit in (
                "kN/m2",
                "KN/M2",
                "kpa",
                "KPa",
                "kN/m²",
                "kN/m^2",
                "kN m-2",
                "kN·m⁻²",
                "kN/sq.m",
                "kN per sq m",
                "kN/m**2",
                "(kPa)",
            )
        ),
        ("2 mpa", k.STRESS, 2e6),
        ("2 MN/m2", k.STRESS, 2e6),
        ("2 N/mm2", k.STRESS, 2e6),
        ("2 kg/cm²", k.STRESS, 2 * G * 1e4),
        ("2 t/m2", k.STRESS, 2000 * G),
        ("2 psf", k.STRESS, 2 * POUND * G / FOOT**2),
        ("2 KSF", k.STRESS, 2000 * POUND * G / FOOT**2),
        ("2 tsf", k.STRESS, 4000 * POUND * G / FOOT**2),
        ("2 short tons", k.MASS, 4000 * POUND),
        ("2 US tons", k.FORCE, 4000 * POUND * G),
        ("2 ton/ft2", k.STRESS, 4000 * POUND * G / FOOT**2),
        ("2 ftH2O", k.STRESS, 2000 * G * FOOT),
        ("2 m of water", k.STRESS, 2000 * G),
        ("1.9 gm/cc", k.DENSITY, 1900),
        ("1.9 Mg/m3", k.DENSITY, 1900),
        ("1.9 mg/m3", k.DENSITY, 1900),
        ("1.9 gm/cc", k.UNIT_WEIGHT, 1900 * G),
        ("120 pcf", k.DENSITY, 120 * POUND / FOOT**3),
        ("120 pcf", k.UNIT_WEIGHT, 120 * POUND * G / FOOT**3),
        ("120 lb/cu ft", k.UNIT_WEIGHT, 120 * POUND * G / FOOT**3),
        ("3 m2/yr", k.DIFFUSIVITY, 3 / YEAR),
        ("3 cm²/s", k.DIFFUSIVITY, 3e-4),
        *(
            (f"604 {unit}", k.TORQUE, 6.04 * G)
            for unit in ("kg cm", "kg-cm", "kgf*cm", "kgcm", "Kg.cm")
        ),
        ("85 Nm", k.TORQUE, 85),
        ("85 nm", k.TORQUE, 85),
        ("2 ft-lb", k.TORQUE, 2 * FOOT * POUND * G),
        ("0.5 m2/MN", k.COMPRESSIBILITY, 5e-7),
        ("0.5 cm2/kg", k.COMPRESSIBILITY, 0.5e-4 / G),
        ("0.5 1/MPa", k.COMPRESSIBILITY, 5e-7),
        ("0.5 /MPa", k.COMPRESSIBILITY, 5e-7),
        ("0.5 MPa⁻¹", k.COMPRESSIBILITY, 5e-7),
        ("25°54'", k.ANGLE, math.radians(25.9)),
        ("−25° 54′ 36″", k.ANGLE, -math.radians(25.91)),
        ("30º", k.ANGLE, math.pi / 6),
        ("30", k.ANGLE, math.pi / 6),
        ("0.5 rad", k.ANGLE, 0.5),
        ("17%", k.SHARE, 0.17),
        ("17 per cent", k.SHARE, 0.17),
        ("0.17", k.SHARE, 0.17),
        ("17", k.SHARE, 0.17),
        ("65 %", k.RATIO, 0.65),
        *(
            (f"{number} m/s", k.VELOCITY, 4.8e-5)
            for number in (
                "4.8×10⁻⁵",
                "4.8 x 10^-5",
                "4.8*10**(-5)",
                "4,8E-5",
                "4.8 e-5",
                "4.8 x 10-5",
            )
        ),
        ("10^-7 m/s", k.VELOCITY, 1e-7),
        ("1/30 ft3", k.VOLUME, FOOT**3 / 30),
        ("1 1/2 in", k.LENGTH, 0.0381),
        ("1½ in", k.LENGTH, 0.0381),
        ("5' 6\"", k.LENGTH, 5.5 * FOOT),
        ("18,5 kPa", k.STRESS, 18500),
        ("0,125 m", k.LENGTH, 0.125),
        ("−25 kPa", k.STRESS, -25e3),
        *(
            (f"{number} Pa", k.STRESS, 1250.5)
            for number in ("1,250.5", "1.250,5", "1 250,5", "1\u202f250.5")
        ),
        ("1,250,000 Pa", k.STRESS, 1.25e6),
        ("1,25,000 Pa", k.STRESS, 1.25e5),
        ("2 t", k.FORCE, 2000 * G),
        ("5 mg", k.MASS, 5e-6),
        ("5 Mg", k.MASS, 5000),
        ("0", k.STRESS, 0),
        ("6 months", k.TIME, YEAR / 2),
        ("18 kNm-2", k.STRESS, 18e3),
        ("2 cms⁻¹", k.VELOCITY, 0.02),
        ("2 cms", k.LENGTH, 0.02),
        ("1.9 Mgm-3", k.UNIT_WEIGHT, 1900 * G),
        ("1 h 30 min", k.TIME, 5400),
        ("1:30 h", k.TIME, 5400),
        ("1:30 min", k.TIME, 90),
        ("1:30:05", k.TIME, 5405),
        ("2 years 3 months", k.TIME, 2.25 * YEAR),
        ("2d 30m", k.ANGLE, math.radians(2.5)),
        ("13.044 m3", k.VOLUME, 13.044),
    ],
)
def test_reads_what_engineers_type(text, kind, si):
    assert read_value(text, kind).si == pytest.approx(si, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "kind", "says"),
    [
        ("1,250 kPa", k.STRESS, "1.25 or 1250"),
        ("5 MG", k.MASS, "could be"),
        ("5 ton", k.FORCE, "tonne"),
        ("604 kg/cm", k.TORQUE, "not a unit of torque"),
        ("18 kN/m3", k.DENSITY, "unit of unit weight"),
        ("30 %", k.ANGLE, "percentage"),
        ("30°", k.SHARE, "unit of angle"),
        ("100", k.STRESS, "needs a unit"),
        ("9**9**9", k.RATIO, "not a unit"),
        ("10^10^10", k.RATIO, "not a unit"),
        ("1e999", k.RATIO, "beyond"),
        ("1e-999", k.RATIO, "beyond"),
        ("__import__('os')", k.RATIO, "start with a number"),
        ("nan", k.RATIO, "start with a number"),
        ("1/0", k.RATIO, "zero"),
        ("80 or 85", k.RATIO, "not a unit"),
        ("25°75'", k.ANGLE, "60 or more"),
        ("54:22", k.TIME, "minutes and seconds, or hours and minutes"),
        ("1 h 75 min", k.TIME, "60 or more"),
        ("#DIV/0!", k.RATIO, "spreadsheet's error"),
        ("2.5", k.COUNT, "whole"),
        ("1" * 500, k.RATIO, "longer"),
        ("1.2.3", k.RATIO, "start with a number"),
        (math.inf, k.RATIO, "finite"),
        (None, k.RATIO, "not a number"),
        (True, k.RATIO, "not a number"),
    ],
)
def test_refuses_with_the_cause(text, kind, says):
    with pytest.raises(UnreadableValue, match=says):
        read_value(text, kind)


def test_a_bare_number_that_is_usual_both_ways_is_ambiguous():
    with pytest.raises(UnreadableValue, match=r"1\.2 % or 120 %"):
        read_value("1.2", k.SHARE, usual=(0, 150))


@pytest.mark.parametrize(
    ("text", "half"), [("0.60", 0.005), ("0.6", 0.05), ("240", 0.5), ("2.5e-3", 5e-5), ("1/3", 0)]
)
def test_knows_the_last_printed_digit(text, half):
    assert read_value(text, k.RATIO).half_unit == pytest.approx(half)


@pytest.mark.parametrize(
    ("quantity", "kind", "si"),
    [
        ((18.5, "kN/m**3"), k.UNIT_WEIGHT, 18500),
        ((2, "kgf/cm**2"), k.STRESS, 2e4 * G),
        ((30, "degree"), k.ANGLE, math.pi / 6),
        ((17, "percent"), k.SHARE, 0.17),
        ((0.6, ""), k.RATIO, 0.6),
        ((1, "furlong"), k.LENGTH, 660 * FOOT),
        ((2, "year"), k.TIME, 2 * YEAR),
        ((1, "short_ton"), k.MASS, 2000 * POUND),
        ((1.9, "tonne/m**3"), k.DENSITY, 1900),
    ],
)
def test_reads_quantities_of_any_pint_registry(quantity, kind, si, registry=pint.UnitRegistry()):  # noqa: B008
    assert read_value(registry.Quantity(*quantity), kind).si == pytest.approx(si, rel=1e-5)


@settings(max_examples=400)
@given(
    st.text(alphabet="0123456789 .,/^*e-+x×°'\"%()kNmgftPa²⁻", max_size=16) | st.text(max_size=12),
    st.sampled_from(list(k.KINDS.values())),
)
def test_any_text_is_a_finite_value_or_a_refusal(text, kind):
    try:
        value = read_value(text, kind)
    except UnreadableValue as refusal:
        assert str(refusal)
    else:
        assert math.isfinite(value.si)


@pytest.mark.parametrize(
    ("number", "digits"),
    [
        (1.85002, "1.850"),
        (3.0000000000001, "3"),
        (211.04, "211.0"),
        (21.75, "21.75"),
        (14148.3, "14150"),
        (4.80192e-5, "4.802e-5"),
        (-0.0, "0"),
        (2340001.7, "2.340e6"),
        (9.99996001, "10.00"),
    ],
)
def test_rounds_to_four_figures_and_keeps_only_honest_zeros(number, digits):
    assert rounded(number) == digits


def test_prints_as_a_textbook_does():
    assert with_unit("-4.8e-5", "m^2/kN") == "−4.8 × 10⁻⁵ m²/kN"
    assert with_unit("25", "deg") == "25°"
    assert exact(0.6, half_unit=0.005) == "0.60"
