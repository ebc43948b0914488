"""The form of a laboratory test: what it is called, and what its table and its givens hold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from soilgen.models.declarations import Model


@dataclass(frozen=True, eq=False)
class Form:
    name: str
    title: str
    model: Model  # its quantities and options
    # Patterns for a heading, the surest first, each with the columns that its unit picks among.
    # A heading is tried in lower case, both with its spaces and without.
    headings: Sequence[tuple[str, str]]
    needs: str  # the columns that it needs, in words
    givens: str  # the names that it takes beside the table, picks included
    # Columns whose unit bears on no result: the unit to show, and the results in words.
    any_unit: Mapping[str, tuple[str, str]] = field(default_factory=dict, kw_only=True)
    # Columns that are never under 1 %, so that such numbers are fractions.
    above_one_per_cent: str = field(default="", kw_only=True)

    def takes(self, name: str) -> bool:
        return name in self.givens.split()
