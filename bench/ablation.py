"""What each optional part of the engine is worth."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from bench import page
from bench.runner import ROOT, run_suites
from bench.score import Score
from bench.solvers import FDFS, Solver, fdfs_with, seeded
from bench.suites import BY_NAME, CUT_SHORT, HIDDEN, LOCAL_CHOICES, MARKED, MERGED, Selection

DEVICES = ROOT / "core" / "internal" / "device"
DEFAULT_SEEDS = 3
MODEL_SEARCH = "model_search"  # an option, not a device
WITHOUT_MODELS = fdfs_with("fdfs without models", model_search=False)
# The model search leaves the frames so little to do that their parts are measured without it.
FRAME_DEVICES = ("bending", "extension")

# The suites that a device concerns. One that is not listed runs on those of the file that declares it, or on GENERAL.
GENERAL = ["smooth", "rescaled"]
BY_FILE = {
    "driver": ["applied-global", "frugal"],
    "choices": ["choices"],
    "fronts": ["fronts"],
}
CONCERNS = {
    MODEL_SEARCH: ["rescaled"],
    "bending": ["walled"],
    "extension": ["rescaled"],
    "sizing": ["rescaled", "troubled"],
    "prior-choice": ["smooth", "bounded"],
    "ventures": ["choices", LOCAL_CHOICES.name],
    "metric": ["valleys"],
    "bends": ["valleys", "bounded"],
    "ratios": ["applied", "kinked"],
    "residuals": ["residuals"],
    "warp": ["rescaled", MERGED.name],
    "outliers": [MARKED.name],
    "geometry": ["failing", "mixint"],
    "leniency": ["smooth", "valleys"],
    "circling": ["valleys"],
    "far-look": ["cheap"],
    "runaway": ["rescaled", MERGED.name],
    "following": ["larger", "large"],
    "last-restoration": [CUT_SHORT.name],
    "retreat": [CUT_SHORT.name, "large"],
    "gradient-search": ["large"],
    "other-hessians": ["large"],
    "groups": ["large"],
    "group-curvature": ["large"],
    "sparse-hessian": ["large"],
    "interactions": ["large"],
    "retry": ["failing"],
    "walls": ["walled"],
    "fence": [HIDDEN.name],
    "jumps": ["troubled"],
    "noise": ["noisy"],
    "kinks": ["kinked"],
    "smoothness": ["bounded", "kinked"],
    "kink-curvature": ["kinked"],
    "kink-patience": ["kinked"],
    "kink-shape": ["kinked", "valleys"],
    "survey": ["stochastic"],
    "second-look": ["applied"],
    "roughness": ["applied"],
    "closing": ["applied"],
    "infill": ["frugal", "applied-global", "rugged"],
    "restarts": ["basins"],
    "abandoning": ["basins"],
    "profiles": ["rugged"],
    "clouds": ["applied-global", "rugged"],
    "cloud-models": ["applied-global"],
    "detours": ["applied-global"],
}


def devices() -> dict[str, list[str]]:
    """The devices in the engine's source, with the suites that each concerns."""
    return {
        name: CONCERNS.get(name, BY_FILE.get(file.stem, GENERAL))
        for file in sorted(DEVICES.glob("*.go"))
        if not file.stem.endswith("_test")
        for name in re.findall(r'\bDevice\s*=\s*"([^"]+)"', file.read_text())
    }


def ablation(selection: Selection, library: Path, chosen: list[str], seeds: int, cases: int | None) -> dict[str, str]:
    """Switches off each chosen device, or each of all, on the selected suites or else on those that it concerns."""
    concerns = devices() | {MODEL_SEARCH: CONCERNS[MODEL_SEARCH]}
    rows = []
    for device in chosen or concerns:
        solvers = WITHOUT_MODELS if device in FRAME_DEVICES else FDFS, _without(device, library)
        for suite in selection.among(BY_NAME[name].sample(cases) for name in selection.suites or concerns[device]):
            pairs = [(seeded(solver, seed), suite) for solver in solvers for seed in range(seeds)]
            runs = [list(by_case.values()) for by_case in run_suites(pairs, selection.only)]
            rows.append([f"`{device}`", suite.name, *cells(runs[:seeds], runs[seeds:])])
    if selection.is_whole and not chosen and all(row[-1].startswith("0 ") for row in rows[:-1]):
        raise RuntimeError(f"no device changes anything: was {library} built with `-tags ablation`?")
    header = [
        "without",
        "on",
        "solved",
        "claimed",
        "cost",
        "cost by seed",
        "to stop",
        "false success",
        "runs that change",
    ]
    caption = f"With {seeds} seed{'s' * (seeds > 1)}" + (f", on at most {cases} cases of each suite." if cases else ".")
    return {"ablation": f"{page.table(header, rows, labels=2)}\n\n{caption}"}


def _without(device: str, library: Path) -> Solver:
    if device == MODEL_SEARCH:
        return WITHOUT_MODELS
    environment = {"FDFS_LIBRARY": str(library.resolve()), "FDFS_WITHOUT": device}
    return fdfs_with(f"fdfs without {device}", environment, model_search=device not in FRAME_DEVICES)


def cells(with_it: Sequence[Sequence[Score]], without: Sequence[Sequence[Score]]) -> list[str]:
    """The changes that switching a device off brings. Each argument has a list of runs for each seed."""
    on, off = ([run for runs in by_seed for run in runs] for by_seed in (with_it, without))
    ratios = [page.cost(b) / page.cost(a) for a, b in zip(with_it, without, strict=True)]
    changed = sum((a.hits, a.evaluations) != (b.hits, b.evaluations) for a, b in zip(on, off, strict=True))

    def more(flag: str) -> int:
        return sum(getattr(run, flag) for run in off) - sum(getattr(run, flag) for run in on)

    return [
        f"{page.share(off) - page.share(on):+.1%}",
        f"{more('claimed') / len(on):+.0%}",
        f"{page.cost(off) / page.cost(on):.2f}",
        f"{min(ratios):.2f} to {max(ratios):.2f}",
        f"{page.to_stop(off) / page.to_stop(on):.2f}",
        f"{more('false_success'):+}",
        f"{changed} of {len(on)}",
    ]
