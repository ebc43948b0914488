"""How the class did, how each part worked, and which mistakes were made most."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np


def class_report(students: Sequence[dict[str, Any]], feedback: Mapping[str, str]) -> dict[str, Any]:
    """A script with no answers says nothing of the exam, and is left out."""
    sat = [
        s for s in students if any(part["verdict"] != "blank" for part in s["parts"])
    ] or students
    totals = np.array([student["total"] for student in sat], dtype=float)
    by_label: dict[str, list[tuple[int, dict[str, Any]]]] = {}
    for row, student in enumerate(sat):
        for part in student["parts"]:
            by_label.setdefault(part["label"], []).append((row, part))
    spread = dict(
        zip(
            ("least", "lower_quartile", "median", "upper_quartile", "most"),
            map(_figure, np.percentile(totals, [0, 25, 50, 75, 100])),
            strict=True,
        )
    )
    mistakes = Counter(
        (part["label"], name) for s in sat for part in s["parts"] for name in part["mistakes"]
    )
    out_of = max(student["out_of"] for student in sat)
    return {
        "sat": len(sat),
        "out_of": out_of,
        "mean": _figure(totals.mean()),
        "deviation": _figure(totals.std(ddof=1)) if len(sat) > 1 else 0.0,
        **spread,
        "tenths": np.bincount(
            np.minimum(10 * totals / (out_of or 1) + 1e-9, 9).astype(int), minlength=10
        ).tolist(),
        "parts": [_part(label, entries, totals) for label, entries in by_label.items()],
        "mistakes": [
            {"label": label, "mistake": name, "students": count, "feedback": feedback.get(name, "")}
            for (label, name), count in mistakes.most_common()
        ],
    }


def _figure(number: float) -> float:
    """Without the last digits that binary arithmetic leaves."""
    return round(float(number), 9) + 0.0


def _part(label: str, entries: list[tuple[int, dict[str, Any]]], totals: Any) -> dict[str, Any]:
    """Discrimination is the correlation of its marks with those on the rest of the paper."""
    marks, out_of = (
        np.array([part["marks"] for _, part in entries], dtype=float),
        entries[0][1]["out_of"],
    )
    rest = totals[[row for row, _ in entries]] - marks
    varies = np.ptp(marks) > 1e-9 and np.ptp(rest) > 1e-9
    return {
        "label": label,
        "out_of": out_of,
        "facility": _figure(marks.mean() / out_of) if out_of else None,
        "discrimination": _figure(np.corrcoef(marks, rest)[0, 1]) if varies else None,
        "verdicts": dict(Counter(part["verdict"] for _, part in entries)),
    }
