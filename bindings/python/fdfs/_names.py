"""What the user calls the variables and outputs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias


@dataclass(frozen=True)
class Names:
    """Names for the journal's columns and for `plot`. A journal with names is matched by name, whatever their order.

    A name is any text. Each kind is either left out or named in full, with names that differ.

    Attributes
    ----------
    variables : sequence of str
        One for each entry of x.
    objective : str
        The name of f.
    constraints : sequence of str
        One for each component of the nonlinear constraints, in the order given.
    residuals : sequence of str
        One for each residual of a fit.
    objectives : sequence of str
        One for each objective of `pareto`.
    """

    __module__ = "fdfs"

    variables: Sequence[str] = ()
    objective: str = ""
    constraints: Sequence[str] = ()
    residuals: Sequence[str] = ()
    objectives: Sequence[str] = ()


NO_NAMES = Names()
NamesLike: TypeAlias = Names | Iterable[str] | None


def read_names(given: Any) -> Names:
    """Takes a Names, or the names of the variables alone. The engine checks their numbers."""
    if given is None:
        return NO_NAMES
    names = given if isinstance(given, Names) else Names(given)
    return Names(
        _texts(names.variables, "variables"),
        _text(names.objective, "objective"),
        _texts(names.constraints, "constraints"),
        _texts(names.residuals, "residuals"),
        _texts(names.objectives, "objectives"),
    )


def by_kind(names: Names) -> dict[str, Sequence[str]]:
    """Gives the kinds that are named, as the library calls them."""
    kinds = {**vars(names), "objective": (names.objective,) if names.objective else ()}
    return {kind: texts for kind, texts in kinds.items() if texts}


def _texts(given: Any, kind: str) -> tuple[str, ...]:
    if isinstance(given, str):
        return (_text(given, kind),)
    # A set has no order, and the keys of a dict are more likely meant as the fields of a Names.
    if isinstance(given, set | frozenset | dict) or not isinstance(given, Iterable):
        raise TypeError(f"the names of the {kind} must be a sequence of str, not {given!r:.200}; see fdfs.Names")
    return tuple(_text(name, kind) for name in given)


def _text(name: Any, kind: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"a name of the {kind} must be a str, not {name!r:.200}")
    if "\0" in name:
        raise ValueError(f"a name of the {kind} holds a null character")
    return str(name)
