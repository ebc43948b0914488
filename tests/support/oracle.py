"""Valid states of each model, computed forwards in plain Python, apart from soilgen's relations.

Each function maps free parameters to every quantity. Units: kPa, m, kN, t (tonnes), days, degrees.
"""

from dataclasses import dataclass, field, replace
from math import asin, atan, atan2, cos, degrees, exp, hypot, log, log10, pi, radians, sin, tan
from types import SimpleNamespace

import numpy as np

G = 9.81

_UNITS = {
    "kPa": "sigma tau c u q_u q delta_sigma delta_u centre pole",
    "kN/m^3": "gamma",
    "t/m^3": "rho",
    "t": "M",
    "kN": "W P N F",
    "m^3": "V Q delta_V",
    "m^2": "area",
    "m": "D d L H h z s drop side delta_L",
    "deg": "phi theta alpha beta",
    "kN*m": "T",
    "day": "t",
    "m^2/day": "c_v",
    "m^2/kN": "m_v a_v",
    "m/day": "k v",
    "kJ/m^3": "E",
    "": "D_r N_phi T_v sigma_ratio",
}
_BY_PREFIX = {prefix: unit for unit, prefixes in _UNITS.items() for prefix in prefixes.split()}


def unit_of(name):
    words = name.partition("[")[0].split("_")
    prefixes = ("_".join(words[:count]) for count in range(len(words), 0, -1))
    return next((_BY_PREFIX[prefix] for prefix in prefixes if prefix in _BY_PREFIX), "")


def indexed(state, i, shared=()):
    return {name if name in shared else f"{name}[{i}]": value for name, value in state.items()}


def proportions(Gs, e, S):
    solids, water, total = Gs, S * e, 1 + e
    state = {"Gs": Gs, "e": e, "S": S, "w": water / solids, "n": e / total}
    state |= {"n_a": (e - water) / total, "a_c": 1 - S}
    for suffix, mass in (("", solids + water), ("_d", solids), ("_sat", solids + e)):
        state |= {f"rho{suffix}": mass / total, f"gamma{suffix}": G * mass / total}
    return state | {"gamma_sub": state["gamma_sat"] - G}


def sample(Gs, e, S, V_s):
    state = proportions(Gs, e, S)
    state |= {"V_s": V_s, "V_v": e * V_s, "V_w": S * e * V_s, "V_a": (1 - S) * e * V_s}
    state |= {"V": (1 + e) * V_s, "M_s": Gs * V_s, "M_w": S * e * V_s, "M": (Gs + S * e) * V_s}
    return state | {f"W{suffix}": G * state[f"M{suffix}"] for suffix in ("", "_s", "_w")}


def phase(p):
    s = sample(p.Gs, p.e, p.S, p.V_s)
    s |= {"D": p.D, "L": 4 * s["V"] / pi / p.D**2, "M_empty": p.M_0, "M_full": p.M_0 + s["M"]}
    s |= {"e_max": p.e_max, "e_min": p.e_min, "D_r": (p.e_max - p.e) / (p.e_max - p.e_min)}
    for end, e in (("max", p.e_min), ("min", p.e_max)):
        s |= {f"rho_d_{end}": p.Gs / (1 + e), f"gamma_d_{end}": G * p.Gs / (1 + e)}
    return s


def field_tests(p):
    s = sample(p.Gs, p.e, p.S, p.V_s)
    s |= {"M_tin": p.tin, "M_tin_dry": p.tin + p.dry, "M_tin_wet": p.tin + p.dry * (1 + s["w"])}
    s |= {"rho_sand": p.sand, "M_sand": p.sand * s["V"], "M_cone": p.cone, "M_jar_after": p.left}
    return s | {"M_jar_before": p.left + p.cone + s["M_sand"]}


def compaction(p):
    s = phase(p)
    saturated = p.Gs / (1 + s["w"] * p.Gs)
    s |= {"rho_zav": saturated, "gamma_zav": G * saturated, "RC": (1 + p.e_min) / (1 + p.e)}
    s |= {"S_opt": p.S_opt, "w_opt": p.S_opt * p.e_min / p.Gs}
    return s | {"delta_w": s["w"] - s["w_opt"]}


