"""The worker processes behind workers=k.

A ProcessPoolExecutor gives up all its work when one process dies. So each process here has an executor to itself: a
crash costs one evaluation, and the process is replaced.
"""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from weakref import WeakKeyDictionary

from . import _sending
from ._functions import Functions, Outcome, Task

GRACE_SECONDS = 1.0  # for an interrupted evaluation to clean up
NOT_STARTED = (
    "a worker process ended before its first evaluation. Unless processes are forked, each one imports the script: "
    'keep it in a file, and put the call of fdfs under `if __name__ == "__main__":`'
)

_functions: Functions  # in a worker


class _Worker:
    def __init__(self, inherited: Functions | None, pickled: bytes) -> None:
        self.executor = ProcessPoolExecutor(1, initializer=_set_up, initargs=(inherited,))
        self.pid = self.executor.submit(os.getpid)
        self.loaded = self.executor.submit(_load, pickled)  # as a task, so that its exception comes back
        self.job: Future[Outcome] | None = None

    def busy(self) -> bool:
        return self.job is not None and not self.job.done()

    def signal(self, number: int) -> None:
        with contextlib.suppress(BrokenProcessPool, ProcessLookupError):
            os.kill(self.pid.result(), number)


class Processes:
    """A pool of up to `count` processes, started as they are needed."""

    def __init__(self, functions: Functions, count: int) -> None:
        self.functions, self.count = functions, count
        self.workers: list[_Worker] = []
        self.loads: WeakKeyDictionary[Future[Outcome], Future[None]] = WeakKeyDictionary()  # of each job's worker
        # A forked process inherits the functions, and with them what no pickle can hold.
        method = multiprocessing.get_start_method(allow_none=True) or multiprocessing.get_all_start_methods()[0]
        if method != "fork":
            _end_if_starting()
        self.cargo = (functions, b"") if method == "fork" else (None, _sending.dumps(functions))

    def has_room(self, running: int) -> bool:
        return running < self.count

    def submit(self, task: Task) -> Future[Outcome]:
        for worker in [worker for worker in self.workers if not worker.busy()]:
            try:
                return self._assign(worker, task)
            except BrokenProcessPool:
                self.workers.remove(worker)
                worker.executor.shutdown()
        try:
            self.workers.append(_Worker(*self.cargo))
            return self._assign(self.workers[-1], task)
        except (BrokenProcessPool, ConnectionError, EOFError):  # the last two, if it was the fork server that ended
            raise BrokenProcessPool(NOT_STARTED) from None

    def _assign(self, worker: _Worker, task: Task) -> Future[Outcome]:
        with _ctrl_c_put_off():  # a job that is not on record would never be interrupted, and close would wait for it
            worker.job = worker.executor.submit(_evaluate, task)
        self.loads[worker.job] = worker.loaded
        return worker.job

    def lost(self, future: Future[Outcome], wanted: int, error: Exception) -> Outcome:
        cause = self.loads[future].exception()
        if isinstance(cause, BrokenProcessPool):
            cause = BrokenProcessPool(NOT_STARTED)
        return self.functions.lost(wanted, cause or error, began=cause is None and isinstance(error, BrokenProcessPool))

    def abandon(self, futures: Iterable[Future[Outcome]]) -> None:
        """Interrupts the evaluations, and gives them a moment to end."""
        for worker in filter(_Worker.busy, self.workers):
            worker.signal(signal.SIGINT)
        wait([worker.job for worker in self.workers if worker.job], GRACE_SECONDS)

    def close(self) -> None:
        for worker in filter(_Worker.busy, self.workers):
            worker.signal(getattr(signal, "SIGKILL", signal.SIGTERM))
        for worker in self.workers:
            worker.executor.shutdown()


@contextlib.contextmanager
def _ctrl_c_put_off() -> Iterator[None]:
    handler, pressed = signal.getsignal(signal.SIGINT), []
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield  # no exception can come of it here
        return
    signal.signal(signal.SIGINT, lambda *arguments: pressed.append(arguments))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if pressed:
            handler(*pressed[0])


def _end_if_starting() -> None:
    """Without a guard, a new process comes here as it imports the script. multiprocessing would end it at length."""
    if getattr(multiprocessing.current_process(), "_inheriting", False):
        raise SystemExit(f"fdfs: {NOT_STARTED}")


def _load(pickled: bytes) -> None:
    global _functions
    if pickled:
        _functions = _sending.loads(pickled)


def _set_up(inherited: Functions | None) -> None:
    global _functions
    if inherited:
        _functions = inherited
    signal.signal(signal.SIGINT, _ignore)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """An orphan would wait for work for ever, and might hold the journal's lock."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _ignore(*_: object) -> None:
    """Unlike SIG_IGN, this is not inherited by the programs that an evaluation starts."""


def _interrupt_once(*_: object) -> None:
    """Ctrl-C comes from the terminal and again from the parent. The second must not disturb the clean-up."""
    signal.signal(signal.SIGINT, _ignore)
    raise KeyboardInterrupt


def _evaluate(task: Task) -> Outcome:
    signal.signal(signal.SIGINT, _interrupt_once)
    try:
        return _functions(task)
    finally:
        signal.signal(signal.SIGINT, _ignore)
