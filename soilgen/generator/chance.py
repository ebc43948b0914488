"""Randomness that depends only on what it is for, so that one paper never shifts another."""

import hashlib
import json

import numpy as np

from soilgen.solver.numeric import Array


def uniforms(count: int, *purpose: object) -> Array:
    """Numbers in (0, 1). A hash gives them, so they are the same under any release of numpy."""
    data = hashlib.shake_256(json.dumps(purpose).encode()).digest(4 * count)
    return (np.frombuffer(data, dtype="<u4") + 0.5) / 2**32
