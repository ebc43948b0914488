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
def test_commands(block):
    command, _, shown = block.partition("\n")
    assert shown in CliRunner().invoke(app, shlex.split(command)[2:]).stdout


def test_python(capsys):
    (block,) = blocks("python", "solving.md")
    exec(block, {})
    assert "sin⁻¹(30/60)/2" in capsys.readouterr().out


def test_the_spec(set_exam):
    (block,) = blocks("toml", "exams.md")
    questions = set_exam(block)["papers"][0]["questions"]
    assert [question["model"] for question in questions] == ["phase", "settlement", "consolidation"]


def test_the_problem(tmp_path):
    (block,) = blocks("toml", "problems.md")
    (tmp_path / "clay.toml").write_text(block, encoding="utf-8")
    assert soilgen.show("clay", bank=tmp_path)["example"]["marks"] == 5
