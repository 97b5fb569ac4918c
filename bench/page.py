"""Formats figures, and writes them into the marked regions of docs/benchmarks*.md and the README."""

from __future__ import annotations

import fcntl
import os
import platform
import re
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from statistics import fmean, geometric_mean

from bench.meter import Run
from bench.runner import ROOT
from bench.score import Score

DOCS = ROOT / "docs"
PAGES = [*sorted(DOCS.glob("benchmarks*.md")), ROOT / "README.md"]
SCORE_HEADER = ["solved", "cost", "to stop", "claimed", "left bounds", "false success", "errors"]


def table(header: Sequence[str], rows: Iterable[Sequence[object]], labels: int = 1) -> str:
    """A Markdown table whose first columns are labels, and whose others are figures, aligned right."""
    rule = ["---"] * labels + ["--:"] * (len(header) - labels)
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, rule, *rows])


def share(runs: Collection[Score]) -> float:
    return fmean(run.solved for run in runs)


def solved(runs: Collection[Score]) -> str:
    return f"{share(runs):.0%}"


def cost(runs: Collection[Score]) -> float:
    return geometric_mean(run.cost for run in runs)


def to_stop(runs: Collection[Score]) -> float:
    return geometric_mean(run.to_stop for run in runs)


def brief(runs: Collection[Score]) -> list[str]:
    return [solved(runs), f"{cost(runs):.1f}", f"{to_stop(runs):.1f}"]


def score(runs: Collection[Score]) -> list[object]:
    """The cells under SCORE_HEADER."""
    claims = [run.claimed for run in runs if run.solved == 1]
    return [
        *brief(runs),
        f"{fmean(claims):.0%}" if claims else "",
        sum(run.left_bounds for run in runs),
        sum(run.false_success for run in runs),
        sum(bool(run.error) for run in runs),
    ]


def own_time(runs: Collection[Run]) -> float:
    """The solver's own CPU seconds per evaluation."""
    ends = [run.usage[-1] for run in runs if run.usage]
    return sum(end.seconds for end in ends) / max(1, sum(end.evaluations for end in ends))


def milliseconds(runs: Collection[Run]) -> str:
    return f"{1e3 * own_time(runs):.2f}"


def stamp(part: str) -> str:
    """Parts run apart, so each table says what measured it."""
    release = re.findall(r'#define FDFS_VERSION "(.*)"', (ROOT / "include" / "fdfs.h").read_text())[0]
    processor = [*re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()), platform.machine()][0]
    return f"<sub>`make bench BENCH={part}`: fdfs {release}, on {os.cpu_count()} cores of {processor}.</sub>"


def write(regions: dict[str, str], part: str) -> None:
    """Writes each region into the pages that have it."""
    for name, content in regions.items():
        opening = f"<!-- bench: {name} -->\n"
        holders = [path for path in PAGES if opening in path.read_text(encoding="utf-8")]
        if not holders:
            raise ValueError(f"no page has a region {name!r}")
        for holder in holders:
            with holder.open("r+", encoding="utf-8") as page:
                fcntl.flock(page, fcntl.LOCK_EX)  # several benchmarks may run at once
                before, _, rest = page.read().partition(opening)
                page.seek(0)
                page.write(f"{before}{opening}\n{content}\n\n{stamp(part)}\n\n{rest[rest.index('<!-- end -->') :]}")
                page.truncate()
