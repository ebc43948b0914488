"""Strength envelopes by least squares, written out for the specimens at hand."""

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Add, Eq, Symbol, asin, atan, cos, evaluate, sin, tan

from soilgen.models.declarations import Fit, Held, Relation, State, at


def _sum(terms: Iterable[Any]) -> Any:
    return Add(*terms)


def line_fit(
    envelope: str,
    x: Symbol,
    y: Symbol,
    means: tuple[Symbol, Symbol],
    c: Symbol,
    phi: Symbol,
    *,
    circles: bool,
) -> Fit:
    """τ on σ for points on the envelope; or, for `circles`, their radii on their centres."""
    x_mean, y_mean = means
    angle_of = asin if circles else atan
    fitted = "the circles' radii on their centres" if circles else "shear stress on normal stress"
    premise = f"Fit the envelope by least squares of {fitted}."

    def relations(states: Sequence[State], held: Held) -> list[Relation]:
        points = [(at(x, state), at(y, state)) for state in states]
        name = f"{envelope}_fit_{'circles' if circles else 'points'}"
        with evaluate(False):
            if held == "origin":
                slope = _sum(a * b for a, b in points) / _sum(a**2 for a, _ in points)
                return [
                    Relation(
                        f"{name}_through_origin",
                        Eq(phi, angle_of(slope)),
                        "Least squares, for an envelope through the origin.",
                        premise=premise,
                    )
                ]
            if held == "intercept":
                return [
                    Relation(
                        f"{name}_fixed_cohesion",
                        _with_cohesion(points),
                        "Least squares, with the cohesion held at its given value.",
                        premise=premise,
                    )
                ]
            intercept = (
                (y_mean - x_mean * sin(phi)) / cos(phi) if circles else y_mean - x_mean * tan(phi)
            )
            found = [
                Relation(
                    f"{name}_mean_x",
                    Eq(x_mean, _sum(a for a, _ in points) / len(points)),
                    "The mean is taken over the specimens.",
                    plain=True,
                ),
                Relation(
                    f"{name}_mean_y",
                    Eq(y_mean, _sum(b for _, b in points) / len(points)),
                    "The mean is taken over the specimens.",
                    plain=True,
                ),
                Relation(
                    f"{name}_cohesion",
                    Eq(c, intercept),
                    "The least-squares line passes through the mean point.",
                ),
            ]
            if held == "nothing":
                slope = _sum((a - x_mean) * (b - y_mean) for a, b in points) / _sum(
                    (a - x_mean) ** 2 for a, _ in points
                )
                reason = (
                    f"Least squares of {fitted} gives the slope {'sin' if circles else 'tan'} φ."
                )
                found.append(
                    Relation(f"{name}_friction", Eq(phi, angle_of(slope)), reason, premise=premise)
                )
            return found

    def _with_cohesion(points: list[tuple[Symbol, Symbol]]) -> Any:
        if not circles:
            return Eq(
                phi, atan(_sum(a * (b - c) for a, b in points) / _sum(a**2 for a, _ in points))
            )
        # The sum of squared residuals is stationary in φ.
        return Eq(
            _sum(b * (a * cos(phi) - c * sin(phi)) for a, b in points),
            _sum((c * cos(phi) + a * sin(phi)) * (a * cos(phi) - c * sin(phi)) for a, _ in points),
        )

    return Fit(envelope, x, y, c, phi, relations)
