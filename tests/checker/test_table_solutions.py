"""`check` on solutions that rest on a table of readings."""

import json

import pytest

import soilgen
from soilgen.exams.problems.bank import Bank

WITH_A_TABLE = [
    p["id"] for p in soilgen.list()["problems"] if p["kind"] == "numeric" and Bank()[p["id"]].table
]


def checked(folder, solution, table, options=None):
    lines = [f"{key} = {json.dumps(value)}" for key, value in solution.items()]
    lines += ["[table]", *(f"{key} = {json.dumps(value)}" for key, value in table.items())]
    for heading, chosen in (options or {}).items():
        lines += [f"[{heading}]", *(f'"{key}" = "{value}"' for key, value in chosen.items())]
    (folder / "solution.toml").write_text("\n".join(lines), encoding="utf-8")
    report = soilgen.check(folder / "solution.toml")["solutions"][0]
    return {step["quantity"]: step["verdict"] for step in report["steps"]} or report


@pytest.mark.sweep
@pytest.mark.parametrize("name", WITH_A_TABLE)
def test_generated_solutions_pass(set_exam, tmp_path, name):
    (question,) = set_exam(f'question = [{{ problem = "{name}" }}]', students=1)["papers"][0][
        "questions"
    ]
    parts, table = [part for part in question["parts"] if "choices" not in part], question["table"]
    verdicts = checked(
        tmp_path,
        {
            "model": question["model"],
            "given": [" = ".join(pair) for pair in question["given"].items()],
            "steps": [f"{p['quantity']} = {p['value']:.5g} {p['unit']}" for p in parts],
        },
        {
            "test": table["test"],
            "columns": [f"{n} ({c['unit'] or '-'})" for n, c in table["columns"].items()],
            "rows": list(zip(*(c["digits"] for c in table["columns"].values()), strict=True)),
            "given": [" = ".join(pair) for pair in table["given"].items()],
            "read": [f"{n} = {source}" for n, source in Bank()[name].table.read.items()],
        },
        {"options": question["options"], "table.options": table["options"]},
    )
    assert set(verdicts.values()) <= {"ok", "rounding"}, verdicts


@pytest.mark.parametrize(
    ("peak", "ratio", "expected"),
    [
        ("1.850", "95.1", ["ok", "ok"]),
        ("1.84", "95.7", ["rounding"] * 2),
        ("1.95", "90.3", ["error", "carried"]),
    ],
)
def test_a_peak_read_off_the_curve(tmp_path, peak, ratio, expected):
    rows = [[w, round(1.85 - 0.004 * (w - 15) ** 2, 4)] for w in (9, 12, 15, 18, 21)]
    steps = [f"rho_d_max = {peak} g/cm3", f"RC = {ratio} %"]
    verdicts = checked(
        tmp_path,
        {"model": "compaction", "given": ["rho_d = 1.76 g/cm3"], "steps": steps},
        {"test": "proctor", "columns": ["w (%)", "rho_d (g/cm3)"], "rows": rows},
    )
    assert list(verdicts.values()) == expected
