"""What a student is known as in an LMS, so that the marks can go back to it."""

from collections.abc import Mapping

from soilgen.records.tables import plain_heading

# Each name that a key holds, with its heading in the LMS's rosters and grade imports.
MOODLE = {"id_number": "ID number", "email": "Email address", "username": "Username"}
CANVAS = {"canvas_id": "ID", "sis_id": "SIS User ID", "login": "SIS Login ID", "section": "Section"}
_IN_CANVAS_QUIZZES = {"canvas_id": "id", "sis_id": "sis_id", "section": "section"}


def in_moodle(row: Mapping[str, str]) -> dict[str, str]:
    """From a row whose headings have been made plain."""
    columns = {name: plain_heading(heading) for name, heading in MOODLE.items()}
    return _filled(row, columns) | {"lms": "moodle"}


def in_canvas(row: Mapping[str, str]) -> dict[str, str]:
    """From a row of the gradebook, or of a quiz's student analysis."""
    return _filled(row, _IN_CANVAS_QUIZZES) | _filled(row, CANVAS) | {"lms": "canvas"}


def _filled(row: Mapping[str, str], columns: Mapping[str, str]) -> dict[str, str]:
    return {name: row[column] for name, column in columns.items() if row.get(column)}
