"""The formulas that an exam needs, as declared, and in an order that gives no route away."""

import re
from typing import Any

from soilgen.formulas.notation import TEXT, Label, Notation
from soilgen.formulas.tree import length, series_roots
from soilgen.issued.questions import SetExam
from soilgen.models.names import split_index

# These are written out for the specimens or layers at hand, and are no formulas to look up.
_WRITTEN_OUT = re.compile("overburden|_fit_|depth_of_mid")


def formula_sheet(exam: SetExam, style: Notation) -> list[dict[str, Any]]:
    """For each topic: its formulas, and what their symbols mean."""
    formulas: dict[str, dict[str, str]] = {}
    symbols: dict[str, dict[tuple[str, str], None]] = {}
    for problem in exam.problems:
        topic = problem.fields.get("topic", str, "").replace("_", " ").capitalize()
        links = [*problem.derivation.links, *(case.link for case in problem.other_cases)]
        for equation in (equation for link in links for equation in link.rule.equations):
            sides, used = equation.sides, equation.names
            states = {split_index(name)[1] for name in used} - {None}
            if length(*sides) <= 3 or _WRITTEN_OUT.search(equation.relation.name):
                continue
            labels = {
                n: Label(
                    problem.quantities[n].symbol, split_index(n)[1] if len(states) > 1 else None
                )
                for n in used
            }
            written = {
                s: " = ".join(s.formula(side, labels) for side in sides) for s in (TEXT, style)
            }
            roots = "".join(f", M = {style.formula(root, {})}" for root in series_roots(*sides))
            formulas.setdefault(topic, {})[written[TEXT]] = written[style] + roots
            meant = ((problem.quantities[n].symbol, problem.quantities[n].meaning) for n in used)
            symbols.setdefault(topic, {}).update(dict.fromkeys(meant))
    return [
        {
            "topic": topic,
            "formulas": [found[text] for text in sorted(found)],
            "symbols": [
                [style.label(Label(symbol)), meaning]
                for symbol, meaning in sorted(symbols[topic], key=lambda pair: pair[0].lower())
            ],
        }
        for topic, found in formulas.items()
    ]
