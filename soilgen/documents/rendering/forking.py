"""Share out a long text among the cores, where Python can do that safely by forking."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from itertools import pairwise

from soilgen.documents.rendering.workers import worker_count

_LEAST_SHARE = 100  # pieces. Fewer would not repay a process.
_WHOLE = b"\0whole"


def joined(piece: Callable[[int], str], count: int) -> bytes:
    """All the pieces, in order. A share that fails elsewhere is done here, and so raises here."""
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    shares = max(1, min(worker_count(), count // _LEAST_SHARE)) if can_fork else 1
    ends = [count * share // shares for share in range(shares + 1)]
    own, *others = (range(start, end) for start, end in pairwise(ends))

    def made(share: range) -> bytes:
        return "".join(map(piece, share)).encode()

    with ExitStack() as ending:
        waiting = [(share, _begun(made, share, ending)) for share in others]
        return b"".join([made(own), *(result() or made(share) for share, result in waiting)])


def _begun(made: Callable[[range], bytes], share: range, ending: ExitStack) -> Callable[[], bytes]:
    """Gives a function to wait with. A child whose parent was killed ends as it tries to answer."""
    reading, writing = os.pipe()
    source = ending.enter_context(os.fdopen(reading, "rb"))
    with os.fdopen(writing, "wb") as sink, suppress(OSError):
        if (child := os.fork()) == 0:
            try:
                source.close()
                sink.write(made(share) + _WHOLE)
                sink.flush()
            finally:
                os._exit(0)
        ending.callback(_end, child)
    return lambda: text.removesuffix(_WHOLE) if (text := source.read()).endswith(_WHOLE) else b""


def _end(child: int) -> None:
    with suppress(OSError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
