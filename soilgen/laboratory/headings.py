"""What a column's heading says: its words, its unit, and the quantities that it can mean."""

import re
import unicodedata
from contextlib import suppress

from soilgen.errors import UnreadableValue
from soilgen.laboratory.forms import Form
from soilgen.values.numerals import LONGEST, normalise, split_numeral
from soilgen.values.spellings import is_known


def split_heading(heading: str) -> tuple[str, str]:
    """The words, and the unit: `w (%)`, `t [min]`, `H / mm`, `sigma_kPa`."""
    text = normalise(heading[:LONGEST])
    if match := re.fullmatch(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]", text):
        is_word = re.fullmatch(r"(?i)dry|wet|bulk|peak|total|effective", match[2])
        return (text, "") if is_word else (match[1], match[2].strip())
    for match in re.finditer(r"\s*[,/_]\s*|\s+in\s+|\s+|(?=%)", text):
        words, unit = text[: match.start()], text[match.end() :]
        # A lone letter after a name is a subscript, as in rho_d.
        if words and is_known(unit) and (len(unit) > 1 or unit in "%gNsm") and words != "M":
            return words, unit
    return text, ""


def meanings(test: Form, words: str) -> tuple[int, tuple[str, ...]]:
    """How sure the match is, the lower the surer; and the columns that it can be."""
    spelt = re.sub("[Α-ω]", lambda m: unicodedata.name(m[0], "").split(" ")[-1], words)
    spaced = re.findall("[a-z0-9]+", spelt.replace("√", "sqrt ").replace("+", " and ").lower())
    spaced += ["eff"] * ("'" in words)
    for rank, (pattern, names) in enumerate(test.headings):
        if any(re.search(pattern, joiner.join(spaced)) for joiner in ("", " ")):
            return rank, tuple(names.split())
    return 0, ()


def scaled_unit(unit: str) -> tuple[float, str]:
    """A heading such as `dial (0.01 mm)` or `dial (in x 10^-4)` gives the size of one division."""
    if match := re.fullmatch(r"(\D+?)\s*[x×]\s*(10\^-?\d)", unit):
        unit = f"{match[2]} {match[1]}"
    with suppress(UnreadableValue):
        numerals, rest = split_numeral(unit.lstrip("x× "))
        if rest and not rest.startswith("/"):
            return numerals[0].value, rest
    return 1.0, unit
