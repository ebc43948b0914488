"""Premises for the rate of consolidation: Darcy's law and continuity, solved by Fourier's modes."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from sympy import Eq, Rational, cos, evaluate, exp, pi, sin

from soilgen.formulas.symbolic import COUNTER, ROOT, derivative, endless_sum, integral
from soilgen.models.declarations import Relation
from soilgen.prover.declarations import Cases, Chart, bases_of
from soilgen.prover.premises import Free, Steps, compute, confirm, define, own, solve
from soilgen.prover.results import theorem
from soilgen.prover.world import Special, World
from soilgen.topics.consolidation.relations import rate as r
from soilgen.topics.consolidation.relations import settlement as s
from soilgen.topics.phase.relations.water import gamma_w

_x, _amplitude, _mode = own("x"), own("A_m"), own("u_m")
_strain_rate, _outflow, _loading = own("(∂ε/∂t)"), own("(∂v/∂z)"), own("(∂σ′/∂t)")
RATE, CURVATURE = own("(∂u/∂t)"), own("(∂²u/∂z²)")

_READINGS = [
    Special(f"U = {U} %, with its time factor as {T_v}", {r.T_v: Rational(T_v)})
    for U, T_v in ((50, "0.197"), (90, "0.848"))
]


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
    _SHAPES = {
        "triangular": lambda share: r.u_base * share,
        "inverted_triangular": lambda share: r.u_top * (1 - share),
        "trapezoidal": lambda share: r.u_top + (r.u_base - r.u_top) * share,
    }
    UNIFORM = _draining("", "*", None)
    _DRAINAGES = [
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


def _for_formula(used: Collection[str]) -> Cases:
    if bases_of(used) & {r.u_top.name, r.u_base.name}:
        general = [SLOPING["trapezoidal", drainage] for drainage in ("single", "double")]
        return general, list(SLOPING.values())
    return [UNIFORM], _DRAINAGES


CHARTS = [Chart(r.CONSOLIDATION, [*SLOPING.values(), *_DRAINAGES, UNIFORM], _for_formula)]


with evaluate(False):
    _ONLY_ODD_MODES = endless_sum(
        (1 - cos(2 * ROOT)) / ROOT**2 * exp(-(ROOT**2) * r.T_v), (COUNTER + 1) * pi / 2
    )
    _DIFFUSION = Relation(
        "terzaghi_equation",
        Eq(RATE, r.k / (s.m_v * gamma_w) * CURVATURE),
        "Excess pore pressure diffuses: ∂u/∂t = c_v·∂²u/∂z².",
    )
    _AS_IF_UNIFORM = Relation(
        "double_drainage_degree",
        Eq(r.U, 1 - _ONLY_ODD_MODES),
        "With two drained faces, any linear initial pressure has the U of a uniform one.",
    )

RESULTS = [theorem(_DIFFUSION, UNIFORM), theorem(_AS_IF_UNIFORM, SLOPING["trapezoidal", "double"])]
