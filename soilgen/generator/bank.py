"""The problems that can be set: the bundled ones, and an instructor's own."""

from functools import cache
from pathlib import Path

from soilgen.errors import BadFile
from soilgen.generator.problems import Problem, read_problem


def read_bank(own: Path | None = None) -> dict[str, Problem]:
    """An instructor's problem takes the place of a bundled one with the same file name."""
    if own is None:
        return dict(_bundled())
    if not any(own.glob("*.toml")):
        raise BadFile(f"{own}: is not a folder with problem files (*.toml) in it.")
    return _bundled() | _problems_in(own)


@cache
def _bundled() -> dict[str, Problem]:
    package = Path(__file__).resolve().parents[1]
    installed = package / "problem_bank"
    return _problems_in(installed if installed.is_dir() else package.parent / "problem_bank")


def _problems_in(folder: Path) -> dict[str, Problem]:
    paths = sorted(path for path in folder.glob("*.toml") if not path.name.startswith("."))
    return {path.stem: read_problem(path) for path in paths}
