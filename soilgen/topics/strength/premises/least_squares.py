"""Premises for an envelope that is fitted to three specimens: its misfits are least."""

from sympy import Add, Eq, Symbol, cos, sin, tan

from soilgen.formulas.symbolic import derivative
from soilgen.models.declarations import at
from soilgen.models.quantities import Sheet
from soilgen.prover.premises import Free, Steps, define, solve
from soilgen.prover.world import World
from soilgen.topics.strength.premises.tangency import EFFECTIVE, TOTAL, Stresses
from soilgen.topics.stress.relations.mohr_coulomb import tau_f, tau_max


def best_fits(
    sheet: Sheet, total: tuple[Symbol, Symbol], effective: tuple[Symbol, Symbol], *, circles: bool
) -> list[World]:
    """For both envelopes, each with the means of its points: the tops of `circles`, or failures."""
    return [
        world
        for of, means in ((TOTAL, total), (EFFECTIVE, effective))
        for world in _fits(sheet, of, means, circles=circles)
    ]


def _fits(
    sheet: Sheet,
    of: Stresses,
    means: tuple[Symbol, Symbol],
    *,
    circles: bool,
) -> list[World]:
    """Three points, the last one or two of which are placed so that c and φ fit best."""
    x, y = (of.centre, tau_max) if circles else (of.normal, tau_f)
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
