"""How the kernel's functions are compiled."""

import logging
from collections.abc import Callable, Iterator
from contextlib import suppress
from pickle import PickleError
from types import CodeType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.dispatcher import Dispatcher
from numba.core.runtime.nrt import rtsys

from toothtables.common.digest import digest, source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

# The kernel allocates nothing, so it needs no reference counts, which would cost more than its arithmetic.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}
_njit: Any = numba.njit


def compiled(function: Function) -> Function:
    """A part of the kernel. Parts are merged into their callers, since passing the board costs more than most do."""
    return cast(Function, _njit(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """A function that Python calls. Its machine code is kept on disk, wherever numba can write."""
    dispatcher = _njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # no folder can be written
        dispatcher._cache = _KernelCache(function)
    return cast(Function, dispatcher)


class _KeyedFile:
    """numba writes its index before the code, so a failed save leaves a new key on old code. This code has its key."""

    def __init__(self, file: Any) -> None:
        self._file, self.flush = file, file.flush

    def save(self, key: object, code: object) -> None:
        self._file.save(key, (key, numba.__version__, code))

    def load(self, key: object) -> object:
        kept = self._file.load(key)
        return kept[2] if kept and kept[:2] == (key, numba.__version__) else None


class _KernelCache(FunctionCache):
    """numba's own cache watches the entry point's file alone, and fails on a damaged file."""

    def __init__(self, function: Any) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        self._cache_file = cast(Any, _KeyedFile(self._cache_file))

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # numba would first import all that it needs to compile, which is a third of a second of every command.
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except OSError:  # Windows refuses a file that another process is replacing, and the cache is none the worse
            return None
        except Exception:  # unpickling what was cut short can raise anything
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError, EOFError, PickleError):  # on a full disk the code in memory still serves
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        return sig, codegen.magic_tuple(), digest(source_digest("search/compiled.py"), *code_used(self._py_func))


def code_used(function: Any) -> Iterator[object]:
    """All that is compiled into a function: its code, the constants that it reads, and the same of what it calls."""
    functions = [function]
    for each in functions:
        yield each.__defaults__
        codes = [each.__code__]
        for code in codes:
            codes += [part for part in code.co_consts if isinstance(part, CodeType)]
            yield code.co_code, code.co_names, [part for part in code.co_consts if not isinstance(part, CodeType)]
            named = [each.__globals__.get(name) for name in code.co_names]
            modules = [vars(value) for value in named if isinstance(value, ModuleType)]
            for value in (*named, *(module.get(name) for module in modules for name in code.co_names)):
                if isinstance(value, Dispatcher):
                    functions += [] if value.py_func in functions else [value.py_func]
                elif isinstance(value, int | float | str | tuple | np.generic | np.ndarray | np.dtype):
                    yield value.tolist() if isinstance(value, np.ndarray) else value
                elif isinstance(value, type):
                    yield getattr(value, "_fields", None)


class _FirstCompile(event.Listener):
    """Explains the one long wait. numba sends no event for code that it finds on disk."""

    told = False

    def on_start(self, _: object) -> None:
        if not self.told:
            self.told = True
            logging.getLogger(__name__).info(
                "Compiling the search. This takes up to half a minute, the first time only."
            )

    def on_end(self, _: object) -> None:
        pass


event.register("numba:compile", _FirstCompile())  # type: ignore[no-untyped-call]
