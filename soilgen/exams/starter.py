"""`soilgen new`: a problem file to start from, with an ordinary soil's ranges and plain wording."""

import json
import math
import re
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from soilgen.errors import BadFile, SoilgenError
from soilgen.exams.problems.files import from_names, problem_id, read_problem
from soilgen.exams.variants.draws import survey_of
from soilgen.exams.variants.recipe import Recipe, recipe_for
from soilgen.exams.variants.scales import Scale
from soilgen.exams.variants.wording import asking
from soilgen.exams.variants.wording import from_names as worded
from soilgen.issued.questions import value_text
from soilgen.records.fields import Fields
from soilgen.records.files import is_file, is_folder
from soilgen.records.writing import write_whole
from soilgen.values.choice import fitting_unit
from soilgen.values.units import size


def new_problem(
    model: str,
    given: Iterable[str],
    find: Iterable[str],
    options: Mapping[str, str],
    soil: str | None,
    out: Path,
) -> dict[str, Any]:
    if out.name in ("", ".."):
        raise BadFile(f"{out}: is a folder. Name the file, as in --out moist-sand.toml.")
    out = out if out.suffix.lower() == ".toml" else Path(f"{out}.toml")
    if is_file(out) or is_folder(out):
        raise BadFile(f"{out}: is there already. Choose another name.")
    entry = {"model": model, "given": list(given), "ask": list(find), "options": dict(options)}
    if not entry["given"] or not entry["ask"]:
        raise SoilgenError(
            "Name what is given and what to find, as in: soilgen new phase rho w Gs --find e"
        )
    recipe = recipe_for(from_names(Fields(entry | ({"soil": soil} if soil else {})), 1), "SI")
    write_whole(out, _text(recipe, problem_id(out)).encode())
    return {"id": read_problem(out).id, "files": [str(out)]}


def _text(recipe: Recipe, name: str) -> str:
    problem, title = recipe.problem, re.sub("[-_]", " ", name).capitalize()
    lines = [f"title = {_quoted(title)}", f'model = "{problem.model.name}"', "difficulty = 2"]
    lines += [f'soil = "{soil}"' for soil in problem.soils]
    if chosen := ", ".join(f"{_key(k)} = {_quoted(v)}" for k, v in problem.options.items()):
        lines.append(f"options = {{ {chosen} }}")
    wording = textwrap.fill(re.sub(r"\{\{ (\S+) \}\}", "{{\0\\1\0}}", worded(recipe)), 98).replace(
        "\0", " "
    )
    lines += [f'text = """\n{wording}\n"""', "part = ["]
    for part in recipe.parts:
        unit = f'unit = "{part.unit}", ' * bool(part.unit)
        text = _quoted(asking(problem, part))
        lines.append(f'  {{ find = "{part.quantity}", {unit}marks = 2, text = {text} }},')
    lines += ["]", "", "[given]", *(_range(recipe, name) for name in problem.given)]
    hidden = [_range(recipe, name) for name in recipe.draw.ends if name not in problem.given]
    return "\n".join([*lines, *(["", "[hidden]", *hidden] if hidden else []), ""])


def _range(recipe: Recipe, name: str) -> str:
    def written(si: float) -> str:
        value = scale.value(si)
        return _quoted(value_text(value)) if value.unit else value.digits

    if name in recipe.scales:
        scale = recipe.scales[name]
    else:
        middle = float(np.mean(recipe.draw.ends[name]))
        unit = fitting_unit(recipe.problem.quantity(name).kind, middle, "SI")
        scale = Scale(unit, 10.0 ** (math.floor(math.log10(abs(middle) / size(unit) or 1)) - 2))
    step = [f"step = {written(scale.step * size(scale.unit))}"] * (name in recipe.scales)
    if name not in recipe.draw.ends:
        return f"{_key(name)} = {{ {step[0]} }}"
    trial = survey_of(recipe).candidates
    low, high = (written(end(trial.soil[name][trial.possible])) for end in (np.min, np.max))
    return f"{_key(name)} = " + (
        low if low == high else f"{{ {', '.join([f'from = {low}', f'to = {high}', *step])} }}"
    )


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _key(name: str) -> str:
    return _quoted(name) if "[" in name else name
