"""Take away what an earlier marking wrote, so that none of it is sent out beside newer marks.

A file is known as soilgen's by what is in it and by its name together. So a copy that was kept
under another name stays, and so does anything else that was put in the folder.
"""

import html
import io
import re
from contextlib import suppress
from pathlib import Path

from soilgen.errors import BadFile, quoted, some
from soilgen.lms.identities import CANVAS, MOODLE
from soilgen.records.files import files_in, is_file, read_bytes

_PAGE = re.compile(
    r"(?s)<p>Feedback: <strong>[^<]* marks[^<]*</strong></p>.*?"
    r"<dt>Student</dt><dd>(?P<student>[^<]*)</dd>.*?<dd><strong>(?P<code>[^<]*)</strong>"
)
_FOOTER = re.compile(r"(?s)Feedback on paper\s*(?P<code>\S*)\s*·(?P<student>[^·]*?)Page\s*1\s*of")
_IMPORT = re.compile(
    rf"(?s)({'|'.join(MOODLE.values())}),.*?,Feedback\r\n"
    rf"|Student,{','.join(CANVAS.values())},.*?\r\n {{4}}Points Possible,"
)


def remove_import(path: Path, warnings: list[str]) -> None:
    if not is_file(path):
        return
    if _IMPORT.match(read_bytes(path).decode("utf-8-sig", errors="replace")):
        _remove(path)
    else:
        warnings.append(f"{path} is not from this marking. Do not import it for these marks.")


def remove_feedback(folder: Path, warnings: list[str]) -> None:
    copies = []
    for path in (path for ending in ("html", "pdf") for path in files_in(folder, "*", ending)):
        if not (whose := _whose(path)):
            continue
        if _is_named_for(path.stem, html.unescape(whose["student"]), whose["code"]):
            _remove(path)
        else:
            copies.append(quoted(path.name))
    if copies:
        warnings.append(
            f"{folder}: still has feedback from an earlier marking, under a name that soilgen did "
            f"not give it: {some(copies)}."
        )
    with suppress(OSError):
        for draft in folder.glob(f".{'[0-9a-f]' * 12}.part"):
            draft.unlink()
        folder.rmdir()  # only if it is empty


def _whose(path: Path) -> re.Match[str] | None:
    """The student and the paper, if it is a page of feedback."""
    if not is_file(path):
        return None
    content = read_bytes(path)
    if path.suffix.lower() == ".html":
        return _PAGE.search(content.decode(errors="replace"))
    if b"Typst" not in content:
        return None
    from pypdf import PdfReader

    with suppress(Exception):  # pypdf has no one error for a damaged file
        return _FOOTER.search(PdfReader(io.BytesIO(content)).pages[0].extract_text())
    return None


def _is_named_for(stem: str, student: str, code: str) -> bool:
    """As `file_stems` names it. A PDF gives back only the plain letters of an id for sure."""
    own, *rest = stem.split(".")
    named, plain = (re.sub("[^A-Za-z0-9]", "", text) for text in (own, student))
    return (
        (named == plain or (len(own) >= 60 and plain.startswith(named)))
        and re.fullmatch("[A-Za-z0-9_-]+", own) is not None
        and all(piece == code[:12] or piece.isdecimal() for piece in rest)
    )


def _remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise BadFile(
            f"{path}: is from an earlier marking, and cannot be removed ({error.strerror}). "
            "Close it if it is open, or choose another folder with --out."
        ) from None
