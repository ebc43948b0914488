"""A world, fitted to the names of one formula: its states in numbers, and proofs within it."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from soilgen.errors import SoilgenError, listed
from soilgen.formulas.arithmetic import Numbers
from soilgen.formulas.symbolic import endless_sum
from soilgen.formulas.tree import Equality, names
from soilgen.models.declarations import Model
from soilgen.models.names import indexed, split_index
from soilgen.prover.identities import holds
from soilgen.prover.premises import Premise
from soilgen.prover.samples import AGREEMENT, at_parameters, drawn, in_si, misfit
from soilgen.prover.world import Special, World
from soilgen.values.kinds import ANGLE, RATIO, SHARE

_FEWEST_STATES = 10


class Trial:
    def __init__(
        self, model: Model, world: World, used: Collection[str], specials: Sequence[Special] = ()
    ) -> None:
        self.model, self.world, self.used, self.specials = model, world, tuple(used), specials
        named = {split_index(name)[0] for name in used}
        self._held: dict[Any, Any] = {
            free.symbol: 0
            for name, free in world.free.items()
            if name not in named and (quantity := world.quantity(name)) and quantity.default == 0
        }
        for special in specials:
            self._held |= special.values
        self._values: dict[str, Any] = {}
        if strange := [name for name in used if self._in_world(name) is None]:
            raise SoilgenError(
                f"A formula with {listed(strange)} cannot be judged in the {model.name} model."
            )

        self._shared = self._shared_parameters()

    def _shared_parameters(self) -> set[str]:
        """As in solving: an index sets a shared quantity free, and a bare name holds for all."""
        shared = {symbol.name for symbol in self.model.shared}
        shared |= {symbol.name for special in self.specials for symbol in special.alike}
        in_states = [
            n for n in self.used if split_index(n)[1] is not None and n not in self.world.known
        ]
        for base in (split_index(name)[0] for name in in_states):
            if base in (symbol.name for symbol in self.model.shared):
                shared -= self._behind_value(base)
        for name in (n for n in self.used if in_states and split_index(n)[1] is None):
            own = self._behind_value(name) - shared
            if len(own) > 1:
                raise SoilgenError(
                    f"Give {name} an index: it can differ between the {self.model.word_for(name)}s."
                )
            shared |= own
        return shared

    def _behind_value(self, name: str) -> set[str]:
        """The free parameters that a quantity changes with."""
        value = self._unindexed(name)
        if not value.has(endless_sum):
            return {s.name for s in value.free_symbols}
        at_one = dict.fromkeys(self.world.free, 0.3)
        base = at_parameters(value, at_one)
        return {n for n in at_one if not np.isclose(at_parameters(value, at_one | {n: 0.4}), base)}

    def _unindexed(self, name: str) -> Any:
        own = self._in_world(name)
        assert own is not None
        return sympy.sympify(self.world.value(own), strict=True).subs(self._held)

    @property
    def case(self) -> str:
        return listed(
            filter(None, [self.world.case, *(special.words for special in self.specials)])
        )

    def _in_world(self, name: str) -> str | None:
        """The world's name for a quantity. A world with one state stands for each in turn."""
        base, state = split_index(name)
        found = (name, indexed(base, 1) if state is None else base)
        return next((each for each in found if each in self.world.known), None)

    def value(self, name: str) -> Any:
        if name not in self._values:
            value, state = self._unindexed(name), split_index(name)[1]
            if state is not None and name not in self.world.known:
                apart = (
                    s
                    for s in value.free_symbols
                    if s.name in self.world.free and s.name not in self._shared
                )
                value = value.xreplace(
                    {s: sympy.Symbol(indexed(s.name, state), real=True) for s in apart}
                )
            self._values[name] = value
        return self._values[name]

    @cached_property
    def parameters(self) -> dict[str, str]:
        """The free parameters behind the formula, each with its name in the world."""
        found = {
            s.name for name in self.used for s in self.value(name).free_symbols if not s.is_Dummy
        }
        own = {name: name if name in self.world.free else split_index(name)[0] for name in found}
        order = list(self.world.free)
        return dict(sorted(own.items(), key=lambda pair: (order.index(pair[1]), pair[0])))

    @property
    def is_empty(self) -> bool:
        """Whether the special cases leave nothing to speak of, such as a soil with no strength."""
        lively = self.world.lively
        return lively is not None and not np.any(
            abs(self._raw(8, [lively.name])[lively.name]) > 1e-9
        )

    def fixes(self, name: str) -> bool:
        """Whether the special case leaves a quantity one value only."""
        value = self.value(name)
        if not value.free_symbols or value.has(sympy.zoo, sympy.nan):
            return True
        rows = self._raw(64)[name]
        return bool(np.ptp(rows) <= 1e-12 * abs(rows).max())

    def _raw(self, count: int, more: Collection[str] = ()) -> dict[str, Numbers]:
        random = np.random.default_rng(0)
        free = {name: name for name in self.world.free} | self.parameters
        drawn_values = {
            name: drawn(self.world, self.world.free[own], random.random(count))
            for name, own in free.items()
        }
        return {name: at_parameters(self.value(name), drawn_values) for name in (*self.used, *more)}

    def states(self, count: int, more: Collection[str] = ()) -> dict[str, Numbers]:
        """Possible and usual states, as rows of the formula's quantities and of any more."""
        values = self._raw(count, more)
        kept = self.is_possible(values)
        for name in self.used:
            quantity = self.model.quantities[split_index(name)[0]]
            if (
                quantity.kind in (RATIO, SHARE, ANGLE)
                and (kept & quantity.is_usual(values[name])).sum() > count / 20
            ):
                kept = kept & quantity.is_usual(values[name])
        return {name: rows[kept] for name, rows in values.items()}

    def is_possible(self, values: Mapping[str, Numbers]) -> Numbers:
        limits = (
            self.model.quantities[split_index(n)[0]].limits.holds(values[n]) for n in self.used
        )
        return np.all(list(limits), axis=0)

    def at(self, numbers: Mapping[str, float]) -> dict[str, Numbers]:
        """The formula's quantities where the parameters have these values, in standard units."""
        parameters = {name: np.float64(in_si(self.world, name, n)) for name, n in numbers.items()}
        return {name: at_parameters(self.value(name), parameters) for name in self.used}

    def survives(self, equality: Equality) -> bool:
        """Whether no sampled state refutes it. Where it has no value, a state refutes it."""
        misfits = misfit(equality, self.states(400, set(names(*equality)) - set(self.used)))
        return np.size(misfits) >= _FEWEST_STATES and bool((misfits < AGREEMENT).all())

    def proves(self, equality: Equality) -> bool:
        def put(expression: Any) -> Any:
            return expression.xreplace(
                {s: self.value(s.name) for s in expression.free_symbols if not s.is_Dummy}
            )

        domain = dict(self.world.domain)
        for name, own in self.parameters.items():
            domain[sympy.Symbol(name, real=True)] = domain[self.world.free[own].symbol]
        is_sound = all(map(self.world.is_sound, self._behind(names(*equality))))
        return is_sound and holds(equality, put, domain)

    def _behind(self, used: Collection[str]) -> list[Premise]:
        return self.world.behind(filter(None, map(self._in_world, used)))

    def rests_on_a_law(self) -> bool:
        return any(premise.laws for premise in self._behind(self.used))

    def others(self) -> list[str]:
        """The model's further quantities that this world has."""
        return [
            n
            for n, q in self.model.quantities.items()
            if n in self.world.known and n not in self.used and (q.listed or q.constant)
        ]
