"""Premises for the shear box: it fails on the plane where the envelope touches the circle."""

from sympy import Eq, evaluate, sqrt, tan

from soilgen.prover.declarations import Chart
from soilgen.prover.premises import Free, Steps, define, solve
from soilgen.prover.world import World
from soilgen.topics.phase.disc import disc
from soilgen.topics.strength.premises.least_squares import best_fits
from soilgen.topics.strength.premises.tangency import (
    EFFECTIVE,
    TOTAL,
    Stresses,
    failure_plane,
    free_envelope,
    other_stresses,
    special_cases,
    stresses_named,
    touching,
)
from soilgen.topics.strength.relations import direct_shear as box
from soilgen.topics.strength.relations import specimen
from soilgen.topics.stress.relations import mohr_coulomb as s


def _shear_box(of: Stresses, other: Stresses) -> World:
    offset = s.centre if of is TOTAL else s.centre - s.u
    steps: Steps = [
        *free_envelope(of),
        Free(of.normal, 70, 600, 100),
        *other_stresses(of, [(s.sigma_n, s.sigma_n_eff)]),
        touching([s.tau_max, s.centre, s.tau_f], of.normal, s.tau_f, offset, of),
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
        failure_plane(box.theta_p, of, s.sigma_n, s.sigma_3, s.sigma_1),
        Free(other.phi, 0, 25, 10),
        solve(
            [other.c],
            [],
            "The other envelope passes through the same test.",
            laws=[Eq(s.tau_f, other.c + other.normal * tan(other.phi))],
        ),
        Free(specimen.D, 0.05, 0.1, 0.1),
        disc(box.area, specimen.D),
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
        proves="*_effective" if of is EFFECTIVE else "*",
        specials=special_cases(of),
        lively=s.tau_max,
    )


with evaluate(False):
    _BOXES = {EFFECTIVE: _shear_box(EFFECTIVE, TOTAL), TOTAL: _shear_box(TOTAL, EFFECTIVE)}
    _SQUARE = World(
        box.SHEET,
        [Free(box.side, 0.05, 0.1, 0.1), define(box.area, box.side**2, "The specimen is square.")],
        proves="square_box",
    )
    _FITS = best_fits(
        box.SHEET,
        (box.sigma_mean, box.tau_mean),
        (box.sigma_mean_eff, box.tau_mean_eff),
        circles=False,
    )

CHARTS = [
    Chart(
        box.DIRECT_SHEAR,
        [_SQUARE, *_FITS, *_BOXES.values()],
        lambda used: ([_BOXES[stresses_named(used)]], []),
    )
]
