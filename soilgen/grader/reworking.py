"""One question worked again for a whole class: from their own answers, or with a mistake in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from soilgen.errors import BadFile
from soilgen.issued.problems import Misstep, SetProblem
from soilgen.issued.questions import SetQuestion
from soilgen.solver.derivation import Derivation
from soilgen.solver.equations import Condition
from soilgen.solver.numeric import Array


@dataclass(frozen=True)
class Reworked:
    """A value for each of some scripts, in SI; NaN for a script to which it does not apply."""

    values: list[float]
    slack: list[float]  # how far the rounding of their own answers can move it
    own: tuple[str, ...] = ()  # the answers of theirs that it uses, where they gave them
    misstep: Misstep | None = None


class Reworking:
    def __init__(self, problem: SetProblem, questions: Sequence[SetQuestion]) -> None:
        self.problem, self._questions = problem, questions
        self._own: dict[str, Array] = {}
        self._rounding: dict[str, Array] = {}

    def note(self, name: str, values: Sequence[float], rounding: Sequence[float]) -> None:
        """The class's answers to a part, in SI, with NaN where there is none to follow."""
        self._own[name], self._rounding[name] = np.array(values), np.array(rounding)

    def has_own(self, name: str, row: int) -> bool:
        return name in self._own and not np.isnan(self._own[name][row])

    def behind(self, name: str, derivation: Derivation | None = None) -> list[str]:
        """What an answer is worked out from."""
        route = (derivation or self.problem.derivation).leading_to([name])
        return [*route.inputs, *(link.target for link in route.links[:-1])]

    def steps_of(self, misstep: Misstep, name: str) -> frozenset[str]:
        """The steps of a mistake that bear on an answer."""
        return frozenset(link.target for link in misstep.links) & {name, *self.behind(name)}

    def followed(self, name: str, rows: Array) -> Iterator[Reworked]:
        """By each sound route, from all of their earlier answers and then from fewer."""
        usual = self.problem.derivation
        ways: list[tuple[Derivation, Sequence[Condition]]] = [(usual, ())]
        ways += [
            (usual.with_links(case.link), case.conditions)
            for case in self.problem.other_cases
            if case.link.target in (name, *self.behind(name))
        ]
        ways += [(route, ()) for route in self.problem.routes.get(name, [])]
        for derivation, conditions in ways:
            own = self._used(name, derivation, rows)
            for count in dict.fromkeys(n for n in (len(own), len(own) - 1, 1) if 0 < n <= len(own)):
                for some in combinations(own, count):
                    yield self._worked(name, derivation, rows, some, conditions)

    def with_own(self, name: str, rows: Array) -> Reworked:
        """By the usual route, from all that they gave, this very quantity included."""
        own = (*self._used(name, self.problem.derivation, rows), *[name] * (name in self._own))
        return self._worked(name, self.problem.derivation, rows, own)

    def mistaken(self, name: str, rows: Array) -> Iterator[Reworked]:
        """Each mistake that bears on it: made with their own answers, and with the right ones."""
        for misstep in (m for m in self.problem.missteps if self.steps_of(m, name)):
            derivation = self.problem.derivation.with_links(*misstep.links)
            for own in dict.fromkeys([self._used(name, derivation, rows), ()]):
                found = self._worked(name, derivation, rows, own)
                yield Reworked(found.values, found.slack, own, misstep)

    @cached_property
    def _true(self) -> dict[str, Array]:
        try:
            known = {
                n: np.array([q.known[n] for q in self._questions]) for n in self._questions[0].known
            }
        except KeyError as missing:
            raise BadFile(f"The key is damaged: a paper does not give {missing}.") from None
        size = len(self._questions)
        return {
            name: np.broadcast_to(value, size) for name, value in self.problem.values(known).items()
        }

    def _used(self, name: str, derivation: Derivation, rows: Array) -> tuple[str, ...]:
        behind = self.behind(name, derivation)
        return tuple(
            n for n, own in self._own.items() if n in behind and not np.isnan(own[rows]).all()
        )

    def _worked(
        self,
        name: str,
        derivation: Derivation,
        rows: Array,
        some: Sequence[str],
        conditions: Sequence[Condition] = (),
    ) -> Reworked:
        wanted = [name, *(other for condition in conditions for other in condition.names)]
        route = derivation.leading_to(wanted)
        derived = {link.target for link in route.links}
        if not {*route.inputs, *wanted} <= self._true.keys() | derived:
            return Reworked([np.nan] * len(rows), [0.0] * len(rows))

        def result(nudged: str = "") -> Array:
            def swap(target: str, value: Array) -> Array:
                if target not in some:
                    return value
                own = self._own[target][rows] * (
                    1 + self._rounding[target][rows] * (target == nudged)
                )
                return np.where(np.isnan(own), value, own)

            start = {
                n: swap(n, self._true[n][rows])
                for n in (*route.inputs, *wanted)
                if n not in derived
            }
            values = route.evaluate(start, swap)
            holds = np.ones(len(rows), dtype=bool)
            for condition in conditions:
                holds &= condition.holds(values)
            return np.where(holds, np.broadcast_to(values[name], len(rows)), np.nan)

        with np.errstate(all="ignore"):
            values = result()
            slack = sum(
                (np.nan_to_num(abs(result(other) - values), posinf=0) for other in some), 0 * rows
            )
        return Reworked(values.tolist(), slack.tolist(), tuple(some))
