"""One run at a time in a folder. The system holds the lock, so a killed run blocks no other."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from soilgen.errors import BadFile

PATIENCE = 20.0  # seconds
_LOCK = ".soilgen.lock"


@contextmanager
def alone_in(folder: Path) -> Iterator[None]:
    """Wait for any other run to finish there. A folder that is made for nothing is removed."""
    place = Path(os.path.realpath(folder))
    made = [path for path in (place, *place.parents) if not os.path.lexists(path)]
    try:
        with ExitStack() as held:
            # A drive may have no locks. If it is for want of access, writing will say so.
            with suppress(OSError, ValueError):
                _lock(place, folder, held)
            yield
    finally:
        with suppress(OSError):
            for path in made:
                path.rmdir()


def _lock(place: Path, folder: Path, held: ExitStack) -> None:
    from filelock import FileLock, Timeout  # late, since `--help` has no need of it

    # As a singleton it lets in the thread that has it. A soft lock could outlive a killed run.
    lock = FileLock(place / _LOCK, is_singleton=True, fallback_to_soft=False)
    if lock.is_locked:
        return
    try:
        try:
            held.enter_context(lock.acquire(PATIENCE))
        except FileNotFoundError:  # the run before was refused, and took away its new folder
            held.enter_context(lock.acquire(PATIENCE))
    except Timeout:
        raise BadFile(
            f"{folder}: another run of soilgen is writing there. Let it finish."
        ) from None
    # On Windows filelock removes its file. Elsewhere that is safe only before the release: a run
    # that is waiting then sees that the file has gone, and makes another.
    if os.name == "posix":
        held.callback(_remove, place / _LOCK)
    for draft in place.glob(f".{'[0-9a-f]' * 12}.part"):  # left by a run that was killed
        _remove(draft)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
