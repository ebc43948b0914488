"""The cells of a text table or a workbook, from its header down."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path

from soilgen.errors import BadFile, listed, located, quoted, some
from soilgen.records import limits
from soilgen.records.files import WORKBOOKS, as_text, read_bytes
from soilgen.records.workbooks import Row, sheets_of
from soilgen.values.spreadsheets import is_error

_SEPARATORS = ",;\t|"
_TITLE_ROWS = 40
# What is left of the frame when a table is pasted from Markdown.
_FRAME = re.compile(r"```\w*|[|\s]*+(?::?-{3,}+:?[|\s]++)++(?::?-{3,}+:?)?")

IsHeader = Callable[[Sequence[str]], bool]


@dataclass(frozen=True)
class Grid:
    source: str  # the file, and the sheet where there are several
    row_word: str  # what the numbers of the rows count: lines, rows, or the columns of the file
    rows: list[Row]  # the header first
    separator: str = ""


def read_grid(
    path: Path, is_header: IsHeader, warnings: list[str], most_rows: int = limits.ROWS
) -> Grid | None:
    """As `find_grid`, with a warning of any cells that hold a spreadsheet's error."""
    grid = find_grid(path, is_header, warnings, most_rows)
    if grid and (
        errors := [
            f"{quoted(cell)} in {grid.row_word} {number}"
            for number, cells in grid.rows
            for cell in filter(is_error, cells)
        ]
    ):
        warnings.append(
            f"{grid.source}: a spreadsheet's error stands where a value should: {some(errors)}."
        )
    return grid


def find_grid(path: Path, is_header: IsHeader, warnings: list[str], most_rows: int) -> Grid | None:
    """A table that runs across the page, with its headings down the side, is turned upright."""
    data = read_bytes(path, limits.TABLE_BYTES)
    if not data:
        raise BadFile(f"{path}: is empty.")
    if data.startswith(WORKBOOKS):
        return _from_workbook(path, data, is_header, warnings)
    text = as_text(path, data, warnings)
    with located(path):
        limits.at_most(most_rows, text.count("\n"), "rows")
        limits.at_most(limits.CELLS, max(map(text.count, _SEPARATORS)), "cells")
    lines = text.removesuffix("\n").split("\n")
    lines = ["" if _FRAME.fullmatch(line.strip()) else line for line in lines]
    return _from_text(path, lines, is_header) or _from_text(
        path, [re.sub(" {2,}", "\t", line.strip()) for line in lines], is_header
    )


def _from_text(path: Path, lines: list[str], is_header: IsHeader) -> Grid | None:
    def rows(start: int, separator: str) -> Iterator[Row]:
        reader = csv.reader(
            (line.rstrip(" ") + "\n" for line in islice(lines, start, None)),
            delimiter=separator,
            skipinitialspace=True,
            strict=True,
        )
        try:
            for cells in reader:
                yield start + reader.line_num, [cell.strip() for cell in cells]
        except csv.Error as error:
            cause = f"a cell is longer than {limits.CELL_LENGTH:,} characters"
            raise BadFile(
                f"{path}, line {start + reader.line_num}: "
                f"{cause if 'field limit' in str(error) else error}. "
                "Check the quotation marks up to there."
            ) from None

    for start in range(min(len(lines), _TITLE_ROWS)):
        splits = []
        for separator in _SEPARATORS:
            with suppress(BadFile):
                splits.append((next(rows(start, separator))[1], separator))
        for cells, separator in sorted(splits, key=lambda split: -len(split[0])):
            with located(f"{path}, line {start + 1}"):
                limits.at_most(limits.COLUMNS, len(cells), "columns")
            if is_header(cells):
                return Grid(str(path), "line", list(rows(start, separator)), separator)
    for separator in _SEPARATORS:
        with suppress(BadFile):
            if turned := _turned(rows(0, separator), is_header):
                return Grid(str(path), "column", turned, separator)
    return None


def _from_workbook(
    path: Path, data: bytes, is_header: IsHeader, warnings: list[str]
) -> Grid | None:
    with located(path):
        sheets, found = sheets_of(data), {}
    for name, rows in sheets.items():
        source = f"{path}, sheet {quoted(name)}" if len(sheets) > 1 else str(path)
        if upright := _from_header(rows, is_header):
            found[name] = Grid(source, "row", upright)
        elif turned := _turned(rows, is_header):
            found[name] = Grid(source, "column", turned)
    if len(found) > 1:
        first, *others = map(quoted, found)
        warnings.append(
            f"{path}: only the sheet {first} is read, and not {listed(others, 'or')}. "
            "Save each sheet that you need as a file of its own."
        )
    return next(iter(found.values()), None)


def _from_header(rows: list[Row], is_header: IsHeader) -> list[Row]:
    start = next((i for i, (_, cells) in enumerate(rows[:_TITLE_ROWS]) if is_header(cells)), None)
    return [] if start is None else rows[start:]


def _turned(rows: Iterable[Row], is_header: IsHeader) -> list[Row]:
    """It has few rows, so a long file is not searched to its end."""
    near = (cells for _, cells in islice(rows, _TITLE_ROWS**2))
    full = [*islice((cells for cells in near if sum(map(bool, cells)) > 2), _TITLE_ROWS + 1)]
    if len(full) > _TITLE_ROWS or max(map(len, full), default=0) > limits.COLUMNS:
        return []
    columns: Iterable[tuple[str, ...]] = zip_longest(*full, fillvalue="")
    return _from_header(list(enumerate(map(list, columns), 1)), is_header)
