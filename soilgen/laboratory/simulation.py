"""A simulated test: a true soil, some chance, and the instruments that round what is read."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from statistics import NormalDist

import numpy as np

from soilgen.solver.planning.numeric_roots import Array
from soilgen.values.kinds import UnitSystem

CHANCES = 64  # the most that any simulation draws


class Trial:
    """`soil` has what is known of the true soil, in SI. The simulation fills in the rest.

    `wanted` are the results that will be asked for. The readings are taken clear of those that
    are to be read off a curve, or else copying from the table would do as well as plotting.
    """

    def __init__(
        self,
        soil: Mapping[str, float],
        options: Mapping[str, str],
        columns: Sequence[str],
        system: UnitSystem,
        chances: Array,
        wanted: Collection[str] = (),
    ) -> None:
        self.wanted = wanted
        self.soil, self.options, self.columns, self.system = dict(soil), options, columns, system
        self._chances: Iterator[float] = iter(chances)

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * float(next(self._chances))

    def true(self, name: str, low: float, high: float) -> float:
        return self.soil.setdefault(name, self.between(low, high))

    def scatter(self, count: int, deviation: float) -> Array:
        """Errors of reading. A technician would repeat one that was far out, so none is."""
        normal = NormalDist(0, deviation)
        return np.array([normal.inv_cdf(self.between(0.025, 0.975)) for _ in range(count)])


def clearest(series: Sequence[Array], of: Sequence[float]) -> Array:
    """The series of loads or times that keeps farthest, by ratio, from these; else the first."""
    return max(series, key=lambda s: abs(np.log(s[s > 0, None] / of)).min(initial=np.inf))


def moved_off(points: Array, value: float, by: float) -> Array:
    """With any point that is nearer to the value than that moved out, on its own side."""
    return np.where(abs(points - value) < by, value + np.copysign(by, points - value), points)
