"""The value of a feasible schedule, in the instance's own units."""

from schedproof.checker.schedules import Timeline
from schedproof.checker.shops import values
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, ratio
from schedproof.model.scaling import common_denominator, scaled


def objective(instance: Instance, timeline: Timeline) -> Extended:
    factor = common_denominator(timeline.last_end)
    return value_at(instance, scaled(timeline.last_end, factor), factor)


def value_at(instance: Instance, end: Column, factor: int) -> Extended:
    """Evaluate the instance's objective from each job's end, in scaled time times `factor`."""
    columns, name = instance.columns, instance.definition.parsed.objective
    scale = factor * columns.scale
    tail, counted, weight, due = columns.tail, columns.counted, columns.weight, columns.due
    if name == "cmax":
        job = values.critical_job(end, tail, counted, factor)
        return -INFINITY if job == -1 else ratio(end[job] + factor * tail[job], scale)
    if name == "tmax":
        return ratio(values.largest_tardiness(end, tail, counted, due, factor), scale)
    if name == "sumwc":
        return ratio(values.weighted_ends(end, weight), scale * columns.slope_scale)
    if name == "sumwt":
        total = values.weighted_tardiness(end, weight, due, factor)
        return ratio(total, scale * columns.slope_scale)
    return ratio(values.late_weight(end, weight, due, factor), columns.slope_scale)
