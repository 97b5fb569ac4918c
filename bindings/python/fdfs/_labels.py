"""The labels of choices. The engine sees their numbers, and the user never does."""

import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, floats
from ._raw import JournalError

BESIDE_THE_JOURNAL = ".labels.json"


class Labels:
    """Turns points with labels into points with numbers, and back. Without labels it changes nothing."""

    def __init__(self, lists: dict[int, list[Any]], names: dict[int, str]) -> None:
        """Takes the labels of each such variable by its index, and what to call it."""
        self.lists, self.names = lists, names
        for index, labels in lists.items():
            for position, label in enumerate(labels):
                if find(label, labels) != position:
                    raise ValueError(f"the choices of {names[index]} hold {label!r:.200} twice")

    def number(self, index: int, label: Any, what: str) -> int:
        position = find(label, self.lists[index])
        if position is None:
            raise ValueError(
                f"{what} has {label!r:.200} for {self.names[index]}, whose choices are {self.lists[index]!r:.400}"
            )
        return position

    def to_numbers(self, point: Any, what: str) -> Array:
        if not self.lists:
            return floats(point, what)
        entries = entries_of(point, what)
        if len(entries) <= max(self.lists):
            raise ValueError(f"{what} has {len(entries)} entries, and so none for {self.names[max(self.lists)]}")
        for index in self.lists:
            entries[index] = self.number(index, entries[index], what)
        return floats(entries, f"{what}, apart from its labels,")

    def rows_to_numbers(self, points: Any, what: str) -> Array:
        if not self.lists:
            return floats(points, what)
        return np.array([self.to_numbers(point, what) for point in entries_of(points, what)])

    def to_labels(self, x: Array) -> NDArray[Any]:
        """Gives a point, or rows of them, as an array of objects."""
        if not self.lists:
            return x
        shown = x.astype(object)
        for point in np.atleast_2d(shown):
            for index, labels in self.lists.items():
                point[index] = labels[int(point[index])]
        return shown

    def check_journal(self, journal: str) -> None:
        """A journal holds the numbers, so labels that have moved would take each other's values."""
        if not self.lists or not os.path.exists(journal) or os.path.getsize(journal) == 0:
            return
        noted = _read_note(Path(journal + BESIDE_THE_JOURNAL))
        for name, texts in self._texts().items():
            earlier = noted.get(name, [])
            if texts[: len(earlier)] != earlier:
                raise JournalError(
                    f"the journal {journal} was written with the choices [{', '.join(earlier)}] for {name}. Keep "
                    "those in that order, and add new ones at the end"
                )

    def note_beside(self, journal: str) -> None:
        """Call it while the journal's lock is held."""
        if not self.lists:
            return
        note = Path(journal + BESIDE_THE_JOURNAL)
        draft = note.with_suffix(".new")
        try:
            with draft.open("w", encoding="utf-8") as file:
                json.dump(self._texts(), file, indent=1)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(note)
        except OSError as error:
            raise JournalError(f"cannot note the labels beside the journal: {error}") from error

    def _texts(self) -> dict[str, list[str]]:
        return {self.names[index]: [_text(label) for label in labels] for index, labels in self.lists.items()}


def entries_of(given: Any, what: str) -> list[Any]:
    """Takes a sequence. A set has no order that would hold in the next run, and a str is more likely one label."""
    if isinstance(given, str | bytes | set | frozenset | dict) or not np.iterable(given):
        raise TypeError(f"{what} must be a sequence, such as a list, not {given!r:.200}")
    return given.tolist() if isinstance(given, np.ndarray) and given.ndim == 1 else list(given)


def find(label: Any, labels: Sequence[Any]) -> int | None:
    return next((position for position, other in enumerate(labels) if _same(label, other)), None)


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return np.array_equal(one, other)
    equal = one is other or one == other
    return isinstance(equal, bool | np.bool_) and bool(equal)  # a NumPy number and a tuple compare as an array


def _text(label: Any) -> str:
    """Describes a label as the next run will too, and so without its address."""
    return re.sub(r" at 0x[0-9a-fA-F]+", "", repr(label.item() if isinstance(label, np.generic) else label))


def _read_note(path: Path) -> dict[str, list[str]]:
    try:
        return {name: list(map(str, texts)) for name, texts in json.loads(path.read_bytes()).items()}
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, AttributeError, TypeError) as error:
        raise JournalError(f"cannot read the labels in {path}: {error}") from error
