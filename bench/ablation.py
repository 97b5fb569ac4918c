"""What each optional part of the engine is worth."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from bench import page
from bench.runner import ROOT, run_suites
from bench.score import Score
from bench.solvers import FDFS, Solver, fdfs_with
from bench.suites import BY_NAME, HIDDEN, MARKED, MERGED, Selection

DEVICES = ROOT / "core" / "internal" / "device"
MODEL_SEARCH = "model_search"  # an option, not a device
WITHOUT_MODELS = fdfs_with("fdfs without models", model_search=False)
# The model search leaves the frames so little to do that their parts are measured without it.
FRAME_DEVICES = ("bending", "extension")

# The suites that a device concerns. One that is not listed runs on GENERAL.
GENERAL = ["smooth", "rescaled"]
CONCERNS = {
    MODEL_SEARCH: ["rescaled"],
    "bending": ["walled"],
    "extension": ["rescaled"],
    "sizing": ["rescaled", "troubled"],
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
    "second-look": ["applied"],
    "roughness": ["applied"],
    "closing": ["applied"],
    "restarts": ["basins"],
    "abandoning": ["basins"],
    "clouds": ["applied-global"],
    "cloud-models": ["applied-global"],
    "detours": ["applied-global"],
}


def devices() -> list[str]:
    return [
        name for file in sorted(DEVICES.glob("*.go")) for name in re.findall(r'Device = "([\w-]+)"', file.read_text())
    ]


def ablation(selection: Selection, library: Path, chosen: list[str]) -> dict[str, str]:
    """Switches off each chosen device, or each of all, on the selected suites or else on those that it concerns."""
    trials = [
        (device, suite)
        for device in chosen or [*devices(), MODEL_SEARCH]
        for suite in selection.among(BY_NAME[name] for name in selection.suites or CONCERNS.get(device, GENERAL))
    ]
    ablated = {device: _without(device, library) for device, _ in trials}
    before = run_suites([(WITHOUT_MODELS if d in FRAME_DEVICES else FDFS, s) for d, s in trials], selection.only)
    after = run_suites([(ablated[device], suite) for device, suite in trials], selection.only)
    rows = []
    for (device, suite), on, off in zip(trials, before, after, strict=True):
        rows.append([f"`{device}`", suite.name, _cell(on), _cell(off), _changed(on, off)])
    if selection.is_whole and not chosen and not any(row[-1] for row in rows if MODEL_SEARCH not in str(row[0])):
        raise RuntimeError(f"no device changes anything: was {library} built with `-tags ablation`?")
    return {"ablation": page.table(["part", "suite", "with it", "without it", "runs that change"], rows, labels=2)}


def _without(device: str, library: Path) -> Solver:
    if device == MODEL_SEARCH:
        return WITHOUT_MODELS
    environment = {"FDFS_LIBRARY": str(library.resolve()), "FDFS_WITHOUT": device}
    return fdfs_with(f"fdfs without {device}", environment, model_search=device not in FRAME_DEVICES)


def _cell(runs: Mapping[str, Score]) -> str:
    false = sum(run.false_success for run in runs.values())
    return ", ".join(page.brief(runs.values())) + (f"; {false} false" if false else "")


def _changed(on: Mapping[str, Score], off: Mapping[str, Score]) -> int:
    return sum((run.hits, run.evaluations) != (off[name].hits, off[name].evaluations) for name, run in on.items())
