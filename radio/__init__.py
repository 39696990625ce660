"""The numerics, with no Django.

numba takes 60 MB and a quarter of a second to load, and most commands compute no path. So the
modules that need it are reached as `radio.sampling.…`, and imported on first use.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

__all__ = ["p452", "p676", "profiled", "sampling", "zones"]

if TYPE_CHECKING:
    from radio import p452, p676, profiled, sampling, zones
else:

    def __getattr__(name: str) -> ModuleType:
        if name not in __all__:
            raise AttributeError(f"module 'radio' has no attribute {name!r}")
        return import_module(f"radio.{name}")
