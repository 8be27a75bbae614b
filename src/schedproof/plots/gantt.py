"""The Gantt chart: the machines above, and under them a lane for each job."""

from __future__ import annotations

from collections.abc import Callable

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from schedproof.display.wording import brief, heading, printable, result, sentence
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece
from schedproof.plots import canvas
from schedproof.plots.canvas import Box, Scale
from schedproof.plots.lanes import draw_lanes, lanes_height
from schedproof.plots.load import bands_height, draw_bands
from schedproof.plots.scene import Scene, scene_of, time_scale

_MOST_FULL_ROWS = 20
_MOST_INCHES = 18
_GAP = 0.5
_MOST_SEPARATE_PIECES = 5000


def plot(answer: Answer, ax: Axes | None = None, *, instance: Instance | None = None) -> Axes:
    """Draw a schedule by machine and by job, with releases, deadlines and tails.

    The jobs of the certificate are dark, and its window is shaded. A shop is coloured by job,
    with the certificate's operations outlined, and a project has a band for each resource. An
    answer without a schedule
    shows each job's length beside its dates.

    Args:
        ax: Where to draw. The default is a new pyplot figure.
        instance: What was answered. An answer from `solve` knows it already; for any other,
            only the pieces can be drawn without it.
    """
    scene = scene_of(answer, canvas.instance_of(answer, instance))
    ax = canvas.axes_or_new(ax, _inches(scene), _width_inches(scene))
    _draw(ax, scene, time_scale([scene]))
    return ax


def gantt_figure(instance: Instance, answer: Answer, reason: str) -> Figure:
    """Draw a verified answer in a figure that needs no display and that pyplot does not keep."""
    scene = scene_of(answer, instance, reason)
    figure = Figure((_width_inches(scene), _inches(scene)), layout="constrained")
    _draw(canvas.axes_or_new(figure.subplots()), scene, time_scale([scene]))
    return figure


def plot_counterexample(
    instance: Instance, theirs: Answer | None, ours: Answer, *, reason: str = ""
) -> Figure:
    """Draw another program's answer above ours, on one time axis, in a figure of its own.

    Args:
        theirs: Any answer, however wrong, or None if the program gave none.
        reason: What is wrong with it.
    """
    shown = Answer("unknown") if theirs is None else theirs
    upper, lower = (scene_of(one, canvas.instance_of(one, instance)) for one in (shown, ours))
    claim = "no answer" if theirs is None else result(instance, theirs, False)
    scenes = [
        upper._replace(title=f"Theirs  —  {claim}", reason=reason and sentence(reason.rstrip("."))),
        lower._replace(title=f"Ours  —  {result(instance, ours, False)}  —  {heading(instance)}"),
    ]
    figure = Figure((canvas.WIDTH_INCHES, sum(map(_inches, scenes))), layout="constrained")
    grid = figure.add_gridspec(2, height_ratios=[_height(scene) for scene in scenes])
    time = time_scale(scenes)
    for row, scene in enumerate(scenes):
        _draw(canvas.axes_or_new(figure.add_subplot(grid[row])), scene, time)
    return figure


def _machines(scene: Scene) -> list[int]:
    """List the machines in use, and the idle ones too where they are few."""
    used = {piece.machine for piece in scene.pieces if piece.machine is not None}
    if used and scene.instance is not None and scene.instance.machines <= _MOST_FULL_ROWS:
        used.update(range(scene.instance.machines))
    return sorted(used)


def _upper_height(scene: Scene) -> float:
    return min(len(_machines(scene)), _MOST_FULL_ROWS) or (
        bands_height(scene) if scene.pieces else 0
    )


def _height(scene: Scene) -> float:
    return max(2.0, _upper_height(scene) + _GAP + lanes_height(scene))


def _inches(scene: Scene) -> float:
    return 1.9 + 0.3 * _height(scene)


def _width_inches(scene: Scene) -> float:
    """Widen a shop's picture with the pieces in a row, so that their names still fit."""
    if not scene.colours:
        return canvas.WIDTH_INCHES
    in_a_row = len(scene.pieces) / (len(_machines(scene)) or 3)
    return min(max(canvas.WIDTH_INCHES, 0.6 * in_a_row), _MOST_INCHES)


