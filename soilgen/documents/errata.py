"""The errata page, as HTML and PDF: printed beside right, and the corrected working."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
import latex2mathml.converter
import typst
from markupsafe import Markup

from soilgen.checker.solutions import Checked
from soilgen.documents.pages import step_page
from soilgen.formulas.notation import LATEX, TYPST, Notation
from soilgen.records.files import write_whole
from soilgen.solver.working import lines_of

_HERE = Path(__file__).parent


def write_errata(checked: Sequence[Checked], out: Path) -> list[str]:
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE), autoescape=True, trim_blocks=True
    )
    # Maths is printed from soilgen's own symbols and numbers, so it is safe as markup.
    pages.filters["maths"] = lambda latex: Markup(
        latex2mathml.converter.convert(rf"\displaystyle {latex}")
    )
    html = pages.get_template("errata.html").render(
        solutions=[_page(each, LATEX) for each in checked]
    )
    write_whole(out / "errata.html", html.encode(errors="replace"))
    data = json.dumps([_page(each, TYPST) for each in checked])
    write_whole(
        out / "errata.pdf", typst.compile(str(_HERE / "errata.typ"), sys_inputs={"page": data})
    )
    return [str(out / "errata.html"), str(out / "errata.pdf")]


def _page(checked: Checked, style: Notation) -> dict[str, Any]:
    report, answer = checked.report, checked.answer
    working, rows = [], []
    if answer and report["first_error"]:
        lines = lines_of(answer.derivation, answer.values, answer.setting.assumed, answer.display)
        working = [step_page(line, answer.display, style) for line in lines]
    for step in report["steps"]:
        symbol = style.label(answer.display.label(step["quantity"])) if answer else ""
        rows.append(step | {"symbol": symbol, "right": step["right"] or ""})
    return {
        "heading": report.get("title") or Path(report["file"]).name,
        "summary": report["summary"],
        "given": "; ".join(report.get("given", [])),
        "rows": rows,
        "working": working,
    }
