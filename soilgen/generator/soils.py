"""Named types of soil, whose properties are drawn so that they belong together."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from soilgen.errors import unknown
from soilgen.records.fields import read_toml
from soilgen.relations.declarations import Model
from soilgen.relations.names import split_index
from soilgen.solver.question import quantity_of
from soilgen.values.reading import read_value

_ALIKE = {"e_0": "e", "e_i": "e", "A_f": "A"}


@cache
def _soils() -> Mapping[str, Mapping[str, list[Any]]]:
    return read_toml(Path(__file__).with_name("soils.toml"))


def soil_named(text: object) -> str:
    name = str(text).strip().lower().replace(" ", "_").replace("-", "_")
    if name not in _soils():
        raise unknown("soil named", text, _soils())
    return name


def place_of(soils: Sequence[str], name: str) -> int:
    """Which of a problem's soils a variable belongs to: that of its state, or else the last."""
    return min(split_index(name)[1] or len(soils), len(soils)) - 1


def run_of(soils: Sequence[str], model: Model, name: str) -> tuple[float, float] | None:
    """A property at the two extremes of its soil's type, in SI. The first may be the greater."""
    base = split_index(name)[0]
    ends = _soils()[soils[place_of(soils, name)]].get(_ALIKE.get(base, base)) if soils else None
    if ends is None:
        return None
    first, last = (read_value(end, quantity_of(model, name).kind).si for end in ends)
    return first, last
