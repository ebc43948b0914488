"""Stress at a point, and stresses in the ground."""

from math import hypot, sqrt

from .pad import working


def circle(s):
    """The centre and radius of Mohr's circle, from the stresses on two square faces."""
    centre = s("centre", (s.sigma_y + s.sigma_x) / 2)
    half = s("half", (s.sigma_y - s.sigma_x) / (1 if s.thinks("difference not halved") else 2))
    return centre, s("tau_max", abs(half) if s.thinks("shear ignored") else hypot(half, s.tau_xy))


def principal(s, centre, radius):
    major = s("sigma_1", centre + radius)
    if s.by("centre less radius", "sum of normal stresses") == "centre less radius":
        return major, s("sigma_3", centre - radius)
    return major, s("sigma_3", s.sigma_x + s.sigma_y - major)


def on_plane(s, major, minor, angle, shear="tau_n"):
    if s.thinks("angle from the other plane"):
        angle = 90 - angle
    if s.by("double angle", "squares of sine and cosine") == "double angle":
        turn = angle if s.thinks("angle not doubled") else 2 * angle
        centre, radius = s("p", (major + minor) / 2), s("r", (major - minor) / 2)
        normal = s("sigma_n", centre + radius * s.cos(turn))
        return normal, s(shear, abs(radius * s.sin(turn)))
    normal = s("sigma_n", major * s.cos(angle) ** 2 + minor * s.sin(angle) ** 2)
    return normal, s(shear, abs((major - minor) * s.sin(angle) * s.cos(angle)))


def coulomb(s, c, normal, phi):
    cohesion = 0 if s.thinks("cohesion ignored") else c
    return s("tau_f", cohesion + normal * (s.sin(phi) if s.thinks("sin for tan") else s.tan(phi)))


def water_pressure(s, z):
    return s("u", s.gamma_w * (z if s.thinks("water head from the surface") else z - s.z_w))


def load(s):
    return 0 if s.thinks("surcharge ignored") else s.q


def two_layers(s, moist, sand, clay, z, name, total_asked=False):
    """The effective stress at depth z in clay, under sand that holds the water table."""
    if s.thinks("moist weight below the water table"):
        sand = moist
    dry, wet, deep = s.z_w, s.H_1 - s.z_w, z - s.H_1
    route = s.by("total less pore pressure", "layer by layer", "submerged weights")
    if total_asked or route != "submerged weights":
        if route == "layer by layer":
            soil = s("upper", moist * dry) + s("lower", sand * wet) + s("clay", clay * deep)
        else:
            soil = moist * dry + sand * wet + clay * deep
        total = s("sigma_v", load(s) + soil)
        u = water_pressure(s, z)
    if s.thinks("total stress for effective"):
        return s(name, s.steps.get("sigma_v", load(s) + moist * dry + sand * wet + clay * deep))
    if route != "submerged weights":
        return s(name, total - u)
    sand, clay = s("sand_sub", sand - s.gamma_w), s("clay_sub", clay - s.gamma_w)
    return s(name, load(s) + moist * dry + sand * wet + clay * deep)


def weights_from_index_tests(s):
    water = 0 if s.thinks("dry above the water table") else s.S_1 / 100
    if s.by("phase formulae", "dry weight plus water") == "phase formulae":
        moist = s("gamma_1", (s.Gs_1 + water * s.e_1) * s.gamma_w / (1 + s.e_1))
        sand = s("gamma_sat_1", (s.Gs_1 + s.e_1) * s.gamma_w / (1 + s.e_1))
    else:
        dry, n = s("gamma_d", s.Gs_1 * s.gamma_w / (1 + s.e_1)), s("n", s.e_1 / (1 + s.e_1))
        moist = s("gamma_1", dry + water * n * s.gamma_w)
        sand = s("gamma_sat_1", dry + n * s.gamma_w)
    e = s("e_2", s.w_2 / 100 * (1 if s.thinks("e = w") else s.Gs_2))
    return moist, sand, s("gamma_sat_2", (s.Gs_2 + e) * s.gamma_w / (1 + e)), e


@working(easy=lambda s: [100, 100, 100, 0])
def stress_element(s):
    on_plane(s, *principal(s, *circle(s)), s.alpha)


