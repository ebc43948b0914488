"""Write a class's documents on all cores.

Typst and pandoc work outside the interpreter, so threads are enough to drive them. Unlike
`multiprocessing`, that is safe from any script, notebook or server. The threads only make bytes:
pages are built, files are written and progress is told in the caller's own thread, so nothing
happens after it has stopped.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from queue import SimpleQueue

from soilgen.documents.rendering.formats import Files, Page, format_of, write_files
from soilgen.documents.rendering.typesetter import READY, elsewhere
from soilgen.documents.rendering.typesetter_process import Apart

Making = Callable[[], Files]

# Each takes memory, and the one thread that builds the pages could not feed more.
_MOST_WORKERS = 4


def worker_count() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, _MOST_WORKERS)


@contextmanager
def _workers() -> Iterator[Callable[[Making], Making]]:
    """Gives a function that begins a job, and returns another to wait for it with.

    On a refusal or Ctrl-C, what has not begun is dropped. The standard pool would not do, since it
    takes no work from a thread that outlives the main one.
    """
    jobs = SimpleQueue[tuple[Making, Future[Files]] | None]()
    stopped, threads = threading.Event(), []

    def work() -> None:
        while (job := jobs.get()) and not stopped.is_set():
            making, future = job
            try:
                future.set_result(making())
            except BaseException as error:  # it is raised again in the caller's thread
                future.set_exception(error)

    def work_apart() -> None:
        with closing(Apart(READY)) as apart:
            elsewhere.set(apart.made)
            work()

    def begin(making: Making) -> Making:
        jobs.put((making, future := Future[Files]()))
        return future.result

    try:
        with suppress(RuntimeError):  # where no thread can be started, the caller does it all
            for target in [work, *[work_apart] * (worker_count() - 1)]:
                (thread := threading.Thread(target=target, daemon=True)).start()
                threads.append(thread)
        yield begin if threads else lambda making: making
    finally:
        stopped.set()
        for _ in range(worker_count()):
            jobs.put(None)
        for thread in threads:
            thread.join()


def write_pages(
    students: Iterable[Iterable[tuple[Path, Page]]], finished: Callable[[int], None]
) -> list[Path]:
    """Each student's pages, each in the format that its name ends in.

    `students` is taken from only as fast as it is used. As each one's files are in place,
    `finished` is told how many students that makes.
    """
    waiting = deque[list[tuple[Path, Making]]]()
    written, done, ahead = list[Path](), 0, 2 * worker_count()

    def begun(path: Path, page: Page) -> Making:
        form = format_of(path)
        making = partial(form.files, page, path.stem)
        return begin(making) if form.is_made_outside else making

    def finish() -> None:
        nonlocal done
        written.extend(write_files(path, made()) for path, made in waiting.popleft())
        finished(done := done + 1)

    with _workers() as begin:
        for pages in students:
            waiting.append([(path, begun(path, page)) for path, page in pages])
            if len(waiting) > ahead:
                finish()
        while waiting:
            finish()
    return written
