"""What an export to an LMS and the marking of its download have to agree on."""

import math
import re

from soilgen.records.key import KeyPart

VARIANT_CODE = re.compile(r"(?i)\bvariant ([a-z0-9]{4,12})-(\d{1,3})([a-z]?)\b")


def variant_code(paper_code: str, number: int, letter: str = "") -> str:
    """It stands in a question's text, since no LMS download names the variant that was drawn."""
    return f"Variant {paper_code}-{number}{letter}"


def moodle_number(number: float) -> str:
    """As a gap holds it, and so as a download's column of right answers shows it."""
    return f"{number + 0.0:.7g}".replace("e+", "e")


def canvas_unit(part: KeyPart, first: KeyPart) -> int:
    """The power of ten in which Canvas asks for an answer, since it keeps only four decimals.

    It is that of the `first` paper's answer wherever that serves, so that it gives little away.
    """
    power = _power(first.value)
    return (
        0 if part.choices else power if abs(part.value) >= 0.1 * 10.0**power else _power(part.value)
    )


def _power(value: float) -> int:
    return math.floor(math.log10(abs(value))) if 1e-13 < abs(value) < 0.1 else 0
