"""A figure as a file: SVG as it is, or PNG or PDF through Typst."""

from functools import cache
from pathlib import Path
from typing import Any

from soilgen.errors import SoilgenError
from soilgen.figures.canvas import Figure
from soilgen.records.files import write_whole

_PPI = 200


@cache
def _compiler() -> Any:
    import typst

    return typst.Compiler(str(Path(__file__).with_name("picture.typ")), ignore_system_fonts=True)


def picture(svg: str, alt: str, form: str) -> bytes:
    if form == "svg":
        return svg.encode()
    return bytes(_compiler().compile(format=form, ppi=_PPI, sys_inputs={"svg": svg, "alt": alt}))


def write_figure(path: Path, figure: Figure | None) -> None:
    form = path.suffix.lower().removeprefix(".")
    if form not in ("svg", "png", "pdf"):
        raise SoilgenError(f"{path}: the name of a figure must end in .svg, .png or .pdf.")
    if figure is None:
        raise SoilgenError("There is no figure for this model.")
    write_whole(path, picture(figure.svg, figure.alt, form))
