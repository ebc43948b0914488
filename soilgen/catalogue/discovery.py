"""Find the topics' declarations by the names of their files, so that there is no list to keep."""

import pkgutil
from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from soilgen import topics


def topic_packages() -> Iterator[ModuleType]:
    for topic in pkgutil.iter_modules(topics.__path__):
        yield import_module(f"{topics.__name__}.{topic.name}")


def declared(job: str, name: str) -> list[Any]:
    """What goes by this name in each topic's `job.py`, or in the files of its folder `job/`."""
    return [getattr(module, name) for module in _modules(job) if hasattr(module, name)]


def _modules(job: str) -> Iterator[ModuleType]:
    for topic in topic_packages():
        if find_spec(own := f"{topic.__name__}.{job}"):
            yield (module := import_module(own))
            for file in pkgutil.iter_modules(getattr(module, "__path__", [])):
                yield import_module(f"{own}.{file.name}")