def _draw(ax: Axes, scene: Scene, time: Scale) -> None:
    ticks: dict[float, str] = {}
    entries: dict[str, Artist] = {}
    if scene.dark:
        entries["jobs of the certificate"] = Patch(facecolor=canvas.DARK)
    if scene.outlined:
        key = Patch(facecolor="white", edgecolor=canvas.INK, linewidth=canvas.OUTLINE_POINTS)
        entries["what the certificate rests on most"] = key
    if machines := _machines(scene):
        ticks = _draw_machines(ax, scene, time, machines)
    elif scene.pieces:
        ticks, load_entries = draw_bands(ax, scene, time)
        entries |= load_entries
    if top := _upper_height(scene):
        ax.axhline(top + _GAP / 2, color=canvas.GREY, linewidth=0.6)
    lane_ticks, lane_entries = draw_lanes(ax, scene, time, top + _GAP if top else 0)
    entries |= _draw_times(ax, scene, time) | lane_entries
    canvas.set_rows(ax, ticks | lane_ticks, _height(scene))
    canvas.set_time_axis(ax, time)
    canvas.set_titles(ax, scene.title, scene.reason)
    canvas.set_legend(ax, entries)


def _draw_times(ax: Axes, scene: Scene, time: Scale) -> dict[str, Artist]:
    entries: dict[str, Artist] = {}
    for start, end in scene.marks.spans[:200]:
        entries["its window"] = ax.axvspan(
            time(start), time(end), facecolor=canvas.WASH, edgecolor="#d9b65c", lw=0.6, zorder=0.4
        )
    due = None if scene.instance is None else scene.instance.due
    for name, moment in (("makespan", scene.makespan), ("due date", due)):
        if moment is not None and time.low <= moment <= time.high:
            line = ax.axvline(time(moment), color=canvas.INK, linestyle="--", lw=1, zorder=4)
            entries[f"{name} {brief(moment)}"] = line
    return entries


def _draw_machines(ax: Axes, scene: Scene, time: Scale, machines: list[int]) -> dict[float, str]:
    step = _upper_height(scene) / len(machines)
    rows: dict[int, list[Piece]] = {machine: [] for machine in machines}
    for piece in scene.pieces:
        if piece.machine is not None:
            rows[piece.machine].append(piece)
    boxes: list[Box] = []
    jobs, shades, outlines = [], [], []
    for row, pieces in enumerate(rows.values()):
        if len(scene.pieces) > _MOST_SEPARATE_PIECES:
            pieces = _joined(pieces, scene.shade, time)
        levels = _levels(pieces)
        depth = 0.84 * step / (max(levels, default=0) + 1)
        for number, (piece, level) in enumerate(zip(pieces, levels, strict=True)):
            job, _, start, end = piece
            top = (row + 0.08) * step + level * depth
            boxes.append((time(start), time(end), top, top + depth))
            jobs.append(job)
            plain = canvas.LIGHTER if number % 2 and len(pieces) > 120 else canvas.LIGHT
            shades.append(scene.shade(job, plain))
            if piece in scene.outlined:
                outlines.append(boxes[-1])
    edges = max(map(len, rows.values())) <= 120 and step > 0.3
    canvas.draw_boxes(ax, boxes, shades, edges, "pieces")
    canvas.outline_boxes(ax, outlines if edges else [])
    letter = time.span / canvas.letters_across(ax)
    for box, job, shade in zip(boxes, jobs, shades, strict=True):
        if box[3] - box[2] > 0.4 and len(scene.pieces) <= _MOST_SEPARATE_PIECES:
            canvas.write_inside(ax, box, printable(job), letter, shade == canvas.DARK)
    named = list(enumerate(machines))[:: -(-len(machines) // (2 * _MOST_FULL_ROWS))]
    return {(row + 0.5) * step: _machine_name(scene.instance, machine) for row, machine in named}


def _machine_name(instance: Instance | None, machine: int) -> str:
    speeds = (instance.speeds if instance else None) or ()
    speed = f", speed {brief(speeds[machine])}" if 0 <= machine < len(speeds) else ""
    return f"machine {brief(machine)}{speed}"


def _levels(pieces: list[Piece]) -> list[int]:
    """Stack the pieces that overlap on one machine, so that none hides another."""
    busy_until: list[Number] = []
    levels = []
    for _, _, start, end in pieces:
        free = (level for level, until in enumerate(busy_until) if until <= start or end <= start)
        level = next(free, min(len(busy_until), 7))
        busy_until[level : level + 1] = [max([end, *busy_until[level : level + 1]])]
        levels.append(level)
    return levels


def _joined(pieces: list[Piece], shade: Callable[[str], str], time: Scale) -> list[Piece]:
    """Join neighbours that the picture could not tell apart."""
    grain, joined = time.span / 3000, pieces[:1]
    for piece in pieces[1:]:
        last = joined[-1]
        alike = shade(piece.job) == shade(last.job)
        if alike and time(piece.start) - time(last.end) < grain:
            joined[-1] = last._replace(end=max(last.end, piece.end))
        else:
            joined.append(piece)
    return joined
