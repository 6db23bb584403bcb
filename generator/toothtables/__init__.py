"""Tooth-number tables for machine-tool gearboxes.

The names below are the public API, described in docs/api.md. Every module is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from toothtables.common.problems import InputError, NoAnswer

if TYPE_CHECKING:
    from toothtables.drives.checking import Check, check
    from toothtables.drives.designing import Design, Designs, design

__version__ = "0.3.0"
__all__ = ["Check", "Design", "Designs", "InputError", "NoAnswer", "check", "design"]

_HOMES = dict.fromkeys(("check", "Check"), "checking") | dict.fromkeys(("design", "Design", "Designs"), "designing")


def __getattr__(name: str) -> Any:
    # On first use, since the search takes longer to import than `--help` may.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.drives.{_HOMES[name]}"), name)
