"""What one solver achieved on one case: all that the tables of scores need."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import fmean, geometric_mean


@dataclass
class Score:
    """The budget and the hits are in evaluations, or on workers in simulated time."""

    n: int
    budget: float
    # For each target, the cost at which it was first met; None if the point returned does not meet it.
    hits: list[float | None]
    evaluations: int = 0
    claimed: bool = False
    left_bounds: bool = False
    false_success: bool = False
    out_of_time: bool = False
    error: str = ""
    # The simulated time until the run ended, if it ran on workers.
    elapsed: float = 0.0

    @property
    def to_stop(self) -> float:
        return self.elapsed or max(1, self.evaluations)

    @property
    def solved(self) -> float:
        """The share of the targets met."""
        return fmean(hit is not None for hit in self.hits)

    @property
    def cost(self) -> float:
        """The geometric mean of the costs of each target. A miss costs twice the budget, and no hit costs more."""
        miss = 2 * self.budget
        mean = geometric_mean(min(hit or miss, miss) for hit in self.hits)
        return round(mean, 6)  # the logarithms would leave a whole number slightly off
