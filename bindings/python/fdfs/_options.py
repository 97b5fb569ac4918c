"""Translates options, SciPy's included, into the engine's."""

import difflib
import functools
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np

from ._arrays import floats, number, spread
from ._problem import Problem
from ._raw import option_kinds
from ._warn import warn

# Each of SciPy's names, with the option that it sets.
ALIASES = {
    "catol": "feasibility_tol",
    "rhobeg": "initial_radius",
    "initial_tr_radius": "initial_radius",
    "final_tr_radius": "final_radius",
    "tol": "final_radius",
    "scale": "x_scale",
}
# What other libraries call our options. These names differ in meaning, so they are answered with a hint and not taken.
FOREIGN = {
    "verbose": "disp",
    "iprint": "disp",
    "n_jobs": "workers",
    "maxfun": "maxfev",
    "max_nfev": "maxfev",
    "budget": "maxfev",
    "timeout": "maxtime",
    "rhoend": "final_radius",
    "xtol": "final_radius",
    "xatol": "final_radius",
    "ftol": "final_radius",
    "fatol": "final_radius",
    "gtol": "final_radius",
    "labels": "choices",
    "categories": "choices",
    "when": "conditions",
    "random_state": "seed",
    "rng": "seed",
}
SHARED_KEYWORDS = ("bounds", "constraints", "known", "names", "choices", "values", "conditions")  # of all interfaces
LEAST_LIKENESS = 0.7  # of a mistyped name to the one suggested, as difflib measures it
LARGEST_COUNT = 2.0**53
SMALLEST_RADIUS = 1e-16  # stands for SciPy's final radius of zero

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def unpacks_options(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Has a function take SciPy's ``options={...}`` as so many keywords."""

    @functools.wraps(function)
    def unpacked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        options = keywords.pop("options", None)
        if not isinstance(options, Mapping | None):
            raise TypeError(f"options must be a dict, not {options!r:.200}")
        for name, value in (options or {}).items():
            if keywords.get(name) is not None:
                raise TypeError(f"{name} is given both as a keyword and in options; give only one")
            keywords[name] = value
        return function(*arguments, **keywords)

    return unpacked


def translate(given: dict[str, Any], problem: Problem, keywords: tuple[str, ...]) -> dict[str, Any]:
    """Gives the engine's options. None means the default. `keywords` are more names to suggest for a mistyped one."""
    kinds = option_kinds()
    options: dict[str, Any] = {}
    for name, value in given.items():
        if name not in kinds and name not in ALIASES:
            warn(f"Unknown option {name!r} is ignored. {_suggestion(name, [*kinds, *ALIASES, *keywords])}")
        elif name == "journal" and isinstance(value, str | bytes) and not value:
            warn("journal is empty, so no journal is kept and this run cannot be resumed. Give a path, or None.")
        elif value is not None:
            options[name] = _read(name, kinds.get(name, "flag" if name == "scale" else "number"), value)
    _resolve_aliases(options, problem)
    if labelled := list(problem.labels.lists):
        options["categorical"] = spread(options.get("categorical", np.zeros(1)), problem.x0.size, "categorical")
        options["categorical"][labelled] = True
    return options


def _suggestion(name: str, names: list[str]) -> str:
    meanings = {known: known for known in names} | {other: ours for other, ours in FOREIGN.items() if ours in names}
    nearest = difflib.get_close_matches(name.lower(), meanings, n=1, cutoff=LEAST_LIKENESS)
    return f"Did you mean {meanings[nearest[0]]!r}?" if nearest else "help(fdfs.minimize) lists the options."


def _read(name: str, kind: str, value: Any) -> Any:
    if kind == "text" and name != "journal":
        if not isinstance(value, str) or "\0" in value:
            raise TypeError(f"{name} must be a name, not {value!r:.200}")
        return value
    if kind == "text":
        if not isinstance(value, str | bytes | os.PathLike):
            raise TypeError(f"{name} must be a path, not {value!r:.200}")
        if b"\0" in os.fsencode(value):
            raise ValueError(f"{name} holds a null character")
        return str(Path(os.fsdecode(value)).absolute())  # f may change the directory before the file is opened
    if kind == "vector":
        return floats(value, name).ravel()
    value = number(value, name)
    if kind == "flag":
        return bool(value)  # COBYLA's disp counts from 0 to 3
    return min(float(np.trunc(value)), LARGEST_COUNT) if name in ("maxfev", "maxiter") else value


def _resolve_aliases(options: dict[str, Any], problem: Problem) -> None:
    """SciPy's radii are lengths, and the engine's are shares of each variable's typical size."""
    if "final_radius" in options or "final_tr_radius" in options:
        options.pop("tol", None)  # as in SciPy, the method's own option wins
    if not options.get("scale"):
        options.pop("scale", None)
    named = {name: name for name in options if name not in ALIASES}
    for alias, name in ALIASES.items():
        if alias in options and named.setdefault(name, alias) != alias:
            raise ValueError(f"{named[name]} and {alias} set the same thing; give only one")

    if options.pop("scale", False):
        half_width = problem.bounds.upper / 2 - problem.bounds.lower / 2
        if np.isfinite(half_width).all():
            options["x_scale"] = np.where(half_width > 0, half_width, 1.0)
    for name, alias in named.items():
        if alias != name and alias in options:
            options[name] = options.pop(alias)
            if not options[name] >= 0 or (name == "initial_radius" and options[name] == 0):
                raise ValueError(f"{alias} is {options[name]:g}; it must be positive")
    if named.get("initial_radius") in ALIASES:
        options.setdefault("x_scale", np.ones(1))
    if named.get("final_radius") in ALIASES:
        # An accuracy alone leaves the sizes to be learnt. Go by the largest that the start suggests.
        start = np.clip(problem.x0, problem.bounds.lower, problem.bounds.upper)
        size = 1.0 if "x_scale" in options else max(1.0, np.abs(start).max())
        radius = max(SMALLEST_RADIUS, options["final_radius"] / size)
        options["final_radius"] = min(radius, options.get("initial_radius", radius))
