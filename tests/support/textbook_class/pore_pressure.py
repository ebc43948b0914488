"""Skempton's coefficients, and what follows from them."""

from math import sqrt

from .pad import working
from .strength import friction_angle, major_stress
from .stress import coulomb


def coefficient_b(s, rise, cell):
    return s("B", cell / rise if s.thinks("ratio upside down") else rise / cell)


def shear_stage_b(s, b):
    return 1 if s.thinks("B left out of the shear stage") else b


@working(easy=lambda s: [1, 0.5, 0.5])
def pore_pressure_coefficients(s):
    b = shear_stage_b(s, coefficient_b(s, s.delta_u_1, s.delta_sigma_3))
    rise = s.delta_u_2 + (s.delta_u_1 if s.thinks("whole pore pressure in the shear stage") else 0)
    overall = s("A_bar", rise / s.delta_sigma_d)
    if s.thinks("A = Ā B"):
        s("A", overall * b)
    elif s.by("Ā over B", "afresh") == "afresh":
        s("A", rise / (b * s.delta_sigma_d))
    else:
        s("A", overall / b)


@working(easy=lambda s: [s.delta_sigma_3, s.delta_sigma_d, s.delta_sigma_3 + s.delta_sigma_d])
def predicted_pore_pressure(s):
    b = 1 if s.thinks("soil as saturated") else s.B
    deviator = s.delta_sigma_d - (s.delta_sigma_3 if s.thinks("deviator as σ1") else 0)
    first = s("delta_u_1", b * s.delta_sigma_3)
    overall = s("A_bar", s.A * shear_stage_b(s, b))
    second = s("delta_u_2", overall * deviator)
    if s.by("sum of the stages", "afresh") == "afresh":
        s("delta_u", b * s.delta_sigma_3 + s.A * shear_stage_b(s, b) * deviator)
    else:
        s("delta_u", first + second)


@working(easy=lambda s: [1, 1, s.sigma_3, s.sigma_3 + s.sigma_d, 30])
def coefficients_at_failure(s):
    b = shear_stage_b(s, coefficient_b(s, s.delta_u_1, s.sigma_3))
    whole = s.thinks("whole pore pressure in the shear stage")
    s("A", s("delta_u_2", s.u if whole else s.u - s.delta_u_1) / (b * s.sigma_d))
    u = 0 if s.thinks("total stress for effective") else s.u
    minor = s("sigma_3_eff", s.sigma_3 - u)
    if s.by("σ3' plus the deviator", "σ1 less u") == "σ1 less u":
        major = s("sigma_1_eff", major_stress(s, "sigma_1", s.sigma_3, s.sigma_d) - u)
    else:
        major = major_stress(s, "sigma_1_eff", minor, s.sigma_d)
    if s.thinks("cohesion ignored"):
        friction_angle(s, "phi_eff", major, minor)
    else:
        root = s("root_N", (sqrt(s.c_eff**2 + major * minor) - s.c_eff) / minor)
        s.angle("phi_eff", 2 * (s.atan(root) - 45))


@working(easy=lambda s: [s.gamma * s.H_f, 0, s.c_eff])
def raised_embankment(s):
    lift = s.H_f if s.thinks("whole height as the new load") else s.H_f - s.H_0
    vertical = s("delta_sigma_1", s.gamma * lift)
    k = 0 if s.thinks("lateral stress ignored") else s.K
    a = s.A * shear_stage_b(s, s.B)
    if s.by("Skempton's equation", "overall coefficient") == "overall coefficient":
        u = s("delta_u", s("B_bar", s.B * k + a * (1 - k)) * vertical)
    else:
        lateral = s("delta_sigma_3", k * vertical)
        u = s("delta_u", s.B * lateral + a * (vertical - lateral))
    total = s("sigma", s.gamma * s.H_f)
    effective = s("sigma_eff", total - u)
    coulomb(s, s.c_eff, total if s.thinks("total stress for effective") else effective, s.phi_eff)
