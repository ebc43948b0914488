"""Premises for consolidation: a constant volume of solids, Darcy's law and continuity."""

from dataclasses import replace
from typing import Any

from sympy import Eq, Rational, cos, evaluate, exp, pi, sin

from soilgen.formulas.symbolic import (
    COUNTER,
    ROOT,
    derivative,
    endless_sum,
    integral,
    log10,
    percent,
)
from soilgen.proofs.overburden import column
from soilgen.proofs.phase_diagram import Steps
from soilgen.proofs.premises import Free, compute, confirm, define, law, own, solve
from soilgen.proofs.world import Special, World
from soilgen.relations import consolidation as r
from soilgen.relations import oedometer as o
from soilgen.relations import settlement as s
from soilgen.relations.phase import D, Gs, M_s, e, gamma_sat, w
from soilgen.relations.water import gamma_w, rho_w

_solids, _strain_rate, _x, _amplitude, _mode = (
    own("H_s"),
    own("(∂ε/∂t)"),
    own("x"),
    own("A_m"),
    own("u_m"),
)
_outflow, _loading = own("(∂v/∂z)"), own("(∂σ′/∂t)")
RATE, CURVATURE = own("(∂u/∂t)"), own("(∂²u/∂z²)")

_READINGS = [
    Special(f"U = {U} %, with its time factor as {T_v}", {r.T_v: Rational(T_v)})
    for U, T_v in ((50, "0.197"), (90, "0.848"))
]
_LOG_LINEAR = (
    "Tests show that the void ratio is close to linear in the logarithm of effective stress."
)


def _clay(
    case: str,
    proves: str,
    path: list[tuple[Any, Any, Any]],
    ocr: Free | None,
    ratio: Free,
    slope: float = 0.009,
) -> World:
    """`path` has the index, start and end of each straight part of the e-log σ curve, if any."""
    fall = [index * (log10(end) - log10(start)) for index, start, end in path]
    steps: Steps = [
        Free(gamma_w, 9.81, 9.81, 9.81),
        Free(s.H, 1, 10, 4),
        Free(s.e_0, 0.7, 2.5, 1.5),
        Free(Gs, 2.4, 2.95, 2.5),
        Free(s.sigma_top, 0, 200, 50),
        Free(s.C_c, 0.15, 0.6, 0.3),
        Free(s.C_r, 0.01, 0.1, 0.05),
        ratio,
        ocr or define(s.OCR, 1, "The clay is normally consolidated."),
        solve(
            [_solids],
            [Eq(s.H, _solids + s.e_0 * _solids)],
            "Over a unit area, the layer is a height of solids and e₀ times as much of voids.",
        ),
        define(
            w,
            gamma_w * s.e_0 * _solids / (Gs * gamma_w * _solids),
            "Water fills the voids; this is its weight over that of the solids.",
        ),
        define(
            gamma_sat,
            (Gs * gamma_w * _solids + gamma_w * s.e_0 * _solids) / s.H,
            "This is the weight of solids and water over the volume.",
        ),
        compute(
            s.sigma_0,
            s.sigma_top + column(gamma_sat, 0, s.H / 2) - column(gamma_w, 0, s.H / 2),
            "Down to mid-layer, total stress gains the weight of the clay, and pore pressure "
            "that of the water.",
        ),
        define(s.sigma_f, s.sigma_ratio * s.sigma_0, "This is what the stress ratio means."),
        define(s.delta_sigma, s.sigma_f - s.sigma_0, "This is the rise in effective stress."),
        define(s.sigma_p, s.OCR * s.sigma_0, "This is what the over-consolidation ratio means."),
        solve(
            [s.w_L],
            [],
            "The compression index has been correlated with the liquid limit.",
            laws=[Eq(s.C_c, slope * (percent(s.w_L) - 10))],
        ),
        law(s.delta_e, sum(fall[1:], fall[0]), _LOG_LINEAR)
        if fall
        else Free(s.delta_e, 0.01, 0.3, 0.1),
        define(s.e_f, s.e_0 - s.delta_e, "This is the final void ratio."),
        define(s.H_final, _solids + s.e_f * _solids, "The height of the solids does not change."),
        define(s.s_c, s.H - s.H_final, "This is the settlement."),
        define(s.a_v, s.delta_e / s.delta_sigma, "This is the coefficient of compressibility."),
        define(s.m_v, s.s_c / s.H / s.delta_sigma, "This is the strain for each unit of stress."),
    ]
    return World(
        s.SHEET,
        steps,
        case,
        proves,
        [Special("the clay reaches the surface, under water", {s.sigma_top: 0})],
        empirical=(s.C_c, s.C_r),
    )


