"""Standard output and error, made fit for any console, file or pipe."""

import errno
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from soilgen.errors import legible

_SIGNS = str.maketrans(
    dict.fromkeys("−–—", "-")
    | dict.fromkeys("′‘’", "'")
    | dict.fromkeys("″“”", '"')
    | {"·": "*", "×": "x", "÷": "/", "±": "+/-", "≈": "~", "≤": "<=", "≥": ">=", "…": "..."}
    | {"°": " deg", "∂": "d", "µ": "u", "Ā": "Abar"}
)
_WORDS = {"√": "sqrt", "∫": "integral", "Σ": "sum", "Δ": "delta_", "λ": "lambda"}


def set_up_streams() -> None:
    """A file or a pipe gets UTF-8, and a console gets what it can show."""
    sys.stdout, sys.stderr = _fitted(sys.stdout), _fitted(sys.stderr)


def _fitted(stream: TextIO | None) -> TextIO:
    if stream is None:  # it is closed, or there is no console
        return Path(os.devnull).open("w", encoding="utf-8", errors="replace")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    return _Stream(stream)


class _Stream(io.TextIOWrapper):
    def __init__(self, original: io.TextIOWrapper) -> None:
        encoding = original.encoding if original.isatty() else "utf-8"
        super().__init__(original.buffer, encoding, "backslashreplace", line_buffering=True)
        self._original = original  # or it would be collected, and close the buffer

    def close(self) -> None:
        """The buffer is still the original's."""
        if not self.closed:
            self.flush()

    def write(self, text: str) -> int:
        shown = legible(text)
        if not self.encoding.lower().startswith("utf"):
            shown = re.sub(r"[^\x00-\x7f]", self._letter, _spelt_out(shown))
        with self._unless_unread():
            super().write(shown)
        return len(text)

    def flush(self) -> None:
        with self._unless_unread():
            super().flush()

    def _letter(self, match: re.Match[str]) -> str:
        """As it is, or else without its accents, or else as its number in Unicode."""
        if match[0].encode(self.encoding, "ignore"):
            return match[0]
        return (
            unicodedata.normalize("NFKD", match[0]).encode("ascii", "ignore").decode() or match[0]
        )

    @contextmanager
    def _unless_unread(self) -> Iterator[None]:
        """A reader that stops early, as `head` does, changes neither the work nor its status."""
        try:
            yield
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # the latter on Windows
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())


def _spelt_out(text: str) -> str:
    """The subject's notation as it would be typed: `gamma_d`, `kN/m^3`, `sigma'_3`."""

    def word(match: re.Match[str]) -> str:
        name = _WORDS.get(match[0]) or unicodedata.name(match[0]).split()[-1].lower()
        start, end = match.span()
        before, after = match.string[start - 1 : start], match.string[end : end + 1]
        if name.endswith("_"):
            name, after = name if after.isalpha() else name[:-1], ""
        return (
            " " * (before.isalpha() and before != "Δ")
            + name
            + " " * (after.isascii() and after.isalnum())
        )

    for lead, run in (("^", "[⁺⁻⁰¹²³⁴-⁹]+"), ("_", "[₀-₉]+")):
        text = re.sub(run, rf"{lead}\g<0>", text)
        text = re.sub(run, lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return re.sub("[√∫Α-ΡΣ-Ωα-ω]", word, text).translate(_SIGNS)
