"""Typst in a process of its own. In one process, its threads wait on each other for its cache.

The process runs one file, and never the caller's script. It only saves time: if anything goes wrong
with it, the job is done here, and so any error is raised here too.
"""

import json
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

_SCRIPT = Path(__file__).with_name("typesetter.py")
_JOBS_BEFORE_STARTING = 3  # a small class would not repay the start


class Apart:
    """For one thread, which must close it."""

    def __init__(self, ready: bytes) -> None:
        self._ready, self._jobs, self._ending = ready, 0, ExitStack()
        self._process: subprocess.Popen[bytes] | None = None

    def made(self, job: object) -> bytes | None:
        with suppress(OSError, ValueError):
            if self._jobs == _JOBS_BEFORE_STARTING:
                self._start()
            if (process := self._process) and process.stdin and process.stdout:
                process.stdin.write(json.dumps(job).encode() + b"\n")
                process.stdin.flush()
                length = int(process.stdout.readline())
                if len(content := process.stdout.read(length)) == length:
                    return content
        self._jobs += 1
        self.close()
        return None

    def close(self) -> None:
        self._process = None
        with suppress(OSError):
            self._ending.close()

    def _start(self) -> None:
        self._jobs += 1
        # Where Python is embedded, as in some web servers, this names another program.
        if not Path(sys.executable or "").name.lower().startswith("python"):
            return
        process = subprocess.Popen(
            [sys.executable, "-P", str(_SCRIPT)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._ending.enter_context(process)
        self._ending.callback(process.kill)
        if process.stdout and process.stdout.readline() == self._ready:
            self._process = process