def earthwork(p):
    before, after = sample(p.Gs, p.e_1, p.S_1, p.V_s), sample(p.Gs, p.e_2, p.S_2, p.V_s)
    shared = ("Gs", "M_s", "W_s", "V_s")
    s = indexed(before, 1, shared) | indexed(after, 2, shared)
    s["volume_loss"] = 1 - after["V"] / before["V"]
    return s | {f"{x}_w_added": after[f"{x}_w"] - before[f"{x}_w"] for x in "MWV"}


def _element(p):
    tensor = np.array([[p.sx, p.txy], [p.txy, p.sy]])
    minor, major = np.linalg.eigvalsh(tensor)
    s = {"sigma_x": p.sx, "sigma_y": p.sy, "tau_xy": p.txy, "sigma_1": major, "sigma_3": minor}
    s |= {"tau_max": (major - minor) / 2, "centre": (major + minor) / 2}
    s["theta_p"] = degrees(atan2(2 * p.txy, p.sy - p.sx)) / 2
    return s | {"beta_max": degrees(asin((major - minor) / (major + minor)))}


def _plane(p, theta):
    normal = np.array([sin(radians(theta)), cos(radians(theta))])
    traction = np.array([[p.sx, p.txy], [p.txy, p.sy]]) @ normal
    sigma, tau = traction @ normal, traction @ [-normal[1], normal[0]]
    s = {"theta": theta, "sigma_n": sigma, "tau_n": tau, "sigma_r": hypot(*traction)}
    alpha = (theta - _element(p)["theta_p"] + 90) % 180 - 90
    return s | {"alpha": alpha, "beta": degrees(atan(tau / sigma))}


def stress(p):
    return _element(p) | _plane(p, p.theta)


def two_planes(p):
    return _element(p) | indexed(_plane(p, p.theta), 1) | indexed(_plane(p, -p.other), 2)


def _shear_box(p, sigma_n, effective):
    tau = p.c + sigma_n * tan(radians(p.phi))
    s = {"sigma_n": sigma_n, "tau_f": tau, "N": sigma_n * p.area, "F": tau * p.area}
    phi = p.phi_eff if effective else p.phi
    radius, centre = tau / cos(radians(phi)), sigma_n + tau * tan(radians(phi))
    s |= {"tau_max": radius, "sigma_1": centre + radius, "sigma_3": centre - radius}
    s |= {"c": p.c, "phi": p.phi, "area": p.area, "theta_p": 45 + phi / 2}
    if effective:
        s |= {"c_eff": p.c_eff, "phi_eff": phi, "sigma_n_eff": (tau - p.c_eff) / tan(radians(phi))}
        s["u"] = sigma_n - s["sigma_n_eff"]
    return s


def two_shear_boxes(p):
    shared = ("c", "phi", "area", "theta_p")
    first, second = (_shear_box(p, sigma, False) for sigma in (p.sigma, p.higher))
    return indexed(first, 1, shared) | indexed(second, 2, shared)


def _specimen(p, stress_name, axial, lost=0.0):
    area_0 = pi * p.D**2 / 4
    area = area_0 * (1 - lost) / (1 - p.strain)
    s = {"D": p.D, "L": p.L, "strain": p.strain, "delta_L": p.strain * p.L, "area_0": area_0}
    s |= {"area": area, "P": axial * area, stress_name: axial}
    return s | ({"delta_V": lost * area_0 * p.L} if lost else {})


def _failure(p, sigma_3, effective):
    slope = sin(radians(p.phi))
    radius = (p.c * cos(radians(p.phi)) + sigma_3 * slope) / (1 - slope)
    phi = radians(p.phi_eff if effective else p.phi)
    s = {"c": p.c, "phi": p.phi, "sigma_3": sigma_3, "sigma_1": sigma_3 + 2 * radius}
    s |= {"sigma_d": 2 * radius, "tau_max": radius, "c_u": radius, "tau_f": radius * cos(phi)}
    s |= {"N_phi": (1 + sin(phi)) / (1 - sin(phi)), "theta_f": 45 + degrees(phi) / 2}
    s["sigma_n"] = sigma_3 + radius * (1 - sin(phi))
    if effective:
        u = sigma_3 + radius - (radius - p.c_eff * cos(phi)) / sin(phi)
        s |= {f"{name}_eff": s[name] - u for name in ("sigma_1", "sigma_3", "sigma_n")}
        s |= {"u": u, "A_f": u / (2 * radius), "c_eff": p.c_eff, "phi_eff": p.phi_eff}
    return s


