"""The cells of a text table or a workbook, from its header down."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path

from soilgen.errors import BadFile, listed, quoted
from soilgen.records.files import WORKBOOKS, as_text, read_bytes

_SEPARATORS = ",;\t|"
_TITLE_ROWS = 40
_LARGEST_UNPACKED = 300_000_000
# What is left of the frame when a table is pasted from Markdown.
_FRAME = re.compile(r"```\w*|[|\s]*(:?-{3,}:?[|\s]+)+(:?-{3,}:?)?")

Row = tuple[int, list[str]]
IsHeader = Callable[[Sequence[str]], bool]


@dataclass(frozen=True)
class Grid:
    source: str  # the file, and the sheet where there are several
    row_word: str  # what the numbers of the rows count: lines, rows, or the columns of the file
    rows: list[Row]  # the header first
    separator: str = ""


def read_grid(path: Path, is_header: IsHeader, warnings: list[str]) -> Grid | None:
    """A table that runs across the page, with its headings down the side, is turned upright."""
    data = read_bytes(path)
    if data.startswith(WORKBOOKS):
        return _from_workbook(path, data, is_header, warnings)
    lines = io.StringIO(as_text(path, data, warnings)).readlines()
    lines = ["\n" if _FRAME.fullmatch(line.strip()) else line for line in lines]
    return _from_text(path, lines, is_header) or _from_text(
        path, [re.sub(" {2,}", "\t", line.strip()) + "\n" for line in lines], is_header
    )


def _from_text(path: Path, lines: list[str], is_header: IsHeader) -> Grid | None:
    def rows(start: int, separator: str) -> Iterator[Row]:
        reader = csv.reader(
            (line.rstrip(" \n") + "\n" for line in islice(lines, start, None)),
            delimiter=separator,
            skipinitialspace=True,
            strict=True,
        )
        try:
            for cells in reader:
                yield start + reader.line_num, [cell.strip() for cell in cells]
        except csv.Error as error:
            raise BadFile(
                f"{path}, line {start + reader.line_num}: {error}. "
                "Check the quotation marks up to there."
            ) from None

    for start in range(min(len(lines), _TITLE_ROWS)):
        splits = []
        for separator in _SEPARATORS:
            with suppress(BadFile):
                splits.append((next(rows(start, separator))[1], separator))
        for cells, separator in sorted(splits, key=lambda split: -len(split[0])):
            if is_header(cells):
                return Grid(str(path), "line", list(rows(start, separator)), separator)
    for separator in _SEPARATORS:
        with suppress(BadFile):
            if turned := _turned(list(rows(0, separator)), is_header):
                return Grid(str(path), "column", turned, separator)
    return None


def _from_workbook(
    path: Path, data: bytes, is_header: IsHeader, warnings: list[str]
) -> Grid | None:
    sheets, found = _sheets(path, data), {}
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


def _sheets(path: Path, data: bytes) -> dict[str, list[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(member.file_size for member in archive.infolist()) > _LARGEST_UNPACKED:
                    raise BadFile(f"{path}: unpacks to more than 300 MB. Save the table as CSV.")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {
            name: [
                (number, [_typed(cell) for cell in cells])
                for number, cells in enumerate(
                    book.get_sheet_by_name(name).to_python(skip_empty_area=False), 1
                )
            ]
            for name in book.sheet_names
        }
    except (CalamineError, zipfile.BadZipFile) as error:
        raise BadFile(
            f"{path}: is not a workbook that can be read ({error}). "
            "Save it again with no password, as xlsx or CSV."
        ) from None


def _typed(cell: object) -> str:
    """A cell as a person would have typed it."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell).strip()


def _from_header(rows: list[Row], is_header: IsHeader) -> list[Row]:
    start = next((i for i, (_, cells) in enumerate(rows[:_TITLE_ROWS]) if is_header(cells)), None)
    return [] if start is None else rows[start:]


def _turned(rows: list[Row], is_header: IsHeader) -> list[Row]:
    full = [cells for _, cells in rows if sum(map(bool, cells)) > 2]
    if len(full) > _TITLE_ROWS:
        return []
    columns: Iterable[tuple[str, ...]] = zip_longest(*full, fillvalue="")
    return _from_header(list(enumerate(map(list, columns), 1)), is_header)
