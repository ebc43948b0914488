"""A table of readings as columns of numbers: which quantity each is, and in what unit."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from soilgen.errors import (
    BadFile,
    Impossible,
    SoilgenError,
    UnreadableValue,
    listed,
    located,
    quoted,
)
from soilgen.laboratory.forms import Form
from soilgen.laboratory.headings import meanings, scaled_unit, split_heading
from soilgen.models.quantities import Quantity
from soilgen.records.grids import Grid, read_grid
from soilgen.records.tables import Table, table_of
from soilgen.solver.planning.numeric_roots import Array
from soilgen.values.kinds import SHARE, TIME
from soilgen.values.numerals import Numeral, split_numeral
from soilgen.values.printing import exact, last_place, with_unit
from soilgen.values.reading import Value
from soilgen.values.spellings import read_unit
from soilgen.values.units import pretty, size

_SERIAL = re.compile(
    r"(?i)\W*+(s\W*+|sl\W*+)?(no|nr|trial|test|specimen|sample|point|step|row|stage)?\W*+"
    r"(no|number|id)?\W*+"
)
_CLOCK = re.compile(r"\d{1,6}(:\d\d){1,2}(\.\d+)?")
_NOTHING = ("", "-", "–", "—", "n/a", "na", "nan")


@dataclass(frozen=True)
class Column:
    unit: str
    digits: tuple[str, ...]

    def value(self, row: int) -> Value:
        return Value(float(self.digits[row]), self.unit, last_place(self.digits[row]) / 2)

    @property
    def si(self) -> Array:
        return np.array(self.digits, dtype=float) * size(self.unit)


@dataclass(frozen=True)
class Readings:
    columns: Mapping[str, Column]
    places: tuple[str, ...] = ()  # of the rows in their file
    headings: Mapping[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())).digits)

    def place(self, row: int) -> str:
        return self.places[row] if self.places else f"row {row + 1}"


def read_readings(path: Path, test: Form, warnings: list[str]) -> Readings:
    def is_header(cells: Sequence[str]) -> bool:
        words = [split_heading(cell)[0] for cell in cells if cell]
        meant = {names for each in words if (names := meanings(test, each)[1])}
        return len(meant) >= 2 and not any(
            re.search(r"(^|[\s=:])-?\d[\d.,]*( ?\S{1,6})?$", w)
            and not re.search(r"[σε]|sigma|\b(after|at) \d", w)
            for w in words
        )

    grid = read_grid(path, is_header, warnings)
    if grid is None:
        raise BadFile(
            f"{path}: no row has the headings of the {test.name} test. It needs {test.needs}; "
            "those names will always do."
        )
    return readings_of(grid, test, warnings)


def readings_of(grid: Grid, test: Form, warnings: list[str]) -> Readings:
    (_, header), *body = grid.rows
    for number, _ in (row for row in body if row[1] == header):
        warnings.append(
            f"{grid.source}, {grid.row_word} {number}: the headings come again. "
            "All rows are taken as one test."
        )
    if not grid.separator:  # in a workbook, a note beside the table cannot be a split number
        for number, cell in (
            (n, c) for n, cells in body for c, h in zip(cells, header, strict=False) if c and not h
        ):
            warnings.append(
                f"{grid.source}, {grid.row_word} {number}: "
                f"{quoted(cell)} is under no heading, and is not used."
            )
        grid = replace(
            grid,
            rows=[
                (n, [c for c, h in zip(cells, header, strict=False) if h]) for n, cells in grid.rows
            ],
        )
    table = table_of(grid, str)
    found = _columns_meant(table, test, warnings)
    for name in found.keys() & test.any_unit.keys():
        (heading, unit), (shown, results) = found[name], test.any_unit[name]
        if not (unit or any(re.search("[a-z]", row.get(heading, "")) for _, row in table.rows)):
            warnings.append(
                f"{quoted(heading)} has no unit. It is shown as {shown}, which changes {results}."
            )
            found[name] = heading, shown
    rows = list(_complete_rows(table, [heading for heading, _ in found.values()], warnings))
    if not rows:
        raise BadFile(f"{table.source}: there are no readings under the headings.")
    cells = [row[heading] for _, row in rows for heading, _ in found.values()]
    point = _decimal_point(cells, table.separator)
    columns = {
        name: _column(table, rows, heading, unit, test, name, point, warnings)
        for name, (heading, unit) in found.items()
    }
    places = tuple(f"{table.row_word} {number}" for number, _ in rows)
    return Readings(columns, places, {name: heading for name, (heading, _) in found.items()})


def _columns_meant(table: Table, test: Form, warnings: list[str]) -> dict[str, tuple[str, str]]:
    """Each quantity, with its heading and unit. Of two that could be it, the surer one is."""
    claims: dict[str, list[tuple[int, str, str]]] = {}
    for heading in table.columns:
        words, unit = split_heading(heading)
        unit = (unit or table.units.get(heading, "")).strip("- ")
        unit = "" if unit.lower() in ("div", "divs", "divisions") else unit
        rank, names = meanings(test, words)
        fitting = [name for name in names if _suits(unit, test.model.quantities[name])]
        if names and not _SERIAL.fullmatch(heading):  # one with a wrong unit is refused for that
            claims.setdefault([*fitting, *names][0], []).append(
                (rank + 100 * (not fitting), heading, unit)
            )
    found = {}
    for name, (best, *others) in ((name, sorted(each)) for name, each in claims.items()):
        if others and others[0][0] == best[0]:
            raise BadFile(
                f"{table.source}: both {quoted(best[1])} and {quoted(others[0][1])} read as the "
                f"{test.model.quantities[name].meaning}. Remove one, or give it another heading."
            )
        found[name] = best[1:]
    used = [heading for heading, _ in found.values()]
    if unused := [quoted(h) for h in table.columns if h not in used and not _SERIAL.fullmatch(h)]:
        warnings.append(f"{table.source}: these columns are not used: {listed(unused)}.")
    return found


def _suits(unit: str, quantity: Quantity) -> bool:
    with suppress(UnreadableValue):
        return not unit or ":" in unit or read_unit(scaled_unit(unit)[1], quantity.kind) is not None
    return False


def _complete_rows(
    table: Table, headings: list[str], warnings: list[str]
) -> Iterator[tuple[int, Mapping[str, str]]]:
    for number, row in table.rows:
        if gaps := [h for h in headings if row.get(h, "").lower() in _NOTHING]:
            warnings.append(f"{table.place(number, gaps[0])}: no reading, so the row is left out.")
        elif not any(re.match(r"\W*\d", row[heading]) for heading in headings):
            warnings.append(f"{table.place(number)}: it has no numbers, so the row is left out.")
        else:
            yield number, row


def _decimal_point(cells: list[str], separator: str) -> str:
    """The mark that the table's own unambiguous numbers use; empty if none of them tells."""
    for mark in ",.":
        if any(
            re.search(rf"\b0[{mark}]\d|\d[{mark}](\d{{1,2}}|\d{{4,}})(?![\d.,])", c) for c in cells
        ):
            return mark
    return "," if separator == ";" and not any("." in cell for cell in cells) else ""


