"""A simulated test: a true soil, some chance, and the instruments that round what is read."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import NormalDist

import numpy as np

from soilgen.solver.numeric import Array
from soilgen.values.kinds import UnitSystem

CHANCES = 64  # the most that any simulation draws


class Trial:
    """`soil` has what is known of the true soil, in SI. The simulation fills in the rest."""

    def __init__(
        self,
        soil: Mapping[str, float],
        options: Mapping[str, str],
        columns: Sequence[str],
        system: UnitSystem,
        chances: Array,
    ) -> None:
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
