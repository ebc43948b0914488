import json
import os
import subprocess
import sys
import tomllib

import pytest
from places import ROOT
from typer.testing import CliRunner

from soilgen.cli import app


def run(*words):
    return CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)


def test_json_is_alone_on_standard_output():
    result = run(
        "solve",
        "phase",
        "Gs=2.05",
        "e=1",
        "gamma_w=10",
        "kN/m3",
        "--find",
        "gamma_d:N/m3,n",
        "--json",
    )
    values = json.loads(result.stdout)["values"]
    assert (values["gamma_d"]["value"], values["gamma_d"]["unit"]) == (
        pytest.approx(10250),
        "N/m^3",
    )
    assert (values["n"]["value"], values["n"]["unit"]) == (pytest.approx(50), "%")
    assert "unusual" in result.stderr


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("solve phase e=1 --find S", "do not determine"),
        ("solve phase 17", "NAME=VALUE"),
        ("solve phase e=1 e=2", "twice"),
        ("solve consolidation drainage=double", "--option"),
        ("solve profile z[1]=2m", "no index"),
        ("solve phase e[99]=1", "up to 20"),
        ("show core-cuter", "Did you mean core-cutter"),
        ("grade nowhere none.csv", "no such key"),
        ("exam --out nowhere --students 0", "from 1"),
        ("exam --out nowhere --format pptx", "format"),
        ("list --bank nowhere", "not a folder"),
    ],
)
def test_a_refusal_exits_with_2(words, says):
    result = run(*words.split(), "--json")
    assert result.exit_code == 2
    assert says in result.stderr
    assert says in json.loads(result.stdout)["error"]["message"]


def test_exam_then_grade(tmp_path):
    assert "12 questions for 1 student." in run("exam", "--out", tmp_path, "--students", 1).stdout
    assert "0 / 100" in run("grade", tmp_path, tmp_path / "responses.csv").stdout


def test_everything_that_is_listed_can_be_shown():
    listing = json.loads(run("list", "--json").stdout)
    assert listing["problems"][0].keys() >= {"id", "topic", "model", "difficulty"}
    assert "core-cutter" in run("list").stdout
    for model in listing["models"]:
        assert "Relations" in run("show", model["name"]).stdout
    assert "n = e/(1 + e)" in run("show", "porosity_from_voids").stdout
    assert "Answer: ρ = " in run("show", "core-cutter").stdout


def test_help_imports_nothing_heavy():
    process = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "soilgen", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in process.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"sympy", "numpy", "pint", "typst", "filelock"}


def test_the_version_is_that_of_the_project():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    result = run("--version")
    assert (result.exit_code, result.stdout) == (0, f"soilgen {project['project']['version']}\n")


def test_output_survives_a_narrow_encoding():
    command = [sys.executable, "-m", "soilgen", "solve", "phase", "rho=2g/cc", "w=0.1"]
    process = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=True
    )
    assert "ρ_d" in process.stdout.decode()


@pytest.mark.parametrize(
    ("formula", "status"), [("n = e/(1+e)", 0), ("e = wG", 0), ("n = e", 1), ("n = ", 2)]
)
def test_check_exits_with_1_for_a_wrong_formula(formula, status):
    assert run("check", "--model", "phase", "--formula", formula).exit_code == status


def test_verify_exits_with_1_for_a_problem_that_cannot_be_set(tmp_path):
    (tmp_path / "short.toml").write_text(
        'model = "phase"\ntext = "{{ w }}"\npart = [{ find = "e" }]\ngiven = { w = "9 %" }'
    )
    result = run("verify", tmp_path, "--no-relations")
    assert result.exit_code == 1
    assert "short: FAILED\n  The givens do not determine e" in result.stdout
