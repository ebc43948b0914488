"""Answers as students type them. Each expected value is worked by hand, in the part's unit."""

import pytest

from soilgen.errors import UnreadableValue
from soilgen.grader.sheets.answers import read_answer
from soilgen.records.key import KeyPart

# The unit of the part, the value in it, and then spellings of that value, parted by bars.
SPELLINGS = r"""
kPa | 65 | 65.0 kNm-2 | 65kNm⁻² | 65 kNm^-2 | 65 KNM-2 | 65 knm-2 | 65 kNm^(-2) | 65 kNm−2
kPa | 65 | 0.065 Nmm-2 | 0.065 MNm-2 | 65000 Nm-2 | 65 kN m -2 | 0.6628 kgcm-2 | 6.628 tm-2
kPa | 65 | 1357.6 lbft-2 | 9.427 lbin-2 | 65 kilo pascals | 65 kilo-pascals | 65 Kpa. | 65 kN\m2
kPa | 65 | 65 kilonewtons per metre squared | 65 kilo newtons per square meter | 65 kN / m ^ 2
kPa | 65 | 65 kPa (compression) | 65 kPa compressive | 65 kPa, in compression | +65 kPa | (65 kPa)
kPa | 65 | [65] | "65 kPa" | The answer is 65 kPa | Ans. 65 | ans 65kPa | Answer: 65 | ∴ τ = 65 kPa
kPa | 65 | => 65 | → 65 kPa | τf => 65 | The shear strength is 65 kPa | tau is 65 | so τ = 65
kPa | 65 | τ = 20 + 78 tan 30 = 65 kPa | τ = c + σ tan φ = 20 + 45 = 65 | 65 kPa (65 kN/m2)
kPa | 65 | 65 kPa = 0.065 MPa | 0.065 MPa (65 kPa) | 65.0 kPa (3 s.f.) | 65.0 (1dp) | **65 kPa**
kPa | 65 | 65.0 kPa to 3 significant figures | 65.0 kPa, 3sf | 65 kPa (from graph) | 65·0 kPa
kPa | 65 | $65\,\text{kPa}$ | \(65\ \mathrm{kN/m^{2}}\) | 65 kN/m<sup>2</sup> | ６５ ｋＰａ | ٦٥٫٠
kPa | 65 | 65 ㎪ | 65 [kPa] | σ'v = 65 | c' ≈ 65 kPa | 0.65 bar | 65,0 kPa | 6.5e1 | 65 kN/sqm
kPa | 65 | Ans:- 65 kPa | 6.5e1. | 650x10-1. | 6.5 x 10^1.
kPa | -25 | -25 kPa (tension) | − 25 kPa | –25 | -25 kNm-2 | u = -25 kPa | (-25) | u is -25 kPa
kN/m^3 | 18.5 | 18.5 kNm⁻³ | 18.5kNm-3 | 18500 Nm-3 | 18.5 kN/cum | 18.5 kN per metre cubed
kN/m^3 | 18.5 | γd = 18,5 kN/m³ | 18.5 kn/m^3 | 117.77 lbft-3 | 18.5 kN/cu.m. | 18·5 | 18.5 kN.m-3
g/cm^3 | 1.66 | 1.66 Mgm-3 | 1.66 mgm-3 | 1.66 gcm-3 | 1660 kgm-3 | 1.66 tm-3 | 1.66 gcc-1
g/cm^3 | 1.66 | 1.66 gml-1 | 1.66 g/mL | 1.66 kg/L | 1.66 grams per cubic centimetre | 1,660 kg/m3
g/cm^3 | 1.66 | 1.66 g/cc (1660 kg/m3) | 1.66 megagrams per cubic metre | ρd = 1.96/1.18 = 1.66
m/s | 1.66e-7 | 1.66e-7 ms-1 | 1.66e-5 cms^-1 | 1.66e-4 mms⁻¹ | 0.014342 mday-1 | 0.014342 md-1
m/s | 1.66e-7 | 5.2386 myr-1 | 9.96e-4 cmmin-1 | 9.96e-6 mmin-1 | 1.66e-5 cmsec-1 | 1.66E-07
m/s | 1.66e-7 | 1.66x10-7m/s | 1.66 x 10 -7 | 1.66 X 10^ -7 | 1.66*10^(-7) | 1.66 × 10⁻⁷ ms⁻¹
m/s | 1.66e-7 | 1.66E^-7 | 1.66e^-7 | 1.66*E-7 | 1.66(10^-7) | 1.66 x (10^-7) | 1.66 10^-7 m/s
m/s | 1.66e-7 | 1,66.10^-7 | 1,66·10⁻⁷ | 1.66х10^-7 | 1.66\times10^{-7} | 1.66 x 10<sup>-7</sup>
m/s | 1.66e-7 | 0.000000166 | 0.166 µm/s | 16.6e-8 | k = 1.66e-7 metres per second | 1·66×10⁻⁷
m/s | 1.66e-7 | 1.66e-7 m/s (1.66e-5 cm/s) | 1.66e-7 m/s or 1.66e-5 cm/s | 1.66e-7m/sec.
m^2/year | 3 | 3 m2yr-1 | 3 m²yr⁻¹ | 3 m^2year^-1 | 3 m2a-1 | 9.506e-4 cm2s-1 | 5.704 mm2min-1
m^2/year | 3 | 3 square metres per year | 3 metres squared per year | 3 sq m/yr | 3 m2 per annum
m^2/kN | 5e-4 | 0.5 m2MN-1 | 5e-4 m2kN-1 | 0.5 m²MN⁻¹ | 5e-4 kPa-1 | 0.5 per MPa | 0.5 mm2N-1
m^3/s | 0.002 | 0.002 m3s-1 | 2 ls-1 | 2000 cm3s-1 | 172.8 m3day-1 | 120 lmin-1 | 2 litres/sec
kJ/m^3 | 595 | 595 kJm-3 | 595000 Jm-3 | 0.595 MJm-3 | 595 kNm/m3 | 595 kNmm-3 | 595 kN-m/m3
kJ/m^3 | 595 | 595 kilojoules per cubic metre | 12427 ftlbft-3
N*m | 85 | 85 Nm | 85 N m | 0.085 kNm | 85 newton metres | 85 N-m | 85000 Nmm
min | 54.3667 | 54 min 22 s | 54min22s | 54m22s | 54m 22s | 54 mins, 22 secs | 54 min. 22 sec.
min | 54.3667 | 54 minutes and 22 seconds | 54' 22" | 54′22″ | 54:22 | 54:22 min | 54:22 (mm:ss)
min | 54.3667 | 0:54:22 | 00:54:22 | 0 h 54 min 22 s | t = 54 min 22 s | 54 min 22 | 54 MIN 22 S
min | 54.3667 | 54.37 min (54 min 22 s) | 3262 s = 54.4 min | 3262 s or 54.37 min | ≈ 54 min 22 s
min | 54.3667 | 54 min 22 s (approx) | 3262 s (54 min) | 54 min + 22 s | 54 min 22,0 s
min | 90 | 1 h 30 min | 1h30m | 1h30 | 1 hr 30 mins | 1:30 | 1:30 h | 1:30:00 | 1½ hours | 1h30'
year | 2.25 | 2 years 3 months | 2 years and 3 months | 2y 3m | 2 yrs & 3 mths | 27 months | 2¼ yr
year | 3.16667 | 3 yr, 2 mo | 3 years, and 2 months | 3y2mo
day | 2.5 | 2 days 12 hours | 2d 12h | 60 hrs
day | 17 | 2 weeks 3 days | 2w 3d | 17 days.
deg | 30.9667 | 30°58' | 30° 58′ 00″ | 30 degrees 58 minutes | 30 deg, 58 mins | 30.97° | 30.97o
deg | 30.9667 | 30 degrees and 58 minutes | 30.97^o | 30.97⁰ | 30.97 deg. | 30.97^\circ
deg | 30.9667 | 30.97° to the horizontal | 30.97 from horizontal | 0.5405 rad | 30.97° (30°58')
deg | 30.9667 | φ' = 30,97º | '30°58' | 30°58' to the horizontal
deg | 30.9667 | φ = tan^-1(0.6) = 30.97° | 30.97 ≈ 31° | phi = arctan(60/100) = 30.97
% | 78 | 78% | 78 percent | 0.78 | %78 | 0.78 (78%) | 0.78 = 78 % | 0.78 or 78% | 78\% | S = 78 pct
% | 78 | Sr = w*Gs/e = 0.78 | 78 % (0.78) | 78％ | .78 | S (%) = 78
 | 1.875 | 1.875 | 1,875 | 15/8 | 1.875:1 | 1.875 times | OCR = 150/80 = 1.875 | 1.875 (no units)
 | 1.875 | 1.875 [-] | 1.875 ≈ 1.9 | 1 7/8 | 187.5 % | 1.875 (3 decimal places) | e₀ = 1.875
mm | 229 | 229mm | 22.9 cms | 0.229 m | 229 mm settlement | 229 mm of settlement | 229 mms
m | 2 | 2 m of water | 2 metres | 200 cm
ft | 5.5 | 5' 6" | 5 ft 6 in | 5ft6in | 5 feet and 6 inches | 5 ft. 6 in. | 5'-6" | 66 ins
m^3 | 13044 | 13,044 m3 | 13 044 m³ | 13'044 | 13044 cubic metres | 13044 cu m | 1.3044x10^4 m^3
m^3 | 13044 | 13.044,0 | 13044 m3 of soil | 13044 m³ of water | 13044 metres cubed
kg | 50 | 50 kg of water | 50 kgs | 50000 gms | 0.05 tonnes | 50 kilos
"""


