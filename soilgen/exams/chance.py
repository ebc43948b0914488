"""Randomness that depends only on what it is for, so that one paper never shifts another."""

import json
import struct
from collections.abc import Iterable
from hashlib import shake_256
from json.encoder import encode_basestring_ascii as in_quotes

import numpy as np

from soilgen.solver.planning.numeric_roots import Array


def uniforms(count: int, *purpose: object) -> Array:
    """Numbers in (0, 1). A hash gives them, so they are the same under any release of numpy.

    Asking for more leaves the first ones as they were.
    """
    return _shares(shake_256(json.dumps(purpose).encode()).digest(4 * count))


class Lottery:
    """`uniforms` for one purpose that names a student, without its cost for each of them."""

    STUDENT = "\0student\0"  # stands in the purpose for each in turn

    def __init__(self, *purpose: object) -> None:
        self._before, _, self._after = json.dumps(purpose).rpartition(in_quotes(self.STUDENT))

    def rows(self, count: int, students: Iterable[str]) -> Array:
        return _shares(b"".join([self._bytes(count, s) for s in students])).reshape(-1, count)

    def picks(self, alphabets: list[str], student: str) -> str:
        """One letter of each."""
        words = struct.unpack(f"<{len(alphabets)}I", self._bytes(len(alphabets), student))
        pairs = zip(alphabets, words, strict=True)
        return "".join([letters[(2 * word + 1) * len(letters) >> 33] for letters, word in pairs])

    def _bytes(self, count: int, student: str) -> bytes:
        text = f"{self._before}{in_quotes(student)}{self._after}"
        return shake_256(text.encode()).digest(4 * count)


def _shares(data: bytes) -> Array:
    return (np.frombuffer(data, dtype="<u4") + 0.5) / 2**32
