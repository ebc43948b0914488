"""What a topic's file offers to the catalogue, and how such offers are found."""

import importlib
import pkgutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from soilgen.relations.declarations import Model
from soilgen.relations.mistakes import Mistake, RoundedConstant


@dataclass(frozen=True)
class Chapter:
    """A topic's file ends with one of these, named `CHAPTER`.

    `place` puts the chapters in the order of the course. A relation is shown and proved under the
    first model that has it, so a chapter goes after those that it borrows from.
    """

    place: int
    models: Sequence[Model] = ()
    mistakes: Sequence[Mistake] = ()
    constants: Sequence[RoundedConstant] = ()
    in_chains_only: Sequence[Model] = ()  # members with nothing to solve by themselves
    # Chains to list before the rest, each with its place among those. None needs this to work.
    featured: Mapping[str, int] = field(default_factory=dict)


def declared_in(package: str, name: str) -> list[Any]:
    """What goes by this name in each file of a package that has it, in the order of the files."""
    files = pkgutil.iter_modules(importlib.import_module(package).__path__)
    modules = (importlib.import_module(f"{package}.{file.name}") for file in files)
    return [getattr(module, name) for module in modules if hasattr(module, name)]
