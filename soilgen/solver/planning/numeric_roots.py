"""Roots with no closed form. Every loop here has a fixed bound."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from soilgen.formulas.arithmetic import Numbers, Values
from soilgen.models.quantities import Quantity
from soilgen.solver.planning.equations import Equation, Quantities

Array: TypeAlias = Any

_DIFFERENCE = 1e-5
_ITERATIONS = 80
_CONVERGED = 1e-9
_FLAT = 1e-5
_FACTORS = np.exp(np.r_[0, np.geomspace(0.02, 7.5, 24)])  # from 1 to beyond a thousand
_SECANTS = 8


class Coordinates:
    """Unknowns on a common scale: the logarithm of one that must be positive, else its share."""

    def __init__(self, unknowns: Sequence[str], quantities: Quantities, sizes: Values) -> None:
        self.unknowns = unknowns
        self.sizes = np.array([sizes[name] for name in unknowns])
        limits = [quantities[name].limits for name in unknowns]
        self.logarithmic = np.array(
            [limit.low == 0 and not limit.low_closed for limit in limits], dtype=bool
        )

    def point(self, values: Values) -> Array:
        shares = np.stack(np.broadcast_arrays(*(values[n] for n in self.unknowns)), -1) / self.sizes
        with np.errstate(all="ignore"):
            return np.atleast_2d(np.where(self.logarithmic, np.log(abs(shares)), shares))

    def values(self, point: Array) -> dict[str, Numbers]:
        values = np.where(self.logarithmic, np.exp(point.clip(-200, 200)), point) * self.sizes
        return {name: values[..., i] for i, name in enumerate(self.unknowns)}


def linearised(
    equations: Sequence[Equation], known: Values, coordinates: Coordinates, point: Array
) -> tuple[Array, Array]:
    """Residuals (rows, equations) and their slopes (rows, equations, unknowns)."""
    count = point.shape[1]
    offsets = _DIFFERENCE * np.vstack([np.zeros(count), np.eye(count), -np.eye(count)])
    values = {name: np.reshape(value, (-1, 1)) for name, value in known.items()}
    values |= coordinates.values(point[:, None, :] + offsets)
    residuals = np.empty((len(point), len(equations), len(offsets)))
    for row, equation in enumerate(equations):
        residuals[:, row] = equation.residual(values)
    with np.errstate(all="ignore"):
        slopes = (residuals[..., 1 : count + 1] - residuals[..., count + 1 :]) / (2 * _DIFFERENCE)
    return residuals[..., 0], slopes


def converge(
    equations: Sequence[Equation], known: Values, coordinates: Coordinates, start: Array
) -> dict[str, Numbers]:
    """Levenberg-Marquardt from each row of `start`. A row that finds no root is NaN.

    The damping is the squared residual, which copes with redundant equations and spare unknowns.
    """
    point, error = start, np.zeros(len(start))
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            residuals, slopes = linearised(equations, known, coordinates, point)
            slopes = np.where(np.isfinite(slopes), slopes, 0.0)
            norms = np.linalg.norm(slopes, axis=2)
            residuals = np.where(residuals == 0, 0.0, residuals / norms)
            error = np.linalg.norm(residuals, axis=1)
            moving = (error > 1e-13) & (error < 1e100)
            if not moving.any():
                break
            slopes = np.where(moving[:, None, None], slopes / (norms + 1e-300)[..., None], 0.0)
            across = slopes.transpose(0, 2, 1)
            damping = np.where(moving, 0.1 * error**2 + 1e-13, 1.0)[:, None, None]
            pull = across @ np.where(moving[:, None], residuals, 0.0)[..., None]
            step = np.linalg.solve(across @ slopes + damping * np.eye(point.shape[1]), pull)[..., 0]
            point = point - step
            if abs(step).max() < 1e-14:
                break
    return coordinates.values(np.where((error < _CONVERGED)[:, None], point, np.nan))


def is_flat(slopes: Array) -> bool:
    """Whether equations with these slopes are so nearly dependent that noise places their root."""
    if not np.isfinite(slopes).all():
        return False
    rows = slopes / (np.linalg.norm(slopes, axis=1, keepdims=True) + 1e-300)
    return bool(np.linalg.svd(rows, compute_uv=False).min() < _FLAT)


def scan(residual: Callable[[Array], Array], quantity: Quantity, size: float) -> list[float] | None:
    """Every root of one unknown within its limits, or None if a whole stretch is one."""
    grid = _grid(quantity, size)
    heights = np.broadcast_to(residual(grid), grid.shape)
    zero = heights == 0
    if (zero[:-2] & zero[1:-1] & zero[2:]).any():
        return None
    found = [float(x) for x in grid[zero]]
    for low, high in _brackets(residual, grid, heights, zooms=3)[:8]:
        if (root := _narrowed(residual, low, high)) is not None:
            found.append(root)
    return sorted(found)


def nearest_roots(
    residual: Callable[[Array, Array], Array], start: Array
) -> Iterator[tuple[Array, Array]]:
    """For each row, the two nearest roots on each side of its start, with the slope at each.

    `residual` takes trial values, and the row of each. A row with no such root has NaN.
    """
    rows = np.arange(len(start))
    for factors in (_FACTORS, np.r_[1 / _FACTORS, -_FACTORS[:-8:3] / 10]):
        grid = np.outer(start, factors)
        with np.errstate(all="ignore"):
            heights = residual(grid.ravel(), np.repeat(rows, len(factors))).reshape(grid.shape)
            changes = heights[:, :-1] * heights[:, 1:] <= 0
        for _ in range(2):
            if not changes.any():
                break
            first = changes.argmax(axis=1)
            ends = (each[rows, first + end] for each in (grid, heights) for end in (0, 1))
            root, slope = _by_secants(lambda trial: residual(trial, rows), *ends)
            yield np.where(changes[rows, first], root, np.nan), slope
            changes[rows, first] = False


def _by_secants(residual: Callable[[Array], Array], *bracket: Array) -> tuple[Array, Array]:
    last, now, before, here = bracket
    with np.errstate(all="ignore"):
        spread, slope = abs(here - before), (here - before) / (now - last)
        is_bracketed = before * here <= 0
        for _ in range(_SECANTS):
            if not (is_moving := is_bracketed & (abs(here) > _CONVERGED * spread)).any():
                break
            slope = np.where(is_moving, (here - before) / (now - last), slope)
            last, before, now = now, here, np.where(is_moving, now - here / slope, now)
            here = residual(now)
        # A pole changes sign too, but does not pass through zero.
        return np.where(abs(here) <= 1e-4 * spread, now, np.nan), np.where(slope, slope, np.nan)


def _grid(quantity: Quantity, size: float) -> Array:
    low, high = quantity.limits.low, quantity.limits.high
    if quantity.periodic:
        low, high = -np.pi / 2 - 1e-3, np.pi / 2 + 1e-3
    powers = np.logspace(-12, 12, 481)
    if np.isfinite(high - low):
        near_ends = (high - low) * powers[powers < 1e-2][::8]
        points = np.concatenate([np.linspace(low, high, 361), low + near_ends, high - near_ends])
    elif np.isfinite(low):
        points = low + size * np.append(powers, 0.0)
    else:
        points = size * np.concatenate([-powers, [0.0], powers])
    return np.unique(points[quantity.limits.holds(points)])


def _brackets(
    residual: Callable[[Array], Array], grid: Array, heights: Array, zooms: int
) -> list[tuple[float, float]]:
    """Changes of sign, and those that hide in a dip or beside the edge of the domain."""
    signs = np.sign(heights)
    found = [(grid[i], grid[i + 1]) for i in np.flatnonzero(signs[:-1] * signs[1:] < 0)]
    sizes = abs(heights)
    dips = (sizes[1:-1] < 0.999 * sizes[:-2]) & (sizes[1:-1] <= sizes[2:])
    dips &= (signs[:-2] == signs[1:-1]) & (signs[1:-1] == signs[2:])
    edges = np.isnan(heights[:-1]) != np.isnan(heights[1:])
    spans = [(i, i + 2) for i in np.flatnonzero(dips)] + [(i, i + 1) for i in np.flatnonzero(edges)]
    for first, last in spans[:3] if zooms else []:
        finer = np.linspace(grid[first], grid[last], 41)
        found += _brackets(residual, finer, residual(finer), zooms - 1)
    return found


def _narrowed(residual: Callable[[Array], Array], low: float, high: float) -> float | None:
    before = abs(residual(np.array([low, high]))).max()
    for _ in range(9):
        finer = np.linspace(low, high, 65)
        heights = residual(finer)
        changes = np.flatnonzero(np.sign(heights[:-1]) * np.sign(heights[1:]) <= 0)
        if not len(changes):
            return None
        low, high = finer[changes[0]], finer[changes[0] + 1]
    # A pole or a jump changes sign too, but does not pass through zero.
    return float(high) if abs(heights[changes[0]]) < 1e-3 * before else None
