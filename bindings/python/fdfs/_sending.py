"""Sends the user's functions to a process that was not forked.

Such a process imports the script anew, but does not run what stands under its `__main__` guard. A function that went by
name would miss every global that was set there, and the run would solve another problem. So the script's functions go
by value, with their globals. Only a global that no pickle can hold is taken from the new import, with a warning.
"""

import contextlib
import functools
import io
import pickle
import sys
import threading
import types
from collections.abc import Callable
from typing import Any

import cloudpickle

from ._warn import warn

ADVICE = "Open files and connections inside the function, or pass a ThreadPoolExecutor as workers."
# As after a fork, each process has locks of its own.
LOCK_MAKERS = {type(threading.Lock()): threading.Lock, type(threading.RLock()): threading.RLock}
CACHED_FUNCTION = type(functools.cache(abs))


def dumps(functions: object) -> bytes:
    with contextlib.suppress(Exception):
        return _dumps(functions, lambda _: None)
    unsendable = _UnsendableGlobals()
    try:
        pickled = _dumps(functions, unsendable.name_of)
    except Exception as error:
        raise TypeError(f"the functions cannot be sent to worker processes ({error}). {ADVICE}") from error
    warn(
        f"The script's global {', '.join(map(repr, unsendable.found))} cannot be sent to worker processes. Each uses "
        'the one that it gets by importing the script, without any change made under `if __name__ == "__main__":`. '
        + ADVICE,
        RuntimeWarning,
    )
    return pickled


def loads(pickled: bytes) -> Any:
    try:
        return _Unpickler(io.BytesIO(pickled)).load()
    except Exception as error:
        raise TypeError(f"a worker process cannot load the functions ({error!r}). {ADVICE}") from error


class _UnsendableGlobals:
    """Tries each of the script's globals that the functions use."""

    def __init__(self) -> None:
        self.names = {id(value): name for name, value in vars(sys.modules["__main__"]).items()}
        self.tried: set[str] = set()
        self.found: list[str] = []

    def name_of(self, value: object) -> str | None:
        name = self.names.get(id(value))
        if name is not None and name not in self.tried:
            self.tried.add(name)
            try:
                # The other globals are left out, so that a function is not blamed for one that it uses.
                _dumps(value, lambda part: None if part is value else self.names.get(id(part)))
            except Exception:
                self.found.append(name)
        return name if name in self.found else None


def _dumps(value: object, name_of: Callable[[object], str | None]) -> bytes:
    """Any part of the value to which `name_of` gives a name goes as that global of the script."""
    file = io.BytesIO()
    _Pickler(file, name_of).dump(value)
    return file.getvalue()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]  # cloudpickle has no annotations
    def __init__(self, file: io.BytesIO, name_of: Callable[[object], str | None]) -> None:
        self.name_of = name_of
        super().__init__(file)

    def persistent_id(self, value: object) -> str | None:
        return self.name_of(value)

    def reducer_override(self, value: Any) -> Any:
        if make_lock := LOCK_MAKERS.get(type(value)):
            return make_lock, ()
        if type(value) is CACHED_FUNCTION and value.__module__ == "__main__":  # it would go by name
            return _cached, (value.__wrapped__, value.cache_parameters())
        try:
            return super().reducer_override(value)
        except NameError:  # from Python 3.14 on, an annotation may name what only a type checker sees
            return super().reducer_override(_without_annotations(value))


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, name: str) -> Any:
        return getattr(sys.modules["__main__"], name)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> object:
    return functools.lru_cache(**parameters)(function)


def _without_annotations(f: types.FunctionType) -> types.FunctionType:
    bare = types.FunctionType(f.__code__, f.__globals__, f.__name__, f.__defaults__, f.__closure__)
    bare.__kwdefaults__, bare.__qualname__ = f.__kwdefaults__, f.__qualname__
    vars(bare).update(vars(f))
    return bare
