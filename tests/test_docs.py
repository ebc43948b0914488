"""The manual's examples run, and print what it shows."""

import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

import soilgen
from soilgen.cli import app

ROOT = Path(__file__).parents[1]


def blocks(language, pages="*.md"):
    texts = (
        page.read_text(encoding="utf-8")
        for page in sorted([*ROOT.glob(pages), *ROOT.glob(f"docs/{pages}")])
    )
    return [
        block
        for text in texts
        for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)
    ]


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block[10:40])
def test_commands(block, monkeypatch):
    monkeypatch.chdir(ROOT)
    command, _, shown = block.partition("\n")
    assert shown in CliRunner().invoke(app, shlex.split(command)[2:]).stdout


def test_python(capsys):
    (block,) = blocks("python", "solving.md")
    exec(block, {})
    assert "sin⁻¹(30/60)/2" in capsys.readouterr().out


def test_the_spec(set_exam):
    (block,) = blocks("toml", "exams.md")
    questions = set_exam(block)["papers"][0]["questions"]
    assert [question["problem"] for question in questions[::4]] == [
        "core-cutter",
        "consolidation-5",
    ]


@pytest.mark.parametrize("block", blocks("toml", "problems.md"), ids=["plain", "concept", "table"])
def test_the_problems(tmp_path, block):
    (tmp_path / "mine.toml").write_text(block, encoding="utf-8")
    assert soilgen.verify(tmp_path, relations=False)["ok"]


def test_the_policy_shown_is_the_default(set_exam, sheet, tmp_path):
    policies = []
    for name, more in (("a", ""), ("b", blocks("toml", "marking.md")[0])):
        set_exam(f'question = [{{ problem = "field-vane" }}]\n{more}', name)
        answers = sheet([["student", "1a"], ["001", "1"]])
        policies.append(soilgen.grade(tmp_path / name, answers, feedback="none")["policy"])
    assert policies[0] == policies[1]


def test_the_solution_with_a_table(tmp_path):
    (tmp_path / "a.toml").write_text(blocks("toml", "checking.md")[1], encoding="utf-8")
    assert soilgen.check(tmp_path / "a.toml")["solutions"][0]["status"] == "sound"


@pytest.mark.parametrize("name", ["quiz", "midterm", "final"])
def test_the_example_exams(tmp_path, name):
    result = soilgen.exam(
        ROOT / "examples" / f"{name}.toml", tmp_path, students=3, seed=1, format="json"
    )
    assert result["warnings"] == []
