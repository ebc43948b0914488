"""Typst, for any number of threads at once. It lets go of the interpreter while it works.

This file is also the script that `typesetter_process` runs, so it imports nothing of soilgen's.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

TEMPLATES = Path(__file__).parents[1] / "templates"
READY = b"ready\n"
# Where this thread's jobs are offered first.
elsewhere = ContextVar[Callable[[object], bytes | None] | None]("elsewhere", default=None)

_JOBS_KEPT = 10
# A compiler does one job at a time, and is quicker when it is used again.
_idle: dict[tuple[str, bool], list[Any]] = defaultdict(list)


def typeset(
    template: str, inputs: dict[str, str], *, system_fonts: bool = True, **options: object
) -> bytes:
    import typst

    if (other := elsewhere.get()) and (made := other([template, inputs, system_fonts, options])):
        return made
    idle = _idle[template, system_fonts]
    try:
        compiler = idle.pop()
    except IndexError:
        source = str(TEMPLATES / template)
        compiler = typst.Compiler(source, font_paths=_fonts(system_fonts))
    content = bytes(compiler.compile(sys_inputs=inputs, **options))
    idle.append(compiler)
    return content


def forget() -> None:
    """Typst keeps what it worked out for its last few jobs. Empty ones push that out of memory."""
    import typst

    for _ in range(_JOBS_KEPT + 1):
        typst.compile(b"", font_paths=_fonts(False))


@cache
def _fonts(of_the_system: bool) -> Any:
    import typst

    return typst.Fonts(include_system_fonts=of_the_system)


def _serve() -> None:
    """A job is a line of JSON. Its answer is a line with the length, and then the bytes."""
    out = sys.stdout.buffer
    out.write(READY)
    out.flush()
    for template, inputs, system_fonts, options in map(json.loads, sys.stdin.buffer):
        content = typeset(template, inputs, system_fonts=system_fonts, **options)
        out.write(b"%d\n%b" % (len(content), content))
        out.flush()


if __name__ == "__main__":
    _serve()
