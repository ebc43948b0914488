"""The vocabulary in which a laboratory test is declared."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING

from soilgen.relations.declarations import Model
from soilgen.relations.quantities import Quantity
from soilgen.solver.numeric import Array

if TYPE_CHECKING:
    from soilgen.laboratory.bench import Bench
    from soilgen.laboratory.simulation import Trial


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

    def takes(self, name: str) -> bool:
        return name in self.givens.split()


def with_quantities(model: Model, quantities: Mapping[str, Quantity]) -> Model:
    return replace(model, extra={**quantities, **model.extra})


@cache
def beside(model: Model, test: LabTest) -> Model:
    """A problem's model, with names for what is read off its table."""
    return with_quantities(model, test.model.quantities)
