"""Premises for the strength tests: a straight envelope that touches Mohr's circle."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Add, Eq, Symbol, cos, evaluate, pi, sin, sqrt, tan

from soilgen.formulas.symbolic import deg, derivative, integral
from soilgen.proofs.equilibrium import circle_through, wedge
from soilgen.proofs.premises import Free, Premise, compute, confirm, define, own, solve
from soilgen.proofs.world import Special, World
from soilgen.relations import direct_shear as box
from soilgen.relations import strength as s
from soilgen.relations import triaxial as cell
from soilgen.relations import undrained as quick
from soilgen.relations.declarations import at
from soilgen.relations.quantities import Sheet

Steps = list[Free | Premise]
_r, _normal, _shear = own("r"), own("σ_t"), own("τ_t")


@dataclass(frozen=True)
class _Stresses:
    """Total or effective."""

    name: str
    c: Symbol
    phi: Symbol
    minor: Symbol
    major: Symbol
    centre: Symbol
    normal: Symbol
    flow: Symbol
    prime: str


_TOTAL = _Stresses(
    "total", s.c, s.phi, s.sigma_3, s.sigma_1, s.centre, s.sigma_n, cell.N_phi_total, ""
)
_EFFECTIVE = _Stresses(
    "effective",
    s.c_eff,
    s.phi_eff,
    cell.sigma_3_eff,
    cell.sigma_1_eff,
    cell.centre_eff,
    s.sigma_n_eff,
    cell.N_phi_eff,
    "′",
)


def _touching(
    unknowns: Sequence[Symbol], normal: Any, shear: Any, centre: Any, of: _Stresses
) -> Premise:
    return solve(
        unknowns,
        [Eq(normal, centre - s.tau_max * sin(of.phi)), Eq(shear, s.tau_max * cos(of.phi))],
        "At failure the envelope is a tangent: "
        "one point lies on it and on the circle, where the radius is square to it.",
        laws=[Eq(shear, of.c + normal * tan(of.phi))],
    )


def _plane(angle: Symbol, of: _Stresses, normal: Any, minor: Any, major: Any) -> Premise:
    return confirm(
        {angle: deg(45) + of.phi / 2},
        wedge(normal, s.tau_f, angle, minor, major),
        "The failure plane is the one whose wedge is in equilibrium with the stresses at the "
        "point of contact.",
    )


def _envelope(of: _Stresses) -> Steps:
    return [Free(of.c, 0, 100, 10), Free(of.phi, 0, 50, 30)]


def _specials(of: _Stresses) -> list[Special]:
    return [
        Special(f"c{of.prime} = 0", {of.c: 0}),
        Special(f"φ{of.prime} = 0", {of.phi: 0}),
        Special("u = 0", {s.u: 0}),
    ]


def _other_stresses(of: _Stresses, pairs: Sequence[tuple[Symbol, Symbol]]) -> Steps:
    why = "Effective stress is total stress less pore pressure."
    return [
        Free(s.u, -30, 60, 20),
        *(define(e, t - s.u, why) if of is _TOTAL else define(t, e + s.u, why) for t, e in pairs),
    ]


def _round(area: Symbol) -> Premise:
    return compute(
        area, integral(2 * pi * _r, _r, 0, s.D / 2), "A disc is a nest of thin rings of radius r."
    )


def _specimen(stress: Symbol, *, drained: bool) -> Steps:
    return [
        Free(s.D, 0.035, 0.1, 0.05),
        Free(s.L, 0.07, 0.2, 0.1),
        Free(s.strain, 0.1, 30, 10),
        Free(s.delta_V, -2e-6, 4e-6, 4e-6)
        if drained
        else define(s.delta_V, 0, "Undrained, the specimen keeps its volume."),
        _round(s.area_0),
        define(s.V_0, s.area_0 * s.L, "The specimen is a cylinder."),
        define(s.delta_L, s.strain * s.L, "This is what axial strain means."),
        solve(
            [s.area],
            [Eq(s.area * s.L * (1 - s.strain) + s.delta_V, s.V_0)],
            "It stays a cylinder, and all that it loses is the volume that drains.",
        ),
        define(s.P, stress * s.area, "The load is the axial stress times the area at failure."),
    ]


def _flow(symbol: Symbol, of: _Stresses) -> Premise:
    return define(symbol, (1 + sin(of.phi)) / (1 - sin(of.phi)), "This is the flow value.")


def _triaxial(of: _Stresses, other: _Stresses, *, drained: bool) -> World:
    pairs = [
        (getattr(_TOTAL, part), getattr(_EFFECTIVE, part))
        for part in ("minor", "major", "centre", "normal")
    ]
    steps: Steps = [
        *_envelope(of),
        Free(of.minor, 70, 600, 100),
        _touching([s.tau_max, of.normal, s.tau_f], of.normal, s.tau_f, of.minor + s.tau_max, of),
        *circle_through(of.major, of.minor, of.centre),
        *_other_stresses(of, pairs),
        define(cell.sigma_d, s.sigma_1 - s.sigma_3, "This is the deviator stress."),
        define(s.c_u, cell.sigma_d / 2, "This is the undrained strength."),
        _plane(s.theta_f, of, of.normal, of.minor, of.major),
        define(
            s.theta_axis, deg(90) - s.theta_f, "The axis is square to the major principal plane."
        ),
        _flow(cell.N_phi, of),
        define(of.flow, cell.N_phi, "The failure plane follows this envelope."),
        Free(other.phi, 0, 25, 10),
        _touching([other.c, _normal, _shear], _normal, _shear, other.centre, other),
        _flow(other.flow, other),
        Free(cell.u_0, 0, 50, 10) if drained else define(cell.u_0, 0, "There is no back pressure."),
        define(
            cell.A_f,
            (s.u - cell.u_0) / cell.sigma_d if drained else s.u / cell.sigma_d,
            "This is the coefficient at failure.",
        ),
        *_specimen(cell.sigma_d, drained=drained),
    ]
    proves = (
        "area_drained coefficient_with_back_pressure"
        if drained
        else f"*_{of.name} *_{other.name}_apart" + " *" * (of is _TOTAL)
    )
    return World(
        cell.SHEET,
        steps,
        proves=proves,
        specials=[*_specials(of), Special(f"σ{of.prime}₃ = 0", {of.minor: 0})],
        lively=s.tau_max,
    )


def _shear_box(of: _Stresses, other: _Stresses) -> World:
    offset = s.centre if of is _TOTAL else s.centre - s.u
    steps: Steps = [
        *_envelope(of),
        Free(of.normal, 70, 600, 100),
        *_other_stresses(of, [(s.sigma_n, s.sigma_n_eff)]),
        _touching([s.tau_max, s.centre, s.tau_f], of.normal, s.tau_f, offset, of),
        define(
            s.sigma_1,
            s.centre + s.tau_max,
            "The major principal stress is one radius above the centre.",
        ),
        define(
            s.sigma_3,
            s.centre - s.tau_max,
            "The minor principal stress is one radius below the centre.",
        ),
        _plane(box.theta_p, of, s.sigma_n, s.sigma_3, s.sigma_1),
        Free(other.phi, 0, 25, 10),
        solve(
            [other.c],
            [],
            "The other envelope passes through the same test.",
            laws=[Eq(s.tau_f, other.c + other.normal * tan(other.phi))],
        ),
        Free(s.D, 0.05, 0.1, 0.1),
        _round(box.area),
        define(box.side, sqrt(box.area), "A square specimen would have the same area."),
        solve(
            [box.N, box.F],
            [Eq(s.sigma_n, box.N / box.area), Eq(s.tau_f, box.F / box.area)],
            "Stress is force over area.",
        ),
    ]
    return World(
        box.SHEET,
        steps,
        proves="*_effective" if of is _EFFECTIVE else "*",
        specials=_specials(of),
        lively=s.tau_max,
    )


def _unconfined(*, drained: bool) -> World:
    steps: Steps = [
        Free(s.c, 5, 200, 50),
        Free(s.phi, 0, 50, 30),
        _touching([s.tau_max, s.sigma_n, s.tau_f], s.sigma_n, s.tau_f, s.tau_max, _TOTAL),
        solve(
            [quick.q_u],
            [Eq(quick.q_u - s.tau_max, s.tau_max)],
            "With no cell pressure the circle starts at the origin, and the axial stress "
            "is its far end.",
        ),
        define(s.c_u, s.tau_max, "The undrained strength is the radius of the circle."),
        _plane(s.theta_f, _TOTAL, s.sigma_n, 0, quick.q_u),
        define(
            s.theta_axis, deg(90) - s.theta_f, "The axis is square to the major principal plane."
        ),
        *_sensitivity(),
        define(
            quick.q_u_rem,
            quick.q_u / s.S_t,
            "Remoulding shrinks the whole circle by the sensitivity.",
        ),
        *_specimen(quick.q_u, drained=drained),
    ]
    return World(quick.SHEET, steps, specials=[Special("φ = 0", {s.phi: 0})])


def _sensitivity() -> Steps:
    return [
        Free(s.S_t, 1, 20, 4),
        define(quick.c_u_rem, s.c_u / s.S_t, "This is what sensitivity means."),
    ]


def _vane(ends: int, case: str, proves: str) -> World:
    def torque(total: Symbol, shear: Symbol) -> Premise:
        side = shear * pi * s.D * quick.H * (s.D / 2)
        end = integral(shear * 2 * pi * _r * _r, _r, 0, s.D / 2)
        return compute(
            total,
            side + ends * end,
            "The shear on the side has an arm of D/2. That on a ring of an end has an arm of r.",
        )

    steps: Steps = [
        Free(s.D, 0.02, 0.1, 0.05),
        Free(quick.H, 0.02, 0.2, 0.1),
        Free(s.c_u, 5, 100, 20),
        *_sensitivity(),
        torque(quick.T, s.c_u),
        torque(quick.T_rem, quick.c_u_rem),
    ]
    return World(quick.SHEET, steps, case, proves, [Special("H = 2D", {quick.H: 2 * s.D})])


def _fits(
    sheet: Sheet,
    of: _Stresses,
    x: Symbol,
    y: Symbol,
    means: tuple[Symbol, Symbol],
    *,
    circles: bool,
) -> list[World]:
    """Three points, the last one or two of which are placed so that c and φ fit best."""
    xs, ys = ([at(symbol, i) for i in (1, 2, 3)] for symbol in (x, y))
    name, found = f"{of.name}_fit_{'circles' if circles else 'points'}", []
    for ending, varied in {
        "friction": (of.c, of.phi),
        "through_origin": (of.phi,),
        "fixed_cohesion": (of.phi,),
        "*": (of.c,),
    }.items():
        on_envelope = [
            of.c * cos(of.phi) + a * sin(of.phi) if circles else of.c + a * tan(of.phi) for a in xs
        ]
        squares = Add(*((b - line) ** 2 for b, line in zip(ys, on_envelope, strict=True)))
        steps: Steps = [
            define(of.c, 0, "The envelope passes through the origin.")
            if ending == "through_origin"
            else Free(of.c, 10, 40, 20),
            Free(of.phi, 15, 35, 30),
            *(Free(a, 100 * i, 100 * i + 50, 100 * i) for i, a in enumerate(xs, 1)),
            *(Free(b, 70 * i, 80 * i, 75 * i) for i, b in enumerate(ys[: -len(varied)], 1)),
            solve(
                ys[-len(varied) :],
                [Eq(derivative(squares, v), 0) for v in varied],
                "The sum of the squared misfits is least, so it is stationary in each parameter "
                "that is free.",
            ),
            define(means[0], Add(*xs) / 3, "This is a mean."),
            define(means[1], Add(*ys) / 3, "This is a mean."),
        ]
        found.append(World(sheet, steps, proves=f"{name}_{ending}"))
    return found


with evaluate(False):
    TRIAXIAL = {
        (of.name, drained): _triaxial(of, other, drained=drained)
        for of, other in ((_EFFECTIVE, _TOTAL), (_TOTAL, _EFFECTIVE))
        for drained in (True, False)
    }
    SHEAR_BOX = {
        "effective": _shear_box(_EFFECTIVE, _TOTAL),
        "total": _shear_box(_TOTAL, _EFFECTIVE),
    }
    UNCONFINED = {drained: _unconfined(drained=drained) for drained in (False, True)}
    SQUARE_BOX = World(
        box.SHEET,
        [Free(box.side, 0.05, 0.1, 0.1), define(box.area, box.side**2, "The specimen is square.")],
        proves="square_box",
    )
    BOTTOM_END = _vane(1, "only the lower end of the vane shears the soil", "vane_bottom*")
    BOTH_ENDS = _vane(2, "", "*")
    FITS = [
        *_fits(
            box.SHEET, _TOTAL, s.sigma_n, s.tau_f, (box.sigma_mean, box.tau_mean), circles=False
        ),
        *_fits(
            box.SHEET,
            _EFFECTIVE,
            s.sigma_n_eff,
            s.tau_f,
            (box.sigma_mean_eff, box.tau_mean_eff),
            circles=False,
        ),
        *_fits(cell.SHEET, _TOTAL, s.centre, s.tau_max, (cell.p_mean, cell.q_mean), circles=True),
        *_fits(
            cell.SHEET,
            _EFFECTIVE,
            cell.centre_eff,
            s.tau_max,
            (cell.p_mean_eff, cell.q_mean_eff),
            circles=True,
        ),
    ]
