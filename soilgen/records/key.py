"""key.json: the record of what was issued, and all that marking needs. See docs/formats.md."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from soilgen.errors import BadFile, located, quoted
from soilgen.records.fields import Fields
from soilgen.records.files import read_text, write_whole
from soilgen.values.spellings import is_canonical

FORMAT = 1
FILE_NAME = "key.json"
LEAST_TOLERANCE = 0.01


@dataclass(frozen=True)
class KeyPart:
    label: str
    value: float
    unit: str
    marks: float
    tolerance: float  # a share of the value
    period: float | None = None  # answers that differ by this name the same plane


@dataclass(frozen=True)
class KeyPaper:
    student: str
    name: str
    code: str
    parts: tuple[KeyPart, ...]


@dataclass(frozen=True)
class Key:
    papers: tuple[KeyPaper, ...]
    data: dict[str, Any]


def write_key(folder: Path, data: dict[str, Any]) -> None:
    """One line a paper or problem: small, and still easy to search."""

    def written(value: object) -> str:
        if isinstance(value, list) and value:
            return (
                "[\n  " + ",\n  ".join(json.dumps(item, allow_nan=False) for item in value) + "\n ]"
            )
        return json.dumps(value)

    fields = ",\n".join(
        f" {json.dumps(k)}: {written(v)}" for k, v in ({"format": FORMAT} | data).items()
    )
    write_whole(folder / FILE_NAME, f"{{\n{fields}\n}}\n".encode())


def read_key(folder: Path) -> Key:
    path = folder if folder.is_file() else folder / FILE_NAME
    if not path.is_file():
        raise BadFile(f"{path}: there is no such key. Give the folder that `soilgen exam` wrote.")
    text = read_text(path)
    with located(path):
        try:
            data = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise BadFile(f"is damaged ({error}). Restore it from a copy.") from None
        fields = Fields(data)
        if fields.get("format", int) != FORMAT:
            raise BadFile(
                f"has format {data['format']}, and this soilgen reads format {FORMAT}. "
                "Upgrade soilgen."
            )
        return Key(tuple(_paper(Fields(paper)) for paper in fields.get("papers", list)), data)


def _paper(fields: Fields) -> KeyPaper:
    student = fields.get("student", str)
    with located(f"student {quoted(student)}"):
        questions = (Fields(question) for question in fields.get("questions", list))
        parts = tuple(
            _part(Fields(part)) for question in questions for part in question.get("parts", list)
        )
        return KeyPaper(student, fields.get("name", str, ""), fields.get("code", str, ""), parts)


def _part(fields: Fields) -> KeyPart:
    unit = fields.get("unit", str)
    if not is_canonical(unit):
        raise BadFile(f"the unit {quoted(unit)} is not one that a key can hold.")
    return KeyPart(
        fields.get("label", str),
        fields.get("value", float),
        unit,
        fields.get("marks", float),
        fields.get("tolerance", float, LEAST_TOLERANCE),
        fields.get("period", float, None),
    )
