"""How far a clay settles, and how fast."""

from math import exp, log10, pi, sqrt

from .pad import working
from .stress import two_layers, weights_from_index_tests

APPROXIMATE = 0.015  # the books' formulae for the time factor, against the series
SECONDS_IN_A_YEAR = 365.25 * 86400


def drainage_path(s, name, thickness, faces):
    if faces == 2:
        return s(name, thickness if s.thinks("full thickness as the path") else thickness / 2)
    return thickness / 2 if s.thinks("half the thickness on rock") else thickness


def squared(s, path):
    return path if s.thinks("path not squared") else path**2


def degree(s, name, factor):
    """The average degree of consolidation, in per cent."""
    if factor <= 0.283 or s.thinks("parabola throughout"):
        return s(name, 100 * sqrt(4 * factor / pi))
    if s.by("1.781 − 0.933 log", "first term of the series") == "first term of the series":
        return s(name, 100 * (1 - 8 / pi**2 * exp(-(pi**2) * factor / 4)))
    return s(name, 100 - 10 ** ((1.781 - factor) / 0.933))


def time_factor(s, name, percent):
    """This stands for the books' table too, so `ln for log` does not reach it."""
    if percent <= 60 or s.thinks("parabola throughout"):
        return s(name, pi / 4 * (percent / 100) ** 2)
    return s(name, 1.781 - 0.933 * log10(100 - percent))


def factor_after(s, name, c_v, months, path):
    years = months if s.thinks("months as years") else s("years", months / 12)
    return s(name, c_v * years / squared(s, path))


def final_stress(s, start):
    added_only = s.thinks("added stress as the final stress")
    return s("sigma_f", s.delta_sigma + (0 if added_only else start))


def settlement(s, fall, thickness, e):
    """In mm, from the fall in void ratio and the thickness in m."""
    swell = 1 if s.thinks("1 + e left out") else 1 + e
    if s.by("Δe H/(1 + e)", "strain first") == "strain first":
        return s("s_c", 1000 * thickness * s("strain", fall / swell))
    return s("s_c", 1000 * thickness * fall / swell)


def virgin_fall(s, c_c, start):
    cycles = s("cycles", s.log10(final_stress(s, start) / start))
    return (
        s("delta_e", c_c * cycles) if s.by("Δe first", "one line") == "Δe first" else c_c * cycles
    )


def overconsolidated_fall(s, start, past):
    end = final_stress(s, start)
    if s.thinks("C_c throughout"):
        return s("delta_e", s.C_c * s.log10(end / start))
    if end <= past or s.thinks("C_r throughout"):
        return s("delta_e", s.C_r * s.log10(end / start))
    before, after = (s.C_c, s.C_r) if s.thinks("indices exchanged") else (s.C_r, s.C_c)
    reloading = s("reloading", before * s.log10(past / start))
    return s("delta_e", reloading + s("virgin", after * s.log10(end / past)))


def stress_in_clay(s, moist, sand, clay):
    depth = s("z", s.H_1 + s.H_2 / (1 if s.thinks("stress at the base of the clay") else 2))
    return two_layers(s, moist, sand, clay, depth, "sigma_0")


@working(easy=lambda s: [10, 100, s.s_c], agreement=APPROXIMATE)
def settlement_with_time(s):
    factor = factor_after(s, "T_v", s.c_v, s.t, drainage_path(s, "path", s.H, 2))
    s("s_t", s.s_c * degree(s, "U", factor) / 100)


@working(easy=lambda s: [1, (1 + s.e_0) / 10, 100 * s.H])
def overconsolidated_clay(s):
    ratio = s.sigma_p / s.sigma_0
    s("OCR", 1 / ratio if s.thinks("ratio upside down") else ratio)
    settlement(s, overconsolidated_fall(s, s.sigma_0, s.sigma_p), s.H, s.e_0)


@working(easy=lambda s: [s.H_2**2, 90, 0.848], agreement=APPROXIMATE)
def laboratory_to_field(s):
    small = squared(s, drainage_path(s, "path_1", s.H_1, 2) / 1000)
    large = squared(s, drainage_path(s, "path_2", s.H_2, 1))
    first, years = time_factor(s, "T_v_1", s.U_1), s.t_1 * 60 / SECONDS_IN_A_YEAR
    c_v = s("c_v", first * small / years)
    second = time_factor(s, "T_v_2", s("U_2", 100 * s.s_t_2 / s.s_c))
    if s.by("from c_v", "in proportion") == "from c_v":
        s("t_2", second * large / c_v)
    else:
        s("t_2", years * second / first * large / small)


