"""Triaxial, shear box, unconfined and vane tests."""

from math import hypot, pi, sqrt

from .pad import working
from .stress import coulomb, on_plane


def major_stress(s, name, cell, deviator):
    return s(name, deviator if s.thinks("deviator as σ1") else cell + deviator)


def plane_angle(s, phi):
    return 45 - phi / 2 if s.thinks("45° − φ/2") else 45 + phi / 2


def friction_angle(s, name, major, minor):
    """From the principal stresses of a soil with no cohesion, or their rises between two tests."""
    if s.by("sin φ", "flow value") == "sin φ":
        ratio = s("sin_phi", (major - minor) / (major + minor))
        return s.angle(name, s.atan(ratio) if s.thinks("tan for sin") else s.asin(ratio))
    return s.angle(name, 2 * (s.angle("theta", s.atan(sqrt(s("N_phi", major / minor)))) - 45))


def failure_stress(s, name, cell, c, phi):
    if s.thinks("cohesion ignored"):
        c = 0
    if s.by("tan²(45° + φ/2)", "(1 + sin φ)/(1 − sin φ)") == "tan²(45° + φ/2)":
        root = s("root_N", s.tan(plane_angle(s, phi)))
        return s(name, cell * root**2 + 2 * c * (1 if s.thinks("2c without its root") else root))
    flow = s("flow", (1 + s.sin(phi)) / (1 - s.sin(phi)))
    return s(name, cell * flow + 2 * c * sqrt(flow))


def envelope(s):
    """The cohesion and friction angle from two tests."""
    cells = s.sigma_3_1, s.sigma_3_2
    majors = [
        major_stress(s, "sigma_1_1", cells[0], s.sigma_d_1),
        major_stress(s, "sigma_1_2", cells[1], s.sigma_d_2),
    ]
    if s.thinks("cohesion ignored"):
        return 0, friction_angle(s, "phi", majors[0], cells[0])
    if s.by("simultaneous equations", "p-q line") == "p-q line":
        p = [s(f"p_{i + 1}", (majors[i] + cells[i]) / 2) for i in (0, 1)]
        q = [s(f"q_{i + 1}", (majors[i] - cells[i]) / 2) for i in (0, 1)]
        slope = s("slope", (q[1] - q[0]) / (p[1] - p[0]))
        if s.thinks("p-q line as the envelope"):
            return q[0] - slope * p[0], s.angle("phi", s.atan(slope))
        phi = s.angle("phi", s.asin(slope))
        each = [(q[i] - p[i] * s.sin(phi)) / s.cos(phi) for i in (0, 1)]
    else:
        phi = friction_angle(s, "phi", majors[1] - majors[0], cells[1] - cells[0])
        root = s("tan_theta", s.tan(plane_angle(s, phi)))
        each = [(majors[i] - cells[i] * root**2) / (2 * root) for i in (0, 1)]
    route = s.by("c from the first", "c from the second", "c averaged")
    if route == "c averaged":
        return (s("c_1", each[0]) + s("c_2", each[1])) / 2, phi
    return each[route == "c from the second"], phi


def corrected_area(s):
    """In mm², for a cylinder of constant volume."""
    start = s("area_0", s.circle(s.D))
    if s.thinks("area not corrected"):
        return s("area", start)
    if s.by("strain", "constant volume") == "constant volume":
        return s("area", start * s.L / s("length", s.L - s.delta_L))
    strain = s("strain", s.delta_L / s.L)
    shrinks = s.thinks("area times (1 − ε)")
    return s("area", start * (1 - strain) if shrinks else start / (1 - strain))


def box_circle(s, normal, shear, phi):
    """The principal stresses of the circle that touches the envelope at the point of failure."""
    if s.thinks("failure point as the top of the circle"):
        centre, radius = normal, shear
    else:
        centre = s("centre", normal + shear * s.tan(phi))
        by_cosine = s.by("τ/cos φ", "Pythagoras") == "τ/cos φ"
        radius = s("radius", shear / s.cos(phi) if by_cosine else hypot(centre - normal, shear))
    return s("sigma_1", centre + radius), centre - radius


@working(easy=lambda s: [45, 67.5, 100, 100])
def failure_plane_stresses(s):
    major = major_stress(s, "sigma_1", s.sigma_3, s.sigma_d)
    phi = friction_angle(s, "phi", major, s.sigma_3)
    theta = s.angle("theta_f", plane_angle(s, phi))
    route = s.by("transformation", "Coulomb's line", "point of tangency")
    if route == "transformation":
        on_plane(s, major, s.sigma_3, theta, shear="tau_f")
        return
    centre, radius = s("p", (major + s.sigma_3) / 2), s("r", (major - s.sigma_3) / 2)
    if route == "Coulomb's line":
        s("tau_f", s("sigma_n", centre + radius * s.cos(2 * theta)) * s.tan(phi))
    else:
        s("sigma_n", centre - radius * s.sin(phi))
        s("tau_f", radius * s.cos(phi))


@working(easy=lambda s: [0, s.sigma_d_1 / 2, 45])
def two_triaxial_tests(s):
    c, phi = envelope(s)
    s("c", c)
    s.angle("theta_f", plane_angle(s, phi))


@working(easy=lambda s: [s.sigma_3_1 + 100, s.sigma_3_2 + 100, 0, 100])
def third_triaxial_specimen(s):
    c, phi = envelope(s)
    major = failure_stress(s, "sigma_1_3", s.sigma_3_3, s("c", c), phi)
    s("sigma_d_3", major if s.thinks("deviator as σ1") else major - s.sigma_3_3)


