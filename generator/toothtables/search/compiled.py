"""How the kernel's functions are compiled."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# The kernel allocates nothing, so it needs no reference counts, which would cost more than its arithmetic.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}
_njit: Any = numba.njit


def compiled(function: Function) -> Function:
    """A part of the kernel. Parts are merged into their callers, since passing the board costs more than most do."""
    return cast(Function, _njit(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """A function that Python calls. Its machine code is kept on disk, wherever numba can write."""
    try:
        return cast(Function, _njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, _njit(**_OPTIONS)(function))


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
