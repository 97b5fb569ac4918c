"""Runs benchmarks, prints their tables and writes them into docs/benchmarks.md.

Runs are cached in build/bench. A new build of fdfs reruns fdfs alone, and an interrupted benchmark resumes.
The peers' scores come from bench/peers.csv; `peers` reruns them.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path

from bench import comparison, page, scaling, speed, studies
from bench.runner import ROOT
from bench.suites import BY_NAME, Selection


def _names(text: str) -> list[str]:
    return [name for name in text.split(",") if name]


def main() -> None:
    benchmarks: dict[str, Callable[[], dict[str, str]]] = {
        "comparison": lambda: comparison.compare(selection),
        "wider": lambda: comparison.wider(selection),
        "peers": lambda: comparison.rerun_peers(selection),
        "speed": lambda: speed.speed(selection),
        "variations": lambda: studies.variations(selection),
        "pairs": lambda: studies.pairs(args.only),
        "rounds": lambda: studies.rounds(args.only),
        "sizes": scaling.sizes,
        "large": scaling.large,
        "length": scaling.length,
        "ablation": lambda: studies.ablation(selection, args.ablation_library),
    }
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("names", nargs="+", choices=benchmarks)
    parser.add_argument(
        "--only",
        type=_names,
        default=[],
        help="comma-separated problems or cases; the page is then left alone",
    )
    parser.add_argument(
        "--suites",
        type=_names,
        default=[],
        help="comma-separated suites; the page is then left alone, except that they become the ablation's columns",
    )
    parser.add_argument(
        "--ablation-library",
        type=Path,
        default=ROOT / "build" / "ablation" / "libfdfs.so",
        help="the library built with `-tags ablation`",
    )
    args = parser.parse_args()
    selection = Selection(args.suites, args.only)
    unknown_suites = [name for name in args.suites if name not in BY_NAME]
    if unknown_suites:
        parser.error(f"no such suite: {', '.join(unknown_suites)}. The suites are: {', '.join(BY_NAME)}")
    unknown_cases = [name for name in args.only if not any(suite.names([name]) for suite in BY_NAME.values())]
    if unknown_cases:
        parser.error(f"not in bench/problems.json or bench/cases.json: {', '.join(unknown_cases)}")
    if "ablation" in args.names and not args.ablation_library.is_file():
        parser.error(f"{args.ablation_library} is missing; `make bench BENCH=ablation` builds it")
    for name in args.names:
        regions = benchmarks[name]()
        print(*regions.values(), sep="\n\n", end="\n\n", flush=True)
        if regions and not args.only and (not args.suites or name == "ablation"):
            page.write(regions)


if __name__ == "__main__":
    main()