@working(easy=lambda s: [45, s.sigma_3 + 2 * s.c, 2 * s.c])
def expected_deviator_stress(s):
    theta = s.angle("theta_f", plane_angle(s, s.phi))
    if s.by("from the plane's angle", "afresh") == "afresh":
        major = failure_stress(s, "sigma_1", s.sigma_3, s.c, s.phi)
    else:
        c, root = 0 if s.thinks("cohesion ignored") else s.c, s("root_N", s.tan(theta))
        major = s("sigma_1", s.sigma_3 * root**2 + 2 * c * root)
    s("sigma_d", major if s.thinks("deviator as σ1") else major - s.sigma_3)


@working(easy=lambda s: [100, 100, s.sigma_3])
def pore_pressure_to_failure(s):
    deviator = s.sigma_d - s.sigma_3 if s.thinks("deviator as σ1") else s.sigma_d
    radius = s("tau_max", deviator if s.thinks("difference not halved") else deviator / 2)
    c = 0 if s.thinks("cohesion ignored") else s.c_eff
    if s.by("R = c cos φ + p sin φ", "origin moved by c cot φ") == "origin moved by c cot φ":
        centre = radius / s.sin(s.phi_eff) - s("attraction", c / s.tan(s.phi_eff))
    else:
        centre = (radius - c * s.cos(s.phi_eff)) / s("sin_phi", s.sin(s.phi_eff))
    centre = s("centre_eff", centre)
    if s.by("shift of the centre", "shift of σ3") == "shift of σ3":
        s("u", s.sigma_3 - s("sigma_3_eff", centre - radius))
    else:
        s("u", s("centre", s.sigma_3 + radius) - centre)


@working(easy=lambda s: [100, 1000, s.P, 30])
def drained_area_correction(s):
    start = s("area_0", s.circle(s.D))
    volume = s("V_0", start * s.L / 1000)
    lost = 0 if s.thinks("volume change ignored") else s.delta_V
    if s.thinks("area not corrected"):
        area = start
    elif s.by("volume over length", "strains") == "strains":
        area = start * (1 - s("eps_v", lost / volume)) / (1 - s("eps_a", s.delta_L / s.L))
    else:
        area = 1000 * s("V_f", volume - lost) / s("length", s.L - s.delta_L)
    deviator = s("sigma_d", 1000 * s.P / s("area", area))
    major = major_stress(s, "sigma_1_eff", s.sigma_3_eff, deviator)
    friction_angle(s, "phi_eff", major, s.sigma_3_eff)


@working(easy=lambda s: [s.u, 1, 30])
def undrained_triaxial(s):
    deviator = s("sigma_d", 1000 * s.P / corrected_area(s))
    s("A_f", s.u / deviator)
    minor = s("sigma_3_eff", s.sigma_3 - (0 if s.thinks("total stress for effective") else s.u))
    friction_angle(s, "phi_eff", major_stress(s, "sigma_1_eff", minor, deviator), minor)


@working(easy=lambda s: [1000 * s.N / s.side**2, 45, 100])
def shear_box_sand(s):
    area = s("area", s.circle(s.side) if s.thinks("square box as round") else s.side**2)
    shear, normal = s("tau_f", 1000 * s.F / area), s("sigma_n", 1000 * s.N / area)
    ratio = s("tan_phi", s.F / s.N if s.by("forces", "stresses") == "forces" else shear / normal)
    phi = s.angle("phi", s.asin(ratio) if s.thinks("sin for tan") else s.atan(ratio))
    box_circle(s, normal, shear, phi)


@working(easy=lambda s: [s.c, s.c * pi * s.D**2 / 4000, 2 * s.c, 0, 45])
def shear_box_prediction(s):
    area = s("area", s.D**2 if s.thinks("round box as square") else s.circle(s.D))
    normal = s("sigma_n", 1000 * s.N / area)
    shear = coulomb(s, s.c, normal, s.phi)
    s("F", shear * area / 1000)
    _, minor = box_circle(s, normal, shear, s.phi)
    minor = s("sigma_3", minor)
    if s.by("45° + φ/2", "from the pole") == "from the pole":
        s.angle("theta_p", s.atan(shear / (normal - minor)))
    else:
        s.angle("theta_p", plane_angle(s, s.phi))


@working(easy=lambda s: [1000, s.q_u_rem / 2, 1])
def unconfined_compression(s):
    q_u = s("q_u", 1000 * s.P / corrected_area(s))
    share = 1 if s.thinks("c_u = q_u") else 0.5
    c_u = s("c_u", share * q_u)
    if s.by("compressive strengths", "shear strengths") == "shear strengths":
        s("S_t", c_u / s("c_u_rem", share * s.q_u_rem))
    else:
        s("S_t", s.q_u_rem / q_u if s.thinks("ratio upside down") else q_u / s.q_u_rem)


@working(easy=lambda s: [s.T, 1])
def field_vane(s):
    ends = 0 if s.thinks("ends ignored") else 1 if s.thinks("one end only") else 2
    constant = s("K", pi * s.D**2 * (s.H / 2 + ends * s.D / 12) / 1e6)
    c_u = s("c_u", s.T / constant)
    if s.by("torques", "strengths") == "torques":
        s("S_t", s.T / s.T_rem)
    else:
        s("S_t", c_u / s("c_u_rem", s.T_rem / constant))
