"""Runs benchmarks, prints their tables and writes them into docs/benchmarks*.md.

Runs are cached in build/bench. A new build of fdfs reruns fdfs alone, and an interrupted benchmark resumes.
The peers' scores come from bench/peers.csv; `peers` reruns them.
"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path

from bench import ablation, comparison, page, records, scaling, speed, studies
from bench.runner import ROOT
from bench.suites import BY_NAME, COMPARED, Selection


def _names(text: str) -> list[str]:
    return [name for name in text.split(",") if name]


def main() -> None:
    benchmarks: dict[str, Callable[[], dict[str, str]]] = {
        "comparison": lambda: comparison.compare(selection),
        "peers": lambda: comparison.rerun_peers(selection, args.peer_seconds),
        "speed": lambda: speed.speed(selection),
        "variations": lambda: studies.variations(selection),
        "pairs": lambda: studies.pairs(args.only),
        "rounds": lambda: studies.rounds(args.only),
        "sizes": scaling.sizes,
        "peer-sizes": scaling.peer_sizes,
        "large": scaling.large,
        "length": scaling.length,
        "ablation": lambda: ablation.ablation(selection, args.ablation_library, args.devices),
    }
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("names", nargs="+", choices=benchmarks)
    parser.add_argument(
        "--only",
        type=_names,
        default=[],
        help="comma-separated problems or cases; the pages are then left alone",
    )
    parser.add_argument(
        "--suites",
        type=_names,
        default=[],
        help="comma-separated suites, or `all` for those with peers; the pages are then left alone",
    )
    parser.add_argument(
        "--devices",
        type=_names,
        default=[],
        help="comma-separated parts for the ablation to switch off; the pages are then left alone",
    )
    parser.add_argument(
        "--peer-seconds", type=int, default=records.DEFAULT_SECONDS, help="the CPU time that `peers` allows a case"
    )
    parser.add_argument(
        "--ablation-library",
        type=Path,
        default=ROOT / "build" / "ablation" / "libfdfs.so",
        help="the library built with `-tags ablation`",
    )
    args = parser.parse_args()
    if args.suites == ["all"]:
        args.suites = [suite.name for suite in COMPARED]
    selection = Selection(args.suites, args.only)
    unknown_suites = [name for name in args.suites if name not in BY_NAME]
    if unknown_suites:
        parser.error(f"no such suite: {', '.join(unknown_suites)}. The suites are: {', '.join(BY_NAME)}")
    unknown_cases = [name for name in args.only if not any(suite.names([name]) for suite in BY_NAME.values())]
    if unknown_cases:
        parser.error(f"not in bench/problems.json or bench/cases.json: {', '.join(unknown_cases)}")
    unknown_devices = set(args.devices) - {*ablation.devices(), ablation.MODEL_SEARCH}
    if unknown_devices:
        parser.error(f"not in {ablation.DEVICES}: {', '.join(sorted(unknown_devices))}")
    if "ablation" in args.names and not args.ablation_library.is_file():
        parser.error(f"{args.ablation_library} is missing; `make bench BENCH=ablation` builds it")
    for name in args.names:
        start = os.times()
        regions = benchmarks[name]()
        print(*regions.values(), sep="\n\n", end="\n\n", flush=True)
        if selection.is_whole and not args.devices:
            page.write(regions)
        *cpu, wall = (now - then for now, then in zip(os.times(), start, strict=True))
        print(f"{name} took {wall:.0f} s, and {sum(cpu):.0f} s of CPU time", file=sys.stderr)


if __name__ == "__main__":
    main()