@working(easy=lambda s: [1, s.delta_sigma / 9, 0.2, 100 * s.H])
def estuary_clay(s):
    e = s("e_0", s.w / 100 * (1 if s.thinks("e = w") else s.Gs))
    buoyancy = 0 if s.thinks("total stress for effective") else s.gamma_w
    if s.by("saturated weight first", "submerged weight at once") == "saturated weight first":
        weight = s("gamma_sat", (s.Gs + e) * s.gamma_w / (1 + e)) - buoyancy
    else:
        weight = s("gamma_sub", (s.Gs + e) * s.gamma_w / (1 + e) - buoyancy)
    start = s("sigma_0", weight * s.H / (1 if s.thinks("stress at the base of the clay") else 2))
    settlement(s, virgin_fall(s, s("C_c", 0.009 * (s.w_L - 10)), start), s.H, e)


@working(easy=lambda s: [1 + s.e_0, 1])
def volume_compressibility(s):
    fall, rise = s("delta_e", s.e_0 - s.e_f), s("delta_sigma", s.sigma_f - s.sigma_0)
    a_v = s("a_v", 1000 * fall / rise)
    swell = 1 + (s.e_f if s.thinks("final void ratio for initial") else s.e_0)
    if s.by("from a_v", "from the strain") == "from a_v":
        s("m_v", a_v / swell)
    else:
        s("m_v", 1000 * s("strain", fall / swell) / rise)


@working(easy=lambda s: [s.H_i / 2, 1, 2 * s.H_end / s.H_i - 1])
def height_of_solids(s):
    area = s("area", s.circle(s.D))
    density = s.rho_w * (1 if s.thinks("Gs left out") else s.Gs)
    solids = s("H_s", 1000 * s("V_s", s.M_s / density) / area)
    less = 0 if s.thinks("1 + e for e") else 1
    start = s("e_i", s.H_i / solids - less)
    if s.by("from the height", "from the change") == "from the height":
        s("e_end", s.H_end / solids - less)
    else:
        s("e_end", start - s("delta_e", (s.H_i - s.H_end) / solids))


@working(easy=lambda s: [100, 100, 100, 100], agreement=APPROXIMATE)
def fill_over_soft_clay(s):
    start = stress_in_clay(s, s.gamma_1, s.gamma_sat_1, s.gamma_sat_2)
    final = settlement(s, virgin_fall(s, s.C_c, start), s.H_2, s.e_0)
    factor = factor_after(s, "T_v", s.c_v, s.t, drainage_path(s, "path", s.H_2, 2))
    s("s_t", final * degree(s, "U", factor) / 100)


@working(easy=lambda s: [20, 20, 20, s.q + 20 * s.z_w + 10 * (s.H_1 + s.H_2 / 2 - s.z_w), 100])
def settlement_from_borehole(s):
    moist, sand, clay, e = weights_from_index_tests(s)
    settlement(s, virgin_fall(s, s.C_c, stress_in_clay(s, moist, sand, clay)), s.H_2, e)


@working(easy=lambda s: [100, 100 * s.OCR, 100, s.U, 12], agreement=APPROXIMATE)
def waiting_to_pave(s):
    start = stress_in_clay(s, s.gamma_1, s.gamma_sat_1, s.gamma_sat_2)
    fall = overconsolidated_fall(s, start, s("sigma_p", s.OCR * start))
    s("s_t", settlement(s, fall, s.H_2, s.e_0) * s.U / 100)
    path = drainage_path(s, "path", s.H_2, 1)
    s("t", 12 * s("years", time_factor(s, "T_v", s.U) * squared(s, path) / s.c_v))


@working(easy=lambda s: [s.s_t_1, 100, 1e-9, s.s_t_1, "B"], agreement=APPROXIMATE)
def settlement_plate(s):
    final = s("s_c", s.m_v * s.delta_sigma * s.H)
    first = time_factor(s, "T_v_1", s("U_1", 100 * s.s_t_1 / final))
    path = drainage_path(s, "path", s.H, 2)
    c_v = s("c_v", first * squared(s, path) / (s.t_1 / (1 if s.thinks("months as years") else 12)))
    water = 1 if s.thinks("γw left out") else s.gamma_w
    s("k", s("c_v_in_seconds", c_v / SECONDS_IN_A_YEAR) * s.m_v / 1000 * water)
    if s.by("from c_v", "in proportion") == "from c_v":
        second = factor_after(s, "T_v_2", c_v, s.t_2, path)
    else:
        second = s("T_v_2", first * s.t_2 / s.t_1)
    percent = degree(s, "U_2", second)
    s("s_t_2", final * percent / 100)
    s.decide("U_2", percent >= 80)
