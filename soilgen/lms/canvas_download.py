"""Canvas's Student Analysis, whatever the language of its headings.

Its columns are the name, the id, perhaps the SIS id, those of the section, the time and perhaps the
attempt's number. Then each variant of each part has two: the answer, and Canvas's own score.
"""

import re
from collections.abc import Sequence
from contextlib import suppress

from soilgen.errors import BadFile, quoted
from soilgen.grader.sheets.timestamps import is_time
from soilgen.lms.attempts import Asked, Attempt
from soilgen.lms.conventions import VARIANT_CODE
from soilgen.lms.identities import in_canvas
from soilgen.records.grids import Grid
from soilgen.records.tables import unguarded

_ITEM = re.compile(r"\d+: ")
_KNOWN = ("name", "id", "sis_id", "section", "submitted", "attempt")


def is_canvas_header(cells: Sequence[str]) -> bool:
    return {"name", "id", "n correct"} <= set(cells) or any(
        _ITEM.match(cell) and VARIANT_CODE.search(cell) for cell in cells
    )


def canvas_attempts(grid: Grid) -> list[Attempt] | None:
    """None if it is not such a file."""
    (_, header), *rest = grid.rows
    if not is_canvas_header(header):
        if {"Student", "ID", "Section"} <= set(header) and any(
            re.search(r"\(\d+\)$", cell) for cell in header
        ):
            raise BadFile(
                f"{grid.source}: is Canvas's gradebook, which has marks and no answers. In the "
                "quiz, open Quiz Statistics and download the Student Analysis."
            )
        return None
    items = {
        n: (quoted(cell[:30]), cell[match.end() :])
        for n, cell in enumerate(header)
        if (match := _ITEM.match(cell))
    }
    rows = [
        (number, [*cells, *[""] * (len(header) + 1 - len(cells))])
        for number, cells in rest[::-1]  # Canvas lists the latest first
        if any(cells) and cells != header
    ]
    lead = _lead(grid.source, header[: min(items, default=len(header))], [row for _, row in rows])
    attempts = []
    for number, cells in rows:
        row = {name: unguarded(cells[n]) for name, n in lead.items()}
        known_as, count = in_canvas(row), row.get("attempt", "")
        attempts.append(
            Attempt(
                f"{grid.source}, {grid.row_word} {number}",
                row.get("name", ""),
                known_as,
                tuple(known_as[each] for each in ("sis_id", "canvas_id") if each in known_as),
                [Asked(*items[n], unguarded(cells[n])) for n in items if cells[n] or cells[n + 1]],
                (row.get("submitted", ""),),
                int(count) if re.fullmatch(r"[0-9]{1,6}", count) else 0,
            )
        )
    return sorted(attempts, key=lambda attempt: attempt.number)


def _lead(source: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> dict[str, int]:
    """By their English headings; or else by their places, which the column of times shows."""
    named = {cell.lower(): n for n, cell in enumerate(header) if cell.lower() in _KNOWN}
    placed = {}
    time = next((n for n in range(4, len(header)) if any(is_time(row[n]) for row in rows)), 0)
    if time and all(row[1].isdecimal() for row in rows if row[1]):
        placed = {"name": 0, "id": 1, "section": max(2, time - 3), "submitted": time}
        placed |= {"sis_id": 2} if time > 5 else {}
        placed |= {"attempt": time + 1} if time + 1 < len(header) else {}
    lead = {name: n for name, n in placed.items() if n not in named.values()} | named
    if rows and not lead.keys() & {"id", "sis_id", "name"}:
        raise BadFile(
            f"{source}: nothing shows which columns say who each student is. "
            "Head them name, id and sis_id, and the attempt's number attempt."
        )
    return lead


def unscaled(typed: str, power: int) -> str:
    """A small answer was asked for in units of a power of ten. A comma keeps both its readings."""
    if not power:
        return typed
    if match := re.fullmatch(r"([-+−]?[\d. ]*,[\d.,]+)(?:[eE]([-+]?\d{1,3}))?", typed):
        return f"{match[1]}e{int(match[2] or 0) + power}"
    with suppress(ValueError):
        return f"{float(typed) * 10.0**power:.10g}"
    return typed
