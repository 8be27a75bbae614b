"""Importing modules when they are used, so that a command pays only for what it runs."""

from importlib import import_module
from types import ModuleType


class OnUse:
    """A package whose modules are imported as they are named: `OnUse("a").b.c` imports `a.b.c`."""

    def __init__(self, package: str) -> None:
        self._package = package

    def __getattr__(self, name: str) -> "OnUse | ModuleType":
        if name.startswith("_"):
            raise AttributeError(name)
        module = import_module(f"{self._package}.{name}")
        return OnUse(f"{self._package}.{name}") if hasattr(module, "__path__") else module


def module_names(package: str) -> list[str]:
    """Return the names of a package's modules in alphabetical order, importing none."""
    import pkgutil

    return sorted(found.name for found in pkgutil.iter_modules(import_module(package).__path__))


def modules(package: str) -> list[ModuleType]:
    """Import every module of a package."""
    return [import_module(f"{package}.{name}") for name in module_names(package)]
