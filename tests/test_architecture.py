"""A topic keeps to its own folder. import-linter checks the layers, as pyproject.toml sets them."""

import ast
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import soilgen
from soilgen.catalogue.models import MODELS

PACKAGE = Path(soilgen.__file__).parent
ENGINES = ("models", "solver", "prover", "drawing", "laboratory", "catalogue")


def test_no_engine_names_a_model():
    for path in (path for engine in ENGINES for path in (PACKAGE / engine).rglob("*.py")):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        assert not {n.value for n in nodes if isinstance(n, ast.Constant)} & set(MODELS), path


def test_no_package_is_a_heap():
    sizes = Counter(path.parent for path in PACKAGE.rglob("[!_]*.py"))
    assert max(sizes.values()) <= 20, sizes.most_common(1)


def test_a_topic_that_no_other_file_names_can_do_every_job(tmp_path):
    """It runs in a process of its own, since the topics are gathered once, on import."""
    script = Path(__file__).parent / "new_topic" / "every_job.py"
    run = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert json.loads(run.stdout) == {
        "solve": pytest.approx(4 * 0.073 / (9810 * 1e-4)),
        "show": "proved",
        "formula": "identity",
        "check": ["tube_radius_for_diameter"],
        "verify": True,
        "new": True,
        "grade": "correct",
    }
