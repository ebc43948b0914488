"""Check: a typed solution line by line, or one formula."""

import tempfile
from pathlib import Path
from typing import Any

import tomli_w
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from soilgen import commands
from soilgen.catalogue.models import MODELS
from soilgen.checker.solutions.report import checked_files
from soilgen.documents.errata import errata_page
from soilgen.formulas.notation import LATEX
from soilgen.models.declarations import Model
from soilgen.web.forms import Form, form_of
from soilgen.web.pages import page
from soilgen.web.solve import model_at, options_in, quantity_rows


async def _solution(request: Request) -> Response:
    form, checked = await form_of(request), None
    model = _model(form)
    given, steps = _lines(form["given"]), _lines(form["steps"])
    solution: dict[str, Any] = {"model": model.name, "given": given, "steps": steps}
    solution["options"] = options_in(form, model)
    if form["do"] == "check":
        for name in (name for name in ("given", "steps") if not solution[name]):
            form.errors[name] = "Type at least one line, such as w = 12 %."
        if not form.errors:
            checked = await request.app.state.workers.apart(_checked, solution)
            if refusal := checked["refusal"]:
                is_step = refusal.startswith(("step ", "a solution")) or "under steps" in refusal
                form.errors["steps" if is_step else "given"], checked = refusal, None
    shown = {"models": MODELS.values(), "model": model, "rows": quantity_rows(model)}
    return page(request, "check.html", form, checked=checked, lines=steps, **shown)


def _checked(solution: dict[str, Any]) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "solution.toml"
        path.write_bytes(tomli_w.dumps(solution).encode(errors="replace"))
        (checked,) = checked_files([path], [])
    report = checked.report
    refusal = report["problem"]["message"] if report["status"] == "unreadable" else ""
    summary = report["summary"].replace(f"{path}: ", "")
    return errata_page(checked, LATEX) | {
        "status": report["status"],
        "summary": summary,
        "refusal": refusal.removeprefix(f"{path}: "),
    }


async def _formula(request: Request) -> Response:
    form, judged = await form_of(request), None
    model = _model(form)
    if form["do"] == "check":
        with form.checking("formula"):
            judged = await request.app.state.workers.apart(_judged, model.name, form["formula"])
    shown = {"models": [m for m in MODELS.values() if not m.members], "model": model}
    return page(request, "formula.html", form, judged=judged, rows=quantity_rows(model), **shown)


def _judged(model: str, formula: str) -> dict[str, Any]:
    return commands.check(model=model, formula=formula)


def _model(form: Form) -> Model:
    return model_at(form["model"] or next(iter(MODELS)))


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


ROUTES = [
    Route("/check", _solution, methods=["GET", "POST"]),
    Route("/check/formula", _formula, methods=["GET", "POST"]),
]