def _draining(
    case: str, proves: str, faces: int | None, initial: Any = None, *, whole: bool = False
) -> World:
    """The pressure over one drainage path with its far end sealed, or over the `whole` of two."""
    span, root = (2, (COUNTER + 1) * pi / 2) if whole else (1, (2 * COUNTER + 1) * pi / 2)
    start = initial(_x / span) if initial else r.u_0
    decay = exp(-(ROOT**2) * r.T_v)
    mode = sin(ROOT * r.Z) * decay
    steps: Steps = [
        Free(gamma_w, 9.81, 9.81, 9.81),
        Free(s.H, 1, 10, 4),
        Free(r.k, 1e-10, 5e-9, 1e-9),
        Free(s.m_v, 1e-4, 2e-3, 5e-4),
        Free(s.e_0, 0.5, 2, 1),
        Free(s.s_c, 0.02, 0.5, 0.2),
        Free(r.T_v, 1e-4, 3, 0.5),
        Free(r.Z, 0.02, span, 0.5),
        Free(r.u_top, 10, 200, 50),
        Free(r.u_base, 10, 200, 100),
        define(r.faces, faces, case.capitalize() + ".") if faces else Free(r.faces, 1, 2, 2),
        define(r.u_0, initial(r.Z / span), "The initial pressure is linear with depth.")
        if initial
        else Free(r.u_0, 10, 300, 100),
        define(r.H_dr, s.H / (faces or r.faces), "This is the farthest that water has to travel."),
        define(
            s.a_v,
            s.m_v * (1 + s.e_0),
            "This is the compressibility for each unit volume of solids.",
        ),
        Free(CURVATURE, 1, 2, 1),
        solve(
            [_outflow, _strain_rate, _loading, RATE],
            [
                Eq(_strain_rate, _outflow),
                Eq(_strain_rate, s.m_v * _loading),
                Eq(_loading + RATE, 0),
            ],
            "By Darcy's law, the flow v follows the slope of the excess pressure. A slice "
            "shrinks as fast as more water leaves it than enters, and as its effective stress "
            "rises. Its total stress stays the same.",
            laws=[Eq(_outflow, -r.k / gamma_w * CURVATURE)],
        ),
        define(r.c_v, RATE / CURVATURE, "This ratio is the coefficient of consolidation."),
        define(
            r.t,
            r.T_v * r.H_dr**2 / r.c_v,
            "In the time factor and the relative depth, the equation has no constants.",
        ),
        define(r.t_50, 0.197 * r.H_dr**2 / r.c_v, "The series reaches 50 % at T_v = 0.197."),
        define(r.t_90, 0.848 * r.H_dr**2 / r.c_v, "The series reaches 90 % at T_v = 0.848."),
        define(r.z, r.Z * r.H_dr, "This is the relative depth."),
        confirm(
            {_mode: mode},
            [
                Eq(derivative(mode, r.T_v), derivative(derivative(mode, r.Z), r.Z)),
                Eq(sin(2 * ROOT) if whole else cos(ROOT), 0),
            ],
            "Each mode solves Terzaghi's equation and is zero at the drained top. At the far "
            f"end, {'it is zero too' if whole else 'no water flows, so its slope is zero'}.",
            root,
        ).resting_on(r.t, r.z),
        compute(
            _amplitude,
            integral(start * sin(ROOT * _x), _x, 0, span)
            / integral(sin(ROOT * _x) ** 2, _x, 0, span),
            "The modes are orthogonal, so this is the share of each in the initial pressure.",
        ).resting_on(_mode),
        compute(
            r.u_z, endless_sum(_amplitude * _mode, root), "The pressure is the sum of the modes."
        ),
        compute(
            r.U,
            1
            - endless_sum(_amplitude * decay * integral(sin(ROOT * _x), _x, 0, span), root)
            / integral(start, _x, 0, span),
            "The degree of consolidation is the share of the area under the initial pressure "
            "that has gone.",
        ),
        define(r.U_z, 1 - r.u_z / r.u_0, "This is the degree of consolidation at a point."),
        define(
            r.delta_sigma_eff,
            r.u_0 - r.u_z,
            "Total stress stays the same, so effective stress gains what pore pressure loses.",
        ),
        define(r.s_t, r.U * s.s_c, "Settlement keeps pace with the gain in effective stress."),
    ]
    same = Special("the states have the same degree of consolidation", {}, (r.T_v,))
    return World(r.SHEET, steps, case, proves, [same, *_READINGS])


