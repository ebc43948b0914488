"""The valid routes to a step: from the givens alone, and from results that came before."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from soilgen.formulas.tree import Tree, names, substituted
from soilgen.solver.answers import Answer
from soilgen.solver.derivation import Derivation
from soilgen.solver.planning.planner import Banned
from soilgen.solver.planning.reference_state import Point
from soilgen.solver.walk import Path, paths

_LAST_STEPS = 5  # how many different last steps are tried
_FORCED = 8  # how many earlier values are each forced into a route


@dataclass(frozen=True)
class Routes:
    answer: Answer

    @property
    def state(self) -> Point:
        """The right value of everything that the givens determine."""
        return self.answer.state

    def best(self, target: str) -> Derivation:
        """The customary route from the givens."""
        found = self._planned(target, list(self.answer.setting.known))
        return found or self.answer.derivation.leading_to([target])

    def spelt_out(self, tree: Tree, known: Sequence[str]) -> Tree | None:
        """The formula in terms of the known alone, if closed forms lead from them to the rest."""
        for name in (name for name in names(tree) if name not in known):
            route = self._planned(name, known) if name in self.state else None
            if route is None or any(link.root.formula is None for link in route.links):
                return None
            for link in reversed(route.links):
                tree = substituted(tree, {link.target: link.root.formula or 0})
        return tree

    def each(self, target: str, earlier: Sequence[str]) -> Iterator[Derivation]:
        """`earlier` has the names that were printed before, the likeliest to be used first."""
        seen = set()
        usable = [name for name in earlier if name != target and name in self.state]
        for route in self._all(target, usable):
            # No author works out a given from a result in order to use it again.
            is_sensible = not any(link.target in self.answer.setting.known for link in route.links)
            if is_sensible and (key := tuple(link.rule for link in route.links)) not in seen:
                seen.add(key)
                yield route

    def _all(self, target: str, earlier: list[str]) -> Iterator[Derivation]:
        setting, system = self.answer.setting, self.answer.outcome.path.system
        givens, banned = list(setting.known), Banned()
        for _ in range(_LAST_STEPS):
            if not (route := self._planned(target, [*givens, *earlier], banned)):
                break
            yield route
            last = route.links[-1].rule
            banned |= {(target, last.equations[0] if len(last.unknowns) == 1 else None)}
        # With the givens that it makes redundant left out, a route has to use an earlier value.
        rank = system.planner(setting.pins).rank
        for name in earlier[:_FORCED]:
            for order in (givens, givens[::-1]):
                if route := self._planned(target, rank.independent([*setting.exact, name, *order])):
                    yield route
            if route := self._planned(target, [*givens, name]):
                yield route

    def _planned(
        self, target: str, known: Sequence[str], banned: Banned = frozenset()
    ) -> Derivation | None:
        state, setting = self.state, self.answer.setting
        values = {name: state[name] for name in known if name != target}
        start = Path(self.answer.outcome.path.system, values, setting.pins, banned=banned)
        derivation = next(paths(start, [target], near=state)).derivation.leading_to([target])
        return derivation if derivation.links else None
