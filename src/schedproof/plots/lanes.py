"""The lower part of a Gantt chart: a lane for each job, with its dates and its tail."""

from __future__ import annotations

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch

from schedproof.display.wording import counted, shortened
from schedproof.plots import canvas
from schedproof.plots.canvas import Scale
from schedproof.plots.scene import Scene

_MOST_NAMED = 50
_MOST_ARCS = 80
_CROWDED_HEIGHT = 14.0
_NAMED_HEIGHT = 0.62

# Each date's shape and shade. A release points into the job's window, and so does a deadline.
_DATES = {
    "release": (">", canvas.INK),
    "deadline": ("<", canvas.ACCENT),
    "due": ("D", "white"),
}


def lanes_height(scene: Scene) -> float:
    """Return the height of the lanes, where a machine's row is 1."""
    return _NAMED_HEIGHT * scene.jobs if scene.jobs <= _MOST_NAMED else _CROWDED_HEIGHT


def draw_lanes(
    ax: Axes, scene: Scene, time: Scale, top: float
) -> tuple[dict[float, str], dict[str, Artist]]:
    """Draw the lanes from `top` downwards. Return the ticks, and the legend's entries."""
    if not scene.lanes:
        return {}, {}
    step, named = lanes_height(scene) / len(scene.lanes), scene.jobs <= _MOST_NAMED
    level = {lane.job: top + (row + 0.5) * step for row, lane in enumerate(scene.lanes)}
    entries = _draw_work(ax, scene, time, level, max(0.34 * step, 0.04))
    entries |= _draw_dates(ax, scene, time, level, named)
    entries |= _draw_tails(ax, scene, time, level, named)
    if named:
        entries |= _draw_arcs(ax, scene, time, level)
        return {height: shortened(job, 24) for job, height in level.items()}, entries
    sample = "" if len(level) == scene.jobs else f"{len(level)} of\n"
    order = "by start" if scene.pieces else "by release"
    return {top + _CROWDED_HEIGHT / 2: f"{sample}{counted(scene.jobs, 'job')},\n{order}"}, entries


def _draw_work(
    ax: Axes, scene: Scene, time: Scale, level: dict[str, float], half: float
) -> dict[str, Artist]:
    """Draw each piece, and the length of each job that never runs from its release on."""
    work = [(job, start, end) for job, _, start, end in scene.pieces if job in level]
    unplaced = [
        (lane.job, lane.release or 0, (lane.release or 0) + lane.duration)
        for lane in scene.lanes
        if lane.duration is not None
    ]
    named, thinnest = scene.jobs <= _MOST_NAMED, time.span / 400
    boxes = [
        (time(start), max(time(end), time(start) + thinnest), level[job] - half, level[job] + half)
        for job, start, end in work + unplaced
    ]
    plain = canvas.LIGHT if named else "#6fa3cf"
    shades = [canvas.DARK if job in scene.marks.jobs else plain for job, _, _ in work + unplaced]
    edges = named and len(boxes) < 300
    canvas.draw_boxes(ax, boxes[: len(work)], shades[: len(work)], edges, "work")
    canvas.draw_boxes(ax, boxes[len(work) :], shades[len(work) :], edges, "unscheduled")
    if not unplaced:
        return {}
    ax.collections[-1].set(hatch="////" if named else "", edgecolor=canvas.GREY, linewidth=0.3)
    key = Patch(facecolor=plain, edgecolor=canvas.GREY, hatch="////" if named else "")
    return {"length, not scheduled": key}


def _draw_dates(
    ax: Axes, scene: Scene, time: Scale, level: dict[str, float], named: bool
) -> dict[str, Artist]:
    entries: dict[str, Artist] = {}
    for field, (shape, shade) in _DATES.items():
        dates = [(getattr(lane, field), level[lane.job]) for lane in scene.lanes]
        points = [(time(date), height) for date, height in dates if date is not None]
        if points:
            edge = canvas.INK if shade == "white" else "white" if named else shade
            (line,) = ax.plot(*zip(*points, strict=True), linestyle="", zorder=4, gid=field)
            line.set(marker=shape, mfc=shade, mec=edge, mew=0.6 if named else 0.3)
            line.set_markersize(7 if named else 1.6)
            key = Line2D([], [], linestyle="", marker=shape, mfc=shade, mec=edge, ms=7)
            entries["due date" if field == "due" else field] = key
    if named:
        guides = []
        for lane in scene.lanes:
            ends = lane.release, lane.deadline, lane.due, lane.end
            if known := [time(end) for end in ends if end is not None]:
                guides.append([(min(known), level[lane.job]), (max(known), level[lane.job])])
        lines = LineCollection(guides, colors=canvas.GREY, linewidths=0.7, linestyles=":", zorder=2)
        ax.add_collection(lines, autolim=False)
    return entries


def _draw_tails(
    ax: Axes, scene: Scene, time: Scale, level: dict[str, float], named: bool
) -> dict[str, Artist]:
    entries: dict[str, Artist] = {}
    for marked in (False, True):
        tails = [
            (time(lane.end), time(lane.reach), level[lane.job])
            for lane in scene.lanes
            if lane.end is not None and lane.reach is not None
            if (lane.job in scene.marks.jobs) == marked
        ]
        if tails:
            shade = canvas.DARK if marked else canvas.INK if named else canvas.GREY
            width = min(1.6, 200 / len(tails)) if marked else min(0.9, 100 / len(level))
            segments = [[(end, height), (reach, height)] for end, reach, height in tails]
            lines = LineCollection(segments, colors=shade, linewidths=width, zorder=2, gid="tails")
            ax.add_collection(lines, autolim=False)
            _, reaches, heights = zip(*tails, strict=True)
            ax.plot(reaches, heights, "|", color=shade, markersize=6 if named else 1.5, zorder=3.5)
            entries["tail"] = Line2D([], [], color=canvas.INK, linewidth=0.9)
    return entries


def _draw_arcs(ax: Axes, scene: Scene, time: Scale, level: dict[str, float]) -> dict[str, Artist]:
    """Point from the end of each job to the start of those that must follow it."""
    if scene.instance is None or len(scene.instance.columns.before) > _MOST_ARCS:
        return {}
    starts = {piece.job: piece.start for piece in reversed(scene.pieces)}
    ends = {lane.job: lane.end for lane in scene.lanes}
    entries: dict[str, Artist] = {}
    for arc in scene.instance.precedences:
        if (end := ends[arc.before]) is not None and arc.after in starts:
            arrow = FancyArrowPatch(
                (time(end), level[arc.before]), (time(starts[arc.after]), level[arc.after])
            )
            arrow.set(arrowstyle="->", mutation_scale=7, color=canvas.ACCENT, lw=0.7, zorder=4)
            ax.add_artist(arrow).set(gid="arc", in_layout=False)
            entries["precedence"] = Line2D([], [], color=canvas.ACCENT, lw=0, marker="$→$", ms=11)
    return entries