def spellings():
    for line in SPELLINGS.strip("\n").splitlines():
        unit, value, *typed = (cell.strip() for cell in line.split("|"))
        yield from ((text, unit, float(value)) for text in typed)


def read(typed, unit, **more):
    return read_answer(typed, KeyPart("1a", 1.0, unit, 1, 0.01, **more))


@pytest.mark.parametrize(("typed", "unit", "value"), list(spellings()))
def test_a_right_answer_is_read_however_it_is_spelt(typed, unit, value):
    assert pytest.approx(value, rel=2e-4) in read(typed, unit).meant


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        *(
            (typed, "kPa")
            for typed in (
                *("80 or 85", "80 or 80.4", "80 kPa or 85 kPa", "80 (85)", "80 = 85", "80-85"),
                *("80, 85", "80 85", "65 kPa (0.65 MPa)", "65 kPa (tension)", "-65 compression"),
                *("c = 20, phi = 30", "c = 20 kN/m2 phi = 30", "c=20/phi=30", "it is not 65"),
                *("c = 2*10 and phi = 30", "less than 65", "65 as-2", "65 ± 5", "60 + 5", "2·10^"),
                *("65 kN/m2 when σ = 100", "65 kN/m2 (σ = 100)", "6.5e-1 at T = 20", "80 (81)"),
                *("281 kN/m2 (σ1) σ3 = 98", "2*10 phi = 30", "Ans - 65", "6.5e-1 σ3 = 98"),
            )
        ),
        *(
            (typed, "min")
            for typed in (
                *("1.5 h 90 min", "1 h, 60 min", "22 s 54 min", "54 min 55 min", "54:75", "1 h 3"),
                *("54 min or 22 s", "1 year, 365 days", "54:22 days", "5 m 20 m", "50 min - 1 h"),
            )
        ),
        ("30° clockwise", "deg"),
        ("30° to the vertical", "deg"),
    ],
)
def test_what_is_in_doubt_is_left_to_a_person(typed, unit):
    with pytest.raises(UnreadableValue):
        read(typed, unit)


