"""Exact machine scheduling whose every answer is checked by an independent certificate checker.

The public interface is the names here, and those of the modules `testing`, `plots`, `jackson`,
`position` and `reductions`. Each is loaded on first use, so a command pays only for what it runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from schedproof.rendering import Rendered

if TYPE_CHECKING:
    from schedproof.catalog.bounding import bound
    from schedproof.catalog.checking import check
    from schedproof.catalog.heuristics import schrage
    from schedproof.catalog.solving import solve
    from schedproof.catalog.structures import jpps, jps_components
    from schedproof.catalog.tightening import tighten
    from schedproof.formats.reading import read, read_all, read_answer, read_answers, read_results
    from schedproof.formats.shops import read_shop
    from schedproof.formats.writing import to_json, write
    from schedproof.model.answer import Answer, Verdict
    from schedproof.model.bounds import Bounds, Tightening, Window
    from schedproof.model.certificate import Certificate
    from schedproof.model.costs import PiecewiseLinear
    from schedproof.model.errors import InputError, SchedproofError, SelfCheckError, UndecidedError
    from schedproof.model.instance import Instance
    from schedproof.model.job import Job, Operation, Precedence
    from schedproof.model.numbers import INFINITY
    from schedproof.model.pseudo_schedule import Block, Component, PseudoSchedule
    from schedproof.model.schedule import Piece, Schedule
    from schedproof.model.shop import Shop
    from schedproof.model.translations import to_max_cost
    from schedproof.plots import plot

__all__ = [
    "INFINITY",
    "Answer",
    "Block",
    "Bounds",
    "Certificate",
    "Component",
    "InputError",
    "Instance",
    "Job",
    "Operation",
    "Piece",
    "PiecewiseLinear",
    "Precedence",
    "PseudoSchedule",
    "SchedproofError",
    "Schedule",
    "SelfCheckError",
    "Shop",
    "Tightening",
    "UndecidedError",
    "Verdict",
    "Window",
    "bound",
    "check",
    "jpps",
    "jps_components",
    "plot",
    "read",
    "read_all",
    "read_answer",
    "read_answers",
    "read_results",
    "read_shop",
    "schrage",
    "solve",
    "tighten",
    "to_json",
    "to_max_cost",
    "write",
]

_HOMES = {
    "catalog.bounding": ("bound",),
    "catalog.checking": ("check",),
    "catalog.heuristics": ("schrage",),
    "catalog.solving": ("solve",),
    "catalog.structures": ("jpps", "jps_components"),
    "catalog.tightening": ("tighten",),
    "formats.reading": ("read", "read_all", "read_answer", "read_answers", "read_results"),
    "formats.shops": ("read_shop",),
    "formats.writing": ("to_json", "write"),
    "model.answer": ("Answer", "Verdict"),
    "model.bounds": ("Bounds", "Tightening", "Window"),
    "model.certificate": ("Certificate",),
    "model.costs": ("PiecewiseLinear",),
    "model.errors": ("InputError", "SchedproofError", "SelfCheckError", "UndecidedError"),
    "model.instance": ("Instance",),
    "model.job": ("Job", "Operation", "Precedence"),
    "model.numbers": ("INFINITY",),
    "model.pseudo_schedule": ("Block", "Component", "PseudoSchedule"),
    "model.schedule": ("Piece", "Schedule"),
    "model.shop": ("Shop",),
    "model.translations": ("to_max_cost",),
    "plots": ("plot",),
}


def _html(value: object) -> str | None:
    from schedproof.display.notebook import html

    return html(value)


Rendered.renderer = _html

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                value = globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
