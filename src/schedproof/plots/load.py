"""The load of each resource, or the number of busy machines, over time."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from schedproof.display.loads import Load, loads_of
from schedproof.display.wording import brief, printable
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.plots import canvas
from schedproof.plots.canvas import Scale
from schedproof.plots.scene import Scene, scene_of, time_scale
from schedproof.plots.stacks import stacked

_MOST_OUTLINED, _MOST_COLOURED = 60, 130
_MOST_FULL_BANDS = 8
_ONE_BAND, _EACH_BAND = 4.0, 3.2  # where a machine's row is 1


def plot_load(answer: Answer, ax: Axes | None = None, *, instance: Instance | None = None) -> Axes:
    """Draw the demand in progress at each time, the certificate's share of it, and the capacity.

    Without demands, that is the number of busy machines. A project with several resources gets a
    band for each. The arguments are those of `plot`.
    """
    scene = scene_of(answer, canvas.instance_of(answer, instance))
    time, loads = time_scale([scene._replace(lanes=[], makespan=None)]), loads_of(scene.instance)
    ax = canvas.axes_or_new(ax, max(4.5, 1.9 + 0.4 * bands_height(scene)))
    if len(loads) == 1:
        height = Scale(0, loads[0].ceiling(scene.pieces))
        entries = _draw_load(ax, scene, loads[0], time, height)
        canvas.set_height_axis(ax, height, "load")
        ax.yaxis.set_major_locator(MaxNLocator(integer=not height.power))
    else:
        ticks, entries = draw_bands(ax, scene, time)
        canvas.set_rows(ax, ticks, max(1, bands_height(scene)))
    canvas.set_legend(ax, entries)
    canvas.set_time_axis(ax, time)
    canvas.set_titles(ax, scene.title, scene.reason)
    return ax


def bands_height(scene: Scene) -> float:
    capacities = None if scene.instance is None else scene.instance.capacities
    count = 1 if capacities is None else len(capacities)
    return _ONE_BAND if count == 1 else _EACH_BAND * min(count, _MOST_FULL_BANDS)


def draw_bands(ax: Axes, scene: Scene, time: Scale) -> tuple[dict[float, str], dict[str, Artist]]:
    """Draw the loads one under another, from 0 downwards. Return the ticks and the legend."""
    loads, ticks, entries = loads_of(scene.instance), dict[float, str](), dict[str, Artist]()
    for row, load in enumerate(loads):
        step, ceiling = bands_height(scene) / len(loads), load.ceiling(scene.pieces)
        floor, depth = (row + 1) * step, step * (0.88 if len(loads) > 1 else 1)
        height = partial(_level, floor, depth, ceiling)
        entries |= _draw_load(ax, scene, load, time, height, step >= _EACH_BAND)
        if not load.name:
            ticks |= {0: f"load {brief(ceiling)}", floor: "load 0"}
        elif row % -(-len(loads) // (3 * _MOST_FULL_BANDS)) == 0:
            ticks[floor - depth / 2] = f"{load.name}\ncapacity {brief(load.capacity or 0)}"
        if row < len(loads) - 1:
            ax.axhline(floor, color=canvas.GREY, linewidth=0.6)
    return ticks, entries


def _level(floor: float, depth: float, ceiling: int, load: Number) -> float:
    return floor - depth * float(load / ceiling)


def _draw_load(
    ax: Axes,
    scene: Scene,
    load: Load,
    time: Scale,
    height: Callable[[Number], float],
    is_tall: bool = True,
) -> dict[str, Artist]:
    """Draw the load with each level at `height(level)`, and return the legend's entries."""
    entries: dict[str, Artist] = {}
    marked = [piece for piece in scene.pieces if piece.job in scene.dark]
    for name, pieces, shade in (
        ("load", scene.pieces, canvas.LIGHT),
        ("jobs of the certificate", marked, canvas.DARK),
    ):
        times, levels = load.profile(pieces)
        if times:
            entries[name] = ax.fill_between(
                list(map(time, times)),
                list(map(height, levels)),
                height(0),
                step="post",
                color=shade,
                linewidth=0,
                zorder=3,
                gid=name,
            )
    if is_tall and len(scene.pieces) <= (_MOST_COLOURED if scene.colours else _MOST_OUTLINED):
        _outline_jobs(ax, scene, load, time, height)
        if scene.colours:
            entries.pop("load", None)
    if load.capacity is not None and load.capacity <= load.ceiling(scene.pieces):
        line = ax.axhline(height(load.capacity), color=canvas.INK, linestyle="-.", lw=1, zorder=4)
        entries["capacity"] = line
        line.set_gid("capacity")
    return entries


def _outline_jobs(
    ax: Axes, scene: Scene, load: Load, time: Scale, height: Callable[[Number], float]
) -> None:
    """Show whose demand makes up the load, with the certificate's jobs at the bottom."""
    pieces = sorted(scene.pieces, key=lambda piece: (piece.job not in scene.dark, -piece.end))
    spans = stacked(
        (a, b, [(p.job, load.demands.get(p.job, 1)) for p in pieces if p.start <= a < p.end])
        for a, b in pairwise(sorted({moment for piece in pieces for moment in piece[2:]}))
    )
    boxes = [(time(a), time(b), height(low), height(high)) for _, a, b, low, high in spans]
    canvas.draw_boxes(ax, boxes, [scene.shade(job) for job, *_ in spans], True, "demands")
    letter, ceiling = time.span / canvas.letters_across(ax), load.ceiling(scene.pieces)
    for box, (job, _, _, low, high) in zip(boxes, spans, strict=True):
        if (7 if load.name else 9) * (high - low) >= ceiling:
            canvas.write_inside(ax, box, printable(job), letter, job in scene.dark)
