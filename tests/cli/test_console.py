"""The command line on systems that are not Linux with a UTF-8 terminal."""

import io
import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress

import pytest
from fuzz_targets import FIXTURE

from soilgen.cli import console
from soilgen.exams.students import file_stems

COMMAND = [sys.executable, "-X", "warn_default_encoding", "-W", "error:'encoding'", "-m", "soilgen"]
SOLVE = ["solve", "phase", "γ=16kN/m³", "w=17%", "--find", "γ_d"]
C_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
on_posix = pytest.mark.skipif(os.name != "posix", reason="it needs a pseudo-terminal or a locale")


class Terminal(io.BytesIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("encoding", "text", "shown"),
    [
        ("ascii", "γ_d = 13.68 kN/m³", "gamma_d = 13.68 kN/m^3"),
        ("cp1252", "2 × 10⁻³ m²/kN, 10¹⁰", "2 x 10^-3 m^2/kN, 10^10"),
        ("cp437", "σ′₁ − Δσ·tan²(45° + φ/2)", "sigma'_1 - delta_sigma*tan^2(45 deg + phi/2)"),
        ("ascii", "ΔH ≤ √t + √(πD)", "delta_H <= sqrt t + sqrt(pi D)"),
        ("cp1252", "Zoë Dvořák 山", "Zoë Dvorák \\u5c71"),
        ("ascii", "Zoë", "Zoe"),
        ("utf-8", "γ_d³ \ud800", "γ_d³ ?"),
    ],
)
def test_a_console_gets_what_it_can_show(monkeypatch, encoding, text, shown):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(screen := Terminal(), encoding))
    monkeypatch.setattr(sys, "stderr", None)
    console.set_up_streams()
    with sys.stderr:
        print(text, end="", flush=True)
    assert screen.getvalue().decode(encoding) == shown


@on_posix
def test_working_on_a_terminal_with_no_greek():
    settings = C_LOCALE | {"PYTHONIOENCODING": "cp1252"}
    screen, terminal = os.openpty()
    subprocess.run([*COMMAND, *SOLVE], stdout=terminal, env=os.environ | settings, check=True)
    os.close(terminal)
    shown = b""
    with os.fdopen(screen, "rb", buffering=0) as file, suppress(OSError):
        while piece := file.read(4096):
            shown += piece
    assert b"gamma_d = gamma/(1 + w)" in shown
    assert b"13.68 kN/m^3" in shown


def test_a_closed_pipe_changes_neither_the_status_nor_the_errors():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        done = subprocess.run(
            [*COMMAND, "--help"], stdout=pipe, stderr=subprocess.PIPE, check=False
        )
    assert (done.returncode, done.stderr) == (0, b"")


@on_posix
def test_an_exam_in_a_folder_whose_name_the_locale_cannot_read(tmp_path):
    def run(*words):
        done = subprocess.run(
            [*COMMAND, *words], cwd=tmp_path, env=os.environ | C_LOCALE, capture_output=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.decode()

    (folder := tmp_path / "été 试").mkdir()
    shutil.copy(FIXTURE / "roster.csv", folder)
    shutil.copy(FIXTURE / "problems" / "what-is-expelled.toml", folder / "é.toml")
    (tmp_path / "ü.toml").write_bytes('question = [{ problem = "é" }]'.encode())
    places = ["--bank=été 试", "--roster=été 试/roster.csv", "--out=été 试"]
    said = run("exam", "ü.toml", *places, "--format=html")
    assert 'soilgen grade "été 试" "été 试/responses.csv"' in said
    assert "Zoë Müller" in run("grade", "été 试", "été 试/responses.csv", "--feedback=none")
    assert "Zoë Müller" in (tmp_path / "été 试/papers/007.html").read_text(encoding="utf-8")


def test_names_of_files_are_safe_and_distinct_on_windows():
    students = [
        "CON",
        "nul",
        "Com1",
        "aux.x",
        "ab",
        "AB",
        "a.",
        "a ",
        "..",
        "",
        "-x",
        "张三",
        "李四",
    ]
    students += ["x" * 300, "x" * 301, "a/b", "a\\b", "a:b", "figures", "Formula-Sheet"]
    stems = file_stems((student, "K7Q2") for student in students)
    assert len({stem.lower() for stem in stems} - {"figures", "formula-sheet"}) == len(students)
    for stem in stems:
        assert re.fullmatch(r"\w[\w.-]{0,80}(?<!\.)", stem, re.ASCII)
        assert stem.partition(".")[0].upper() not in ("CON", "NUL", "COM1", "AUX")
