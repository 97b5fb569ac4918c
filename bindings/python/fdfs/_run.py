"""The engine as a solve sees it: it takes outcomes, and learns the sizes of c and of f for nothing.

While some size is unknown, a trial engine with guessed sizes and no journal chooses the points, and is told that the
values of that size failed. Until it has seen such a value, an engine's points do not depend on their size. So the next
engine, made as soon as the size is known, asks for the same points, and is answered from memory.
"""

import contextlib
import copy
import dataclasses
import math
import time
from typing import Any

import numpy as np

from ._engine import Engine, Request
from ._functions import Outcome
from ._journal import read_shape
from ._known import Known
from ._layout import Layout
from ._problem import Problem
from ._raw import CONSTRAINTS, JACOBIAN, OBJECTIVE, OBJECTIVES, Vector
from ._warn import warn

REPLAY_SECONDS = 0.05  # left to a new engine however late it starts, so that it takes what has been paid for
NO_VALUES = np.empty(0)


class Run:
    """Passes requests out and outcomes in."""

    def __init__(
        self, problem: Problem, known: Known | None, options: dict[str, Any], combined: bool, vector: Vector
    ) -> None:
        self.problem, self.known, self.options, self.combined = problem, known, options, combined
        self.started = time.monotonic()
        self.early: list[tuple[bytes, Outcome]] = []  # the answers to trial engines
        self.untold: list[tuple[bytes, Outcome]] = []  # those that the present engine has yet to get
        self.asked: list[Request] = []  # the present engine's latest requests
        self.failure = ""  # the last exception that counted as a failure
        self.hints: set[str] = set()  # those that have been given

        self.layout = Layout(problem.blocks, vector)
        self._recall_sizes()
        self.engine, self.guessed = self._new_engine(), self.layout.unknown_parts()

    @property
    def on_trial(self) -> bool:
        return bool(self.guessed)

    def seconds_left(self) -> float:
        return float(self.options.get("maxtime", math.inf)) - (time.monotonic() - self.started)

    def is_late(self) -> bool:
        """As in the engine, a first point is evaluated however late it is."""
        return self.seconds_left() < 0 and self.engine.statistic("evaluations") > 0

    def ask(self, pause: bool) -> list[Request]:
        requests = self.engine.ask(pause)
        self.asked = requests or self.asked  # they may still be told when the run has ended
        return requests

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

    def _recall_sizes(self) -> None:
        layout, known, journal = self.layout, self.known, self.options.get("journal")
        if known and len(known.widths) == len(self.problem.blocks):
            layout.learn(list(known.widths))
        if known and layout.sides is None:
            layout.infer(known.c.shape[1], known.limits, "known")
        if known and layout.width is None:
            layout.width = known.width()
        names = self.problem.names.constraints
        shape = read_shape(journal, names, layout.vector) if journal and layout.unknown_parts() else None
        if shape and layout.sides is None:
            layout.infer(shape.constraints, shape.limits, "the journal")
        if shape and layout.width is None:
            layout.width = shape.width or self._guess_width()  # the engine refuses a journal that has none

    def _guess_width(self) -> int:
        return max(2, np.size(self.options.get("f_worst", ()))) if self.layout.vector == OBJECTIVES else 1

    def _take(self, request: Request, outcome: Outcome) -> None:
        if outcome.parts & (CONSTRAINTS | JACOBIAN):
            outcome.drop_lone_failures(self.layout.sizes)
            self.layout.learn([None if piece is None else len(piece) for piece in outcome.pieces])
        if self.layout.vector and outcome.parts & OBJECTIVE and not outcome.objective_failed():
            self.layout.learn_width(np.size(outcome.f))
        stale = request._solver != self.engine.handle
        if not (self.on_trial or stale):
            self._answer(request, outcome)
            return
        if self.layout.sides is None:
            outcome.pieces = [None] * len(outcome.pieces)  # the next engine must see what this one saw
        answer = request.x.tobytes(), outcome
        self.early.append(answer)
        if stale:
            self.untold.append(answer)
        else:
            with contextlib.suppress(RuntimeError):  # told already, if Ctrl-C came while the next engine was made
                self._answer(request, outcome)
        if (unknown := self.layout.unknown_parts()) != self.guessed:
            trial = self.engine
            self.engine, self.guessed, self.untold, self.asked = self._new_engine(), unknown, self.early.copy(), []
            trial.close()
        self._replay()

    def _answer(self, request: Request, outcome: Outcome) -> None:
        engine, parts, f, values = self.engine, outcome.parts & request._parts, outcome.f, NO_VALUES
        if engine.k and np.shape(f) != (engine.k,):
            f = np.full(engine.k, np.nan)
        if engine.m and parts & (CONSTRAINTS | JACOBIAN):
            shape = (engine.m, engine.n) if parts & JACOBIAN else (engine.m,)
            values = np.full(shape, np.nan) if self.guessed & CONSTRAINTS else self.layout.join(outcome.pieces, shape)
        if parts:
            engine.tell(request, parts, f, values)

    def _replay(self) -> None:
        while self.untold:
            self.ask(pause=False)
            requests = {request.x.tobytes(): request for request in self.asked}
            index = next((i for i, (point, _) in enumerate(self.untold) if point in requests), None)
            if index is None:
                return
            point, outcome = self.untold.pop(index)
            self._answer(requests[point], outcome)

    def _new_engine(self) -> Engine:
        options, sides = dict(self.options), self.layout.sides
        problem = copy.copy(self.problem)
        if self.layout.unknown_parts():
            options.pop("journal", None)
            problem.names = dataclasses.replace(problem.names, constraints=(), residuals=(), objectives=())
        if sides is None:
            sides = self.layout.guess()
            if "constraint_noise" in options:  # its length is that of the real c
                options["constraint_noise"] = options["constraint_noise"].min(initial=0.0)
        if self.early and (seconds := options.get("maxtime")):
            options["maxtime"] = max(seconds - (time.monotonic() - self.started), min(seconds, REPLAY_SECONDS))
        width = self._guess_width() if self.layout.width is None else self.layout.width
        return Engine(problem, sides, self.layout.vector, width, self.known, options, self.combined)
