"""How far results can move when the givens move within their printed digits."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from soilgen.solver.derivation import Derivation
from soilgen.solver.planning.numeric_roots import Array
from soilgen.values.reading import Value

_STEP = 1e-6


def half_unit(value: Value) -> float:
    """In SI. A zero is exact: `c = 0` does not mean anything up to a half."""
    return value.half_unit * value.si / value.number if value.number else 0.0


class Sensitivity:
    def __init__(self, derivation: Derivation, given: Mapping[str, Value]) -> None:
        self.derivation, self.given = derivation, given
        fixed = {name for link in derivation.links for name, _ in link.rule.assumes}
        self.loose = [name for name, value in given.items() if value.si and name not in fixed]

    def slopes(self, name: str) -> Array:
        """The change in a variable for a unit relative change in each loose given."""
        count = len(self.loose)
        rows = np.broadcast_to(self._rows[name], 2 * count + 1)
        with np.errstate(invalid="ignore"):
            up, down = rows[1 : count + 1] - rows[0], rows[0] - rows[count + 1 :]
            slopes = np.where(
                np.isfinite(up), np.where(np.isfinite(down), (up + down) / 2, up), down
            )
        return np.where(np.isfinite(slopes), slopes, 0.0) / _STEP

    def band(self, name: str, widest: float) -> float:
        """The most that rounding explains, if no given is out by more than the share `widest`."""
        shares = [min(half_unit(self.given[n]) / abs(self.given[n].si), widest) for n in self.loose]
        return float(abs(self.slopes(name)) @ np.array(shares))

    @cached_property
    def _rows(self) -> Mapping[str, Array]:
        count = len(self.loose)
        factors = 1 + _STEP * np.vstack([np.zeros(count), np.eye(count), -np.eye(count)])
        rows: dict[str, Array] = {name: value.si for name, value in self.given.items()}
        rows |= {name: rows[name] * factors[:, i] for i, name in enumerate(self.loose)}
        return self.derivation.evaluate(rows)
