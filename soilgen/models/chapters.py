"""What a file of relations offers to the catalogue."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from soilgen.models.declarations import Model, Relation
from soilgen.models.mistakes import Mistake, RoundedConstant


@dataclass(frozen=True)
class Diagram:
    """A drawing to scale by which students may answer, with the names of what it shows."""

    ruled: Sequence[str] = ()  # the intercepts and slopes of lines through what is plotted
    measured: Sequence[str] = ()  # lengths and angles that can be scaled off


@dataclass(frozen=True)
class Scaled:
    """How a quantity is measured on a drawing, in place of being worked out."""

    found: str
    how: str
    plotted: str  # what the drawing needs, in every state


@dataclass(frozen=True)
class Method:
    """A way of solving that a problem can ask for. Of two steps, the readier is taken."""

    name: str
    steps: Sequence[Scaled] = ()
    options: Mapping[str, str] = field(default_factory=dict)  # of the model, that it comes down to


@dataclass(frozen=True)
class Aid:
    """Formulas that a paper prints with any question whose working uses one of `when`."""

    when: Sequence[Relation]
    relations: Sequence[Relation]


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
    methods: Sequence[Method] = ()
    aids: Sequence[Aid] = ()
    in_chains_only: Sequence[Model] = ()  # members with nothing to solve by themselves
    # Chains to list before the rest, each with its place among those. None needs this to work.
    featured: Mapping[str, int] = field(default_factory=dict)