def _number(cell: str, point: str) -> tuple[Numeral, str]:
    if point == "," and re.match(r"[1-9]\d{0,2}\.\d{3}(?![\d.,])", cell):
        raise UnreadableValue(
            f"{quoted(cell)} could be a decimal or a thousand, as other cells have decimal commas. "
            "Write it like those."
        )
    numerals, unit = split_numeral(cell)
    if len(numerals) > 1 and not point:
        raise UnreadableValue(
            f"{quoted(cell)} could be {exact(numerals[0].value)} or {exact(numerals[1].value)}. "
            "Write it without the comma."
        )
    return numerals[0 if point == "," else -1], unit


def _column(
    table: Table,
    rows: list[tuple[int, Mapping[str, str]]],
    heading: str,
    typed_unit: str,
    test: Form,
    name: str,
    point: str,
    warnings: list[str],
) -> Column:
    quantity = test.model.quantities[name]
    kind, (scale, typed_unit) = quantity.kind, scaled_unit(typed_unit)
    if kind is TIME and all(_CLOCK.fullmatch(row[heading]) for _, row in rows):
        return _elapsed([row[heading] for _, row in rows], typed_unit, heading, warnings)
    with located(f"{table.source}, under {quoted(heading)}"):
        unit = read_unit(typed_unit, kind) if typed_unit else None
    numerals = []
    for number, row in rows:
        with located(table.place(number, heading)):
            numeral, own = _number(row[heading], point)
            own = read_unit(own, kind) if own else None  # type: ignore[assignment]
        unit = own if unit is None else unit
        factor = scale if own is None else size(own) / size(unit or "")
        numerals.append(Numeral(numeral.value * factor, numeral.half_unit * factor))
    if unit is None and kind.has_dimension:
        raise SoilgenError(
            f"{table.source}: the column {quoted(heading)} has no unit. Add it to the heading, as "
            f"in '{quantity.name} ({pretty(kind.units('SI')[-1])})'; for a dial, the size of a "
            "division will do: 'dial (0.01 mm)'."
        )
    if kind is SHARE:
        unit = _share_unit(unit, max(n.value for n in numerals), test, name, heading, warnings)
    column = Column(unit or "", tuple(exact(n.value, n.half_unit) for n in numerals))
    for (number, _), value, digits in zip(rows, column.si, column.digits, strict=True):
        if not quantity.limits.holds(value):
            raise Impossible(
                f"{table.place(number, heading)}: {with_unit(digits, column.unit)} is impossible: "
                f"the {quantity.meaning} must be "
                f"{quantity.limit_in_words(upper=bool(value >= quantity.limits.high))}."
            )
    return column


def _elapsed(cells: list[str], form: str, heading: str, warnings: list[str]) -> Column:
    times = [[float(part) for part in cell.split(":")] for cell in cells]
    if len(times[0]) == 2 and not re.fullmatch(r"(?i)(h+r?:m+(in)?|m+(in)?:s+(ec)?)", form):
        raise BadFile(
            f"Under {quoted(heading)}, {quoted(cells[-1])} could be hours or minutes. "
            "Put (h:mm) or (mm:ss) in the heading."
        )
    last = 60 if form[:1].lower() == "h" and len(times[0]) == 2 else 1
    seconds = [
        last * sum(part * 60**place for place, part in enumerate(time[::-1])) for time in times
    ]
    start = seconds[0] * (seconds[0] >= 3600)
    if start:
        warnings.append(
            f"Under {quoted(heading)} are times of day, so the load is taken to go on "
            f"at {cells[0]}."
        )
    return Column("s", tuple(exact(each - start) for each in seconds))


def _share_unit(
    unit: str | None, largest: float, test: Form, name: str, heading: str, warnings: list[str]
) -> str:
    """A spreadsheet that shows 17 % holds 0.17."""
    could_be_fractions = 100 * largest <= test.model.quantities[name].usual[1]
    if unit is None:
        return "" if could_be_fractions else "%"
    if could_be_fractions and largest < 1 and name in test.above_one_per_cent.split():
        warnings.append(
            f"Under {quoted(heading)} no value is above {exact(largest)}, so they are taken as "
            f"fractions: {exact(largest)} is {exact(100 * largest)} %."
        )
        return ""
    return unit
