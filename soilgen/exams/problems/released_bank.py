"""The problem files that were bundled while a key held only a digest of each.

Such a key finds its questions here, whatever has become of the bank. The archive is never changed,
and nothing is added to it: a key now holds its own sources.
"""

import gzip
import json
from functools import cache
from pathlib import Path
from typing import Any


@cache
def released_sources() -> dict[str, dict[str, Any]]:
    """The data of each file, by the problem's id."""
    packed = Path(__file__).with_name("released_bank.json.gz").read_bytes()
    sources: dict[str, dict[str, Any]] = json.loads(gzip.decompress(packed))
    return sources
