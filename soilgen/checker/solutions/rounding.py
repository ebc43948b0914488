"""What rounding can do to a route: to its intermediates, to π and to g."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from soilgen.formulas.arithmetic import Numbers, to_three_figures
from soilgen.formulas.tree import PI
from soilgen.solver.altered_derivations import with_marked_lookups, with_nodes
from soilgen.solver.derivation import Derivation
from soilgen.solver.display import Display
from soilgen.values.kinds import SHARE
from soilgen.values.units import size

ROUND_PI = {"3.14": 3.14, "22/7": 22 / 7}
# The unit weight of water as books round it, in the systems of units that they do so in.
ROUND_WATER = {
    "g as 9.8": (9.8, "kN/m^3", ("SI", "metric")),
    "γw as 62.4 pcf": (62.4, "lbf/ft^3", ("US",)),
    "γw as 62.5 pcf": (62.5, "lbf/ft^3", ("US",)),
}
WATER_AS_TEN = 10_000.0
_MOST_IN_FULL, _SAMPLED = 5, 300


@dataclass(frozen=True)
class Printed:
    """A printed result in SI, with one unit in its last digit."""

    value: float
    unit: float
    period: float = 0.0

    def off(self, other: Numbers) -> Numbers:
        gap = self.value - other
        return (gap + self.period / 2) % self.period - self.period / 2 if self.period else gap

    def is_rounding_of(self, other: Numbers, units: float = 0.5) -> bool:
        return bool(
            abs(self.off(other)) <= units * self.unit * (1 + 1e-6) + 1e-11 * abs(self.value)
        )

    def is_one_unit_from(self, other: float) -> bool:
        """With few figures a unit is a lot, so only rounding the wrong way is allowed them."""
        units = abs(self.value) / self.unit if self.unit else math.inf
        return self.is_rounding_of(other, 1.5 if units >= 99.5 else 0.999 if units >= 9.5 else 0.5)

    def is_within(self, results: Numbers) -> bool:
        """Whether it is a rounding, or a truncation, of something between the results."""
        gaps = self.off(results[np.isfinite(results)]) * math.copysign(1, self.value)
        return bool(len(gaps)) and gaps.min() <= 0.5 * self.unit and gaps.max() > -self.unit


def result_of(route: Derivation, values: Mapping[str, Numbers]) -> float:
    return float(np.ravel(route.evaluate(values)[route.links[-1].target])[0])


def with_pi(route: Derivation, pi: float) -> Derivation:
    return with_nodes(route, lambda node: pi if node == PI else node)


def rounded_results(
    route: Derivation,
    values: Mapping[str, float],
    printed: Collection[str],
    display: Display,
    *,
    truncating: bool,
) -> Numbers:
    """The route's result with each intermediate kept, rounded or truncated to three figures.

    The intermediates are the results on the way, the printed values that it starts from, and the
    sines and logarithms that would be looked up.
    """
    target, (marked, sites) = route.links[-1].target, with_marked_lookups(route, "figures")
    starts = [name for name in route.inputs if name in printed]
    sites += [*starts, *(link.target for link in route.links[:-1])]
    ways = dict(zip(sites, _ways(len(sites), 3 if truncating else 2).T, strict=True))

    def swap(name: str, value: Numbers) -> Numbers:
        if name == target:
            return value
        is_share = display.quantity(name).kind is SHARE
        unit = (
            1.0 if is_share else size(display.unit(name, float(np.nan_to_num(np.ravel(value)[0]))))
        )
        return to_three_figures(value / unit, ways[name]) * unit

    rows = {**values, **{name: swap(name, values[name]) for name in starts}}
    rows |= {name: way for name, way in ways.items() if name.startswith("#")}
    return np.ravel(marked.evaluate(rows, swap)[target])


def _ways(sites: int, ways: int) -> Numbers:
    if sites <= _MOST_IN_FULL:
        return np.array(list(product(range(ways), repeat=sites)))
    alike = np.repeat(np.arange(ways)[:, None], sites, axis=1)
    return np.vstack([alike, np.random.default_rng(0).integers(ways, size=(_SAMPLED, sites))])
