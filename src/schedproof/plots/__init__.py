"""Pictures of schedules and their certificates, drawn with Matplotlib. See docs/how-to/pictures.md.

Each name is loaded on first use, since the chart in the terminal must not wait for Matplotlib.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from schedproof.plots.curves import plot_costs, plot_due_date_curve
    from schedproof.plots.gantt import plot, plot_counterexample
    from schedproof.plots.load import plot_load
    from schedproof.plots.rates import plot_jpps
    from schedproof.plots.saving import save_figure

__all__ = [
    "plot",
    "plot_costs",
    "plot_counterexample",
    "plot_due_date_curve",
    "plot_jpps",
    "plot_load",
    "save_figure",
]

_HOMES = {
    "plot": "gantt",
    "plot_counterexample": "gantt",
    "plot_costs": "curves",
    "plot_due_date_curve": "curves",
    "plot_jpps": "rates",
    "plot_load": "load",
    "save_figure": "saving",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
