"""A world: every quantity of a model as an exact expression in a few free parameters."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache, cached_property
from typing import Any

import sympy

from soilgen.formulas.symbolic import as_sympy
from soilgen.formulas.tree import Equality
from soilgen.models.names import split_index
from soilgen.models.quantities import Quantity, Sheet
from soilgen.prover.identities import holds
from soilgen.prover.normal_form import Domain, is_zero_in_each_mode
from soilgen.prover.premises import Free, Premise


@dataclass(frozen=True)
class Special:
    """A customary special case, as values of free parameters."""

    words: str
    values: Mapping[Any, Any]
    alike: tuple[Any, ...] = ()  # parameters that are the same in all states


@dataclass(frozen=True, eq=False)
class World:
    sheet: Sheet
    steps: Sequence[Free | Premise]
    case: str = ""  # what sets it apart from the model's other worlds
    proves: str = "*"  # patterns for the names of the relations that are proved in it
    specials: Sequence[Special] = ()
    lively: Any = None  # special cases that together make this zero leave nothing to speak of
    empirical: Collection[Any] = ()  # any relation with one of these is a fit to tests

    def covers(self, relation: str) -> bool:
        return any(fnmatchcase(relation, pattern) for pattern in self.proves.split())

    def quantity(self, name: str) -> Quantity | None:
        return self.sheet.quantities.get(split_index(name)[0])

    @cached_property
    def free(self) -> dict[str, Free]:
        return {step.symbol.name: step for step in self.steps if isinstance(step, Free)}

    @cached_property
    def premises(self) -> list[Premise]:
        return [step for step in self.steps if isinstance(step, Premise)]

    @cached_property
    def known(self) -> set[str]:
        return {*self.free, *(target for premise in self.premises for target in premise.targets)}

    @cached_property
    def domain(self) -> Domain:
        found = {}
        for name, free in self.free.items():
            quantity = self.quantity(name)
            limits = (quantity.limits.low, quantity.limits.high) if quantity else (0.0, math.inf)
            found[free.symbol] = free.within or limits
        return found

    def behind(self, wanted: Iterable[str]) -> list[Premise]:
        """The premises that these names rest on, in order."""
        needed, found = set(wanted), []
        for premise in reversed(self.premises):
            if needed & set(premise.targets):
                needed.update(premise.names, premise.grounds)
                found.append(premise)
        return found[::-1]

    def value(self, name: str) -> Any:
        if name not in self._values:
            premise = next(premise for premise in self.premises if name in premise.targets)
            self._values[name] = self.put_into(results(premise)[name])
        return self._values[name]

    def put_into(self, expression: Any) -> Any:
        return expression.xreplace(
            {
                s: self.value(s.name)
                for s in expression.free_symbols
                if s.name in self.known and not s.is_Dummy
            }
        )

    def satisfies(self, equality: Equality) -> bool:
        return holds(equality, self.put_into, self.domain)

    def is_sound(self, premise: Premise) -> bool:
        """Whether what was solved for, or guessed, does satisfy the premise's equations."""
        if premise not in self._soundness:
            self._soundness[premise] = premise.method not in ("solved", "confirmed") or all(
                self.satisfies(pair)
                if premise.root is None
                else is_zero_in_each_mode(
                    self.put_into(as_sympy(("sub", *pair))), as_sympy(premise.root), self.domain
                )
                for pair in premise.equations
            )
        return self._soundness[premise]

    @cached_property
    def _values(self) -> dict[str, Any]:
        return {name: free.symbol for name, free in self.free.items()}

    @cached_property
    def _soundness(self) -> dict[Premise, bool]:
        return {}


@cache
def results(premise: Premise) -> dict[str, Any]:
    """The premise's targets, in terms of what came before."""
    if premise.method != "solved":
        return dict(zip(premise.targets, map(as_sympy, premise.values), strict=True))
    equations = [
        sympy.together(as_sympy(("sub", *pair))).as_numer_denom()[0] for pair in premise.equations
    ]
    matrix, right = sympy.linear_eq_to_matrix(
        [sympy.expand(e) for e in equations], [as_sympy(t) for t in premise.targets]
    )
    solved = matrix.adjugate(method="berkowitz") * right / matrix.det(method="berkowitz")
    return dict(zip(premise.targets, solved, strict=True))
