"""CSV tables: found under any title rows when read, and inert in a spreadsheet when written."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from soilgen.errors import BadFile, listed, quoted
from soilgen.records.files import read_text, write_whole

_SEPARATORS = ",;\t|"
_TITLE_ROWS = 20
_SYNONYMS = {
    "student_id": "student",
    "id": "student",
    "student_number": "student",
    "full_name": "name",
    "student_name": "name",
    "given_name": "first_name",
    "surname": "last_name",
    "family_name": "last_name",
    "paper_code": "code",
}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class Table:
    columns: tuple[str, ...]  # in lower case
    rows: tuple[tuple[int, Mapping[str, str]], ...]  # each with its line number


def read_table(path: Path, keys: Collection[str], warnings: list[str]) -> Table:
    """The table under the first row that has one of `keys` as a heading."""
    text = read_text(path, warnings)
    start, separator = _header(text, keys) or (None, "")
    if start is None:
        raise BadFile(
            f"{path}: no row has the heading {listed(keys, 'or')}. Put it above the students' ids."
        )
    lines = io.StringIO(text).readlines()[start:]
    reader = csv.reader(
        (line.rstrip(" \n") + "\n" for line in lines),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
    )
    try:
        header, *records = [
            (start + reader.line_num, [cell.strip() for cell in cells]) for cells in reader
        ]
    except csv.Error as error:
        raise BadFile(
            f"{path}, line {start + reader.line_num}: {error}. "
            "Check the quotation marks up to there."
        ) from None
    columns = [_heading(cell) for cell in header[1]]
    for name in columns:
        if name and columns.count(name) > 1:
            raise BadFile(
                f"{path}, line {header[0]}: the column {quoted(name)} stands twice. Keep one."
            )
    rows = []
    for line, cells in records:
        if stray := [
            cell for i, cell in enumerate(cells) if cell and (i >= len(columns) or not columns[i])
        ]:
            raise BadFile(
                f"{path}, line {line}: {quoted(stray[0])} is under no heading. "
                f"Add one, or put quotes round a value that holds {separator!r}."
            )
        if any(cells) and cells != header[1]:
            rows.append(
                (
                    line,
                    {
                        name: _unguarded(cell)
                        for name, cell in zip(columns, cells, strict=False)
                        if name
                    },
                )
            )
    return Table(tuple(filter(None, columns)), tuple(rows))


def _header(text: str, keys: Collection[str]) -> tuple[int, str] | None:
    for number, line in enumerate(text.split("\n", _TITLE_ROWS)[:_TITLE_ROWS]):
        splits = [(line.split(separator), separator) for separator in _SEPARATORS]
        for cells, separator in sorted(splits, key=lambda split: -len(split[0])):
            if any(_heading(cell.strip().strip('"')) in keys for cell in cells):
                return number, separator
    return None


def _heading(cell: str) -> str:
    name = "_".join(cell.lower().split())
    return _SYNONYMS.get(name, name)


def _unguarded(cell: str) -> str:
    """Without the wrapping by which spreadsheets and exports mark a cell as text."""
    if match := re.fullmatch(r'="([^"]*)"', cell):
        return match[1]
    return cell[1:] if re.match(r"'[-+=@\d]", cell) else cell


def write_table(path: Path, rows: Iterable[Sequence[str | float]]) -> None:
    def inert(cell: str | float) -> str:
        if not isinstance(cell, str):
            return f"{cell:g}"
        return "'" + cell if cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell

    text = io.StringIO()
    csv.writer(text).writerows([inert(cell) for cell in row] for row in rows)
    # Excel needs the byte-order mark to read anything but ASCII; other programs trip over it.
    write_whole(path, text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig"))
