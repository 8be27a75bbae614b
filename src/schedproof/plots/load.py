"""The load of a cumulative resource, or the number of busy machines, over time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from schedproof.display.wording import printable
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece
from schedproof.plots import canvas
from schedproof.plots.canvas import Scale
from schedproof.plots.scene import Scene, scene_of, time_scale
from schedproof.plots.stacks import stacked

_MOST_OUTLINED = 60


def plot_load(answer: Answer, ax: Axes | None = None, *, instance: Instance | None = None) -> Axes:
    """Draw the demand in progress at each time, the certificate's share of it, and the capacity.

    Without demands, that is the number of busy machines. The arguments are those of `plot`.
    """
    scene = scene_of(answer, canvas.instance_of(answer, instance))
    ax, time = canvas.axes_or_new(ax), time_scale([scene._replace(lanes=[], makespan=None)])
    height = Scale(0, load_ceiling(scene, time))
    canvas.set_legend(ax, draw_load(ax, scene, time, height))
    canvas.set_time_axis(ax, time)
    canvas.set_height_axis(ax, height, "load")
    ax.yaxis.set_major_locator(MaxNLocator(integer=not height.power))
    canvas.set_titles(ax, scene.title, scene.reason)
    return ax


def _demands(scene: Scene) -> dict[str, int]:
    instance = scene.instance
    return dict(zip(instance.ids, instance.columns.demand, strict=True)) if instance else {}


def _profile(scene: Scene, pieces: Iterable[Piece], time: Scale) -> tuple[list[float], list[int]]:
    """Return the times at which the load changes, and the load from each of them on."""
    changes, demand = Counter[float](), _demands(scene)
    for job, _, start, end in pieces:
        if start < end:
            changes[time(start)] += demand.get(job, 1)
            changes[time(end)] -= demand.get(job, 1)
    times = sorted(changes)
    return times, list(accumulate(changes[moment] for moment in times))


def load_ceiling(scene: Scene, time: Scale) -> int:
    """Return the highest load, or the capacity if that is near enough to show."""
    peak = max(_profile(scene, scene.pieces, time)[1], default=1)
    capacity = scene.instance.machines if scene.instance else 0
    return max(peak, capacity if capacity <= 3 * peak else 1)


def draw_load(
    ax: Axes, scene: Scene, time: Scale, height: Callable[[Number], float]
) -> dict[str, Artist]:
    """Draw the load with each level at `height(level)`, and return the legend's entries."""
    entries: dict[str, Artist] = {}
    marked = [piece for piece in scene.pieces if piece.job in scene.marks.jobs]
    for name, pieces, shade in (
        ("load", scene.pieces, canvas.LIGHT),
        ("jobs of the certificate", marked, canvas.DARK),
    ):
        times, loads = _profile(scene, pieces, time)
        if times:
            tops = [height(load) for load in loads]
            entries[name] = ax.fill_between(
                times, tops, height(0), step="post", color=shade, linewidth=0, zorder=3, gid=name
            )
    if len(scene.pieces) <= _MOST_OUTLINED:
        _outline_jobs(ax, scene, time, height)
    instance = scene.instance
    if (
        instance is not None
        and instance.definition.parsed.environment != "pinf"
        and instance.machines <= load_ceiling(scene, time)
    ):
        level = height(instance.machines)
        entries["capacity"] = ax.axhline(level, color=canvas.INK, linestyle="-.", lw=1, zorder=4)
    return entries


def _outline_jobs(ax: Axes, scene: Scene, time: Scale, height: Callable[[Number], float]) -> None:
    """Show whose demand makes up the load, with the certificate's jobs at the bottom."""
    demand, marked = _demands(scene), scene.marks.jobs
    pieces = sorted(scene.pieces, key=lambda piece: (piece.job not in marked, -piece.end))
    spans = stacked(
        (a, b, [(p.job, demand.get(p.job, 1)) for p in pieces if p.start <= a < p.end])
        for a, b in pairwise(sorted({moment for piece in pieces for moment in piece[2:]}))
    )
    boxes = [(time(a), time(b), height(low), height(high)) for _, a, b, low, high in spans]
    shades = [canvas.DARK if job in marked else canvas.LIGHT for job, *_ in spans]
    canvas.draw_boxes(ax, boxes, shades, True, "demands")
    letter, ceiling = time.span / canvas.letters_across(ax), load_ceiling(scene, time)
    for box, (job, _, _, low, high) in zip(boxes, spans, strict=True):
        if 9 * (high - low) >= ceiling:
            canvas.write_inside(ax, box, printable(job), letter, job in marked)
