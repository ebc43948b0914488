"""What the premises of the strength tests share: a straight envelope that touches Mohr's circle."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Eq, Symbol, cos, sin, tan

from soilgen.formulas.symbolic import deg
from soilgen.prover.declarations import bases_of
from soilgen.prover.premises import Free, Premise, Steps, confirm, define, solve
from soilgen.prover.world import Special
from soilgen.topics.strength.relations import triaxial as cell
from soilgen.topics.stress.premises.equilibrium import wedge
from soilgen.topics.stress.relations import mohr_coulomb as s


@dataclass(frozen=True)
class Stresses:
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


TOTAL = Stresses(
    "total", s.c, s.phi, s.sigma_3, s.sigma_1, s.centre, s.sigma_n, cell.N_phi_total, ""
)
EFFECTIVE = Stresses(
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


def stresses_named(used: Collection[str]) -> Stresses:
    """Those that a formula speaks of. Its envelope decides, and failing that any prime."""
    bases = bases_of(used)
    for of in (EFFECTIVE, TOTAL):
        if bases & {of.c.name, of.phi.name}:
            return of
    return EFFECTIVE if any(base.endswith("_eff") for base in bases) else TOTAL


def touching(
    unknowns: Sequence[Symbol], normal: Any, shear: Any, centre: Any, of: Stresses
) -> Premise:
    return solve(
        unknowns,
        [Eq(normal, centre - s.tau_max * sin(of.phi)), Eq(shear, s.tau_max * cos(of.phi))],
        "At failure the envelope is a tangent: "
        "one point lies on it and on the circle, where the radius is perpendicular to it.",
        laws=[Eq(shear, of.c + normal * tan(of.phi))],
    )


def failure_plane(angle: Symbol, of: Stresses, normal: Any, minor: Any, major: Any) -> Premise:
    return confirm(
        {angle: deg(45) + of.phi / 2},
        wedge(normal, s.tau_f, angle, minor, major),
        "The failure plane is the one whose wedge is in equilibrium with the stresses at the "
        "point of contact.",
    )


def free_envelope(of: Stresses) -> Steps:
    return [Free(of.c, 0, 100, 10), Free(of.phi, 0, 50, 30)]


def special_cases(of: Stresses) -> list[Special]:
    return [
        Special(f"c{of.prime} = 0", {of.c: 0}),
        Special(f"φ{of.prime} = 0", {of.phi: 0}),
        Special("u = 0", {s.u: 0}),
    ]


def other_stresses(of: Stresses, pairs: Sequence[tuple[Symbol, Symbol]]) -> Steps:
    why = "Effective stress is total stress less pore pressure."
    return [
        Free(s.u, -30, 60, 20),
        *(define(e, t - s.u, why) if of is TOTAL else define(t, e + s.u, why) for t, e in pairs),
    ]
