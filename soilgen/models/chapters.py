"""What a file of relations offers to the catalogue."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from soilgen.models.declarations import Model
from soilgen.models.mistakes import Mistake, RoundedConstant


@dataclass(frozen=True)
class Diagram:
    """A drawing to scale by which students may answer, with the names of what it shows."""

    ruled: Sequence[str] = ()  # the intercepts and slopes of lines through what is plotted
    measured: Sequence[str] = ()  # lengths and angles that can be scaled off


@dataclass(frozen=True)
class Chapter:
    """A file of relations ends with one of these, named `CHAPTER`.

    `place` puts the chapters in the order of the course. A relation is shown and proved under the
    first model that has it, so a chapter goes after those that it borrows from.
    """

    place: int
    models: Sequence[Model] = ()
    mistakes: Sequence[Mistake] = ()
    constants: Sequence[RoundedConstant] = ()
    diagrams: Sequence[Diagram] = ()
    in_chains_only: Sequence[Model] = ()  # members with nothing to solve by themselves
    # Chains to list before the rest, each with its place among those. None needs this to work.
    featured: Mapping[str, int] = field(default_factory=dict)
