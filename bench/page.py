"""Formats figures, and writes them into the marked regions of docs/benchmarks.md."""

from __future__ import annotations

import fcntl
import re
from collections.abc import Collection, Iterable, Sequence
from statistics import fmean, geometric_mean

from bench.meter import Run
from bench.runner import ROOT
from bench.score import Score

PAGE = ROOT / "docs" / "benchmarks.md"
SCORE_HEADER = ["solved", "cost", "to stop", "claimed", "left bounds", "false success", "errors"]


def table(header: Sequence[str], rows: Iterable[Sequence[object]], labels: int = 1) -> str:
    """A Markdown table whose first columns are labels, and whose others are figures, aligned right."""
    rule = ["---"] * labels + ["--:"] * (len(header) - labels)
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, rule, *rows])


def solved(runs: Collection[Score]) -> str:
    return f"{fmean(run.solved for run in runs):.0%}"


def cost(runs: Collection[Score]) -> float:
    return geometric_mean(run.cost for run in runs)


def score(runs: Collection[Score]) -> list[object]:
    """The cells under SCORE_HEADER."""
    claims = [run.claimed for run in runs if run.solved == 1]
    return [
        solved(runs),
        f"{cost(runs):.1f}",
        f"{geometric_mean(max(1, run.evaluations) for run in runs):.1f}",
        f"{fmean(claims):.0%}" if claims else "",
        sum(run.left_bounds for run in runs),
        sum(run.false_success for run in runs),
        sum(bool(run.error) for run in runs),
    ]


def milliseconds(runs: Collection[Run]) -> str:
    """The solver's own CPU time per evaluation."""
    ends = [run.usage[-1] for run in runs if run.usage]
    return f"{1e3 * sum(end.seconds for end in ends) / max(1, sum(end.evaluations for end in ends)):.2f}"


def write(regions: dict[str, str]) -> None:
    with PAGE.open("r+", encoding="utf-8") as page:
        fcntl.flock(page, fcntl.LOCK_EX)  # several benchmarks may run at once
        text = page.read()
        for name, content in regions.items():
            region = re.search(rf"<!-- bench: {name} -->\n(.*?)<!-- end -->", text, re.DOTALL)
            if region is None:
                raise ValueError(f"{PAGE} has no region {name!r}")
            text = f"{text[: region.start(1)]}\n{content}\n\n{text[region.end(1) :]}"
        page.seek(0)
        page.write(text)
        page.truncate()
