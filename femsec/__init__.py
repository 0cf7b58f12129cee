"""Finite-element analysis and optimisation of cross-sections, beams and frames."""

import importlib
from typing import TYPE_CHECKING

from femsec.errors import FemsecError, InputError, SetupError
from femsec.version import VERSION

if TYPE_CHECKING:
    from femsec.api.model import Model, load

__version__ = VERSION
__all__ = ["FemsecError", "InputError", "Model", "SetupError", "load"]

# Loaded on first use, so that `femsec --help` starts at once.
_MODULES = {"Model": "model", "load": "model"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'femsec' has no attribute '{name}'")
        return getattr(importlib.import_module(f"femsec.api.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
