"""A table of readings as columns of numbers: which quantity each is, and in what unit."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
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
from soilgen.laboratory.declarations import LabTest
from soilgen.records.grids import Grid, read_grid
from soilgen.records.tables import Table, table_of
from soilgen.relations.quantities import Quantity
from soilgen.solver.numeric import Array
from soilgen.values.kinds import SHARE, TIME
from soilgen.values.numerals import LONGEST, Numeral, normalise, split_numeral
from soilgen.values.printing import exact, with_unit
from soilgen.values.spellings import is_known, read_unit
from soilgen.values.units import pretty, size

_SERIAL = re.compile(
    r"(?i)\W*(s\W*|sl\W*)?(no|nr|#|trial|test|specimen|sample|point|step|row|stage)?\W*(no|number|id)?\W*"
)
_CLOCK = re.compile(r"(\d+):(\d\d):(\d\d(?:\.\d+)?)")
_NOTHING = ("", "-", "–", "—", "n/a", "na", "nan")


@dataclass(frozen=True)
class Column:
    unit: str
    digits: tuple[str, ...]

    @property
    def si(self) -> Array:
        return np.array(self.digits, dtype=float) * size(self.unit)


@dataclass(frozen=True)
class Readings:
    columns: Mapping[str, Column]
    places: tuple[str, ...] = ()  # of the rows in their file

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())).digits)

    def place(self, row: int) -> str:
        return self.places[row] if self.places else f"row {row + 1}"


def read_readings(path: Path, test: LabTest, warnings: list[str]) -> Readings:
    def is_header(cells: list[str]) -> bool:
        words = [cell for cell in cells if cell]
        meant = {names for cell in words if (names := _meanings(test, _split(cell)[0]))}
        return len(meant) >= 2 and not any(re.fullmatch(r"[-\d.,]+ ?\S{0,6}", w) for w in words)

    grid = read_grid(path, lambda cells: is_header(list(cells)), warnings)
    if grid is None:
        raise BadFile(
            f"{path}: no row has the headings of a {test.name} table. It needs {test.needs}."
        )
    return readings_of(grid, test, warnings)


def readings_of(grid: Grid, test: LabTest, warnings: list[str]) -> Readings:
    table = table_of(grid, str)
    found: dict[str, tuple[str, str]] = {}
    unused = []
    for heading in table.columns:
        with located(f"{table.source}, under {quoted(heading)}"):
            name, unit = _identified(test, heading, table)
        if name in found:
            raise BadFile(
                f"{table.source}: both {quoted(found[name][0])} and {quoted(heading)} read as the "
                f"{test.model.quantities[name].meaning}. Remove one, or give it another heading."
            )
        if name:
            found[name] = heading, unit
        elif not _SERIAL.fullmatch(heading):
            unused.append(quoted(heading))
    if unused:
        warnings.append(f"{table.source}: these columns are not used: {listed(unused)}.")
    rows = list(_complete_rows(table, [heading for heading, _ in found.values()], warnings))
    if not rows:
        raise BadFile(f"{table.source}: there are no readings under the headings.")
    cells = [row[heading] for _, row in rows for heading, _ in found.values()]
    point = _decimal_point(cells, table.separator)
    columns = {
        name: _column(table, rows, heading, unit, test.model.quantities[name], point, warnings)
        for name, (heading, unit) in found.items()
    }
    return Readings(columns, tuple(f"{table.row_word} {number}" for number, _ in rows))


def _split(heading: str) -> tuple[str, str]:
    """The words of a heading, and its unit: `w (%)`, `t [min]`, `H / mm`, `sigma_kPa`."""
    text = normalise(heading[:LONGEST])
    if match := re.fullmatch(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]", text):
        return match[1], match[2].strip()
    for match in re.finditer(r"\s*[,/_]\s*|\s+in\s+|\s+|(?=%)", text):
        words, unit = text[: match.start()], text[match.end() :]
        # A lone letter after a name is a subscript, as in rho_d.
        if words and is_known(unit) and (len(unit) > 1 or unit in "%gNsm") and words != "M":
            return words, unit
    return text, ""


def _meanings(test: LabTest, words: str) -> tuple[str, ...]:
    spelt = re.sub("[Α-ω]", lambda m: unicodedata.name(m[0], "").split(" ")[-1], words)
    plain = re.sub(r"[^a-z0-9]", "", spelt.lower()) + "eff" * ("'" in words)
    return next((tuple(n.split()) for pattern, n in test.headings if re.search(pattern, plain)), ())


def _identified(test: LabTest, heading: str, table: Table) -> tuple[str, str]:
    words, unit = _split(heading)
    names = _meanings(test, words)
    unit = (unit or table.units.get(heading, "")).strip("- ")
    if unit.lower() in ("div", "divs", "divisions"):
        unit = ""
    if not names:
        return "", ""
    for name in names if unit else ():
        with suppress(UnreadableValue):
            read_unit(_scaled(unit)[1], test.model.quantities[name].kind)
            return name, unit
    return names[0], unit


def _scaled(unit: str) -> tuple[float, str]:
    """A heading such as `dial (0.01 mm)` gives the size of one division."""
    with suppress(UnreadableValue):
        numerals, rest = split_numeral(unit.lstrip("x× "))
        if rest and not rest.startswith("/"):
            return numerals[0].value, rest
    return 1.0, unit


def _complete_rows(
    table: Table, headings: list[str], warnings: list[str]
) -> Iterator[tuple[int, Mapping[str, str]]]:
    for number, row in table.rows:
        if gaps := [h for h in headings if row.get(h, "").lower() in _NOTHING]:
            warnings.append(f"{table.place(number, gaps[0])}: no reading, so the row is left out.")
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
    quantity: Quantity,
    point: str,
    warnings: list[str],
) -> Column:
    kind, (scale, typed_unit) = quantity.kind, _scaled(typed_unit)
    if kind is TIME and all(_CLOCK.fullmatch(row[heading]) for _, row in rows):
        clocks = ([float(part) for part in row[heading].split(":")] for _, row in rows)
        return Column("s", tuple(exact(3600 * h + 60 * m + s) for h, m, s in clocks))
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
        unit = _share_unit(unit, max(n.value for n in numerals), quantity, heading, warnings)
    column = Column(unit or "", tuple(exact(n.value, n.half_unit) for n in numerals))
    for (number, _), value, digits in zip(rows, column.si, column.digits, strict=True):
        if not quantity.limits.holds(value):
            raise Impossible(
                f"{table.place(number, heading)}: {with_unit(digits, column.unit)} is impossible: "
                f"the {quantity.meaning} must be "
                f"{quantity.limit_in_words(upper=bool(value >= quantity.limits.high))}."
            )
    return column


def _share_unit(
    unit: str | None, largest: float, quantity: Quantity, heading: str, warnings: list[str]
) -> str:
    """A spreadsheet that shows 17 % holds 0.17."""
    could_be_fractions = 100 * largest <= quantity.usual[1]
    if unit is None:
        return "" if could_be_fractions else "%"
    if could_be_fractions and largest < 1:
        warnings.append(
            f"Under {quoted(heading)} no value is above {exact(largest)}, so they are taken as "
            f"fractions: {exact(largest)} is {exact(100 * largest)} %."
        )
        return ""
    return unit
