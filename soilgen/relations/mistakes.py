"""A mistake that students make: a way to bend some relations, with a sentence of feedback."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any

from soilgen.formulas.symbolic import as_tree
from soilgen.formulas.tree import PI, Equality, Tree, operands, operation
from soilgen.relations.declarations import Relation
from soilgen.values.units import size


@dataclass(frozen=True, eq=False)
class Mistake:
    """Declare it with evaluation off. One name may be declared once for each form that it takes."""

    name: str
    feedback: str
    relations: str  # patterns for the names of the relations that it bends
    swaps: Mapping[Any, Any] = field(default_factory=dict)  # parts, and what is written for each
    right_side: Any = None  # or, what is written for the whole right side
    rewrite: Callable[[Tree], Tree | None] | None = None  # or, a change to any part that it takes

    def bent(self, relation: Relation) -> Equality | None:
        """The relation as the student writes it, if this mistake bears on it."""
        if not any(fnmatchcase(relation.name, pattern) for pattern in self.relations.split()):
            return None
        if self.right_side is not None:
            return relation.sides[0], as_tree(self.right_side)
        rewrite = (
            self.rewrite or {as_tree(old): as_tree(new) for old, new in self.swaps.items()}.get
        )

        def changed(tree: Tree) -> Tree:
            if (new := rewrite(tree)) is not None:
                return new
            return (tree[0], *map(changed, tree[1:])) if isinstance(tree, tuple) else tree

        left, right = map(changed, relation.sides)
        return None if (left, right) == relation.sides else (left, right)


@dataclass(frozen=True, eq=False)
class RoundedConstant:
    """A round value that is used in place of the one that the paper states."""

    name: str
    feedback: str
    values: Mapping[str, tuple[float, str]]  # each constant's, in the unit in which it is round

    def taken_for(self, units: Mapping[str, str]) -> dict[str, float]:
        """In SI, for those that a paper gives in such a unit."""
        return {
            name: number * size(unit)
            for name, (number, unit) in self.values.items()
            if units.get(name) == unit
        }


def degrees_as_radians(tree: Tree) -> Tree | None:
    if operation(tree) in ("asin", "acos", "atan", "atan2"):
        return ("div", ("mul", PI, tree), 180)
    if operation(tree) not in ("sin", "cos", "tan"):
        return None
    return (operation(tree), ("div", ("mul", 180, operands(tree)[0]), PI))


def natural_logarithm(tree: Tree) -> Tree | None:
    return ("log", *operands(tree)) if operation(tree) == "log10" else None
