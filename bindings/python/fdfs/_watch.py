"""Shows a run as it goes: the callback, the table and the progress bar."""

from collections.abc import Callable
from typing import Any

from ._engine import Engine
from ._raw import OBJECTIVES
from ._result import Iteration, Status
from ._run import Run
from ._signature import signature


class Watcher:
    """Reports each iteration once."""

    def __init__(self, callback: Callable[..., Any] | None, progress: bool, options: dict[str, Any]) -> None:
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be callable, not {callback!r:.200}")
        self.callback, self.wants_result = callback, callback is not None and _wants_result(callback)
        self.display = bool(options.get("disp"))
        self.bar = _new_bar(options.get("maxfev")) if progress else None
        self.active = callback is not None or self.display or self.bar is not None
        self.seen = 0

    def update(self, run: Run) -> None:
        engine = run.engine
        # The real engine prints the trial engine's lines again, if it comes to be.
        if self.display and not (run.on_trial and engine.status() == Status.RUNNING) and (text := engine.log()):
            if self.bar is not None:
                self.bar.clear()
            print(text, end="", flush=True)
        for record in engine.iterations(self.seen):
            self.seen += 1
            if record.best >= 0 or engine.vector == OBJECTIVES:
                self._report(engine, record)
        if self.bar is not None:
            self.bar.update(int(engine.statistic("evaluations")) - self.bar.n)

    def _report(self, engine: Engine, record: Iteration) -> None:
        several = engine.vector == OBJECTIVES
        if self.bar is not None:
            text = f"front={engine.front_size()}" if several else f"f={record.fun:.8g}, maxcv={record.maxcv:.2g}"
            self.bar.set_postfix_str(text, refresh=False)
        if self.callback is None:
            return
        state = engine.front() if several else engine.point(record.best)
        try:
            if self.wants_result:
                state.update(nfev=record.nfev, nit=self.seen, frame_size=record.frame_size, kind=record.kind)
                self.callback(intermediate_result=state)
            else:
                self.callback(state["x"])
        except StopIteration:
            engine.stop()

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()


def _wants_result(callback: Callable[..., Any]) -> bool:
    """As in SciPy, the name of the parameter decides."""
    declared = signature(callback)
    return declared is not None and set(declared.parameters) == {"intermediate_result"}


def _new_bar(budget: float | None) -> Any:
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError("progress=True needs tqdm: pip install tqdm") from error
    return tqdm(total=int(budget) if budget else None, desc="fdfs", unit=" evaluations", miniters=0)
