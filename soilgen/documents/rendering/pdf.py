"""What printing needs beyond the pages: letters that no font has, and one file of all papers."""

import io
from collections.abc import Sequence
from pathlib import Path

import pypdf
import typst

from soilgen.errors import BadFile

_PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"


def unprintable(texts: Sequence[str]) -> list[str]:
    """Those that have a letter which no font here can set."""
    unusual = {letter for text in texts for letter in text if letter > "ſ" and letter.isprintable()}
    unusual -= set("αβγδεθρστφΔ′−–’")  # the built-in font has these
    if not unusual:
        return []
    fonts = typst.Fonts()

    def can_set(letters: str) -> bool:
        try:  # an archival PDF refuses a missing glyph, where a plain one prints a box
            typst.compile(
                _PROBE, font_paths=fonts, sys_inputs={"text": letters}, pdf_standards=["a-2b"]
            )
        except typst.TypstError:
            return False
        return True

    missing = set() if can_set(" ".join(unusual)) else {c for c in unusual if not can_set(c)}
    return [text for text in texts if missing & set(text)]


class Binder:
    """PDFs bound into one."""

    def __init__(self) -> None:
        self._whole = pypdf.PdfWriter()

    @property
    def pages(self) -> int:
        return len(self._whole.pages)

    def add(self, content: bytes) -> None:
        reader = pypdf.PdfReader(io.BytesIO(content))
        for page in reader.pages:
            self._whole.add_page(page)
        reader.close()  # the writer holds on to it

    def add_paper(self, path: Path) -> None:
        """The next will start on a sheet of its own, when both sides are printed."""
        try:
            self.add(path.read_bytes())
        except (pypdf.errors.PyPdfError, OSError):
            raise BadFile(f"{path}: is damaged. Delete it, and run this again.") from None
        if self.pages % 2:
            self._whole.add_blank_page()

    def content(self) -> bytes:
        self._whole.write(content := io.BytesIO())
        return content.getvalue()
