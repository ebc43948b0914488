"""A worked solution as it was printed. See docs/checking.md for the file."""

import re
from dataclasses import dataclass
from pathlib import Path

from soilgen.errors import BadFile, UnreadableValue, WrongKindOfUnit, located, quoted
from soilgen.records.fields import Fields, read_toml
from soilgen.relations.catalogue import model_named
from soilgen.relations.declarations import Model
from soilgen.solver.question import quantity_of, read_name
from soilgen.values.numerals import Numeral, normalise, split_numeral
from soilgen.values.reading import Value, read_value

MOST_STEPS = 200


@dataclass(frozen=True)
class PrintedStep:
    name: str
    shown: tuple[str, ...]  # the formula or the arithmetic before the result
    result: str
    numeral: Numeral
    value: Value | None  # none if the unit is missing, or is of the wrong kind
    unit_fault: str
    is_off_a_graph: bool


@dataclass(frozen=True)
class SolutionFile:
    title: str
    model: Model
    given: list[tuple[str, str]]
    options: dict[str, str]
    steps: list[PrintedStep]


def read_solution(path: Path) -> SolutionFile:
    table = read_toml(path)
    with located(path):
        fields = Fields(table, ("title", "model", "given", "steps", "options"))
        model = model_named(fields.get("model", str))
        lines = _lines(fields, "steps")
        if not 0 < len(lines) <= MOST_STEPS:
            raise BadFile(f"a solution needs from 1 to {MOST_STEPS} steps.")
        steps = []
        for number, pieces in enumerate(lines, 1):
            with located(f"step {number}"):
                steps.append(_step(model, pieces))
        given = [(pieces[0], pieces[-1]) for pieces in _lines(fields, "given")]
        return SolutionFile(
            fields.get("title", str, ""), model, given, fields.get("options", dict, {}), steps
        )


def _lines(fields: Fields, name: str) -> list[list[str]]:
    lines = []
    for line in fields.get(name, list):
        pieces = (
            [piece.strip() for piece in re.split("[=≈]", line)] if isinstance(line, str) else []
        )
        if len(pieces) < 2 or not all(pieces):
            raise BadFile(f'{quoted(line)} under {name} is not of the form "name = value".')
        lines.append(pieces)
    return lines


def _step(model: Model, pieces: list[str]) -> PrintedStep:
    name, text = read_name(model, pieces[0]), normalise(pieces[-1])
    quantity, number = quantity_of(model, name), text.lstrip("~∼ ")
    numerals, unit = split_numeral(number)
    value, fault = None, ""
    if len(numerals) > 1 or unit or not quantity.kind.has_dimension:
        try:
            value = read_value(number, quantity.kind, quantity.usual)
        except WrongKindOfUnit as slip:
            fault = str(slip).partition(" Use one")[0]
        except UnreadableValue:
            if unit or len(numerals) > 1:
                raise
    return PrintedStep(
        name, tuple(pieces[1:-1]), pieces[-1], numerals[0], value, fault, number != text
    )
