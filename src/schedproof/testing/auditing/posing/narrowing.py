"""Cutting an instance down to what a notation says, or a layout can hold.

Each change leaves an instance that needs none as it is.
"""

from __future__ import annotations

from graphlib import TopologicalSorter

from schedproof.model.problems.notation import Notation
from schedproof.testing.auditing.posing.layouts import Routes
from schedproof.testing.sketches import Sketch, Step


def narrow(sketch: Sketch, asked: Notation) -> None:
    features, jobs, rest = asked.features, sketch.jobs, sketch.rest
    absent = {"release": "rj" not in features, "deadline": "dj" not in features}
    absent["tail"] = "qj" not in features and asked.objective != "lmax"
    absent["weight"] = "wj=1" in features
    for name in [name for name in jobs if absent.get(name)]:
        del jobs[name]
    if "pj=1" in features:
        for slot in sketch.slots():
            if slot.field in ("duration", "durations"):
                slot.holder[slot.place] = 1
    if not {"prec", "lij", "lij=1"} & features:
        sketch.arcs, rest["delay"] = [], []
    elif "lij" not in features:
        rest["delay"] = [int("lij=1" in features)] * len(sketch.arcs)
    if asked.objective == "lmax":
        tails = [slot for slot in sketch.slots() if slot.field == "tail"]
        shift = max([0, *(slot.value for slot in tails)])
        for slot in tails:
            slot.holder[slot.place] = slot.value - shift
    if asked.machines is not None:
        _set_machines(sketch, asked.machines)
        for route in sketch.routes if asked.environment == "o" else ():
            route[:] = {step.machine: step for step in route}.values()


def _set_machines(sketch: Sketch, count: int) -> None:
    """In a project, this sets the number of resources."""
    jobs, rest = sketch.jobs, sketch.rest
    if rest["machines"] != [None]:
        rest["machines"] = [count]
    rows = [
        rest["speeds"],
        rest["capacities"],
        *jobs.get("durations", ()),
        *jobs.get("demands", ()),
    ]
    for step in (step for route in sketch.routes for step in route):
        if step.machine is None:
            rows.append(step.durations)
        else:
            step.machine %= count
    for row in rows:
        if isinstance(row, list):
            row[:] = (row * count)[:count]


def shape_routes(sketch: Sketch, routes: Routes, machines: int | None) -> None:
    """Give every job as many operations as there are machines, by default those in use."""
    if routes == "any" or not sketch.routes:
        return
    count = machines or 1 + max(step.machine or 0 for route in sketch.routes for step in route)
    if sketch.rest["machines"] != [None]:
        sketch.rest["machines"] = [count]
    for route in sketch.routes:
        visits = [step.machine or 0 for step in route]
        if routes == "once":
            visits = list(dict.fromkeys(visits))
        visits += [machine for machine in range(count) if machine not in visits]
        visits = list(range(count)) if routes == "in turn" else visits[:count]
        times = [list(route[step % len(route)].durations) for step in range(count)]
        route[:] = map(Step, visits, times)


def in_order_of_arcs(sketch: Sketch) -> Sketch:
    """Number the jobs so that every arc points forwards, as the benchmark files do."""
    if all(before < after for before, after in sketch.arcs):
        return sketch
    sorter = TopologicalSorter[int](dict.fromkeys(range(sketch.count), ()))
    for before, after in sketch.arcs:
        sorter.add(after, before)
    return sketch.keeping(list(sorter.static_order()))
