"""The vocabulary in which a laboratory test is declared."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

from soilgen.relations.declarations import Model
from soilgen.relations.quantities import Quantity
from soilgen.solver.numeric import Array

if TYPE_CHECKING:
    from soilgen.laboratory.bench import Bench
    from soilgen.laboratory.simulation import Trial

# What a student has in place of a value or a column: the name of another, or else how it comes
# from the sound reduction. It is None where the table gives no occasion for the mistake.
Instead: TypeAlias = "str | Callable[[Bench], Array | None]"


@dataclass(frozen=True, eq=False)
class Misreading:
    """A mistake in a construction. One in a formula is declared beside its relation instead."""

    name: str
    feedback: str
    taken: Mapping[str, Instead] = field(default_factory=dict)  # for what is read off the plot
    plotted: Mapping[str, Instead] = field(default_factory=dict)  # for columns to be worked out

    def values(self, sound: "Bench") -> dict[str, Array]:
        return _in_place(self.taken, sound, sound.values, sound.given)

    def columns(self, sound: "Bench") -> dict[str, Array]:
        return _in_place(self.plotted, sound, sound.columns, sound.readings.columns)

    def bears_on(self, sound: "Bench") -> bool:
        return bool(self.values(sound) or self.columns(sound))


def _in_place(
    others: Mapping[str, Instead], sound: "Bench", have: Mapping[str, Array], stated: Container[str]
) -> dict[str, Array]:
    found = {
        name: have.get(other) if isinstance(other, str) else other(sound)
        for name, other in others.items()
        if name in have and name not in stated
    }
    return {name: other for name, other in found.items() if other is not None}


@dataclass(frozen=True, eq=False)
class LabTest:
    name: str
    title: str
    model: Model  # its quantities and options
    # Patterns for a heading, the surest first, each with the columns that its unit picks among.
    # A heading is tried in lower case, both with its spaces and without.
    headings: Sequence[tuple[str, str]]
    needs: str  # the columns that it needs, in words
    givens: str  # the names that it takes beside the table, picks included
    reduce: Callable[["Bench"], None]
    simulate: Callable[["Trial"], dict[str, Array]] | None = None
    columns: str = ""  # those of a simulated table, unless a problem names others
    # Givens of a problem that its table takes too: always, or if one of these names is read.
    shares: Mapping[str, str] = field(default_factory=dict)
    # What a solution may use from the plot without printing it, with the test's name for each.
    passed_on: Mapping[str, str] = field(default_factory=dict)
    synonyms: Mapping[str, str] = field(default_factory=dict)  # for what can be asked
    misreadings: Sequence[Misreading] = ()

    def takes(self, name: str) -> bool:
        return name in self.givens.split()


def with_quantities(model: Model, quantities: Mapping[str, Quantity]) -> Model:
    return replace(model, extra={**quantities, **model.extra})


@cache
def beside(model: Model, test: LabTest) -> Model:
    """A problem's model, with names for what is read off its table."""
    return with_quantities(model, test.model.quantities)
