"""The vocabulary in which a laboratory test is declared."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cache
from typing import TypeAlias

from soilgen.laboratory.bench import Bench
from soilgen.laboratory.forms import Form
from soilgen.laboratory.readings import Readings
from soilgen.laboratory.simulation import Trial
from soilgen.models.declarations import Model
from soilgen.models.quantities import Quantity
from soilgen.solver.planning.numeric_roots import Array
from soilgen.values.reading import Value

# What a student has in place of a value or a column: the name of another, or else how it comes
# from the sound reduction. It is None where the table gives no occasion for the mistake.
Instead: TypeAlias = str | Callable[[Bench], Array | None]


@dataclass(frozen=True, eq=False)
class Misreading:
    """A mistake in a construction. One in a formula is declared beside its relation instead."""

    name: str
    feedback: str
    taken: Mapping[str, Instead] = field(default_factory=dict)  # for what is read off the plot
    plotted: Mapping[str, Instead] = field(default_factory=dict)  # for columns to be worked out

    def values(self, sound: Bench) -> dict[str, Array]:
        return _in_place(self.taken, sound, sound.values, sound.given)

    def columns(self, sound: Bench) -> dict[str, Array]:
        return _in_place(self.plotted, sound, sound.columns, sound.readings.columns)

    def bears_on(self, sound: Bench) -> bool:
        return bool(self.values(sound) or self.columns(sound))


def _in_place(
    others: Mapping[str, Instead], sound: Bench, have: Mapping[str, Array], stated: Container[str]
) -> dict[str, Array]:
    found = {
        name: have.get(other) if isinstance(other, str) else other(sound)
        for name, other in others.items()
        if name in have and name not in stated
    }
    return {name: other for name, other in found.items() if other is not None}


@dataclass(frozen=True, eq=False)
class LabTest(Form):
    """A topic's laboratory file ends with a list of these, named `TESTS`."""

    reduce: Callable[[Bench], None]
    simulate: Callable[[Trial], dict[str, Array]] | None = None
    columns: str = ""  # those of a simulated table, unless a problem names others
    # Givens of a problem that its table takes too: always, or if one of these names is read.
    shares: Mapping[str, str] = field(default_factory=dict)
    # What a solution may use from the plot without printing it, with the test's name for each.
    passed_on: Mapping[str, str] = field(default_factory=dict)
    synonyms: Mapping[str, str] = field(default_factory=dict)  # for what can be asked
    misreadings: Sequence[Misreading] = ()
    _: KW_ONLY
    place: int  # in the order of the course
    # What the instrument reads each simulated column to. One marked * is set beforehand.
    instruments: Mapping[str, str] = field(default_factory=dict)
    # Where each row is a specimen: its cells as givens, with notes of anything done to them.
    specimens: Callable[[Readings, list[str]], Mapping[str, Sequence[Value]]] | None = None
    measured: str = ""  # givens that are worth a warning if no formula uses them
    hints: Mapping[str, str] = field(default_factory=dict)  # to add to such a warning
    # Values of a problem that the table gives too, beyond the results that have the same names.
    implies: Callable[[Bench, Mapping[str, float]], Mapping[str, float]] = lambda *_: {}
    telling: str = ""  # results in which a wrong unit would show


def with_quantities(model: Model, quantities: Mapping[str, Quantity]) -> Model:
    return replace(model, extra={**quantities, **model.extra})


@cache
def beside(model: Model, test: LabTest) -> Model:
    """A problem's model, with names for what is read off its table."""
    return with_quantities(model, test.model.quantities)