@working(easy=lambda s: [100, 100, 141.4, 45, 45])
def resultant_on_a_plane(s):
    normal, shear = on_plane(s, s.sigma_1, s.sigma_3, s.alpha)
    added = s.thinks("components added")
    resultant = s("sigma_r", normal + shear if added else hypot(normal, shear))
    if s.thinks("obliquity from the plane"):
        s.angle("beta", s.atan(normal / shear))
    elif s.by("tangent", "sine") == "tangent":
        s.angle("beta", s.atan(shear / normal))
    else:
        s.angle("beta", s.asin(shear / resultant))
    ratio = s("ratio", (s.sigma_1 - s.sigma_3) / (s.sigma_1 + s.sigma_3))
    s.angle("beta_max", s.atan(ratio) if s.thinks("tan for sin") else s.asin(ratio))


@working(easy=lambda s: [s.c, 0, 0, 1, "B"])
def safety_at_a_point(s):
    centre, radius = circle(s)
    major, minor = principal(s, centre, radius)
    c, tan = 0 if s.thinks("cohesion ignored") else s.c, s("tan_phi", s.tan(s.phi))
    strength = s("strength", sqrt((c + major * tan) * (c + minor * tan)))
    s.decide("FS", s("FS", strength / radius) >= 1)


@working(
    easy=lambda s: [s.tau_xy, *((s.sigma_x + s.sigma_y) / 2 + k * s.tau_xy for k in (1, -1)), 45]
)
def stresses_behind_a_wall(s):
    major, _ = principal(s, *circle(s))
    if s.by("tan 2θ", "tan θ from σ1") == "tan 2θ":
        double = s.angle("two_theta", s.atan(2 * s.tau_xy / (s.sigma_y - s.sigma_x)))
        s.angle("theta_p", double if s.thinks("angle not halved") else double / 2)
    else:
        s.angle("theta_p", s.atan(s.tau_xy / (major - s.sigma_x)))


@working(easy=lambda s: [100, 0, 100])
def layered_ground(s):
    two_layers(s, s.gamma_1, s.gamma_sat_1, s.gamma_sat_2, s.z, "sigma_v_eff", total_asked=True)


@working(easy=lambda s: [100, 50, 50])
def lake_bed(s):
    lake = 0 if s.thinks("weight of the lake ignored") else s("lake", s.h_w * s.gamma_w)
    total = s("sigma_v", lake + s.gamma_sat * s.z)
    u = s("u", s.gamma_w * (s.z if s.thinks("water head from the surface") else s.z + s.h_w))
    if s.by("total less pore pressure", "submerged weight") == "submerged weight":
        s("sigma_v_eff", s("gamma_sub", s.gamma_sat - s.gamma_w) * s.z)
    else:
        s("sigma_v_eff", total - u)


@working(easy=lambda s: [20, 20, 20, 20 * s.z, 10 * s.z])
def stresses_from_index_tests(s):
    moist, sand, clay, _ = weights_from_index_tests(s)
    two_layers(s, moist, sand, clay, s.z, "sigma_v_eff", total_asked=True)


@working(easy=lambda s: [s.gamma, s.gamma * s.z, 0, s.c_eff])
def strength_at_depth(s):
    if s.by("void ratio", "dry weight alone") == "void ratio":
        e = s("e", s.Gs * s.gamma_w / s.gamma_d - 1)
        saturated = s("gamma_sat", (s.Gs + e) * s.gamma_w / (1 + e))
    else:
        saturated = s("gamma_sat", s.gamma_d * (1 - 1 / s.Gs) + s.gamma_w)
    above = s.gamma_d if s.thinks("dry above the water table") else s.gamma
    total = s("sigma_v", above * s.z_w + saturated * (s.z - s.z_w))
    if s.by("total less pore pressure", "submerged weight") == "submerged weight":
        effective = above * s.z_w + s("gamma_sub", saturated - s.gamma_w) * (s.z - s.z_w)
    else:
        effective = total - water_pressure(s, s.z)
    effective = s("sigma_v_eff", effective)
    coulomb(s, s.c_eff, total if s.thinks("total stress for effective") else effective, s.phi_eff)