with evaluate(False):
    _LOADED, _UNLOADED = Free(s.sigma_ratio, 1.05, 8, 4), Free(s.sigma_ratio, 0.1, 0.45, 0.25)
    _UNDER, _VIRGIN = Free(s.OCR, 0.5, 0.95, 0.5), [(s.C_c, s.sigma_0, s.sigma_f)]
    _RELOADING = [(s.C_r, s.sigma_0, s.sigma_f)]

    ANY_CURVE = _clay("", "settlement_from_* volume_compressibility", [], None, _LOADED)
    NORMAL = _clay("the clay is normally consolidated", "*", _VIRGIN, None, _LOADED)
    REMOULDED = _clay(
        "the clay is remoulded", "liquid_limit_remoulded", _VIRGIN, None, _LOADED, slope=0.007
    )
    HISTORIES = [
        _clay(
            "the load takes the clay past its preconsolidation pressure",
            "crossing* over_consolidation_ratio",
            [(s.C_r, s.sigma_0, s.sigma_p), (s.C_c, s.sigma_p, s.sigma_f)],
            Free(s.OCR, 1.1, 2.5, 2),
            Free(s.sigma_ratio, 2.6, 8, 5),
        ),
        _clay(
            "the stress stays below the preconsolidation pressure",
            "recompression* swelling*",
            _RELOADING,
            Free(s.OCR, 3, 10, 4),
            Free(s.sigma_ratio, 0.2, 2.9, 2),
        ),
        _clay(
            "the clay is under-consolidated",
            "under_consolidated under_consolidated_settlement",
            [(s.C_c, s.sigma_p, s.sigma_f)],
            _UNDER,
            _LOADED,
        ),
        _clay(
            "the clay is under-consolidated, and is unloaded",
            "under_consolidated_swelling",
            [(s.C_r, s.sigma_p, s.sigma_f)],
            _UNDER,
            _UNLOADED,
        ),
    ]

    SPECIMEN = World(
        o.SHEET,
        [
            Free(rho_w, 1, 1, 1),
            Free(D, 0.05, 0.1, 0.075),
            Free(o.H_s, 0.008, 0.013, 0.01),
            Free(Gs, 2.4, 2.95, 2.5),
            Free(e, 0.5, 1.5, 1),
            Free(o.e_i, 0.5, 1.5, 1.2),
            Free(o.e_end, 0.5, 1.5, 0.8),
            define(o.area, pi / 4 * D**2, "The ring is round."),
            define(M_s, Gs * rho_w * o.area * o.H_s, "This is the mass of a disc of solids."),
            *(
                define(H, o.H_s + voids * o.H_s, "Over the solids lie e times as much of voids.")
                for H, voids in ((o.H, e), (o.H_i, o.e_i), (o.H_end, o.e_end))
            ),
            define(
                o.w,
                rho_w * o.area * (o.H_end - o.H_s) / M_s,
                "At the end, water fills the voids; this is its mass over that of the solids.",
            ),
        ],
    )
    _SHAPES = {
        "triangular": lambda share: r.u_base * share,
        "inverted_triangular": lambda share: r.u_top * (1 - share),
        "trapezoidal": lambda share: r.u_top + (r.u_base - r.u_top) * share,
    }
    UNIFORM = _draining("", "*", None)
    DRAINAGES = [
        _draining("the layer drains at both faces", "path_double", 2),
        _draining("the layer drains at one face", "path_single", 1),
    ]
    SLOPING = {
        (shape, drainage): replace(
            _draining(
                f"the drainage is {drainage}",
                f"isochrone_{shape}_{drainage} initial_{shape}_{drainage}"
                + f" degree_{shape}" * (faces == 1),
                faces,
                initial,
                whole=faces == 2,
            ),
            case=(
                f"the initial pressure is {shape.replace('_', ' ')}, and the drainage is {drainage}"
            ),
        )
        for shape, initial in _SHAPES.items()
        for drainage, faces in (("single", 1), ("double", 2))
    }
