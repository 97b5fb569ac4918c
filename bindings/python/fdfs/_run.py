"""The engine as minimize sees it: it takes outcomes, and learns the sizes of the constraints for nothing.

While some size is unknown, a trial engine with guessed sizes and no journal chooses the points, and is told that c
failed. Until it has seen a value of c, an engine's points do not depend on the sizes. So the real engine, made as soon
as they are known, asks for the same points, and is answered from memory.
"""

import contextlib
import time
from typing import Any

import numpy as np

from ._engine import Engine, Request
from ._functions import Outcome
from ._journal import read_shape
from ._known import Known
from ._layout import Layout
from ._problem import Problem
from ._raw import CONSTRAINTS, JACOBIAN
from ._warn import warn

REPLAY_SECONDS = 0.05  # left to the real engine however late it starts, so that it takes what has been paid for
NO_VALUES = np.empty(0)


class Run:
    """Passes requests out and outcomes in."""

    def __init__(self, problem: Problem, known: Known | None, options: dict[str, Any], combined: bool) -> None:
        self.problem, self.known, self.options, self.combined = problem, known, options, combined
        self.started = time.monotonic()
        self.early: list[tuple[bytes, Outcome]] = []  # answers to the trial engine, which the real one has yet to get
        self.stale = False  # the requests in flight are the trial engine's
        self.failure = ""  # the last exception that counted as a failure
        self.hints: set[str] = set()  # those that have been given

        self.layout = layout = Layout(problem.blocks)
        if known and len(known.widths) == len(problem.blocks):
            layout.learn(list(known.widths))
        if layout.sides is None and known:
            layout.infer(known.c.shape[1], known.limits, "known")
        if layout.sides is None and options.get("journal") and (shape := read_shape(options["journal"])):
            layout.infer(*shape, "the journal")
        self.on_trial = layout.sides is None
        self.engine = self._new_engine()

    def ask(self, pause: bool) -> list[Request]:
        self.stale = False
        return self.engine.ask(pause)

    def tell(self, request: Request, outcome: Outcome) -> None:
        """Takes what was finished of an evaluation."""
        self.failure = outcome.failure or self.failure
        if not outcome.parts:
            return
        try:
            self._take(request, outcome)
        except KeyboardInterrupt:
            with contextlib.suppress(RuntimeError):  # it may have arrived already
                self._take(request, outcome)
            raise
        if outcome.hint and outcome.hint not in self.hints:
            self.hints.add(outcome.hint)
            warn(outcome.hint)

    def _take(self, request: Request, outcome: Outcome) -> None:
        if outcome.parts & (CONSTRAINTS | JACOBIAN):
            self.layout.learn([None if piece is None else len(piece) for piece in outcome.pieces])
        if not (self.on_trial or self.stale):
            self._answer(request, outcome)
            return
        self.early.append((request.x.tobytes(), outcome))
        if self.on_trial:
            trial = self.engine
            with contextlib.suppress(RuntimeError):  # told already, if Ctrl-C came while the real engine was made
                self._answer(request, outcome)
            if self.layout.sides is None:
                outcome.pieces = [None] * len(outcome.pieces)  # the real engine must see what this one saw
                return
            self.engine, self.on_trial, self.stale = self._new_engine(), False, True
            trial.close()
        self._replay()

    def _answer(self, request: Request, outcome: Outcome) -> None:
        engine, parts, values = self.engine, outcome.parts & request._parts, NO_VALUES
        if engine.m and parts & (CONSTRAINTS | JACOBIAN):
            shape = (engine.m, engine.n) if parts & JACOBIAN else (engine.m,)
            values = np.full(shape, np.nan) if self.on_trial else self.layout.join(outcome.pieces, shape)
        if parts:
            engine.tell(request, parts, outcome.f, values)

    def _replay(self) -> None:
        while self.early:
            requests = {request.x.tobytes(): request for request in self.engine.ask()}
            index = next((i for i, (point, _) in enumerate(self.early) if point in requests), None)
            if index is None:
                return
            point, outcome = self.early.pop(index)
            self._answer(requests[point], outcome)

    def _new_engine(self) -> Engine:
        options, sides = dict(self.options), self.layout.sides
        if sides is None:
            sides = self.layout.guess()
            options.pop("journal", None)
            if "constraint_noise" in options:  # its length is that of the real c
                options["constraint_noise"] = options["constraint_noise"].min(initial=0.0)
        elif self.early and (seconds := options.get("maxtime")):
            options["maxtime"] = max(seconds - (time.monotonic() - self.started), min(seconds, REPLAY_SECONDS))
        return Engine(self.problem, sides, self.known, options, self.combined)
