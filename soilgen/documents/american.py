"""A question in US units, as an American would print it: weights in pounds, and US spelling.

Only the page changes. A pound of mass weighs a pound, so every number stays as the key has it.
"""

import re
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

from soilgen.formulas.notation import Label, Notation
from soilgen.issued.questions import SetQuestion

_SPELLING = {
    r"([Mm])ould": r"\1old",
    r"([Cc])entre": r"\1enter",
    r"per cent": "percent",
    r"anticlockwise": "counterclockwise",
    r"([Ll]eve|[Tt]unne|[Ll]abe)ll(ed|ing)": r"\1l\2",
    r"([Oo])ver-consolidat": r"\1verconsolidat",
    r"(?<!·)lbf?/ft³": "pcf",
    r"\blbf\b(?!/lb)": "lb",
    r"\btonf?\b(?!/)": "tons",
    r"(?<![\d.])0\.03333 ft³": "1/30 ft³",
}
_BY_WEIGHT = {
    r"\bmass(es)?\b": lambda found: "weight" + "s" * bool(found[1]),
    r"\bMass\b": "Weight",
    r"(?<![Rr]elative )\bdensit(y|ies)\b(?! (gauge|test|bottle))": lambda found: (
        "unit weight" + "s" * (found[1] != "y")
    ),
    r"\bDensity\b": "Unit weight",
    r"ρ": "γ",
    r"(?<=>)(Δ?)M(?=</tspan>)": r"\1W",
}
_NOT_PRINTED = ("quantity", "label", "method")


def is_by_weight(question: SetQuestion) -> bool:
    """Masses can be called weights unless the working turns the one into the other."""
    links = question.problem.derivation.links
    return all(
        question.display.quantity(n).kind.base != "m/s^2" for k in links for n in k.rule.inputs
    )


@cache
def with_weights(style: Notation) -> Notation:
    class ByWeight(type(style)):  # type: ignore[misc]
        def label(self, label: Label) -> str:
            symbol = re.sub(r"^(Δ?)M(?=_|$)", r"\1W", label.symbol).replace("ρ", "γ")
            return style.label(replace(label, symbol=symbol))

    return ByWeight()


def american(question: dict[str, Any], *, by_weight: bool) -> dict[str, Any]:
    def changed(item: Any) -> Any:
        if isinstance(item, dict):
            return {k: v if k in _NOT_PRINTED else changed(v) for k, v in item.items()}
        if isinstance(item, list | tuple):
            return [changed(each) for each in item]
        return _reworded(item, by_weight) if isinstance(item, str) else item

    page: dict[str, Any] = changed(question)
    for pieces in (*page["text"], *(part["text"] for part in page["parts"])):
        for place in range(1, len(pieces), 2):
            if pieces[place].endswith(" in") and not pieces[place + 1].startswith("."):
                pieces[place] += "."
    return page


@lru_cache(maxsize=4096)
def _reworded(text: str, by_weight: bool) -> str:
    changes: dict[str, Any] = _SPELLING | (_BY_WEIGHT if by_weight else {})
    for pattern, new in changes.items():
        text = re.sub(pattern, new, text)
    return text
