"""The lower part of a Gantt chart: a lane for each job, with its dates and its tail."""

from __future__ import annotations

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch

from schedproof.display.wording import brief, counted, shortened
from schedproof.model.schedule import Piece
from schedproof.plots import canvas
from schedproof.plots.canvas import Box, Scale
from schedproof.plots.scene import MOST_NAMED, Scene

_MOST_ARCS, _MOST_PLAIN_ARCS = 80, 25
_CROWDED_HEIGHT = 14.0
_NAMED_HEIGHT, _COLOURED_HEIGHT = 0.62, 0.8
_LATE = "#f9d9c4"

# Each date's shape and shade. A release points into the job's window, and so does a deadline.
_DATES = {
    "release": (">", canvas.INK),
    "deadline": ("<", canvas.ACCENT),
    "due": ("D", "white"),
}


def lanes_height(scene: Scene) -> float:
    """Return the height of the lanes, where a machine's row is 1."""
    each = _COLOURED_HEIGHT if scene.colours else _NAMED_HEIGHT
    return each * scene.jobs if scene.jobs <= MOST_NAMED else _CROWDED_HEIGHT


def draw_lanes(
    ax: Axes, scene: Scene, time: Scale, top: float
) -> tuple[dict[float, str], dict[str, Artist]]:
    """Draw the lanes from `top` downwards. Return the ticks, and the legend's entries."""
    if not scene.lanes:
        return {}, {}
    step, named = lanes_height(scene) / len(scene.lanes), scene.jobs <= MOST_NAMED
    level = {lane.job: top + (row + 0.5) * step for row, lane in enumerate(scene.lanes)}
    entries = _draw_work(ax, scene, time, level, max(0.34 * step, 0.04))
    entries |= _draw_dates(ax, scene, time, level, named)
    entries |= _draw_lateness(ax, scene, time, level, 0.47 * step) if scene.colours else {}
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
    pieces = [piece for piece in scene.pieces if piece.job in level]
    work = [(job, start, end) for job, _, start, end in pieces]
    unplaced = [
        (lane.job, lane.release or 0, (lane.release or 0) + lane.duration)
        for lane in scene.lanes
        if lane.duration is not None
    ]
    named, thinnest = scene.jobs <= MOST_NAMED, time.span / 400
    boxes = [
        (time(start), max(time(end), time(start) + thinnest), level[job] - half, level[job] + half)
        for job, start, end in work + unplaced
    ]
    plain = canvas.LIGHT if named else "#6fa3cf"
    shades = [scene.shade(job, plain) for job, _, _ in work + unplaced]
    edges = named and len(boxes) < (1000 if scene.colours else 300)
    canvas.draw_boxes(ax, boxes[: len(work)], shades[: len(work)], edges, "work")
    if edges and scene.colours:
        _annotate(ax, scene, time, list(zip(pieces, boxes, strict=False)))
    canvas.draw_boxes(ax, boxes[len(work) :], shades[len(work) :], edges, "unscheduled")
    if not unplaced:
        return {}
    ax.collections[-1].set(hatch="////" if named else "", edgecolor=canvas.GREY, linewidth=0.3)
    key = Patch(facecolor=plain, edgecolor=canvas.GREY, hatch="////" if named else "")
    return {"length, not scheduled": key}


def _annotate(ax: Axes, scene: Scene, time: Scale, placed: list[tuple[Piece, Box]]) -> None:
    """Outline the certificate's pieces, and write in each piece the number of its machine."""
    canvas.outline_boxes(ax, [box for piece, box in placed if piece in scene.outlined])
    if scene.instance is not None and scene.instance.machines > 1:
        letter = time.span / canvas.letters_across(ax)
        for piece, box in placed:
            if piece.machine is not None:
                canvas.write_inside(ax, box, f"M{brief(piece.machine)}", letter, False)


def _draw_lateness(
    ax: Axes, scene: Scene, time: Scale, level: dict[str, float], half: float
) -> dict[str, Artist]:
    """Hatch each late job's lane from its due date to its end."""
    boxes = [
        (time(lane.due), time(lane.end), level[lane.job] - half, level[lane.job] + half)
        for lane in scene.lanes
        if lane.due is not None and lane.end is not None and lane.end > lane.due
    ]
    if not boxes:
        return {}
    canvas.draw_boxes(ax, boxes, [_LATE], False, "late")
    hatch = "\\" * 5 if scene.jobs <= MOST_NAMED else ""
    ax.collections[-1].set(hatch=hatch, edgecolor=canvas.ACCENT, linewidth=0, zorder=1.5)
    key = Patch(facecolor=_LATE, edgecolor=canvas.ACCENT, hatch=hatch, linewidth=0)
    return {f"late: {counted(len(boxes), 'job')}" if len(level) == scene.jobs else "late": key}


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
            if (lane.job in scene.dark) == marked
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
    """Point from the end of each job to the start of those that must follow it.

    Among many arrows, those that hold nothing up are faint.
    """
    if scene.instance is None or len(scene.instance.columns.before) > _MOST_ARCS:
        return {}
    starts = {piece.job: piece.start for piece in reversed(scene.pieces)}
    ends = {lane.job: lane.end for lane in scene.lanes}
    is_crowded = len(scene.instance.columns.before) > _MOST_PLAIN_ARCS
    entries: dict[str, Artist] = {}
    for arc in scene.instance.precedences:
        if (end := ends[arc.before]) is not None and arc.after in starts:
            arrow = FancyArrowPatch(
                (time(end), level[arc.before]), (time(starts[arc.after]), level[arc.after])
            )
            arrow.set(arrowstyle="->", mutation_scale=7, color=canvas.ACCENT, lw=0.7, zorder=4)
            is_slack = end + (arc.delay or 0) < starts[arc.after]
            arrow.set_alpha(0.25 if is_slack and is_crowded else 1)
            ax.add_artist(arrow).set(gid="arc", in_layout=False)
            entries["precedence"] = Line2D([], [], color=canvas.ACCENT, lw=0.7, marker="4", ms=8)
    return entries