def triaxial(p):
    s = _failure(p, p.sigma, False)
    return s | _specimen(p, "sigma_d", s["sigma_d"])


def drained_triaxial(p):
    s = _failure(p, p.sigma, False)
    return s | _specimen(p, "sigma_d", s["sigma_d"], p.lost)


def two_specimens(p, effective):
    shared = ("c", "phi", "c_eff", "phi_eff", "N_phi", "theta_f")
    first, second = (_failure(p, sigma, effective) for sigma in (p.sigma, p.higher))
    return indexed(first, 1, shared) | indexed(second, 2, shared)


def unconfined(p):
    phi = radians(p.phi)
    q_u = 2 * p.c * cos(phi) / (1 - sin(phi))
    s = {"c": p.c, "phi": p.phi, "theta_f": 45 + p.phi / 2, "c_u": q_u / 2}
    return s | {"S_t": p.S_t, "q_u_rem": q_u / p.S_t} | _specimen(p, "q_u", q_u)


def vane(p, ends):
    r = p.D / 2
    torque = p.c * (2 * pi * r * p.H * r + ends * 2 * pi * r**3 / 3)
    s = {"D": p.D, "H": p.H, "c_u": p.c, "T": torque, "S_t": p.S_t}
    return s | {"c_u_rem": p.c / p.S_t, "T_rem": torque / p.S_t}


def skempton(p):
    s = {"A": p.A, "B": p.B, "A_bar": p.A * p.B, "delta_sigma_3": p.cell, "delta_sigma_d": p.dev}
    s |= {"delta_sigma_1": p.cell + p.dev, "delta_u_1": p.B * p.cell}
    return s | {"delta_u_2": p.A * p.B * p.dev, "delta_u": p.B * (p.cell + p.A * p.dev)}


def embankment(p):
    load = p.rho * G * (p.H_f - p.H_0)
    rise = p.B * load * (p.K + p.A * (1 - p.K))
    s = vars(p) | {"gamma": p.rho * G, "delta_sigma_1": load, "delta_sigma_3": p.K * load}
    s |= {"delta_u": rise, "sigma_0": p.rho * G * p.H_0, "sigma_eff": p.rho * G * p.H_f - rise}
    return s | {"tau_f": p.c_eff + s["sigma_eff"] * tan(radians(p.phi_eff))}


def profile(p):
    """The water table is in the first layer, and the point is in the second."""
    upper, lower = proportions(p.Gs, p.e, p.S), proportions(p.Gs_2, p.e_2, 1.0)
    total = upper["gamma"] * p.z_w + upper["gamma_sat"] * (p.H - p.z_w)
    total += lower["gamma_sat"] * (p.z - p.H)
    s = {f"{name}[1]": upper[name] for name in ("Gs", "e", "S", "w", "gamma", "gamma_sat")}
    s |= {f"{name}[2]": lower[name] for name in ("Gs", "e", "gamma_sat", "gamma_sub")}
    s |= {"H[1]": p.H, "z_w": p.z_w, "z": p.z, "sigma_v": total, "u": G * (p.z - p.z_w)}
    return s | {"sigma_v_eff": total - s["u"]}


def settlement(p, ocr=None):
    gamma_sat = G * (p.Gs + p.e_0) / (1 + p.e_0)
    start = p.top + (gamma_sat - G) * p.H / 2
    end, knee = start * p.ratio, start * (ocr or 1)
    fall = p.C_c * log10(max(end, knee) / knee)
    s = {"H": p.H, "e_0": p.e_0, "Gs": p.Gs, "w": p.e_0 / p.Gs, "gamma_sat": gamma_sat}
    s |= {"sigma_top": p.top, "sigma_0": start, "sigma_f": end, "delta_sigma": end - start}
    if ocr:
        fall += p.C_r * log10(min(end, knee) / start)
        s |= {"C_r": p.C_r, "OCR": ocr, "sigma_p": knee}
    strain = fall / (1 + p.e_0)
    s |= {"C_c": p.C_c, "sigma_ratio": p.ratio, "delta_e": fall, "e_f": p.e_0 - fall}
    s |= {"s_c": strain * p.H, "H_final": (1 - strain) * p.H}
    return s | {"a_v": fall / (end - start), "m_v": strain / (end - start)}


