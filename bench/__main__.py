"""Runs benchmarks, prints their tables and writes them into docs/benchmarks*.md.

Runs are cached in build/bench. A new build of fdfs reruns fdfs alone, and an interrupted benchmark resumes.
The peers' scores are kept in bench/*.csv; `peers` reruns those of the tuning suites.
"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench import ablation, comparison, corners, draws, headline, page, records, scaling, speed, studies, workers
from bench.runner import ROOT
from bench.suites import BY_NAME, COMPARED, SEPARATE, Selection

Part = Callable[[], dict[str, str]]

# `all` leaves these out: they run peers, whose figures do not change with fdfs.
ON_REQUEST = ("peers", "peer-sizes")


def _names(text: str) -> list[str]:
    return [name for name in text.split(",") if name]


def _count(text: str) -> int | None:
    """An empty text leaves the number to each part."""
    if text and (not text.isdigit() or int(text) < 1):
        raise argparse.ArgumentTypeError(f"{text!r} is no positive whole number")
    return int(text) if text else None


def parts(args: argparse.Namespace) -> dict[str, Part]:
    selection = Selection(args.suites, args.only)
    return {
        "headline": lambda: headline.headline(selection, args.draw or 1, args.cases or headline.DEFAULT_CASES),
        "comparison": lambda: comparison.compare(selection),
        **{suite.name: partial(comparison.separate, suite, args.only, args.seeds or 1) for suite in SEPARATE},
        "stopped": lambda: studies.stopped(selection),
        "variations": lambda: studies.variations(selection),
        "pairs": lambda: studies.pairs(args.only),
        "speed-up": lambda: workers.speed_up(args.cases or workers.DEFAULT_CASES),
        "busy": workers.busy,
        "command": workers.command,
        "speed": lambda: speed.speed(selection),
        "sizes": scaling.sizes,
        "cliff": corners.cliff,
        "thousand": scaling.thousand,
        "extremes": speed.extremes,
        "integers": corners.integers,
        "constraints": corners.constraints,
        "known": corners.known,
        "length": scaling.length,
        "global-length": corners.global_length,
        "front-length": corners.front_length,
        "stops": corners.stops,
        "ablation": lambda: ablation.ablation(
            selection, args.ablation_library, args.devices, args.seeds or ablation.DEFAULT_SEEDS, args.cases
        ),
        "peers": lambda: comparison.rerun_peers(selection, args.peer_seconds),
        "peer-sizes": scaling.peer_sizes,
    }


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    unwritten = "; the pages are then left alone"
    for flag, meaning in (
        ("--only", "comma-separated problems or cases"),
        ("--suites", "comma-separated suites, or `all` for those of `comparison`"),
        ("--devices", "comma-separated parts for the ablation to switch off"),
    ):
        parser.add_argument(flag, type=_names, default=[], help=meaning + unwritten)
    parser.add_argument("--draw", type=_count, help="the number from which `headline` draws its cases")
    parser.add_argument("--cases", type=_count, help="cases to a row of `headline` or `ablation`, or in `speed-up`")
    parser.add_argument("--seeds", type=_count, help="seeds of fdfs in `ablation`, and in the parts that are one suite")
    parser.add_argument(
        "--peer-seconds", type=int, default=records.DEFAULT_SECONDS, help="the CPU time that `peers` allows a case"
    )
    parser.add_argument(
        "--ablation-library",
        type=Path,
        default=ROOT / "build" / "ablation" / "libfdfs.so",
        help="the library built with `-tags ablation`",
    )
    parser.add_argument("names", nargs="+", choices=["all", *parts(parser.parse_args([]))])
    return parser


def _mistake(args: argparse.Namespace) -> str | None:
    drawn = args.names == ["headline"]
    suites = [kind.name for kind in draws.KINDS] if drawn else list(BY_NAME)
    if unknown := [name for name in args.suites if name not in suites]:
        return f"no such suite: {', '.join(unknown)}. The suites are: {', '.join(suites)}"
    unknown = [name for name in args.only if not any(suite.names([name]) for suite in BY_NAME.values())]
    if unknown and not drawn:
        return f"no suite has a case {', '.join(unknown)}"
    if unknown := sorted(set(args.devices) - {*ablation.devices(), ablation.MODEL_SEARCH}):
        return f"not in {ablation.DEVICES}: {', '.join(unknown)}"
    if "ablation" in args.names and not args.ablation_library.is_file():
        return f"{args.ablation_library} is missing; `make bench BENCH=ablation` builds it"
    return None


def main() -> None:
    parser = _parser()
    args = parser.parse_args()
    if args.suites == ["all"]:
        args.suites = [suite.name for suite in COMPARED]
    benchmarks = parts(args)
    if "all" in args.names:
        args.names = [name for name in benchmarks if name not in ON_REQUEST]
    if mistake := _mistake(args):
        parser.error(mistake)
    for name in args.names:
        start = os.times()
        regions = benchmarks[name]()
        print(*regions.values(), sep="\n\n", end="\n\n", flush=True)
        if not (args.suites or args.only or args.devices):
            page.write(regions, name)
        *cpu, wall = (now - then for now, then in zip(os.times(), start, strict=True))
        print(f"{name} took {wall:.0f} s, and {sum(cpu):.0f} s of CPU time", file=sys.stderr)


if __name__ == "__main__":
    main()
