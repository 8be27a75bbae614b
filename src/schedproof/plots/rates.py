"""Jackson's pseudo-preemptive schedule: how the capacity is shared at each time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import groupby

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from schedproof.catalog.structures import jpps
from schedproof.display.wording import brief, heading, printable
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.pseudo_schedule import Block
from schedproof.plots import canvas
from schedproof.plots.canvas import Scale
from schedproof.plots.stacks import stacked

_MOST_NAMED = 60


def plot_jpps(instance: Instance, ax: Axes | None = None) -> Axes:
    """Draw the rates of JPPS, stacked up to the capacity. A job's height is rate times demand.

    Light jobs run at full rate. Dark ones tie in priority, and share what is left.
    """
    pseudo, ax = jpps(instance), canvas.axes_or_new(ax)
    demand = dict(zip(instance.ids, instance.columns.demand, strict=True))
    named = len(instance) <= _MOST_NAMED
    spans = stacked((b.start, b.end, _shares(b, demand, named)) for b in pseudo.blocks)
    start, end = (pseudo.blocks[0].start, pseudo.blocks[-1].end) if pseudo.blocks else (0, 1)
    time = Scale(start, end if pseudo.makespan > 2 * end - start else max(end, pseudo.makespan))
    peak = max((high for *_, high in spans), default=1)
    height = Scale(0, instance.machines if instance.machines <= 3 * peak else peak)
    boxes = [(time(a), time(b), height(low), height(high)) for _, a, b, low, high in spans]
    shades = [canvas.LIGHT if rate == 1 else canvas.DARK for (_, rate), *_ in spans]
    canvas.draw_boxes(ax, boxes, shades, named, "rates")
    letter = time.span / canvas.letters_across(ax)
    for box, ((job, rate), *_) in zip(boxes, spans, strict=True):
        name = printable(job)
        rated = f"{name} at {brief(rate)}"
        if rate != 1 and box[1] - box[0] > (len(rated) + 1) * letter:
            name = rated
        if named and box[3] - box[2] > height.span / 24:
            canvas.write_inside(ax, box, name, letter, rate != 1)
    entries: dict[str, Artist] = {
        "at full rate": Patch(facecolor=canvas.LIGHT),
        "sharing the rest": Patch(facecolor=canvas.DARK),
    }
    if instance.machines == height.high:
        entries["capacity"] = ax.axhline(height(height.high), color=canvas.INK, ls="-.", lw=1)
    if time.low <= pseudo.makespan <= time.high:
        line = ax.axvline(time(pseudo.makespan), color=canvas.INK, linestyle="--", lw=1)
        entries[f"largest end plus tail, {brief(pseudo.makespan)}"] = line
    canvas.set_time_axis(ax, time)
    canvas.set_height_axis(ax, height, "capacity in use")
    ax.yaxis.set_major_locator(MaxNLocator(integer=not height.power))
    canvas.set_titles(ax, f"JPPS: bound {brief(pseudo.makespan)}  —  {heading(instance)}")
    canvas.set_legend(ax, entries)
    return ax


def _shares(
    block: Block, demand: Mapping[str, int], named: bool
) -> Iterator[tuple[tuple[str, Number], Number]]:
    """Yield what each job holds, full rates first. Without names, one rate makes one share."""
    rates = sorted(block.rates.items(), key=lambda entry: (entry[1] != 1, entry[0]))
    for (name, rate), jobs in groupby(rates, lambda entry: (entry[0] * named, entry[1])):
        yield (name, rate), rate * sum(demand[job] for job, _ in jobs)