@pytest.mark.parametrize(
    ("typed", "unit", "says"),
    [
        ("65 kNm-3", "kPa", "unit of unit weight, not of stress"),
        ("3 ms-1", "m^2/year", "unit of velocity"),
        ("65 kNm2", "kPa", "not a unit of stress"),
        ("65 kN/m-2", "kPa", "not a unit of stress"),
        ("2 mm2", "m^3", "unit of area"),
        ("0.6 mm-1", "", "not a unit of ratio"),
        ("1 h 30 min", "kPa", "unit of time"),
    ],
)
def test_a_wrong_unit_is_still_wrong(typed, unit, says):
    answer = read(typed, unit)
    assert not answer.meant
    assert says in answer.unit_fault


@pytest.mark.parametrize(
    ("typed", "minutes", "rounding", "figures"),
    [
        ("54 min 22 s", [3262 / 60], 0.5 / 3262, 4),
        ("54:22", [3262 / 60, 3262], 0.5 / 3262, 4),
        ("54:22 h", [3262], 0.5 / 3262, 4),
        ("2 h 5 min", [125], 0.5 / 125, 3),
        ("2 d 30 min", [2910], 0.5 / 2910, 4),
        ("1 min 2.5 s", [62.5 / 60], 0.05 / 62.5, 3),
    ],
)
def test_a_mixed_time_is_as_fine_as_its_last_part(typed, minutes, rounding, figures):
    answer = read(typed, "min")
    assert answer.meant == pytest.approx(minutes)
    assert (answer.rounding, answer.figures) == (pytest.approx(rounding), figures)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        *(
            (typed, "spreadsheet's error")
            for typed in (
                *("#DIV/0!", "#VALUE!", "#N/A", "#NAME?", "#SPILL!", "#WERT!", "#NV", "#¡DIV/0!"),
                *("#¿NOMBRE?", "#ЗНАЧ!", "#Н/Д", "#N/D", "Err:502", "Fehler:502"),
            )
        ),
        ("########", "too narrow"),
        ("(1218.5)", "minus sign"),
        ("1218.5-", "minus sign"),
        *(
            (typed, "is a date")
            for typed in (
                *("01-Feb", "12.Mai", "12. Mrz", "Jan 66", "Jan-66", "1-févr.", "12 May", "12.май"),
                *("2026-01-02", "02.01.2026", "1/2/2026", "1/2/26", "01/02", "1月2日", "2-Jan-26"),
                *("1900-01-01 15:56:09.600000", "1/2/2026 12:00 AM", "Jan 2, 2026"),
            )
        ),
        *((typed, "is a time") for typed in ("12:30", "54:22:00.000", "1:30:00 AM")),
    ],
)
def test_what_a_spreadsheet_made_is_named(typed, cause):
    with pytest.raises(UnreadableValue, match=cause):
        read(typed, "kPa")


@pytest.mark.parametrize("typed", ["lightly overconsolidated", "B. Lightly over consolidated"])
def test_a_choice_is_known_with_or_without_its_hyphen(typed):
    choices = ("Heavily over-consolidated", "Lightly over-consolidated")
    assert read(typed, "", choices=choices).choice == "B"
