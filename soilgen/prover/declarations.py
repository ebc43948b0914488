"""How a file of premises says which models it serves."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

from soilgen.models.declarations import Model
from soilgen.models.names import split_index
from soilgen.prover.world import World

# The worlds in all of which an identity has to hold, and the further cases that there are.
Cases = tuple[Sequence[World], Sequence[World]]


@dataclass(frozen=True)
class Chart:
    """The worlds of one model. A file of premises ends with a list of these, named `CHARTS`."""

    model: Model
    worlds: Sequence[World]  # a relation is proved in the first that covers it and has its names
    # From the names in a typed formula to where it is judged, if that is not in all the worlds.
    for_formula: Callable[[Collection[str]], Cases] | None = None
    links: Sequence[World] = ()  # for the relations by which it takes from another in a chain


def bases_of(names: Iterable[str]) -> set[str]:
    return {split_index(name)[0] for name in names}
