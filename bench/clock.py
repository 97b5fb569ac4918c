"""Workers on a simulated clock: evaluations take unequal times, and the cost is the time that passes."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any, NamedTuple

from bench.case import Case, generator
from bench.meter import Meter

# Of the logarithm of a duration. The slowest twentieth then take ten times as long as the quickest.
SPREAD = 0.7
# A run has the time in which workers that are busy this share of it spend the budget.
ASSUMED_BUSY = 0.5


def durations(case: Case) -> Iterator[float]:
    """Those of the evaluations in the order in which they start, for any solver. Their mean is 1."""
    rng = generator("durations", case.x0.tobytes())
    while True:
        yield float(rng.lognormal(-(SPREAD**2) / 2, SPREAD))


class _Task(NamedTuple):
    end: float
    number: int  # settles a tie, so that items are never compared
    item: Any


class ClockedMeter(Meter):
    """A solver starts items on the workers, or maps a batch over them. Any other evaluation has the workers wait."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.run.budget = case.budget / (ASSUMED_BUSY * case.workers)
        self._durations, self._numbers = durations(case), count()
        self._running: list[_Task] = []
        self._work = 0.0  # the sum of the durations of all that has started
        self._finishing = False

    @property
    def spent(self) -> float:
        return self.run.elapsed

    @property
    def has_free_worker(self) -> bool:
        return len(self._running) < self.case.workers

    def wait(self, time: float) -> None:
        """The workers go on with what they have, and get nothing new."""
        self.run.elapsed += time

    def start(self, item: Any) -> None:
        if not self.has_free_worker:
            raise RuntimeError("no worker is free")
        duration = next(self._durations)
        self._work += duration
        heapq.heappush(self._running, _Task(self.spent + duration, next(self._numbers), item))
        self.run.busy_while_fed = self._busy()

    @contextmanager
    def next_to_finish(self) -> Iterator[Any]:
        """Moves the clock to the end of the next item, and gives that item to be evaluated."""
        task = heapq.heappop(self._running)
        self.run.elapsed = max(self.spent, task.end)
        self._finishing = True
        try:
            yield task.item
        finally:
            self._finishing = False

    def map(self, function: Callable[[Any], Any], batch: Iterable[Any]) -> list[Any]:
        """Returns when the slowest has ended."""
        waiting, results = list(enumerate(batch))[::-1], {}
        while waiting or self._running:
            while waiting and self.has_free_worker:
                self.start(waiting.pop())
            with self.next_to_finish() as (index, item):
                results[index] = function(item)
        return [results[index] for index in range(len(results))]

    def note_usage(self) -> None:
        super().note_usage()
        self.run.busy = self._busy()

    def _busy(self) -> float:
        ahead = sum(max(0.0, task.end - self.spent) for task in self._running)
        return (self._work - ahead) / (self.case.workers * self.spent) if self.spent else 0.0

    def _charge(self) -> None:
        super()._charge()
        if not self._finishing:
            duration = next(self._durations)
            self._work += duration
            self.wait(duration)