def _in_time(p, H_dr, T_v):
    roots = [(2 * m + 1) * pi / 2 for m in range(200)]
    U = 1 - sum(2 / M**2 * exp(-M * M * T_v) for M in roots)
    s = {"H_dr": H_dr, "T_v": T_v, "t": T_v * H_dr**2 / p.c_v, "U": U, "s_t": U * p.s_c}
    s |= {"c_v": p.c_v, "s_c": p.s_c, "m_v": p.m_v, "k": p.c_v * p.m_v * G}
    return s | {"e_0": p.e_0, "a_v": p.m_v * (1 + p.e_0)}, roots


def consolidation(p, faces):
    s, roots = _in_time(p, p.H / faces, p.T_v)
    left = sum(2 / M * sin(M * p.Z) * exp(-M * M * p.T_v) for M in roots)
    s |= {"H": p.H, "z": p.Z * s["H_dr"], "u_0": p.u_0, "u_z": p.u_0 * left, "U_z": 1 - left}
    return s | {"delta_sigma_eff": p.u_0 * (1 - left)}


def ring(p):
    area = pi * p.D**2 / 4
    heights = {f"H{when}": p.H_s * (1 + getattr(p, f"e{when}")) for when in ("", "_i", "_end")}
    return vars(p) | heights | {"area": area, "M_s": p.Gs * area * p.H_s, "w": p.e_end / p.Gs}


def two_times(p):
    shared = ("c_v", "s_c", "m_v", "k", "e_0", "a_v", "H_dr")
    first, second = (_in_time(p, p.H, T_v)[0] for T_v in (p.T_v, p.later))
    return indexed(first, 1, shared) | indexed(second, 2, shared)


def approximated(p):
    T_v = pi * p.U**2 / 4 if p.U <= 0.6 else 1.781 - 0.933 * log10(100 - 100 * p.U)
    s = {"U": p.U, "T_v": T_v, "H": p.H, "H_dr": p.H / 2, "c_v": p.c_v, "s_c": p.s_c}
    return s | {"t": T_v * p.H**2 / 4 / p.c_v, "s_t": p.U * p.s_c}


def constant_head(p):
    area, n = pi / 4 * p.D**2, p.e / (1 + p.e)
    Q = p.k * p.h / p.L * area * p.t
    state = {"k": p.k, "D": p.D, "L": p.L, "h": p.h, "t": p.t, "e": p.e, "n": n, "area": area}
    flow = {"Q": Q, "q": Q / p.t, "v": Q / p.t / area, "v_s": Q / p.t / (n * area)}
    return state | flow | {"i": p.h / p.L}


def two_falls(p):
    state = {"k": p.k, "D": p.D, "L": p.L, "d": p.d, "area": pi / 4 * p.D**2, "a": pi / 4 * p.d**2}
    for i, (start, end) in enumerate([(p.start, p.end), (p.refilled, p.last)], 1):
        t = (p.d / p.D) ** 2 * p.L / p.k * log(start / end)
        state |= indexed({"h_1": start, "h_2": end, "t": t}, i)
    return state


@dataclass(frozen=True)
class Family:
    model: str
    state: object
    ranges: dict
    options: dict = field(default_factory=dict)
    always: tuple = ()  # givens that choose the case of the model
    fixed: dict = field(default_factory=dict)  # parameters that are held at a special value
    units: dict = field(default_factory=dict)  # of names that mean something else in this model

    def unit_of(self, name):
        return self.units.get(name, unit_of(name))

    def at(self, parameters):
        free = dict(zip(self.ranges, parameters, strict=True))
        values = self.state(SimpleNamespace(**free | self.fixed))
        return {name: float(value) + 0.0 for name, value in values.items()}

    def determined(self, parameters, given):
        """By the rank of the Jacobian of the state with respect to the free parameters."""
        names, columns = list(self.at(parameters)), []
        for i, (low, high) in enumerate(self.ranges.values()):
            step = 1e-5 * (high - low) * np.eye(len(parameters))[i]
            up, down = (np.array(list(self.at(parameters + s).values())) for s in (step, -step))
            columns.append(up - down)
        slopes = np.array(columns).T
        norms = np.linalg.norm(slopes, axis=1, keepdims=True)
        rows = dict(zip(names, slopes / np.where(norms > 0, norms, 1), strict=True))

        def rank(some):
            return np.linalg.matrix_rank(np.array([rows[n] for n in some]), tol=1e-7) if some else 0

        return {name for name in names if rank([*given, name]) == rank(list(given))}


