"""Reads what the user says of the variables: their start and names, and the values that they take."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, floats
from ._labels import Labels, entries_of, find
from ._names import NamesLike, read_names

StartLike: TypeAlias = ArrayLike | Sequence[Any]
# An entry for some variables, each by its index or its name; or one for every variable, which may be None.
PerVariable: TypeAlias = Mapping[Any, Any] | Sequence[Any] | None

MOST_LABELS = 1000  # the engine's limit, checked here before each label is compared with every other


class Condition(NamedTuple):
    variable: int
    choice: int
    values: Array


class Variables:
    """The start with numbers for labels, the names, the lists and the conditions. The engine checks their values."""

    def __init__(
        self, x0: StartLike, names: NamesLike, choices: PerVariable, values: PerVariable, conditions: PerVariable
    ) -> None:
        self.names = read_names(names)
        self.n = len(entries_of(x0, "with choices, x0")) if _is_given(choices) else _read_start(x0).size
        lists = {index: self._labels(index, given) for index, given in self._by_index(choices, "choices").items()}
        self.labels = Labels(lists, {index: self._name(index) for index in lists})
        self.x0 = _read_start(self.labels.to_numbers(x0, "x0"))
        self.values = {index: self._list(index, given) for index, given in self._by_index(values, "values").items()}
        self.conditions = [
            self._condition(index, choice, allowed)
            for index, given in self._by_index(conditions, "conditions").items()
            for choice, allowed in self._choices_in(index, given).items()
        ]

    def _name(self, index: int) -> str:
        return self.names.variables[index] if index < len(self.names.variables) else f"variable {index}"

    def _index(self, key: Any, what: str) -> int:
        if isinstance(key, str) and key in self.names.variables[: self.n]:
            return self.names.variables.index(key)
        if isinstance(key, Integral) and -self.n <= int(key) < self.n:
            return int(key) % self.n
        raise ValueError(
            f"{what} speaks of the variable {key!r:.200}; give an index below {self.n}, or a name that is in names="
        )

    def _by_index(self, given: Any, what: str) -> dict[int, Any]:
        if not _is_given(given):
            return {}
        if not isinstance(given, Mapping):
            entries = entries_of(given, what)
            if len(entries) != self.n:
                raise ValueError(
                    f"{what} has {len(entries)} entries for {self.n} variables; give one for each, which may be None, "
                    "or a dict such as {0: [...]}"
                )
            given = dict(enumerate(entries))
        indexed = {self._index(key, what): entry for key, entry in given.items()}
        if len(indexed) < len(given):
            raise ValueError(f"{what} has two entries for one variable")
        return {index: entry for index, entry in indexed.items() if entry is not None}

    def _labels(self, index: int, given: Any) -> list[Any]:
        what = f"the choices of {self._name(index)}"
        labels = entries_of(given, what)
        if not 0 < len(labels) <= MOST_LABELS:
            raise ValueError(f"{what} are {len(labels)}; give from 1 to {MOST_LABELS}")
        return labels

    def _list(self, index: int, given: Any) -> Array:
        what = f"the values of {self._name(index)}"
        values = floats(entries_of(given, what), f"each of {what} (labels go in choices=)")
        if values.ndim != 1 or values.size == 0:
            raise ValueError(f"{what} must be a list of numbers that is not empty, not {given!r:.200}")
        return values

    def _choices_in(self, index: int, given: Any) -> dict[int, Any]:
        what = f"the condition on {self._name(index)}"
        if not isinstance(given, Mapping):
            raise TypeError(f"{what} must be a dict from a choice to its values, not {given!r:.200}")
        return {self._index(key, what): allowed for key, allowed in given.items()}

    def _condition(self, index: int, choice: int, given: Any) -> Condition:
        what, labels = f"the condition on {self._name(index)}", self.labels.lists.get(choice)
        is_one = isinstance(given, str) or not np.iterable(given) or find(given, labels or ()) is not None
        allowed = [given] if is_one else list(given)
        if not allowed:
            raise ValueError(f"{what} allows no value of {self._name(choice)}")
        if labels:
            allowed = [self.labels.number(choice, label, what) for label in allowed]
        return Condition(index, choice, floats(allowed, what).ravel())


def _is_given(entries: Any) -> bool:
    return entries is not None and not (isinstance(entries, Mapping | list | tuple) and len(entries) == 0)


def _read_start(x0: Any) -> Array:
    start = np.atleast_1d(floats(x0, "x0"))
    if start.ndim != 1:
        raise ValueError(f"x0 must have one dimension, not the shape {start.shape}")
    return start
