"""The cells of a workbook, read in a process of its own.

The reader is native code that believes the sizes which a file declares. A few damaged bytes make
it ask for gigabytes, and it ends its process when it does not get them.
"""

import datetime
import io
import json
import os
import re
import subprocess
import sys
import zipfile
import zlib
from contextlib import suppress

from soilgen.errors import BadFile
from soilgen.records.error_cells import errors_in_xls, with_errors_as_text
from soilgen.records.limits import CELL_LENGTH, MB, UNPACKED_BYTES, WORKBOOK_CELLS, at_most

Row = tuple[int, list[str]]
_SECONDS, _MEMORY = 30, 1000 * MB  # for the smallest workbook
# The reader leaves a time of 24 hours or more as an ods file stores it.
_ODS_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")
_AS_CSV = "Save the table as CSV."


def sheets_of(data: bytes) -> dict[str, list[Row]]:
    """For each sheet, the rows that have something in them, with their numbers."""
    size = _unpacked_size(data) if data.startswith(b"PK") else len(data)
    at_most(UNPACKED_BYTES // MB, -(-size // MB), "MB when it is unpacked", _AS_CSV)
    try:
        reader = subprocess.run(
            [sys.executable, "-P", "-m", __name__, str(_MEMORY + 10 * size)],
            input=data,
            capture_output=True,
            timeout=_SECONDS + size / MB,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "RUST_BACKTRACE": "0"},
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise BadFile(f"takes too long to read. {_AS_CSV}") from None
    except OSError as error:
        raise BadFile(f"its reader cannot be started ({error.strerror}). {_AS_CSV}") from None
    if reader.returncode:
        raise BadFile(
            "is damaged, or its cells take more memory than a table may. Delete any cell that is "
            "far from the table, or save the table as CSV."
        )
    found = json.loads(reader.stdout)
    if isinstance(found, str):
        raise BadFile(found)
    return {name: [(number, cells) for number, cells in rows] for name, rows in found.items()}


def _unreadable(cause: object) -> BadFile:
    return BadFile(
        f"is not a workbook that can be read ({str(cause)[:100]}). "
        "Save it again as xlsx or CSV, with no password and no cell far from the table."
    )


def _unpacked_size(data: bytes) -> int:
    """As it is declared. A member that is longer than it says fails its checksum."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if any(
                m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members
            ):
                raise _unreadable("it is not packed as a spreadsheet packs it")
            size = sum(member.file_size for member in members)
            if size <= UNPACKED_BYTES and (damaged := archive.testzip()):
                raise _unreadable(f"{damaged} is not what it is declared to be")
            return size
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        ValueError,
        OverflowError,
    ) as error:
        raise _unreadable(error) from None


def _read(data: bytes) -> dict[str, list[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook

    sheets, area, is_zip = {}, 0, data.startswith(b"PK")
    try:
        book = CalamineWorkbook.from_filelike(
            io.BytesIO(with_errors_as_text(data) if is_zip else data)
        )
        errors = [] if is_zip else _xls_errors(data)
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            down, across = sheet.end or (0, 0)
            area += (down + 1) * (across + 1)
            at_most(WORKBOOK_CELLS, area, "cells", "Delete any that is far from the table.")
            rows = sheet.to_python(skip_empty_area=False)
            for row, column, text in (error[1:] for error in errors if error[0] == name):
                rows[row][column] = text
            sheets[name] = [
                (number, [_typed(cell) for cell in cells])
                for number, cells in enumerate(rows, 1)
                if cells.count("") < len(cells)
            ]
    except CalamineError as error:
        raise _unreadable(error) from None
    return sheets


def _xls_errors(data: bytes) -> list[tuple[str, int, int, str]]:
    """A file that cannot be searched for them is refused, since each would pass for a blank."""
    try:
        return list(errors_in_xls(data))
    except Exception as error:  # xlrd has no one class for what a damaged file makes it raise
        raise _unreadable(error) from None


def _typed(cell: object) -> str:
    """A cell as a person would have typed it."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    text = str(cell).strip()
    at_most(CELL_LENGTH, len(text), "characters in a cell")
    if hours := _ODS_DURATION.fullmatch(text):
        return ":".join(hours.groups())
    return text


def _answer(memory: int) -> None:
    """The sheets, or else the refusal, as JSON."""
    with suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    try:
        found: object = _read(sys.stdin.buffer.read())
    except BadFile as refusal:
        found = str(refusal)
    sys.stdout.buffer.write(json.dumps(found).encode())


if __name__ == "__main__":
    _answer(int(sys.argv[1]))
