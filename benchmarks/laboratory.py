"""How well c_v and w_opt come back from seeded synthetic tests, at two levels of scatter."""

import csv
import random
import sys
import tempfile
from pathlib import Path

import soilgen

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "support"))
from synthetic_tests import SCHEDULES, compaction, load_step

TESTS = 400


def reduced(test, headings, rows, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        with (Path(folder) / "t.csv").open("w", newline="") as file:
            csv.writer(file).writerows([headings, *rows])
        return soilgen.lab(test, Path(folder) / "t.csv", *arguments)


def report(what, errors, limit, unit):
    within = sum(abs(error) <= limit for error in errors)
    print(
        f"{what}: {within} of {len(errors)} within {limit} {unit}; "
        f"worst {max(map(abs, errors)):.1f}"
    )


for scatter in (0.003, 0.006):
    for method in ("root_time", "log_time"):
        chance, errors = random.Random(1), []
        for number in range(TESTS):
            c_v, rows = load_step(chance, [*SCHEDULES][number % 2], scatter)
            found = reduced(
                "time", ["t (min)", "dial (mm)"], rows, {"H_dr": "10 mm"}, [], {"method": method}
            )
            errors.append(100 * (found["c_v"].m_as("m^2/year") / c_v - 1))
        report(f"c_v by {method}, scatter {scatter:.1%} of the movement", errors, 10, "%")
for scatter in (0.006, 0.012):
    chance, errors = random.Random(1), []
    for optimum, rows in (compaction(chance, scatter) for _ in range(TESTS)):
        errors.append(
            reduced("proctor", ["w (%)", "rho_d (g/cm3)"], rows)["w_opt"].m_as("%") - optimum
        )
    report(f"w_opt, scatter {scatter} g/cm³", errors, 1, "point")
