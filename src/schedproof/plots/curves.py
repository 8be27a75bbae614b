"""Cost curves: each job's cost over time, and the optimum as a function of the schedule's end."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D

from schedproof.checker.reading import read_list
from schedproof.display.jobs import is_shop
from schedproof.display.wording import brief, heading, shortened
from schedproof.model.answer import Answer
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Extended, Infinity, Number, exact, ratio
from schedproof.plots import canvas
from schedproof.plots.canvas import Scale
from schedproof.plots.scene import Scene, scene_of, time_scale

Points: TypeAlias = list[tuple[Number, Number]]

_MOST_NAMED = 30
_MOST_WHOLE_CURVES = 50


class _Curve(NamedTuple):
    """A cost less a price, which is linear between its `corners`."""

    cost: Callable[[Number], Extended]
    corners: Sequence[Number]
    price: Number

    def points(self, start: Number, end: Number) -> Points:
        times = [start, *(time for time in self.corners if start < time < end), end]
        values = ((time, self.cost(time)) for time in times)
        return [
            (time, cost - self.price) for time, cost in values if not isinstance(cost, Infinity)
        ]


def plot_costs(
    answer: Answer,
    ax: Axes | None = None,
    *,
    instance: Instance | None = None,
    priced: bool = False,
) -> Axes:
    """Draw each job's cost over time, thick where the job runs.

    For position costs, the shaded areas add up to the objective. For a maximum cost, a dot marks
    what each job pays at its end. The other arguments are those of `plot`.

    Args:
        priced: Take the certificate's price off each position cost. The jobs that run are then
            the lowest available at each time, which is why the schedule is optimal.
    """
    instance = canvas.instance_of(answer, instance)
    if instance is None:
        raise InputError("the answer does not know its instance; pass instance=")
    if instance.definition.parsed.objective == "cmax" or is_shop(instance):
        raise InputError(f"{instance.problem} has no cost curves; `plot` draws its schedule")
    scene = scene_of(answer, instance)
    time, integral = time_scale([scene]), instance.definition.parsed.objective != "fmax"
    prices = _prices(instance, answer) if priced else [0] * len(instance)
    curves = {
        job.id: _curve(instance, job, time, price)
        for job, price in zip(instance.jobs, prices, strict=True)
    }
    runs = [(job, curves[job].points(*times)) for job, _, *times in scene.pieces if job in curves]
    runs = [(job, points) for job, points in runs if points]
    values = [0, *(value for _, points in runs for _, value in points)]
    height = Scale(min(values), max(values) + ratio(max(values) - min(values), 5))

    def placed(points: Points) -> list[tuple[float, float]]:
        return [(time(moment), height(value)) for moment, value in points]

    ax = canvas.axes_or_new(ax, 5.5)
    shown = list(curves.values())[:: 1 + len(curves) // _MOST_WHOLE_CURVES]
    whole = [placed(curve.points(time.low, time.high)) for curve in shown]
    thin = LineCollection(whole, colors=canvas.GREY, linewidths=0.7 if len(whole) < 30 else 0.2)
    ax.add_collection(thin, autolim=False)
    entries: dict[str, Artist] = {"cost less price" if priced else "a job's cost": thin}
    entries |= _draw_runs(ax, scene, [(job, placed(points)) for job, points in runs], integral)
    if integral and runs:
        areas = [placed([(points[0][0], 0), *points, (points[-1][0], 0)]) for _, points in runs]
        paid = PolyCollection(areas, facecolors=canvas.LIGHT, alpha=0.6, linewidths=0, gid="areas")
        entries["saved on the prices" if priced else "paid"] = ax.add_collection(
            paid, autolim=False
        )
    elif not integral and not isinstance(answer.objective, Infinity | None):
        line = ax.axhline(height(answer.objective), color=canvas.INK, linestyle="--", lw=1)
        entries[f"maximum cost {brief(answer.objective)}"] = line
    if instance.due is not None:
        entries["due date"] = ax.axvline(time(instance.due), color=canvas.INK, linestyle="--", lw=1)
    _finish(ax, time, height, "cost less price" if priced else "cost", entries)
    canvas.set_titles(ax, scene.title, scene.reason)
    return ax


def _prices(instance: Instance, answer: Answer) -> list[Number]:
    prices = answer.certificate and answer.certificate.get("prices")
    if not isinstance(prices, tuple) or len(prices) != len(instance):
        raise InputError("priced: the answer has no certificate of one price a job")
    return list(map(exact, read_list(prices, "prices")))


def _curve(instance: Instance, job: Job, time: Scale, price: Number) -> _Curve:
    cost = job.cost
    if cost is None and instance.due is not None:
        due = instance.due
        cost = PiecewiseLinear([(due - 1, job.early), (due, 0), (due + 1, job.late)])
    elif cost is None:
        cost = PiecewiseLinear([(0, 0), (1, job.weight)])
    if isinstance(cost, PiecewiseLinear):
        return _Curve(cost, [moment for moment, _ in cost.points], price)
    return _Curve(cost, _samples(time.low, time.high, 100), price)


def _samples(start: Number, end: Number, count: int) -> list[Number]:
    return [start + ratio((end - start) * step, count) for step in range(count + 1)]


def _draw_runs(
    ax: Axes, scene: Scene, runs: list[tuple[str, list[tuple[float, float]]]], integral: bool
) -> dict[str, Artist]:
    named = scene.jobs <= _MOST_NAMED
    lines = [points for _, points in runs]
    thick = LineCollection(lines, colors=canvas.DARK, linewidths=2.4 if named else 1.4, gid="runs")
    entries: dict[str, Artist] = {"while it runs": ax.add_collection(thick, autolim=False)}
    ends = {job: points[-1] for job, points in runs}
    for marked, label in ((False, "at its end"), (True, "jobs of the certificate")):
        dots = [end for job, end in ends.items() if (job in scene.marks.jobs) == marked]
        if dots and not integral:
            (entries[label],) = ax.plot(
                *zip(*dots, strict=True),
                "s" if marked else "o",
                color=canvas.DARK,
                markerfacecolor=canvas.DARK if marked else "white",
                markersize=7 if named else 2.5,
            )
    if named and integral and runs:
        breaks = [point for points in lines for point in (points[0], points[-1])]
        ax.plot(*zip(*breaks, strict=True), "o", color=canvas.DARK, mfc="white", markersize=4)
    for job, points in runs if named else ():
        (left, low), (right, high) = points[(len(points) - 1) // 2], points[len(points) // 2]
        ax.annotate(
            shortened(job, 16),
            ((left + right) / 2, (low + high) / 2),
            (0, 6),
            textcoords="offset points",
            ha="center",
            fontsize=canvas.FONT_POINTS,
            bbox={"facecolor": "white", "linewidth": 0, "pad": 0.8, "alpha": 0.8},
            **canvas.literal(),
        )
    return entries


def _finish(
    ax: Axes, time: Scale, height: Scale, quantity: str, entries: dict[str, Artist]
) -> None:
    canvas.set_time_axis(ax, time)
    canvas.set_height_axis(ax, height, quantity)
    canvas.set_legend(ax, entries)


def plot_due_date_curve(instance: Instance, ax: Axes | None = None) -> Axes:
    """Draw the least cost of a `common-due-date` instance against the time at which it ends."""
    from schedproof.position import due_date_curve

    curve, ax = due_date_curve(instance), canvas.axes_or_new(ax)
    work = curve.pieces[0].start
    time = Scale(max(work, instance.due or 0), curve.pieces[-1].start)
    joints = [piece.start for piece in curve.pieces if time.low <= piece.start <= time.high]
    points = [(moment, curve(moment)) for moment in _samples(time.low, time.high, 300)]
    least = curve(curve.best_end)
    height = Scale(0, max(value for _, value in points))

    def draw(points: Points, style: str, colour: str, size: float) -> Line2D:
        across, up = [time(moment) for moment, _ in points], [height(cost) for _, cost in points]
        return ax.plot(across, up, style, color=colour, markersize=size)[0]

    entries: dict[str, Artist] = {"least cost": draw(points, "-", canvas.DARK, 0)}
    if len(joints) <= 100:
        corners = [(moment, curve(moment)) for moment in joints]
        entries["a quadratic piece begins"] = draw(corners, "|", canvas.INK, 9)
    entries["optimum"] = draw([(curve.best_end, least)], "o", canvas.ACCENT, 8)
    _finish(ax, time, height, "cost", entries)
    ax.set_xlabel(time.label("end of the schedule"))
    detail = f"The least cost, {brief(least)}, is reached by ending at {brief(curve.best_end)}."
    canvas.set_titles(ax, f"Cost by end time  —  {heading(instance)}", detail)
    return ax
