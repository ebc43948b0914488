"""Read text however it was saved, and write files whole or not at all."""

import codecs
import os
import secrets
from pathlib import Path

from soilgen.errors import BadFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_text(path: Path, warnings: list[str] | None = None) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise BadFile(f"{path}: cannot be read ({error.strerror}). Check the name.") from None
    if data.startswith(_WORKBOOKS):
        raise BadFile(f"{path}: is a workbook, not text. Save it as CSV (UTF-8).")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
        if warnings is not None:
            warnings.append(
                f"{path} is not UTF-8, and is read as Western European text. "
                "If letters look wrong, save it as UTF-8."
            )
    if "\0" in text:
        raise BadFile(f"{path}: is not a text file. Save it as UTF-8 text.")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    return "utf-8" if even == odd else "utf-16-le" if odd > even else "utf-16-be"


def write_whole(path: Path, content: bytes) -> None:
    """An interrupted write leaves the old file as it was."""
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise BadFile(
            f"{path}: cannot be written ({error.strerror}). "
            "Close it if it is open, or choose another folder."
        ) from None