_SOIL = {"Gs": (2.55, 2.85), "e": (0.5, 0.85), "S": (0.15, 0.95)}
_SAMPLE = _SOIL | {"V_s": (2e-4, 8e-4)}
_PHASE = _SAMPLE | {
    "D": (0.07, 0.12),
    "M_0": (5e-4, 2e-3),
    "e_max": (0.9, 1.1),
    "e_min": (0.3, 0.45),
}
_TINS = {"tin": (1e-5, 3e-5), "dry": (4e-5, 9e-5), "sand": (1.4, 1.7), "cone": (3e-4, 5e-4)}
_ELEMENT = {"sx": (100, 400), "sy": (110, 390), "txy": (-80, 90), "theta": (3, 86)}
_TOTAL = {"c": (15, 50), "phi": (12, 22), "sigma": (60, 160)}
_EFFECTIVE = _TOTAL | {"c_eff": (2, 12), "phi_eff": (25, 36)}
_HIGHER, _AREA = {"higher": (200, 450)}, {"area": (0.002, 0.01)}
_SPECIMEN = {"D": (0.035, 0.1), "L": (0.07, 0.2), "strain": (0.02, 0.18)}
_VANE = {"D": (0.02, 0.09), "H": (0.04, 0.18), "c": (10, 90), "S_t": (1.5, 9)}
_AB = {"A": (0.1, 0.9), "B": (0.5, 0.98)}
_CLAY = {"H": (1, 9), "e_0": (0.8, 1.6), "Gs": (2.6, 2.8), "top": (10, 120), "C_c": (0.2, 0.5)}
_STIFF = _CLAY | {"C_r": (0.02, 0.07)}
_RATE = {"H": (1, 9), "c_v": (0.002, 0.03), "s_c": (0.05, 0.4)}
_TIME = _RATE | {"m_v": (1e-4, 1e-3), "e_0": (0.6, 1.5), "T_v": (0.05, 0.6)}
_DEPTH = _TIME | {"Z": (0.1, 0.9), "u_0": (30, 200)}
_PERMEAMETER = {"k": (0.05, 20), "D": (0.05, 0.15), "L": (0.1, 0.3)}
_HEADS = {"start": (0.9, 1.2), "end": (0.5, 0.8), "refilled": (1.3, 1.8), "last": (0.2, 0.45)}
_FOLLOWS_EFFECTIVE = {"envelope": "effective"}

