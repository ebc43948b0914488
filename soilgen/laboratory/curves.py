"""A ruler and a French curve: lines and smooth curves through points, and where they meet."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from soilgen.solver.planning.numeric_roots import Array

Curve = Callable[[Array], Array]


@dataclass(frozen=True)
class Straight:
    intercept: float
    slope: float

    def __call__(self, x: Array) -> Array:
        return self.intercept + self.slope * x

    def reaches(self, y: float) -> float:
        return (y - self.intercept) / self.slope

    def meets(self, other: "Straight") -> float:
        return (other.intercept - self.intercept) / (self.slope - other.slope)


def through(x: float, y: float, slope: float) -> Straight:
    return Straight(float(y - slope * x), float(slope))


def best_line(x: Array, y: Array) -> Straight:
    across = x - x.mean()
    return through(x.mean(), y.mean(), (across * y).sum() / (across**2).sum())


def faired(x: Array, y: Array, stiffness: float) -> Curve:
    """A smooth curve near the points, as a draughtsman's bent strip would lie.

    It is a cubic spline that resists changes of curvature, so a parabola is left as it is and a
    peak is not flattened. `stiffness` is the width of the smallest feature that is kept, as a share
    of the whole span. Beyond the points it is level.
    """
    low, span, pieces = x.min(), np.ptp(x), 40

    def splines(at: Array) -> tuple[Array, Array]:
        """The four that bear on each place: which they are, and their heights there."""
        knots = np.clip((np.atleast_1d(at) - low) / span, 0, 1)[:, None] * pieces
        which = np.minimum(knots.astype(int), pieces - 1) + np.arange(4)
        away = abs(knots - (which - 1))
        return which, (np.maximum(2 - away, 0) ** 3 - 4 * np.maximum(1 - away, 0) ** 3) / 6

    def curve(at: Array) -> Array:
        which, shares = splines(at)
        return np.reshape((shares * heights[which]).sum(axis=1), np.shape(at))

    # Crowded readings, such as a logger's, must not outweigh sparse ones.
    weights = np.gradient(x) / span + 1e-9
    design, kinks = np.zeros((len(x), pieces + 3)), np.diff(np.eye(pieces + 3), 3, axis=0)
    np.put_along_axis(design, *splines(x), axis=1)
    normal = design.T @ (weights[:, None] * design)
    penalty = stiffness**6 * pieces**5 * kinks.T @ kinks
    heights = np.linalg.lstsq(normal + penalty, design.T @ (weights * y), rcond=None)[0]
    return curve


def joined(x: Array, y: Array) -> Curve:
    """A smooth curve through the points, which never leaves the range of the two either side."""
    run, chords = np.diff(x), np.diff(y) / np.diff(x)
    slopes = np.r_[chords, chords[-1]]
    same_way = chords[:-1] * chords[1:] > 0
    with np.errstate(all="ignore"):
        slopes[1:-1] = np.where(same_way, 2 / (1 / chords[:-1] + 1 / chords[1:]), 0.0)

    def curve(at: Array) -> Array:
        piece = np.clip(np.searchsorted(x, at) - 1, 0, len(run) - 1)
        s = (at - x[piece]) / run[piece]
        bulge = (1 - s) * (slopes[piece] - chords[piece]) - s * (slopes[piece + 1] - chords[piece])
        return y[piece] + run[piece] * s * (chords[piece] + (1 - s) * bulge)

    return curve


def crossings(x: Array, gap: Array) -> list[float]:
    """Where a finely sampled gap changes sign, from left to right."""
    above = gap > 0
    return [
        float(x[i] + (x[i + 1] - x[i]) * gap[i] / (gap[i] - gap[i + 1]))
        for i in np.flatnonzero(above[:-1] != above[1:])
    ]


def merged(x: Array, y: Array) -> tuple[Array, Array]:
    """The points in order of x, with the mean of any that share one."""
    distinct, group = np.unique(x, return_inverse=True)
    return distinct, np.bincount(group, y) / np.bincount(group)
