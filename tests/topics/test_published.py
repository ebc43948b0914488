"""Problems that others published, with the answers recomputed to five figures.

Each `first_error` is model-labelled.
"""

import json
import re
from pathlib import Path

import pint
import pytest
from calculator import misprints

import soilgen

CASES = json.loads(Path(__file__).with_name("published.json").read_text(encoding="utf-8"))
SOLVED = [pytest.param(case, id=case["id"]) for case in CASES if "expect" in case]
REFUSED = [pytest.param(case, id=case["id"]) for case in CASES if "refused" in case]


def in_pint(unit):
    return re.sub(r"m(\d)", r"m^\1", {"psf": "lbf/ft^2", "pcf": "lbf/ft^3"}.get(unit, unit))


@pytest.mark.parametrize("case", SOLVED)
@pytest.mark.parametrize("asked", [True, False], ids=["asked", "everything"])
def test_solves_within_a_thousandth(case, asked):
    find = list(case["expect"]) if asked else None
    solution = soilgen.solve(case["model"], case["given"], find, case["options"])
    printed = solution.as_json()["values"]
    for name, text in case["expect"].items():
        number, _, unit = text.partition(" ")
        expected = pytest.approx(float(number), rel=1e-3, abs=1e-12)
        assert solution[name].to(in_pint(unit)).magnitude == expected
        assert (
            pint.Quantity(printed[name]["value"], printed[name]["unit"]).m_as(in_pint(unit))
            == expected
        )
    assert misprints(solution.steps) == []


@pytest.mark.parametrize("case", SOLVED)
def test_no_step_is_unused(case):
    solution = soilgen.solve(case["model"], case["given"], list(case["expect"]), case["options"])
    for place, step in enumerate(solution.steps):
        symbol = str(step).splitlines()[-1].split(" = ")[0].strip() or step.formula.split(" = ")[0]
        later = " ".join(f"{s.formula} {s.reason}" for s in solution.steps[place + 1 :])
        assert step.quantity in case["expect"] or symbol in later


@pytest.mark.parametrize("case", REFUSED)
def test_refuses(case):
    with pytest.raises(soilgen.SoilgenError) as refusal:
        soilgen.solve(case["model"], case["given"], case["find"], case["options"])
    assert refusal.value.code == case["refused"]


@pytest.mark.parametrize("case", [c for c in SOLVED if c.values[0]["first_error"] != "arguable"])
def test_places_the_first_error_in_what_was_printed(case, check_solution):
    given, steps = ([f"{n} = {v}" for n, v in case[part].items()] for part in ("given", "printed"))
    report = check_solution(case["model"], given, steps, case["options"])
    assert (report["problem"], report["first_error"]) == (None, case["first_error"])