FAMILIES = {
    "phase": Family("phase", phase, _PHASE),
    "field tests": Family("phase", field_tests, _SAMPLE | _TINS | {"left": (2e-3, 4e-3)}),
    "compaction": Family("compaction", compaction, _PHASE | {"S_opt": (0.7, 0.92)}),
    "earthwork": Family(
        "earthwork",
        earthwork,
        {
            "Gs": (2.55, 2.85),
            "V_s": (100, 9000),
            "e_1": (0.7, 1),
            "e_2": (0.4, 0.65),
            "S_1": (0.2, 0.6),
            "S_2": (0.65, 0.95),
        },
    ),
    "stress": Family("stress", stress, _ELEMENT),
    "two planes": Family("stress", two_planes, _ELEMENT | {"other": (5, 80)}),
    "shear box": Family(
        "direct_shear",
        lambda p: _shear_box(p, p.sigma, True),
        _EFFECTIVE | _AREA,
        _FOLLOWS_EFFECTIVE,
    ),
    "two shear boxes": Family("direct_shear", two_shear_boxes, _TOTAL | _HIGHER | _AREA),
    "triaxial": Family("triaxial", triaxial, _TOTAL | _SPECIMEN),
    "drained triaxial": Family(
        "triaxial",
        drained_triaxial,
        _TOTAL | _SPECIMEN | {"lost": (0.005, 0.04)},
        always=("delta_V",),
    ),
    "effective triaxial": Family(
        "triaxial", lambda p: _failure(p, p.sigma, True), _EFFECTIVE, _FOLLOWS_EFFECTIVE
    ),
    "two specimens": Family("triaxial", lambda p: two_specimens(p, False), _TOTAL | _HIGHER),
    "two effective specimens": Family(
        "triaxial", lambda p: two_specimens(p, True), _EFFECTIVE | _HIGHER, _FOLLOWS_EFFECTIVE
    ),
    "unconfined": Family(
        "unconfined", unconfined, {"c": (15, 90), "phi": (2, 20), "S_t": (1.5, 9)} | _SPECIMEN
    ),
    "vane": Family("vane", lambda p: vane(p, 2), _VANE),
    "vane, one end": Family("vane", lambda p: vane(p, 1), _VANE, {"ends": "bottom"}),
    "skempton": Family("skempton", skempton, _AB | {"cell": (30, 300), "dev": (40, 280)}),
    "embankment": Family(
        "embankment",
        embankment,
        _AB
        | {
            "rho": (1.5, 2.1),
            "H_0": (1, 4),
            "H_f": (5, 12),
            "K": (0.35, 0.8),
            "c_eff": (5, 60),
            "phi_eff": (15, 35),
        },
    ),
    "profile": Family(
        "profile",
        profile,
        _SOIL
        | {"Gs_2": (2.6, 2.8), "e_2": (0.6, 1.3), "H": (4, 6), "z_w": (0.5, 3.5), "z": (7, 15)},
        always=("H[1]", "z", "Gs[2]"),
    ),
    "normally consolidated": Family("settlement", settlement, _CLAY | {"ratio": (1.2, 4)}),
    "crossing": Family(
        "settlement",
        lambda p: settlement(p, p.ocr),
        _STIFF | {"ocr": (1.2, 2), "ratio": (2.3, 5)},
        always=("OCR", "sigma_ratio"),
    ),
    "recompression": Family(
        "settlement",
        lambda p: settlement(p, p.ocr),
        _STIFF | {"ocr": (2.3, 5), "ratio": (1.2, 2)},
        always=("OCR", "sigma_ratio"),
    ),
    "double drainage": Family(
        "consolidation", lambda p: consolidation(p, 2), _DEPTH, {"drainage": "double"}
    ),
    "single drainage": Family(
        "consolidation", lambda p: consolidation(p, 1), _DEPTH, {"drainage": "single"}
    ),
    "oedometer": Family(
        "oedometer",
        ring,
        {
            "Gs": (2.6, 2.8),
            "D": (0.05, 0.1),
            "H_s": (0.008, 0.012),
            "e": (0.6, 1.1),
            "e_i": (0.9, 1.3),
            "e_end": (0.6, 0.9),
        },
    ),
    "constant head": Family(
        "permeability",
        constant_head,
        _PERMEAMETER | {"h": (0.05, 0.9), "t": (0.001, 0.01), "e": (0.4, 0.9)},
        units={"q": "m^3/day"},
    ),
    "two falls": Family(
        "permeability", two_falls, _PERMEAMETER | _HEADS | {"d": (0.004, 0.02)}, units={"a": "m^2"}
    ),
    "two times": Family("consolidation", two_times, _TIME | {"later": (0.7, 1.4)}),
    "approximations": Family(
        "consolidation",
        approximated,
        _RATE | {"U": (0.1, 0.97)},
        {"drainage": "double", "time_factor": "approximate"},
    ),
}


def _held(name, given, **fixed):
    family = FAMILIES[name]
    ranges = {key: ends for key, ends in family.ranges.items() if key not in fixed}
    return replace(family, ranges=ranges, always=(*family.always, given), fixed=fixed)


# Special values make more things determined, and some fewer.
FAMILIES |= {
    "saturated": _held("phase", "S", S=1.0),
    "dry": _held("phase", "w", S=0.0),
    "dry pit": _held("earthwork", "w[1]", S_1=0.0),
    "sand": _held("two specimens", "c", c=0.0),
    "sand in the box": _held("two shear boxes", "c", c=0.0),
    "soft clay": _held("effective triaxial", "c_eff", c_eff=0.0),
    "frictionless": _held("triaxial", "phi", phi=0.0),
    "frictionless, unconfined": _held("unconfined", "phi", phi=0.0),
    "saturated in the cell": _held("skempton", "B", B=1.0),
    "clay at the surface": _held("normally consolidated", "sigma_top", top=0.0),
    "new fill": _held("embankment", "H_0", H_0=0.0),
}
