"""Finding the modules of a package, so that a new one needs no registration."""

import pkgutil
from importlib import import_module
from types import ModuleType


def module_names(package: str) -> list[str]:
    """Return the names of a package's modules in alphabetical order, importing none."""
    return sorted(found.name for found in pkgutil.iter_modules(import_module(package).__path__))


def modules(package: str) -> list[ModuleType]:
    """Import every module of a package."""
    return [import_module(f"{package}.{name}") for name in module_names(package)]
