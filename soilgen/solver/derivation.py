"""A derivation: rules with one root chosen at each, which can be evaluated over rows."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

import numpy as np

from soilgen.formulas.arithmetic import Numbers, Values, evaluate, wrap
from soilgen.solver.planning.equations import Quantities
from soilgen.solver.planning.numeric_roots import Coordinates, converge
from soilgen.solver.planning.rules import Root, Rule


@dataclass(frozen=True)
class Link:
    rule: Rule
    root: Root
    # Roots that were passed over: those that fit too, and those that the other relations rule out.
    rivals: tuple[float, ...] = ()

    @property
    def target(self) -> str:
        return self.rule.target


@dataclass(frozen=True)
class Derivation:
    links: tuple[Link, ...]
    quantities: Quantities

    def leading_to(self, wanted: Iterable[str], known: Collection[str] = ()) -> "Derivation":
        """Only the links that the wanted variables need."""
        needed, kept = set(wanted), []
        for link in reversed(self.links):
            if link.target in needed and link.target not in known:
                needed.update(link.rule.inputs)
                kept.append(link)
        return Derivation(tuple(reversed(kept)), self.quantities)

    @property
    def inputs(self) -> list[str]:
        """The variables that it starts from."""
        derived = {link.target for link in self.links}
        used = dict.fromkeys(name for link in self.links for name in link.rule.inputs)
        return [name for name in used if name not in derived]

    @property
    def doubles_back(self) -> bool:
        """On a route that uses one law forwards and then backwards, much fits by chance."""
        laws = [(e.relation.reason, e.state) for link in self.links for e in link.rule.equations]
        return len(set(laws)) < len(laws)

    def with_links(self, *others: Link) -> "Derivation":
        """With these in place of the links that have the same targets."""
        swaps = {link.target: link for link in others}
        return Derivation(tuple(swaps.get(k.target, k) for k in self.links), self.quantities)

    def evaluate(
        self, given: Values, swap: Callable[[str, Numbers], Numbers] | None = None
    ) -> dict[str, Numbers]:
        """Every variable for each row, NaN where the route does not hold.

        `swap` may change each result before the later steps use it.
        """
        values = dict(given)
        for link in self.links:
            value = self._followed(link, values)
            for name, assumed in link.rule.assumes:
                value = np.where(abs(values[name] - assumed) <= 1e-9 * abs(assumed), value, np.nan)
            if self.quantities[link.target].periodic:
                with np.errstate(invalid="ignore"):
                    value = wrap(value)
            values[link.target] = swap(link.target, value) if swap else value
        return values

    def _followed(self, link: Link, values: Values) -> Numbers:
        rule = link.rule
        if link.root.formula is not None:
            return evaluate(link.root.formula, values)
        start = dict(link.root.together)
        sizes = {name: abs(value) or 1.0 for name, value in start.items()}
        coordinates = Coordinates(list(start), self.quantities, sizes)
        known = {name: values[name] for name in rule.inputs}
        rows = np.broadcast_shapes((1,), *map(np.shape, known.values()))
        point = np.repeat(coordinates.point(start), rows[0], axis=0)
        return converge(rule.numeric_form, known, coordinates, point)[rule.target]
