"""The unit, symbol and digits in which each variable of a question is shown."""

from collections.abc import Mapping
from functools import cached_property

from soilgen.formulas.notation import Label
from soilgen.relations.declarations import Model
from soilgen.relations.names import split_index
from soilgen.relations.quantities import Quantity
from soilgen.solver.question import quantity_of
from soilgen.values.choice import fitting_unit
from soilgen.values.kinds import Kind, UnitSystem
from soilgen.values.printing import rounded, with_unit
from soilgen.values.reading import Value
from soilgen.values.units import size, system_of


class Display:
    def __init__(
        self, model: Model, given: Mapping[str, Value], wanted: Mapping[str, str | None]
    ) -> None:
        self.model, self.given, self.asked = model, given, tuple(wanted)
        self.wanted = {name: unit for name, unit in wanted.items() if unit is not None}

    def quantity(self, name: str) -> Quantity:
        return quantity_of(self.model, name)

    def label(self, name: str) -> Label:
        return Label(self.quantity(name).symbol, split_index(name)[1])

    @cached_property
    def in_use(self) -> list[tuple[Kind, str]]:
        """The units of the givens. A zero can be written with any unit, so it comes last."""
        ordered = sorted(self.given.items(), key=lambda item: item[1].number == 0)
        return [(self.quantity(name).kind, value.unit) for name, value in ordered]

    @cached_property
    def system(self) -> UnitSystem:
        return system_of(unit for _, unit in self.in_use)

    def asked_unit(self, name: str) -> str | None:
        return self.wanted.get(name, self.wanted.get(split_index(name)[0]))

    def unit(self, name: str, si: float) -> str:
        if (asked := self.asked_unit(name)) is not None:
            return asked
        if name in self.given and si:
            return self.given[name].unit
        kind, (base, state) = self.quantity(name).kind, split_index(name)
        alike = [n for n, value in self.given.items() if self.quantity(n).kind is kind and value.si]
        alike.sort(key=lambda n: (split_index(n)[0] != base, split_index(n)[1] != state))
        nearest = [(kind, self.given[n].unit) for n in alike]
        return fitting_unit(kind, si, self.system, nearest + self.in_use)

    def amount(self, name: str, si: float) -> str:
        unit = self.unit(name, si)
        return with_unit(rounded(si / size(unit)), unit)

    def stated(self, name: str, si: float) -> str:
        """Such as `e = 0.63`: a given as it was typed."""
        is_given = name in self.given and self.given[name].si == si
        return f"{name} = {self.given[name] if is_given else self.amount(name, si)}"
