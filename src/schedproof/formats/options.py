"""What a caller may add to a file."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from schedproof.model.errors import InputError
from schedproof.model.numbers import Number
from schedproof.model.problems.registry import find_problem

# The options that only some layouts honour, each with the files that it is for.
_ONLY_FOR = {
    "speeds": "JSON, RPQ files and tables",
    "due": "JSON, tables and OR-Library files",
    "due_factor": "tables and OR-Library files",
    "delay": "task graphs, and tables with predecessors",
    "preemptive": "JSON, RPQ files, task graphs and tables",
    "columns": "tables",
    "decimal": "tables",
    "origin": "tables",
    "unit": "tables",
    "capacities": "tables",
    "sheet": "workbooks",
}
TABLE_OPTIONS = tuple(name for name in _ONLY_FOR if name != "sheet")
SHOP_ENVIRONMENTS = ("j", "o", "f", "fj")


class ReadOptions(NamedTuple):
    """The arguments of `read`, which documents them, after validation.

    `default_problem` serves only where neither `problem` nor the file names one. `notify` hears
    each assumption that a reader made.
    """

    problem: str | None = None
    machines: int | None = None
    default_problem: str | None = None
    delay: Number | None = None
    due_factor: Number | None = None
    due: Number | None = None
    speeds: tuple[Number, ...] | None = None
    preemptive: bool | None = None
    columns: Mapping[str, str] | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    origin: str | None = None
    unit: str | None = None
    notify: Callable[[str], None] | None = None
    capacities: tuple[int, ...] | Mapping[str, int] | None = None

    @property
    def asked(self) -> str | None:
        """The problem that the caller names, which settles the reading of an unlabelled file."""
        return self.problem or self.default_problem

    @property
    def environment(self) -> str | None:
        """The machines of that problem, such as "p" or "fj"."""
        return None if self.asked is None else find_problem(self.asked).parsed.environment

    def require_only(self, honoured: Collection[str], layout: str) -> None:
        """Refuse an option that a layout would ignore."""
        for name, files in _ONLY_FOR.items():
            if getattr(self, name) is not None and name not in honoured:
                flag = "--column" if name == "columns" else f"--{name.replace('_', '-')}"
                raise InputError(f"{flag} has no use in the {layout} layout; it is for {files}")
