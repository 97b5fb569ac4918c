"""What one solver achieved on one case: all that the tables of scores need."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import fmean, geometric_mean


@dataclass
class Score:
    """A round is one evaluation, or one batch of them."""

    n: int
    budget: int
    # For each target, the round that first met it; None if the point returned does not meet it.
    hits: list[int | None]
    evaluations: int = 0
    claimed: bool = False
    left_bounds: bool = False
    false_success: bool = False
    out_of_time: bool = False
    error: str = ""

    @property
    def solved(self) -> float:
        """The share of the targets met."""
        return fmean(hit is not None for hit in self.hits)

    @property
    def cost(self) -> float:
        """The geometric mean of the rounds to each target. A missed one costs twice the budget."""
        mean = geometric_mean(hit or 2 * self.budget for hit in self.hits)
        return round(mean, 6)  # the logarithms would leave a whole number slightly off
