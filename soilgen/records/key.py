"""key.json: the record of what was issued, and all that marking needs. See docs/formats.md."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from soilgen.errors import BadFile, located, quoted
from soilgen.records.fields import Fields
from soilgen.records.files import read_text, write_whole
from soilgen.values.printing import rounded, typeset, with_unit
from soilgen.values.spellings import is_canonical

FORMAT = 1
FILE_NAME = "key.json"
LEAST_TOLERANCE = 0.01


@dataclass(frozen=True)
class KeyPart:
    label: str
    value: float  # for multiple choice, the right number; for any other choice, none
    unit: str
    marks: float
    tolerance: float  # a share of the value
    period: float | None = None  # answers that differ by this name the same plane
    quantity: str = ""
    allowance: float = 0.0  # in `unit`, where the value is zero
    graph: bool = False  # it is read off a graph, or rests on what is
    close: float | None = None  # then, the tolerance on working from the student's own readings
    choices: tuple[str, ...] = ()
    letter: str = ""  # of the right choice
    numbers: tuple[float, ...] = ()  # what each choice is, in `unit`
    mistakes: tuple[str | None, ...] = ()  # the one that gives each choice
    limits: tuple[float, ...] = ()  # in SI, between the choices that the quantity decides
    against: tuple[str, ...] = ()  # the quantity that each limit is, if it is one

    @property
    def accepted(self) -> str:
        room = self.tolerance * abs(self.value) + self.allowance
        low, high = (rounded(self.value + side * room) for side in (-1, 1))
        return f"{typeset(low)} to {with_unit(high, self.unit)}"


@dataclass(frozen=True)
class KeyPaper:
    student: str
    name: str
    code: str
    questions: tuple[tuple[Fields, tuple[KeyPart, ...]], ...]
    known_as: Mapping[str, str]  # in the LMS that the roster came from

    @property
    def parts(self) -> list[KeyPart]:
        return [part for _, parts in self.questions for part in parts]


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
        return key_from(data)


def key_from(data: Any) -> Key:
    fields = Fields(data)
    if fields.get("format", int) != FORMAT:
        raise BadFile(
            f"has format {data['format']}, and this soilgen reads format {FORMAT}. Upgrade soilgen."
        )
    return Key(tuple(_paper(Fields(paper)) for paper in fields.get("papers", list)), data)


def _paper(fields: Fields) -> KeyPaper:
    student = fields.get("student", str)
    with located(f"student {quoted(student)}"):
        questions = tuple(
            (question, tuple(_part(Fields(part)) for part in question.get("parts", list)))
            for question in map(Fields, fields.get("questions", list))
        )
        known_as = {name: str(each) for name, each in fields.get("known_as", dict, {}).items()}
        return KeyPaper(
            student, fields.get("name", str, ""), fields.get("code", str, ""), questions, known_as
        )


def _part(fields: Fields) -> KeyPart:
    unit = fields.get("unit", str, "")
    if not is_canonical(unit):
        raise BadFile(f"the unit {quoted(unit)} is not one that a key can hold.")
    part = KeyPart(
        fields.get("label", str),
        0.0 if "choices" in fields else fields.get("value", float),
        unit,
        fields.get("marks", float),
        fields.get("tolerance", float, LEAST_TOLERANCE),
        fields.get("period", float, None),
        fields.get("quantity", str, ""),
        fields.get("allowance", float, 0.0),
        fields.get("graph", bool, False),
        fields.get("close", float, None),
    )
    return _with_choices(part, fields) if "choices" in fields else part


def _with_choices(part: KeyPart, fields: Fields) -> KeyPart:
    listed = fields.table["choices"]
    choices = tuple(
        map(str, listed.values() if isinstance(listed, dict) else fields.get("choices", list))
    )
    letter = fields.get("value", str).upper()
    numbers, limits = (
        tuple(Fields({name: each}).get(name, float) for each in fields.get(name, list, []))
        for name in ("numbers", "limits")
    )
    letters = list(ascii_uppercase[: len(choices)])
    if (
        letter not in letters
        or len(numbers) not in (0, len(choices))
        or len(limits) not in (0, len(choices) - 1)
    ):
        raise BadFile(f"the choices of part {quoted(part.label)} are damaged.")
    return replace(
        part,
        value=numbers[letters.index(letter)] if numbers else 0.0,
        choices=choices,
        letter=letter,
        numbers=numbers,
        mistakes=tuple(each and str(each) for each in fields.get("mistakes", list, [])),
        limits=limits,
        against=tuple(map(str, fields.get("against", list, [""] * len(limits)))),
    )
