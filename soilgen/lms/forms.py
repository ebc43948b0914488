"""The sheets of Google Forms and Microsoft Forms, each known by its headings."""

import re
from collections.abc import Sequence
from dataclasses import replace

from soilgen.records.grids import Grid
from soilgen.records.tables import plain_heading

_OF_A_FORM = re.compile(
    r"(?i)(total )?(score|points)|(start|last modified) time|quiz feedback"
    r"|(points|feedback) - .*|.* \[(score|feedback)\]"
)


def is_form(header: Sequence[str]) -> bool:
    return "Timestamp" in header[:1] or {"Start time", "Completion time"} <= set(header)


def with_plain_headings(grid: Grid) -> Grid:
    """A form's sheet is a plain one, but for the form's own columns. Its timestamp is kept."""
    (top, header), *rows = grid.rows
    if not is_form(header):
        return grid
    is_microsoft = "Start time" in header  # its ID counts the responses, and is no student's
    kept = [
        n
        for n, cell in enumerate(header)
        if not _OF_A_FORM.fullmatch(cell) and not (is_microsoft and n == 0 and cell.lower() == "id")
    ]
    names = ["Email" if header[n] == "Username" else header[n] for n in kept]
    if is_microsoft:  # a question of the form's own outranks the column that Microsoft adds
        twins = [
            n
            for n, name in zip(kept, names, strict=True)
            if name in ("Name", "Email")
            and sum(plain_heading(o) == name.lower() for o in names) > 1
        ]
        kept, names = (
            [n for n in kept if n not in twins[:1]],
            [header[n] for n in kept if n not in twins[:1]],
        )
    cells = [
        (number, ["" if row[n].lower() == "anonymous" else row[n] for n in kept if n < len(row)])
        for number, row in rows
    ]
    return replace(grid, rows=[(top, names), *cells])
