"""How an exam is marked. The spec's [marking] table sets it, and `grade` can overrule that."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields

from soilgen.errors import SoilgenError, quoted, unknown
from soilgen.records.fields import Fields

_CREDITS = {"full": 1.0, "half": 0.5, "none": 0.0}
_ATTEMPTS = ("last", "first", "best")


@dataclass(frozen=True)
class Policy:
    follow_through: float = 1.0  # each credit is a share of the part's marks
    unit_slip: float = 0.5
    mistake: float = 0.0
    require_units: bool = False
    figures: int = 0  # the fewest significant figures that an answer must have
    attempt: str = "last"
    tolerance: float | None = None  # in per cent, in place of those in the key
    void: tuple[str, ...] = ()  # parts that count for no one
    accept: tuple[str, ...] = ()  # mistakes that cost nothing: `name`, or `3b:name`

    def accepts(self, label: str, mistake: str) -> bool:
        return mistake in self.accept or f"{label}:{mistake}" in self.accept


def policy_from(table: Mapping[str, object]) -> Policy:
    read = Fields(table, [field.name for field in fields(Policy)])
    tolerance, figures = read.get("tolerance", float, None), read.get("figures", int, 0)
    if tolerance is not None and not 0 <= tolerance <= 50:
        raise SoilgenError(f"The tolerance is in per cent, from 0 to 50, not {tolerance}.")
    if not 0 <= figures <= 6:
        raise SoilgenError(f"The significant figures must be from 0 (off) to 6, not {figures}.")
    if (attempt := read.get("attempt", str, "last")) not in _ATTEMPTS:
        raise unknown("attempt named", attempt, _ATTEMPTS)
    credits = (
        _credit(name, table.get(name, getattr(Policy, name)))
        for name in ("follow_through", "unit_slip", "mistake")
    )
    follow_through, unit_slip, mistake = credits
    void, accept = (tuple(map(str, read.get(name, list, []))) for name in ("void", "accept"))
    return Policy(
        follow_through,
        unit_slip,
        mistake,
        read.get("require_units", bool, False),
        figures,
        attempt,
        tolerance,
        void,
        accept,
    )


def _credit(name: str, typed: object) -> float:
    text = str(typed).strip().lower()
    if text in _CREDITS:
        return _CREDITS[text]
    if (match := re.fullmatch(r"(\d*\.?\d+) ?(%?)", text)) and (
        share := float(match[1]) / (100 if match[2] else 1)
    ) <= 1:
        return round(share, 12)
    raise SoilgenError(
        f"The credit for {name} must be full, half, none, or a share such as 0.75 or 75%, not "
        f"{quoted(typed)}."
    )
